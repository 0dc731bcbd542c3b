// What walls, inlets and outlets add to the rates that a moment method's sweeps have left.
import type { Arrays } from "../../mesh/cartesian.js";
import { power } from "../../moments/binomial.js";
import type { Job, KernelParameters, Tally } from "../../runtime/runtime.js";
import type { SideFaces } from "./faces.js";
import { Inlets } from "./inlets.js";
import type { CellClosure } from "./node-closure.js";

/** Prepares the method's kernel that adds one stream's fluxes, over the `tiles` of a side. */
type InflowJob = (
  place: Pick<KernelParameters<"addInflow">, "axis" | "inward" | "moments" | "rates" | "inside" | "stride">,
  tiles: number,
) => { run(): Readonly<Tally> };

/** All the open sides, or for a split step those of one axis. */
export class SideFluxes extends Inlets {
  private readonly balances: Job<"balanceSide">[];

  constructor(closure: CellClosure, faces: SideFaces[], rates: Arrays, prepare: InflowJob) {
    super();
    const { count, exponents } = closure.set;
    this.balances = faces.map((own) => {
      const { axis, returned, normal, tangential, isHigh } = own.side,
        { runtime, inside, stride, tiles } = own.mesh;
      const inflow = this.add(own, closure, (moments, fluxes) =>
        prepare(
          {
            axis,
            inward: isHigh ? -1 : 1,
            moments: moments.pointer,
            rates: fluxes.pointer,
            inside: inside.pointer,
            stride,
          },
          tiles,
        ),
      );
      const factors = exponents.map((powers) =>
        powers.reduce((factor, k, i) => factor * power(i === axis ? -normal : tangential, k), returned),
      );
      return runtime.job(
        "balanceSide",
        {
          ...own.parameters,
          count,
          rates: rates.pointer,
          stride: rates.array(1).pointer - rates.pointer,
          returned: runtime.doubles(factors).pointer,
          inflow,
          arriving: own.arriving.pointer,
          kept: 0,
          added: 1,
        },
        { items: count, nanoseconds: 2 * own.parameters.along * own.parameters.across },
      );
    });
  }

  /** A second stage is averaged into the sides' own fluxes. */
  balance(isSecondStage: boolean): void {
    for (const job of this.balances) {
      job.parameters.kept = isSecondStage ? 0.5 : 0;
      job.parameters.added = 1 - job.parameters.kept;
      job.run();
    }
  }
}
