// The closures with one node and with two.
import { Real, larger, magnitude, only, pick, real, root, smaller } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { DENSITY, MEAN } from "../moments/gaussian";
import { CENTRAL_ROWS, THIRD, centre, coldVariance, covariance, variance } from "./central";
import { Closure, Nodes } from "./closure";

/** Pressureless gas dynamics: all particles of a cell have its mean velocity. */
export function invertMonokinetic(c: Closure, moments: Rows, nodes: Nodes, work: Rows): void {
  centre(c, 1, moments, work);
  nodes.repaired.fill(1, 0);
  c.weights(nodes).copy(1, work.after(DENSITY));
  c.velocities(nodes).copy(c.components, work.after(MEAN));
}

// Rows that `unitPair` writes.
export const LOW_WEIGHT = 0,
  HIGH_WEIGHT = 1,
  LOW_ABSCISSA = 2,
  HIGH_ABSCISSA = 3,
  PAIR_ROWS = 4;

/**
 * The two nodes with mean 0, variance 1 and this skewness s (Fox 2008, equations 25 and 26). The abscissa further out is
 * (|s| + sqrt(s^2 + 4))/2, and the other follows from their product -1; the usual formula cancels for a large s.
 */
@inline export function unitPair(skewness: Real, pair: Rows): void {
  const gap = root(skewness * skewness + real(4)),
    far = (magnitude(skewness) + gap) * real(0.5);
  const inverse = real(1) / (far * gap),
    near = gap * inverse,
    rises = skewness >= real(0);
  const light = inverse,
    heavy = real(1) - light;
  pair.set(LOW_WEIGHT, 0, pick(rises, heavy, light));
  pair.set(HIGH_WEIGHT, 0, pick(rises, light, heavy));
  pair.set(LOW_ABSCISSA, 0, -pick(rises, near, far));
  pair.set(HIGH_ABSCISSA, 0, pick(rises, far, near));
}

// Rows of `work` after the central moments: the direction along which the two nodes lie, and their skewness on it.
const DIRECTION = CENTRAL_ROWS,
  SKEWNESS = DIRECTION + 3,
  PAIR = SKEWNESS + 1;

function placePair(c: Closure, nodes: Nodes, work: Rows): void {
  const weights = c.weights(nodes),
    velocities = c.velocities(nodes),
    pair = work.after(PAIR);
  for (let at: usize = 0; at < ROW; at += STEP) unitPair(work.get(SKEWNESS, at), pair.from(at));
  for (let at: usize = 0; at < ROW; at += STEP) {
    weights.set(0, at, work.get(DENSITY, at) * pair.get(LOW_WEIGHT, at));
    weights.set(1, at, work.get(DENSITY, at) * pair.get(HIGH_WEIGHT, at));
    for (let i = 0; i < c.components; i++) {
      const mean = work.get(MEAN + i, at),
        step = work.get(DIRECTION + i, at);
      velocities.set(i, at, mean + step * pair.get(LOW_ABSCISSA, at));
      velocities.set(3 + i, at, mean + step * pair.get(HIGH_ABSCISSA, at));
    }
  }
}

/** sum C_iii / sum sigma_i^3, and the deviations sigma_i as the direction. */
function sumSkewness(c: Closure, work: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const cold = coldVariance(c, work, at, real(1e-10));
    let third = real(0),
      cubes = real(0);
    for (let i = 0; i < c.components; i++) {
      const spread = variance(work, i).get(0, at),
        deviation = root(only(spread > cold, spread));
      work.set(DIRECTION + i, at, deviation);
      third += work.get(THIRD + i, at);
      cubes += deviation * spread;
    }
    work.set(SKEWNESS, at, only(cubes > real(0), third / cubes));
  }
}

/**
 * Desjardins, Fox and Villedieu (2006), equations 4.3 to 4.5. It has no cross moments, so it takes the second node to be
 * the faster one in every component: streams whose velocities differ with mixed signs do not come back.
 */
export function invertTwoNode(c: Closure, moments: Rows, nodes: Nodes, work: Rows): void {
  centre(c, 3, moments, work);
  sumSkewness(c, work);
  nodes.repaired.fill(1, 0);
  placePair(c, nodes, work);
}

/** At this skewness the lighter node has 1e-6 of the weight. Beyond it, that node's speed would be mostly round-off. */
const MAX_SKEWNESS = 999.9985;

/**
 * Sun, Garmory and Page (2017), equations 25 to 37. The weights come from the component p of the largest variance, and
 * the direction is S_pj/sqrt(S_pp). A fixed p, as in the paper, divides by zero for a jet along a wall.
 */
export function invertThirteenMoment(c: Closure, moments: Rows, nodes: Nodes, work: Rows): void {
  const d = c.components;
  centre(c, 3, moments, work);
  if (c.alternative) sumSkewness(c, work);
  for (let at: usize = 0; at < ROW; at += STEP) {
    let widest = variance(work, 0).get(0, at),
      third = work.get(THIRD, at);
    for (let j = 0; j < d; j++) work.set(DIRECTION + j, at, covariance(work, 0, j).get(0, at));
    for (let i = 1; i < d; i++) {
      const own = variance(work, i).get(0, at),
        leads = own > widest;
      widest = larger(widest, own);
      third = pick(leads, work.get(THIRD + i, at), third);
      for (let j = 0; j < d; j++) work.update(DIRECTION + j, at, leads, covariance(work, i, j).get(0, at));
    }
    const scale = only(widest > coldVariance(c, work, at, real(1e-9)), real(1) / root(widest));
    for (let j = 0; j < d; j++) {
      const limit = root(larger(variance(work, j).get(0, at), real(0)));
      work.set(DIRECTION + j, at, smaller(larger(work.get(DIRECTION + j, at) * scale, -limit), limit));
    }
    const skewness = c.alternative ? work.get(SKEWNESS, at) : third * scale * scale * scale;
    work.set(SKEWNESS, at, smaller(larger(skewness, real(-MAX_SKEWNESS)), real(MAX_SKEWNESS)));
    nodes.repaired.set(0, at, only(magnitude(skewness) > real(MAX_SKEWNESS), real(1)));
  }
  placePair(c, nodes, work);
}
