// The one way in which a validation test asserts. Each check is also recorded, for `npm run validate`.
import { appendFileSync } from "node:fs";
import { expect, test } from "vitest";

/** Where a reference comes from: a closed form or a conservation law, the paper, or an independent implementation. */
type Origin = "exact" | "paper" | "independent";
type Numbers = number | ArrayLike<number>;

const short = (value: number, digits = 3) => {
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && (Math.abs(rounded) < 1e-3 || Math.abs(rounded) >= 1e8)
    ? rounded.toExponential()
    : String(rounded);
};

function checksFor(id: string, title: string, size: string) {
  function record(
    metric: string,
    origin: Origin,
    reference: string,
    tolerance: string,
    measured: string,
    passed: boolean,
  ) {
    const entry = { id, title, size, metric, origin, reference, tolerance, measured, passed };
    if (process.env.SPUME_RECORDS) appendFileSync(process.env.SPUME_RECORDS, `${JSON.stringify(entry)}\n`);
    expect.soft(passed, `${metric}: measured ${measured}, reference ${reference} ${tolerance}`).toBe(true);
  }

  /** Of several values, the one that is furthest off is recorded. */
  function compare(
    metric: string,
    measured: Numbers,
    reference: Numbers,
    tolerance: number,
    origin: Origin,
    relative: boolean,
  ) {
    const [values, references] = [measured, reference].map((one) =>
      typeof one === "number" ? [one] : Array.from(one),
    );
    expect(values.length, `${metric}: the number of values`).toBe(references.length);
    const errors = values.map(
      (value, i) => Math.abs(value - references[i]) / (relative ? Math.abs(references[i]) || 1 : 1),
    );
    const worst = errors.reduce(
      (found, error, i) => (error <= errors[found] || Number.isNaN(errors[found]) ? found : i),
      0,
    );
    const digits = Math.min(
      12,
      Math.max(3, 2 + Math.ceil(Math.log10((relative ? 1 : Math.abs(references[worst])) / tolerance) || 0)),
    );
    const allowed = !relative
      ? `± ${short(tolerance)}`
      : tolerance >= 1e-3
        ? `± ${short(100 * tolerance)} %`
        : `± ${short(tolerance)} rel.`;
    const name = values.length > 1 ? `${metric} (worst of ${values.length})` : metric;
    record(
      name,
      origin,
      short(references[worst], 12),
      allowed,
      short(values[worst], digits),
      errors[worst] <= tolerance,
    );
  }

  return {
    near: (metric: string, measured: Numbers, reference: Numbers, tolerance: number, origin: Origin) =>
      compare(metric, measured, reference, tolerance, origin, false),
    relative: (metric: string, measured: Numbers, reference: Numbers, tolerance: number, origin: Origin) =>
      compare(metric, measured, reference, tolerance, origin, true),
    below: (metric: string, measured: number, limit: number, origin: Origin) =>
      record(metric, origin, `≤ ${short(limit, 8)}`, "", short(measured, 4), measured <= limit),
    above: (metric: string, measured: number, limit: number, origin: Origin) =>
      record(metric, origin, `> ${short(limit, 8)}`, "", short(measured, 4), measured > limit),
    between: (metric: string, measured: number, low: number, high: number, origin: Origin) =>
      record(metric, origin, `${low} to ${high}`, "", short(measured, 4), measured >= low && measured <= high),
    equal: (metric: string, measured: unknown, reference: unknown, origin: Origin) =>
      record(metric, origin, String(reference), "", String(measured), String(measured) === String(reference)),
  };
}

export type Check = ReturnType<typeof checksFor>;

export function validation(id: string, title: string, body: (check: Check) => void | Promise<void>) {
  test(`${id}: ${title}`, () => body(checksFor(id, title, "quick")));
}

/** A check at the size of the paper. It exists only under `npm run validate -- --full`. */
export function fullValidation(id: string, title: string, body: (check: Check) => void | Promise<void>) {
  if (process.env.SPUME_FULL) test(`${id}: ${title} (full)`, () => body(checksFor(id, title, "full")));
}
