// The Langevin model's coefficients in each cell (Dorogan 2012, equations 1.2.38 to 1.2.43). With the mean slip U_r, the full
// model has, along it and across it,
//
//     b = sqrt(1 + (1 or 4) beta^2 U_r^2/(2k/3)),     T = T_L/b,     B^2 = epsilon ((C0 + 2/3) b k~/k - 2/3),
//
// where k~ is 3/2 of the mean of the gas's normal stresses weighted by b. The simple model has b = 1.
import { Real, any, larger, only, pick, real, root } from "lanes";
import { Doubles, ROW, Rows, STEP, TILE, rowAt } from "../lanes/tile";
import { LangevinCloud, LangevinGas, LangevinStatistic, tensorEntry } from "./cloud";
import { LangevinGain, findGains } from "./gains";

/** A cell's record. After it come the gains across the slip, what those along it add, and ten places for the gas's gradients. */
export enum LangevinCell {
  gasX,
  forceX,
  gasY,
  forceY,
  gasZ,
  forceZ,
  /** The direction of the slip, or zeros. */
  axisX,
  axisY,
  axisZ,
  dragRate,
  acrossRate,
  acrossDiffusion,
  alongRate,
  alongDiffusion,
  gains,
}
export const ALONG_GAINS: i32 = LangevinCell.gains + LangevinGain.rows;
export const GRADIENTS: i32 = ALONG_GAINS + LangevinGain.rows;
export const RECORD: i32 = GRADIENTS + 10;

/** Fills in the gains of a tile of records, from their rates. */
export function findRecordGains(p: LangevinCloud, records: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const r = records.from(at),
      drag = r.get(LangevinCell.dragRate, 0),
      across = r.after(LangevinCell.gains),
      along = r.after(ALONG_GAINS);
    findGains(r.get(LangevinCell.acrossRate, 0), drag, r.get(LangevinCell.acrossDiffusion, 0), p.dt, across);
    if (!p.isFull) continue;
    findGains(r.get(LangevinCell.alongRate, 0), drag, r.get(LangevinCell.alongDiffusion, 0), p.dt, along);
    for (let k = 0; k < LangevinGain.rows; k++) along.add(k, 0, -across.get(k, 0));
  }
}

/** Writes the records of tiles of cells. Scratch: a record's rows. */
export function prepareLangevinCells(p: LangevinCloud, from: i32, to: i32, records: Rows): void {
  const wanted = p.isCounted ? changetype<usize>(p.statistic(LangevinStatistic.count)) : p.inside,
    length = p.isLinear ? RECORD : p.hasOwnDrag ? LangevinCell.gains : p.isFull ? GRADIENTS : ALONG_GAINS;
  records.fill(RECORD, 0);
  for (let tile = from; tile < to; tile++) {
    let most = real(0);
    for (let at: usize = 0; at < ROW; at += STEP) most = larger(most, rowAt(wanted).get(tile, at));
    if (!any(most > real(0))) continue;
    for (let at: usize = 0; at < ROW; at += STEP) {
      copyGas(p, <usize>tile * ROW + at, records.from(at));
      if (p.isFull) addSlip(p, <usize>tile * ROW + at, records.from(at));
    }
    if (!p.hasOwnDrag) findRecordGains(p, records);
    for (let i = 0; i < TILE; i++) {
      if (changetype<Doubles>(wanted)[tile * TILE + i] == 0) continue;
      const record = p.records.after((tile * TILE + i) * RECORD);
      for (let k = 0; k < length; k++) record[k] = records.cell(i)[k];
    }
  }
}

function copyGas(p: LangevinCloud, at: usize, record: Rows): void {
  for (let i = 0; i < p.components; i++) {
    record.set(LangevinCell.gasX + 2 * i, 0, p.gasAt(LangevinGas.velocityX + i, at));
    record.set(LangevinCell.forceX + 2 * i, 0, p.gasAt(LangevinGas.forceX + i, at));
  }
  for (let k = 0; p.isLinear && k < 9; k++) record.set(GRADIENTS + k, 0, p.gasAt(LangevinGas.gradients + k, at));
  record.set(LangevinCell.dragRate, 0, p.gasAt(LangevinGas.dragRate, at));
  record.set(LangevinCell.acrossRate, 0, p.gasAt(LangevinGas.rate, at));
  record.set(LangevinCell.acrossDiffusion, 0, p.gasAt(LangevinGas.diffusion, at));
}

/** <U_p> - <U_g>. Where the gas varies within a cell, the particles' own mean is set against the gas at their mean position. */
function slipOf(p: LangevinCloud, i: i32, at: usize): Real {
  let slip = load<Real>(p.meanVelocity + <usize>i * p.box.stride + at) - p.gasAt(LangevinGas.velocityX + i, at);
  if (!p.isLinear || p.meanVelocity != changetype<usize>(p.statistic(LangevinStatistic.velocityX))) return slip;
  for (let j = 0; j < p.box.dimensions; j++)
    slip -= p.gasAt(LangevinGas.gradients + 3 * i + j, at) * p.statisticAt(LangevinStatistic.x + j, at);
  return slip;
}

function addSlip(p: LangevinCloud, at: usize, record: Rows): void {
  const components = p.components,
    axis = record.after(LangevinCell.axisX),
    zero = real(0),
    one = real(1);
  let square = zero,
    stress = zero;
  for (let j = 0; j < components; j++) {
    const slip = slipOf(p, j, at);
    axis.set(j, 0, slip);
    square += slip * slip;
    for (let i = 0; i < components; i++)
      record.add(LangevinCell.forceX + 2 * i, 0, slip * p.gasAt(LangevinGas.gradients + 3 * i + j, at));
  }
  const inverse = only(square > zero, one / root(square));
  for (let i = 0; i < components; i++) axis.set(i, 0, axis.get(i, 0) * inverse);
  for (let i = 0; i < components; i++)
    for (let j = 0; j < components; j++)
      stress += axis.get(i, 0) * axis.get(j, 0) * p.gasAt(LangevinGas.xx + tensorEntry(i, j), at);

  const k = p.gasAt(LangevinGas.k, at),
    isTurbulent = k > real(1e-100),
    ratio = only(isTurbulent, (real(1.5 * p.beta * p.beta) * square) / k),
    along = root(one + ratio),
    across = root(one + real(4) * ratio);
  const weighted = (along * stress + across * (k + k - stress)) / (along + across + across),
    gain = real(p.c0 + 2.0 / 3) * pick(isTurbulent, (real(1.5) * weighted) / k, zero),
    epsilon = p.gasAt(LangevinGas.epsilon, at),
    rate = record.get(LangevinCell.acrossRate, 0);
  record.set(LangevinCell.alongRate, 0, rate * along);
  record.set(LangevinCell.acrossRate, 0, rate * across);
  record.set(LangevinCell.alongDiffusion, 0, epsilon * larger(gain * along - real(2.0 / 3), zero));
  record.set(LangevinCell.acrossDiffusion, 0, epsilon * larger(gain * across - real(2.0 / 3), zero));
}
