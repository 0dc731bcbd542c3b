// The closures of the 1-D kinetic equation (Fox and Laurent 2022): the next moment, and the wave speeds that follow.
import { layouts } from "../generated/moments.js";
import { FIRST_FREE_BYTE, ROW_BYTES, blockWriter } from "../runtime/wasm.js";
import { badArgument, badData, checkKeys, finiteMoments, oneOf } from "./arguments.js";
import { power } from "./binomial.js";
import { convert } from "./convert.js";
import { invert } from "./invert.js";
import { momentKernels } from "./kernels.js";
import { gaussianMixture } from "./mixture.js";
import { realizability } from "./realizability.js";
import { gaussRuleOf, momentsOfNodes } from "./recurrence.js";

export interface ClosureOptions {
  /** `"hyqmom"`, the default, closes an odd number of moments, `"qmom"` an even number, and `"gaussian-eqmom"` five. */
  method?: "hyqmom" | "qmom" | "gaussian-eqmom";
  /** With five moments: the member of the family (B.3), between -2.5 and 2.5. */
  gamma?: number;
  /** With five moments, `"2018"` is the closure with its middle node at the mean. */
  variant?: "2022" | "2018";
  /** Where `polynomial` comes from: the speeds, or as a check on them, differences of the closure in (3.13). */
  polynomial?: "speeds" | "derivatives";
}

export interface Closure {
  /** The moment after the last one given. */
  next: number;
  /** The eigenvalues of the flux Jacobian, ascending, one for each moment. */
  speeds: number[];
  /** The coefficients of the characteristic polynomial, from the constant up to the leading 1. */
  polynomial: number[];
}

type Waves = Omit<Closure, "polynomial">;

const writeHyqmom = blockWriter(layouts.closeHyqmom, FIRST_FREE_BYTE);

function closeHyqmom(moments: number[], gamma: number, centred: boolean): Waves {
  const kernels = momentKernels(),
    n = (moments.length - 1) / 2,
    size = (n + 4) * ROW_BYTES;
  const [parameters, table, a, b, state] = kernels.reserve(layouts.closeHyqmom.bytes, 4 * size, size, size, size);
  writeHyqmom(kernels.view, { n, gamma, centred, vacuum: 0 });
  kernels.writeRows(table, moments);
  kernels.call.closeHyqmom!(parameters, table, a, b, state);
  const next = kernels.readRows(state, 1)[0]!,
    inner = centred ? 1 : n;
  const matrices = [{ a: kernels.readRows(a, inner), b: kernels.readRows(b, inner) }];
  const outer = kernels.call.waveMatrix!(parameters, a, b);
  matrices.push({ a: kernels.readRows(a, outer), b: kernels.readRows(b, outer) });
  return { next, speeds: matrices.flatMap((matrix) => gaussRuleOf(matrix).abscissas) };
}

/** P = Q_n^2, so every speed is double and the system is only weakly hyperbolic (Theorem 4.3). */
function closeQmom(moments: number[]): Waves {
  const nodes = invert(moments),
    { abscissas } = nodes;
  const mean = abscissas.reduce((sum, x) => sum + x, 0) / (abscissas.length || 1);
  return {
    next: momentsOfNodes(nodes, moments.length + 1).at(-1)!,
    speeds: moments.map((_, k) => abscissas[k >> 1] ?? mean),
  };
}

function closeGaussians(moments: number[]): Waves {
  const mixture = gaussianMixture(moments, { method: "gaussian-eqmom" });
  return { next: mixture.moment([5]), speeds: moments[0] === 0 ? moments.map(() => 0) : mixture.speeds() };
}

/** p times (x - root)/scale, plus a constant. */
function times(p: number[], root: number, scale = 1, constant = 0): number[] {
  return [...p, 0].map((own, k) => ((p[k - 1] ?? 0) - root * own) / scale + (k === 0 ? constant : 0));
}

/** Theorem 3.2: the standardized polynomial has c_m = -dS_N+1/dS_m for m >= 3, and the three lowest follow from those. */
function polynomialByDerivatives(moments: number[], close: (moments: number[]) => Waves): number[] {
  const [, mean, variance, ...higher] = convert(moments, { to: "standardized" }) as [
    number,
    number,
    number,
    ...number[],
  ];
  const s = [1, 0, 1, ...higher];
  const c = s.map((value, m) => {
    const step = 1e-6 * Math.max(1, Math.abs(value));
    return m < 3 ? 0 : (close(s.with(m, value - step)).next - close(s.with(m, value + step)).next) / (2 * step);
  });
  s.push(close(s).next);
  c.push(1);
  const sum = (term: (m: number) => number): number =>
    c.reduce((total, own, m) => (m < 3 ? total : total + term(m) * own), 0);
  c.splice(
    0,
    3,
    sum((m) => ((m - 2) * s[m]!) / 2),
    -sum((m) => m * s[m - 1]!),
    -sum((m) => (m * s[m]!) / 2),
  );
  const deviation = Math.sqrt(variance);
  return c
    .reduceRight<number[]>((p, own) => times(p, mean, deviation, own), [])
    .map((own) => own * power(deviation, moments.length));
}

/** Closes a set of velocity moments. Unrealizable ones throw, with the first order that fails. */
export function closure(values: ArrayLike<number>, options: ClosureOptions = {}): Closure {
  checkKeys("The options", options, ["method", "gamma", "variant", "polynomial"]);
  const method = oneOf("method", options.method ?? "hyqmom", ["hyqmom", "qmom", "gaussian-eqmom"]),
    { gamma = 0 } = options;
  const centred = oneOf("variant", options.variant ?? "2022", ["2022", "2018"]) === "2018";
  const byDerivatives =
    oneOf("polynomial", options.polynomial ?? "speeds", ["speeds", "derivatives"]) === "derivatives";
  const moments = finiteMoments(values, byDerivatives ? 3 : 2);
  if (method === "gaussian-eqmom") {
    if (moments.length !== 5 || gamma !== 0 || centred)
      throw badArgument(`${method} closes five moments, and has no gamma or variant.`);
  } else if (moments.length % 2 !== Number(method === "hyqmom"))
    throw badArgument(
      `${method} closes an ${method === "hyqmom" ? "odd" : "even"} number of moments, not ${moments.length}.`,
    );
  if (!(Math.abs(gamma) < 2.5))
    throw badArgument(`gamma must lie between -2.5 and 2.5 for the system to be hyperbolic, not ${gamma}.`);
  if ((gamma !== 0 || centred) && (moments.length !== 5 || (gamma !== 0 && centred)))
    throw badArgument("gamma and the 2018 variant are two closures of five moments; choose one, and give five.");
  const { status, realizable } = realizability(moments);
  if (status === "outside")
    throw badData(`The moments are not realizable: order ${realizable} is the first that fails.`);

  const close = (set: number[]): Waves =>
    method === "hyqmom" ? closeHyqmom(set, gamma, centred) : method === "qmom" ? closeQmom(set) : closeGaussians(set);
  const { next, speeds } = close(moments);
  if (![next, ...speeds].every(Number.isFinite))
    throw badData("The closure overflows. Give the velocities in larger units.");
  speeds.sort((a, b) => a - b);
  return {
    next,
    speeds,
    polynomial: byDerivatives
      ? polynomialByDerivatives(moments, close)
      : speeds.reduce((p, root) => times(p, root), [1]),
  };
}
