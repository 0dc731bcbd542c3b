// One step of drops in a given gas: drag and motion, then stripping (Baranger et al., eqs. 1.9-1.10).
import { any, floored, larger, not, only, pick, real, root, smaller } from "lanes";
import { runRate } from "../expression/host";
import { Parcel, SprayDraw } from "../injection/parcels";
import { finite } from "../lanes/exact";
import { uniforms } from "../lanes/random";
import { Tally, countOf } from "../lanes/tally";
import { Doubles, Integers, ROW, Rows, STEP, TILE, rowAt } from "../lanes/tile";
import { Store } from "../particles/store";
import { DragLaw } from "../sources/drag";
import { DropDrag, dropRate } from "../sources/drop-drag";
import { WaveModel, WaveRow, solveWaves } from "./wave";

/** For each parcel: how many children each of its drops has in this step; if any, their radius, and their kick and its normal. */
export enum Litter {
  children,
  radius,
  kick,
  normalX,
  normalY,
  normalZ,
  arrays,
}

/**
 * Sums over a tile, for the mean rates at which drag and stripping act. Each drop counts by its mass and by what is left to
 * happen to it: its slip, or its excess over the children's radius. So a mist of fine children does not set the step.
 */
export enum Pace {
  drag,
  dragWeight,
  stripping,
  strippingWeight,
  sums,
}


@unmanaged
export class Stripping {
  store: Store;
  /** Takes the step, so that one that fails or is too long leaves the store as it was. */
  moved: Store;
  litters: usize;
  drag: DropDrag;
  model: WaveModel;
  /** Over x, y, z and t: the programs of the gas's three velocities and of its density. */
  programs: Integers;
  gravity: Doubles;
  gasViscosity: f64;
  hasCriterion: bool;
  isStochastic: bool;
  seed: u32;
  step: u32;
  time: f64;
  dt: f64;
  /** Takes the sums of `Pace` for each tile. Drag's rate is the change of a velocity over the greater of its own and `speed`. */
  paces: Doubles;
  speed: f64;
}

/** Within this share of the children's radius, a mother needs ever fewer steps. */
const SETTLED = 0.01;

// Rows of scratch, after those of a parcel. The time lies over the velocity while the gas is read.
const GAS = Parcel.arrays,
  DENSITY = GAS + 3,
  SLIP = GAS + 4,
  DRAG = GAS + 5,
  SPAN = GAS + 6,
  ACTIVE = GAS + 7,
  MASS = GAS + 8,
  PACE = GAS + 9,
  LITTER = PACE + Pace.sums,
  WAVE = LITTER + Litter.arrays,
  STACK = WAVE + WaveRow.rows;

/** Reads a tile, and the gas around it. The places after the last parcel get drops that do nothing. */
function fetch(p: Stripping, tile: usize, rows: Rows, tally: Tally): void {
  const store = p.store,
    stack = rows.after(STACK);
  rows.read(3, store.data + tile, store.stride);
  rows.after(3).fill(1, p.time);
  for (let k = 0; k < 4; k++) {
    runRate(changetype<Doubles>(p.programs[k]), rows, stack);
    rows.after(GAS + k).copy(1, stack);
  }
  rows.after(3).read(Parcel.arrays - 3, store.data + 3 * store.stride + tile, store.stride);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = rows.from(at),
      isReal = own.get(Parcel.weight, 0) > real(0),
      density = own.get(DENSITY, 0),
      sum = own.get(GAS, 0) + own.get(GAS + 1, 0) + own.get(GAS + 2, 0) + density;
    tally.blame(isReal & not(finite(sum) & (density >= real(0))), tile + at);
    const radius = pick(isReal, own.get(Parcel.radius, 0), real(1));
    own.set(Parcel.radius, 0, radius);
    own.set(MASS, 0, own.get(Parcel.weight, 0) * radius * radius * radius);
    own.set(SPAN, 0, only(isReal, real(p.dt) - own.get(Parcel.delay, 0)));
  }
}

/** Also the Weber number. */
function measureSlip(p: Stripping, rows: Rows): void {
  const perTension = real(1 / p.model.surfaceTension);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = rows.from(at),
      x = own.get(GAS, 0) - own.get(Parcel.u, 0),
      y = own.get(GAS + 1, 0) - own.get(Parcel.v, 0),
      z = own.get(GAS + 2, 0) - own.get(Parcel.w, 0),
      square = x * x + y * y + z * z;
    own.set(SLIP, 0, root(square));
    own.set(WAVE + WaveRow.radius, 0, own.get(Parcel.radius, 0));
    own.set(WAVE + WaveRow.weber, 0, own.get(Parcel.radius, 0) * own.get(DENSITY, 0) * square * perTension);
  }
}

/** With a = dt/(the relaxation time at the old slip): v <- (v + a u + g dt)/(1 + a), and x <- x + v dt. */
function move(p: Stripping, rows: Rows, tally: Tally): void {
  const drag = p.drag,
    gx = real(p.gravity[0]),
    gy = real(p.gravity[1]),
    gz = real(p.gravity[2]),
    usual = real(max(p.speed, 1e-100));
  if (drag.law == DragLaw.none) rows.after(SLIP).fill(2, 0);
  else {
    measureSlip(p, rows);
    for (let at: usize = 0; at < ROW; at += STEP)
      rows.set(DRAG, at, dropRate(drag, rows.get(Parcel.radius, at), rows.get(DENSITY, at) * rows.get(SLIP, at)));
  }
  let fastest = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = rows.from(at),
      span = own.get(SPAN, 0),
      rate = own.get(DRAG, 0),
      kept = real(1) / (real(1) + rate * span);
    const u = own.get(Parcel.u, 0),
      v = own.get(Parcel.v, 0),
      w = own.get(Parcel.w, 0),
      ux = own.get(GAS, 0),
      uy = own.get(GAS + 1, 0),
      uz = own.get(GAS + 2, 0);
    const dx = rate * (ux - u),
      dy = rate * (uy - v),
      dz = rate * (uz - w),
      ax = dx + gx,
      ay = dy + gy,
      az = dz + gz,
      gain = span * kept;
    own.set(Parcel.u, 0, u + gain * ax);
    own.set(Parcel.v, 0, v + gain * ay);
    own.set(Parcel.w, 0, w + gain * az);
    for (let axis = 0; axis < 3; axis++) own.add(axis, 0, span * own.get(Parcel.u + axis, 0));

    // Neither a free fall nor a steady one needs short steps, so the lesser of the drag and the net acceleration counts.
    const speed = root(larger(u * u + v * v + w * w, ux * ux + uy * uy + uz * uz)),
      change = kept * root(smaller(dx * dx + dy * dy + dz * dz, ax * ax + ay * ay + az * az));
    const weight = own.get(MASS, 0) * own.get(SLIP, 0);
    own.set(PACE + Pace.drag, 0, only(span > real(0), (weight * change) / larger(speed, usual)));
    own.set(PACE + Pace.dragWeight, 0, only(span > real(0), weight));
    fastest = larger(fastest, only(span > real(0), speed));
  }

  tally.lower(-fastest);
}

/** Marks the drops that the criterion We > sqrt(Re)/2 of eq. 1.7 lets break, and tells whether there is one. */
function screen(p: Stripping, rows: Rows): bool {
  const scale = real(p.hasCriterion ? 0.25 / p.gasViscosity : 0);
  let found = false;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = rows.from(at),
      weber = own.get(WAVE + WaveRow.weber, 0),
      bar = scale * own.get(Parcel.radius, 0) * own.get(DENSITY, 0) * own.get(SLIP, 0),
      passes = (weber * weber > bar) & (own.get(SPAN, 0) > real(0));
    own.set(ACTIVE, 0, only(passes, real(1)));
    found = found || any(passes);
  }
  return found;
}

/**
 * While r > R = C_R Lambda: r <- (tau r + R dt)/(tau + dt). Unless the emission is stochastic, the volume that is lost
 * goes into the bank, which pays for as many whole children as it can.
 */
function strip(p: Stripping, rows: Rows, tally: Tally): void {
  const size = real(p.model.sizeFactor),
    banked = real(p.isStochastic ? 0 : 1);
  let fastest = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = rows.from(at),
      radius = own.get(Parcel.radius, 0),
      child = size * own.get(WAVE + WaveRow.wavelength, 0),
      breaks = (own.get(ACTIVE, 0) > real(0)) & (radius > child),
      rate = only(breaks, own.get(WAVE + WaveRow.rate, 0)),
      h = rate * own.get(SPAN, 0);
    const after = pick(breaks, (radius + h * child) / (real(1) + h), radius),
      cube = child * child * child,
      bank = own.get(Parcel.bank, 0) + banked * (radius - after) * (radius * (radius + after) + after * after),
      children = only(breaks, floored(bank / cube));
    own.set(Parcel.radius, 0, after);
    own.set(Parcel.bank, 0, larger(bank - only(breaks, children * cube), real(0)));
    own.set(LITTER + Litter.children, 0, children);
    own.set(LITTER + Litter.radius, 0, child);
    own.set(ACTIVE, 0, h);
    const excess = only(breaks, real(1) - child / radius);
    own.set(PACE + Pace.stripping, 0, own.get(MASS, 0) * excess * rate);
    own.set(PACE + Pace.strippingWeight, 0, only(breaks, own.get(MASS, 0) * larger(excess, real(SETTLED))));
    fastest = larger(fastest, rate);
  }
  tally.raise(fastest);
}

/** With the probability dt/tau a drop has 3 r^2 (r - R)/R^3 children, rounded at random (eq. 1.8). */
function drawLitters(p: Stripping, rows: Rows): void {
  const draws = changetype<Doubles>(rows.after(STACK));
  for (let i = 0; i < TILE; i++) {
    const own = rows.cell(i),
      radius = own[WAVE + WaveRow.radius],
      child = own[LITTER + Litter.radius];
    if (!(own[ACTIVE] > 0)) continue;
    uniforms(p.seed, own[Parcel.id], p.step, SprayDraw.stripping, draws);
    if (draws[0] < own[ACTIVE])
      own[LITTER + Litter.children] = floor(
        (3 * radius * radius * (radius - child)) / (child * child * child) + draws[1],
      );
  }
}

/** Children are kicked at C_V Lambda Omega, across their mother's velocity or, if she is at rest, across the gas's. */
function noteLitters(p: Stripping, rows: Rows, tally: Tally): bool {
  let children = real(0),
    mothers = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) {
    // The sum must stay exact, and any parcel with this many is far beyond all room.
    children += smaller(rows.get(LITTER + Litter.children, at), real(1e8));
    mothers += only(rows.get(LITTER + Litter.children, at) > real(0), real(1));
  }
  if (!any(mothers > real(0))) return false;
  tally.count += countOf(children);
  tally.repairs += countOf(mothers);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = rows.from(at),
      u = own.get(Parcel.u, 0),
      v = own.get(Parcel.v, 0),
      w = own.get(Parcel.w, 0),
      moves = u * u + v * v + w * w > real(1e-200),
      waves = own.get(WAVE + WaveRow.wavelength, 0) * own.get(WAVE + WaveRow.growthRate, 0);
    own.set(LITTER + Litter.kick, 0, real(p.model.kickFactor) * waves);
    for (let axis = 0; axis < 3; axis++)
      own.set(LITTER + Litter.normalX + axis, 0, pick(moves, own.get(Parcel.u + axis, 0), own.get(GAS + axis, 0)));
  }
  return true;
}

/** In the same order in both builds. It uses the row up. */
@inline function sumOf(row: Rows): f64 {
  for (let half = ROW / 2; half >= 16; half /= 2)
    for (let at: usize = 0; at < half; at += STEP) row.add(0, at, row.get(0, at + half));
  return row.cell(0)[0] + row.cell(1)[0];
}

/**
 * The tally's highest is 1 over the shortest breakup time, and its lowest minus the largest speed. It counts the children,
 * and as repairs their mothers. Parcels in a gas that is not sound are blamed. Scratch: 39 rows and the programs' depth.
 */
export function stripParcels(p: Stripping, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const moved = p.moved;
  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    fetch(p, tile, scratch, tally);
    move(p, scratch, tally);
    measureSlip(p, scratch);
    const mayBreak = screen(p, scratch);
    let hasChildren = false;
    if (mayBreak) {
      solveWaves(p.model, scratch.after(WAVE));
      strip(p, scratch, tally);
      if (p.isStochastic) drawLitters(p, scratch);
      hasChildren = noteLitters(p, scratch, tally);
    }
    for (let k = 0; k < Pace.sums; k++)
      p.paces[<i32>(tile / ROW) * Pace.sums + k] = mayBreak || k < Pace.stripping ? sumOf(scratch.after(PACE + k)) : 0;
    if (hasChildren) scratch.after(LITTER).write(Litter.arrays, p.litters + tile, moved.stride);
    else rowAt(p.litters + tile).fill(1, 0);
    scratch.after(Parcel.delay).fill(1, 0);
    scratch.write(Parcel.arrays, moved.data + tile, moved.stride);
  }
}

/** Writes the rows of `WaveRow`, up to the rate, into the arrays of `moved`. */
export function readWaves(p: Stripping, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    fetch(p, tile, scratch, tally);
    measureSlip(p, scratch);
    solveWaves(p.model, scratch.after(WAVE));
    scratch.after(WAVE).write(WaveRow.rate + 1, p.moved.data + tile, p.moved.stride);
  }
}
