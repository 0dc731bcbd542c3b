// A stage of the hyperbolic step, unsplit in direction. It walks the tiles in the order of memory, and keeps the faces
// along y of one row of the mesh, so that each face is solved once and none is stored for the whole mesh.
import { follow, larger, only, real } from "lanes";
import { Tally } from "../lanes/tally";
import { ROW, Rows, STEP, TILE, rowAt } from "../lanes/tile";
import { DustFace, dustOf, emptyDust, faceRows, isDusty } from "./face";
import { Local } from "./finite-size";
import { KEPT_ROWS, findFluxes, startFluxes } from "./fluxes";
import { DustyFlow, DustyLedger, holdsAny } from "./model";
import { FacePair, Rates, addCoupling, addFluxes, addSlopes, findVorticity, startRates } from "./rates";
import { clearDust } from "./recover";
import { repeatsStencil } from "./repeats";

/** Enough for the fluxes and for the rates. */
const WORK_ROWS = 240;


@unmanaged
export class DustyStage {
  flow: DustyFlow;
  /** result = kept start + (1 - kept) (current + dt rates). The result may take the place of `current`. */
  start: usize;
  current: usize;
  result: usize;
  kept: f64;
  dt: f64;
  /** The share of these rates in the step's result. */
  weight: f64;
  /** Tiles in a row of the mesh, and the place in it of the first real cell. */
  columns: i32;
  ghosts: i32;
  cellsX: i32;
  cellsY: i32;
  perDx: f64;
  perDy: f64;
  /** The axis that is a radius, or -1; and for it the areas of each cell's lower faces over its volume, then the upper. */
  radial: i32;
  areas: usize;
  /** A bit for each side that dust may pass: xmin, xmax, ymin, ymax. */
  open: i32;
  lift: f64;
  finiteSize: bool;
}

/** Scratch: 245 rows, and those of three tiles of faces; in two dimensions, of `columns` + 1 more. */
export function advanceDusty(p: DustyStage, from: i32, to: i32, scratch: Rows, _tally: Tally): void {
  const flow = p.flow,
    columns = p.columns,
    pitch = <usize>columns * ROW,
    size = faceRows(flow, true);
  const alongX = changetype<FacePair>(scratch),
    alongY = changetype<FacePair>(scratch.after(1)),
    planeAreas = scratch.after(2),
    work = scratch.after(5),
    rates = changetype<Rates>(work.after(KEPT_ROWS)),
    ring = work.after(WORK_ROWS + 3 * size);
  let next = work.after(WORK_ROWS);
  alongX.low = next.after(size);
  alongX.high = next.after(2 * size);
  alongX.perSpacing = p.perDx;
  alongY.perSpacing = p.perDy;
  alongX.lowArea = alongX.highArea = planeAreas;
  alongY.lowArea = alongY.highArea = planeAreas.after(1);
  alongX.lowArea.fill(1, p.perDx);
  alongY.lowArea.fill(1, p.perDy);
  startFluxes(work);

  // The second value of a tile of faces in the ring is the item above them.
  for (let slot = 0; flow.dimensions > 1 && slot <= columns; slot++) ring.after(slot * size).cell(1)[0] = -1;

  let dusty = false,
    nextFor = -1;
  for (let item = from; item < to; item++) {
    const offset = flow.offsetOf(item),
      column = item % columns,
      hadDust = holdsAny(rowAt(p.start + offset + <usize>flow.gasArrays * flow.stride));
    if (item > from && (dusty || !hadDust) && mayRepeat(p, item, dusty) && repeatsStencil(flow, offset, pitch, dusty)) {
      update(p, offset, dusty, rates);
      continue;
    }
    if (nextFor != item) findFluxes(flow, 0, offset, 8, next, work);
    const spare = alongX.low;
    alongX.low = next;
    next = spare;
    // The last cells of a row are not real, so any faces will do beyond them.
    const beyond = column + 1 < columns ? next : alongX.low;
    if (column + 1 < columns) {
      findFluxes(flow, 0, offset + ROW, 8, next, work);
      nextFor = item + 1;
    }
    dusty = hadDust || isDusty(alongX.low) || isDusty(beyond);
    if (flow.dimensions > 1) {
      alongY.low = ring.after((item % (columns + 1)) * size);
      alongY.high = ring.after(((item + columns) % (columns + 1)) * size);
      if (alongY.low.cell(1)[0] != item) findFluxes(flow, 1, offset, pitch, alongY.low, work);
      findFluxes(flow, 1, offset + pitch, pitch, alongY.high, work);
      alongY.high.cell(1)[0] = item + columns;
      dusty = dusty || isDusty(alongY.low) || isDusty(alongY.high);
      if (dusty) completeFaces(flow, alongY.low, alongY.high);
    }
    if (dusty) completeFaces(flow, alongX.low, beyond);
    shiftFaces(faceRows(flow, dusty), alongX.low, beyond, alongX.high);
    if (p.radial >= 0) {
      const curved = p.radial == 0 ? alongX : alongY;
      curved.lowArea = rowAt(p.areas + offset);
      curved.highArea = rowAt(p.areas + flow.stride + offset);
    }

    const rows = flow.gasArrays + (dusty ? flow.dustArrays : 0);
    startRates(flow, offset, dusty, rates);
    for (let axis = 0; axis < flow.dimensions; axis++) {
      const faces = axis == 0 ? alongX : alongY;
      addFluxes(flow, axis, offset, rows, faces, rates);
      if (dusty) addSlopes(flow, axis, faces, rates);
      if (dusty) bookSides(p, item, axis, faces, scratch.after(4));
    }
    if (dusty) {
      if (flow.dimensions > 1) findVorticity(flow, offset, pitch, p.perDx, p.perDy, rates);
      addCoupling(flow, offset, p.lift, p.finiteSize, rates);
    }
    update(p, offset, dusty, rates);
  }
}

/** Not along a radius, nor next to the ends of a row, nor where dust may have to be booked. */
@inline function mayRepeat(p: DustyStage, item: i32, dusty: bool): bool {
  const column = item % p.columns,
    row = item / p.columns,
    sides = (row == 0 ? 4 : 0) | (row == p.cellsY - 1 ? 8 : 0);
  return p.radial != 0 && column > 1 && (column + 1) * TILE < p.ghosts + p.cellsX && !(dusty && (p.open & sides) != 0);
}

function completeFaces(flow: DustyFlow, low: Rows, high: Rows): void {
  if (!isDusty(low)) emptyDust(flow, low);
  if (!isDusty(high)) emptyDust(flow, high);
}

/** A cell's upper face along x is the lower face of the next. */
function shiftFaces(rows: i32, low: Rows, beyond: Rows, high: Rows): void {
  for (let k = 1; k < rows; k++) {
    const from = low.after(k),
      to = high.after(k);
    for (let at: usize = 0; at < ROW - STEP; at += STEP) to.set(0, at, from.get(0, at + 8));
    to.set(0, ROW - STEP, follow(from.get(0, ROW - STEP), beyond.get(k, 0)));
  }
}

/** The cells that are not real keep the harmless state that they were given. */
function update(p: DustyStage, offset: usize, dusty: bool, rates: Rates): void {
  const flow = p.flow,
    inside = rowAt(flow.inside + offset),
    kept = real(p.kept),
    dt = real(p.dt),
    stride = flow.stride,
    moments = p.result + offset + <usize>flow.gasArrays * stride,
    rows = flow.gasArrays + (dusty ? flow.dustArrays : 0);
  if (dusty) flow.array(flow.layout.dilation, offset).copy(1, rates.local.after(Local.DILATION));
  else if (holdsAny(rowAt(moments))) clearDust(flow, moments);
  for (let k = 0, place = offset; k < rows; k++, place += stride) {
    const start = rowAt(p.start + place),
      current = rowAt(p.current + place),
      result = rowAt(p.result + place),
      rate = rates.conserved.after(k);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const moved = current.get(0, at) + only(inside.get(0, at) > real(0), dt * rate.get(0, at));
      result.set(0, at, moved + kept * (start.get(0, at) - moved));
    }
  }
  // A neighbour's pressure may have reached a tile that none of its dust has.
  if (dusty && !holdsAny(rowAt(moments))) clearDust(flow, moments);
}

/** Books the dust that passes the mesh's sides along one axis. */
function bookSides(p: DustyStage, item: i32, axis: i32, faces: FacePair, amounts: Rows): void {
  const flow = p.flow,
    offset = flow.offsetOf(item),
    inside = rowAt(flow.inside + offset),
    volume = flow.array(flow.layout.volume, offset);
  for (let side = 0; side < 2; side++) {
    const cell = p.ghosts + side * (p.cellsX - 1) - (item % p.columns) * TILE,
      touches = axis == 0 ? cell >= 0 && cell < TILE : item / p.columns == side * (p.cellsY - 1);
    if (!touches || !(p.open & (1 << (2 * axis + side)))) continue;
    const flux = dustOf(flow, side == 0 ? faces.low : faces.high).after(DustFace.VOLUME_FLUX),
      area = side == 0 ? faces.lowArea : faces.highArea;
    for (let entry = DustyLedger.entered; entry <= DustyLedger.left; entry++) {
      const sign = real((side == 0) == (entry == DustyLedger.entered) ? 1 : -1);
      for (let at: usize = 0; at < ROW; at += STEP) {
        const amount = larger(sign * flux.get(0, at), real(0)) * area.get(0, at) * volume.get(0, at);
        amounts.set(0, at, only(inside.get(0, at) > real(0), amount));
      }
      for (let i = 0; axis == 0 && i < TILE; i++) if (i != cell) amounts.cell(i)[0] = 0;
      flow.book(item, entry, p.weight * p.dt, amounts);
    }
  }
}
