// Moments of named distributions.
import { MAX_MOMENTS, badArgument, badData, checkKeys, finiteNumber, oneOf, wholeNumber } from "./arguments.js";
import { affineMoments } from "./binomial.js";
import { type SizeTable, tableMoments } from "./size-table.js";
import { exp, log, log1p, logGamma, upperGamma } from "./special.js";

export type Distribution =
  | { name: "normal"; mean: number; deviation: number }
  /** `mu` and `sigma` are the mean and the deviation of the logarithm; `gsd` is the geometric deviation e^sigma. */
  | ({ name: "lognormal" } & (
      { mu: number; sigma: number } | { median: number; gsd: number } | { mean: number; deviation: number }
    ))
  | ({ name: "gamma" } & ({ shape: number; scale: number } | { mean: number; deviation: number }))
  | { name: "beta"; alpha: number; beta: number; min?: number; max?: number }
  | { name: "uniform"; min: number; max: number }
  | { name: "single"; size: number }
  /** The share above d is exp(-(d/size)^exponent): by volume unless `basis` says otherwise, and cut off below `min`. */
  | { name: "rosin-rammler"; size: number; exponent: number; basis?: "number" | "volume" | "mass"; min?: number }
  /** The weights are by number, and need not sum to 1. */
  | { name: "mixture"; parts: readonly (Distribution & { weight: number })[] }
  | SizeTable;

export interface MomentsOptions {
  /** m_0. It is 1 unless this or `volumeFraction` is given. */
  numberDensity?: number;
  /** pi m_3/6, for spheres. */
  volumeFraction?: number;
}

type Given = Record<string, unknown>;

interface Family {
  /** The sets of keys by which it may be given. Those in `optional` may join any. */
  forms: string[][];
  optional?: string[];
  /** In proportion to the moments. */
  moments(given: Given, count: number, depth: number): number[];
}

/** From m_0 = 1 on, each from the two before it. */
function byRecurrence(count: number, next: (k: number, last: number, before: number) => number): number[] {
  const moments = [1];
  for (let k = 0; k + 1 < count; k++) moments.push(next(k, moments[k]!, moments[k - 1] ?? 0));
  return moments;
}

const number = (given: Given, key: string, above?: number): number =>
  finiteNumber(`${key} of the ${String(given.name)} distribution`, given[key], above);

function atLeast(given: Given, key: string, least: number): number {
  if (number(given, key) < least)
    throw badArgument(
      `${key} of the ${String(given.name)} distribution must be at least ${least}, not ${number(given, key)}.`,
    );
  return number(given, key);
}

function onInterval(given: Given, alpha: number, beta: number, count: number): number[] {
  const ends = { ...given, min: given.min ?? 0, max: given.max ?? 1 },
    min = number(ends, "min"),
    max = number(ends, "max");
  if (!(min < max)) throw badArgument(`min must be below max, but they are ${min} and ${max}.`);
  return affineMoments(
    byRecurrence(count, (k, last) => (last * (alpha + k)) / (alpha + beta + k)),
    min,
    max - min,
  );
}

function lognormal(given: Given, count: number): number[] {
  let median: number, square: number;
  if (given.mean === undefined) {
    const sigma = given.mu === undefined ? log(atLeast(given, "gsd", 1)) : atLeast(given, "sigma", 0);
    median = given.mu === undefined ? number(given, "median", 0) : exp(number(given, "mu"));
    square = sigma * sigma;
  } else {
    const spread = atLeast(given, "deviation", 0) / number(given, "mean", 0);
    square = log1p(spread * spread);
    median = number(given, "mean") * exp(-square / 2);
  }
  return byRecurrence(count, (k, last) => last * median * exp((k + 0.5) * square));
}

/** By volume m_k is in proportion to size^k Gamma(1 + (k - 3)/exponent), which is infinite for k <= 3 - exponent. */
function rosinRammler(given: Given, count: number): number[] {
  const size = number(given, "size", 0),
    exponent = number(given, "exponent", 0);
  const shift = oneOf("basis", given.basis ?? "volume", ["number", "volume", "mass"]) === "number" ? 0 : 3;
  const min = given.min === undefined ? 0 : atLeast(given, "min", 0);
  if (min === 0 && exponent <= shift) {
    throw badData(
      `A Rosin-Rammler distribution by volume with an exponent of ${exponent} has infinitely many fine particles: m_0 needs one above 3. Give a smallest size, min.`,
    );
  }
  return byRecurrence(count, (_, last) => last * size).map((scale, k) => {
    const a = 1 + (k - shift) / exponent;
    return scale * (min > 0 ? upperGamma(a, exp(exponent * log(min / size))) : exp(logGamma(a)));
  });
}

function mixture({ parts }: Given, count: number, depth: number): number[] {
  if (!Array.isArray(parts) || parts.length === 0 || depth > 8)
    throw badArgument("A mixture needs a list of parts, nested 8 deep at most.");
  const sums = new Array<number>(count).fill(0);
  for (const part of parts as Given[]) {
    const { weight, ...distribution } = { ...part },
      share = atLeast({ name: "mixture", weight }, "weight", 0);
    for (const [k, moment] of unitMoments(distribution, count, depth + 1).entries()) sums[k]! += share * moment;
  }
  if (sums[0] === 0) throw badArgument("The weights of a mixture cannot all be 0.");
  return sums;
}

const FAMILIES: Record<Distribution["name"], Family> = {
  normal: {
    forms: [["mean", "deviation"]],
    moments(given, count) {
      const mean = number(given, "mean"),
        deviation = atLeast(given, "deviation", 0);
      return byRecurrence(count, (k, last, before) => mean * last + k * deviation * deviation * before);
    },
  },
  lognormal: {
    forms: [
      ["mu", "sigma"],
      ["median", "gsd"],
      ["mean", "deviation"],
    ],
    moments: lognormal,
  },
  gamma: {
    forms: [
      ["shape", "scale"],
      ["mean", "deviation"],
    ],
    moments(given, count) {
      const mean =
        given.mean === undefined ? number(given, "shape", 0) * number(given, "scale", 0) : number(given, "mean", 0);
      const scale =
        given.mean === undefined
          ? number(given, "scale")
          : (atLeast(given, "deviation", 0) * number(given, "deviation")) / mean;
      return byRecurrence(count, (k, last) => last * (mean + k * scale));
    },
  },
  beta: {
    forms: [["alpha", "beta"]],
    optional: ["min", "max"],
    moments: (given, count) => onInterval(given, number(given, "alpha", 0), number(given, "beta", 0), count),
  },
  uniform: { forms: [["min", "max"]], moments: (given, count) => onInterval(given, 1, 1, count) },
  single: {
    forms: [["size"]],
    moments: (given, count) => byRecurrence(count, (_, last) => last * number(given, "size")),
  },
  "rosin-rammler": { forms: [["size", "exponent"]], optional: ["basis", "min"], moments: rosinRammler },
  mixture: { forms: [["parts"]], moments: mixture },
  table: {
    forms: [["edges", "values", "basis"]],
    optional: ["form", "within"],
    moments: (given, count) => tableMoments(given as unknown as SizeTable, count),
  },
};

function unitMoments(given: Given, count: number, depth: number): number[] {
  const name = oneOf("The name of a distribution", given?.name, Object.keys(FAMILIES) as Distribution["name"][]);
  const { forms, optional = [], moments } = FAMILIES[name];
  checkKeys(`The ${name} distribution`, given, ["name", ...forms.flat(), ...optional]);
  const keys = forms.flat().filter((key) => given[key] !== undefined);
  if (!forms.some((form) => form.length === keys.length && form.every((key) => keys.includes(key)))) {
    throw badArgument(
      `The ${name} distribution is given by ${forms.map((form) => form.join(" and ")).join(", or by ")}.`,
    );
  }
  const values = moments(given, count, depth);
  return values.map((moment) => moment / values[0]!);
}

/** The first `count` moments of a distribution by number. */
export function momentsOf(distribution: Distribution, count: number, options: MomentsOptions = {}): number[] {
  wholeNumber("The number of moments", count, 1, MAX_MOMENTS);
  checkKeys("The options", options, ["numberDensity", "volumeFraction"]);
  const { numberDensity = 1, volumeFraction } = options,
    given = distribution as Given;
  if (options.numberDensity !== undefined && volumeFraction !== undefined)
    throw badArgument("Give numberDensity or volumeFraction, not both.");
  const unit = unitMoments(given, Math.max(count, 4), 0);
  if (volumeFraction !== undefined && unit[3]! <= 0) throw badData("The distribution has no volume to scale.");
  const mass =
    volumeFraction === undefined
      ? finiteNumber("numberDensity", numberDensity, 0)
      : (6 * finiteNumber("volumeFraction", volumeFraction, 0)) / (Math.PI * unit[3]!);

  const moments = unit.slice(0, count).map((moment) => mass * moment);
  const overflow = moments.findIndex((moment) => !Number.isFinite(moment));
  if (overflow >= 0) {
    const hint =
      Number(given.mu) > 10
        ? ` mu is the mean of the logarithm; did you mean { mean: ${Number(given.mu)}, deviation }?`
        : " Give the sizes in larger units.";
    throw badData(`The moment of order ${overflow} overflows.${hint}`);
  }
  const underflow = moments.findIndex(
    (moment, k) => Math.abs(moment) < 1e-305 && Boolean(moments[k - 2]) && Math.abs(moments[k - 2]!) < 1e-100,
  );
  if (underflow >= 0) throw badData(`The moment of order ${underflow} underflows. Give the sizes in smaller units.`);
  return moments;
}
