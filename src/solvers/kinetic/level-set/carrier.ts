// The gas that the level set's particles feel: a given one, or one that obeys Burgers' equation.
import { type Field, ZERO } from "../../../case/field.js";
import type { Arrays, CartesianMesh } from "../../../mesh/cartesian.js";
import { ghostFiller } from "../../../mesh/ghosts.js";
import { caseError } from "../../../runtime/errors.js";
import type { Block } from "../../../runtime/heap.js";
import type { Job, KernelParameters, SharedBlock } from "../../../runtime/runtime.js";
import type { Problem } from "../problem.js";
import { looksAt } from "./beams.js";
import { type Span, hull } from "./reach.js";

/** The shares of one stage of Heun's method. */
export type Shares = Pick<KernelParameters<"stepBurgers">, "baseShare" | "sourceShare" | "dt">;

export function forcesAreUniform({ config, gas }: Problem): boolean {
  return (
    config.gas?.model !== "burgers" &&
    config.drag?.law !== "wen-yu" &&
    gas.every((field) => field.constant !== undefined)
  );
}

export class Carrier {
  readonly isSolved: boolean;
  readonly usesTime: boolean;
  /** An array for each component. A solved gas has its one, and that of the first stage. */
  readonly velocity: Arrays;
  /** The kernels' `Forces`. */
  readonly forces: SharedBlock<"Forces">;
  private readonly samplers: ((time: number) => void)[];

  constructor(
    private readonly mesh: CartesianMesh,
    private readonly problem: Problem,
  ) {
    const { config, drag, gravity } = problem;
    this.isSolved = config.gas?.model === "burgers";
    const fields: Field[] = this.isSolved ? [config.gas!.velocity?.[0] ?? ZERO] : problem.gas;
    this.usesTime = !this.isSolved && fields.some((field) => field.usesTime);
    this.velocity = mesh.allocate(2);
    this.samplers = fields.map((field, axis) => mesh.sampler(field, this.velocity.array(axis)));
    this.forces = mesh.runtime.block("Forces", {
      ...drag,
      gravityX: gravity[0]!,
      gravityY: gravity[1] ?? 0,
      gravityZ: 0,
      gas: this.velocity.pointer,
      solids: 0,
      impulse: 0,
      loading: 0,
    });
  }

  /** Evaluates the case's fields, and gives the span of each. */
  sample(time: number): Span[] {
    return this.samplers.map((sample, axis) => {
      sample(time);
      const array = this.velocity.array(axis),
        { integral, min, max } = this.mesh.measure(array);
      if (Number.isFinite(integral)) return [min, max];
      throw caseError(
        ["gas", "velocity", axis],
        `is not finite in ${this.mesh.describeCell(this.mesh.firstNotFinite(array))}`,
      );
    });
  }

  /** The spans over the whole run. It leaves the gas of t = 0. */
  survey(): Span[] {
    return looksAt(this.problem, this.usesTime)
      .reverse()
      .map((time) => this.sample(time))
      .reduce((all, spans) => all.map((span, axis) => hull(span, spans[axis]!)));
  }
}

/** The material density of the particles over that of the gas; 0 if they do not act on it. */
function massRatio({ config: { gas, drag }, species: [particles] }: Problem): number {
  if (gas?.model !== "burgers" || !gas.two_way || !drag) return 0;
  if ((gas.density === undefined) !== (particles?.density === undefined))
    throw caseError(
      [gas.density === undefined ? "gas" : "particles", "density"],
      "two-way coupling needs both gas.density and particles.density, or neither for a ratio of 1",
    );
  return (particles?.density ?? 1) / (gas.density ?? 1);
}

/** Advances a solved carrier, stage by stage with the particles. */
export class Burgers {
  private readonly fillGhosts: (arrays: number) => void;
  private readonly drag?: Job<"dragOnBurgers">;
  private readonly stage: Job<"stepBurgers">;

  /** `set` is the kernels' `LevelSet`. */
  constructor(
    private readonly mesh: CartesianMesh,
    problem: Problem,
    private readonly carrier: Carrier,
    set: number,
    nodes: number,
  ) {
    const { runtime, tiles } = mesh,
      force = mesh.allocate(1).pointer,
      ratio = massRatio(problem);
    this.fillGhosts = ghostFiller(
      mesh,
      1,
      problem.sides.map(({ ghost }) => (ghost === "wrap" ? "wrap" : "copy")),
    );
    if (ratio > 0)
      this.drag = runtime.job(
        "dragOnBurgers",
        { set, state: 0, ratio, force },
        { items: tiles, scratchRows: 3, nanoseconds: 40 * nodes },
      );
    this.stage = runtime.job(
      "stepBurgers",
      {
        source: 0,
        base: this.velocity.pointer,
        target: 0,
        baseShare: 0,
        sourceShare: 0,
        dt: 0,
        force,
        inside: mesh.inside.pointer,
        inverse: 1 / mesh.spacing[0]!,
      },
      { items: tiles, nanoseconds: 50 },
    );
  }

  get velocity(): Block {
    return this.carrier.velocity.array(0);
  }

  /** Makes the gas of a stage the one that the particles feel. Returns 1 over the time in which it changes. */
  prepare(state: number, isSecond: boolean): number {
    const { forces, velocity } = this.carrier,
      gas = velocity.array(Number(isSecond));
    forces.values.gas = this.stage.parameters.source = gas.pointer;
    forces.write();
    this.fillGhosts(gas.pointer);
    const { min, max } = this.mesh.measure(gas),
      crossing = Math.max(-min, max) / this.mesh.spacing[0]!;
    if (!this.drag) return crossing;
    this.drag.parameters.state = state;
    return Math.max(crossing, this.drag.run().highest);
  }

  advance(shares: Shares, isSecond: boolean): void {
    Object.assign(this.stage.parameters, shares, { target: this.carrier.velocity.array(Number(!isSecond)).pointer });
    this.stage.run();
  }
}
