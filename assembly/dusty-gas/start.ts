// From the states that a case gives to whole primitive and conserved ones.
import { only, pick, real, root } from "lanes";
import { Gas, findGasEnergy, gasFromEnergy, gasFromPressure, normalizeSpecies, startGas } from "../fluid/mixture";
import { wholePower } from "../lanes/roots";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";
import {
  Cloud,
  Node,
  cloudMoments,
  findDiameters,
  loadCloud,
  loadGas,
  nodeOf,
  storeCloud,
  storeGas,
  weigh,
} from "./cloud";
import { vacuumValue } from "./conditional";
import { CARRIED, DustyFlow, MOMENTUM, PARTIAL_DENSITY, TOTAL_ENERGY, holdsAny, squared } from "./model";


@unmanaged
export class DustyStart {
  flow: DustyFlow;
  /** 0 if only the primitive arrays are wanted. */
  conserved: usize;
}

/** Given are the gas's pressure, temperature, velocity and species, the volume fraction, and what the nodes carry. */
export function startDusty(p: DustyStart, from: i32, to: i32, scratch: Rows): void {
  const flow = p.flow,
    powder = flow.powder,
    n = powder.nodes,
    gas = scratch,
    cloud = gas.after(Gas.ROWS),
    conserved = cloud.after(Cloud.ROWS);
  startGas(gas);
  for (let item = from; item < to; item++) {
    const offset = <usize>item * ROW,
      fractions = flow.array(flow.layout.fraction, offset);
    loadState(flow, offset, gas);
    storeGas(flow, offset, gas);
    loadCloud(flow, offset, cloud);
    for (let a = 0; a < n; a++) {
      const node = nodeOf(cloud, a),
        size = real(powder.start[a]),
        weight = real(powder.start[n + a]) / wholePower(size, powder.root);
      for (let at: usize = 0; at < ROW; at += STEP) {
        node.set(Node.SIZE, at, size);
        node.set(Node.WEIGHT, at, weight * fractions.get(0, at));
        for (let k = 0; k < CARRIED; k++)
          node.update(Node.VELOCITY + k, at, fractions.get(0, at) <= real(0), vacuumValue(k, gas, at));
      }
    }
    weigh(powder, cloud);
    findDiameters(powder, cloud);
    storeCloud(flow, offset, cloud);
    if (!p.conserved) continue;
    for (let at: usize = 0; at < ROW; at += STEP) {
      const g = gas.from(at),
        own = conserved.from(at),
        bulk = (real(1) - cloud.get(Cloud.FRACTION, at)) * g.get(Gas.DENSITY, 0);
      const u = g.get(Gas.VELOCITY, 0),
        v = g.get(Gas.VELOCITY + 1, 0);
      own.set(MOMENTUM, 0, bulk * u);
      own.set(MOMENTUM + 1, 0, bulk * v);
      own.set(TOTAL_ENERGY, 0, bulk * (g.get(Gas.ENERGY, 0) + real(0.5) * squared(u, v)));
      for (let k = 0; k < flow.gas.count; k++) own.set(PARTIAL_DENSITY + k, 0, bulk * g.get(Gas.SPECIES + k, 0));
    }
    cloudMoments(powder, cloud, flow.dustArrays, conserved.after(flow.gasArrays));
    conserved.write(flow.gasArrays + flow.dustArrays, p.conserved + offset, flow.stride);
  }
}

function loadState(flow: DustyFlow, offset: usize, gas: Rows): void {
  loadGas(flow, offset, gas);
  normalizeSpecies(flow.gas, gas, gas.after(Gas.DENSITY));
  gasFromPressure(flow.gas, gas);
  findGasEnergy(flow.gas, gas);
}


@unmanaged
export class DustyShock {
  flow: DustyFlow;
  /** Not 0 in the cells that the shock has passed. */
  where: usize;
  mach: f64;
  /** The unit vector along which it runs. */
  x: f64;
  y: f64;
}

/**
 * Puts each cell's gas through a shock of speed W = M c, with its own gas law. For r = rho_1/rho_2,
 *
 *     p_2 = p_1 + rho_1 W^2 (1 - r),     e_2 = e_1 + (p_1 + p_2)(1 - r)/(2 rho_1),
 *
 * and r is found by bisection: below the root the gas law gives more pressure than p_2, and from there up to 1 less.
 */
export function shockDusty(p: DustyShock, from: i32, to: i32, scratch: Rows): void {
  const flow = p.flow,
    ahead = scratch,
    behind = ahead.after(Gas.ROWS),
    ratio = behind.after(Gas.ROWS),
    pressure = ratio.after(1);
  startGas(ahead);
  for (let item = from; item < to; item++) {
    const offset = <usize>item * ROW,
      passed = rowAt(p.where + offset);
    if (!holdsAny(passed)) continue;
    loadState(flow, offset, ahead);
    behind.copy(Gas.ROWS, ahead);
    ratio.fill(1, 0.5);
    for (let width = 0.25; width > 1e-17; width *= 0.5) {
      for (let at: usize = 0; at < ROW; at += STEP) {
        const g = ahead.from(at),
          density = g.get(Gas.DENSITY, 0),
          squeeze = real(1) - ratio.get(0, at),
          rise = density * real(p.mach * p.mach) * g.get(Gas.SOUND_SQUARED, 0) * squeeze;
        pressure.set(0, at, g.get(Gas.PRESSURE, 0) + rise);
        behind.set(Gas.DENSITY, at, density / ratio.get(0, at));
        behind.set(
          Gas.ENERGY,
          at,
          g.get(Gas.ENERGY, 0) + ((g.get(Gas.PRESSURE, 0) + real(0.5) * rise) * squeeze) / density,
        );
      }
      gasFromEnergy(flow.gas, behind);
      for (let at: usize = 0; at < ROW; at += STEP)
        ratio.add(0, at, pick(behind.get(Gas.PRESSURE, at) < pressure.get(0, at), real(-width), real(width)));
    }
    for (let at: usize = 0; at < ROW; at += STEP) {
      const g = ahead.from(at),
        shocked = passed.get(0, at) > real(0),
        speed = only(shocked, real(p.mach) * root(g.get(Gas.SOUND_SQUARED, 0)) * (real(1) - ratio.get(0, at)));
      g.update(Gas.PRESSURE, 0, shocked, pressure.get(0, at));
      g.update(Gas.TEMPERATURE, 0, shocked, behind.get(Gas.TEMPERATURE, at));
      g.add(Gas.VELOCITY, 0, speed * real(p.x));
      g.add(Gas.VELOCITY + 1, 0, speed * real(p.y));
    }
    storeGas(flow, offset, ahead);
  }
}
