// Parcels of drops in the particle store.
import { Doubles } from "../lanes/tile";
import { Store } from "../particles/store";

/** The arrays of `Particle`, and three more. The weight is the number of drops. */
export enum Parcel {
  x,
  y,
  z,
  u,
  v,
  w,
  weight,
  id,
  radius,
  /** What a drop has shed and not yet emitted, as the cube of a radius. */
  bank,
  /** The time from the start of the step to a new parcel's birth. 0 between steps. */
  delay,
  arrays,
}

/** What a random draw is for. A draw that is repeated counts its tries in higher bits. */
export enum SprayDraw {
  launch,
  thermal,
  crossing,
  stripping,
  kick,
  pairs,
  pair,
}

/** Drops the parcels of weight 0, and keeps the order of the others. */
export function closeGaps(store: Store): void {
  const count = store.count,
    weights = store.array(Parcel.weight);
  let first = 0;
  while (first < count && weights[first] > 0) first++;
  if (first == count) return;
  for (let k = 0; k < Parcel.arrays; k++) if (k != Parcel.weight) closeArray(store.array(k), weights, first, count);
  store.counters[0] = closeArray(weights, weights, first, count);
}

function closeArray(values: Doubles, weights: Doubles, first: i32, count: i32): i32 {
  let kept = first;
  for (let i = first; i < count; i++) {
    const stays = weights[i] > 0;
    values[kept] = values[i];
    kept += <i32>stays;
  }
  for (let i = kept; i < count; i++) values[i] = 0;
  return kept;
}

/** Writes two unit vectors that are normal to the unit vector `axis` and to each other after it (Duff et al. 2017). */
export function completeFrame(axis: Doubles): void {
  const x = axis[0],
    y = axis[1],
    z = axis[2],
    sign = copysign(1.0, x),
    a = -1 / (sign + x),
    b = y * z * a;
  axis[3] = -sign * y;
  axis[4] = 1 + sign * y * y * a;
  axis[5] = sign * b;
  axis[6] = -z;
  axis[7] = b;
  axis[8] = sign + z * z * a;
}
