// From the rules of CHyQMOM's levels to its nodes, or to the sums of their groups.
import { Real } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { DENSITY, MEAN } from "../moments/gaussian";
import { DEVIATION, FIRST, LAST, OFFSET, R, SECOND, SLOPE, SPREAD, X, solveLevels } from "./chyqmom";
import { Closure, Nodes } from "./closure";
import { GROUP_ROWS, setGroup, sumGroups, takeExcess } from "./groups";

/** From what `centre` has left in `work`. `turn` rotates the order of the components; the flux along an axis needs that axis first. */
export function invertChyqmom(c: Closure, turn: i32, nodes: Nodes, work: Rows): void {
  const d = c.components,
    u = c.axis(0, turn),
    velocities = c.velocities(nodes);
  solveLevels(c, turn, nodes, work);
  if (d == 1) place(1, 0, 0, 0, c.weights(nodes), velocities, work);
  else if (d == 2 && u == 0) place(2, 0, 1, 0, c.weights(nodes), velocities, work);
  else if (d == 2) place(2, 1, 0, 0, c.weights(nodes), velocities, work);
  else place(3, u, c.axis(1, turn), c.axis(2, turn), c.weights(nodes), velocities, work);
}

/**
 * `invertChyqmom` and then `sumGroups`. Unless `wantsNodes`, two components go straight to the sums, and `nodes` gets only what
 * `projectGroups` reads.
 */
export function invertToGroups(c: Closure, turn: i32, wantsNodes: bool, nodes: Nodes, work: Rows, sums: Rows): void {
  const velocities = c.velocities(nodes);
  if (wantsNodes || c.components > 2) {
    invertChyqmom(c, turn, nodes, work);
    return sumGroups(c, turn, c.weights(nodes), velocities, sums);
  }
  solveLevels(c, turn, nodes, work);
  const u = c.axis(0, turn),
    meanU = work.after(MEAN + u),
    meanV = work.after(MEAN + 1 - u);
  for (let i = 0; i < 3; i++) {
    const outer = work.after(FIRST + i),
      spreads = work.after(SPREAD + i),
      us = velocities.after(9 * i + u),
      group = sums.after(GROUP_ROWS * i);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const own = work.from(at),
        rule = own.after(SECOND),
        x = outer.get(X, at),
        mass = own.get(DENSITY, 0) * outer.get(R, at),
        base = meanV.get(0, at) + own.get(SLOPE, 0) * x,
        spread = spreads.get(0, at);
      us.set(0, at, meanU.get(0, at) + own.get(FIRST + DEVIATION, 0) * x);
      const low = base + spread * rule.get(X, 0),
        high = base + spread * rule.get(X + 2, 0);
      setGroup(
        mass * rule.get(R, 0),
        mass * rule.get(R + 1, 0),
        mass * rule.get(R + 2, 0),
        low,
        base,
        high,
        group.from(at),
      );
    }
  }
  if (c.alternative) takeExcess(c, velocities, sums);
}

/** Node (i, j, k) is number 9 i + 3 j + k, or with fewer components 3 i + j, or i. */
@inline function place(d: i32, u: i32, v: i32, w: i32, weights: Rows, velocities: Rows, work: Rows): void {
  const meanU = work.after(MEAN + u),
    meanV = work.after(MEAN + v),
    meanW = work.after(MEAN + w);
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < (d == 3 ? 3 : 1); j++) {
      const node = d == 1 ? i : d == 2 ? 3 * i : 9 * i + 3 * j,
        weight = weights.after(node),
        first = velocities.after(3 * node);
      const us = first.after(u),
        vs = first.after(v),
        ws = first.after(w),
        outer = work.after(i),
        inner = work.after(j),
        offset = work.after(OFFSET + 3 * i + j);
      for (let at: usize = 0; at < ROW; at += STEP) {
        const own = work.from(at),
          level = outer.from(at),
          x = level.get(FIRST + X, 0),
          mass = own.get(DENSITY, 0) * level.get(FIRST + R, 0);
        const along = meanU.get(0, at) + own.get(FIRST + DEVIATION, 0) * x;
        if (d == 1) {
          weight.set(0, at, mass);
          us.set(0, at, along);
          continue;
        }
        const base = meanV.get(0, at) + own.get(SLOPE, 0) * x,
          spread = level.get(SPREAD, 0);
        setThree(us.from(at), along);
        if (d == 2) {
          placeThree(own.after(SECOND), mass, base, spread, weight.from(at), vs.from(at));
          continue;
        }
        setThree(vs.from(at), base + spread * inner.get(SECOND + X, at));
        placeThree(
          own.after(LAST),
          mass * inner.get(SECOND + R, at),
          meanW.get(0, at) + offset.get(0, at),
          own.get(LAST + DEVIATION, 0),
          weight.from(at),
          ws.from(at),
        );
      }
    }
  }
}


@inline function placeThree(rule: Rows, mass: Real, mean: Real, deviation: Real, weights: Rows, component: Rows): void {
  weights.set(0, 0, mass * rule.get(R, 0));
  weights.set(1, 0, mass * rule.get(R + 1, 0));
  weights.set(2, 0, mass * rule.get(R + 2, 0));
  component.set(0, 0, mean + deviation * rule.get(X, 0));
  component.set(3, 0, mean);
  component.set(6, 0, mean + deviation * rule.get(X + 2, 0));
}


@inline function setThree(component: Rows, value: Real): void {
  component.set(0, 0, value);
  component.set(3, 0, value);
  component.set(6, 0, value);
}
