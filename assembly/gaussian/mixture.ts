// The distribution that both Gaussian methods rebuild in a cell. The leading component u is a pair of Gaussians. In each,
//
//     v = mean + centre + slope (u - u_node) + y,
//
// where y is independent of u, and has a pair of its own. Chalons et al. (2017, equation 4.2) put both centres on the line
// of that slope. Chalons, Fox and Massot (2010, equation 3.2) free them, and give both y one width.
import { Real, real } from "lanes";
import { Closure } from "../closures/closure";
import { ROW, Rows, STEP } from "../lanes/tile";
import { FOURTH, OFFSET, PAIR_ROWS, SECOND, SHARE, THIRD, WIDTH } from "./pair";
import { LEVEL, TABLE_ROWS, placesOf } from "./table";

// A mixture's rows begin with the pair of u. In vacuum all but the first share are 0.
export const MASS = PAIR_ROWS,
  SLOPE = MASS + 1;
/** Two rows each: for u and v; and for the nodes. */
export const MEAN = SLOPE + 1,
  CENTRE = MEAN + 2;
/** 1 where a moment of v had to be given up. */
export const GUARDED = CENTRE + 2;
/** The first row of the heavier node's pair of y. The lighter's follows. */
export const RESIDUAL = GUARDED + 1;
export const MIXTURE_ROWS = RESIDUAL + 2 * PAIR_ROWS;


@inline export function residualOf(mixture: Rows, node: i32): Rows {
  return mixture.after(RESIDUAL + node * PAIR_ROWS);
}

/** Writes the moments of orders 0 to 4 that have this mean and these central moments. */
@inline export function setMoments(level: Rows, mean: Real, c2: Real, c3: Real, c4: Real): void {
  const square = mean * mean;
  level.set(0, 0, real(1));
  level.set(1, 0, mean);
  level.set(2, 0, square + c2);
  level.set(3, 0, c3 + mean * (square + real(3) * c2));
  level.set(4, 0, c4 + mean * (real(4) * c3 + mean * (square + real(6) * c2)));
}

/** `setMoments` for `mean` + slope (u - u_node) + y in one node. The rows are those of a lane. */
@inline export function setNodeMoments(level: Rows, mean: Real, mixture: Rows, y: Rows): void {
  const slope = mixture.get(SLOPE, 0),
    along = slope * slope * mixture.get(WIDTH, 0),
    c2 = y.get(SECOND, 0);
  setMoments(level, mean, c2 + along, y.get(THIRD, 0), y.get(FOURTH, 0) + real(3) * along * (c2 + c2 + along));
}

/**
 * Completes a node's table from level 0, by parts: M_i+1,j = u M_ij + i sigma^2 M_i-1,j + j slope sigma^2 M_i,j-1. It
 * holds on a half line too, where level 1 gains a term from the cut; with `cut`, level 1 holds that on entry.
 * Levels 3 to 5 get j = 0 and 1 only.
 */
export function raiseLevels(c: Closure, mixture: Rows, node: i32, cut: bool, table: Rows): void {
  const planar = c.components > 1,
    offset = mixture.after(OFFSET + node),
    zero = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = mixture.from(at),
      t = table.from(at),
      u = own.get(MEAN, 0) + offset.get(0, at);
    const s1 = own.get(WIDTH, 0),
      s2 = s1 + s1,
      s3 = s2 + s1,
      s4 = s2 + s2;
    const a0 = t.get(0, 0),
      b0 = u * a0 + (cut ? t.get(LEVEL, 0) : zero),
      c0 = u * b0 + s1 * a0,
      d0 = u * c0 + s2 * b0,
      e0 = u * d0 + s3 * c0;
    t.set(LEVEL, 0, b0);
    t.set(2 * LEVEL, 0, c0);
    t.set(3 * LEVEL, 0, d0);
    t.set(4 * LEVEL, 0, e0);
    t.set(5 * LEVEL, 0, u * e0 + s4 * d0);
    if (!planar) continue;

    const mixed = own.get(SLOPE, 0) * s1;
    let a = t.get(1, 0),
      b = u * a + mixed * a0 + (cut ? t.get(LEVEL + 1, 0) : zero);
    const c1 = u * b + s1 * a + mixed * b0,
      d1 = u * c1 + s2 * b + mixed * c0,
      e1 = u * d1 + s3 * c1 + mixed * d0;
    t.set(LEVEL + 1, 0, b);
    t.set(2 * LEVEL + 1, 0, c1);
    t.set(3 * LEVEL + 1, 0, d1);
    t.set(4 * LEVEL + 1, 0, e1);
    t.set(5 * LEVEL + 1, 0, u * e1 + s4 * d1 + mixed * e0);
    for (
      let j = 2, column = t.after(2), factor = mixed + mixed;
      j <= 4;
      j++, column = column.after(1), factor += mixed
    ) {
      const top = column.get(0, 0),
        next = u * top + factor * a + (cut ? column.get(LEVEL, 0) : zero);
      column.set(LEVEL, 0, next);
      column.set(2 * LEVEL, 0, u * next + s1 * top + factor * b);
      a = top;
      b = next;
    }
  }
}

/** Writes the moments of a mixture in their stored order. It leaves those of each node, for a unit mass, in two `tables`. */
export function projectMixture(c: Closure, leading: i32, mixture: Rows, tables: Rows, moments: Rows): void {
  for (let node = 0; node < 2; node++) {
    const table = tables.after(node * TABLE_ROWS),
      centre = mixture.after(CENTRE + node),
      y = residualOf(mixture, node);
    if (c.components == 1) table.fill(1, 1);
    else
      for (let at: usize = 0; at < ROW; at += STEP)
        setNodeMoments(table.from(at), mixture.get(MEAN + 1, at) + centre.get(0, at), mixture.from(at), y.from(at));
    raiseLevels(c, mixture, node, false, table);
  }
  const places = placesOf(c, leading),
    count = c.count;
  for (let at: usize = 0; at < ROW; at += 2 * STEP) {
    const own = mixture.from(at),
      heavy = own.get(MASS, 0) * own.get(SHARE, 0),
      light = own.get(MASS, 0) * own.get(SHARE + 1, 0);
    const nextHeavy = own.get(MASS, STEP) * own.get(SHARE, STEP),
      nextLight = own.get(MASS, STEP) * own.get(SHARE + 1, STEP);
    for (let k = 0, to = moments.from(at), first = tables.from(at); k < count; k++, to = to.after(1)) {
      const from = first.after(places[k]);
      to.set(0, 0, heavy * from.get(0, 0) + light * from.get(TABLE_ROWS, 0));
      to.set(0, STEP, nextHeavy * from.get(0, STEP) + nextLight * from.get(TABLE_ROWS, STEP));
    }
  }
}
