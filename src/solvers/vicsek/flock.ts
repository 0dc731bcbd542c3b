// The steps of the particle model: see assembly/vicsek/flock.ts.
import { Crossing, SideEntry } from "../../generated/solvers.js";
import { CartesianMesh } from "../../mesh/cartesian.js";
import { caseError } from "../../runtime/errors.js";
import { exp } from "../../runtime/math.js";
import type { Job, KernelParameters } from "../../runtime/runtime.js";
import { brief } from "../../runtime/words.js";
import { type ParticleStore, boxOf, sortingOf } from "../particle-store.js";
import { runFailure } from "../step-rule.js";
import type { MethodConfig } from "./keys.js";
import type { Problem } from "./problem.js";

/** By default a particle sees this many others, if they are spread evenly. */
const NEIGHBOURS = 40;
const CROSSINGS = { periodic: Crossing.wraps, "zero-gradient": Crossing.copies, wall: Crossing.returns };

function radiusOf(
  { dimensions, sides }: Problem,
  lengths: number[],
  { count, radius }: MethodConfig<"particles">,
): number {
  const periods = lengths.filter((_, axis) => sides[2 * axis] === "periodic"),
    most = Math.min(...periods) / 2,
    room = (NEIGHBOURS / count) * lengths.reduce((product, length) => product * length, 1);
  if (dimensions === 0) return 0;
  if (radius && radius > most)
    throw caseError(["method", "radius"], `must be at most ${brief(most)}, half the shortest periodic axis`);
  return radius ?? Math.min(dimensions === 1 ? room / 2 : Math.sqrt(room / Math.PI), most);
}

export class Flock {
  /** 0 where all particles see each other. */
  readonly radius: number;
  private readonly parameters: KernelParameters<"stepFlock">;
  private readonly copying: Job<"copyLastCells">;
  private readonly sorting: Job<"sortIntoCells">;
  private readonly moving: Job<"stepFlock">[];
  private readonly bounding: Job<"applyBounds">;

  constructor(
    private readonly store: ParticleStore,
    private readonly problem: Problem,
    options: MethodConfig<"particles">,
  ) {
    const { runtime, grid } = store.mesh,
      { sides, config } = problem,
      lengths = grid.max.map((end, axis) => end - grid.min[axis]!);
    this.radius = radiusOf(problem, lengths, options);
    // More cells than particles would cost more than they save.
    const most = Math.ceil(lengths.length > 1 ? 2 * Math.sqrt(options.count) : options.count),
      cells = lengths.map((length) => Math.max(1, Math.min(Math.floor(length / (this.radius || Infinity)), most))),
      search = new CartesianMesh(runtime, { ...grid, cells }),
      sorting = sortingOf(store, search, boxOf(search)),
      [periodX, periodY = 0] = lengths.map((length, axis) => (sides[2 * axis] === "periodic" ? length : 0));
    this.parameters = {
      ...sorting,
      ...{ periodX: periodX!, periodY, radius: this.radius, speed: config.speed, seed: config.seed },
      ...{ sumX: 0, sumY: 0, dt: 0, alignment: 0, deviation: 0, tumbling: 0, step: 0 },
      sorted: runtime.allocate(4 * store.capacity).pointer,
    };
    const arrivals = runtime.allocate(Math.max(...grid.cells)).pointer;
    const entries = sides.flatMap((side) => {
      const entry = Array<number>(SideEntry.entries).fill(0);
      entry[SideEntry.crossing] = CROSSINGS[side];
      entry[SideEntry.arrivals] = arrivals;
      for (const factor of [SideEntry.returned, SideEntry.normal, SideEntry.tangential]) entry[factor] = 1;
      return entry;
    });
    const bounds = { store: store.pointer, box: store.box, sides: runtime.doubles(entries).pointer, scale: 0 },
      once = { items: 1, nanoseconds: 0, serial: true },
      items = Math.ceil(options.count / 16);
    this.copying = runtime.job("copyLastCells", bounds, once);
    this.bounding = runtime.job("applyBounds", bounds, once);
    this.sorting = runtime.job("sortIntoCells", sorting, once);
    this.moving = [
      runtime.job("lineUpFlock", this.parameters, { items, nanoseconds: 60 }),
      runtime.job("stepFlock", this.parameters, { items, scratchRows: 1, nanoseconds: 3000 }),
    ];
  }

  /** `sum` is that of all velocities, where the radius is 0. */
  step(dt: number, step: number, [sumX, sumY]: number[]): void {
    const { store } = this,
      { count, nextId } = store,
      { alignment, noise, tumbling } = this.problem.rates;
    if (this.copying.run().fault < Infinity) {
      store.truncate(count, nextId);
      throw runFailure(`the open sides have let in more than the ${store.capacity} particles that there is room for`);
    }
    Object.assign(this.parameters, {
      ...{ dt, step, sumX, sumY, alignment: alignment * dt },
      ...{ deviation: Math.sqrt(2 * noise * dt), tumbling: 1 - exp(-tumbling * dt) },
    });
    this.sorting.run();
    for (const job of this.moving) {
      job.items = store.tiles;
      job.run();
    }
    this.bounding.run();
  }
}
