import { type SweepMean, meansOf } from "./means.js";
import { type SweepOrder, ordersOf } from "./orders.js";
import type { SweepRow } from "./outcome.js";

export interface SweepTables {
  /** One for each run of the plan, in its order. */
  rows: SweepRow[];
  /** Over the seeds, if they were varied. */
  means: SweepMean[];
  orders: SweepOrder[];
}

export function tablesOf(rows: SweepRow[]): SweepTables {
  const means = meansOf(rows);
  return {
    rows,
    means: rows.some(({ parameters }) => "seed" in parameters) ? means : [],
    orders: ordersOf(rows, means),
  };
}
