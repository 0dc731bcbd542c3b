// The step of the gas particles (Anand and Jenny 2009, equations 7, 9 and 12), with the corrections that keep them consistent with
// the mean flow, and the control of their number.
import { equal, larger, only, pick, real, root } from "lanes";
import { expm1 } from "../lanes/exponential";
import { uniforms } from "../lanes/random";
import { Tally, countOf } from "../lanes/tally";
import { Doubles, ROW, Rows, STEP, TILE } from "../lanes/tile";
import { Particle } from "../particles/store";
import { normalRows, numberItems } from "../stochastic/draws";
import { asPlace, gatherRecords, placeAt, rowOf } from "../stochastic/records";
import { axialAt, radialAt, radiusOf, stepFluctuation, turnVelocity } from "./fluctuation";
import { CELL, COPIES, FREQUENCY, PdfArray, PdfCell, PdfDraw, PdfGas, VAPOUR, locatePdfTile } from "./gas";

/** The scratch after the rows of a record. */
export enum PdfGasRow {
  place,
  spare,
  x,
  y,
  dt,
  u,
  v,
  w,
  nextU,
  nextV,
  nextW,
  noiseU,
  noiseV,
  noiseW,
  noiseFrequency,
  last,
  rows,
}

const MOST_COPIES = 8.0;

/** Takes tiles of `sorted` into `moved`. The tally's repairs are the frequencies that were raised to 0. */
export function stepPdfGas(p: PdfGas, from: i32, to: i32, cells: Rows, tally: Tally): void {
  const own = cells.after(PdfCell.entries),
    places = own.after(PdfGasRow.place),
    c0 = real(p.c0);
  for (let tile = from; tile < to; tile++) {
    const count = min(TILE, p.sorted.count - tile * TILE);
    numberItems(tile * TILE, places);
    normalRows(p.seed, places, p.step, PdfDraw.gas, 4, own.after(PdfGasRow.noiseU));
    for (let at: usize = 0; at < ROW; at += STEP) places.set(0, at, asPlace(rowOf(p.sorted, CELL, tile).get(0, at)));
    gatherRecords(p.records, PdfCell.entries, places, PdfCell.halfStep, PdfCell.gasU - PdfCell.halfStep, cells);
    startStep(p, tile, cells);
    if (p.dt == 0) locatePdfTile(p, own.after(PdfGasRow.x), own.after(PdfGasRow.y), places);
    gatherRecords(p.records, PdfCell.entries, places, 0, PdfCell.halfStep, cells);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const cell = cells.from(at),
        r = own.from(at),
        pace =
          cell.get(PdfCell.pace, 0) +
          cell.get(PdfCell.paceX, 0) * r.get(PdfGasRow.x, 0) +
          cell.get(PdfCell.paceY, 0) * r.get(PdfGasRow.y, 0),
        dt = p.dt > 0 ? real(p.dt) : real(1) / pace;
      r.set(PdfGasRow.dt, 0, dt);
      stepFluctuation(c0, dt, cell, r.after(PdfGasRow.noiseU), r.after(PdfGasRow.u), r.after(PdfGasRow.nextU));
    }
    tally.repairs += stepFrequency(p, tile, cells);
    if (p.dt == 0) move(p, tile, cells);
    rowOf(p.moved, COPIES, tile).fill(1, 1);
    own.after(PdfGasRow.nextU).write(3, rowOf(p.moved, Particle.u, tile).start, p.moved.stride);
    if (p.dt > 0) {
      rowOf(p.moved, CELL, tile).copy(1, rowOf(p.sorted, CELL, tile));
      continue;
    }
    locatePdfTile(p, rowOf(p.moved, Particle.x, tile), rowOf(p.moved, Particle.y, tile), places);
    for (let i = 0; i < count; i++)
      settle(p, tile * TILE + i, placeAt(places, i), changetype<Doubles>(own.after(PdfGasRow.spare)));
  }
}

/** The velocity correction, the vapour that a particle gains, and the middle of its way. */
function startStep(p: PdfGas, tile: i32, cells: Rows): void {
  const sorted = p.sorted,
    own = cells.after(PdfCell.entries);
  own.after(PdfGasRow.x).read(2, rowOf(sorted, Particle.x, tile).start, sorted.stride);
  own.after(PdfGasRow.u).read(3, rowOf(sorted, Particle.u, tile).start, sorted.stride);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const cell = cells.from(at),
      r = own.from(at),
      half = cell.get(PdfCell.halfStep, 0),
      gain = cell.get(PdfCell.gain, 0),
      factor = real(1) + cell.get(PdfCell.stretch, 0),
      u = factor * (r.get(PdfGasRow.u, 0) - cell.get(PdfCell.offsetU, 0)),
      v = factor * (r.get(PdfGasRow.v, 0) - cell.get(PdfCell.offsetV, 0)),
      w = factor * (r.get(PdfGasRow.w, 0) - cell.get(PdfCell.offsetW, 0));
    r.set(PdfGasRow.u, 0, u);
    r.set(PdfGasRow.v, 0, v);
    r.set(PdfGasRow.w, 0, w);
    r.set(PdfGasRow.x, 0, p.alongX.clamp(r.get(PdfGasRow.x, 0) + half * (cell.get(PdfCell.centreU, 0) + u)));
    r.set(
      PdfGasRow.y,
      0,
      p.alongY.clamp(radiusOf(r.get(PdfGasRow.y, 0) + half * (cell.get(PdfCell.centreV, 0) + v), half * w)),
    );
    rowOf(p.moved, Particle.weight, tile).set(
      0,
      at,
      rowOf(sorted, Particle.weight, tile).get(0, at) * (real(1) + gain),
    );
    rowOf(p.moved, VAPOUR, tile).set(
      0,
      at,
      larger((rowOf(sorted, VAPOUR, tile).get(0, at) + gain) / (real(1) + gain), real(0)),
    );
  }
}

/**
 * Equation 12 with frozen coefficients has a known mean and variance. With z = (C3 + S_omega) Omega dt, f = (1 - e^-z)/z and
 * b = C3 Omega <omega> dt they are omega e^-z + b f and 2 C4 b f (omega e^-z + b f/2). z may have either sign.
 */
function stepFrequency(p: PdfGas, tile: i32, cells: Rows): f64 {
  const before = rowOf(p.sorted, FREQUENCY, tile),
    after = rowOf(p.moved, FREQUENCY, tile),
    weights = rowOf(p.sorted, Particle.weight, tile),
    zero = real(0);
  let clipped = zero;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const cell = cells.from(at),
      r = cell.after(PdfCell.entries),
      dt = r.get(PdfGasRow.dt, 0),
      z = cell.get(PdfCell.frequencyLoss, 0) * dt,
      fall = expm1(-z),
      span = pick(equal(z, zero), dt, -(dt * fall) / z),
      fed = real(p.c3) * cell.get(PdfCell.rate, 0) * cell.get(PdfCell.meanFrequency, 0) * span,
      kept = before.get(0, at) * (real(1) + fall),
      spread = root(real(p.c4) * fed * (kept + kept + fed)),
      next = kept + fed + spread * r.get(PdfGasRow.noiseFrequency, 0);
    clipped += only((next < zero) & (weights.get(0, at) > zero), real(1));
    after.set(0, at, larger(next, zero));
  }
  return countOf(clipped);
}

/** In three dimensions, and then back into the meridian plane. */
function move(p: PdfGas, tile: i32, cells: Rows): void {
  const x = rowOf(p.sorted, Particle.x, tile),
    y = rowOf(p.sorted, Particle.y, tile),
    nextX = rowOf(p.moved, Particle.x, tile),
    nextY = rowOf(p.moved, Particle.y, tile),
    half = real(0.5);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const fit = cells.from(at).after(PdfCell.u),
      r = cells.from(at).after(PdfCell.entries),
      dt = r.get(PdfGasRow.dt, 0),
      u = axialAt(fit, r.get(PdfGasRow.x, 0)) + half * (r.get(PdfGasRow.u, 0) + r.get(PdfGasRow.nextU, 0)),
      v = radialAt(fit, r.get(PdfGasRow.y, 0)) + half * (r.get(PdfGasRow.v, 0) + r.get(PdfGasRow.nextV, 0)),
      across = y.get(0, at) + dt * v,
      aside = dt * half * (r.get(PdfGasRow.w, 0) + r.get(PdfGasRow.nextW, 0)),
      radius = radiusOf(across, aside),
      inverse = real(1) / radius;
    nextX.set(0, at, x.get(0, at) + dt * u);
    nextY.set(0, at, radius);
    turnVelocity(r.after(PdfGasRow.nextU), across * inverse, aside * inverse);
  }
}

/**
 * Notes the cell of a particle in `moved`, which is the one nearest to it, and its fate. Above twice the cell's target weight it is
 * to be split. Below half of it, it lives on at that weight or not at all, by lot. `shares` is scratch.
 */
@inline export function settle(p: PdfGas, particle: i32, cell: i32, shares: Doubles): void {
  const moved = p.moved,
    x = moved.array(Particle.x)[particle],
    y = moved.array(Particle.y)[particle],
    weights = moved.array(Particle.weight);
  if (i32(x < p.alongX.low) | i32(x > p.alongX.high) | i32(y < p.alongY.low) | i32(y > p.alongY.high)) {
    if (leaves(p, particle, cell, shares)) {
      weights[particle] *= -1;
      moved.array(COPIES)[particle] = 0;
      return;
    }
    cell = p.cellOf(moved.array(Particle.x)[particle], moved.array(Particle.y)[particle]);
  }
  const target = p.array(PdfArray.target)[cell],
    weight = weights[particle];
  moved.array(CELL)[particle] = cell;
  if (weight > 2 * target) moved.array(COPIES)[particle] = min(floor(weight / target), MOST_COPIES);
  else if (2 * weight < target) {
    uniforms(p.seed, particle, p.step, PdfDraw.fate, shares);
    weights[particle] = target;
    if (shares[0] * target > weight) moved.array(COPIES)[particle] = 0;
  }
}

/**
 * Walls reflect. Through the exit, where the mean velocity is U, the gas beyond sends back particles too: for each that leaves with
 * u > U, (u - U)/(u + U) come in with -u. So the net flow is the mean flow's, and where that is 0 the exit is a wall.
 */
function leaves(p: PdfGas, particle: i32, cell: i32, shares: Doubles): bool {
  const moved = p.moved,
    x = moved.array(Particle.x),
    u = moved.array(Particle.u);
  if (x[particle] > p.alongX.high) {
    const mean = max(p.record(cell)[PdfCell.exitU], 0),
      share = mean > 0 ? (u[particle] - mean) / max(u[particle] + mean, mean) : 1;
    uniforms(p.seed, particle, p.step, PdfDraw.fate, shares);
    if (shares[1] > share) return true;
    x[particle] = max(p.alongX.high - share * (x[particle] - p.alongX.high), p.alongX.low);
    u[particle] *= -1;
  }
  if (p.alongX.reflect(x, particle)) u[particle] *= -1;
  if (p.alongY.reflect(moved.array(Particle.y), particle)) moved.array(Particle.v)[particle] *= -1;
  return false;
}
