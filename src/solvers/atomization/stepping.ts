// The two kinds of step: of a flow that is solved, and of one that is given.
import { ZERO } from "../../case/field.js";
import { brief } from "../../runtime/words.js";
import { StepRule } from "../step-rule.js";
import { Predictor } from "./predictor.js";
import { vectorOf } from "./problem.js";
import type { Projection } from "./projection.js";
import type { Sides } from "./sides.js";
import type { State } from "./state.js";
import type { SurfaceFinder } from "./surface.js";

const CFL = 0.5;
/** Steps as shares of their limits: of the capillary one (1.176), and of the time in which a node would be emptied. */
const CAPILLARY_SHARE = 0.8,
  DRAINING_SHARE = 0.9;
/** A flow that starts from rest has no limit of its own. */
const LEAST_STEPS = 50;
/** The implicit viscous step costs about half a step more, so it pays from a step this many times the explicit limit. */
const IMPLICIT_FROM = 1.5;

export interface Stepper {
  /** What it must remember from step to step. */
  readonly numbers: Record<string, number>;
  readonly predictor?: Predictor;
  /** Sets the flow at t = 0; and after the mesh has changed, or liquid has been taken out. */
  start(): void;
  renew(): void;
  /** Chooses the step, and does what comes before the surface moves. */
  begin(time: number, maxDt: number): number;
  /** Does what comes after. If it throws, the flow is as it was. */
  end(time: number, dt: number): void;
}

interface Parts {
  state: State;
  finder: SurfaceFinder;
  sides: Sides;
  projection: Projection;
}

/** The function gives the step at a CFL number of 1 (equation 2.38), and the time in which the flow empties a node. */
function flowLimitsOf({ mesh, pointers, flows }: State) {
  const measure = mesh.overNodes(
    "measureFlows",
    { mesh: mesh.pointer, borders: pointers.borders, flows: flows.pointer },
    25,
  );
  return () => {
    const { highest, highestAt, lowest } = measure();
    return { crossing: 1 / Math.sqrt(highest), node: highestAt, draining: 1 / Math.abs(lowest) };
  };
}

export function solvedStepper({ state, finder, sides, projection }: Parts): Stepper {
  const { mesh, problem } = state,
    { time: clock, scheme } = problem.config,
    { liquidDensity, gasDensity, tension, gravityX, gravityY, gravityZ } = problem.fluids,
    cfl = clock.dt === undefined ? (clock.cfl ?? CFL) : 1,
    gravity = Math.sqrt(gravityX * gravityX + gravityY * gravityY + gravityZ * gravityZ);
  const predictor = new Predictor(state),
    flowLimits = flowLimitsOf(state),
    numbers = { last_dt: 0 };
  let cause = (): string => "";
  const rule = new StepRule(clock, CFL, () => cause());

  return {
    numbers,
    predictor,
    start: () => projection.start(),
    renew: () => projection.renewFluxes(),
    begin(_, maxDt) {
      const { crossing, node, draining } = flowLimits(),
        { shortest } = finder,
        capillary = Math.sqrt(
          ((liquidDensity + gasDensity) * shortest * shortest * shortest) / (4 * Math.PI * tension),
        ),
        stiffness = scheme.tension_number ? tension * finder.sharpest() : 0,
        viscous = predictor.prepare();
      const accurate = Math.min(
        clock.end / LEAST_STEPS || Infinity,
        DRAINING_SHARE * draining,
        finder.markers > 0 ? CFL * Math.sqrt(shortest / gravity) : Infinity,
        stiffness > 0 ? scheme.tension_number! * Math.sqrt(Math.min(liquidDensity, gasDensity) / stiffness) : Infinity,
      );
      const limits: [number, () => string][] = [
        [cfl * crossing, () => `the flow at ${mesh.describe(node)}`],
        [
          (clock.dt === undefined ? CAPILLARY_SHARE : 1) * capillary,
          () => `surface tension, on a cut pair ${brief(shortest, 3)} long`,
        ],
      ];
      const wanted = clock.dt ?? Math.min(limits[0]![0], limits[1]![0], accurate, clock.max_dt ?? Infinity),
        isImplicit =
          scheme.viscosity === "auto"
            ? wanted > (clock.dt === undefined ? IMPLICIT_FROM : 1) * viscous.limit
            : scheme.viscosity === "implicit";
      if (!isImplicit) limits.push([viscous.limit, () => `explicit viscosity at ${mesh.describe(viscous.node)}`]);
      const [stable, reason] = limits.reduce((least, own) => (own[0] < least[0] ? own : least));
      cause = reason;
      // A sliver of a step would have the pressure of an impulse, so the last two before a stop share what is left.
      const whole = rule.next(stable / cfl, maxDt, accurate),
        dt = clock.dt === undefined && whole < maxDt && maxDt < 1.9 * whole ? maxDt / 2 : whole;
      predictor.predict(dt, isImplicit && viscous.limit < Infinity, Math.min(dt / numbers.last_dt, 1));
      return dt;
    },
    end(time, dt) {
      try {
        sides.update(time + dt);
        projection.step(dt);
      } catch (error) {
        sides.update(time);
        throw error;
      }
      numbers.last_dt = dt;
    },
  };
}

/** The step never grows, since a field that slows down may speed up again. The field is taken at the step's middle. */
export function givenStepper({ state, projection }: Parts): Stepper {
  const { mesh, sampler, velocities } = state,
    { config, dimensions } = state.problem,
    path = ["gas", "velocity"],
    fields = vectorOf(config.gas.velocity!, dimensions, path, ZERO).slice(0, dimensions),
    samples = fields.map((field, axis) => sampler.prepare(field, [...path, axis])),
    usesTime = fields.some((field) => field.usesTime);
  const flowLimits = flowLimitsOf(state),
    numbers = { crossing_time: Infinity, last_time: 0 };
  let fastest = 0;
  const rule = new StepRule(config.time, CFL, () => `the given velocity at ${mesh.describe(fastest)}`);
  const sample = (time: number): void => {
    sampler.choose();
    for (const [axis, own] of samples.entries()) {
      const [from, to] = [own(time), velocities.values];
      for (let node = 0; node < from.length; node++) to[3 * node + axis] = from[node]!;
    }
    projection.renewFluxes();
    const { crossing, node } = flowLimits();
    if (crossing < numbers.crossing_time) [numbers.crossing_time, fastest] = [crossing, node];
    numbers.last_time = time;
  };
  return {
    numbers,
    start: () => sample(0),
    renew: () => sample(numbers.last_time),
    begin(time, maxDt) {
      for (;;) {
        const stable = numbers.crossing_time,
          dt = rule.next(stable, maxDt, config.time.end / LEAST_STEPS || Infinity);
        if (usesTime) sample(time + dt / 2);
        if (numbers.crossing_time > 0.9 * stable || numbers.crossing_time === stable) return dt;
      }
    },
    end() {},
  };
}
