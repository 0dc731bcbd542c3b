// Words for a cell that could not be advanced.
import { SizeFault } from "../../generated/solvers.js";
import { brief } from "../../runtime/words.js";
import type { BalanceConfig } from "./schema.js";

export interface Failure {
  fault: number;
  time: number;
  /** For a rate at fault: the diameter, and what the rate was there. */
  size: number;
  value: number;
  /** By how much the cell's number of particles and its largest sizes had grown within the step. */
  numberGrowth: number;
  sizeGrowth: number;
}

const RATES: Record<number, string> = {
  [SizeFault.supply]: "the rate of nucleation or the feed",
  [SizeFault.aggregation]: "the aggregation kernel",
  [SizeFault.breakage]: "the breakage rate",
  [SizeFault.growth]: "the growth rate",
};
const FAR_NODES = " The far nodes of GQMOM and EQMOM, above all lognormal ones, make steep rates worse: try qmom.";

export function describeFailure(
  failure: Failure,
  place: string,
  { method, aggregation, breakage }: BalanceConfig,
): string {
  const { fault, time, size, value, numberGrowth, sizeGrowth } = failure,
    when = `at t = ${brief(time)}${place}`,
    advice = method.name.includes("qmom-") ? FAR_NODES : "";
  if (fault === SizeFault.growth && value === 0) return `${when} a size grows without bound.${advice}`;
  if (RATES[fault]) {
    const diameter = fault === SizeFault.supply ? "" : ` for a diameter of ${brief(size)} m`;
    return value < 0 && value > -Infinity
      ? `${when} ${RATES[fault]} is negative: ${brief(value, 3)}${diameter}`
      : `${when} ${RATES[fault]} is not finite${diameter}.${advice}`;
  }
  const collapse = `the step of the sources collapsed ${when}`;
  if (aggregation && sizeGrowth > 10)
    return `${collapse}. The likely cause is gelation: aggregation makes the mean size infinite in a finite time.${advice}`;
  if (breakage && numberGrowth > 10)
    return `${collapse}. The likely cause is shattering: ever smaller particles break ever faster. Give breakage.min_size`;
  if (fault === SizeFault.unrealizable && "max" in method && method.name !== "sectional")
    return `${collapse}, because particles outgrow method.max`;
  const cause = fault === SizeFault.unrealizable ? "no step keeps the moments realizable" : "the rates are too stiff";
  return `${collapse}, because ${cause}. A shorter time.max_dt allows more steps in all.${advice}`;
}
