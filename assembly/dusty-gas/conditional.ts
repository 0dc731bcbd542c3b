// What each node carries, from its moments in the mass: sum_a w_a m_a^s phi_a = Phi_s (eqs. 73-75).
import { Real, any, only, pick, real, smaller } from "lanes";
import { Gas } from "../fluid/mixture";
import { countOf, Tally } from "../lanes/tally";
import { ROW, Rows, STEP } from "../lanes/tile";
import { factorVandermonde, solveVandermonde, vandermondeRows } from "../linear/factored-vandermonde";
import { Cloud, Node, nodeOf } from "./cloud";
import { CARRIED, DustyPowder } from "./model";

/** A node with less than this share of the mass has values of 0/0, and takes those of vacuum. */
const EMPTY = 1e-9;
/** Drag would take a granular temperature down into the subnormal numbers, which are slow. */
const COLD = 1e-30;
/** No node's material is colder than this share of the mean temperature. */
const COLDEST = 0.01;

/** That of a carried quantity where there is no dust: the gas's velocity and temperature, and no granular temperature. */
@inline export function vacuumValue(quantity: i32, gas: Rows, at: usize): Real {
  return quantity == 2 ? real(0) : gas.get(quantity < 2 ? Gas.VELOCITY + quantity : Gas.TEMPERATURE, at);
}

/**
 * The system is solved for the differences from the mean by mass. So a uniform value comes back exactly, and the sum
 * over the nodes is kept, also where they miss some moments: with q = 3, or after a repair.
 */
export function invertCarried(
  powder: DustyPowder,
  moments: Rows,
  gas: Rows,
  cloud: Rows,
  work: Rows,
  tally: Tally,
): void {
  const n = powder.nodes,
    lead = min(n - 1, 1),
    values = work.after(vandermondeRows(n)),
    inverses = values.after(n),
    mean = inverses.after(n),
    perLead = mean.after(1),
    perFraction = perLead.after(1);
  for (let a = 0; a < n; a++) work.after(a).copy(1, nodeOf(cloud, a).after(Node.MASS));
  factorVandermonde(n, work);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const fraction = cloud.get(Cloud.FRACTION, at),
      holds = fraction > real(0);
    perLead.set(0, at, only(holds, real(1) / moments.get(lead * powder.root, at)));
    perFraction.set(0, at, only(holds, real(1) / fraction));
    for (let a = 0; a < n; a++) {
      const node = nodeOf(cloud, a),
        filled = node.get(Node.FRACTION, at) > real(EMPTY) * fraction;
      inverses.set(a, at, only(filled, real(1) / node.get(Node.WEIGHT, at)));
    }
  }
  for (let quantity = 0; quantity < CARRIED; quantity++) {
    const given = moments.after(powder.moments + quantity * n);
    for (let at: usize = 0; at < ROW; at += STEP) mean.set(0, at, given.get(lead, at) * perLead.get(0, at));
    for (let s = 0; s < n; s++) {
      const whole = moments.after(s * powder.root);
      for (let at: usize = 0; at < ROW; at += STEP)
        values.set(s, at, given.get(s, at) - mean.get(0, at) * whole.get(0, at));
    }
    solveVandermonde(n, work, values);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const c = cloud.from(at),
        vacuum = vacuumValue(quantity, gas, at);
      let surplus = real(0);
      for (let a = 0; a < n; a++)
        surplus += only(inverses.get(a, at) > real(0), nodeOf(c, a).get(Node.MASS, 0) * values.get(a, at));
      const centre = mean.get(0, at) - surplus * perFraction.get(0, at);
      for (let a = 0; a < n; a++) {
        const inverse = inverses.get(a, at);
        nodeOf(c, a).set(
          Node.VELOCITY + quantity,
          0,
          pick(inverse > real(0), centre + values.get(a, at) * inverse, vacuum),
        );
      }
    }
  }
  clipVariances(n, cloud, tally);
  keepWarm(n, mean, cloud, tally);
}

/** Negative granular temperatures are routine. They are set to 0, and counted in the tally's count. */
function clipVariances(n: i32, cloud: Rows, tally: Tally): void {
  let clipped = real(0);
  for (let a = 0; a < n; a++) {
    const node = nodeOf(cloud, a);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const variance = node.get(Node.VARIANCE, at);
      clipped += only(variance < real(-COLD), real(1));
      node.set(Node.VARIANCE, at, pick(variance < real(COLD), real(0), variance));
    }
  }
  tally.count += countOf(clipped);
}

/**
 * Where hot and cold dust mix, many nodes can overshoot to below 0 K. All are then drawn towards the mean, which keeps
 * the heat, and the cell is counted as a repair.
 */
function keepWarm(n: i32, means: Rows, cloud: Rows, tally: Tally): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const c = cloud.from(at),
      mean = means.get(0, at);
    let coldest = mean;
    for (let a = 0; a < n; a++) coldest = smaller(coldest, nodeOf(c, a).get(Node.HEAT, 0));
    const frozen = (coldest < real(COLDEST) * mean) & (coldest < mean);
    if (!any(frozen)) continue;
    tally.repairs += countOf(only(frozen, real(1)));
    const shrinking = (real(1 - COLDEST) * mean) / (mean - coldest);
    for (let a = 0; a < n; a++)
      nodeOf(c, a).update(Node.HEAT, 0, frozen, mean + shrinking * (nodeOf(c, a).get(Node.HEAT, 0) - mean));
  }
}
