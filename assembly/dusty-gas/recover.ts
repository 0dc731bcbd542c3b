// From the conserved arrays to the primitive ones, after every stage.
import { Mask, Real, any, equal, magnitude, not, only, pick, real, root, smaller } from "lanes";
import { Gas, gasFromEnergy, normalizeSpecies, startGas } from "../fluid/mixture";
import { finite } from "../lanes/exact";
import { Tally } from "../lanes/tally";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { Cloud, Node, cloudMoments, findDiameters, nodeOf, storeCloud, storeGas, weigh } from "./cloud";
import { invertCarried } from "./conditional";
import {
  DustyFlow,
  DustyLedger,
  MOMENTUM,
  MOST_CONSERVED,
  PARTIAL_DENSITY,
  TOTAL_ENERGY,
  holdsAny,
  squared,
} from "./model";
import { FULLEST, findPressures } from "./pressure";
import { invertSizes } from "./sizes";


@unmanaged
export class DustyRecovery {
  flow: DustyFlow;
  /** The conserved arrays, and where they go once they agree with the nodes. The two may be the same. */
  given: usize;
  cleaned: usize;
  /** The share of this stage in the step's result. */
  weight: f64;
}

/**
 * The tally's highest is the fastest wave along x, and its lowest minus that along y. Its count is of clipped granular
 * temperatures, its repairs of moments that no sizes can have, and its fault a cell with no physical state.
 */
export function recoverDusty(p: DustyRecovery, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const flow = p.flow,
    stride = flow.stride,
    dustStart = <usize>flow.gasArrays * stride;
  const gas = scratch,
    cloud = gas.after(Gas.ROWS),
    conserved = cloud.after(Cloud.ROWS),
    moments = conserved.after(flow.gasArrays),
    work = conserved.after(MOST_CONSERVED);
  startGas(gas);
  gas.after(Gas.DENSITY).fill(1, NaN);
  for (let item = from; item < to; item++) {
    const offset = flow.offsetOf(item),
      given = p.given + offset,
      cleaned = p.cleaned + offset,
      dusty = holdsAny(rowAt(given + dustStart));
    conserved.read(flow.gasArrays + (dusty ? flow.dustArrays : 0), given, stride);
    if (dusty) {
      invertSizes(flow.powder, moments, cloud, work, tally);
      removeExcess(flow, offset, conserved, cloud, work, tally);
      flow.book(item, DustyLedger.removed, p.weight, work);
    } else cloud.fill(1, 0);
    if (dusty || cleaned != given) conserved.write(flow.gasArrays, cleaned, stride);
    recoverGas(flow, offset, conserved, cloud, gas, tally);
    if (dusty) {
      invertCarried(flow.powder, moments, gas, cloud, work, tally);
      finishDust(flow, offset, cloud, tally);
      cloudMoments(flow.powder, cloud, flow.dustArrays, moments);
      moments.write(flow.dustArrays, cleaned + dustStart, stride);
    } else {
      if (holdsAny(rowAt(cleaned + dustStart))) clearDust(flow, cleaned + dustStart);
      storeVacuum(flow, offset, gas);
    }
  }
}

/** Zeros the moments of a tile. The first is 0 only where all are, so one row tells whether a tile is clean. */
export function clearDust(flow: DustyFlow, moments: usize): void {
  for (let k = 0; k < flow.dustArrays; k++) rowAt(moments + <usize>k * flow.stride).fill(1, 0);
}

/**
 * Eqs. 99 and 100: empties cells with next to no dust, trims those at the packing limit, and fills the room with gas of
 * the cell's own state. Elsewhere the weights are scaled to the mass that was carried, which a repair may have changed.
 * `removed` gets the volume taken out.
 */
function removeExcess(flow: DustyFlow, offset: usize, conserved: Rows, cloud: Rows, removed: Rows, tally: Tally): void {
  const powder = flow.powder,
    moments = conserved.after(flow.gasArrays),
    volume = flow.array(flow.layout.volume, offset),
    rows = flow.gasArrays,
    dustRows = flow.dustArrays;
  weigh(powder, cloud);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const fraction = moments.get(powder.root, at),
      found = cloud.get(Cloud.FRACTION, at),
      stays =
        (fraction >= real(powder.leastFraction)) & (moments.get(0, at) >= real(powder.leastWeight)) & (found > real(0));
    const kept = only(stays, smaller(fraction, real(FULLEST * powder.packed))),
      scale = only(stays, kept / found),
      changes = not((kept <= fraction) & (kept >= fraction));
    for (let a = 0; a < powder.nodes; a++) {
      const node = nodeOf(cloud, a);
      node.set(Node.WEIGHT, at, only(stays, scale * node.get(Node.WEIGHT, at)));
      node.set(Node.SIZE, at, pick(stays, node.get(Node.SIZE, at), real(powder.start[a])));
    }
    removed.set(0, at, (fraction - kept) * volume.get(0, at));
    if (!any(changes)) continue;
    tally.blame(not(magnitude(fraction) < real(1)), offset + at);
    const room = (real(1) - kept) / (real(1) - fraction),
      share = pick(changes, only(stays, kept / fraction), real(1));
    for (let k = 0; k < rows; k++) conserved.set(k, at, room * conserved.get(k, at));
    for (let k = 0; k < dustRows; k++) moments.set(k, at, share * moments.get(k, at));
  }
  weigh(powder, cloud);
}

function recoverGas(flow: DustyFlow, offset: usize, conserved: Rows, cloud: Rows, gas: Rows, tally: Tally): void {
  const count = flow.gas.count,
    bulk = count > 1 ? gas.after(Gas.PENDING) : conserved.after(PARTIAL_DENSITY),
    inside = rowAt(flow.inside + offset);
  if (count > 1) {
    gas.after(Gas.SPECIES).copy(count, conserved.after(PARTIAL_DENSITY));
    normalizeSpecies(flow.gas, gas, bulk);
  }
  // `gas` still holds the last tile, which in undisturbed flow has the same state.
  let repeats = real(<f64>count) < real(2);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const g = gas.from(at),
      own = conserved.from(at),
      inverse = real(1) / bulk.get(0, at);
    const u = own.get(MOMENTUM, 0) * inverse,
      v = own.get(MOMENTUM + 1, 0) * inverse;
    g.set(Gas.VELOCITY, 0, u);
    g.set(Gas.VELOCITY + 1, 0, v);
    const energy = own.get(TOTAL_ENERGY, 0) * inverse - real(0.5) * squared(u, v),
      density = bulk.get(0, at) / (real(1) - cloud.get(Cloud.FRACTION, at));
    repeats = repeats & equal(energy, g.get(Gas.ENERGY, 0)) & equal(density, g.get(Gas.DENSITY, 0));
    g.set(Gas.ENERGY, 0, energy);
    g.set(Gas.DENSITY, 0, density);
  }
  if (any(not(repeats))) gasFromEnergy(flow.gas, gas);
  storeGas(flow, offset, gas);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const g = gas.from(at),
      sound = g.get(Gas.SOUND_SQUARED, 0),
      good = (g.get(Gas.DENSITY, 0) > real(0)) & (g.get(Gas.TEMPERATURE, 0) > real(0)) & finite(sound);
    noteWaves(inside.get(0, at) > real(0), good, g.after(Gas.VELOCITY), sound, offset + at, tally);
  }
}


@inline function noteWaves(
  counts: Mask,
  good: Mask,
  velocity: Rows,
  soundSquared: Real,
  place: usize,
  tally: Tally,
): void {
  const sound = root(soundSquared),
    alongX = only(counts, magnitude(velocity.get(0, 0)) + sound),
    alongY = only(counts, magnitude(velocity.get(1, 0)) + sound);
  tally.blame(counts & not(good & finite(alongX + alongY)), place);
  tally.raiseAt(alongX, <i32>(place >> 3));
  if (any(-alongY < real(tally.lowest))) tally.lower(-alongY);
}

function finishDust(flow: DustyFlow, offset: usize, cloud: Rows, tally: Tally): void {
  const powder = flow.powder,
    layout = flow.layout;
  findDiameters(powder, cloud);
  findPressures(powder, cloud);
  storeCloud(flow, offset, cloud);
  for (let a = 0; a < powder.nodes; a++) {
    const node = nodeOf(cloud, a);
    flow.array(layout.agitations + a, offset).copy(1, node.after(Node.AGITATION));
    flow.array(layout.compactions + a, offset).copy(1, node.after(Node.COMPACTION));
    for (let at: usize = 0; at < ROW; at += STEP) {
      const own = node.from(at),
        holds = own.get(Node.WEIGHT, 0) > real(0);
      noteWaves(
        holds,
        finite(own.get(Node.HEAT, 0)),
        own.after(Node.VELOCITY),
        own.get(Node.COMPACTION, 0),
        offset + at,
        tally,
      );
    }
  }
}

/** The stencils of dusty neighbours read these. Only the gas's part changes while a tile stays clean. */
function storeVacuum(flow: DustyFlow, offset: usize, gas: Rows): void {
  const layout = flow.layout,
    powder = flow.powder,
    wasDusty = holdsAny(flow.array(layout.fraction, offset));
  if (wasDusty) flow.array(layout.fraction, offset).fill(1, 0);
  for (let a = 0; a < powder.nodes; a++) {
    flow.velocity(0, a, offset).copy(1, gas.after(Gas.VELOCITY));
    flow.velocity(1, a, offset).copy(1, gas.after(Gas.VELOCITY + 1));
    flow.array(layout.heats + a, offset).copy(1, gas.after(Gas.TEMPERATURE));
    if (!wasDusty) continue;
    flow.array(layout.weights + a, offset).fill(1, 0);
    flow.array(layout.variances + a, offset).fill(1, 0);
  }
}
