// Sorts the gas particles into their cells, splitting and removing them as the step has decided, and sums them there.
import { Tally } from "../lanes/tally";
import { Doubles, Rows, TILE } from "../lanes/tile";
import { Particle } from "../particles/store";
import { clearTail } from "../stochastic/records";
import { CELL, COPIES, FREQUENCY, PdfArray, PdfGas, PdfSum, VAPOUR } from "./gas";

/**
 * A counting sort, as one item. The tally's count is the number of particles; its highest and lowest are the weight and the vapour
 * of those that have left. It is a fault if they do not fit.
 */
export function sortPdfGas(p: PdfGas, _from: i32, _to: i32, _scratch: Rows, tally: Tally): void {
  const moved = p.moved,
    count = moved.count,
    length = <i32>(p.grid.stride / 8),
    starts = p.starts,
    order = p.order,
    cells = moved.array(CELL),
    copies = moved.array(COPIES),
    weights = moved.array(Particle.weight);
  let left = 0.0,
    vapour = 0.0;
  memory.fill(changetype<usize>(starts), 0, 4 * <usize>(length + 1));
  for (let i = 0; i < count; i++) {
    if (copies[i] > 0) starts[<i32>cells[i]] += <i32>copies[i];
    else if (weights[i] < 0) {
      left -= weights[i];
      vapour -= weights[i] * moved.array(VAPOUR)[i];
    }
  }
  for (let cell = 0; cell < length; cell++) starts[cell + 1] += starts[cell];
  tally.count = starts[length];
  tally.highest = left;
  tally.lowest = vapour;
  if (starts[length] > p.sorted.capacity) {
    tally.fault = 0;
    return;
  }
  for (let i = count - 1; i >= 0; i--)
    for (let copy = copies[i]; copy > 0; copy--) order[(starts[<i32>cells[i]] -= 1)] = i;
  p.sorted.counters[0] = tally.count;
  clearTail(p.sorted, p.sorted.count / TILE);
}

/** Fills `sorted`, `sample` and `picks` for rows of cells. */
export function collectPdfGas(p: PdfGas, from: i32, to: i32): void {
  const g = p.grid;
  for (let j = from; j < to; j++)
    for (let cell = g.origin + j * g.pitch, end = cell + g.cellsX; cell < end; cell++) {
      copyAndSum(p, cell);
      sumHighFrequencies(p, cell);
      if (changetype<usize>(p.picks)) drawPicks(p, cell);
    }
}


@inline function scaleOf(p: PdfGas, cell: i32): f64 {
  return 1 / (p.perCell * p.array(PdfArray.target)[cell]);
}

function copyAndSum(p: PdfGas, cell: i32): void {
  const stride = <i32>(p.moved.stride / 8),
    sortedStride = <i32>(p.sorted.stride / 8),
    movedStart = p.moved.array(0),
    sortedStart = p.sorted.array(0),
    order = p.order;
  let mass = 0.0,
    sumU = 0.0,
    sumV = 0.0,
    sumW = 0.0,
    xx = 0.0,
    yy = 0.0,
    zz = 0.0,
    xy = 0.0,
    frequency = 0.0,
    vapour = 0.0;
  for (let place = p.starts[cell], end = p.starts[cell + 1]; place < end; place++) {
    const source = movedStart.after(order[place]),
      copy = sortedStart.after(place),
      weight = (copy[Particle.weight * sortedStride] = source[Particle.weight * stride] / source[COPIES * stride]),
      u = (copy[Particle.u * sortedStride] = source[Particle.u * stride]),
      v = (copy[Particle.v * sortedStride] = source[Particle.v * stride]),
      w = (copy[Particle.w * sortedStride] = source[Particle.w * stride]);
    copy[Particle.x * sortedStride] = source[Particle.x * stride];
    copy[Particle.y * sortedStride] = source[Particle.y * stride];
    copy[CELL * sortedStride] = source[CELL * stride];
    frequency += weight * (copy[FREQUENCY * sortedStride] = source[FREQUENCY * stride]);
    vapour += weight * (copy[VAPOUR * sortedStride] = source[VAPOUR * stride]);
    mass += weight;
    sumU += weight * u;
    sumV += weight * v;
    sumW += weight * w;
    xx += weight * u * u;
    yy += weight * v * v;
    zz += weight * w * w;
    xy += weight * u * v;
  }
  const sums = changetype<Doubles>(p.sample).after(cell),
    length = <i32>(p.grid.stride / 8),
    scale = scaleOf(p, cell);
  p.array(PdfArray.weight)[cell] = mass;
  sums[PdfSum.mass * length] = scale * mass;
  sums[PdfSum.u * length] = scale * sumU;
  sums[PdfSum.v * length] = scale * sumV;
  sums[PdfSum.w * length] = scale * sumW;
  sums[PdfSum.xx * length] = scale * xx;
  sums[PdfSum.yy * length] = scale * yy;
  sums[PdfSum.zz * length] = scale * zz;
  sums[PdfSum.xy * length] = scale * xy;
  sums[PdfSum.frequency * length] = scale * frequency;
  sums[PdfSum.vapour * length] = scale * vapour;
}

/** A sum as it will be once this iteration has joined its average. */
@inline function blended(p: PdfGas, sum: i32, cell: i32): f64 {
  return (1 - p.blend) * p.of(p.averages, sum)[cell] + p.blend * p.of(p.sample, sum)[cell];
}

/** For the conditional mean of equation 11. */
function sumHighFrequencies(p: PdfGas, cell: i32): void {
  const mean = blended(p, PdfSum.frequency, cell) / blended(p, PdfSum.mass, cell),
    frequencies = p.sorted.array(FREQUENCY),
    weights = p.sorted.array(Particle.weight);
  let mass = 0.0,
    sum = 0.0;
  for (let place = p.starts[cell], end = p.starts[cell + 1]; place < end; place++) {
    const weight = weights[place] * f64(frequencies[place] >= mean);
    mass += weight;
    sum += weight * frequencies[place];
  }
  p.of(p.sample, PdfSum.highMass)[cell] = scaleOf(p, cell) * mass;
  p.of(p.sample, PdfSum.highFrequency)[cell] = scaleOf(p, cell) * sum;
}

/** Even steps through the running weight, from a start that the golden ratio moves on with each iteration. */
function drawPicks(p: PdfGas, cell: i32): void {
  const first = p.starts[cell],
    end = p.starts[cell + 1],
    weights = p.sorted.array(Particle.weight),
    spacing = p.array(PdfArray.weight)[cell] / (end - first),
    turn = 0.6180339887498949 * (<f64>p.step + cell);
  for (let place = first, drawn = first, rest = (turn - floor(turn)) * spacing; place < end; place++, rest += spacing) {
    for (; rest >= weights[drawn] && drawn < end - 1; drawn++) rest -= weights[drawn];
    p.picks[place] = drawn;
  }
}
