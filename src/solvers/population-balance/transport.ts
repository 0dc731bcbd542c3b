// Carries the state over a mesh: see assembly/population/transport.ts.
import { ZERO } from "../../case/field.js";
import { type Arrays, type CartesianMesh, GHOSTS } from "../../mesh/cartesian.js";
import { type GhostRule, ghostFiller } from "../../mesh/ghosts.js";
import { cellCentre } from "../../mesh/grid.js";
import { caseError } from "../../runtime/errors.js";
import type { Job, KernelParameters } from "../../runtime/runtime.js";
import { TILE } from "../../runtime/wasm.js";
import { FaceFlow } from "./face-flow.js";
import type { Form } from "./forms.js";
import type { Population } from "./populations.js";
import type { Problem } from "./problem.js";

/** Adds the populations at a point to a cell's rows, which lie `step` values apart. */
export function addPopulations(
  populations: Population[],
  form: Form,
  [point, time]: [number[], number],
  into: Float64Array,
  step = 1,
): void {
  for (const population of populations) {
    const sample = population.at(point, time);
    if (sample) for (const [k, value] of form.stateOf(sample).entries()) into[k * step]! += sample.density * value;
  }
}

/** A face of an inlet, its first ghost cell, and the step to the second. */
interface Inlet {
  streams: Population[];
  point: number[];
  ghost: number;
  outward: number;
  state?: Float64Array;
}

function inletsOf({ sides, grid }: Problem, { origin, steps }: CartesianMesh): Inlet[] {
  return sides.flatMap(({ streams }, side) => {
    const axis = side >> 1,
      other = 1 - axis,
      isHigh = side % 2 === 1;
    return Array.from({ length: streams.length > 0 ? (grid.cells[other] ?? 1) : 0 }, (_, face) => ({
      streams,
      point: grid.cells.map((_, own) =>
        own === axis ? (isHigh ? grid.max : grid.min)[axis]! : cellCentre(grid, own, face),
      ),
      ghost: origin + face * steps[other]! + (isHigh ? grid.cells[axis]! : -1) * steps[axis]!,
      outward: (isHigh ? 1 : -1) * steps[axis]!,
    }));
  });
}

export class Transport {
  /** Cells, summed over the stages of the last step, that lost their slopes in the zeta_k. */
  flattened = 0;
  private limitedAt = 0;
  private readonly parameters: KernelParameters<"sendSizes">;
  private readonly zetas?: Job<"findSizeZetas">;
  private readonly bound: Job<"boundSizeTransport">;
  private readonly send: Job<"sendSizes">;
  private readonly receive: Job<"receiveSizes">;
  private readonly stage?: Arrays;
  private readonly flow?: FaceFlow;
  private readonly inlets: Inlet[];
  private readonly fillGhosts: (arrays: number) => void;
  private steadyLimit?: number;

  constructor(
    problem: Problem,
    private readonly form: Form,
    private readonly mesh: CartesianMesh,
    private readonly state: Arrays,
  ) {
    const { config, sides } = problem,
      { runtime, dimensions, spacing, steps } = mesh,
      { count, width } = form;
    const isLinear = config.scheme.order === 2,
      isSpray = form.components !== undefined,
      margin = dimensions > 1 ? steps[1]! / TILE : 0;
    const velocity = config.gas?.velocity ?? spacing.map(() => ZERO);
    if (!isSpray && velocity.length !== dimensions)
      throw caseError(
        ["gas", "velocity"],
        `expected a component for each of the mesh's ${dimensions} axes, found ${velocity.length}`,
      );
    if (!isSpray) this.flow = new FaceFlow(problem, velocity, mesh);
    if (isLinear) this.stage = mesh.allocate(count);
    // A side that the fluid cannot enter by copies its last cells, so that nothing diffuses through it.
    const rules = sides.map(({ type }): GhostRule => {
      if (type === "periodic") return "wrap";
      return type === "inflow" || (isSpray && type === "outflow") ? "empty" : "copy";
    });
    this.fillGhosts = ghostFiller(mesh, count, rules);
    this.inlets = inletsOf(problem, mesh);
    this.parameters = {
      groups: count / width,
      width,
      isLinear,
      zetas: isLinear && form.closure ? mesh.allocate(count).pointer : 0,
      faces: this.flow?.velocities.pointer ?? 0,
      outflows: mesh.allocate(2 * dimensions * count).pointer,
      source: 0,
      target: 0,
      share: 0,
      dt: 0,
      diffusivity: config.diffusivity ?? 0,
      dimensions,
      inverseX: 1 / spacing[0]!,
      inverseY: 1 / (spacing[1] ?? 1),
      pitch: 8 * steps[1]!,
      stride: mesh.stride,
      inside: mesh.inside.pointer,
      margin,
    };
    const work = (cost: number) => ({
      items: mesh.tiles - 2 * margin,
      scratchRows: 10 * width + 8,
      nanoseconds: cost * count,
    });
    if (this.parameters.zetas)
      this.zetas = runtime.job("findSizeZetas", this.parameters, { ...work(40), items: mesh.tiles });
    this.bound = runtime.job("boundSizeTransport", this.parameters, work(10));
    this.send = runtime.job("sendSizes", this.parameters, work(150));
    this.receive = runtime.job("receiveSizes", this.parameters, work(20));
  }

  describeLimit(): string {
    return `the transport in ${this.mesh.describeCell(this.limitedAt)}`;
  }

  stableStep(time: number): number {
    return this.steadyLimit ?? this.prepare(this.state, time);
  }

  /** One Euler step or, at second order, two stages. If a stage's stable step is not `allowed`, it stops and gives that. */
  advance(time: number, dt: number, isAllowed: (stable: number) => boolean): number | undefined {
    const { state, stage, parameters } = this;
    const stages = stage
      ? [
          { source: state, target: stage, share: 0, at: time },
          { source: stage, target: state, share: 0.5, at: time + dt },
        ]
      : [{ source: state, target: state, share: 0, at: time }];
    this.flattened = 0;
    for (const { source, target, share, at } of stages) {
      const stable = this.prepare(source, at);
      if (!isAllowed(stable)) return stable;
      Object.assign(parameters, { target: target.pointer, share, dt });
      this.zetas?.run();
      this.flattened += this.send.run().count;
      this.receive.run();
    }
    return undefined;
  }

  /** Makes these arrays the source, with the flow and the ghost cells of this time, and gives the stable step. */
  private prepare(source: Arrays, time: number): number {
    this.parameters.source = source.pointer;
    this.flow?.update(time);
    this.fillGhosts(source.pointer);
    this.fillInlets(source, time);
    if (this.steadyLimit !== undefined) return this.steadyLimit;
    const { highest, highestAt } = this.bound.run();
    this.limitedAt = highestAt;
    if (this.flow?.isSteady) this.steadyLimit = 1 / highest;
    return 1 / highest;
  }

  private fillInlets({ values }: Arrays, time: number): void {
    const length = this.mesh.stride / 8;
    for (const inlet of this.inlets) {
      const { streams, point, ghost, outward } = inlet;
      if (!inlet.state || streams.some(({ usesTime }) => usesTime)) {
        const state = new Float64Array(this.form.count);
        addPopulations(streams, this.form, [point, time], state);
        inlet.state = state;
      }
      for (let layer = 0; layer < GHOSTS; layer++)
        for (let k = 0; k < inlet.state.length; k++) values[k * length + ghost + layer * outward] = inlet.state[k]!;
    }
  }
}
