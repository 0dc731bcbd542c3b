// The end of a stage: equations 3.10 to 3.12 of Boileau et al. (2010).
import { larger, not, only, pick, real } from "lanes";
import { finite } from "../lanes/exact";
import { Tally, countOf } from "../lanes/tally";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { CELL_ROWS, RelaxationPass, isPositiveAnywhere, markPressure, splitMotion } from "./spray";


@unmanaged
export class RelaxationUpdate extends RelaxationPass {
  /** The result is `start` less `ratio` times the fluxes' differences or, with `earlier`, the mean of that and `earlier`. */
  start: usize;
  earlier: usize;
  result: usize;
  fluxes: usize;
  distance: usize;
  ratio: f64;
  /** Above 0 in the cells that had pressure at a face. A first stage writes it, and the second adds to it. */
  heated: usize;
  /** How far below 0 an internal energy may fall before the step is taken for too long. */
  deficit: f64;
}

/**
 * Writes the result and its primitives. Cells that are negative or not finite are blamed, and energies that were raised
 * to 0 or capped are the repairs. Scratch: 19 rows, and the equation of state's.
 */
export function relaxationUpdate(p: RelaxationUpdate, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const spray = p.spray,
    count = spray.components + 2,
    ratio = real(p.ratio);
  const cells = scratch,
    primitive = cells.after(CELL_ROWS),
    work = primitive.after(CELL_ROWS);
  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    const inside = rowAt(p.inside + tile);
    if (!isPositiveAnywhere(inside)) continue;
    for (let k = 0; k < count; k++) {
      const place = <usize>k * p.stride + tile,
        start = rowAt(p.start + place),
        low = rowAt(p.fluxes + place),
        high = rowAt(p.fluxes + place + p.distance),
        earlier = p.earlier ? p.earlier + place : 0,
        row = cells.after(k);
      for (let at: usize = 0; at < ROW; at += STEP) {
        let value = start.get(0, at) - ratio * (high.get(0, at) - low.get(0, at));
        if (earlier) value = real(0.5) * (value + rowAt(earlier).get(0, at));
        row.set(0, at, only(inside.get(0, at) > real(0), value));
      }
    }
    relaxEnergy(p, tile, cells, primitive, tally);
    markPressure(spray, primitive, work, tile, tally);
    cells.write(count, p.result + tile, p.stride);
    primitive.write(count + 1, p.primitives + tile, p.stride);
  }
}

/**
 * A cell without pressure at either face keeps only its kinetic energy. That must follow the mean of two stages too: the
 * mean of two cold states is warm. The trace of gas that a cloud traps against a wall or another cloud would heat up
 * without bound, and stop the clock, so thin cells are capped.
 */
function relaxEnergy(p: RelaxationUpdate, tile: usize, cells: Rows, primitive: Rows, tally: Tally): void {
  const spray = p.spray,
    components = spray.components,
    total = cells.after(spray.energyRow),
    energy = primitive.after(spray.energyRow),
    heated = rowAt(p.heated + tile),
    low = rowAt(p.fluxes + <usize>spray.warmRow * p.stride + tile),
    high = low.from(p.distance);
  const zero = real(0),
    vacuum = real(spray.vacuum),
    thin = real(spray.thinDensity),
    hottest = real(spray.thinEnergy),
    roundOff = real(-spray.leastEnergy),
    lowest = real(-p.deficit),
    isSecond = p.earlier != 0;
  let repairs = zero;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const warmth = low.get(0, at) + high.get(0, at) + (isSecond ? heated.get(0, at) : zero),
      density = cells.get(0, at),
      occupied = density > vacuum,
      inverse = only(occupied, real(1) / density);
    const kinetic = splitMotion(components, only(occupied, density), inverse, cells.from(at), primitive.from(at)),
      internal = only(warmth > zero, (total.get(0, at) - kinetic) * inverse);
    tally.blame(
      not((density >= zero) & (internal >= lowest) & finite(density + kinetic + total.get(0, at))),
      tile + at,
    );
    const isHot = (internal > hottest) & (density < thin),
      kept = pick(isHot, hottest, larger(internal, zero));
    repairs += only(isHot | (internal < roundOff), real(1));
    heated.set(0, at, warmth);
    total.set(0, at, pick(isHot | (occupied & (internal <= zero)), kinetic + density * kept, total.get(0, at)));
    energy.set(0, at, kept);
  }
  tally.repairs += countOf(repairs);
}
