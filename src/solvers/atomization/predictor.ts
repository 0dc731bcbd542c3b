// The velocity before the projection: convection, viscosity and the eddy viscosity, all with the surface of the step's start.
import { type NodeKernel, pointersOf } from "../../mesh/simplex/dual.js";
import type { Block } from "../../runtime/heap.js";
import type { KernelParameters } from "../../runtime/runtime.js";
import { runFailure } from "../step-rule.js";
import type { State } from "./state.js";

type ViscousPart =
  | "findViscousFluxes"
  | "findViscousAccelerations"
  | "addViscousChange"
  | "assembleViscous"
  | "loadViscous"
  | "unloadViscous";

/** The explicit step over rho V/(sum mu w). The transposed gradient doubles the stiffness. */
const VISCOUS_SAFETY = 0.4;
/** The implicit solve ends when no velocity is off by more than this share of the step's largest change. */
const VISCOUS_TOLERANCE = 1e-4;

export class Predictor {
  /** Valid after `prepare`, until the work space is used for something else. */
  readonly eddies?: Block;
  private readonly isViscous: boolean;
  private readonly stage: Block;
  private readonly masses: Block;
  private readonly gradient: NodeKernel<"vectorGradients">;
  private readonly eddyParts: NodeKernel<"findStrains" | "compareScales" | "findEddyViscosities">[] = [];
  private readonly viscous: KernelParameters<ViscousPart>;
  private readonly viscousParts: Record<ViscousPart, NodeKernel<ViscousPart>>;
  private readonly flux: NodeKernel<"findMomentumFluxes">;
  private readonly update: NodeKernel<"updateMomentum">;

  constructor(private readonly state: State) {
    const { mesh, solver, problem, velocities, predicted, kicks, flows } = state,
      { surface, fluids } = state.pointers,
      { turbulence, scheme } = problem.config,
      { nodes, pairs } = mesh.room,
      { doubles } = mesh.carve();
    const [fluxes, gradients, accelerations, densities] = [
      doubles(4 * pairs),
      doubles(9 * nodes),
      doubles(3 * nodes),
      doubles(nodes),
    ];
    this.stage = doubles(3 * nodes);
    this.masses = doubles(nodes);
    this.isViscous = problem.fluids.liquidViscosity + problem.fluids.gasViscosity > 0 || turbulence !== undefined;
    this.gradient = mesh.overNodes(
      "vectorGradients",
      { mesh: mesh.pointer, values: 0, gradients: gradients.pointer },
      30,
    );
    const common = { surface, fluids, ...pointersOf({ velocities, gradients }) };

    if (turbulence) {
      // The strains are done with before the fluxes take their place.
      const records = fluxes.pointer,
        constant = turbulence.model === "smagorinsky" ? turbulence.constant : 0;
      this.eddies = doubles(nodes);
      for (const name of ["findStrains", "compareScales", "findEddyViscosities"] as const)
        if (name !== "compareScales" || constant === 0)
          this.eddyParts.push(
            mesh.overNodes(name, { ...common, constant, records, eddies: this.eddies.pointer }, 60, 2),
          );
    }
    this.viscous = {
      ...common,
      ...pointersOf({
        fluxes,
        accelerations,
        predicted,
        kicks,
        right: solver.right,
        change: solver.unknown,
        masses: this.masses,
      }),
      eddies: this.eddies?.pointer ?? 0,
      level: solver.level,
      dt: 0,
      kickShare: 0,
      axis: 0,
    };
    const part = (name: ViscousPart, nanoseconds: number): NodeKernel<ViscousPart> =>
      mesh.overNodes(name, this.viscous, nanoseconds);
    this.viscousParts = {
      findViscousFluxes: part("findViscousFluxes", 90),
      findViscousAccelerations: part("findViscousAccelerations", 25),
      addViscousChange: part("addViscousChange", 3),
      assembleViscous: part("assembleViscous", 20),
      loadViscous: part("loadViscous", 4),
      unloadViscous: part("unloadViscous", 3),
    };
    const stage = {
      ...common,
      ...pointersOf({ flows, fluxes, densities, start: velocities }),
      dissipation: scheme.dissipation,
      dt: 0,
      isSecond: false,
      result: 0,
    };
    this.flux = mesh.overNodes("findMomentumFluxes", stage, 90);
    this.update = mesh.overNodes("updateMomentum", stage, 25);
  }

  /** Works out the viscous force. Returns the longest step that may take it explicitly, and the node that sets that. */
  prepare(): { limit: number; node: number } {
    this.gradient({ values: this.state.velocities.pointer });
    if (!this.isViscous) return { limit: Infinity, node: 0 };
    for (const part of this.eddyParts) part();
    this.viscousParts.findViscousFluxes();
    const { highest, highestAt } = this.viscousParts.findViscousAccelerations();
    return { limit: highest > 0 ? VISCOUS_SAFETY / highest : Infinity, node: highestAt };
  }

  /** Right after `prepare`. `kickShare` is how much of the last projection's change this step is to expect. */
  predict(dt: number, isImplicit: boolean, kickShare: number): void {
    const { velocities, predicted, solver, mesh } = this.state,
      parts = this.viscousParts;
    Object.assign(this.viscous, { dt, kickShare });
    if (isImplicit) parts.assembleViscous();
    this.flux({ dt, isSecond: false, velocities: velocities.pointer, result: this.stage.pointer });
    this.update();
    this.gradient({ values: this.stage.pointer });
    this.flux({ isSecond: true, velocities: this.stage.pointer, result: predicted.pointer });
    this.update();
    if (this.isViscous) parts.addViscousChange();
    if (!isImplicit) return;

    solver.prepare(false);
    for (let axis = 0; axis < mesh.dimensions; axis++) {
      const largest = Math.max(parts.loadViscous({ axis }).highest, 0);
      if (!solver.solve(VISCOUS_TOLERANCE * largest, this.masses))
        throw runFailure(
          `the implicit viscous solve did not converge in ${solver.iterations} iterations. Lower time.max_dt`,
        );
      parts.unloadViscous();
    }
  }
}
