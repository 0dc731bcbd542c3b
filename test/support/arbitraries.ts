import fc from "fast-check";

/** Random numbers in hundredths, so that a failing example is easy to read. */
export const between = (low: number, high: number) =>
  fc.integer({ min: 100 * low, max: 100 * high }).map((value) => value / 100);
