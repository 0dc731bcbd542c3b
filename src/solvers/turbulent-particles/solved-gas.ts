// The steady gas of the k-epsilon or the Rij-epsilon closure: see assembly/turbulent/closures.ts.
import { MeanArray, RansArray } from "../../generated/solvers.js";
import { CartesianMesh } from "../../mesh/cartesian.js";
import { FieldReader } from "../../mesh/checked-field.js";
import type { Fields } from "../../mesh/fields.js";
import { type GhostRule, ghostFiller } from "../../mesh/ghosts.js";
import { type Grid, cellCentres } from "../../mesh/grid.js";
import { SIDE_NAMES } from "../../mesh/schema.js";
import { MeshSide } from "../../mesh/side.js";
import { caseError } from "../../runtime/errors.js";
import { brief } from "../../runtime/words.js";
import { type MeanBoundary, MeanFlow } from "../mean-flow/mean-flow.js";
import { runFailure } from "../step-rule.js";
import { type GasSource, gridSource } from "./gas-sources.js";
import { type GasConfig, SIGNED, type SideConfig } from "./keys.js";
import type { Problem } from "./problem.js";

type SolvedConfig = Exclude<GasConfig, { model: "given" }>;

interface GasSide extends MeanBoundary {
  /** Of an inlet, by face: the speed inward, k and epsilon. */
  inlet?: { speeds: Float64Array; k: Float64Array; epsilon: Float64Array };
}

function gasSideOf(side: SideConfig, index: number, mesh: CartesianMesh): GasSide {
  const path = ["boundaries", SIDE_NAMES[index]!],
    axis = index >> 1;
  if (side.type === "periodic") throw caseError(path, "a solved gas has no periodic sides");
  if (side.type === "wall") return { kind: "given", isSheared: false, sticks: !side.gas_slip };
  if (side.type !== "inflow") return { kind: "open", isSheared: true };
  const reader = new FieldReader(new MeshSide(mesh, axis, index % 2 === 1).mesh),
    missing = (["gas_velocity", "gas_k", "gas_epsilon"] as const).find((key) => !side[key]);
  if (missing) throw caseError([...path, missing], "a solved gas needs it at an inflow");
  if (side.gas_velocity!.length !== 2) throw caseError([...path, "gas_velocity"], "expected 2 components");
  const given = [
    ...side.gas_velocity!.map((field, i) => [field, [...path, "gas_velocity", i], SIGNED] as const),
    ...(["gas_k", "gas_epsilon"] as const).map((key) => [side[key]!, [...path, key], { above: 0 }] as const),
  ];
  const [u, v, k, epsilon] = given.map(([field, place, range]) => {
    if (field.usesTime && typeof field.source !== "function")
      throw caseError(place, "the gas is solved for a steady state, so it cannot depend on t");
    return reader.prepare(field, place, range)(0);
  });
  const [normal, tangential] = axis ? [v!, u!] : [u!, v!],
    speeds = normal.map((own) => Math.max(index % 2 ? -own : own, 0));
  return {
    kind: "given",
    isSheared: true,
    normal,
    tangential,
    inlet: { speeds, k: k!.map((own, i) => speeds[i]! && own), epsilon: epsilon! },
  };
}

/** What the gas starts from: the inlets' means by flow. */
function inletMeans(sides: GasSide[], spacing: number[]) {
  const sums = { flow: 0, speed: 0, k: 0, epsilon: 0 };
  for (const [index, { inlet }] of sides.entries())
    for (const [face, speed] of inlet?.speeds.entries() ?? []) {
      const flow = speed * spacing[1 - (index >> 1)]!;
      sums.flow += flow;
      sums.speed += flow * speed;
      sums.k += flow * inlet!.k[face]!;
      sums.epsilon += flow * inlet!.epsilon[face]!;
    }
  const { flow, speed, k, epsilon } = sums;
  if (!(flow > 0) || !sides.some(({ kind }) => kind === "open"))
    throw caseError(["boundaries"], "a solved gas needs an inflow through which it enters, and an outflow");
  return { flow, speed: speed / flow, k: k / flow, epsilon: epsilon / flow };
}

class SteadyGas {
  readonly flow: MeanFlow;
  readonly means: ReturnType<typeof inletMeans>;
  private readonly arrays;
  private readonly closing;
  private readonly advancing;
  private readonly fillers: (() => unknown)[];

  constructor(
    { mesh: { runtime }, sides: given, config: { langevin } }: Problem,
    private readonly gas: SolvedConfig,
    grid: Grid,
  ) {
    const outline = new CartesianMesh(runtime, grid),
      sides = given.map((side, index) => gasSideOf(side, index, outline)),
      facesOf = (axis: number): number[] =>
        Array.from({ length: grid.cells[axis]! + 1 }, (_, i) => grid.min[axis]! + i * outline.spacing[axis]!);
    this.means = inletMeans(sides, outline.spacing);
    const flow = (this.flow = new MeanFlow(runtime, { faces: [facesOf(0), facesOf(1)], isAxisymmetric: false }, sides)),
      { mesh } = flow,
      arrays = (this.arrays = mesh.allocate(RansArray.next + RansArray.diffusivityXx));
    // In Rotta's logarithmic layer the shear stress is k sqrt(C0)/(1 + 3 C0/2); in that of k-epsilon, k sqrt(C_mu).
    const c0 = "c0" in langevin ? langevin.c0 : 2.1,
      hasStresses = gas.model === "rij-epsilon",
      friction = Math.sqrt(hasStresses ? Math.sqrt(c0) / (1 + 1.5 * c0) : 0.3),
      closure = {
        grid: flow.grid,
        arrays: arrays.pointer,
        hasStresses,
        c0,
        viscosity: gas.viscosity / gas.density,
        friction,
        dt: 0,
      };
    this.closing = runtime.job("closeRans", closure, { items: flow.tiles, nanoseconds: 0 });
    this.advancing = runtime.job("advanceRans", closure, { items: flow.tiles, nanoseconds: 0 });

    const mirror = ghostFiller(mesh, RansArray.wallX, Array<GhostRule>(4).fill("mirror")),
      shear = ghostFiller(
        mesh,
        1,
        sides.map((side) => (side.isSheared || side.sticks ? "mirror" : "negate")),
      ),
      { pointer } = runtime.block("RansClosure", closure);
    const ends = sides.flatMap(({ inlet, sticks }, index) => {
      if (!inlet && !sticks) return [];
      const inflow = inlet ? runtime.doubles([...inlet.k].flatMap((k, face) => [k, inlet.epsilon[face]!])).pointer : 0,
        job = runtime.job(
          "fillRansSide",
          { ...flow.edge(index), closure: pointer, inflow },
          { items: 1, nanoseconds: 0 },
        );
      return () => job.run();
    });
    this.fillers = [
      () => mirror(arrays.pointer),
      ...[RansArray.xy, RansArray.diffusivityXy].map((array) => () => shear(arrays.array(array).pointer)),
      () => flow.fillStresses(),
      ...ends,
    ];

    for (const [index, { sticks }] of sides.entries()) {
      const { axis, first, count, along, outward } = flow.edge(index),
        { values } = arrays.array(RansArray.wallX + axis);
      for (let i = 0; sticks && i < count; i++)
        values[first + i * along] = (-Math.sign(outward) * outline.spacing[axis]!) / 2;
    }
    const { k, epsilon } = this.means;
    for (const [array, value] of [k, epsilon, k / 1.5, k / 1.5, k / 1.5].entries())
      arrays.array(array).values.fill(value);
  }

  /** The residual is the largest relative change of the velocity, k or epsilon in the time that the gas takes to cross the mesh. */
  solve(): Record<string, number> {
    const { flow, arrays, advancing, gas } = this,
      { min, max } = flow.mesh.grid,
      { speed } = this.means,
      crossing = Math.max(max[0]! - min[0]!, max[1]! - min[1]!) / speed,
      length = flow.mesh.stride / 8,
      solved = advancing.parameters.hasStresses ? RansArray.diffusivityXx : RansArray.xx;
    flow.start();
    let residual = Infinity,
      steps = 0;
    for (; !(residual <= gas.tolerance); steps++) {
      if (steps === gas.max_steps || Number.isNaN(residual))
        throw runFailure(
          `The ${gas.model} gas has not become steady in ${steps} steps: its residual is ${brief(residual, 3)}, and gas.tolerance is ${gas.tolerance}. The flow may have no steady state.`,
        );
      const dt = (advancing.parameters.dt = flow.dt);
      this.closing.run();
      for (const fill of this.fillers) fill();
      const change = advancing.run().highest / dt;
      arrays.values.copyWithin(0, RansArray.next * length, (RansArray.next + solved) * length);
      flow.advance();
      residual = crossing * Math.max(change, flow.residual / speed);
    }
    return { gas_steps: steps, gas_residual: residual, gas_imbalance: Math.abs(this.netOutflow()) / this.means.flow };
  }

  fields(): Fields {
    const { flow, arrays, gas } = this,
      mean = (array: number): Float64Array => flow.mesh.read(flow.array(array)),
      own = (array: number): Float64Array => flow.mesh.read(arrays.array(array));
    const stresses = {
      variance_x: RansArray.xx,
      variance_y: RansArray.yy,
      variance_z: RansArray.zz,
      covariance_xy: RansArray.xy,
    };
    return {
      velocity_x: mean(MeanArray.centreU),
      velocity_y: mean(MeanArray.centreV),
      pressure: mean(MeanArray.pressure).map((value) => value * gas.density),
      k: own(RansArray.k),
      epsilon: own(RansArray.epsilon),
      ...(gas.model === "rij-epsilon" &&
        Object.fromEntries(Object.entries(stresses).map(([name, array]) => [name, own(array)]))),
    };
  }

  private netOutflow(): number {
    const { flow } = this;
    let sum = 0;
    for (let side = 0; side < 4; side++) {
      const { axis, first, count, along, outward } = flow.edge(side),
        { values } = flow.array(MeanArray.u + axis);
      for (let i = 0; i < count; i++)
        sum += Math.sign(outward) * flow.mesh.spacing[1 - axis]! * values[first + i * along + Math.max(outward, 0)]!;
    }
    return sum;
  }
}

export function solvedSource(problem: Problem, gas: SolvedConfig): GasSource {
  const { grid } = problem.mesh,
    own = { ...grid, cells: gas.cells ?? grid.cells };
  if (grid.cells.length !== 2 || own.cells.includes(1))
    throw caseError(["gas", "model"], `${gas.model} needs a mesh of x and y, with at least 2 cells along each`);
  const steady = new SteadyGas(problem, gas, own),
    diagnostics = steady.solve();
  return {
    ...gridSource(
      problem,
      [0, 1].map((axis) => [...cellCentres(own, axis)]),
      steady.fields(),
    ),
    diagnostics,
  };
}
