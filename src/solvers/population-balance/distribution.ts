// The distribution of sizes, averaged over the domain: that of the sections, or a mixture that has the moments.
import type { Chart, Curve } from "../../mesh/chart.js";
import type { Fields } from "../../mesh/fields.js";
import { power } from "../../moments/binomial.js";
import type { InvertOptions } from "../../moments/methods.js";
import { type Reconstruction, reconstruct } from "../../moments/reconstruct.js";
import { exp, log } from "../../moments/special.js";
import { brief } from "../../runtime/words.js";
import type { Form } from "./forms.js";
import { diameterOf } from "./populations.js";
import type { Problem } from "./problem.js";

const POINTS = 160;

interface Spectrum {
  diameters: number[];
  /** The number in unit volume: for each unit of ln d, or for atoms at each diameter. */
  numbers: number[];
}

export interface Distribution {
  smooth: Spectrum;
  atoms: Spectrum;
}

const NONE: Spectrum = { diameters: [], numbers: [] };

/** In the method's own family. Gauss nodes have none, but have a moment to spare: the family that predicts it better is taken. */
function mixtureOf(moments: number[], method: string, upper = Infinity): Reconstruction {
  const used = Math.min(moments.length - 1 + (moments.length % 2), 9),
    family = method.split("-")[1],
    fit = (options: InvertOptions): Reconstruction => reconstruct(moments.slice(0, used), options);
  if (family === "beta") return fit({ method: "eqmom-beta", support: [0, upper] });
  if (family === "gamma" || family === "lognormal") return fit({ method: `eqmom-${family}` });
  const [gamma, lognormal] = [fit({ method: "eqmom-gamma" }), fit({ method: "eqmom-lognormal" })];
  const miss = (
    { weights, abscissas, sigma = 0 }: Reconstruction,
    momentOf: (x: number, sigma: number) => number,
  ): number =>
    Math.abs(weights.reduce((sum, weight, i) => sum + weight * momentOf(abscissas[i]!, sigma), -moments[used]!));
  const rising = (x: number, sigma: number): number =>
      moments.slice(0, used).reduce((product, _, k) => product * (x + k * sigma), 1),
    widened = (x: number, sigma: number): number => power(x, used) * exp(power(used * sigma, 2) / 2);
  return miss(lognormal, widened) < miss(gamma, rising) ? lognormal : gamma;
}

/** `means` are the sections' numbers or the moments, in the kernels' unit. */
export function distributionOf(means: number[], { config, geometry }: Problem, form: Form, unit: number): Distribution {
  const { pivots, closure } = form,
    diameter = (size: number): number => unit * diameterOf(size, { ...geometry, shape: 1 });
  if (pivots) {
    const step = log(pivots[1]! / pivots[0]!);
    return { smooth: { diameters: pivots, numbers: means.map((number) => number / step) }, atoms: NONE };
  }
  if (!(means[0]! > 0)) return { smooth: NONE, atoms: NONE };
  if (means.length < 3)
    return { smooth: NONE, atoms: { diameters: [diameter(means[1]! / means[0]!)], numbers: [means[0]!] } };

  const mixture = mixtureOf(means, config.method.name, closure?.upper),
    atoms = { diameters: mixture.atoms.abscissas.map(diameter), numbers: mixture.atoms.weights };
  if (!(mixture.sigma! > 0)) return { smooth: NONE, atoms };
  const high = mixture.percentile(0.9999, "volume"),
    low = Math.max(mixture.percentile(1e-4), high * power(1e-3, geometry.power));
  const sizes = Array.from({ length: POINTS }, (_, i) => low * exp((log(high / low) * i) / (POINTS - 1))),
    numbers = sizes.map((size) => geometry.power * size * mixture.density(size));
  return {
    smooth: { diameters: sizes.map(diameter), numbers: numbers.map((own) => (own < Infinity ? own : 0)) },
    atoms,
  };
}

export function distributionTables({ smooth, atoms }: Distribution, shape: number): Record<string, Fields> {
  const { diameters, numbers } = smooth;
  return {
    distribution: {
      diameter: Float64Array.from(diameters),
      number_density: Float64Array.from(numbers, (number, i) => number / diameters[i]!),
      volume_density: Float64Array.from(numbers, (number, i) => number * shape * diameters[i]! * diameters[i]!),
    },
    atoms: { diameter: Float64Array.from(atoms.diameters), density: Float64Array.from(atoms.numbers) },
  };
}

/** A distribution's shares by number (order 0) or by volume (3), without its far tails. */
function curveOf({ smooth, atoms }: Distribution, order: number): Pick<Curve, "x" | "y" | "style"> {
  const isSmooth = smooth.numbers.some((number) => number > 0),
    { diameters, numbers } = isSmooth ? smooth : atoms;
  const amounts = numbers.map((number, i) => number * power(diameters[i]!, order)),
    total = amounts.reduce((sum, amount) => sum + amount, 0) * (isSmooth ? log(diameters[1]! / diameters[0]!) : 1);
  const least = isSmooth ? 1e-3 * Math.max(...amounts) : 0,
    from = Math.max(amounts.findIndex((amount) => amount > least) - 1, 0),
    to = amounts.findLastIndex((amount) => amount > least) + 2;
  return {
    x: diameters.slice(from, to),
    y: amounts.slice(from, to).map((amount) => amount / (total || 1)),
    style: isSmooth ? "line" : "stems",
  };
}

export function distributionCharts(series: { time: number; distribution: Distribution }[]): Chart[] {
  return (["volume", "number"] as const).map((basis) => ({
    name: `sizes by ${basis}`,
    x: { name: "diameter", unit: "m", log: true },
    y: { name: "share per ln d", unit: "" },
    curves: series.map(({ time, distribution }) => ({
      label: `t = ${brief(time, 3)}`,
      ...curveOf(distribution, basis === "volume" ? 3 : 0),
    })),
  }));
}
