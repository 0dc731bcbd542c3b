// The velocities that the particles of a problem can come to have.
import type { Problem, Side } from "../problem.js";
import { type Beam, forEachVelocity, sameVelocity } from "./beams.js";

export type Span = [low: number, high: number];

/** More velocities than this in the data are a profile, not separate clouds. */
export const MOST_CLOUDS = 16;
/** With their rebounds. */
const MOST_NODES = 64;

export const hull = (a: Span, b: Span): Span => [Math.min(a[0], b[0]), Math.max(a[1], b[1])];

/** For each component. Without particles it is [0, 0]. */
export function spansOf(beams: Beam[], components: number): Span[] {
  const spans = Array.from({ length: components }, (): Span => [Infinity, -Infinity]);
  forEachVelocity(beams, (velocity) => {
    for (let axis = 0; axis < components; axis++) spans[axis] = hull(spans[axis]!, [velocity[axis]!, velocity[axis]!]);
  });
  return spans.map((span) => (span[0] <= span[1] ? span : [0, 0]));
}

/** The factor that a rebound puts on a component. */
export const reboundFactor = (side: Side, axis: number): number =>
  axis === side.axis ? -side.normal : side.tangential;

export const approach = (side: Side, velocity: readonly number[]): number =>
  (side.isHigh ? 1 : -1) * velocity[side.axis]!;

export function withRebounds({ sides }: Problem, span: Span, axis: number): Span {
  const walls = sides.filter((side) => side.returned > 0);
  for (const side of [...walls, ...walls]) {
    const fastest = span[Number(side.isHigh)]!,
      back = -side.normal * fastest;
    if (side.axis !== axis && side.tangential < 1) span = hull(span, [0, 0]);
    if (side.axis === axis && (side.isHigh ? fastest > 0 : fastest < 0)) span = hull(span, [back, back]);
  }
  return span;
}

/** What gravity adds to a speed along it, at the most. */
function fall(problem: Problem, span: Span, gas: Span | undefined, axis: number): number {
  const { config, drag, grid, sides } = problem,
    gravity = problem.gravity[axis]!,
    pull = Math.abs(gravity),
    inTime = pull * config.time.end;
  if (pull === 0 || config.gas?.model === "burgers") return inTime;
  const along = ([low, high]: Span): number => (gravity > 0 ? high : -low),
    speed = Math.max(-span[0], span[1]);
  const terminal = gas ? along(gas) + pull / drag.rate : Infinity,
    isBounded = sides[2 * axis + Number(gravity < 0)]?.ghost === "empty";
  const fromTop = isBounded ? Math.sqrt(speed * speed + 2 * pull * (grid.max[axis]! - grid.min[axis]!)) : Infinity,
    ever = Math.max(Math.min(terminal, fromTop) - along(span), 0);
  // A bound that holds for ever lets a run be resumed with a later end, so it is worth a coarser grid.
  return ever <= 2 * inTime ? ever : inTime;
}

/** From the spans of the data and, if there is drag, of the gas. */
export function reachOf(problem: Problem, data: Span[], gas?: Span[]): Span[] {
  return data.map((own, axis) => {
    const [low, high] = withRebounds(problem, gas ? hull(own, gas[axis]!) : own, axis),
      gain = fall(problem, [low, high], gas?.[axis], axis);
    return withRebounds(problem, problem.gravity[axis]! > 0 ? [low, high + gain] : [low - gain, high], axis);
  });
}

/** The velocities of the clouds, and of the rebounds that they have time for; or nothing, if those are too many. */
export function cloudVelocities(problem: Problem, beams: Beam[]): number[][] | undefined {
  const { sides, grid, config } = problem;
  /** With the earliest time at which each can meet a wall across each axis. */
  const found: { velocity: number[]; meets: number[] }[] = [];
  const add = (velocity: readonly number[], meets: number[]): void => {
    const known = found.find((other) => sameVelocity(other.velocity, velocity));
    if (!known) found.push({ velocity: [...velocity], meets });
    else if (meets.some((time, axis) => time < known.meets[axis]!)) {
      known.meets = meets.map((time, axis) => Math.min(time, known.meets[axis]!));
      next = 0;
    }
  };
  let next = 0;
  forEachVelocity(beams, (velocity) => found.length <= MOST_CLOUDS && add(velocity, [0, 0]));
  if (found.length > MOST_CLOUDS) return undefined;
  while (next < found.length && found.length <= MOST_NODES) {
    const { velocity, meets } = found[next++]!;
    for (const side of sides) {
      if (side.returned === 0 || approach(side, velocity) <= 0 || meets[side.axis]! > config.time.end) continue;
      const back = velocity.map((value, axis) => value * reboundFactor(side, axis)),
        // Half the flight, since the smeared front runs ahead.
        flight = (grid.max[side.axis]! - grid.min[side.axis]!) / Math.abs(2 * back[side.axis]!);
      add(
        back,
        meets.map((time, axis) => (axis === side.axis ? time + flight : time)),
      );
    }
  }
  return found.length <= MOST_NODES ? found.map(({ velocity }) => velocity) : undefined;
}
