// What `spume invert --with` can add to each row.
import { closure } from "../../moments/closure.js";
import { type MomentForm, convert } from "../../moments/convert.js";
import type { InvertOptions } from "../../moments/methods.js";
import { realizability } from "../../moments/realizability.js";
import { reconstruct } from "../../moments/reconstruct.js";
import { statistics } from "../../moments/statistics.js";

export interface ExtraContext {
  /** With the support filled in. */
  options: InvertOptions;
  count: number;
  nodes: number;
  /** Nodes for each kernel of the secondary quadrature. */
  secondary: number;
}

export type ExtraValues = Record<string, string | number | number[] | undefined>;

export interface Extra {
  needsMixture?: boolean;
  /** Each key of the values, with its length if it is a list. */
  keys(context: ExtraContext): Record<string, number | undefined>;
  compute(moments: number[], context: ExtraContext): ExtraValues;
}

const scalars = (...names: string[]): Record<string, undefined> =>
  Object.fromEntries(names.map((name) => [name, undefined]));
const SHARES = [10, 50, 90];

function form(to: MomentForm): Extra {
  return {
    keys: ({ count }) => ({ [to]: count }),
    compute: (moments, { options }) => ({
      [to]: convert(moments, { to, support: to === "canonical" ? options.support : undefined }),
    }),
  };
}

export const EXTRAS: Record<string, Extra> = {
  realizability: {
    keys: () => scalars("place", "realizable"),
    compute(moments, { options: { support, tolerance } }) {
      const { status, realizable } = realizability(moments, { support, tolerance });
      return { place: status, realizable };
    },
  },
  statistics: {
    keys: () => scalars("mean", "deviation", "skewness", "kurtosis", "d10", "d20", "d30", "d32", "d43"),
    compute: (moments) => ({ ...statistics(moments) }),
  },
  closure: {
    keys: ({ count }) => ({ next: undefined, speeds: count }),
    compute(moments) {
      const { next, speeds } = closure(moments, { method: moments.length % 2 ? "hyqmom" : "qmom" });
      return { next, speeds };
    },
  },
  percentiles: {
    needsMixture: true,
    keys: () => scalars(...["dn", "dv"].flatMap((name) => SHARES.map((share) => name + share))),
    compute(moments, { options }) {
      const mixture = reconstruct(moments, options),
        ofSizes = options.support === "positive" || Number(options.support![0]) >= 0;
      const entries = SHARES.flatMap((share) => [
        [`dn${share}`, mixture.percentile(share / 100)] as const,
        [`dv${share}`, ofSizes ? mixture.percentile(share / 100, "volume") : undefined] as const,
      ]);
      return Object.fromEntries(entries);
    },
  },
  secondary: {
    needsMixture: true,
    keys: ({ nodes, secondary }) => ({ secondaryWeights: nodes * secondary, secondaryAbscissas: nodes * secondary }),
    compute(moments, { options, secondary }) {
      const { weights, abscissas } = reconstruct(moments, options).quadrature(secondary);
      return { secondaryWeights: weights, secondaryAbscissas: abscissas };
    },
  },
  central: form("central"),
  standardized: form("standardized"),
  recurrence: form("recurrence"),
  zeta: form("zeta"),
  canonical: form("canonical"),
};
