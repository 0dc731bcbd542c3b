// The rates of change of a tile of cells, from its faces (eqs. 90-98). Whatever is not a flux is a cell's value times a
// difference across its faces.
import { Real, equal, only, pick, real } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { Cloud, Node, addPowers, loadCloud, meanOf, nodeOf } from "./cloud";
import { DustFace, Face, dustOf } from "./face";
import { Local, findFiniteSizeTerms } from "./finite-size";
import { DustyFlow, MOMENTUM, MOST_CONSERVED, MOST_NODES, TOTAL_ENERGY } from "./model";

/** A tile's scratch. */
@unmanaged
export class Rates {
  /** In the order of the conserved arrays. */
  @inline get conserved(): Rows {
    return changetype<Rows>(this);
  }


  @inline get pressureSlopes(): Rows {
    return this.conserved.after(MOST_CONSERVED);
  }
  /** The divergence of the dust's flux of volume. */
  @inline get outflow(): Rows {
    return this.pressureSlopes.after(2);
  }


  @inline get vorticity(): Rows {
    return this.outflow.after(1);
  }


  @inline get nodeDilations(): Rows {
    return this.vorticity.after(1);
  }


  @inline get local(): Rows {
    return this.nodeDilations.after(MOST_NODES);
  }


  @inline get cloud(): Rows {
    return this.local.after(Local.ROWS);
  }
}

/** The two faces of a tile's cells along one axis, and their areas over the cell's volume. */
@unmanaged
export class FacePair {
  low: Rows;
  high: Rows;
  lowArea: Rows;
  highArea: Rows;
  perSpacing: f64;
}

export function startRates(flow: DustyFlow, offset: usize, dusty: bool, rates: Rates): void {
  rates.conserved.fill(flow.gasArrays + (dusty ? flow.dustArrays : 0), 0);
  if (!dusty) return;
  const n = flow.powder.nodes,
    local = rates.local,
    cloud = rates.cloud;
  rates.pressureSlopes.fill(4 + MOST_NODES + Local.ROWS, 0);
  loadCloud(flow, offset, cloud);
  local.after(Local.DENSITY).copy(1, flow.array(flow.layout.density, offset));
  local.after(Local.FRACTION).copy(1, cloud.after(Cloud.FRACTION));
  for (let at: usize = 0; at < ROW; at += STEP) {
    const c = cloud.from(at),
      holds = c.get(Cloud.FRACTION, 0) > real(0);
    for (let axis = 0; axis < 2; axis++) {
      const gas = flow.velocity(axis, -1, offset).get(0, at);
      local.set(Local.GAS_VELOCITY + axis, at, gas);
      local.set(Local.VELOCITY + axis, at, pick(holds, meanOf(n, c, Node.VELOCITY + axis), gas));
    }
    local.set(Local.VARIANCE, at, meanOf(n, c, Node.VARIANCE));
  }
}

/** The fluxes of `rows` conserved arrays, and the gas's pressure. */
export function addFluxes(flow: DustyFlow, axis: i32, offset: usize, rows: i32, faces: FacePair, rates: Rates): void {
  const lowArea = faces.lowArea,
    highArea = faces.highArea,
    perSpacing = real(faces.perSpacing);
  for (let k = 0; k < rows; k++) {
    const low = faces.low.after(Face.FLUXES + k),
      high = faces.high.after(Face.FLUXES + k),
      rate = rates.conserved.after(k);
    for (let at: usize = 0; at < ROW; at += STEP)
      rate.add(0, at, low.get(0, at) * lowArea.get(0, at) - high.get(0, at) * highArea.get(0, at));
  }
  const low = faces.low,
    high = faces.high,
    fractions = flow.array(flow.layout.fraction, offset);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const slope = (high.get(Face.PRESSURE, at) - low.get(Face.PRESSURE, at)) * perSpacing;
    rates.pressureSlopes.set(axis, at, slope);
    rates.conserved.add(MOMENTUM + axis, at, (fractions.get(0, at) - real(1)) * slope);
  }
}


@inline function orOwn(value: Real, own: Real): Real {
  return pick(equal(value, value), value, own);
}

/** The dust's pressure, and the derivatives along one axis that the other terms need. */
export function addSlopes(flow: DustyFlow, axis: i32, faces: FacePair, rates: Rates): void {
  const n = flow.powder.nodes,
    perSpacing = real(faces.perSpacing),
    momenta = rates.conserved.after(flow.gasArrays + flow.powder.moments + axis * n);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const low = faces.low.from(at),
      high = faces.high.from(at),
      lowDust = dustOf(flow, low),
      highDust = dustOf(flow, high);
    const lowArea = faces.lowArea.get(0, at),
      highArea = faces.highArea.get(0, at),
      local = rates.local.from(at),
      slopes = local.after(axis == 0 ? Local.ALONG_X : Local.ALONG_Y);
    for (let k = 0; k < 3; k++)
      slopes.set(Local.DENSITY + k, 0, (high.get(Face.DENSITY + k, 0) - low.get(Face.DENSITY + k, 0)) * perSpacing);
    local.add(
      Local.GAS_DILATION,
      0,
      high.get(Face.VELOCITY + axis, 0) * highArea - low.get(Face.VELOCITY + axis, 0) * lowArea,
    );
    for (let k = 0; k < 4; k++) {
      const own = local.get(Local.FRACTION + k, 0),
        below = orOwn(lowDust.get(DustFace.FRACTION + k, 0), own),
        above = orOwn(highDust.get(DustFace.FRACTION + k, 0), own);
      slopes.set(Local.FRACTION + k, 0, (above - below) * perSpacing);
      if (k == DustFace.VELOCITY + axis) local.add(Local.DILATION, 0, above * highArea - below * lowArea);
    }
    rates.outflow.add(
      0,
      at,
      highDust.get(DustFace.VOLUME_FLUX, 0) * highArea - lowDust.get(DustFace.VOLUME_FLUX, 0) * lowArea,
    );
    for (let a = 0; a < n; a++) {
      const own = nodeOf(rates.cloud, a).get(Node.VELOCITY + axis, at),
        below = lowDust.after(DustFace.NODES + a),
        above = highDust.after(DustFace.NODES + a);
      rates.nodeDilations.add(a, at, orOwn(above.get(0, 0), own) * highArea - orOwn(below.get(0, 0), own) * lowArea);
      momenta.add(a, at, (below.get(n, 0) - above.get(n, 0)) * perSpacing);
    }
  }
}

/** By central differences of the cells' values. */
export function findVorticity(
  flow: DustyFlow,
  offset: usize,
  pitch: usize,
  perDx: f64,
  perDy: f64,
  rates: Rates,
): void {
  const u = flow.velocity(0, -1, offset),
    v = flow.velocity(1, -1, offset);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const turning = (v.get(0, at + 8) - v.get(0, at - 8)) * real(0.5 * perDx),
      shear = (u.get(0, at + pitch) - u.get(0, at - pitch)) * real(0.5 * perDy);
    rates.vorticity.set(0, at, turning - shear);
  }
}

/**
 * The gas's pressure on the dust and its work, the work of each node's own pressure, the finite-size terms and lift.
 * Eq. 30 for the lift does not vanish with the dust, and has the wrong sign; a node's acceleration is here
 * C_L (rho_g/rho_p) (u_g - u_a) x curl u_g.
 */
export function addCoupling(flow: DustyFlow, offset: usize, lift: f64, finiteSize: bool, rates: Rates): void {
  const powder = flow.powder,
    n = powder.nodes,
    perDensity = real(1 / powder.density),
    carried = rates.conserved.after(flow.gasArrays + powder.moments),
    pressure = flow.array(flow.layout.pressure, offset),
    agitations = flow.array(flow.layout.agitations, offset),
    stride = flow.stride;
  if (finiteSize) findFiniteSizeTerms(rates.local);

  for (let at: usize = 0; at < ROW; at += STEP) {
    const local = rates.local.from(at),
      gas = rates.conserved.from(at),
      turning = real(lift) * local.get(Local.DENSITY, 0) * rates.vorticity.get(0, at);
    const sharedX = local.get(Local.FORCE, 0) - rates.pressureSlopes.get(0, at),
      sharedY = local.get(Local.FORCE + 1, 0) - rates.pressureSlopes.get(1, at);
    let forceX = local.get(Local.GAS_FORCE, 0),
      forceY = local.get(Local.GAS_FORCE + 1, 0),
      power = local.get(Local.GAS_POWER, 0) - pressure.get(0, at) * rates.outflow.get(0, at);
    for (let a = 0; a < n; a++) {
      const node = nodeOf(rates.cloud, a).from(at),
        weight = node.get(Node.WEIGHT, 0),
        mass = node.get(Node.MASS, 0),
        fraction = node.get(Node.FRACTION, 0),
        u = node.get(Node.VELOCITY, 0),
        v = node.get(Node.VELOCITY + 1, 0);
      const liftX = turning * (local.get(Local.GAS_VELOCITY + 1, 0) - v),
        liftY = turning * (u - local.get(Local.GAS_VELOCITY, 0));
      forceX -= fraction * liftX;
      forceY -= fraction * liftY;
      power -= fraction * (liftX * u + liftY * v);
      const loss =
        agitations.get(0, <usize>a * stride + at) * rates.nodeDilations.get(a, at) +
        node.get(Node.VARIANCE, 0) * local.get(Local.COOLING, 0) * perDensity;
      addPowers(n, weight * perDensity * (sharedX + liftX), mass, carried.from(at));
      addPowers(n, weight * perDensity * (sharedY + liftY), mass, carried.after(n).from(at));
      addPowers(n, only(weight > real(0), real(-2.0 / 3) * weight * loss), mass, carried.after(2 * n).from(at));
    }
    gas.add(MOMENTUM, 0, forceX);
    gas.add(MOMENTUM + 1, 0, forceY);
    gas.add(TOTAL_ENERGY, 0, power);
  }
}
