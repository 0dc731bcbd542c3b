import type { Block } from "../../runtime/heap.js";
import type { Vectors } from "./vectors.js";

/** A symmetric system that is not indefinite. Entries of a vector that are no unknowns must be 0 in every product. */
export interface LinearSystem {
  /** It may fill the ghost cells of `x`. */
  multiply(x: Block, result: Block): void;
  /** An approximate solution for this right side, by a symmetric and positive operator. It is valid until the next call. */
  precondition(residual: Block): Block;
  /** The size of a residual, if that is not its largest magnitude. */
  measure?(residual: Block): number;
}

/** Preconditioned conjugate gradients. */
export class ConjugateGradient {
  /** Of the last solve. The residual is the largest of any unknown. */
  iterations = 0;
  residual = 0;
  private readonly direction: Block;
  private readonly product: Block;

  constructor(
    private readonly vectors: Vectors,
    private readonly system: LinearSystem,
    private readonly mostIterations: number,
  ) {
    this.direction = vectors.allocate();
    this.product = vectors.allocate();
  }

  /** Improves `x` until no residual is above `tolerance`, and tells whether it got there. `b` becomes the residual. */
  solve(x: Block, b: Block, tolerance: number): boolean {
    const { vectors, system, direction, product } = this;
    system.multiply(x, product);
    const reduce = (length: number): void => {
      const largest = vectors.add(b, 1, b, -length, product);
      this.residual = system.measure?.(b) ?? largest;
    };
    reduce(1);
    let last = 0;
    for (this.iterations = 0; this.residual > tolerance; this.iterations++) {
      if (this.iterations === this.mostIterations) return false;
      const guess = system.precondition(b),
        size = vectors.dot(b, guess);
      vectors.add(direction, 1, guess, last && size / last, last ? direction : guess);
      system.multiply(direction, product);
      const length = size / vectors.dot(direction, product);
      if (!(length > 0 && length < Infinity)) return false;
      vectors.add(x, 1, x, length, direction);
      reduce(length);
      last = size;
    }
    return true;
  }
}
