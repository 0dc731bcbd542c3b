// The kernels of a Poisson-EQMOM step, with their arrays: see assembly/vicsek.
import type { Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import { ghostFiller } from "../../mesh/ghosts.js";
import { tilesAround } from "../../mesh/span.js";
import { CircleLimit } from "../../moments/circle.js";
import type { Block } from "../../runtime/heap.js";
import type { Job, Tally } from "../../runtime/runtime.js";
import { runFailure } from "../step-rule.js";
import type { MethodConfig } from "./keys.js";
import type { Problem } from "./problem.js";

const TERMS_PER_ORDER = CircleLimit.terms / 2 + 1;

/** The `factors` of `CircleClosure`. They fold m_-j = conj(m_j) into the Fourier series of |cos|/2 and |sin|/2. */
function spreadFactors(order: number): number[] {
  const ofSine = (n: number): number => -1 / (Math.PI * (n * n - 1)),
    ofCosine = (n: number): number => (n % 4 === 0 ? 1 : -1) * ofSine(n);
  return Array.from({ length: (order + 1) * TERMS_PER_ORDER }, (_, index) => {
    const k = Math.floor(index / TERMS_PER_ORDER),
      j = 2 * (index % TERMS_PER_ORDER) + (k % 2);
    return [ofCosine, ofSine].flatMap((of) => (j === 0 ? [of(k), 0] : [of(k - j) + of(k + j), of(k - j) - of(k + j)]));
  }).flat();
}

export class HeadingScheme {
  /** The parts of m_0 to m_N+1. */
  moments: Arrays;
  /** Where each cell's search for its lift begins. */
  guesses: Block;
  /** The radius and the lift, after `close`. */
  readonly shapes: Arrays;
  private next: Arrays;
  private diagonals: Block;
  private readonly spreads: Arrays;
  private readonly closing: Job<"closeCircle">;
  private readonly stepping: Job<"stepHeadings">;
  private readonly fillMoments: (arrays: number) => void;
  private readonly fillSpreads: ((arrays: number) => void)[];

  constructor(
    private readonly mesh: CartesianMesh,
    private readonly problem: Problem,
    { n: order, lift, max_radius: mostRadius, max_lift: mostLift }: MethodConfig<"poisson-eqmom">,
  ) {
    const { runtime, stride, steps } = mesh,
      { dimensions } = problem,
      { first: firstTile, count: items } = tilesAround(mesh, 0),
      axes = [0, 1].slice(0, dimensions);
    this.moments = mesh.allocate(2 * order + 4);
    this.next = mesh.allocate(2 * order + 4);
    this.spreads = mesh.allocate(dimensions * (2 * order + 2));
    this.guesses = mesh.allocate(1);
    this.diagonals = mesh.allocate(1);
    this.shapes = mesh.allocate(2);
    const shared = {
      order,
      dimensions,
      firstTile,
      stride,
      inside: mesh.inside.pointer,
      spreads: this.spreads.pointer,
      moments: 0,
    };
    this.closing = runtime.job(
      "closeCircle",
      {
        ...shared,
        ...{ isLiftGiven: lift !== "auto", lift: lift === "auto" ? 0 : lift, mostRadius, mostLift },
        ...{ guesses: 0, diagonals: 0, eigenvalue: 0, shapes: this.shapes.pointer },
        factors: runtime.doubles(spreadFactors(order)).pointer,
        factorsPerOrder: 4 * TERMS_PER_ORDER,
      },
      { items, scratchRows: CircleLimit.rows, nanoseconds: 1000 * order },
    );
    this.stepping = runtime.job(
      "stepHeadings",
      { ...shared, pitch: 8 * steps[1]!, next: 0, flightX: 0, flightY: 0, noise: 0, tumbling: 0, alignment: 0 },
      { items, scratchRows: 3 * order + 7, nanoseconds: 100 * order },
    );
    this.fillMoments = this.filler(order + 2, axes);
    this.fillSpreads = axes.map((axis) => this.filler(order + 1, [axis]));
  }

  /** Inverts every cell. `eigenvalue` is the lowest so far. See `closeCircle` for the tally. */
  close(eigenvalue: number): Readonly<Tally> {
    const { parameters } = this.closing;
    parameters.moments = this.moments.pointer;
    parameters.guesses = this.guesses.pointer;
    parameters.diagonals = this.diagonals.pointer;
    parameters.eigenvalue = eigenvalue;
    return this.closing.run();
  }

  /** Call it after `close`. */
  step(dt: number): void {
    const { parameters } = this.stepping,
      { rates, config } = this.problem,
      { spacing } = this.mesh;
    this.fillMoments(this.moments.pointer);
    for (const [axis, fill] of this.fillSpreads.entries())
      fill(this.spreads.pointer + axis * (this.moments.count - 2) * this.mesh.stride);
    parameters.moments = this.moments.pointer;
    parameters.next = this.next.pointer;
    parameters.flightX = (config.speed * dt) / spacing[0]!;
    parameters.flightY = (config.speed * dt) / (spacing[1] ?? 1);
    parameters.alignment = dt * rates.alignment;
    parameters.noise = dt * rates.noise;
    parameters.tumbling = dt * rates.tumbling;
    const { fault } = this.stepping.run();
    if (fault < Infinity) throw runFailure(`the moments are no longer finite in ${this.mesh.describeCell(fault)}`);
    [this.moments, this.next] = [this.next, this.moments];
    [this.guesses, this.diagonals] = [this.diagonals, this.guesses];
  }

  /** Prepares to fill the ghost cells of `length` complex numbers along some axes. */
  private filler(length: number, axes: number[]): (arrays: number) => void {
    const { mesh } = this,
      { runtime, stride, steps, grid, origin } = mesh,
      sides = this.problem.sides.map((side, index) => (axes.includes(index >> 1) ? side : undefined));
    const copy = ghostFiller(
      mesh,
      2 * length,
      sides.map((side) => side && (side === "periodic" ? "wrap" : "copy")),
    );
    const mirrors = sides.flatMap((side, index) => {
      const axis = index >> 1,
        firstGhost = origin + (index % 2 ? grid.cells[axis]! : -1) * steps[axis]!,
        faces = grid.cells[1 - axis] ?? 1;
      if (side !== "wall") return [];
      const wall = { arrays: 0, stride, axis, firstGhost, along: steps[1 - axis]!, faces };
      return runtime.job("mirrorHeadings", wall, { items: length, nanoseconds: faces });
    });
    return (arrays) => {
      copy(arrays);
      for (const mirror of mirrors) {
        mirror.parameters.arrays = arrays;
        mirror.run();
      }
    };
  }
}
