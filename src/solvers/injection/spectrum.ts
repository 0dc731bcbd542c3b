// The sizes of the drops that a solver holds: mean diameters and a histogram.
import type { Chart } from "../../mesh/chart.js";
import type { Fields } from "../../mesh/fields.js";
import { exp, log } from "../../runtime/math.js";

const BINS = 48;

/** The parcels' radii, and the number of drops in each or in all. */
export interface Sized {
  radii: Float64Array;
  weights: Float64Array | number;
}

/** Without drops all are 0. */
export function meanSizes({ radii, weights }: Sized) {
  let [drops, first, second, third, fourth, least, most] = [0, 0, 0, 0, 0, Infinity, 0];
  for (let i = 0; i < radii.length; i++) {
    const radius = radii[i]!,
      weight = typeof weights === "number" ? weights : weights[i]!,
      surface = weight * radius * radius;
    drops += weight;
    first += weight * radius;
    second += surface;
    third += surface * radius;
    fourth += surface * radius * radius;
    if (radius < least) least = radius;
    if (radius > most) most = radius;
  }
  return { parcels: radii.length, ...sizesOfSums([drops, first, second, third, fourth], least, most) };
}

/** From the sums of r⁰ to r⁴ over the drops, and the extreme radii. */
export function sizesOfSums(
  [drops = 0, first = 0, second = 0, third = 0, fourth = 0]: Iterable<number>,
  least: number,
  most: number,
) {
  return {
    drops,
    d10: (2 * first) / (drops || 1),
    d32: (2 * third) / (second || 1),
    d43: (2 * fourth) / (third || 1),
    min_diameter: 2 * Math.min(least, most),
    max_diameter: 2 * most,
  };
}

/** Bins of equal ratio from the smallest drop to the largest: the number of drops in each, and their share of the volume. */
export function histogramOf(sized: Sized): Fields {
  const { radii, weights } = sized,
    { min_diameter: least, max_diameter: most } = meanSizes(sized),
    bins = radii.length > 0 ? BINS : 0,
    low = least / 1.01,
    span = log((1.01 * most) / low),
    edges = Float64Array.from({ length: bins + 1 }, (_, k) => low * exp((span * k) / BINS)),
    count = new Float64Array(bins),
    volumes = new Float64Array(bins);
  for (let i = 0; i < radii.length; i++) {
    const size = 2 * radii[i]!,
      weight = typeof weights === "number" ? weights : weights[i]!;
    let bin = 0;
    for (let stride = 32; stride > 0; stride >>= 1)
      if (bin + stride < bins && edges[bin + stride]! <= size) bin += stride;
    count[bin]! += weight;
    volumes[bin]! += weight * size * size * size;
  }
  const whole = volumes.reduce((sum, volume) => sum + volume, 0);
  return {
    lower_diameter: edges.slice(0, bins),
    upper_diameter: edges.slice(1),
    count,
    volume_share: volumes.map((volume) => volume / whole),
  };
}

export function histogramChart(sized: Sized): Chart {
  const { lower_diameter: lower, upper_diameter: upper, count, volume_share: volumes } = histogramOf(sized),
    drops = count!.reduce((sum, own) => sum + own, 0),
    x = Array.from(lower!).flatMap((edge, bin) => [edge, upper![bin]!]),
    steps = (shares: Float64Array): number[] => Array.from(shares).flatMap((share) => [share, share]);
  return {
    name: "sizes",
    x: { name: "diameter", unit: "m", log: true },
    y: { name: "share in each bin", unit: "" },
    curves: [
      { label: "by number", x, y: steps(count!.map((own) => own / drops)) },
      { label: "by volume", x, y: steps(volumes!) },
    ],
  };
}

const MOST_DOTS = 1500;

/** A number from 0 to 1 that looks random. A regular choice of parcels would be in step with their rays or their sizes. */
function scrambled(index: number): number {
  const mixed = Math.imul(index ^ (index >>> 7), 0x9e3779b1);
  return (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 0) / 0x100000000;
}

/** Some of the parcels, for a chart. */
export function dotsOf(x: Float64Array, y: Float64Array): { x: number[]; y: number[]; style: "points" } {
  const share = MOST_DOTS / x.length,
    kept = [...x.keys()].filter((i) => scrambled(i) < share);
  return { x: kept.map((i) => x[i]!), y: kept.map((i) => y[i]!), style: "points" };
}
