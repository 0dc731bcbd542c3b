// The exponential scheme (Dorogan 2012, Tables 4.2 to 4.4). For the velocities q and s of a particle and of the gas that it
// sees, both less the mean gas's, it solves one step with frozen coefficients exactly:
//
//     dx = q dt,     dq = ((s - q)/tau + g) dt,     ds = (F - s/T) dt + B dW.
//
// The closed forms cancel at small steps and are 0/0 at T = tau. So the solution and its covariance are summed as series over
// a fraction h of the step, and doubled: C <- C + Phi C Phi^T, Phi <- Phi^2. That has no subtraction, and no exponential.
import { Real, any, larger, only, pick, real, root, smaller } from "lanes";
import { exponentOf, finite, twoTo } from "../lanes/exact";
import { Rows } from "../lanes/tile";

/** What each of s, q and x takes from each other, from F and g, and from three independent normal numbers. */
export enum LangevinGain {
  seenDecay,
  seenForce,
  ownDecay,
  ownSeen,
  /** Also what q takes from F. */
  reachSeen,
  /** Also what q takes from g. */
  reachOwn,
  reachForce,
  reachGravity,
  seenNoise,
  reachFirst,
  reachSecond,
  ownFirst,
  ownSecond,
  ownThird,
  rows,
}

const TERMS = 12;
/** A relaxation time of 0 is taken as the step, or the other time if that is shorter, over this. */
const STIFFEST: f64 = 1073741824;

/** From 1/T, 1/tau and B^2. Either rate may be 0 or infinite. */
export function findGains(seenRate: Real, dragRate: Real, diffusion: Real, dt: f64, gains: Rows): void {
  const span = real(dt),
    zero = real(0),
    one = real(1);
  const a = pick(finite(seenRate), smaller(seenRate * span, real(1e30)), real(STIFFEST)),
    b = smaller(dragRate * span, real(STIFFEST) * larger(a, one));
  let halvings = larger(exponentOf(larger(a, b)) + real(4), zero);
  const h = twoTo(-halvings);

  // In steps as the unit of time. After a kick to s, `reach` is x; `seen`, `own` and `far` are the integrals of e^(-at), e^(-bt) and x.
  let seen = h,
    reach = zero,
    far = zero,
    fall = real(0.5) * h * h;
  for (let n = 1, s = one, q = zero, e = one; n <= TERMS; n++) {
    const share = h * real(1.0 / n),
      next = h * real(1.0 / (n + 1)),
      x = q * share;
    q = b * share * (s - q);
    s = -(a * share) * s;
    e = -(b * share) * e;
    seen += s * next;
    reach += x;
    far += x * next;
    fall += e * next * (h * real(1.0 / (n + 2)));
  }
  let sq = zero,
    qq = zero,
    sx = zero,
    xx = zero;
  for (let n = 1, dss = h, dsq = zero, dqq = zero, dsx = zero, dqx = zero; n <= TERMS; n++) {
    const share = h * real(1.0 / (n + 1)),
      twice = share + share;
    xx += twice * dqx;
    dqx = share * (dqq + b * (dsx - dqx));
    sx += dsx = share * (dsq - a * dsx);
    qq += dqq = twice * b * (dsq - dqq);
    sq += dsq = share * (b * dss - (a + b) * dsq);
    dss = -(twice * a) * dss;
  }

  let own = h - b * fall,
    kick = b * (seen - reach);
  for (; any(halvings > zero); halvings -= one) {
    const goes = halvings > zero,
      seenDecay = one - a * seen,
      ownDecay = one - b * own,
      ss = real(0.5) * seen * (one + seenDecay),
      qx = real(0.5) * reach * reach;
    const withSeen = sx + own * sq + reach * ss,
      ownWithSeen = ownDecay * sq + kick * ss;
    xx += only(goes, xx + own * qx + reach * sx + own * (qx + own * qq + reach * sq) + reach * withSeen);
    sx += only(goes, seenDecay * withSeen);
    qq += only(goes, ownDecay * (ownDecay * qq + kick * sq) + kick * ownWithSeen);
    sq += only(goes, seenDecay * ownWithSeen);
    far += only(goes, far + reach * (own + seen));
    fall += only(goes, fall + own * own);
    reach += only(goes, own * kick + reach * seenDecay);
    kick = pick(goes, kick * (seenDecay + ownDecay), kick);
    seen += only(goes, seen * seenDecay);
    own += only(goes, own * ownDecay);
  }

  gains.set(LangevinGain.seenDecay, 0, one - a * seen);
  gains.set(LangevinGain.seenForce, 0, seen * span);
  gains.set(LangevinGain.ownDecay, 0, one - b * own);
  gains.set(LangevinGain.ownSeen, 0, kick);
  gains.set(LangevinGain.reachSeen, 0, reach * span);
  gains.set(LangevinGain.reachOwn, 0, own * span);
  gains.set(LangevinGain.reachForce, 0, far * span * span);
  gains.set(LangevinGain.reachGravity, 0, fall * span * span);

  // Cholesky's factor of the covariance, in the order s, x, q.
  const size = root(diffusion * span),
    first = root(real(0.5) * seen * (real(2) - a * seen)),
    reachFirst = sx / first,
    ownFirst = sq / first,
    second = root(larger(xx - reachFirst * reachFirst, zero)),
    ownSecond = only(second > zero, (real(0.5) * reach * reach - reachFirst * ownFirst) / second);
  gains.set(LangevinGain.seenNoise, 0, size * first);
  gains.set(LangevinGain.reachFirst, 0, size * span * reachFirst);
  gains.set(LangevinGain.reachSecond, 0, size * span * second);
  gains.set(LangevinGain.ownFirst, 0, size * ownFirst);
  gains.set(LangevinGain.ownSecond, 0, size * ownSecond);
  gains.set(LangevinGain.ownThird, 0, size * root(larger(qq - ownFirst * ownFirst - ownSecond * ownSecond, zero)));
}

/** The new s. `noise` is three rows of normal numbers. */
@inline export function nextSeen(gains: Rows, s: Real, force: Real, noise: Rows): Real {
  return (
    gains.get(LangevinGain.seenDecay, 0) * s +
    gains.get(LangevinGain.seenForce, 0) * force +
    gains.get(LangevinGain.seenNoise, 0) * noise.get(0, 0)
  );
}


@inline export function nextOwn(gains: Rows, s: Real, q: Real, force: Real, gravity: Real, noise: Rows): Real {
  return (
    gains.get(LangevinGain.ownDecay, 0) * q +
    gains.get(LangevinGain.ownSeen, 0) * s +
    (gains.get(LangevinGain.reachSeen, 0) * force + gains.get(LangevinGain.reachOwn, 0) * gravity) +
    (gains.get(LangevinGain.ownFirst, 0) * noise.get(0, 0) +
      gains.get(LangevinGain.ownSecond, 0) * noise.get(1, 0) +
      gains.get(LangevinGain.ownThird, 0) * noise.get(2, 0))
  );
}

/** The way that a particle goes through the mean gas. */
@inline export function wayGone(gains: Rows, s: Real, q: Real, force: Real, gravity: Real, noise: Rows): Real {
  return (
    gains.get(LangevinGain.reachOwn, 0) * q +
    gains.get(LangevinGain.reachSeen, 0) * s +
    (gains.get(LangevinGain.reachForce, 0) * force + gains.get(LangevinGain.reachGravity, 0) * gravity) +
    (gains.get(LangevinGain.reachFirst, 0) * noise.get(0, 0) + gains.get(LangevinGain.reachSecond, 0) * noise.get(1, 0))
  );
}
