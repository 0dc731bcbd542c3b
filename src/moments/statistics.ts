import { badArgument, badData, finiteMoments, wholeNumber } from "./arguments.js";
import { affineMoments } from "./binomial.js";
import { realizability } from "./realizability.js";
import { exp, log } from "./special.js";

/** d_pq = (m_p/m_q)^(1/(p - q)): `meanDiameter(moments, 3, 2)` is the Sauter mean. */
export function meanDiameter(values: ArrayLike<number>, p: number, q: number): number {
  const moments = finiteMoments(values, 2);
  for (const order of [p, q]) wholeNumber(`With ${moments.length} moments, an order`, order, 0, moments.length - 1);
  if (p === q) throw badArgument("The two orders of a mean diameter must differ.");
  if (!(moments[p]! > 0 && moments[q]! > 0)) throw badData(`d${p}${q} needs positive moments of order ${p} and ${q}.`);
  const ratio = moments[p]! / moments[q]!;
  return p - q === 1 ? ratio : exp(log(ratio) / (p - q));
}

/** What the moments reach is there; the rest is left out. */
export interface Statistics {
  mean: number;
  deviation?: number;
  /** Left out also where the deviation is 0. */
  skewness?: number;
  kurtosis?: number;
  /** Mean diameters, if the moments are those of sizes. */
  d10?: number;
  d20?: number;
  d30?: number;
  d32?: number;
  d43?: number;
}

export function statistics(values: ArrayLike<number>): Statistics {
  const moments = finiteMoments(values, 2).slice(0, 5),
    mass = moments[0]!;
  const { status, realizable, atoms } = realizability(moments);
  if (status === "vacuum") throw badData("An empty set has no statistics.");
  if (status === "outside")
    throw badData(`The moments are not realizable: order ${realizable} is the first that fails.`);
  const result: Statistics = { mean: moments[1]! / mass };
  const [, , variance, third, fourth] = affineMoments(moments, -result.mean).map((moment) => moment / mass);
  if (variance !== undefined) {
    const deviation = (result.deviation = atoms === 1 ? 0 : Math.sqrt(Math.max(variance, 0)));
    if (third !== undefined && deviation > 0) result.skewness = third / (variance * deviation);
    if (fourth !== undefined && deviation > 0) result.kurtosis = fourth / (variance * variance);
  }
  if (!moments.every((moment) => moment > 0) || realizability(moments, { support: "positive" }).status === "outside")
    return result;
  for (const [p, q] of [
    [1, 0],
    [2, 0],
    [3, 0],
    [3, 2],
    [4, 3],
  ] as const) {
    if (p < moments.length) Object.assign(result, { [`d${p}${q}`]: meanDiameter(moments, p, q) });
  }
  return result;
}
