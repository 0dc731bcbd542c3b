// Generalized QMOM (Fox, Laurent and Passalacqua 2023): keeps the coefficients that the moments determine, and
// continues them in the manner of a family of distributions, to any number of nodes.
import { lane, real } from "lanes";
import { pow } from "../lanes/exponential";
import { Cell, Doubles } from "../lanes/tile";

/** The families of GQMOM, and the kernels of EQMOM. */
export enum Family {
  gaussian,
  gamma,
  lognormal,
  beta,
  laplace,
}

/** Further a_k are the mean of the known ones, and b_k = b_n (k/n)^exponent. With n + 1 nodes this is HyQMOM. */
export function continueGaussian(known: i32, nodes: i32, exponent: f64, a: Cell, b: Cell): void {
  const knownA = known / 2,
    n = (known - 1) / 2;
  let sum = 0.0;
  for (let k = 0; k < knownA; k++) sum += a[k];
  for (let k = knownA; k < nodes; k++) a[k] = sum / knownA;
  for (let k = n + 1; k < nodes; k++)
    b[k] = b[n] * (exponent == 1 ? <f64>k / n : lane(pow(real(<f64>k / n), real(exponent)), 0));
}

/**
 * On a half line or an interval the continuation acts on the zeta_k of a_k = zeta_2k + zeta_2k+1, b_k = zeta_2k-1 zeta_2k,
 * for x measured from `lower` in units of `width`. `known` is at least 3, and `zeta` needs 2 nodes + known places.
 */
export function continueBounded(
  family: Family,
  known: i32,
  nodes: i32,
  lower: f64,
  width: f64,
  a: Cell,
  b: Cell,
  zeta: Doubles,
): void {
  zeta[0] = 0;
  for (let k = 1; k < known; k++)
    zeta[k] = k & 1 ? (a[k / 2] - lower) / width - zeta[k - 1] : b[k / 2] / (width * width) / zeta[k - 1];
  if (family == Family.beta) continueBeta(known, 2 * nodes, zeta);
  else if (family == Family.gamma) continueGamma(known, 2 * nodes, zeta);
  else continueLognormal(known, 2 * nodes, zeta);
  for (let k = known; k < 2 * nodes; k++) {
    if (k & 1) a[k / 2] = lower + width * (zeta[k - 1] + zeta[k]);
    else b[k / 2] = width * width * zeta[k - 1] * zeta[k];
  }
}

/** zeta_k grows from the last known one of its parity as Z_2i-1 = i - 1 + zeta_1/zeta_2 and Z_2i = i do. */
function continueGamma(known: i32, end: i32, zeta: Doubles): void {
  const shape = zeta[1] / zeta[2];
  for (let k = known; k < end; k++) {
    const before = k & 1 ? <f64>(k / 2 - 1) + shape : <f64>(k / 2 - 1);
    zeta[k] = (zeta[k - 2] * (before + 1)) / before;
  }
}

/** Z_2i-1 = eta^(4i-3) and Z_2i = eta^(2i-1) (eta^2i - 1), with eta^2 = m_0 m_2/m_1^2. */
function continueLognormal(known: i32, end: i32, zeta: Doubles): void {
  const excess = zeta[2] / zeta[1],
    eta2 = 1 + excess;
  // eta^2i - 1, built up without the cancellation that a narrow distribution would suffer.
  let growth = excess;
  for (let k = 3; k < end; k++) {
    const before = growth;
    if (!(k & 1)) growth = growth * eta2 + excess;
    if (k >= known) zeta[k] = zeta[k - 2] * eta2 * (k & 1 ? eta2 : growth / before);
  }
}

/** The same for the canonical moments p_k = zeta_k/(1 - p_k-1). Where p_k would rise towards 1, 1 - p_k is scaled instead. */
function continueBeta(known: i32, end: i32, zeta: Doubles): void {
  const p = zeta;
  for (let k = 2; k < known; k++) p[k] = zeta[k] / (1 - p[k - 1]);
  const sum = 1 / p[2] - 1;
  for (let k = known; k < end; k++) {
    const l = known - 2 + ((k - known) & 1),
      last = betaCanonical(l, p[1], sum),
      own = betaCanonical(k, p[1], sum);
    p[k] = p[l] > last && own > last ? 1 - ((1 - p[l]) * (1 - own)) / (1 - last) : (p[l] * own) / last;
  }
  for (let k = max(known, end) - 1; k > 1; k--) zeta[k] = p[k] * (1 - p[k - 1]);
}

/** The canonical moments of the beta distribution with this mean, and this sum of its two parameters. */
function betaCanonical(k: i32, mean: f64, sum: f64): f64 {
  const i = <f64>((k + 1) / 2);
  return k & 1 ? (mean * sum + i - 1) / (sum + 2 * i - 2) : i / (sum + 2 * i - 1);
}
