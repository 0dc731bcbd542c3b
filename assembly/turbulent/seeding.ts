// New Langevin particles: at the start, and through inlets (Dorogan 2012, equation 1.4.30).
import { normals, uniforms } from "../lanes/random";
import { Tally } from "../lanes/tally";
import { Doubles, Rows } from "../lanes/tile";
import { Particle } from "../particles/store";
import { searchRecords } from "../stochastic/records";
import { DIAMETER, LangevinCloud, LangevinDraw, SEEN, confine } from "./cloud";

/** The record of a cell, a face or a point that particles come from. */
export enum LangevinSource {
  /** Its share of the particles, with those before it. */
  total,
  lowX,
  lowY,
  lowZ,
  widthX,
  widthY,
  widthZ,
  velocityX,
  velocityY,
  velocityZ,
  deviationX,
  deviationY,
  deviationZ,
  seenX,
  seenY,
  seenZ,
  seenDeviation,
  /** Of a face: its side, from 0 for xmin. Else -1. */
  side,
  entries,
}

const MOST_ATTEMPTS: u32 = 200;


@unmanaged
export class LangevinSeeding extends LangevinCloud {
  sources: Doubles;
  sourceCount: i32;
  /** Pairs of a running share of the mass and a diameter. */
  sizes: Doubles;
  sizeCount: i32;
  /** The first new particle's place and id, and the number and weight of all. */
  first: i32;
  firstId: f64;
  count: i32;
  weight: f64;
}

/** Fills in new particles. The tally is that of `stepLangevin`. Scratch: a row. */
export function seedLangevin(p: LangevinSeeding, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const store = p.store,
    shares = changetype<Doubles>(scratch),
    draws = shares.after(4);
  for (let item = from; item < to; item++) {
    const particle = p.first + item,
      id = p.firstId + item;
    store.array(Particle.id)[particle] = id;
    store.array(Particle.weight)[particle] = p.weight;
    uniforms(p.seed, id, 0, LangevinDraw.size, shares);
    store.array(DIAMETER)[particle] = searchRecords(p.sizes, 2, p.sizeCount, shares[0])[1];
    // Cells get their due numbers to within one. Inlets draw each particle's face afresh, as a real stream would.
    const share = p.sources[LangevinSource.side] < 0 ? (item + shares[1]) / p.count : shares[1],
      flight = shares[2] * p.dt,
      source = searchRecords(p.sources, LangevinSource.entries, p.sourceCount, share),
      side = <i32>source[LangevinSource.side];

    uniforms(p.seed, id, 0, LangevinDraw.place, shares);
    for (let axis = 0; axis < p.box.dimensions; axis++)
      store.array(axis)[particle] =
        source[LangevinSource.lowX + axis] + shares[axis] * source[LangevinSource.widthX + axis];
    normals(p.seed, id, 0, LangevinDraw.seen, draws);
    for (let i = 0; i < p.components; i++)
      store.array(SEEN + i)[particle] =
        source[LangevinSource.seenX + i] + source[LangevinSource.seenDeviation] * draws[i];
    normals(p.seed, id, 0, LangevinDraw.velocity, draws);
    for (let i = 0; i < p.components; i++) {
      const velocity = source[LangevinSource.velocityX + i] + source[LangevinSource.deviationX + i] * draws[i];
      store.array(Particle.u + i)[particle] =
        side >= 0 && i == side >> 1 ? enteringVelocity(p, source, id, draws.after(4)) : velocity;
    }

    for (let axis = 0; axis < p.box.dimensions; axis++) {
      const velocity = store.array(Particle.u + axis)[particle];
      if (side >= 0) store.array(axis)[particle] += flight * velocity;
      tally.highest = max(tally.highest, abs(velocity) / p.box.spacing(axis));
    }
    tally.count += f64(confine(p, particle));
  }
}

/** Faster particles cross a face more often, so a normal velocity is kept in proportion to its speed inward. */
function enteringVelocity(p: LangevinSeeding, source: Doubles, id: f64, draws: Doubles): f64 {
  const side = <i32>source[LangevinSource.side],
    sign = side & 1 ? -1.0 : 1.0,
    mean = sign * source[LangevinSource.velocityX + (side >> 1)],
    deviation = source[LangevinSource.deviationX + (side >> 1)];
  for (let attempt: u32 = 1; deviation > 0 && attempt <= MOST_ATTEMPTS; attempt++) {
    uniforms(p.seed, id, attempt, LangevinDraw.place, draws);
    const bar = draws[0] * max(mean + 5 * deviation, deviation);
    normals(p.seed, id, attempt, LangevinDraw.velocity, draws);
    if (mean + deviation * draws[0] > bar) return sign * (mean + deviation * draws[0]);
  }
  return sign * (mean > 0 ? mean : (deviation * deviation) / (deviation - mean));
}
