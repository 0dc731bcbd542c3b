// BGK collisions between all pairs of nodes (eqs. 167-175). With kappa_ab psi_ab = H_ab alpha_b and omega = (1 + e)/2,
//
//     du_a/dt = sum_b H_ab alpha_b (u_b - u_a),     H_ab = sqrt(18 E_ab/pi) g_ab omega (d_a + d_b)^2/(d_a^3 + d_b^3),
//     dTheta_a/dt = sum_b 2 H_ab alpha_b (psi_ab E_ab - Theta_a),     psi_ab = omega d_b^3/(d_a^3 + d_b^3).
//
// In a dense bed the rates are thousands of times that of a step. The method is the linearly implicit Euler step,
// extrapolated from one whole step and two halves, which is L-stable and tells its error. Each cell has its own substeps.
import { Real, any, larger, magnitude, not, only, pick, real, root, smaller } from "lanes";
import { countOf, Tally } from "../lanes/tally";
import { ROW, Rows, STEP } from "../lanes/tile";
import { eliminate } from "../linear/elimination";
import { Cloud, Node, meanOf, motionOf, nodeOf } from "./cloud";
import { DustyPowder, MOST_NODES, squared } from "./model";
import { findRestitution, findSlip } from "./pressure";

const PAIRS = MOST_NODES * MOST_NODES;
/** A cell that needs more tries takes the rest of its time in one, and is counted in the tally's count. */
const MOST_TRIES = 100;
/** Errors are measured against the nodes' relative motion, but no finer than against this share of the gas's c^2. */
const QUIET = 1e-6;

// The rows of `work`. A state holds the nodes' two velocities about the mean, and their granular temperatures.
const REMAINING = 0,
  SUBSTEP = 1,
  HALF_STEP = 2,
  FASTEST = 3,
  SCALE = 4,
  MOTION = 5,
  MEAN = 6,
  STATE = 8,
  WHOLE = STATE + 3 * MOST_NODES,
  HALVES = WHOLE + 3 * MOST_NODES,
  BEFORE = HALVES + 3 * MOST_NODES,
  /** For each ordered pair: H_ab/(omega sqrt E) and psi_ab/omega; H_ab alpha_b and psi_ab; an entry of a matrix. */
  REACH = BEFORE + 3 * MOST_NODES,
  SHARE = REACH + PAIRS,
  RATE = SHARE + PAIRS,
  PSI = RATE + PAIRS,
  MATRIX = PSI + PAIRS;

function preparePairs(n: i32, cloud: Rows, work: Rows): void {
  for (let a = 0; a < n; a++) {
    for (let b = 0; b <= a; b++) {
      for (let at: usize = 0; at < ROW; at += STEP) {
        const c = cloud.from(at),
          w = work.from(at),
          dA = nodeOf(c, a).get(Node.DIAMETER, 0),
          dB = nodeOf(c, b).get(Node.DIAMETER, 0);
        const span = dA + dB,
          perVolume = real(1) / (dA * dA * dA + dB * dB * dB),
          g = c.get(Cloud.VOID, 0) * span + c.get(Cloud.CONTACT, 0) * dA * dB;
        w.set(REACH + a * n + b, 0, real(2.393653682408596) * g * span * perVolume);
        w.set(SHARE + a * n + b, 0, dB * dB * dB * perVolume);
        w.set(SHARE + b * n + a, 0, dA * dA * dA * perVolume);
      }
    }
  }
}

/** Freezes the rates at a state. Also finds the fastest of them and the largest E_ab, among nodes that hold dust. */
function freezeRates(powder: DustyPowder, cloud: Rows, state: Rows, work: Rows): void {
  const n = powder.nodes;
  const slips = cloud.after(Cloud.WORK),
    restitutions = slips.after(1);
  work.after(FASTEST).fill(2, 0);
  for (let a = 0; a < n; a++) {
    for (let b = 0; b <= a; b++) {
      findSlip(state.after(a), state.after(b), n, slips);
      if (a == b && powder.restitution < 0) restitutions.fill(1, 1);
      else findRestitution(powder, slips, restitutions);
      for (let at: usize = 0; at < ROW; at += STEP) {
        const s = state.from(at),
          w = work.from(at),
          alphaA = nodeOf(cloud, a).get(Node.FRACTION, at),
          alphaB = nodeOf(cloud, b).get(Node.FRACTION, at);
        const slip = slips.get(0, at),
          energy = only(alphaA * alphaB > real(0), s.get(2 * n + a, 0) + s.get(2 * n + b, 0) + real(1.0 / 3) * slip);
        const omega = real(0.5) + real(0.5) * restitutions.get(0, at),
          rate = w.get(REACH + a * n + b, 0) * omega * root(energy);
        w.set(RATE + a * n + b, 0, rate * alphaB);
        w.set(RATE + b * n + a, 0, rate * alphaA);
        w.set(PSI + a * n + b, 0, omega * w.get(SHARE + a * n + b, 0));
        w.set(PSI + b * n + a, 0, omega * w.get(SHARE + b * n + a, 0));
        w.add(FASTEST, 0, rate * (alphaA + alphaB) * (a == b ? real(1) - omega : real(1)));
        w.set(SCALE, 0, larger(w.get(SCALE, 0), energy));
      }
    }
  }
}

/**
 * One implicit step of `state` at the frozen rates. The heating by slip uses the product of the new slip and the mean
 * of old and new, which is the kinetic energy that the step takes: elastic collisions then lose none at any step.
 */
function stepImplicitly(n: i32, dt: Rows, state: Rows, work: Rows): void {
  const matrix = work.after(MATRIX),
    before = work.after(BEFORE);
  before.copy(2 * n, state);
  for (let a = 0; a < n; a++) {
    const diagonal = matrix.after(a * n + a);
    diagonal.fill(1, 1);
    for (let b = 0; b < n; b++) {
      for (let at: usize = 0; b != a && at < ROW; at += STEP) {
        const pull = dt.get(0, at) * work.get(RATE + a * n + b, at);
        matrix.set(a * n + b, at, -pull);
        diagonal.add(0, at, pull);
      }
    }
  }
  eliminate(n, matrix, 2, state);
  matrix.fill(n * n, 0);
  for (let a = 0; a < n; a++) {
    const diagonal = matrix.after(a * n + a);
    for (let at: usize = 0; at < ROW; at += STEP) diagonal.add(0, at, real(1));
    for (let b = 0; b < n; b++) {
      for (let at: usize = 0; at < ROW; at += STEP) {
        const s = state.from(at),
          old = before.from(at),
          pull = real(2) * dt.get(0, at) * work.get(RATE + a * n + b, at),
          gain = pull * work.get(PSI + a * n + b, at);
        const x = s.get(a, 0) - s.get(b, 0),
          y = s.get(n + a, 0) - s.get(n + b, 0),
          slip = x * (x + (old.get(a, 0) - old.get(b, 0))) + y * (y + (old.get(n + a, 0) - old.get(n + b, 0)));
        diagonal.add(0, at, pull - gain);
        matrix.add(a * n + b, at, -gain);
        s.add(2 * n + a, 0, real(1.0 / 6) * gain * larger(slip, real(0)));
      }
    }
  }
  eliminate(n, matrix, 1, state.after(2 * n));
}

/** Advances the cloud, whose crowding is known, by `dt`. The energy that it loses heats all its nodes alike. */
export function collide(
  powder: DustyPowder,
  dt: f64,
  tolerance: f64,
  soundSquared: Rows,
  cloud: Rows,
  work: Rows,
  tally: Tally,
): void {
  const n = powder.nodes,
    state = work.after(STATE);
  preparePairs(n, cloud, work);
  work.after(REMAINING).fill(2, dt);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const c = cloud.from(at);
    work.set(MOTION, at, motionOf(n, c));
    for (let k = 0; k < 3; k++) {
      const mean = k < 2 ? meanOf(n, c, Node.VELOCITY + k) : real(0);
      if (k < 2) work.set(MEAN + k, at, mean);
      for (let a = 0; a < n; a++) state.set(k * n + a, at, nodeOf(c, a).get(Node.VELOCITY + k, 0) - mean);
    }
  }
  for (let tries = 1; trySubstep(powder, tolerance, tries == MOST_TRIES, soundSquared, cloud, work, tally); tries++);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const c = cloud.from(at),
      fraction = c.get(Cloud.FRACTION, 0);
    for (let a = 0; a < n; a++)
      for (let k = 0; k < 3; k++)
        nodeOf(c, a).set(Node.VELOCITY + k, 0, state.get(k * n + a, at) + (k < 2 ? work.get(MEAN + k, at) : real(0)));
    const warming = only(
      fraction > real(0),
      (work.get(MOTION, at) - motionOf(n, c)) / (fraction * real(powder.capacity)),
    );
    for (let a = 0; a < n; a++) nodeOf(c, a).add(Node.HEAT, 0, warming);
  }
}

/** Tells whether any cell has time left. */
function trySubstep(
  powder: DustyPowder,
  tolerance: f64,
  isLast: bool,
  soundSquared: Rows,
  cloud: Rows,
  work: Rows,
  tally: Tally,
): bool {
  const n = powder.nodes,
    state = work.after(STATE),
    whole = work.after(WHOLE),
    halves = work.after(HALVES);
  freezeRates(powder, cloud, state, work);
  // Where collisions are slow, one step is within the tolerance for certain, and the halves get no time.
  let anyStiff = false;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const w = work.from(at),
      dt = isLast ? w.get(REMAINING, 0) : smaller(w.get(SUBSTEP, 0), w.get(REMAINING, 0)),
      stiff = dt * w.get(FASTEST, 0) > real(2 * tolerance);
    w.set(SUBSTEP, 0, dt);
    w.set(HALF_STEP, 0, only(stiff, real(0.5) * dt));
    if (any(stiff)) anyStiff = true;
    if (isLast) tally.count += countOf(only(dt > real(0), real(1)));
  }
  whole.copy(3 * n, state);
  stepImplicitly(n, work.after(SUBSTEP), whole, work);
  if (anyStiff) {
    halves.copy(3 * n, state);
    stepImplicitly(n, work.after(HALF_STEP), halves, work);
    freezeRates(powder, cloud, halves, work);
    stepImplicitly(n, work.after(HALF_STEP), halves, work);
  }
  let goesOn = false;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const w = work.from(at),
      dt = w.get(SUBSTEP, 0),
      stiff = w.get(HALF_STEP, 0) > real(0);
    let error = real(0);
    if (any(stiff)) {
      const scale = w.get(SCALE, 0) + real(QUIET) * soundSquared.get(0, at);
      error = only(stiff, largestGap(n, root(scale), whole.from(at), halves.from(at)) / (real(tolerance) * scale));
    }
    const taken = (dt > real(0)) & not(real(isLast ? 0 : 1) * error > real(1));
    for (let k = 0; k < 3 * n; k++) {
      const half = halves.get(k, at),
        extrapolated = half + (half - whole.get(k, at)),
        value = k < 2 * n ? extrapolated : pick(extrapolated < real(0), half, extrapolated);
      state.update(k, at, taken, pick(stiff, value, whole.get(k, at)));
    }
    const remaining = w.get(REMAINING, 0) - only(taken, dt);
    w.set(REMAINING, 0, remaining);
    w.set(SUBSTEP, 0, dt * smaller(larger(real(0.8) / root(error), real(0.05)), real(10)));
    if (any(remaining > real(0))) goesOn = true;
  }
  return goesOn && !isLast;
}

/** Between two states, as a square of a speed. */
@inline function largestGap(n: i32, speed: Real, first: Rows, second: Rows): Real {
  let velocity = real(0),
    variance = real(0);
  for (let a = 0; a < n; a++) {
    velocity = larger(
      velocity,
      squared(first.get(a, 0) - second.get(a, 0), first.get(n + a, 0) - second.get(n + a, 0)),
    );
    variance = larger(variance, magnitude(first.get(2 * n + a, 0) - second.get(2 * n + a, 0)));
  }
  return root(velocity) * speed + variance;
}
