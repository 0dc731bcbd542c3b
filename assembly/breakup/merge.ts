// Makes room by joining parcels that are alike. A tree that halves the parcels along their widest coordinate pairs them
// off, and the half of the pairs that lose the least are joined.
import { lane, real } from "lanes";
import { Parcel, closeGaps } from "../injection/parcels";
import { log } from "../lanes/exponential";
import { Tally } from "../lanes/tally";
import { Doubles, Integers, Rows } from "../lanes/tile";
import { Store } from "../particles/store";


@unmanaged
export class ParcelMerger {
  store: Store;
  /** Its arrays are used as scratch. */
  spare: Store;
}

// The arrays of the spare store: the place, the velocity and the size, each in its unit, and then these.
const COORDINATES = 7,
  MASS = 7,
  COST = 8,
  ORDER = 9,
  RANK = 10;
/** The unit of ln r. Those of the place and the velocity are the spray's own deviations. */
const SIZE_UNIT = 0.5;
/** A coordinate's width is judged from this many parcels. */
const SAMPLE = 16;

/** Arranges `order` from `low` to `high` so that no key before `split` exceeds one after it (Hoare's selection). */
function divide(order: Integers, keys: Doubles, low: i32, high: i32, split: i32): void {
  for (high--; low < high;) {
    const pivot = keys[order[split]];
    let i = low,
      j = high;
    while (i <= j) {
      while (keys[order[i]] < pivot) i++;
      while (keys[order[j]] > pivot) j--;
      if (i > j) break;
      const own = order[i];
      order[i++] = order[j];
      order[j--] = own;
    }
    if (j < split) low = i;
    if (split < i) high = j;
  }
}

function pairOff(spare: Store, order: Integers, low: i32, high: i32): void {
  if (high - low <= 2) return;
  const stride = max((high - low) / SAMPLE, 1);
  let widest = 0,
    width = 0.0;
  for (let k = 0; k < COORDINATES; k++) {
    const values = spare.array(k);
    let least = Infinity,
      most = -Infinity;
    for (let i = low; i < high; i += stride) {
      least = min(least, values[order[i]]);
      most = max(most, values[order[i]]);
    }
    if (most - least <= width) continue;
    width = most - least;
    widest = k;
  }
  const split = low + 2 * ((high - low + 2) >> 2);
  divide(order, spare.array(widest), low, high, split);
  pairOff(spare, order, low, split);
  pairOff(spare, order, split, high);
}

/** Copies a vector in units of its deviation by mass. */
function standardize(store: Store, spare: Store, first: i32): void {
  const count = store.count,
    masses = spare.array(MASS);
  let whole = 0.0,
    variance = 0.0;
  for (let i = 0; i < count; i++) whole += masses[i];
  for (let k = first; k < first + 3; k++) {
    const values = store.array(k);
    let mean = 0.0,
      square = 0.0;
    for (let i = 0; i < count; i++) mean += (masses[i] / whole) * values[i];
    for (let i = 0; i < count; i++) square += masses[i] * (values[i] - mean) * (values[i] - mean);
    // Round-off about a common value is no spread.
    variance += square / whole + 1e-18 * mean * mean;
  }
  const scale = variance > 0 ? 1 / sqrt(variance) : 0;
  for (let k = first; k < first + 3; k++) for (let i = 0; i < count; i++) spare.array(k)[i] = scale * store.array(k)[i];
}

/** Keeps the volume and the surface of the drops, their banks, their momentum and their centre of mass. */
function join(store: Store, masses: Doubles, kept: i32, gone: i32): void {
  const weights = store.array(Parcel.weight),
    radii = store.array(Parcel.radius),
    banks = store.array(Parcel.bank),
    share = masses[gone] / (masses[kept] + masses[gone]);
  for (let k = 0; k <= 6; k++) {
    const values = store.array(k < 6 ? k : Parcel.delay);
    values[kept] += share * (values[gone] - values[kept]);
  }
  const first = weights[kept] * radii[kept] * radii[kept],
    second = weights[gone] * radii[gone] * radii[gone],
    radius = (first * radii[kept] + second * radii[gone]) / (first + second),
    weight = (first + second) / (radius * radius);
  banks[kept] = (weights[kept] * banks[kept] + weights[gone] * banks[gone]) / weight;
  radii[kept] = radius;
  weights[kept] = weight;
  weights[gone] = 0;
}

/** One item. It takes away a quarter of the parcels, which the tally counts. */
export function mergeParcels(p: ParcelMerger, _from: i32, _to: i32, _scratch: Rows, tally: Tally): void {
  const store = p.store,
    spare = p.spare,
    count = store.count,
    pairs = count >> 1,
    joined = (pairs + 1) >> 1,
    masses = spare.array(MASS),
    costs = spare.array(COST),
    order = changetype<Integers>(spare.array(ORDER)),
    ranks = changetype<Integers>(spare.array(RANK));
  for (let i = 0; i < count; i++) {
    const radius = store.array(Parcel.radius)[i];
    masses[i] = store.array(Parcel.weight)[i] * (radius * radius * radius + store.array(Parcel.bank)[i]);
    spare.array(COORDINATES - 1)[i] = lane(log(real(radius)), 0) / SIZE_UNIT;
    order[i] = i;
  }
  standardize(store, spare, Parcel.x);
  standardize(store, spare, Parcel.u);
  pairOff(spare, order, 0, count);

  // Ward's cost: the variance that a pair holds, and would lose.
  for (let pair = 0; pair < pairs; pair++) {
    const a = order[2 * pair],
      b = order[2 * pair + 1];
    let square = 0.0;
    for (let k = 0; k < COORDINATES; k++) {
      const gap = spare.array(k)[a] - spare.array(k)[b];
      square += gap * gap;
    }
    costs[pair] = masses[a] * (masses[b] / (masses[a] + masses[b])) * square;
    ranks[pair] = pair;
  }
  if (joined < pairs) divide(ranks, costs, 0, pairs, joined);
  for (let rank = 0; rank < joined; rank++) {
    const a = order[2 * ranks[rank]],
      b = order[2 * ranks[rank] + 1];
    join(store, masses, min(a, b), max(a, b));
  }
  closeGaps(store);
  tally.count += joined;
}
