// The pressure equation -div(m grad q) = b with the centred differences of assembly/fokker-planck/centred.ts.
//
// Its stencil joins each cell to those two places away, which multigrid cannot smooth. But follow those links along an axis
// between walls: they run up the even cells and back down the odd ones, in a ring. In that order the stencil is the usual
// compact one of a periodic mesh. A periodic axis gives one ring too, or two if its count is even.
import { CartesianMesh } from "../../mesh/cartesian.js";
import type { Block } from "../../runtime/heap.js";
import type { Job } from "../../runtime/runtime.js";
import { meanOf } from "../gas/pressure.js";
import { ConjugateGradient } from "../linear/conjugate-gradient.js";
import { Multigrid } from "../linear/multigrid.js";
import { Vectors } from "../linear/vectors.js";

const MOST_ITERATIONS = 500;

interface Ring {
  cells: number[];
  /** The cell whose gradient makes the link before each of these, and after the last. */
  links: number[];
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

function ringsOf(count: number, isPeriodic: boolean): Ring[] {
  // Between walls the ring is that of a periodic axis of twice the length, folded back.
  const period = isPeriodic ? count : 2 * count,
    rings = isPeriodic && count % 2 === 0 ? 2 : 1,
    length = count / rings;
  const folded = (index: number): number => {
    const wrapped = (index + period) % period;
    return wrapped < count ? wrapped : period - 1 - wrapped;
  };
  return upTo(rings).map((first) => ({
    cells: upTo(length).map((k) => folded(first + 2 * k)),
    links: upTo(length + 1).map((k) => folded(first + 2 * k - 1)),
  }));
}

/** The cells of one ring along each axis. */
class Torus {
  readonly solver: ConjugateGradient;
  private readonly mesh: CartesianMesh;
  private readonly vectors: Vectors;
  private readonly multigrid: Multigrid;
  private readonly source: Block;
  private readonly solution: Block;
  private readonly gathering: Job<"permuteCells">[];
  private readonly scattering: Job<"permuteCells">;

  constructor(whole: CartesianMesh, rings: Ring[], mobility: Block, values: Block) {
    const { runtime, spacing } = whole,
      cells = rings.map((ring) => ring.cells.length);
    const mesh = new CartesianMesh(runtime, { cells, min: [0, 0], max: cells.map((n, axis) => n * spacing[axis]!) });
    this.mesh = mesh;
    this.vectors = new Vectors(runtime, mesh.tiles);
    this.multigrid = new Multigrid(mesh, [true, true]);
    this.solver = new ConjugateGradient(this.vectors, this.multigrid, MOST_ITERATIONS);
    this.source = mesh.allocate(1);
    this.solution = mesh.allocate(1);

    const places = ({ origin, steps }: CartesianMesh, indices: number[][]): number[] =>
      indices.map((own, axis) => runtime.integers(own.map((i) => i * steps[axis]! + (axis ? origin : 0))).pointer);
    const permuting = (far: Block, near: Block, indices: number[][], factor: number, gathers = true) => {
      const ends = [
        [far.pointer, ...places(whole, indices)],
        [
          near.pointer,
          ...places(
            mesh,
            indices.map(({ length }) => upTo(length)),
          ),
        ],
      ] as [number, number, number][];
      const [source, sourceX, sourceY] = ends[gathers ? 0 : 1]!,
        [target, targetX, targetY] = ends[gathers ? 1 : 0]!,
        columns = indices[0]!.length;
      return runtime.job(
        "permuteCells",
        { source, sourceX, sourceY, target, targetX, targetY, columns, factor },
        { items: indices[1]!.length, nanoseconds: columns },
      );
    };
    const own = rings.map((ring) => ring.cells);
    const faces = spacing.map((size, axis) =>
      permuting(
        mobility,
        this.multigrid.conductances.array(axis),
        rings.map((ring, along) => (along === axis ? ring.links : ring.cells)),
        cells[axis]! > 1 ? 1 / (4 * size * size) : 0,
      ),
    );
    this.gathering = [permuting(values, this.source, own, 1), ...faces];
    this.scattering = permuting(values, this.solution, own, 1, false);
  }

  solve(tolerance: number): boolean {
    const { mesh, vectors, source, solution } = this;
    for (const job of this.gathering) job.run();
    this.multigrid.prepare();
    vectors.add(source, 1, source, -meanOf(mesh, source), mesh.inside);
    solution.values.fill(0);
    const hasConverged = this.solver.solve(solution, source, tolerance);
    vectors.add(solution, 1, solution, -meanOf(mesh, solution), mesh.inside);
    this.scattering.run();
    return hasConverged;
  }
}

export class WidePoisson {
  private readonly tori: Torus[];

  /** `values` holds b, and then q with a mean of 0. */
  constructor(mesh: CartesianMesh, periodic: boolean[], mobility: Block, values: Block) {
    const [alongX, alongY] = mesh.grid.cells.map((count, axis) => ringsOf(count, periodic[axis]!));
    this.tori = alongX!.flatMap((x) => alongY!.map((y) => new Torus(mesh, [x, y], mobility, values)));
  }

  /** Of the last solve. */
  get iterations(): number {
    return Math.max(...this.tori.map(({ solver }) => solver.iterations));
  }

  solve(tolerance: number): boolean {
    return this.tori.every((torus) => torus.solve(tolerance));
  }
}
