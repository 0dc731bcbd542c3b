// New parcels from a nozzle: their places, rays, sizes and times.
import { lane, real } from "lanes";
import { log } from "../lanes/exponential";
import { normals, uniforms } from "../lanes/random";
import { Doubles, Rows } from "../lanes/tile";
import { cos, sin } from "../lanes/trigonometric";
import { Store } from "../particles/store";
import { Parcel, SprayDraw, completeFrame } from "./parcels";

/** How the angle of a ray to the axis follows from its quantile q. */
export enum NozzleCone {
  /** Evenly over the solid angle: 1 - cos = q (1 - cos of the widest). */
  solid,
  /** Away from an apex behind the orifice: the tangent grows as the distance from the axis. */
  apex,
  /** Evenly between two angles. */
  sheet,
}


@unmanaged
export class Nozzle {
  /** The position and the unit direction. */
  placement: Doubles;
  innerRadius: f64;
  outerRadius: f64;
  length: f64;
  cone: i32;
  innerAngle: f64;
  outerAngle: f64;
  /** Of each component of the velocity. */
  deviation: f64;
  /** Ascending radii, and for each the share of the parcels that are no larger. */
  radii: Doubles;
  shares: Doubles;
  sizes: i32;
  isRandom: bool;
  /** Whether the drops cross the orifice, so that the faster ones come more often. */
  isFlowing: bool;
  /** Whether `amount` is the volume of a parcel, as a sum of cubed radii, and not its number of drops. */
  isByVolume: bool;
}


@unmanaged
export class Launch {
  nozzle: Nozzle;
  store: Store;
  seed: u32;
  /** The injector's place in the list, and the number of parcels that it has made before these. */
  injector: u32;
  made: f64;
  count: i32;
  /** Of a burst or a pulse: its parcels, and those among them that came before these. 0 for a stream. */
  batch: f64;
  skipped: f64;
  amount: f64;
  speed: f64;
  /** Parcel k is born at `delay + k * interval`; with random sampling, anywhere from `earliest` to `latest`. */
  delay: f64;
  interval: f64;
  earliest: f64;
  latest: f64;
}


@inline function fraction(x: f64): f64 {
  return x - floor(x);
}

function radiusAt(nozzle: Nozzle, quantile: f64): f64 {
  let low = 0;
  for (let span = nozzle.sizes; span > 1; span -= span >> 1)
    low += (span >> 1) * <i32>(nozzle.shares[low + (span >> 1) - 1] < quantile);
  return nozzle.radii[low];
}

/**
 * The quantiles of the ray, the size, the azimuth and the place along the axis. Even ones step by irrational numbers,
 * but a batch takes the midpoints of equal shares: of its rays or, if it has only one, of its sizes.
 */
function drawQuantiles(p: Launch, k: i32, quantiles: Doubles): void {
  const nozzle = p.nozzle,
    n = p.made + k;
  if (nozzle.isRandom) return uniforms(p.seed, n, p.injector, SprayDraw.launch, quantiles);
  quantiles[0] = fraction(0.5 + n * (Math.SQRT2 - 1));
  quantiles[1] = fraction(0.5 + n * 0.6180339887498949);
  quantiles[2] = fraction(n * 0.7320508075688772);
  quantiles[3] = fraction(0.5 + n * 0.6457513110645906);
  const hasRays =
    nozzle.outerRadius > nozzle.innerRadius ||
    nozzle.outerAngle > (nozzle.cone == NozzleCone.sheet ? nozzle.innerAngle : 0);
  if (p.batch > 0) quantiles[hasRays ? 0 : 1] = (p.skipped + k + 0.5) / p.batch;
}

/**
 * A normal deviate z with the further weight a + z, where that is positive: the speed through a plane, in deviations.
 * It is drawn from the weight a + |z|, a mixture of a Gaussian and two Rayleigh tails, and at least half are kept.
 */
function crossingDeviate(p: Launch, n: f64, a: f64, draws: Doubles): f64 {
  let z = 0.0;
  for (let attempt: u32 = 0, isKept = false; !isKept; attempt++) {
    uniforms(p.seed, n, p.injector, SprayDraw.crossing + (attempt << 8), draws);
    const reach = sqrt(-2 * lane(log(real(draws[0])), 0)),
      turn = lane(cos(real(2 * Math.PI * draws[1])), 0);
    z = draws[2] * (a + sqrt(2 / Math.PI)) < a ? reach * turn : copysign(reach, turn);
    isKept = draws[3] * (a + abs(z)) <= a + z;
  }
  return z;
}

/** Appends `count` parcels, for which there must be room, as one item. Scratch: two rows. */
export function launchParcels(p: Launch, _from: i32, _to: i32, scratch: Rows): void {
  const nozzle = p.nozzle,
    store = p.store,
    frame = changetype<Doubles>(scratch),
    quantiles = frame.after(9),
    thermal = quantiles.after(4),
    draws = thermal.after(4);
  for (let axis = 0; axis < 3; axis++) frame[axis] = nozzle.placement[3 + axis];
  completeFrame(frame);
  const inner = nozzle.innerRadius * nozzle.innerRadius,
    outer = nozzle.outerRadius * nozzle.outerRadius,
    widestCosine = lane(cos(real(nozzle.outerAngle)), 0),
    widestTangent = lane(sin(real(nozzle.outerAngle)), 0) / widestCosine;

  for (let k = 0; k < p.count; k++) {
    drawQuantiles(p, k, quantiles);
    const n = p.made + k,
      distance = sqrt(inner + quantiles[0] * (outer - inner));
    let along: f64, outward: f64;
    if (nozzle.cone == NozzleCone.solid) {
      const fall = quantiles[0] * (1 - widestCosine);
      along = 1 - fall;
      outward = sqrt(fall * (2 - fall));
    } else if (nozzle.cone == NozzleCone.apex) {
      const tangent = (widestTangent * distance) / nozzle.outerRadius;
      along = 1 / sqrt(1 + tangent * tangent);
      outward = tangent * along;
    } else {
      const angle = real(nozzle.innerAngle + quantiles[0] * (nozzle.outerAngle - nozzle.innerAngle));
      along = lane(cos(angle), 0);
      outward = lane(sin(angle), 0);
    }

    for (let axis = 0; axis < 3; axis++) thermal[axis] = 0;
    if (nozzle.deviation > 0) {
      normals(p.seed, n, p.injector, SprayDraw.thermal, thermal);
      if (nozzle.isFlowing) thermal[0] = crossingDeviate(p, n, max(p.speed * along, 0) / nozzle.deviation, draws);
    }
    const azimuth = real(2 * Math.PI * quantiles[2]),
      first = lane(cos(azimuth), 0),
      second = lane(sin(azimuth), 0),
      place = store.append();
    for (let axis = 0; axis < 3; axis++) {
      const radial = first * frame[3 + axis] + second * frame[6 + axis],
        random = thermal[0] * frame[axis] + thermal[1] * frame[3 + axis] + thermal[2] * frame[6 + axis];
      store.array(Parcel.x + axis)[place] =
        nozzle.placement[axis] + quantiles[3] * nozzle.length * frame[axis] + distance * radial;
      store.array(Parcel.u + axis)[place] =
        p.speed * (along * frame[axis] + outward * radial) + nozzle.deviation * random;
    }

    const radius = radiusAt(nozzle, quantiles[1]);
    let delay = p.delay + k * p.interval;
    if (nozzle.isRandom && p.latest > p.earliest) {
      uniforms(p.seed, n, p.injector, SprayDraw.launch + (1 << 8), draws);
      delay = p.earliest + draws[0] * (p.latest - p.earliest);
    }
    store.array(Parcel.radius)[place] = radius;
    store.array(Parcel.weight)[place] = nozzle.isByVolume ? p.amount / (radius * radius * radius) : p.amount;
    store.array(Parcel.bank)[place] = 0;
    store.array(Parcel.delay)[place] = delay;
  }
}
