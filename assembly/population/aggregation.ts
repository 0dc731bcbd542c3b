// The aggregation kernels, and their sum over the pairs of nodes:
//
//     S_k = sum_i sum_j w_i w_j beta_ij [ (x_i + x_j)^k/2 - x_i^k ],   where the + is that of volumes.
import { Real, larger, magnitude, only, real, root, smaller } from "lanes";
import { finite } from "../lanes/exact";
import { exp, log } from "../lanes/exponential";
import { ROW, Rows, STEP } from "../lanes/tile";
import { addPowers } from "../moments/stages";
import { anySet } from "../ode/adaptive";
import { AggregationLaw, AggregationTerm, SizeFault, SizeVariable } from "./plan";
import { SizeWork } from "./work";

/** What the laws need of each node alone. Cunningham's correction is 1 + Kn (1.257 + 0.4 exp(-1.1/Kn)). */
export function prepareKernel(w: SizeWork): void {
  const p = w.plan;
  for (let at: usize = 0; p.freePath > 0 && at < <usize>p.nodes * ROW; at += STEP) {
    const inverse = real(1) / w.diameters.get(0, at),
      knudsen = real(2 * p.freePath) * inverse;
    w.mobilities.set(0, at, inverse * (real(1) + knudsen * (real(1.257) + real(0.4) * exp(real(-1.1) / knudsen))));
  }
  for (let node = 0; p.settling && node < p.nodes; node++) {
    w.load(node, SizeVariable.d1);
    w.speeds.after(node).copy(1, w.evaluate(p.settling));
  }
}


@inline function freeMolecular(a: Real, b: Real): Real {
  const first = a * a * a,
    second = b * b * b;
  return (a + b) * (a + b) * root((first + second) / (first * second));
}

/** A term's law for one pair, into `values`. */
function applyLaw(w: SizeWork, term: AggregationTerm, i: i32, j: i32, values: Rows): void {
  const law = term.law,
    factor = real(term.factor),
    second = real(term.second);
  const own = law == AggregationLaw.settling ? w.speeds : law <= AggregationLaw.product ? w.volumes : w.mobilities;
  const d1 = w.diameters.after(i),
    d2 = w.diameters.after(j),
    q1 = own.after(i),
    q2 = own.after(j);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const a = d1.get(0, at),
      b = d2.get(0, at),
      reach = a + b;
    let value = factor;
    switch (law) {
      case AggregationLaw.sum:
        value *= q1.get(0, at) + q2.get(0, at);
        break;
      case AggregationLaw.product:
        value *= q1.get(0, at) * q2.get(0, at);
        break;
      case AggregationLaw.continuum:
        value *= (reach * reach) / (a * b);
        break;
      case AggregationLaw.slip:
        value *= (q1.get(0, at) + q2.get(0, at)) * reach;
        break;
      case AggregationLaw.freeMolecular:
        value *= freeMolecular(a, b);
        break;
      case AggregationLaw.transition: {
        const dense = value * (q1.get(0, at) + q2.get(0, at)) * reach,
          thin = second * freeMolecular(a, b);
        value = (dense * thin) / (dense + thin);
        break;
      }
      case AggregationLaw.shear:
        value *= reach * reach * reach;
        break;
      case AggregationLaw.settling:
        value *= reach * reach * magnitude(q1.get(0, at) - q2.get(0, at));
        break;
      case AggregationLaw.coulaloglou: {
        const reduced = (a * b) / reach,
          eddies = root(exp(real(2.0 / 3) * log(a)) + exp(real(2.0 / 3) * log(b)));
        value *= reach * reach * eddies * exp(-second * (reduced * reduced) * (reduced * reduced));
        break;
      }
      case AggregationLaw.hardSpheres:
        value *= reach * reach * w.approach.get(0, at);
    }
    values.set(0, at, value);
  }
}

/** beta for one pair, into `w.kernel`. */
export function evaluateKernel(w: SizeWork, i: i32, j: i32): void {
  for (let term = w.plan.aggregation; term; term = changetype<AggregationTerm>(term.next)) {
    const isFirst = term == w.plan.aggregation,
      values = isFirst ? w.kernel : w.term;
    applyLaw(w, term, i, j, values);
    if (term.program) {
      w.load(i, SizeVariable.d1);
      w.load(j, SizeVariable.d2);
      const own = w.evaluate(term.program);
      for (let at: usize = 0; at < ROW; at += STEP) values.set(0, at, values.get(0, at) * own.get(0, at));
    }
    if (!isFirst) values.addTo(1, w.kernel.start, ROW);
  }
}

/** The mergers of a pair in unit time and volume. A node at size 0 takes no part if the kernel is singular there. */
@inline export function mergerRate(w: SizeWork, i: i32, j: i32, kernel: Real, at: usize): Real {
  const pairs = w.weights.get(i, at) * w.weights.get(j, at),
    a = w.diameters.get(i, at),
    b = w.diameters.get(j, at);
  const needed = (pairs > real(0)) & (finite(kernel) | (smaller(a, b) > real(0)));
  return (i == j ? real(0.5) * pairs : pairs) * w.checked(kernel, needed, SizeFault.aggregation, larger(a, b), at);
}

/** (a^3 + b^3)^(1/3): the cube root of a number from 1 to 2, by a parabola, one step of Halley's and one of Newton's. */
@inline function mergedDiameter(a: Real, b: Real): Real {
  const large = larger(a, b),
    ratio = only(large > real(0), smaller(a, b) / large);
  const excess = ratio * ratio * ratio,
    cube = real(1) + excess;
  const guess = real(1) + excess * (real(0.3215) - real(0.0625) * excess),
    third = guess * guess * guess;
  const better = (guess * (third + cube + cube)) / (third + third + cube),
    square = better * better;
  return large * (better - (square * better - cube) / (real(3) * square));
}

/** Adds the births to the `sources` of moments, and each node's deaths to `w.losses`. */
export function addAggregation(w: SizeWork, sources: Rows): void {
  const p = w.plan,
    count = p.count,
    isVolume = p.power == 3;
  prepareKernel(w);
  for (let i = 0; i < p.nodes; i++) {
    if (!anySet(w.weights, i)) continue;
    for (let j = 0; j <= i; j++) {
      evaluateKernel(w, i, j);
      const rates = w.kernel,
        merged = w.term;
      for (let at: usize = 0; at < ROW; at += STEP) {
        const rate = mergerRate(w, i, j, rates.get(0, at), at);
        w.losses.add(i, at, rate);
        w.losses.add(j, at, rate);
        rates.set(0, at, rate);
      }
      for (let at: usize = 0; at < ROW; at += STEP) {
        if (isVolume) merged.set(0, at, w.sizes.get(i, at) + w.sizes.get(j, at));
        else merged.set(0, at, p.coordinateOf(mergedDiameter(w.diameters.get(i, at), w.diameters.get(j, at))));
      }
      for (let at: usize = 0; at < ROW; at += STEP) addPowers(count, rates.get(0, at), merged.get(0, at), sources, at);
    }
  }
}
