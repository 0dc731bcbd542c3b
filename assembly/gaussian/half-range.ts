// The fluxes of Chalons et al. (2017, equations 3.9 to 3.11, 5.7 and 5.8): exact integrals over u > 0 and u < 0. For a node,
//
//     the moments on one side = Phi(± u/sigma) (the whole moments) ± g (the edge's table),     g = sigma exp(-u^2/2 sigma^2)/sqrt(2 pi).
import { any, larger, magnitude, only, pick, real, root } from "lanes";
import { Closure } from "../closures/closure";
import { scaledErfcRow } from "../lanes/error-function";
import { exp } from "../lanes/exponential";
import { ROW, Rows, STEP } from "../lanes/tile";
import { CENTRE, MASS, MEAN, SLOPE, raiseLevels, residualOf, setMoments } from "./mixture";
import { FOURTH, OFFSET, SECOND, SHARE, THIRD, WIDTH } from "./pair";
import { LEVEL, TABLE_ROWS, placesOf } from "./table";

/** The scheme is realizable while a node this many deviations faster stays in reach of one cell (Proposition A.1). */
const REACH = 1.8 * Math.SQRT2;
/** From this many deviations on, a tail holds less than 1e-18 and is left out. */
const FAR = 9;
// Rows for each node: its mass that moves down and up, g times its mass, and work.
const DOWN = 0,
  UP = 1,
  EDGE = 2,
  DEPTH = 3,
  SCALED = 4,
  NODE_ROWS = 5;

/**
 * `fluxes` takes what leaves downward, then what leaves upward. `tables` are those of `projectMixture`, and two more
 * and 10 rows after them are work.
 */
export function emitHalfRanges(c: Closure, leading: i32, mixture: Rows, tables: Rows, fluxes: Rows, speed: Rows): void {
  const edges = tables.after(2 * TABLE_ROWS),
    sides = edges.after(2 * TABLE_ROWS);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = mixture.from(at),
      mean = own.get(MEAN, 0);
    const fastest = larger(magnitude(mean + own.get(OFFSET, 0)), magnitude(mean + own.get(OFFSET + 1, 0)));
    speed.set(0, at, fastest + real(REACH) * root(own.get(WIDTH, 0)));
  }
  for (let node = 0; node < 2; node++) {
    const edge = edges.after(node * TABLE_ROWS);
    if (divide(mixture, node, sides.after(node * NODE_ROWS))) tabulateEdge(c, mixture, node, edge);
    else edge.fill(TABLE_ROWS, 0);
  }
  const places = placesOf(c, leading),
    count = c.count,
    upward = <usize>count * ROW;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const heavy = sides.from(at),
      light = heavy.after(NODE_ROWS);
    const heavyDown = heavy.get(DOWN, 0),
      heavyUp = heavy.get(UP, 0),
      heavyEdge = heavy.get(EDGE, 0);
    const lightDown = light.get(DOWN, 0),
      lightUp = light.get(UP, 0),
      lightEdge = light.get(EDGE, 0);
    for (let k = 0, to = fluxes.from(at), raised = tables.after(LEVEL).from(at); k < count; k++, to = to.after(1)) {
      const from = raised.after(places[k]),
        first = from.get(0, 0),
        second = from.get(TABLE_ROWS, 0);
      const edge = heavyEdge * from.get(2 * TABLE_ROWS, 0) + lightEdge * from.get(3 * TABLE_ROWS, 0);
      to.set(0, 0, edge - (heavyDown * first + lightDown * second));
      to.set(0, upward, edge + (heavyUp * first + lightUp * second));
    }
  }
}

/** Shares a node's mass between the two directions. Tells whether any cell of the tile has both. */
function divide(mixture: Rows, node: i32, sides: Rows): bool {
  const offset = mixture.after(OFFSET + node),
    share = mixture.after(SHARE + node),
    zero = real(0);
  let straddles = false;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const size = magnitude(mixture.get(MEAN, at) + offset.get(0, at)),
      deviation = root(mixture.get(WIDTH, at));
    const near = (size < real(FAR) * deviation) & (share.get(0, at) > zero);
    sides.set(DEPTH, at, only(near, (real(Math.SQRT1_2) * size) / deviation));
    sides.set(EDGE, at, only(near, deviation));
    if (any(near)) straddles = true;
  }
  if (straddles) scaledErfcRow(sides.after(DEPTH), sides.after(SCALED));
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = sides.from(at),
      mass = mixture.get(MASS, at) * share.get(0, at);
    let tail = zero;
    if (straddles) {
      const depth = own.get(DEPTH, 0),
        height = only(own.get(EDGE, 0) > zero, mass * exp(-depth * depth));
      tail = real(0.5) * height * own.get(SCALED, 0);
      own.set(EDGE, 0, real(0.3989422804014327) * height * own.get(EDGE, 0));
    }
    const rises = mixture.get(MEAN, at) + offset.get(0, at) > zero;
    own.set(DOWN, 0, pick(rises, tail, mass - tail));
    own.set(UP, 0, pick(rises, mass - tail, tail));
  }
  return straddles;
}

/**
 * With x = u - u_node, the edge's part of <x^k> is 0, 1, -u, 2 sigma^2 + u^2 and -u (3 sigma^2 + u^2). Powers of u itself
 * would cancel where the slope is steep.
 */
function tabulateEdge(c: Closure, mixture: Rows, node: i32, table: Rows): void {
  const offset = mixture.after(OFFSET + node),
    centre = mixture.after(CENTRE + node),
    y = residualOf(mixture, node);
  table.fill(1, 0);
  table.after(LEVEL).fill(1, 1);
  for (let at: usize = 0, end = c.components > 1 ? ROW : 0; at < end; at += STEP) {
    const own = mixture.from(at),
      t = table.from(at),
      slope = own.get(SLOPE, 0),
      along = slope * slope * own.get(WIDTH, 0);
    const rise = -slope * (own.get(MEAN, 0) + offset.get(0, at)),
      v = own.get(MEAN + 1, 0) + centre.get(0, at),
      c2 = y.get(SECOND, at),
      c3 = y.get(THIRD, at);
    const z2 = v * v + c2,
      z3 = c3 + v * (z2 + c2 + c2),
      h3 = rise * rise + along + along;
    t.set(1, 0, slope);
    t.set(2, 0, slope * (v + v + rise));
    t.set(3, 0, slope * (real(3) * (z2 + v * rise) + h3));
    t.set(4, 0, slope * (real(4) * (z3 + v * h3) + rise * (real(6) * z2 + h3 + along)));
    setMoments(t.after(LEVEL), v + rise, c2, c3, y.get(FOURTH, at));
  }
  raiseLevels(c, mixture, node, true, table);
}
