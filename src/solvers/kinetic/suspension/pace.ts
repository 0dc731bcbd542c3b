// The length of a suspension's step. With a solved gas that is the gas's, and the particles take several within it.
import type { Cells } from "../../../mesh/cells.js";
import { brief } from "../../../runtime/words.js";
import type { SolvedGas } from "../../gas/solved-gas.js";
import { StepRule, runFailure } from "../../step-rule.js";
import type { Phase } from "../phase.js";
import type { Problem } from "../problem.js";
import { LEAST_LOOKS } from "../schemes.js";
import type { IncompressibleConfig } from "./keys.js";
import type { Solids } from "./solids.js";

/** More steps of the particles than this within one of the gas would hide a collapse, and the run could not be stopped. */
const MOST_SUBSTEPS = 50;

export class Pace {
  /** Part of the state: the bound that grows from `gas.first_dt`. */
  readonly numbers = { growing_dt: 0 };
  private readonly rule: StepRule;
  private readonly keys: Partial<IncompressibleConfig>;

  constructor(
    private readonly mesh: Cells,
    private readonly problem: Problem,
    private readonly phases: Phase[],
    private readonly solids: Solids,
    private readonly gas?: SolvedGas,
  ) {
    const { time, gas: keys } = problem.config;
    this.keys = keys?.model === "incompressible" ? keys : {};
    this.rule = new StepRule({ ...time, cfl: 1 }, 1, () => this.describeLimit());
    this.numbers.growing_dt = this.keys.first_dt ?? 0;
  }

  /** The next step, and the particles' steps within it. */
  next(time: number, maxDt: number): [dt: number, count: number] {
    const { solids, gas, numbers, keys } = this,
      { dt: fixed, end } = this.problem.config.time;
    solids.survey(time);
    const { wanted } = solids,
      stiffness = solids.stiffness * (gas?.thinning ?? 1),
      flow = gas ? gas.crossing + gas.diffusion : 0;
    let free = Math.min(gas ? 1 / solids.numbers.crossing : wanted, MOST_SUBSTEPS * wanted);
    for (const { scheme } of this.phases) free = Math.min(free, scheme.accurateStep());
    if (gas)
      free = Math.min(
        free,
        gas.freeStep ?? 1 / (2 * gas.crossing + 1.1 * gas.diffusion),
        0.5 / stiffness,
        0.5 * gas.crossingTime(),
      );
    // A whole number of the particles' steps wastes none.
    if (free > wanted) free = wanted * Math.floor(free / wanted + 1e-9);
    if (fixed === undefined && free < (keys.min_dt ?? 0))
      throw runFailure(
        `the step has fallen to ${brief(free, 3)}, below gas.min_dt, because of ${this.describeLimit()}`,
      );

    const stable = Math.min(1 / Math.max(flow, stiffness), fixed === undefined ? free : 1e6 * wanted);
    const looks = gas?.usesTime && end > 0 ? end / LEAST_LOOKS : Infinity;
    let dt = this.rule.next(stable, maxDt, Math.min(looks, numbers.growing_dt || Infinity));
    // The pressure takes up the change in d alpha/dt from step to step, so a sliver before a snapshot would spoil it.
    if (gas && fixed === undefined && dt < maxDt && maxDt < 3 * dt) dt = maxDt / Math.ceil(maxDt / dt);
    numbers.growing_dt = Math.min(numbers.growing_dt * (keys.dt_growth ?? 2), Number.MAX_VALUE);
    return [dt, Math.max(1, Math.ceil((dt / wanted) * (1 - 1e-9)))];
  }

  private describeLimit(): string {
    const { gas, solids, mesh } = this;
    const limits: [number, () => string][] = [
      [
        gas?.crossing ?? 0,
        () => gas!.describeCrossing?.() ?? `the speed of the gas in ${mesh.describeCell(gas!.crossingAt)} or at a side`,
      ],
      [gas?.diffusion ?? 0, () => "the viscosity of the gas"],
      [solids.stiffness, () => "the drag of the particles on the gas"],
      [solids.numbers.crossing, () => "the speed of the particles"],
      [1 / (solids.resolved * (gas ? MOST_SUBSTEPS : 1)), () => "the shortest drag or collision time"],
    ];
    const causes = this.problem.config.time.dt !== undefined && gas ? limits.slice(0, 3) : limits;
    return causes.reduce((worst, limit) => (limit[0] > worst[0] ? limit : worst))[1]();
  }
}
