// The explicit step of eq. 30 for the drops that end in one cell. Those of a run share their gas, so nothing is looked up.
import { Real, gather, real, scatter } from "lanes";
import { LANES, STEP } from "../lanes/tile";
import { cos, sin } from "../lanes/trigonometric";
import { DragLaw } from "../sources/drag";
import { modelRate } from "../sources/drop-drag";
import { Pipe, PipeCount, PipeDrop, PipeGas, PipeShape, pipeDragRate } from "./pipe";

/** Up to this angle the short series of the sine and the cosine are right to round-off. */
const SMALL_TURN = 0.1;

/**
 *   s += delta u dt,  u += dt (k (u_gas - u) - delta p'/rho_l - g sin),  v += dt (-k v - g cos),  w -= dt k w.
 *
 * The velocity is then turned with the pipe's frame. Euler's method for that would add speed in every bend.
 * The run is `count` drops of `order` from `first` on, which come from `source` and move to this `side` of it.
 */
@inline function pushDrops(
  p: Pipe,
  source: i32,
  target: i32,
  side: i32,
  first: i32,
  count: i32,
  to: i32,
  isPlain: bool,
): void {
  const dt = p.dt,
    stretch = p.shapeAt(PipeShape.stretch, source),
    gradient = p.gradient(p.gas.after(PipeGas.pressure * p.length), source),
    face = p.shapeAt(PipeShape.face, source + <i32>(side > 0)),
    sourceBend = p.shapeAt(PipeShape.bend, source),
    targetBend = p.shapeAt(PipeShape.bend, target),
    turns = sourceBend != 0 || targetBend != 0,
    hasDrag = p.drag.law != DragLaw.none && !p.isImplicit;
  const travel = real(dt * stretch),
    along = real(dt * (p.shapeAt(PipeShape.along, source) - (stretch * gradient) / p.liquidDensity)),
    across = real(dt * p.shapeAt(PipeShape.across, source)),
    gas = real(p.gasAt(PipeGas.velocity, source)),
    wrap = real(p.shapeAt(PipeShape.face, target + <i32>(side < 0)) - face);
  const order = p.order,
    drag = p.drag,
    from = p.drops.data,
    stride = p.drops.stride,
    last = first + count - 1;
  let out = p.nextDrops.data + <usize>to * 8;
  for (let k = first; k <= last; k += LANES, out += STEP) {
    // A drop that is left over fills both lanes.
    const other = min(k + LANES - 1, last),
      own = from + <usize>order[k] * 8,
      gap = <usize>(order[other] - order[k]) * 8;
    const x = gather(own, gap),
      radius = gather(own + stride * PipeDrop.radius, gap);
    let u = gather(own + stride * PipeDrop.u, gap),
      v = gather(own + stride * PipeDrop.v, gap),
      w = gather(own + stride * PipeDrop.w, gap);
    const place = x + travel * u;
    if (hasDrag) {
      const share = real(dt) * (isPlain ? modelRate(drag, radius) : pipeDragRate(p, source, radius, u, v, w));
      u += share * (gas - u);
      v -= share * v;
      w -= share * w;
    }
    u += along;
    v += across;
    if (turns) {
      const turn = real(sourceBend) * (real(face) - x) + real(targetBend) * (place - real(face)),
        sine = isPlain ? smallSine(turn) : sin(turn),
        cosine = isPlain ? smallCosine(turn) : cos(turn),
        turned = u * cosine + v * sine;
      v = v * cosine - u * sine;
      u = turned;
    }
    if (LANES == 1 || k < last) {
      store<Real>(out, place + wrap);
      store<Real>(out + stride * PipeDrop.u, u);
      store<Real>(out + stride * PipeDrop.v, v);
      store<Real>(out + stride * PipeDrop.w, w);
      store<Real>(out + stride * PipeDrop.radius, radius);
    } else {
      scatter(out, 0, place + wrap);
      scatter(out + stride * PipeDrop.u, 0, u);
      scatter(out + stride * PipeDrop.v, 0, v);
      scatter(out + stride * PipeDrop.w, 0, w);
      scatter(out + stride * PipeDrop.radius, 0, radius);
    }
  }
}

/** The usual run gets a loop that calls nothing, and so keeps its values in registers. */
function pushRun(p: Pipe, source: i32, target: i32, side: i32, first: i32, count: i32, to: i32): i32 {
  if (count == 0) return to;
  const widest = max(abs(p.shapeAt(PipeShape.bend, source)), abs(p.shapeAt(PipeShape.bend, target))) * p.spacing;
  if (widest < SMALL_TURN && (p.isImplicit || !p.drag.isOfSpheres))
    pushDrops(p, source, target, side, first, count, to, true);
  else pushDrops(p, source, target, side, first, count, to, false);
  return to + count;
}


@inline function smallSine(x: Real): Real {
  const z = x * x;
  return x + x * z * (real(-1.0 / 6) + z * real(1.0 / 120) + z * z * (real(-1.0 / 5040) + z * real(1.0 / 362880)));
}


@inline function smallCosine(x: Real): Real {
  const z = x * x;
  return real(1) + z * (real(-0.5) + z * real(1.0 / 24) + z * z * (real(-1.0 / 720) + z * real(1.0 / 40320)));
}

export function pushIntoCell(p: Pipe, cell: i32): void {
  const before = p.beside(cell, -1),
    after = p.beside(cell, 1),
    first = p.count(PipeCount.start, cell),
    movers = p.count(PipeCount.leftward, cell) + p.count(PipeCount.rightward, cell);
  let to = p.count(PipeCount.nextStart, cell);
  if (before >= 0) {
    const count = p.count(PipeCount.rightward, before);
    to = pushRun(p, before, cell, 1, p.count(PipeCount.start, before + 1) - count, count, to);
  }
  to = pushRun(p, cell, cell, 0, first, p.count(PipeCount.start, cell + 1) - first - movers, to);
  if (after >= 0) {
    const count = p.count(PipeCount.leftward, after),
      end = p.count(PipeCount.start, after + 1) - p.count(PipeCount.rightward, after);
    pushRun(p, after, cell, -1, end - count, count, to);
  }
}
