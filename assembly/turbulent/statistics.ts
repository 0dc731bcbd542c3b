// The particles' statistics by the nearest grid point (Dorogan 2012, equations 1.3.25, 1.4.32 and 1.4.33). Velocities are summed
// about that of a cell's first particle, so the stress keeps its digits however fast the mean is.
import { Doubles, Rows, TILE } from "../lanes/tile";
import { Particle } from "../particles/store";
import { blockStart, placeAt } from "../stochastic/records";
import { LangevinCloud, LangevinGas, LangevinStatistic, SEEN, locateTile, takeOwnDrag, tensorEntry } from "./cloud";

/** A record of sums has those of `LangevinStatistic`, and then these. */
export enum LangevinSum {
  shiftX,
  shiftY,
  shiftZ,
  /** The weight whose drag is that of tracers. */
  stiff,
  entries,
}
const SHIFT: i32 = LangevinStatistic.arrays + LangevinSum.shiftX;
const STIFF: i32 = LangevinStatistic.arrays + LangevinSum.stiff;
const SUMS: i32 = LangevinStatistic.arrays + LangevinSum.entries;

/**
 * The noise of (U_s - U_p)/tau grows without bound as tau falls, while its mean tends to that of the seen gas's acceleration.
 * So a drag rate counts up to this many a step, and that limit stands for the rest.
 */
const MOST_RELAXATIONS = 16.0;

/** Sums blocks of particles into their records, which must hold zeros. Scratch: 2 rows. */
export function sumLangevinBlocks(p: LangevinCloud, from: i32, to: i32, scratch: Rows): void {
  const store = p.store,
    rates = scratch.after(1),
    cellRates = changetype<Doubles>(p.gas + <usize>LangevinGas.dragRate * p.box.stride);
  for (let block = from; block < to; block++) {
    const sums = p.sums.after(block * p.box.length * SUMS),
      end = blockStart(store, block + 1, p.blocks);
    for (let tile = blockStart(store, block, p.blocks); tile < end; tile++) {
      locateTile(p, tile, scratch);
      for (let i = 0; i < TILE; i++) rates.cell(i)[0] = cellRates[placeAt(scratch, i)];
      if (p.hasOwnDrag) takeOwnDrag(p, tile, rates);
      if (p.components == 1) sumTile(1, p, tile, sums, scratch);
      else if (p.components == 2) sumTile(2, p, tile, sums, scratch);
      else sumTile(3, p, tile, sums, scratch);
    }
  }
}


@inline function sumTile(components: i32, p: LangevinCloud, tile: i32, sums: Doubles, scratch: Rows): void {
  const store = p.store,
    stride = <i32>(store.stride / 8),
    fastest = MOST_RELAXATIONS / p.dt,
    isLinear = p.isLinear;
  for (let i = 0, count = min(TILE, store.count - tile * TILE); i < count; i++) {
    const sum = sums.after(placeAt(scratch, i) * SUMS),
      particle = store.array(0).after(tile * TILE + i),
      weight = particle[Particle.weight * stride];
    let rate = scratch.cell(i)[1];
    if (rate > fastest) {
      sum[STIFF] += weight * (1 - fastest / rate);
      rate = fastest;
    }
    if (sum[LangevinStatistic.count] == 0)
      for (let k = 0; k < components; k++) sum[SHIFT + k] = particle[(Particle.u + k) * stride];
    sum[LangevinStatistic.count] += 1;
    sum[LangevinStatistic.density] += weight;
    sum[LangevinStatistic.squares] += weight * weight;
    const u = sumComponent(0, particle, stride, weight, rate, sum);
    if (components > 1) {
      const v = sumComponent(1, particle, stride, weight, rate, sum);
      sum[LangevinStatistic.xy] += weight * u * v;
      if (components > 2) {
        const w = sumComponent(2, particle, stride, weight, rate, sum);
        sum[LangevinStatistic.xz] += weight * u * w;
        sum[LangevinStatistic.yz] += weight * v * w;
      }
    }
    if (isLinear) for (let k = 0; k < components; k++) sum[LangevinStatistic.x + k] += weight * particle[k * stride];
  }
}

/** Returns the shifted velocity. */
@inline function sumComponent(k: i32, particle: Doubles, stride: i32, weight: f64, rate: f64, sum: Doubles): f64 {
  const own = particle[(Particle.u + k) * stride],
    seen = particle[(SEEN + k) * stride],
    shifted = own - sum[SHIFT + k];
  sum[LangevinStatistic.velocityX + k] += weight * shifted;
  sum[LangevinStatistic.xx + k] += weight * shifted * shifted;
  sum[LangevinStatistic.seenX + k] += weight * seen;
  sum[LangevinStatistic.dragX + k] += weight * rate * (seen - own);
  return shifted;
}

/** Joins the blocks' records for tiles of cells, in their order, and clears them. */
export function joinLangevinBlocks(p: LangevinCloud, from: i32, to: i32): void {
  for (let cell = from * TILE; cell < to * TILE; cell++) {
    const total = p.sums.after(cell * SUMS);
    for (let block = 1; block < p.blocks; block++) join(total, total.after(block * p.box.length * SUMS));
    if (total[LangevinStatistic.count] > 0) finish(p, cell, total);
    else if (p.statistic(LangevinStatistic.count)[cell] == 0) continue;
    for (let k = 0; k < LangevinStatistic.arrays; k++) p.statistic(k)[cell] = total[k];
    for (let k = 0; k < SUMS; k++) total[k] = 0;
  }
}

function join(total: Doubles, part: Doubles): void {
  if (part[LangevinStatistic.count] == 0) return;
  if (total[LangevinStatistic.count] > 0) {
    const weight = part[LangevinStatistic.density],
      first = part.after(LangevinStatistic.velocityX),
      gap = part.after(SHIFT);
    for (let i = 0; i < 3; i++) gap[i] -= total[SHIFT + i];
    for (let i = 0; i < 3; i++)
      for (let j = i; j < 3; j++)
        part[LangevinStatistic.xx + tensorEntry(i, j)] += gap[i] * (first[j] + weight * gap[j]) + gap[j] * first[i];
    for (let i = 0; i < 3; i++) {
      first[i] += weight * gap[i];
      gap[i] = 0;
    }
  }
  for (let k = 0; k < SUMS; k++) {
    total[k] += part[k];
    part[k] = 0;
  }
}

/** From sums to means. The position becomes an offset from the cell's centre. */
function finish(p: LangevinCloud, cell: i32, sum: Doubles): void {
  const box = p.box,
    components = p.components,
    inverse = 1 / sum[LangevinStatistic.density],
    stiff = sum[STIFF] * inverse,
    mean = sum.after(LangevinStatistic.velocityX),
    gas = changetype<Doubles>(p.gas).after(cell),
    stride = <i32>(box.stride / 8);
  sum[LangevinStatistic.density] /= p.cellVolume;
  sum[LangevinStatistic.squares] /= p.cellVolume * p.cellVolume;
  for (let k = LangevinStatistic.velocityX; k < LangevinStatistic.arrays; k++) sum[k] *= inverse;
  for (let i = 0; i < components; i++) {
    for (let j = i; j < components; j++) sum[LangevinStatistic.xx + tensorEntry(i, j)] -= mean[i] * mean[j];
    sum[LangevinStatistic.xx + i] = max(sum[LangevinStatistic.xx + i], 0);
  }
  for (let i = 0; i < components; i++) {
    const lag = gas[(LangevinGas.velocityX + i) * stride] - sum[LangevinStatistic.seenX + i],
      pull = gas[(LangevinGas.forceX + i) * stride] + lag * min(gas[LangevinGas.rate * stride], 1 / p.dt);
    mean[i] += sum[SHIFT + i];
    if (stiff > 0) sum[LangevinStatistic.dragX + i] += stiff * (pull - p.gravity[i]);
  }
  for (let axis = box.dimensions - 1, rest = cell - box.origin; p.isLinear && axis >= 0; axis--) {
    sum[LangevinStatistic.x + axis] -= box.low(axis) + box.spacing(axis) * (<f64>(rest / box.step(axis)) + 0.5);
    rest %= box.step(axis);
  }
}
