// The Langevin step. The full model's gains differ along the mean slip and across it. Instead of turning into that frame, every
// component takes the gains across, and the part of each vector along the slip takes the difference.
import { Real, any, larger, magnitude, real } from "lanes";
import { Tally } from "../lanes/tally";
import { ROW, Rows, STEP, TILE } from "../lanes/tile";
import { Particle } from "../particles/store";
import { normalRows } from "../stochastic/draws";
import { clearTail, gatherRecords, rowOf } from "../stochastic/records";
import { ALONG_GAINS, GRADIENTS, LangevinCell, RECORD, findRecordGains } from "./cells";
import { LangevinCloud, LangevinDraw, SEEN, cellAlong, confine, locateTile, takeOwnDrag } from "./cloud";
import { LangevinGain, nextOwn, nextSeen, wayGone } from "./gains";

// The scratch after the rows of a record.
const PLACES = RECORD;
/** Three rows of noise along the slip; then what s, q and x gain along it. */
const ALONG = PLACES + 1;
const NOISE = ALONG + 3;

/**
 * Advances tiles of particles. The tally counts those that have left, and its highest is the most cells that one crosses in a
 * second. Scratch: a record's rows and 17.
 */
export function stepLangevin(p: LangevinCloud, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const store = p.store,
    components = p.components,
    places = scratch.after(PLACES);
  for (let tile = from; tile < to; tile++) {
    locateTile(p, tile, places);
    gatherRecords(p.records, RECORD, places, 0, 2 * components, scratch);
    if (p.isFull || p.hasOwnDrag) gatherRecords(p.records, RECORD, places, LangevinCell.axisX, 8, scratch);
    if (p.hasOwnDrag) {
      takeOwnDrag(p, tile, scratch.after(LangevinCell.dragRate));
      findRecordGains(p, scratch);
    } else gatherRecords(p.records, RECORD, places, LangevinCell.gains, LangevinGain.rows << i32(p.isFull), scratch);
    if (p.isLinear) interpolateGas(p, tile, scratch);
    normalRows(
      p.seed,
      rowOf(store, Particle.id, tile),
      p.step,
      LangevinDraw.step,
      3 * components,
      scratch.after(NOISE),
    );

    if (p.isFull) stepAlongSlip(p, tile, scratch);
    for (let i = 0; i < components; i++) {
      if (p.isFull) stepComponent(true, p, tile, i, scratch);
      else stepComponent(false, p, tile, i, scratch);
    }
    clearTail(store, tile);
    watchSides(p, tile, tally);
  }
}

function interpolateGas(p: LangevinCloud, tile: i32, scratch: Rows): void {
  const box = p.box;
  gatherRecords(p.records, RECORD, scratch.after(PLACES), GRADIENTS, 10, scratch);
  for (let j = 0; j < box.dimensions; j++) {
    const low = real(box.low(j)),
      spacing = real(box.spacing(j)),
      scale = real(1 / box.spacing(j)),
      last = real(box.cells(j) - 1);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const x = rowOf(p.store, j, tile).get(0, at),
        offset = x - low - spacing * (cellAlong(x, low, scale, last) + real(0.5));
      for (let i = 0; i < p.components; i++)
        scratch.add(LangevinCell.gasX + 2 * i, at, offset * scratch.get(GRADIENTS + 3 * i + j, at));
    }
  }
}

function stepAlongSlip(p: LangevinCloud, tile: i32, scratch: Rows): void {
  const components = p.components,
    store = p.store;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const rows = scratch.from(at),
      along = rows.after(ALONG),
      gains = rows.after(ALONG_GAINS),
      zero = real(0);
    let s: Real = zero,
      q = zero,
      force = zero,
      gravity = zero,
      first = zero,
      second = zero,
      third = zero;
    for (let i = 0; i < components; i++) {
      const share = rows.get(LangevinCell.axisX + i, 0),
        cell = rows.after(2 * i),
        gas = cell.get(LangevinCell.gasX, 0),
        noise = rows.after(NOISE + 3 * i);
      s += share * (rowOf(store, SEEN + i, tile).get(0, at) - gas);
      q += share * (rowOf(store, Particle.u + i, tile).get(0, at) - gas);
      force += share * cell.get(LangevinCell.forceX, 0);
      gravity += share * real(p.gravity[i]);
      first += share * noise.get(0, 0);
      second += share * noise.get(1, 0);
      third += share * noise.get(2, 0);
    }
    along.set(0, 0, first);
    along.set(1, 0, second);
    along.set(2, 0, third);
    const seen = nextSeen(gains, s, force, along),
      own = nextOwn(gains, s, q, force, gravity, along);
    along.set(2, 0, wayGone(gains, s, q, force, gravity, along));
    along.set(0, 0, seen);
    along.set(1, 0, own);
  }
}


@inline function stepComponent(isFull: bool, p: LangevinCloud, tile: i32, i: i32, scratch: Rows): void {
  const store = p.store,
    seenRow = rowOf(store, SEEN + i, tile),
    ownRow = rowOf(store, Particle.u + i, tile),
    // Along an axis that the mesh lacks, the way is lost in the scratch.
    position = i < p.box.dimensions ? rowOf(store, i, tile) : scratch.after(PLACES),
    gravity = real(p.gravity[i]),
    dt = real(p.dt);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const rows = scratch.from(at),
      gains = rows.after(LangevinCell.gains),
      noise = rows.after(NOISE + 3 * i),
      cell = rows.after(2 * i),
      gas = cell.get(LangevinCell.gasX, 0),
      force = cell.get(LangevinCell.forceX, 0),
      s = seenRow.get(0, at) - gas,
      q = ownRow.get(0, at) - gas;
    let seen = nextSeen(gains, s, force, noise),
      own = nextOwn(gains, s, q, force, gravity, noise),
      way = wayGone(gains, s, q, force, gravity, noise);
    if (isFull) {
      const share = rows.get(LangevinCell.axisX + i, 0);
      seen += share * rows.get(ALONG, 0);
      own += share * rows.get(ALONG + 1, 0);
      way += share * rows.get(ALONG + 2, 0);
    }
    seenRow.set(0, at, gas + seen);
    ownRow.set(0, at, gas + own);
    position.add(0, at, gas * dt + way);
  }
}

function watchSides(p: LangevinCloud, tile: i32, tally: Tally): void {
  const store = p.store,
    box = p.box;
  let beyond = real(0),
    pace = real(0);
  for (let axis = 0; axis < box.dimensions; axis++) {
    const position = rowOf(store, axis, tile),
      velocity = rowOf(store, Particle.u + axis, tile),
      low = real(box.low(axis)),
      high = real(box.high(axis));
    let speed = real(0);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const x = position.get(0, at);
      beyond = larger(beyond, larger(low - x, x - high));
      speed = larger(speed, magnitude(velocity.get(0, at)));
    }
    pace = larger(pace, speed / real(box.spacing(axis)));
  }
  tally.raise(pace);
  if (!any(beyond > real(0))) return;
  for (let i = tile * TILE; i < min((tile + 1) * TILE, store.count); i++) tally.count += f64(confine(p, i));
}
