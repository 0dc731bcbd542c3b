// The carrier of Liu, Wang and Fox (2011), (4.2): du/dt + d(u^2/2)/dx = ratio sum f rate (xi - u) dxi.
import { Real, larger, only, real, smaller } from "lanes";
import { Tally } from "../lanes/tally";
import { ROW, Rows, STEP } from "../lanes/tile";
import { valueAt } from "../phase-space/space";
import { smoother } from "./advection";
import { LevelSet, nodeMasses } from "./delta";


@unmanaged
export class BurgersDrag {
  /** Its forces hold the gas. */
  set: LevelSet;
  state: usize;
  /** The density of the particles' material over that of the gas. */
  ratio: f64;
  force: usize;
}

/** The right-hand side. The tally's highest is the fastest rate at which it relaxes the gas. Scratch: 3 rows. */
export function dragOnBurgers(p: BurgersDrag, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const space = p.set.space,
    sums = scratch.after(1),
    ratio = real(p.ratio);
  for (let start = <usize>from * ROW; start < <usize>to * ROW; start += ROW) {
    sums.fill(2, 0);
    for (let node = 0; node < space.nodes; node++) {
      if (!nodeMasses(p.set, node, p.state + start, ROW, scratch)) continue;
      const velocity = real(space.velocity(node, 0));
      for (let at: usize = 0; at < ROW; at += STEP) {
        const rate = scratch.get(0, at) * space.dragRateAt(velocity, real(0), start + at);
        sums.add(0, at, rate);
        sums.add(1, at, rate * velocity);
      }
    }
    for (let at: usize = 0; at < ROW; at += STEP) {
      store<Real>(
        p.force + start + at,
        ratio * (sums.get(1, at) - sums.get(0, at) * valueAt(space.forces.gas + start + at)),
      );
      tally.raise(only(valueAt(space.inside + start + at) > real(0), ratio * sums.get(0, at)));
    }
  }
}

/** target = baseShare base + sourceShare source + dt L(source), and `target` may be `base`. */
@unmanaged
export class BurgersStage {
  /** With its ghost cells filled. */
  source: usize;
  base: usize;
  target: usize;
  baseShare: f64;
  sourceShare: f64;
  dt: f64;
  force: usize;
  inside: usize;
  /** 1 over the spacing. */
  inverse: f64;
}

/** Godunov's flux between ENO2 states, at the face before the cells at `cells`. */
@inline function flux(cells: usize): Real {
  const left = valueAt(cells - 8),
    right = valueAt(cells),
    half = real(0.5);
  const fromLeft = larger(left + half * smoother(left - valueAt(cells - 16), right - left), real(0)),
    fromRight = smaller(right - half * smoother(valueAt(cells + 8) - right, right - left), real(0));
  return half * larger(fromLeft * fromLeft, fromRight * fromRight);
}

export function stepBurgers(p: BurgersStage, from: i32, to: i32): void {
  for (let at = <usize>from * ROW; at < <usize>to * ROW; at += STEP) {
    const rate = valueAt(p.force + at) - real(p.inverse) * (flux(p.source + at + 8) - flux(p.source + at));
    const value =
      real(p.baseShare) * valueAt(p.base + at) + real(p.sourceShare) * valueAt(p.source + at) + real(p.dt) * rate;
    store<Real>(p.target + at, only(valueAt(p.inside + at) > real(0), value));
  }
}
