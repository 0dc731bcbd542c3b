// The diffusion operator of assembly/linear/stencil.ts on a Cartesian mesh of any size, with a V-cycle to precondition it.
import { type Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import { ghostFiller } from "../../mesh/ghosts.js";
import { tilesAround } from "../../mesh/span.js";
import type { Block } from "../../runtime/heap.js";
import type { Job, KernelParameters } from "../../runtime/runtime.js";
import type { LinearSystem } from "./conjugate-gradient.js";

/** Two Jacobi sweeps with the Chebyshev weights for eigenvalues from 0.45 to 2, the part that coarse cells cannot hold. */
const WEIGHTS = [0.564, 1.477] as const;
/** Sweeps smooth only along the finest axes, so only those within this factor of the finest are coarsened. */
const ASPECT = 1.42;

class Level {
  readonly conductances: Arrays;
  readonly shift?: Block;
  /** The correction, and the room that a sweep writes into. */
  readonly x: Block;
  readonly spare: Block;
  readonly wrap: (array: number) => void;
  private readonly preparing: Job<"prepareStencil">;
  private readonly applying: Job<"applyStencil">;

  constructor(
    readonly mesh: CartesianMesh,
    periodic: readonly boolean[],
    hasShift: boolean,
  ) {
    const { runtime, dimensions, steps, stride } = mesh,
      { first, count } = tilesAround(mesh, 0);
    this.conductances = mesh.allocate(dimensions);
    if (hasShift) this.shift = mesh.allocate(1);
    this.x = mesh.allocate(1);
    this.spare = mesh.allocate(1);
    this.wrap = ghostFiller(
      mesh,
      1,
      periodic.flatMap((wraps) => (wraps ? ["wrap", "wrap"] : [undefined, undefined])),
    );
    const stencil = runtime.block("Stencil", {
      conductances: this.conductances.pointer,
      shift: this.shift?.pointer ?? 0,
      diagonal: mesh.allocate(1).pointer,
      inverse: mesh.allocate(1).pointer,
      inside: mesh.inside.pointer,
      stride,
      dimensions,
      stepY: 8 * steps[1]!,
      stepZ: 8 * (steps[2] ?? 0),
      firstTile: first,
    }).pointer;
    const pass = { stencil, x: 0, b: 0, weight: 0, result: 0 },
      work = { items: count, nanoseconds: 10 * dimensions };
    this.preparing = runtime.job("prepareStencil", pass, work);
    this.applying = runtime.job("applyStencil", { ...pass }, work);
  }

  prepare(): void {
    this.preparing.run();
  }

  /** See `applyStencil`. */
  apply(x: Block | undefined, b: Block | undefined, weight: number, result: Block): void {
    const { parameters } = this.applying;
    if (x) this.wrap(x.pointer);
    parameters.x = x?.pointer ?? 0;
    parameters.b = b?.pointer ?? 0;
    parameters.weight = weight;
    parameters.result = result.pointer;
    this.applying.run();
  }
}

/** The widths of the cells along each axis. Coarse cells at an odd end are narrower than the rest. */
type Widths = number[][];

/** The distance across each face. At a side that is not periodic it runs to the side itself. */
function gaps(widths: number[], wraps: boolean): number[] {
  const beyond = (index: number): number => (wraps ? widths.at(index)! : 0);
  return [...widths, beyond(0)].map((width, face) => (width + (widths[face - 1] ?? beyond(-1))) / 2);
}

/** The way from a level to the next coarser one, and back. */
class Descent {
  readonly level: Level;
  readonly widths: Widths;
  /** The coarse level's right side. */
  readonly b: Block;
  readonly restricting: Job<"restrictCells">;
  readonly prolonging: Job<"prolongCells">;
  readonly coarsening: { run(): unknown }[];

  constructor(fine: Level, widths: Widths, periodic: readonly boolean[]) {
    const { runtime, grid, steps, origin } = fine.mesh;
    const finest = Math.min(...widths.filter((own) => own.length > 1).map((own) => own[0]!));
    const halves = widths.map((own) => Number(own.length > 1 && own[0]! <= ASPECT * finest));
    this.widths = widths.map((own, axis) =>
      halves[axis]
        ? Array.from({ length: Math.ceil(own.length / 2) }, (_, i) => own[2 * i]! + (own[2 * i + 1] ?? 0))
        : own,
    );
    const cells = this.widths.map((own) => own.length),
      mesh = new CartesianMesh(runtime, { ...grid, cells });
    this.level = new Level(mesh, periodic, fine.shift !== undefined);
    this.b = mesh.allocate(1);

    const [cellsX, cellsY = 1, cellsZ = 1] = grid.cells as [number, number?, number?],
      [halvesX = 0, halvesY = 0, halvesZ = 0] = halves;
    const between = (from: Block, to: Block): KernelParameters<"restrictCells"> => ({
      fine: from.pointer + 8 * origin,
      coarse: to.pointer + 8 * mesh.origin,
      ...{ cellsX, cellsY, cellsZ, halvesX, halvesY, halvesZ },
      ...{ fineY: steps[1]!, fineZ: steps[2] ?? 0, coarseY: mesh.steps[1]!, coarseZ: mesh.steps[2] ?? 0 },
    });
    const rows = (faceAxis?: number) => ({
      items: cells.reduce((product, count, axis) => (axis ? product * (count + Number(axis === faceAxis)) : 1), 1),
      nanoseconds: cellsX << (halvesY + halvesZ),
    });
    this.restricting = runtime.job("restrictCells", between(fine.spare, this.b), rows());
    this.prolonging = runtime.job("prolongCells", between(fine.x, this.level.x), rows());
    this.coarsening = widths.map((own, axis) => {
      const wraps = periodic[axis]!,
        across = gaps(own, wraps);
      // A periodic axis of one cell joins that cell to itself.
      const factors = gaps(this.widths[axis]!, wraps).map((gap, face) =>
        wraps && cells[axis] === 1 ? 0 : across[Math.min(face << halves[axis]!, own.length)]! / gap,
      );
      const arrays = between(fine.conductances.array(axis), this.level.conductances.array(axis));
      return runtime.job("coarsenFaces", { ...arrays, axis, factors: runtime.doubles(factors).pointer }, rows(axis));
    });
    if (fine.shift) this.coarsening.push(runtime.job("restrictCells", between(fine.shift, this.level.shift!), rows()));
  }
}

/**
 * Write the conductances, and the shift if there is one, then call `prepare`. A side's faces have 0 for no flux, and
 * twice the usual value for x = 0 on the side. The two faces of a periodic axis hold the same value: 0, if it has one cell.
 */
export class Multigrid implements LinearSystem {
  readonly conductances: Arrays;
  readonly shift?: Block;
  /** Fills the periodic ghost cells of an array. */
  readonly wrap: (array: number) => void;
  private readonly top: Level;
  private readonly descents: Descent[] = [];

  constructor(mesh: CartesianMesh, periodic: readonly boolean[], hasShift = false) {
    this.top = new Level(mesh, periodic, hasShift);
    ({ conductances: this.conductances, shift: this.shift, wrap: this.wrap } = this.top);
    let level = this.top,
      widths = mesh.grid.cells.map((count, axis) => Array<number>(count).fill(mesh.spacing[axis]!));
    while (widths.some((own) => own.length > 1)) {
      this.descents.push(new Descent(level, widths, periodic));
      ({ level, widths } = this.descents.at(-1)!);
    }
  }

  prepare(): void {
    this.top.prepare();
    for (const { coarsening, level } of this.descents) {
      for (const job of coarsening) job.run();
      level.prepare();
    }
  }

  multiply(x: Block, result: Block): void {
    this.top.apply(x, undefined, 0, result);
  }

  precondition(residual: Block): Block {
    this.cycle(this.top, residual, 0);
    return this.top.x;
  }

  private cycle(level: Level, b: Block, depth: number): void {
    const { x, spare } = level,
      descent = this.descents[depth];
    if (!descent) return level.apply(undefined, b, 1, x);
    level.apply(undefined, b, WEIGHTS[0], spare);
    level.apply(spare, b, WEIGHTS[1], x);
    level.apply(x, b, 0, spare);
    descent.restricting.run();
    this.cycle(descent.level, descent.b, depth + 1);
    descent.prolonging.run();
    level.apply(x, b, WEIGHTS[1], spare);
    level.apply(spare, b, WEIGHTS[0], x);
  }
}
