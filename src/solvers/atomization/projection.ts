// Makes the flow free of divergence: see assembly/atomization/pressure.ts.
import { type NodeKernel, pointersOf } from "../../mesh/simplex/dual.js";
import type { Block } from "../../runtime/heap.js";
import type { KernelParameters } from "../../runtime/runtime.js";
import { brief } from "../../runtime/words.js";
import { runFailure } from "../step-rule.js";
import type { State } from "./state.js";

type Part = "loadPairs" | "assemblePressure" | "loadDivergence" | "correctPairs" | "findOutflows" | "correctNodes";

export class Projection {
  private readonly parameters: KernelParameters<"loadPairs">;
  private readonly parts: Record<Part, NodeKernel<Part>>;
  private readonly gradient?: NodeKernel<"vectorGradients">;
  private readonly isClosed: boolean;
  /** With a given velocity the system changes only with the mesh. */
  private assembledFor = -1;

  constructor(private readonly state: State) {
    const { mesh, solver, problem, pointers, runtime, predicted, pressures, flows, velocities, kicks } = state,
      { doubles } = mesh.carve(),
      records = doubles(3 * mesh.room.pairs),
      gradients = problem.config.scheme.viscous_jump ? doubles(9 * mesh.room.nodes).pointer : 0;
    const even = { ...problem.fluids, liquidDensity: 1, gasDensity: 1 };
    this.parameters = {
      surface: pointers.surface,
      fluids: problem.isGiven ? runtime.block("TwoFluids", even).pointer : pointers.fluids,
      dt: 0,
      gradients,
      level: solver.level,
      ...pointersOf({
        predicted,
        pressures,
        records,
        flows,
        velocities,
        kicks,
        right: solver.right,
        change: solver.unknown,
      }),
    };
    const part = (name: Part, nanoseconds: number): NodeKernel<Part> =>
      mesh.overNodes(name, this.parameters, nanoseconds);
    this.parts = {
      loadPairs: part("loadPairs", 30),
      assemblePressure: part("assemblePressure", 20),
      loadDivergence: part("loadDivergence", 15),
      correctPairs: part("correctPairs", 15),
      findOutflows: part("findOutflows", 1),
      correctNodes: part("correctNodes", 20),
    };
    if (gradients)
      this.gradient = mesh.overNodes(
        "vectorGradients",
        { mesh: mesh.pointer, values: velocities.pointer, gradients },
        30,
      );
    this.isClosed = !problem.sides.some(({ type }) => type === "outflow");
  }

  /** The end of a step: from the predicted velocity to the pressure, the fluxes and the velocity. If it throws, none has changed. */
  step(dt: number): void {
    this.gradient?.();
    this.solve(this.state.predicted, dt);
    this.parts.correctNodes();
  }

  /** The first velocity, by an impulse. */
  start(): void {
    const { predicted, velocities, kicks } = this.state;
    predicted.values.set(velocities.values.subarray(0, 3 * this.state.mesh.nodes));
    this.solve(predicted, 0);
    this.parts.correctNodes();
    kicks.values.fill(0, 0, 3 * this.state.mesh.nodes);
  }

  /** Makes the fluxes from the nodes' velocities, which stay as they are. */
  renewFluxes(): void {
    this.solve(this.state.velocities, 0);
  }

  private solve({ pointer: predicted }: Block, dt: number): void {
    const { parts } = this,
      { mesh, solver, problem, pressures } = this.state,
      { nodes } = mesh;
    parts.loadPairs({ predicted, dt });
    if (!problem.isGiven || this.assembledFor !== mesh.version) {
      parts.assemblePressure();
      solver.prepare(true);
      this.assembledFor = mesh.version;
    }
    const { highest: rate, fault } = parts.loadDivergence();
    if (fault < Infinity) throw runFailure(`the velocity is no longer finite at ${mesh.describe(fault)}`);
    if (this.isClosed) removeMean(solver.right.values, nodes);
    if (problem.isGiven) {
      // A field that changes by a factor alone needs no iteration.
      solver.unknown.values.set(pressures.values.subarray(0, nodes));
      solver.rescale();
    } else solver.unknown.values.fill(0, 0, nodes);

    const scale = dt > 0 ? 1 / dt : rate;
    if (!solver.solve(problem.config.scheme.tolerance * scale)) {
      throw runFailure(
        `the pressure solve did not converge: after ${solver.iterations} iterations a node still gains ${brief(solver.residual / scale, 3)} of its volume in a step, ` +
          `and scheme.tolerance is ${brief(problem.config.scheme.tolerance)}. A part of the mesh may have an inlet and no outflow`,
      );
    }
    if (problem.isGiven) pressures.values.set(solver.unknown.values.subarray(0, nodes));
    parts.correctPairs();
    if (!this.isClosed) parts.findOutflows();
  }
}

/** In a closed box only a right side of mean zero has a solution, and round-off leaves it another. */
function removeMean(values: Float64Array, count: number): void {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += values[i]!;
  for (let i = 0, mean = sum / count; i < count; i++) values[i]! -= mean;
}
