// All that happens to the drops of a cell, done while they are in the cache: the push, the collisions and the sums.
import { Real, gather, lane, larger, magnitude, only, real, scatter, withLane } from "lanes";
import { Tally } from "../lanes/tally";
import { Doubles, LANES, Rows, STEP } from "../lanes/tile";
import { SphereCell, collideSpheres } from "../particles/hard-spheres";
import { DragLaw } from "../sources/drag";
import { modelRate } from "../sources/drop-drag";
import { Pipe, PipeCount, PipeDrop, PipeGas, PipeShape, PipeSum, pipeDragRate } from "./pipe";
import { pushIntoCell } from "./push";


@unmanaged
export class PipeCells {
  pipe: Pipe;
  collides: bool;
  seed: u32;
  step: u32;
}

/**
 * Over cells. The tally's highest is the most cells that a drop crosses in unit time, and its lowest minus the largest
 * rate of drag. It counts the collisions, and blames a cell that has too many. Scratch: one row.
 */
export function stepPipeCells(step: PipeCells, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const p = step.pipe,
    draws = changetype<Doubles>(scratch),
    spheres = changetype<SphereCell>(draws.after(4));
  spheres.stride = p.nextDrops.stride;
  spheres.seed = step.seed;
  spheres.step = step.step;
  for (let cell = from; cell < to; cell++) {
    const first = p.count(PipeCount.nextStart, cell),
      count = p.count(PipeCount.nextStart, cell + 1) - first,
      speeds = changetype<usize>(p.nextDrops.array(PipeDrop.u).after(first));
    pushIntoCell(p, cell);
    if (step.collides) {
      spheres.arrays = speeds;
      spheres.count = count;
      spheres.index = cell;
      spheres.exposure = (p.dt * p.weight * p.shapeAt(PipeShape.stretch, cell)) / p.spacing;
      const collisions = collideSpheres(spheres, draws);
      if (collisions < 0) tally.fault = min(tally.fault, cell);
      else tally.count += collisions;
    }
    if (p.rates) findDragRates(p, cell, speeds, count);
    sumCell(p, cell, speeds, count, tally);
  }
}


@inline function addLanes(sums: Doubles, index: i32, values: Real): void {
  for (let i = 0; i < LANES; i++) sums[index] += lane(values, i);
}

/** The bytes from a drop's velocity to its rate. */
@inline function ratesOffset(p: Pipe): usize {
  return changetype<usize>(p.rates) - changetype<usize>(p.nextDrops.array(PipeDrop.u));
}

function findDragRates(p: Pipe, cell: i32, speeds: usize, count: i32): void {
  const stride = p.nextDrops.stride,
    end = speeds + <usize>count * 8,
    rates = ratesOffset(p),
    dt = real(p.isImplicit ? p.dt : 0);
  for (let at = speeds; at < end; at += STEP) {
    // A drop that is left over fills both lanes, because the next belongs to another cell.
    const gap: usize = at + 8 < end ? 8 : 0,
      radius = gather(at + 3 * stride, gap),
      rate = pipeDragRate(p, cell, radius, gather(at, gap), gather(at + stride, gap), gather(at + 2 * stride, gap));
    scatter(at + rates, gap, rate / (real(1) + dt * rate));
  }
}

/** Drops of even and of odd number are summed apart, so that both builds add in the same order. */
function sumCell(p: Pipe, cell: i32, speeds: usize, count: i32, tally: Tally): void {
  const stride = p.nextDrops.stride,
    sums = p.sums.after(cell),
    end = speeds + <usize>count * 8,
    hasDrag = p.drag.law != DragLaw.none,
    law = p.drag,
    rates = p.rates ? ratesOffset(p) : 0;
  for (let k = 0; k < PipeSum.rows; k++) sums[k * p.length] = 0;
  let fastest = real(0),
    stiffest = real(0);
  for (let parity = 0; parity < 2; parity += LANES) {
    let surface = real(0),
      volume = real(0),
      flow = real(0),
      drag = real(0),
      dragFlow = real(0),
      left = withLane(real(<f64>(count - 1)), 0, count - parity);
    for (let at = speeds + <usize>parity * 8; at < end; at += 16, left -= real(2)) {
      const isOwn = left > real(0),
        u = only(isOwn, load<Real>(at)),
        radius = only(isOwn, load<Real>(at + 3 * stride)),
        square = radius * radius,
        cube = square * radius;
      surface += square;
      volume += cube;
      flow += cube * u;
      fastest = larger(fastest, magnitude(u));
      if (!hasDrag) continue;
      const rate = only(isOwn, rates ? load<Real>(at + rates) : modelRate(law, radius));
      stiffest = larger(stiffest, rate);
      drag += cube * rate;
      dragFlow += cube * rate * u;
    }
    addLanes(sums, PipeSum.surface * p.length, surface);
    addLanes(sums, PipeSum.volume * p.length, volume);
    addLanes(sums, PipeSum.flow * p.length, flow);
    addLanes(sums, PipeSum.drag * p.length, drag);
    addLanes(sums, PipeSum.dragFlow * p.length, dragFlow);
  }
  tally.raiseAt(fastest * real(p.shapeAt(PipeShape.stretch, cell) / p.spacing), cell);
  tally.lower(-stiffest);
}

/** Over cells: the drops' part of the implicit drag, v <- (v + k dt u_gas)/(1 + k dt) with the gas's new velocity. */
export function relaxPipeDrops(step: PipeCells, from: i32, to: i32): void {
  const p = step.pipe,
    stride = p.nextDrops.stride,
    speeds = changetype<usize>(p.nextDrops.array(PipeDrop.u)),
    rates = ratesOffset(p),
    dt = real(p.dt);
  for (let cell = from; cell < to; cell++) {
    const end = speeds + <usize>p.count(PipeCount.nextStart, cell + 1) * 8,
      gas = real(p.nextGas[PipeGas.velocity * p.length + cell]);
    for (let at = speeds + <usize>p.count(PipeCount.nextStart, cell) * 8; at < end; at += STEP) {
      const gap: usize = at + 8 < end ? 8 : 0,
        u = gather(at, gap),
        v = gather(at + stride, gap),
        w = gather(at + 2 * stride, gap),
        share = dt * gather(at + rates, gap);
      scatter(at, gap, u + share * (gas - u));
      scatter(at + stride, gap, v - share * v);
      scatter(at + 2 * stride, gap, w - share * w);
    }
  }
}
