// The fluxes through walls, inflows and outflows. All is worked out with the normal pointing out of the mesh.
import { larger, magnitude, not, only, real } from "lanes";
import { GAS_DENSITY, GAS_ENERGY, GAS_ROWS, GAS_SOUND, GAS_VELOCITY } from "../fluid/gas-state";
import { FACE_PRESSURE, FASTEST_WAVE } from "../fluid/suliciu";
import { Tally } from "../lanes/tally";
import { Doubles, ROW, Rows, STEP, TILE, rowAt } from "../lanes/tile";
import { Faces } from "../mesh/faces";
import { CELL_ROWS, RelaxedSpray, closeState, markPressure, solveFaces, stateRow, toPrimitive } from "./spray";


@unmanaged
export class RelaxationSide extends Faces {
  spray: RelaxedSpray;
  primitives: usize;
  fluxes: usize;
  stride: usize;
  axis: i32;
  isWall: bool;
  /** The share of the arriving mass that returns, and the factors on its normal and tangential velocity. */
  returned: f64;
  normal: f64;
  tangential: f64;
  /** For each stream, the arrays of its moments 1, u_i and u_i^2 at the faces. */
  streams: usize;
  streamCount: i32;
  /** The mass fluxes onto and in through each face become `kept` times themselves, and the rest times the present ones. */
  arriving: usize;
  entering: usize;
  kept: f64;
}

// Rows of scratch. The first four are states and fluxes.
const INNER = 0;
const OUTER = INNER + GAS_ROWS;
const FLUX = OUTER + GAS_ROWS;
const TOTAL = FLUX + GAS_ROWS;
/** One stream's moments. */
const STREAM = TOTAL + GAS_ROWS;
/** The sum of the subsonic streams, as conserved rows. */
const RESERVOIR = STREAM + 7;
const PRIMITIVE = RESERVOIR + CELL_ROWS;
/** Y of the cell, and then of the face. */
const WARM = PRIMITIVE + CELL_ROWS;
const ARRIVING = WARM + 1;
const ENTERING = ARRIVING + 1;
const WORK = ENTERING + 1;

/**
 * Replaces the fluxes at the tiles of one side's faces. The tally's highest is the fastest wave, and its lowest is
 * negative if any stream can enter. Streams are blamed as `markPressure` does. Scratch: 57 rows, and the equation of state's.
 */
export function relaxationSide(p: RelaxationSide, from: i32, to: i32, rows: Rows, tally: Tally): void {
  const spray = p.spray,
    primitive = rows.after(PRIMITIVE),
    warm = rows.after(WARM),
    kept = real(p.kept),
    added = real(1 - p.kept);
  for (let tile = from; tile < to; tile++) {
    rows.fill(WORK, 0);
    for (let stream = 0; stream < p.streamCount; stream++) admit(p, stream, <usize>tile * ROW, rows, tally);
    toPrimitive(spray, rows.after(RESERVOIR), primitive);
    markPressure(spray, primitive, rows.after(WORK), <usize>tile * ROW, tally);
    turnOutward(p, primitive, rows.after(OUTER), warm);
    gatherCells(p, tile, primitive);
    turnOutward(p, primitive, rows.after(INNER), warm);
    closeState(spray, warm, rows.after(INNER), rows.after(WORK));
    closeState(spray, warm, rows.after(OUTER), rows.after(WORK));
    solveFaces(spray, rows.after(INNER), rows.after(OUTER), rows.after(FLUX));
    for (let at: usize = 0; at < ROW; at += STEP) {
      const mass = rows.get(FLUX + GAS_DENSITY, at),
        arriving = rowAt(p.arriving).after(tile),
        entering = rowAt(p.entering).after(tile);
      rows.set(ARRIVING, at, larger(real(0), mass));
      rows.add(ENTERING, at, larger(real(0), -mass));
      arriving.set(0, at, kept * arriving.get(0, at) + added * rows.get(ARRIVING, at));
      entering.set(0, at, kept * entering.get(0, at) + added * rows.get(ENTERING, at));
      tally.lower(-(rows.get(ENTERING, at) + rows.get(RESERVOIR, at)));
    }
    addFlux(rows, 1 - p.returned, tally);
    if (p.returned > 0) reflect(p, rows, tally);
    scatterFluxes(p, tile, rows.after(TOTAL), warm);
  }
}

/** The cell beside a place in the side's own arrays, or -1 if that is no face. */
function cellAt(p: RelaxationSide, place: i32): i32 {
  const face = place - p.firstFace,
    i = face % p.faceAcross,
    j = face / p.faceAcross;
  return face < 0 || i >= p.along || j >= p.across ? -1 : p.firstCell + i * p.cellAlong + j * p.cellAcross;
}

function gatherCells(p: RelaxationSide, tile: i32, primitive: Rows): void {
  for (let index = 0; index < TILE; index++) {
    const cell = cellAt(p, tile * TILE + index);
    for (let k = 0; k <= p.spray.warmRow; k++)
      primitive.cell(index)[k] = cell < 0 ? 0 : changetype<Doubles>(p.primitives + <usize>k * p.stride)[cell];
  }
}

function scatterFluxes(p: RelaxationSide, tile: i32, total: Rows, warm: Rows): void {
  const components = p.spray.components;
  for (let index = 0; index < TILE; index++) {
    const cell = cellAt(p, tile * TILE + index);
    if (cell < 0) continue;
    const face = cell + max(p.outward, 0);
    for (let k = 0; k < components + 2; k++) {
      const row = stateRow(k, components, p.axis),
        flux = total.cell(index)[row];
      changetype<Doubles>(p.fluxes + <usize>k * p.stride)[face] = p.outward > 0 || row == GAS_VELOCITY ? flux : -flux;
    }
    changetype<Doubles>(p.fluxes + <usize>p.spray.warmRow * p.stride)[face] = warm.cell(index)[0];
  }
}

/** Primitive rows as a state, whose Y joins that of the face. */
function turnOutward(p: RelaxationSide, primitive: Rows, state: Rows, warm: Rows): void {
  const components = p.spray.components,
    sign = real(p.outward > 0 ? 1 : -1);
  for (let k = 0; k < components + 2; k++) state.after(stateRow(k, components, p.axis)).copy(1, primitive.after(k));
  for (let at: usize = 0; at < ROW; at += STEP) {
    state.set(GAS_VELOCITY, at, sign * state.get(GAS_VELOCITY, at));
    warm.set(0, at, larger(warm.get(0, at), primitive.get(components + 2, at)));
  }
}

function addFlux(rows: Rows, share: f64, tally: Tally): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    tally.raise(rows.get(FLUX + FASTEST_WAVE, at));
    for (let k = 0; k < GAS_ROWS; k++) rows.add(TOTAL + k, at, real(share) * rows.get(FLUX + k, at));
  }
}

/**
 * A cold or supersonic stream enters as into vacuum, whatever it meets, and so does any stream of a wall. Others join the
 * reservoir: the outer state of a Riemann problem, which leaves a like gas inside undisturbed.
 */
function admit(p: RelaxationSide, stream: i32, tile: usize, rows: Rows, tally: Tally): void {
  const spray = p.spray,
    components = spray.components,
    count = 1 + 2 * components;
  const moments = rows.after(STREAM),
    primitive = rows.after(PRIMITIVE),
    outer = rows.after(OUTER),
    least = real(p.isWall ? 0 : 1);
  moments.read(count, p.streams + <usize>(stream * count) * p.faceStride + tile, p.faceStride);
  for (let at: usize = 0; at < ROW; at += STEP) {
    let twice = real(0);
    for (let k = components + 1; k < count; k++) twice += moments.get(k, at);
    moments.set(components + 1, at, real(0.5) * twice);
  }
  toPrimitive(spray, moments, primitive);
  markPressure(spray, primitive, rows.after(WORK), tile, tally);
  turnOutward(p, primitive, outer, rows.after(WARM));
  closeState(spray, primitive.after(spray.warmRow), outer, rows.after(WORK));
  for (let at: usize = 0; at < ROW; at += STEP) {
    const joins = magnitude(outer.get(GAS_VELOCITY, at)) < least * outer.get(GAS_SOUND, at);
    for (let k = 0; k < components + 2; k++) rows.add(RESERVOIR + k, at, only(joins, moments.get(k, at)));
    for (let k = 0; k < GAS_ROWS; k++) outer.set(k, at, only(not(joins), outer.get(k, at)));
  }
  solveFaces(spray, rows.after(INNER), outer, rows.after(FLUX));
  for (let at: usize = 0; at < ROW; at += STEP) rows.add(ENTERING, at, -rows.get(FLUX + GAS_DENSITY, at));
  addFlux(rows, 1, tally);
}

/**
 * What returns from a wall feels the pressure of a collision with its mirror image. The arriving mass, which is what would
 * leave into vacuum, loses the tangential momentum and the energy that the restitutions take from each particle.
 */
function reflect(p: RelaxationSide, rows: Rows, tally: Tally): void {
  const components = p.spray.components,
    inner = rows.after(INNER),
    mirror = rows.after(OUTER),
    flux = rows.after(FLUX);
  mirror.copy(GAS_ROWS, inner);
  for (let at: usize = 0; at < ROW; at += STEP) mirror.set(GAS_VELOCITY, at, -inner.get(GAS_VELOCITY, at));
  solveFaces(p.spray, inner, mirror, flux);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const mass = rows.get(ARRIVING, at),
      thermal = inner.get(GAS_ENERGY, at) / real(<f64>components),
      towards = larger(inner.get(GAS_VELOCITY, at), real(0));
    let lost = real(1 - p.normal * p.normal) * (thermal + real(0.5) * towards * towards);
    for (let row = GAS_VELOCITY + 1; row < GAS_VELOCITY + components; row++) {
      const along = inner.get(row, at);
      flux.set(row, at, real(1 - p.tangential) * mass * along);
      lost += real(1 - p.tangential * p.tangential) * (thermal + real(0.5) * along * along);
    }
    flux.set(GAS_DENSITY, at, real(0));
    flux.set(GAS_VELOCITY, at, flux.get(FACE_PRESSURE, at));
    flux.set(GAS_ENERGY, at, mass * lost);
  }
  addFlux(rows, p.returned, tally);
}
