// One sweep of a Gaussian method's split step.
import { larger, only, pick, real } from "lanes";
import { ClosureKind } from "../closures/closure";
import { Tally, countOf } from "../lanes/tally";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { Limiter, reconstruct } from "../transport/limiter";
import { Inflow } from "../transport/sides";
import { balance, empty, fetchSwept, holdsParticles, resetRing, setOccupied, slotOf } from "../transport/ring";
import { emitHalfRanges } from "./half-range";
import { invertMixture } from "./inversion";
import { GUARDED, MASS, MIXTURE_ROWS, projectMixture } from "./mixture";
import { emitNodes } from "./node-flux";
import { LIMITED, OUTSIDE, SECOND } from "./pair";
import { MixtureSettings } from "./settings";
import { LEVEL, placesOf } from "./table";


@unmanaged
export class MixtureSweep extends Inflow {
  /** The same block as `closure`. */
  settings: MixtureSettings;
  /** From a cell to its neighbour: in tiles, 1 at least; and in bytes. */
  distance: i32;
  neighbour: usize;
}

// The rows of work: a cell's bound on its speeds, the mixture, its moments, and the fluxes' own work.
const SPEED = 0,
  MIXTURE = 1,
  PROJECTED = MIXTURE + MIXTURE_ROWS,
  TABLES = PROJECTED + 16;

function emit(p: MixtureSweep, tile: usize, fluxes: Rows, work: Rows): void {
  const c = p.settings,
    mixture = work.after(MIXTURE),
    tables = work.after(TABLES);
  invertMixture(c, p.axis, p.moments + tile, p.stride, tables, mixture);
  projectMixture(c, p.axis, mixture, tables, work.after(PROJECTED));
  if (c.kind == ClosureKind.gaussianEqmom) emitHalfRanges(c, p.axis, mixture, tables, fluxes, work.after(SPEED));
  else emitNodes(c, p.axis, mixture, tables, fluxes, work.after(SPEED));
}

function measure(p: MixtureSweep, tile: usize, work: Rows, tally: Tally): void {
  const mixture = work.after(MIXTURE);
  let limited = real(0),
    repaired = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const inside = rowAt(p.inside + tile).get(0, at);
    tally.raiseAt(only(inside > real(0), work.get(SPEED, at)), <i32>((tile + at) / 8));
    limited += inside * mixture.get(LIMITED, at);
    repaired += inside * larger(mixture.get(OUTSIDE, at), mixture.get(GUARDED, at));
  }
  tally.count += countOf(limited);
  tally.repairs += countOf(repaired);
}

/**
 * Writes `projected`, and the `rates` of this axis alone. The tally's highest is the largest bound on a speed; it counts
 * the limiter's cells, and its repairs are the guard's. Scratch: (2 distance + 1)(2 count + 1), and the work.
 */
export function sweepMixtures(p: MixtureSweep, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const c = p.settings,
    distance = p.distance,
    length = 2 * distance + 1,
    rows = 2 * c.count + 1,
    work = resetRing(scratch, length, rows);
  for (let tile = from - distance; tile < to + distance; tile++) {
    const place = <usize>tile * ROW,
      slot = slotOf(scratch, tile, length, rows),
      isOwn = tile >= from && tile < to;
    if (isOwn) fetchSwept(p, tile, to, work);
    if (tile >= 0 && tile < p.tiles && holdsParticles(c, rowAt(p.moments + place))) {
      emit(p, place, slot.after(1), work);
      setOccupied(slot, true);
      if (p.limiter != Limiter.none) steepen(p, place, slot.after(1), work);
      if (isOwn) measure(p, place, work, tally);
      if (isOwn) record(p, place, work);
    } else {
      empty(slot, rows);
      if (isOwn) work.read(c.count, p.moments + place, p.stride);
      if (isOwn) work.write(c.count, p.projected + place, p.stride);
    }
    const settled = tile - distance;
    if (settled >= from)
      balance(
        p,
        p.axis,
        settled,
        slotOf(scratch, settled - distance, length, rows),
        slotOf(scratch, settled, length, rows),
        slot,
        true,
      );
  }
}

/** Quasi-second order: the density gets a slope, and the shape of the distribution none. So no nodes are paired between cells. */
function steepen(p: MixtureSweep, tile: usize, fluxes: Rows, work: Rows): void {
  const count = p.settings.count,
    faces = work.after(TABLES),
    own = p.moments + tile;
  // Only the outermost ghost cells read beyond the array, and what they emit reaches no real cell.
  reconstruct(p.limiter, 1, rowAt(own - p.neighbour), rowAt(own), rowAt(own + p.neighbour), faces, faces.after(1));
  for (let side = 0; side < 2; side++) {
    for (let at: usize = 0; at < ROW; at += STEP) {
      const mass = work.get(MIXTURE + MASS, at),
        ratio = only(mass > real(0), faces.get(side, at) / mass);
      for (let k = 0, flux = fluxes.after(side * count).from(at); k < count; k++, flux = flux.after(1))
        flux.set(0, 0, ratio * flux.get(0, 0));
    }
  }
}

/**
 * A step starts from the moments of the mixture. What it does not match would stay behind while the mass leaves, and
 * `gaussian-eqmom` in two components would blow up. A surplus of a pure fourth moment is harmless while no other sweep
 * inverts it, so on a line the other schemes keep it, as their papers do.
 * Mass and momentum keep their bits, and so does a vacuum cell.
 */
function record(p: MixtureSweep, tile: usize, work: Rows): void {
  const c = p.settings,
    places = placesOf(c, p.axis),
    mixture = work.after(MIXTURE),
    keepsSurplus = c.components == 1 || (c.kind == ClosureKind.multiGaussian && p.dimensions == 1),
    zero = real(0);
  for (let k = 0; k < c.count; k++) {
    const offset = <usize>k * p.stride + tile,
      stored = rowAt(p.moments + offset),
      result = rowAt(p.projected + offset),
      own = work.after(PROJECTED + k);
    if (k <= c.components) {
      result.copy(1, stored);
      continue;
    }
    if (keepsSurplus && places[k] % LEVEL == 0) {
      for (let at: usize = 0; at < ROW; at += STEP)
        own.update(0, at, mixture.get(SECOND, at) * (real(1) - mixture.get(OUTSIDE, at)) > zero, stored.get(0, at));
    } else if (keepsSurplus && places[k] == 4) {
      for (let at: usize = 0; at < ROW; at += STEP) own.set(0, at, larger(own.get(0, at), stored.get(0, at)));
    }
    for (let at: usize = 0; at < ROW; at += STEP)
      result.set(0, at, pick(mixture.get(MASS, at) > zero, own.get(0, at), stored.get(0, at)));
  }
}

/** `addInflow` for a mixture. Its highest is that of `sweepMixtures`. Scratch: 2 count, and the work. */
export function addMixtureInflow(p: MixtureSweep, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const count = p.settings.count,
    work = scratch.after(2 * count);
  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    emit(p, tile, scratch, work);
    measure(p, tile, work, tally);
    scratch.after(p.inward > 0 ? count : 0).addTo(count, p.rates + tile, p.stride);
  }
}
