// From a problem to the kernels' `SizePlan`.
import { Rule, SizeForm } from "../../generated/solvers.js";
import type { Plan } from "../../moments/methods.js";
import { caseError } from "../../runtime/errors.js";
import { powerOfTwoBelow } from "../../runtime/math.js";
import type { Runtime } from "../../runtime/runtime.js";
import { dragOf } from "../drag.js";
import { aggregationOf, isSingular } from "./aggregation.js";
import { breakageOf } from "./breakage.js";
import { type Form, momentForm, remembering, sprayForm } from "./forms.js";
import { growthOf, growthRate, reachOf } from "./growth.js";
import { meanPower } from "./populations.js";
import type { Problem } from "./problem.js";
import { Rate } from "./rate.js";
import { sectionForm } from "./sections.js";

/** The unit of the kernels' diameters: a power of two near the smallest mean, or for nuclei of size 0 near their reach. */
export function unitOf(problem: Problem): number {
  const meanOf = remembering((nodes) => meanPower(nodes, 1)),
    means = problem.samples.map(({ nodes, scale }) => meanOf(nodes) * scale).filter((mean) => mean > 0);
  const least = means.reduce((a, b) => Math.min(a, b), Infinity);
  return powerOfTwoBelow(least < Infinity ? least : reachOf(growthOf(problem), problem, 0).size / 10) || 1;
}

export function formOf(problem: Problem, unit: number): Form {
  const { method } = problem.config;
  if (method.name === "sectional") return sectionForm(method, problem, unit);
  return method.name === "spray-dqmom" ? sprayForm(method.nodes, problem, unit) : momentForm(method, problem, unit);
}

export interface Kernels {
  pointer: number;
  scratchRows: number;
  /** Roughly what a tile's step costs. */
  nanoseconds: number;
  /** Whether a rate is a function, which only the main thread has. */
  serial: boolean;
  isIdle: boolean;
  hasPairs: boolean;
  /** Whether step doubling can tell the error of the splitting: not beside that of remapping sections, or of cutting at size 0. */
  canDouble: boolean;
}

/** The `Forces` of a spray, with the drag of a drop of diameter `unit`. */
function forcesOf({ config }: Problem, unit: number, gas: number, runtime: Runtime): number {
  const { drag, gravity = [], particles } = config;
  if (config.method.name !== "spray-dqmom" || !(drag || gravity.some(Boolean))) return 0;
  if (drag && particles?.diameter === undefined && (drag.time ?? ("reynolds" in drag && drag.reynolds)))
    throw caseError(["particles", "diameter"], "give the diameter at which drag.time and drag.reynolds hold");
  const diameter = particles?.diameter ?? unit,
    { law, rate, reynolds } = dragOf({ ...config, particles: { ...particles, diameter } }),
    ratio = unit / diameter;
  const [gravityX = 0, gravityY = 0, gravityZ = 0] = gravity,
    forces = { law, rate: rate / (ratio * ratio), reynolds: reynolds * ratio, gravityX, gravityY, gravityZ, gas };
  return runtime.block("Forces", { ...forces, solids: 0, impulse: 0, loading: 0 }).pointer;
}

/** `gas` holds the velocity that drags a spray. */
export function planKernels(problem: Problem, form: Form, unit: number, gas: number, runtime: Runtime): Kernels {
  const { config, geometry } = problem,
    { count, nodes, closure, secondary = 0, pivots, components = 0 } = form;
  const aggregation = aggregationOf(problem, unit),
    breakage = breakageOf(problem),
    growth = growthOf(problem);
  const diverges = isSingular(aggregation, unit) || (growth && !Number.isFinite(growthRate(growth, problem, 0, 0)));
  if (config.nucleation?.size === 0 && diverges)
    throw caseError(
      ["nucleation", "size"],
      "the aggregation kernel or the growth rate is infinite at size 0, so nuclei need a size",
    );

  const rates: Rate[] = [],
    parameters = new Map(Object.entries(config.parameters ?? {}));
  const programOf = (rate?: Rate): number => (rate && rates.push(rate) ? rate.placeIn(runtime) : 0),
    inversion = (plan?: Plan): number => (plan ? runtime.block("Inversion", plan).pointer : 0);
  const terms = aggregation.terms.reduceRight(
    (next, { law, factor, second = 0, rate }) =>
      runtime.block("AggregationTerm", { law, factor, second, program: programOf(rate), next }).pointer,
    0,
  );
  const settling = programOf(aggregation.settling),
    isTabulated = rates.every((rate) => rate.isUniform);
  const supply = problem.supplies.reduceRight((next, { population, factor }) => {
    const sample = population.unitAt([], 0)!,
      state = runtime.doubles(form.stateOf(sample).map((value) => value * sample.density * factor)).pointer;
    return runtime.block("SizeSupply", { program: programOf(Rate.ofField(population.amount, parameters)), state, next })
      .pointer;
  }, 0);
  const fragments = breakage && form.fragmentTable!(breakage),
    breaking =
      fragments &&
      runtime.block("SizeBreakage", {
        ...fragments,
        program: programOf(breakage.rate),
        smallest: breakage.smallest,
        piece: breakage.piece,
        table: runtime.doubles(fragments.table).pointer,
      });
  const growing = growth && runtime.block("SizeGrowth", { ...growth, program: programOf(growth.expression) }),
    pairs = terms ? (nodes * (nodes + 1)) / 2 : 0;
  const sections =
    pivots &&
    runtime.block("SizeSections", {
      diameters: runtime.doubles(pivots).pointer,
      pairs: runtime.allocate(4 * pairs).pointer,
      isTabulated,
    });

  const forces = forcesOf(problem, unit, gas, runtime),
    washout = 1 / (config.vessel?.residence_time ?? Infinity),
    depth = Math.max(1, ...rates.map((rate) => rate.depth));
  // A bound on what `openWork` takes; the kernels check it.
  const scratchRows = 300 + depth + 12 * count + 15 * nodes + 3 * secondary + (closure ? 60 * count + 5 * nodes : 0);
  const plan = {
    form: form.form,
    count,
    nodes,
    power: geometry.power,
    unit,
    shape: geometry.shape,
    tolerance: config.method.tolerance,
    attempts: nodes > 12 ? 3000 : 30_000,
    closure: inversion(closure),
    secondary,
    remnant: inversion(
      secondary > 0 ? { ...closure!, rule: Rule.gauss, count: count + 1, nodes: closure!.nodes + 1 } : undefined,
    ),
    sections: sections?.pointer ?? 0,
    components,
    forces,
    aggregation: terms,
    freePath: aggregation.freePath,
    settling,
    breakage: breaking?.pointer ?? 0,
    growth: growing?.pointer ?? 0,
    supply,
    washout,
    depth,
    scratchRows,
  };
  return {
    pointer: runtime.block("SizePlan", plan).pointer,
    scratchRows,
    nanoseconds: config.mesh ? 1000 * count + (form.form === SizeForm.sections ? 100 : 600) * pairs : 0,
    serial: rates.some((rate) => rate.isFunction),
    isIdle: !(terms || breaking || growing || supply || washout || forces),
    hasPairs: Boolean(sections && terms),
    canDouble: Boolean(closure) && !reachOf(growth, problem, unit).shrinks,
  };
}
