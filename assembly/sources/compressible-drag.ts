// The drag of a sphere among others in a compressible gas, as C_D Re/24, which unlike C_D is finite at zero slip.
import { Real, any, larger, lane, only, pick, real, root, smaller, withLane } from "lanes";
import { erf } from "../lanes/error-function";
import { exp, log } from "../lanes/exponential";
import { cubeRoot } from "../lanes/roots";
import { LANES } from "../lanes/tile";

const ROOT_PI = 1.772453850905516;


@inline function tanh(x: Real): Real {
  return real(1) - real(2) / (exp(smaller(x + x, real(700))) + real(1));
}

/** Loth et al. (2021) above Re = 45, where compression matters. `standard` is 1 + 0.15 Re^0.687. */
function compressed(reynolds: Real, logarithm: Real, m: Real, standard: Real): Real {
  const slow = m < real(1.5),
    bend = tanh(pick(slow, real(4) * m - real(3.4), real(0.9) * m - real(2.7))),
    c = pick(slow, real(1.65) + real(0.65) * bend, real(2.18) - real(0.13) * bend),
    cube = m * m * m;
  const g = pick(
    m < real(0.8),
    real(166) * cube + (real(3.29) * m - real(10.9)) * m + real(20),
    real(5) + real(40) / cube,
  );
  const h = pick(
    m < real(1),
    real(0.0239) * cube + (real(0.212) * m - real(0.074)) * m + real(1),
    real(0.93) + real(1) / (real(3.5) + cube * m * m),
  );
  const damping = real(1) + real(42500) * exp(real(-1.16) * c * logarithm) + g / root(reynolds);
  return standard * h + (real(0.42 / 24) * c * reynolds) / damping;
}

/** And up to Re = 45, between slip flow and free molecules. */
function rarefied(reynolds: Real, mach: Real, knudsen: Real, gamma: Real, standard: Real): Real {
  const slip = real(2.514) + real(0.8) * exp(larger(real(-0.55) / knudsen, real(-700))),
    continuum = standard / (real(1) + knudsen * slip),
    fourth = mach * mach * mach * mach,
    moving = mach >= real(1e-3);
  if (!any(moving)) return continuum / (real(1) + fourth);
  const m = larger(mach, real(1e-3)),
    inverse = real(1) / m,
    s = m * root(real(0.5) * gamma),
    square = s * s;
  const free =
    ((real(1) + square + square) * exp(-square)) / (real(ROOT_PI) * square * s) +
    ((real(4) * square * (square + real(1)) - real(1)) * erf(s)) / (real(2) * square * square) +
    real((2 * ROOT_PI) / 3) / s;
  const j = pick(
    m <= real(1),
    real(2.26) + inverse * (real(0.14) * inverse * inverse - real(0.1)),
    real(1.6) + inverse * (real(0.25) + inverse * (real(0.11) + real(0.44) * inverse)),
  );
  const molecular = free / (real(1) + (free / j - real(1)) * root(reynolds * real(1.0 / 45)));
  return (continuum + only(moving, fourth * molecular * reynolds * real(1.0 / 24))) / (real(1) + fourth);
}

/** Osnes et al. (2023): the single sphere's law, and three terms for its neighbours. */
function osnesFactor(reynolds: Real, mach: Real, knudsen: Real, gamma: Real, fraction: Real): Real {
  const logarithm = log(larger(reynolds, real(1e-100))),
    standard = real(1) + real(0.15) * exp(real(0.687) * logarithm),
    fast = reynolds > real(45);
  let single = real(0);
  if (any(fast)) single = compressed(reynolds, logarithm, mach, standard);
  if (any(reynolds <= real(45))) single = pick(fast, single, rarefied(reynolds, mach, knudsen, gamma, standard));

  const voidage = real(1) - fraction,
    inverse = real(1) / voidage,
    cube = fraction * fraction * fraction;
  const b1 = (real(5.81) * fraction + real(0.48) * cubeRoot(fraction) * inverse) * inverse * inverse,
    b2 = cube * reynolds * (real(0.95) * voidage * voidage + real(0.61) * cube),
    onset = real(1) + tanh((mach - real(0.65) + real(0.24) * fraction) * real(1 / 0.35)),
    crowding = fraction * (real(5.65) + fraction * (real(23.4) * fraction - real(22))),
    b3 = smaller(root(real(20) * mach), real(1)) * crowding * onset;
  return single * inverse + voidage * (b1 + b2) + b3 * reynolds * real(1.0 / 24);
}

/** Ergun's law for a packed bed. */
@inline function ergunFactor(reynolds: Real, fraction: Real): Real {
  return real(1.0 / 18) * ((real(150) * fraction) / (real(1) - fraction) + real(1.75) * reynolds);
}

/** The share of Ergun's law in a blend. */
function ergunShare(fraction: Real): Real {
  let angle = real(262.5) * (fraction - real(0.2));
  for (let i = 0; i < LANES; i++) angle = withLane(angle, i, Math.atan(lane(angle, i)));
  return real(0.5) + angle * real(1 / Math.PI);
}

/** Eqs. 28 and 29 of Posey, Fox and Houim. Kn = sqrt(pi gamma/2) M/Re does not depend on the slip. */
export function osnesErgunFactor(mach: Real, acoustic: Real, gamma: Real, fraction: Real): Real {
  const reynolds = mach * acoustic,
    dilute = osnesFactor(reynolds, mach, root(real(Math.PI / 2) * gamma) / acoustic, gamma, fraction);
  return dilute + ergunShare(fraction) * (ergunFactor(reynolds, fraction) - dilute);
}
