// `invert` and `reconstruct` for moments on the circle: m_0, Re m_1, Im m_1 ... Im m_N. See assembly/circle.
import { layouts } from "../generated/moments.js";
import { FIRST_FREE_BYTE, ROW_BYTES, blockWriter } from "../runtime/wasm.js";
import { badArgument, finiteNumber, wholeNumber } from "./arguments.js";
import { momentKernels } from "./kernels.js";
import type { Inverter, MultivariateOptions } from "./multivariate.js";
import type { Inversion } from "./results.js";

/** The cap of the authors' own code, without which their figures do not come out, and a lift that costs six digits. */
export const MOST_RADIUS = 0.5,
  MOST_LIFT = 1e6;
/** The sizes of a workspace, as in assembly/circle/inversion.ts. */
export const CircleLimit = { order: 63, terms: 400, rows: 176 };
const TOLERANCE = 1e-10;
const writeParameters = blockWriter(layouts.invertCircleSet, FIRST_FREE_BYTE);

export type Complex = [re: number, im: number];

const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];

/** e^(i angle) by its series, which gives the same bits in every engine. */
function unit(angle: number): Complex {
  const x = angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
  let sum: Complex = [1, 0];
  for (let k = 30; k > 0; k--) sum = [1 - (sum[1] * x) / k, (sum[0] * x) / k];
  return sum;
}

export function prepareCircle(options: MultivariateOptions, count?: number): Inverter {
  const { lift = "auto", maxRadius = MOST_RADIUS } = options,
    width = count ?? 2 * (options.nodes?.[0] ?? NaN) + 1,
    order = wholeNumber("For the 2 N + 1 numbers m0, Re m1, Im m1 ..., N", (width - 1) / 2, 1, CircleLimit.order),
    isLiftGiven = lift !== "auto",
    given = isLiftGiven ? finiteNumber("lift", lift) : 0;
  if (given < 0) throw badArgument("lift must not be negative.");
  if (finiteNumber("maxRadius", maxRadius, 0) > 1) throw badArgument("maxRadius must be at most 1.");

  const invert: Inverter["invert"] = (table, result) => {
    const kernels = momentKernels(options.kernels),
      [parameters, scratch, values] = kernels.reserve(ROW_BYTES, CircleLimit.rows * ROW_BYTES, 32 * (order + 1)),
      out = kernels.doubles.subarray(values / 8),
      { status, weights, abscissas } = result;
    const radii = (result.radius = new Float64Array(status.length)),
      lifts = (result.lift = new Float64Array(status.length));
    weights.fill(0);
    abscissas.fill(0);
    for (let set = 0; set < status.length; set++) {
      const moments = table.subarray(set * width, (set + 1) * width),
        mass = moments[0]!;
      result.nodesUsed[set] = result.momentsUsed[set] = 0;
      if (!moments.every(Number.isFinite)) status[set] = "invalid";
      else if (!(mass > 0)) status[set] = moments.some(Boolean) ? "unrealizable" : "empty";
      if (status[set] !== "ok") continue;

      // The leading moments that some distribution has. None of them exceeds m_0.
      let kept = order,
        found = 0;
      for (; kept > 0; kept--) {
        const scaled = moments.subarray(1, 2 * kept + 1).map((value) => value / mass);
        if (scaled.some((value) => Math.abs(value) > 2)) continue;
        out.set(scaled);
        const rule = { order: kept, isLiftGiven, mostRadius: maxRadius, mostLift: MOST_LIFT };
        writeParameters(kernels.view, { ...rule, lift: given / mass, values });
        found = kernels.call.invertCircleSet!(parameters, scratch);
        if (out[0]! >= -TOLERANCE) break;
      }
      // A uniform distribution is one kernel of radius 0.
      if (kept === 0 || found === 0) out.set([0, 0, (found = 1), 1, 0, 1, 0]);
      const radius = out[1]!,
        total = mass * out[2]!,
        nodes = Array.from({ length: found }, (_, i) => out.subarray(3 + 4 * i, 7 + 4 * i)).sort(
          (a, b) => a[3]! - b[3]!,
        );
      let terms = nodes.map((node): Complex => [mass * node[2]!, 0]),
        used = 0;
      for (const [i, node] of nodes.entries()) {
        weights[set * order + i] = terms[i]![0];
        abscissas[set * order + i] = node[3]!;
      }
      for (; used <= kept; used++) {
        const misses = (part: 0 | 1, moment: number): boolean =>
          !(Math.abs(terms.reduce((sum, term) => sum + term[part], -moment)) <= TOLERANCE * Math.max(total, mass));
        if (misses(0, moments[2 * used - 1] ?? total) || misses(1, used && moments[2 * used]!)) break;
        terms = terms.map((term, i) => times(term, [radius * nodes[i]![0]!, radius * nodes[i]![1]!]));
      }
      radii[set] = radius;
      lifts[set] = Math.abs(total - mass - given) <= TOLERANCE * total ? given : total - mass;
      result.nodesUsed[set] = found;
      result.momentsUsed[set] = Math.max(2 * used - 1, 0);
      if (kept < order) status[set] = "unrealizable";
      else if (found < order || used <= order) status[set] = "reduced";
    }
  };
  const exponents = Array.from({ length: width }, (_, i) => [(i + 1) >> 1, i && (i + 1) % 2]);
  return { exponents, nodes: order, isCircular: true, invert };
}

/** Poisson kernels, less a uniform lift. The abscissas are their angles. */
export interface CircleMixture extends Inversion {
  /** With a lift it can be slightly negative. Kernels of radius 1 are beams, and are left out. */
  density(angle: number): number;
  /** The real and the imaginary part of the integral of e^(ik angle) times the density, for any whole k >= 0. */
  moment(k: number): Complex;
  /** For one kernel without a lift: the Jacobian of the flux of (m_0, Re m_1, Im m_1) along a direction, and its eigenvalues. */
  waves(angle: number): { jacobian: number[][]; speeds: number[] };
}

export function circleMixture(inversion: Inversion): CircleMixture {
  const { weights, abscissas, radius: r = 0, lift = 0 } = inversion,
    over = (term: (angle: number) => number): number =>
      weights.reduce((sum, weight, i) => sum + weight * term(abscissas[i]!), 0);
  const kernel = (gap: number): number => (1 - r * r) / (1 - 2 * r * unit(gap)[0] + r * r) || 0;
  return {
    ...inversion,
    density: (angle) => (over((own) => kernel(own - angle)) - lift) / (2 * Math.PI),
    moment(k) {
      let scale = 1;
      for (let left = wholeNumber("k", k, 0, 1e6); left > 0; left--) scale *= r;
      return [scale * over((own) => unit(k * own)[0]) - (k ? 0 : lift), scale * over((own) => unit(k * own)[1])];
    },
    waves(angle) {
      if (weights.length !== 1 || lift) throw badArgument("waves needs one kernel and no lift.");
      const [a, b] = unit(angle),
        [c, s] = times([r, 0], unit(abscissas[0]!)),
        along = a * c + b * s,
        side = b * c - a * s,
        half = (c * c - s * s) / 2,
        gap = Math.sqrt(along * along + 2 * (1 - r * r));
      return {
        jacobian: [
          [0, a, b],
          [a * (0.5 - half) - b * c * s, along, side],
          [b * (0.5 + half) - a * c * s, -side, along],
        ],
        speeds: [(along - gap) / 2, along, (along + gap) / 2].sort((x, y) => x - y),
      };
    },
  };
}
