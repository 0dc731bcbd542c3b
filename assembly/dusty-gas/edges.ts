// The nodes on one side of a tile of faces (section 4.5.2).
import { Mask, Real, any, larger, magnitude, only, pick, real, smaller } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { WENO_LIMIT, WENO_ORDER, wenoEdge } from "../transport/fifth-order";
import { Cloud, Node, nodeOf, weigh } from "./cloud";
import { DustyFlow } from "./model";
import { FULLEST } from "./pressure";

/** The mean relative difference of a node's diameters in a stencil beyond which the order falls. */
const DIAMETER_JUMP = 0.05;

/** G/2 of eq. 116 for the faces `step` bytes wide whose upper cells start at `offset`: the smaller of the two cells'. */
export function findLooseness(flow: DustyFlow, offset: usize, step: isize, looseness: Rows): void {
  const powder = flow.powder,
    cells = flow.array(flow.layout.fraction, offset).start,
    critical = real(powder.critical),
    scale = real(1 / (powder.packed - powder.critical));
  for (let at: usize = 0; at < ROW; at += STEP) {
    let fullest = critical;
    for (let k: isize = -3; k < 3; k++) fullest = larger(fullest, load<Real>(cells + k * step + at));
    const zeta = (fullest - critical) * scale;
    looseness.set(0, at, larger(real(1) - zeta * zeta, real(0)));
  }
}


@inline function one(mask: Mask): Real {
  return only(mask, real(1));
}

/** Eqs. 131 and 132: 5, or 3 or 1 where a stencil meets vacuum twice or holds sizes too far apart. Tells whether any fell. */
function chooseOrder(flow: DustyFlow, offset: usize, step: isize, order: Rows): bool {
  const fractions = flow.array(flow.layout.fraction, offset).start,
    diameters = flow.array(flow.layout.diameters, offset).start,
    n = flow.powder.nodes,
    stride = flow.stride;
  let fell = false;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const cell = fractions + at,
      first = one(load<Real>(cell - 2 * step) > real(0)),
      before = one(load<Real>(cell - step) > real(0)),
      own = one(load<Real>(cell) > real(0)),
      after = one(load<Real>(cell + step) > real(0)),
      last = one(load<Real>(cell + 2 * step) > real(0));
    const nearEdges = magnitude(own - before) + magnitude(after - own),
      nearCount = before + own + after;
    let narrow = nearEdges > real(1),
      wide = nearEdges + magnitude(before - first) + magnitude(last - after) > real(1);
    for (let a = 0, place = diameters + at; a < n; a++, place += stride) {
      const d = load<Real>(place),
        allowed = real(DIAMETER_JUMP) * d,
        near = before * magnitude(load<Real>(place - step) - d) + after * magnitude(load<Real>(place + step) - d),
        far = first * magnitude(load<Real>(place - 2 * step) - d) + last * magnitude(load<Real>(place + 2 * step) - d);
      narrow = narrow | (own * near > allowed * nearCount);
      wide = wide | (own * (near + far) > allowed * (nearCount + first + last));
    }
    order.set(0, at, pick(wide, pick(narrow, real(1), real(3)), real(5)));
    if (any(wide)) fell = true;
  }
  return fell;
}

/**
 * The edges towards `step` of the cells at `offset`. The sizes stay of first order, which keeps the moments realizable.
 * `stencil` gets the order.
 */
export function findEdges(
  flow: DustyFlow,
  offset: usize,
  step: isize,
  looseness: Rows,
  stencil: Rows,
  cloud: Rows,
): void {
  const layout = flow.layout,
    powder = flow.powder,
    mixed = chooseOrder(flow, offset, step, stencil.after(WENO_ORDER));
  for (let at: usize = 0; at < ROW; at += STEP)
    stencil.set(WENO_LIMIT, at, only(stencil.get(WENO_ORDER, at) > real(1), looseness.get(0, at)));
  for (let a = 0; a < powder.nodes; a++) {
    const node = nodeOf(cloud, a);
    node.after(Node.SIZE).copy(1, flow.array(layout.sizes + a, offset));
    node.after(Node.DIAMETER).copy(1, flow.array(layout.diameters + a, offset));
    wenoEdge(flow.array(layout.weights + a, offset).start, step, stencil, mixed, node.after(Node.WEIGHT));
    wenoEdge(flow.velocity(0, a, offset).start, step, stencil, mixed, node.after(Node.VELOCITY));
    if (flow.dimensions == 1) node.after(Node.VELOCITY + 1).fill(1, 0);
    else wenoEdge(flow.velocity(1, a, offset).start, step, stencil, mixed, node.after(Node.VELOCITY + 1));
    wenoEdge(flow.array(layout.variances + a, offset).start, step, stencil, mixed, node.after(Node.VARIANCE));
    wenoEdge(flow.array(layout.heats + a, offset).start, step, stencil, mixed, node.after(Node.HEAT));
  }
  weigh(powder, cloud);

  // The nodes are limited one by one, so their sum may pass the packing limit.
  const fullest = real(FULLEST * powder.packed);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const fraction = cloud.get(Cloud.FRACTION, at);
    if (!any(fraction > fullest)) continue;
    const scale = pick(fraction > fullest, fullest / fraction, real(1));
    cloud.set(Cloud.FRACTION, at, smaller(fraction, fullest));
    for (let a = 0; a < powder.nodes; a++) {
      const node = nodeOf(cloud, a);
      node.set(Node.WEIGHT, at, scale * node.get(Node.WEIGHT, at));
      node.set(Node.FRACTION, at, scale * node.get(Node.FRACTION, at));
    }
  }
}
