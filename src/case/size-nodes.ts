// A distribution of sizes as many weighted sizes, for what its whole moments cannot give: fractional moments, shares of
// sections, percentiles.
import type { Distribution } from "../moments/distributions.js";
import type { Nodes } from "../moments/recurrence.js";
import type { SizeTable } from "../moments/size-table.js";
import { exp, log, log1p } from "../moments/special.js";

const PANELS = 600;
/** Tails are cut where the density has fallen by e to this power. */
const TAIL = 40;
/** The Gauss-Legendre rule of four nodes on [0, 1]. */
const RULE = [
  [0.06943184420297371, 0.17392742256872692],
  [0.33000947820757187, 0.3260725774312731],
  [0.6699905217924281, 0.3260725774312731],
  [0.9305681557970262, 0.17392742256872692],
] as const;

/** The nodes and weights of a composite Gauss rule. */
export function panelRule(low: number, high: number, panels: number): Nodes {
  const width = (high - low) / panels,
    each = Array.from({ length: panels }, (_, panel) => panel);
  return {
    abscissas: each.flatMap((panel) => RULE.map(([place]) => low + (panel + place) * width)),
    weights: each.flatMap(() => RULE.map(([, weight]) => weight * width)),
  };
}

const single = (size: number): Nodes => ({ weights: [1], abscissas: [size] });

function normalized({ weights, abscissas }: Nodes): Nodes {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return { weights: weights.map((weight) => weight / total), abscissas };
}

function joined(parts: [weight: number, Nodes][]): Nodes {
  const kept = parts.filter(([weight]) => weight > 0);
  return normalized({
    weights: kept.flatMap(([share, { weights }]) => weights.map((weight) => share * weight)),
    abscissas: kept.flatMap(([, { abscissas }]) => abscissas),
  });
}

/** `at` gives the size and the logarithm of the density in a variable u in which that is smooth. */
function sampled(low: number, high: number, at: (u: number) => [number, number], panels = PANELS): Nodes {
  const rule = panelRule(low, high, panels),
    values = rule.abscissas.map(at),
    peak = Math.max(...values.map(([, density]) => density));
  return normalized({
    weights: values.map(([, density], i) => rule.weights[i]! * exp(density - peak)),
    abscissas: values.map(([size]) => size),
  });
}

/** The size is `scale` y^(1/exponent), and y has the density y^(shape - 1) e^-y above `least`. */
function stretchedGamma(shape: number, scale: number, exponent: number, order: number, least = 0): Nodes {
  const top = Math.max(shape, 0) + order / exponent,
    high = least + top + 10 * Math.sqrt(top) + TAIL;
  const low = least > 0 ? log(least) : log(shape) - Math.min(TAIL / shape + 10 / Math.sqrt(shape), 600);
  return sampled(low, log(high), (u) => [scale * exp(u / exponent), shape * u - exp(u)], 2 * PANELS);
}

function beta(alpha: number, other: number, min: number, max: number): Nodes {
  const middle = log(alpha / other),
    reach = (own: number): number => Math.min(TAIL / own + 10 * Math.sqrt(1 / alpha + 1 / other), 600);
  return sampled(middle - reach(alpha), middle + reach(other), (u) => [
    min + (max - min) / (1 + exp(-u)),
    -alpha * log1p(exp(-u)) - other * log1p(exp(u)),
  ]);
}

function lognormal(given: Extract<Distribution, { name: "lognormal" }>, order: number): Nodes {
  const { mu, sigma, median, gsd, mean, deviation } = given as unknown as Record<string, number | undefined>,
    spread = deviation! / mean!;
  const width = sigma ?? (gsd === undefined ? Math.sqrt(log1p(spread * spread)) : log(gsd)),
    middle = median ?? (mu === undefined ? mean! * exp((-width * width) / 2) : exp(mu));
  return width === 0 ? single(middle) : sampled(-9, 9 + order * width, (z) => [middle * exp(width * z), (-z * z) / 2]);
}

function table({ edges, values, basis, form = "fraction", within = "uniform" }: SizeTable): Nodes {
  const bins = edges.length - 1,
    panels = Math.ceil(PANELS / bins);
  return joined(
    Array.from({ length: bins }, (_, bin): [number, Nodes] => {
      const low = edges[bin]!,
        high = edges[bin + 1]!,
        isCumulative = form === "passing" || form === "retained";
      const amount = isCumulative
        ? Math.abs(values[bin + 1]! - values[bin]!)
        : values[bin]! * (form === "density" ? high - low : 1);
      if (amount === 0) return [0, single(high)];
      let own = single((low + high) / 2);
      if (within !== "midpoint" && low === 0) own = sampled(0, high, (size) => [size, 0], panels);
      else if (within !== "midpoint")
        own = sampled(log(low), log(high), (u) => [exp(u), within === "log" ? 0 : u], panels);
      const { abscissas } = own;
      return [
        amount,
        {
          abscissas,
          weights: own.weights.map((weight, i) => (basis === "number" ? weight : weight / cube(abscissas[i]!))),
        },
      ];
    }),
  );
}

const cube = (size: number): number => size * size * size;

/**
 * The weights are by number, and sum to 1. Moments up to `order` are right to about 1e-12. The distribution must have
 * passed `sizesSchema`. What a normal, uniform or beta distribution has below size 0 is left out.
 */
export function sizeNodes(given: Distribution, order: number): Nodes {
  const { weights, abscissas } = anyNodes(given, order);
  return normalized({
    weights: weights.filter((weight, i) => weight > 0 && abscissas[i]! >= 0),
    abscissas: abscissas.filter((size, i) => weights[i]! > 0 && size >= 0),
  });
}

function anyNodes(given: Distribution, order: number): Nodes {
  switch (given.name) {
    case "single":
      return single(given.size);
    case "normal": {
      const { mean, deviation } = given;
      if (deviation === 0) return single(mean);
      return sampled(Math.max(-9, -mean / deviation), 9 + Math.sqrt(order), (z) => [
        mean + deviation * z,
        (-z * z) / 2,
      ]);
    }
    case "lognormal":
      return lognormal(given, order);
    case "gamma": {
      const { shape, scale, mean, deviation } = given as unknown as Record<string, number | undefined>,
        unit = scale ?? (deviation! * deviation!) / mean!;
      return unit === 0 ? single(mean!) : stretchedGamma(shape ?? mean! / unit, unit, 1, order);
    }
    case "beta":
      return beta(given.alpha, given.beta, given.min ?? 0, given.max ?? 1);
    case "uniform":
      return sampled(given.min, given.max, (size) => [size, 0]);
    case "rosin-rammler": {
      const { size, exponent, basis = "volume", min = 0 } = given;
      return stretchedGamma(
        1 - (basis === "number" ? 0 : 3) / exponent,
        size,
        exponent,
        order,
        exp(exponent * log(min / size)),
      );
    }
    case "mixture":
      return joined(given.parts.map((part) => [part.weight, anyNodes(part, order)]));
    case "table":
      return table(given);
  }
}
