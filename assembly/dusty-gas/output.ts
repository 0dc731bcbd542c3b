import { real } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { Cloud, Node, loadCloud, meanOf, motionOf, nodeOf } from "./cloud";
import { DustyFlow, MOMENTUM, PARTIAL_DENSITY, TOTAL_ENERGY, holdsAny } from "./model";
import { findPressures, pressureOf } from "./pressure";

/** The dust's means by mass, its pressure, and what a cell holds of the totals, for a plane cell's volume of 1. */
export enum DustyOutput {
  velocityX,
  velocityY,
  variance,
  heat,
  d43,
  pressure,
  /** The frictional pressure over the bulk density. */
  friction,
  mass,
  gasMass,
  momentumX,
  momentumY,
  energy,
  count,
}


@unmanaged
export class DustyReading {
  flow: DustyFlow;
  conserved: usize;
  /** An array for each `DustyOutput`. */
  results: usize;
}

export function readDusty(p: DustyReading, from: i32, to: i32, scratch: Rows): void {
  const flow = p.flow,
    results = scratch,
    cloud = results.after(DustyOutput.count),
    gas = cloud.after(Cloud.ROWS);
  for (let item = from; item < to; item++) {
    const offset = flow.offsetOf(item),
      volume = flow.array(flow.layout.volume, offset);
    results.fill(DustyOutput.count, 0);
    if (holdsAny(flow.array(flow.layout.fraction, offset))) readDust(flow, offset, cloud, results);
    gas.read(flow.gasArrays, p.conserved + offset, flow.stride);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const out = results.from(at);
      for (let k = 0; k < flow.gas.count; k++) out.add(DustyOutput.gasMass, 0, gas.get(PARTIAL_DENSITY + k, at));
      for (let k = 0; k < 2; k++) out.add(DustyOutput.momentumX + k, 0, gas.get(MOMENTUM + k, at));
      out.add(DustyOutput.energy, 0, gas.get(TOTAL_ENERGY, at));
      for (let k = DustyOutput.mass; k < DustyOutput.count; k++) out.set(k, 0, out.get(k, 0) * volume.get(0, at));
    }
    results.write(DustyOutput.count, p.results + offset, flow.stride);
  }
}

function readDust(flow: DustyFlow, offset: usize, cloud: Rows, results: Rows): void {
  const powder = flow.powder,
    n = powder.nodes,
    density = real(powder.density);
  loadCloud(flow, offset, cloud);
  findPressures(powder, cloud);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const c = cloud.from(at),
      out = results.from(at),
      mass = density * c.get(Cloud.FRACTION, 0);
    for (let k = 0; k < 4; k++) out.set(DustyOutput.velocityX + k, 0, meanOf(n, c, Node.VELOCITY + k));
    out.set(DustyOutput.d43, 0, meanOf(n, c, Node.DIAMETER));
    for (let a = 0; a < n; a++) out.add(DustyOutput.pressure, 0, density * pressureOf(c, nodeOf(c, a)));
    out.set(DustyOutput.friction, 0, c.get(Cloud.FRICTION, 0));
    out.set(DustyOutput.mass, 0, mass);
    for (let k = 0; k < 2; k++) out.set(DustyOutput.momentumX + k, 0, mass * out.get(DustyOutput.velocityX + k, 0));
    out.set(
      DustyOutput.energy,
      0,
      density * motionOf(n, c) + mass * real(powder.capacity) * out.get(DustyOutput.heat, 0),
    );
  }
}
