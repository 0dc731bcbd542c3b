// The stiff sources of a step, in the order drag, heat, collisions, friction, and back again (eq. 155).
import { Real, any, larger, magnitude, only, real, root } from "lanes";
import { Gas, gasFromEnergy, startGas } from "../fluid/mixture";
import { findViscosity } from "../fluid/viscosity";
import { exp } from "../lanes/exponential";
import { cubeRoot, fifthRoot } from "../lanes/roots";
import { Tally } from "../lanes/tally";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { Drag, DragLaw, dragFactor } from "../sources/drag";
import { Exchange, applyExchange, prepareExchange } from "../sources/exchange";
import { Cloud, Node, cloudMoments, loadCloud, loadGas, motionOf, nodeOf } from "./cloud";
import { collide } from "./collisions";
import { DustyFlow, DustyPowder, MOMENTUM, PARTIAL_DENSITY, TOTAL_ENERGY, holdsAny, squared } from "./model";
import { findCrowding } from "./pressure";

/** c_f and Delta_f of eq. 38. */
const FRICTION_TIME = 0.01,
  FRICTION_WIDTH = 0.01;

export enum HeatLaw {
  none,
  gunn,
}


@unmanaged
export class DustySources {
  flow: DustyFlow;
  /** The arrays that agree with the primitive ones. They are changed in place, and the primitive ones are not. */
  conserved: usize;
  /** The time of each operator: half of the whole. */
  dt: f64;
  /** With a rate and a Reynolds number of 1. */
  drag: Drag;
  heat: i32;
  /** Of the collisions' substeps, or 0 for no collisions. */
  tolerance: f64;
  friction: bool;
}

/** The tally's count is of cells whose collisions missed the tolerance. */
export function relaxDusty(p: DustySources, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const flow = p.flow,
    powder = flow.powder,
    gas = scratch,
    cloud = gas.after(Gas.ROWS),
    loading = cloud.after(Cloud.ROWS),
    work = loading.after(1);
  startGas(gas);
  for (let item = from; item < to; item++) {
    const offset = flow.offsetOf(item);
    if (!holdsAny(rowAt(p.conserved + offset + <usize>flow.gasArrays * flow.stride))) continue;
    loadCloud(flow, offset, cloud);
    loadGas(flow, offset, gas);
    readEnergy(p, offset, gas, loading);
    findCrowding(powder, cloud);
    for (let turn = 0; turn < 8; turn++) {
      const operator = min(turn, 7 - turn);
      if (operator == 0 && p.drag.law != DragLaw.none) applyDrag(p, gas, loading, cloud, work);
      if (operator == 1 && p.heat != HeatLaw.none) exchangeHeat(p, gas, loading, cloud, work);
      if (operator == 2 && p.tolerance > 0)
        collide(powder, p.dt, p.tolerance, flow.array(flow.layout.soundSquared, offset), cloud, work, tally);
      if (operator == 3 && p.friction) applyFriction(powder, p.dt, flow.array(flow.layout.dilation, offset), cloud);
    }
    writeState(p, offset, gas, loading, cloud, work);
  }
}

/** `loading` gets the density of the particles' material over the gas's mass in a volume. */
function readEnergy(p: DustySources, offset: usize, gas: Rows, loading: Rows): void {
  const flow = p.flow,
    conserved = rowAt(p.conserved + offset),
    stride = flow.stride;
  gas.after(Gas.DENSITY).copy(1, flow.array(flow.layout.density, offset));
  for (let at: usize = 0; at < ROW; at += STEP) {
    let bulk = real(0);
    for (let k = 0; k < flow.gas.count; k++) bulk += conserved.get(0, <usize>(PARTIAL_DENSITY + k) * stride + at);
    const kinetic = real(0.5) * squared(gas.get(Gas.VELOCITY, at), gas.get(Gas.VELOCITY + 1, at));
    gas.set(Gas.ENERGY, at, conserved.get(0, <usize>TOTAL_ENERGY * stride + at) / bulk - kinetic);
    loading.set(0, at, real(flow.powder.density) / bulk);
  }
}

function writeState(p: DustySources, offset: usize, gas: Rows, loading: Rows, cloud: Rows, work: Rows): void {
  const flow = p.flow,
    conserved = rowAt(p.conserved + offset),
    stride = flow.stride;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const holds = cloud.get(Cloud.FRACTION, at) > real(0),
      bulk = real(flow.powder.density) / loading.get(0, at),
      u = gas.get(Gas.VELOCITY, at),
      v = gas.get(Gas.VELOCITY + 1, at);
    conserved.update(0, <usize>MOMENTUM * stride + at, holds, bulk * u);
    conserved.update(0, <usize>(MOMENTUM + 1) * stride + at, holds, bulk * v);
    conserved.update(
      0,
      <usize>TOTAL_ENERGY * stride + at,
      holds,
      bulk * (gas.get(Gas.ENERGY, at) + real(0.5) * squared(u, v)),
    );
  }
  cloudMoments(flow.powder, cloud, flow.dustArrays, work);
  work.write(flow.dustArrays, p.conserved + offset + <usize>flow.gasArrays * stride, stride);
}

/** Eqs. 156-162, with tau_a frozen. The gas takes up all the mechanical energy that is lost. */
function applyDrag(p: DustySources, gas: Rows, loading: Rows, cloud: Rows, work: Rows): void {
  const powder = p.flow.powder,
    n = powder.nodes,
    exchange = changetype<Exchange>(work),
    stokes = real((18 * p.dt) / powder.density);
  gasFromEnergy(p.flow.gas, gas);
  findViscosity(p.flow.gas, gas, work);
  addMotion(n, 1, gas, loading, cloud);
  for (let a = 0; a < n; a++) {
    for (let at: usize = 0; at < ROW; at += STEP) {
      const g = gas.from(at),
        node = nodeOf(cloud, a).from(at),
        diameter = node.get(Node.DIAMETER, 0),
        viscosity = g.get(Gas.VISCOSITY, 0);
      const sound = root(g.get(Gas.SOUND_SQUARED, 0)),
        mach = slipOf(g, node) / sound,
        acoustic = (g.get(Gas.DENSITY, 0) * sound * diameter) / viscosity,
        gamma = real(1) + g.get(Gas.CONSTANT, 0) / g.get(Gas.CAPACITY, 0);
      const factor = dragFactor(p.drag, mach, acoustic, gamma, cloud.get(Cloud.FRACTION, at)),
        rate = only(node.get(Node.WEIGHT, 0) > real(0), (stokes * viscosity * factor) / (diameter * diameter));
      exchange.rates.set(a, at, rate);
      exchange.loads(n).set(a, at, node.get(Node.FRACTION, 0) * loading.get(0, at));
      node.set(Node.VARIANCE, 0, node.get(Node.VARIANCE, 0) * exp(larger(real(-2) * rate, real(-300))));
    }
  }
  prepareExchange(n, exchange);
  for (let axis = 0; axis < p.flow.dimensions; axis++)
    applyExchange(n, exchange, gas.after(Gas.VELOCITY + axis), nodeOf(cloud, 0).after(Node.VELOCITY + axis), Node.ROWS);
  addMotion(n, -1, gas, loading, cloud);
}


@inline function slipOf(gas: Rows, node: Rows): Real {
  return root(
    squared(
      node.get(Node.VELOCITY, 0) - gas.get(Gas.VELOCITY, 0),
      node.get(Node.VELOCITY + 1, 0) - gas.get(Gas.VELOCITY + 1, 0),
    ),
  );
}

/** Adds both phases' mechanical energy to the gas's internal one, or takes it away. */
function addMotion(n: i32, sign: f64, gas: Rows, loading: Rows, cloud: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = real(0.5) * squared(gas.get(Gas.VELOCITY, at), gas.get(Gas.VELOCITY + 1, at));
    gas.add(Gas.ENERGY, at, real(sign) * (own + loading.get(0, at) * motionOf(n, cloud.from(at))));
  }
}

/** Eqs. 163-166 with Gunn's Nusselt number (eq. 32). c_v is frozen, so the gas's energy follows from the particles'. */
function exchangeHeat(p: DustySources, gas: Rows, loading: Rows, cloud: Rows, work: Rows): void {
  const powder = p.flow.powder,
    n = powder.nodes,
    exchange = changetype<Exchange>(work),
    scale = real((6 * p.dt) / (powder.density * powder.capacity));
  gasFromEnergy(p.flow.gas, gas);
  findViscosity(p.flow.gas, gas, work);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const g = gas.from(at),
      viscosity = g.get(Gas.VISCOSITY, 0),
      conductivity = g.get(Gas.CONDUCTIVITY, 0),
      voidage = real(1) - cloud.get(Cloud.FRACTION, at);
    const prandtl = cubeRoot((viscosity * (g.get(Gas.CAPACITY, 0) + g.get(Gas.CONSTANT, 0))) / conductivity),
      slow = real(7) + voidage * (real(5) * voidage - real(10)),
      fast = real(1.33) + voidage * (real(1.2) * voidage - real(2.4)),
      capacity = (loading.get(0, at) * real(powder.capacity)) / g.get(Gas.CAPACITY, 0);
    for (let a = 0; a < n; a++) {
      const node = nodeOf(cloud, a).from(at),
        diameter = node.get(Node.DIAMETER, 0),
        reynolds = (g.get(Gas.DENSITY, 0) * slipOf(g, node) * diameter) / viscosity;
      const nusselt = slow + prandtl * fifthRoot(reynolds) * (real(0.7) * slow + fast * root(reynolds));
      exchange.rates.set(
        a,
        at,
        only(node.get(Node.WEIGHT, 0) > real(0), (scale * conductivity * nusselt) / (diameter * diameter)),
      );
      exchange.loads(n).set(a, at, node.get(Node.FRACTION, 0) * capacity);
    }
  }
  prepareExchange(n, exchange);
  // In a dense bed the particles' heat dwarfs the gas's, so their change is taken from the gas's side of the balance.
  const before = gas.after(Gas.PENDING);
  before.copy(1, gas.after(Gas.TEMPERATURE));
  applyExchange(n, exchange, gas.after(Gas.TEMPERATURE), nodeOf(cloud, 0).after(Node.HEAT), Node.ROWS);
  for (let at: usize = 0; at < ROW; at += STEP)
    gas.add(Gas.ENERGY, at, gas.get(Gas.CAPACITY, at) * (gas.get(Gas.TEMPERATURE, at) - before.get(0, at)));
}

/**
 * Eqs. 176-178. The paper's eq. 38 takes the larger of a rate and a time; this takes that of two rates,
 * 1/tau = max(|div u_p|, 1/tau_c) (1 + tanh((alpha - alpha_crit)/Delta_f))/(2 c_f). Each node keeps the heat that it makes.
 */
function applyFriction(powder: DustyPowder, dt: f64, dilation: Rows, cloud: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const fraction = cloud.get(Cloud.FRACTION, at),
      distance = (real(powder.critical) - fraction) * real(2 / FRICTION_WIDTH),
      near = (distance < real(60)) & (fraction > real(0));
    if (!any(near)) continue;
    const strength = real(dt / FRICTION_TIME) / (real(1) + exp(distance)),
      crowding = real(6.770275002573076) * fraction * cloud.get(Cloud.CROWDING, at);
    for (let a = 0; a < powder.nodes; a++) {
      const node = nodeOf(cloud, a).from(at),
        variance = node.get(Node.VARIANCE, 0),
        rate = larger(magnitude(dilation.get(0, at)), (crowding * root(variance)) / node.get(Node.DIAMETER, 0));
      const lost = only(near, variance - variance * exp(larger(-strength * rate, real(-300))));
      node.set(Node.VARIANCE, 0, variance - lost);
      node.add(Node.HEAT, 0, lost * real(1.5 / powder.capacity));
    }
  }
}
