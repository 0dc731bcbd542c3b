// A case's fields in the cells or on the faces, read anew only if they change in time.
import type { Field } from "../../case/field.js";
import type { Range } from "../../case/schema.js";
import type { FieldReader } from "../../mesh/checked-field.js";
import { type Path, caseError } from "../../runtime/errors.js";
import { brief } from "../../runtime/words.js";
import { AMOUNT, PAIRS, SIGNED, type StressConfig } from "./keys.js";

/** Do not change what it returns. */
export type Sampled = (time: number) => Float64Array;

export class Sampler {
  /** Whether all that it has prepared is the same at any time. */
  isSteady = true;

  constructor(readonly reader: FieldReader) {}

  prepare(field: Field, path: Path, range: Range = SIGNED): Sampled {
    const read = this.reader.prepare(field, path, range);
    let kept: Float64Array | undefined;
    this.isSteady &&= !field.usesTime;
    return field.usesTime ? read : (time) => (kept ??= read(time));
  }

  vector(fields: readonly Field[] | undefined, path: Path, range?: Range): Sampled[] | undefined {
    return fields?.map((field, i) => this.prepare(field, [...path, i], range));
  }
}

/** One value stands for all components. */
export function eachVariance(fields: readonly Field[], components: number, path: Path): Field[] {
  if (fields.length !== 1 && fields.length < components)
    throw caseError(path, `expected one value or ${components}, found ${fields.length}`);
  return Array.from({ length: Math.max(components, fields.length) }, (_, i) => fields[i] ?? fields[0]!);
}

/** The six entries of a stress, each with its place in the case and its range. */
export function stressEntries({ variance, covariance }: StressConfig, components: number, path: Path) {
  if (!variance) throw caseError([...path, "variance"], "this key is required");
  const diagonal = eachVariance(variance, components, [...path, "variance"]);
  for (const pair of PAIRS)
    if (covariance?.[pair] && "xyz".indexOf(pair[1]!) >= diagonal.length)
      throw caseError([...path, "covariance", pair], `the stress has no ${pair[1]} component`);
  return [
    ...[0, 1, 2].map((i) => ({
      field: diagonal[i],
      path: [...path, "variance", Math.min(i, variance.length - 1)],
      range: AMOUNT,
    })),
    ...PAIRS.map((pair) => ({ field: covariance?.[pair], path: [...path, "covariance", pair], range: SIGNED })),
  ];
}

/** Tables are rounded, so a correlation may pass 1 by this much. */
const SLACK = 1e-6;

/** Refuses a stress that is not positive semi-definite. Entries that it lacks are 0. */
export function checkStress(
  entries: (ArrayLike<number> | undefined)[],
  path: Path,
  describe: (cell: number) => string,
): void {
  const [xx, yy, zz, xy, xz, yz] = entries;
  for (let cell = 0; cell < ((xy ?? xz ?? yz)?.length ?? 0); cell++) {
    const correlation = (own?: ArrayLike<number>, first?: ArrayLike<number>, second?: ArrayLike<number>): number =>
      own?.[cell] ? own[cell]! / Math.sqrt((first?.[cell] ?? 0) * (second?.[cell] ?? 0)) : 0;
    const a = correlation(xy, xx, yy),
      b = correlation(xz, xx, zz),
      c = correlation(yz, yy, zz),
      worst = [a, b, c].findIndex((own) => Math.abs(own) > 1 + SLACK);
    if (worst < 0 && 1 + 2 * a * b * c - a * a - b * b - c * c >= -4 * SLACK) continue;
    const reason =
      worst < 0
        ? "its three covariances contradict each other"
        : `its ${PAIRS[worst]} entry, ${brief(entries[3 + worst]![cell]!)}, exceeds the root of the product of the two variances`;
    throw caseError(path, `the stress is not positive semi-definite in ${describe(cell)}: ${reason}`);
  }
}
