import { type Support, badArgument, badData, checkKeys, endsOf, finiteMoments, oneOf } from "./arguments.js";
import { affineMoments } from "./binomial.js";
import { realizability } from "./realizability.js";
import { momentsOfRecurrence, recurrenceOf } from "./recurrence.js";

/**
 * Ways of writing one set. Each is a list of the same length that begins with m_0.
 * - `raw`: m_0, m_1, m_2 ...
 * - `central`: m_0, the mean, the variance, C_3 ..., for unit mass.
 * - `standardized`: m_0, the mean, the variance, the skewness S_3, the kurtosis S_4 ...
 * - `recurrence`: m_0, a_0, b_1, a_1, b_2 ...
 * - `zeta`: m_0, zeta_1, zeta_2 ..., all positive in the interior for the half line.
 * - `canonical`: m_0, p_1, p_2 ..., all between 0 and 1 in the interior for an interval.
 */
export type MomentForm = "raw" | "central" | "standardized" | "recurrence" | "zeta" | "canonical";

const FORMS: MomentForm[] = ["raw", "central", "standardized", "recurrence", "zeta", "canonical"];

export interface ConvertOptions {
  /** Both are `"raw"` by default. */
  from?: MomentForm;
  to?: MomentForm;
  /** The interval of `canonical`; [0, 1] by default. */
  support?: Support;
}

/** Replaces each entry from the second on, in order; `rule` sees the entry before as it was and as it became. */
function scan(values: number[], rule: (value: number, k: number, before: number, became: number) => number): number[] {
  const result = [values[0]!];
  for (let k = 1; k < values.length; k++)
    result.push(rule(values[k]!, k, k > 1 ? values[k - 1]! : 0, k > 1 ? result[k - 1]! : 0));
  return result;
}

/** Multiplies each C_k from the third on by factor^k. */
function scaleHigher(values: number[], factor: number): number[] {
  let product = factor * factor;
  return values.map((value, k) => (k < 3 ? value : value * (product *= factor)));
}

function toRaw(values: number[], form: MomentForm, lower: number, width: number): number[] {
  const [mass, mean = 0, variance = 0] = values as [number, number?, number?];
  switch (form) {
    case "raw":
      return values;
    case "central":
      return affineMoments(
        values.map((value, k) => (k < 2 ? 1 - k : value)),
        mean,
      ).map((moment) => mass * moment);
    case "standardized":
      if (variance < 0) throw badData(`The variance must not be negative, but is ${variance}.`);
      return toRaw(scaleHigher(values, Math.sqrt(variance)), "central", lower, width);
    case "recurrence":
      return momentsOfRecurrence({ a: values.filter((_, k) => k % 2 === 1), b: values.filter((_, k) => k % 2 === 0) });
    case "zeta":
      return toRaw(
        scan(values, (zeta, k, before) => (k % 2 ? zeta + before : zeta * before)),
        "recurrence",
        lower,
        width,
      );
    case "canonical":
      return affineMoments(
        toRaw(
          scan(values, (p, _, before) => p * (1 - before)),
          "zeta",
          lower,
          width,
        ),
        lower,
        width,
      );
  }
}

function fromRaw(moments: number[], form: MomentForm, lower: number, width: number): number[] {
  const mass = moments[0]!,
    mean = (moments[1] ?? 0) / mass;
  switch (form) {
    case "raw":
      return moments;
    case "central":
      return affineMoments(moments, -mean).map((moment, k) => (k === 0 ? mass : k === 1 ? mean : moment / mass));
    case "standardized": {
      const central = fromRaw(moments, "central", lower, width);
      if (moments.length > 3 && realizability(moments.slice(0, 3), { tolerance: 1e-14 }).status !== "interior") {
        throw badData("Standardized moments are undefined: the variance is not positive.");
      }
      return scaleHigher(central, 1 / Math.sqrt(central[2] ?? 1));
    }
    case "recurrence": {
      const { a, b } = recurrenceOf(moments);
      return moments.map((_, k) => (k % 2 ? a[(k - 1) / 2]! : b[k / 2]!));
    }
    case "zeta":
      return scan(fromRaw(moments, "recurrence", lower, width), (value, k, _, zeta) =>
        k % 2 ? value - zeta : value / zeta,
      );
    case "canonical":
      return scan(
        fromRaw(affineMoments(moments, -lower / width, 1 / width), "zeta", lower, width),
        (zeta, _, __, p) => zeta / (1 - p),
      );
  }
}

/** Rewrites a set in another form. It throws where that form is undefined, as past the boundary of the moment space. */
export function convert(values: ArrayLike<number>, options: ConvertOptions): number[] {
  checkKeys("The options", options, ["from", "to", "support"]);
  const from = oneOf("from", options.from ?? "raw", FORMS),
    to = oneOf("to", options.to ?? "raw", FORMS);
  const [lower, upper] = endsOf(options.support ?? [0, 1]);
  if (upper === Infinity && [from, to].includes("canonical"))
    throw badArgument("Canonical moments need an interval as their support.");
  const result = fromRaw(toRaw(finiteMoments(values, 1), from, lower, upper - lower), to, lower, upper - lower);
  const bad = result.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0)
    throw badData(
      `The ${to} form is undefined at order ${bad}: the lower orders leave nothing to divide by, or it overflows.`,
    );
  return result;
}
