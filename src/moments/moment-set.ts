/** The powers of each variable in one moment. */
export type Exponents = readonly number[];

/** The place of S_ij among the covariances xx, xy, xz, yy, yz, zz. */
export function covarianceIndex(i: number, j: number): number {
  const low = Math.min(i, j);
  return low * 3 - (low * (low + 1)) / 2 + Math.max(i, j);
}

/** A list of moments of one or more variables. With each moment it holds all those of lower powers. */
export class MomentSet {
  readonly count: number;
  readonly dimensions: number;
  private readonly positions: Map<string, number>;

  constructor(readonly exponents: readonly Exponents[]) {
    this.count = exponents.length;
    this.dimensions = exponents[0]!.length;
    this.positions = new Map(exponents.map((powers, index) => [powers.join("_"), index]));
  }

  /** M_0..M_count-1 of one variable. */
  static univariate(count: number): MomentSet {
    return new MomentSet(Array.from({ length: count }, (_, k) => [k]));
  }

  indexOf(powers: Exponents): number | undefined {
    return this.positions.get(powers.join("_"));
  }

  /** The position of the moment with one factor for each of `axes`: `(0, 1)` is <u v>. */
  product(...axes: number[]): number | undefined {
    return this.indexOf(
      Array.from({ length: this.dimensions }, (_, axis) => axes.filter((other) => other === axis).length),
    );
  }

  /** The positions of 1, u, u^2 ... along one axis. */
  marginal(axis: number): number[] {
    const positions: number[] = [];
    for (let index; (index = this.product(...positions.map(() => axis))) !== undefined;) positions.push(index);
    return positions;
  }

  name(index: number): string {
    return `moment_${this.exponents[index]!.join("_")}`;
  }

  /** The table that `gaussianMoments` in assembly/moments/gaussian.ts follows. */
  gaussianRecipe(): number[] {
    const lowered = (powers: Exponents, axis: number): Exponents =>
      powers.map((power, other) => power - Number(other === axis));
    return this.exponents.slice(1).flatMap((powers) => {
      const i = powers.findIndex((power) => power > 0);
      const parent = lowered(powers, i);
      const terms = [0, 1, 2].flatMap((j) =>
        parent[j] ? [parent[j], this.indexOf(lowered(parent, j))!, covarianceIndex(i, j)] : [0, 0, 0],
      );
      return [this.indexOf(parent)!, i, ...terms];
    });
  }
}
