import { momentsOfRecurrence, recurrenceOf } from "../../moments/recurrence.js";
import { brief } from "../../runtime/words.js";

/**
 * Raw moments of a fast, narrow distribution hold few digits of its shape, and centring them afterwards cannot bring
 * those back. This tries a Gaussian whose mean is `drift` deviations, and warns if its b_k do not come back.
 */
export function conditioningWarnings(n: number, drift: number): string[] {
  const variance = 1 / Math.PI,
    levels = Array.from({ length: n + 1 }, (_, k) => k);
  const exact = { a: levels.slice(1).map(() => drift * Math.sqrt(variance)), b: levels.map((k) => k * variance || 1) };
  const { b } = recurrenceOf(momentsOfRecurrence(exact));
  // The closure also takes a level for zero once sigma_k,k/(M_0 (M_2/M_0)^k) is below its tolerance.
  let share = 1;
  const lost = levels
    .slice(1)
    .find(
      (k) => (share *= k / (1 + drift * drift)) < (k < 3 ? 1e-10 : 1e-7) || !(Math.abs(b[k]! / exact.b[k]! - 1) < 1e-3),
    );
  if (lost === undefined) return [];
  const remedy = drift > 1 ? "Set method.reference_velocity to the typical velocity, or lower n" : "Lower n";
  return [
    `In double precision the moments from order ${2 * lost} on say little about the initial data, whose mean velocity is up to ${brief(drift, 3)} deviations. ${remedy}.`,
  ];
}
