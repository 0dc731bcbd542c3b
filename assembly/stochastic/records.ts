// Between particles and tables of records. What a particle needs of its cell lies together, in a few cache lines.
import { Real, real } from "lanes";
import { Doubles, LANES, ROW, Rows, TILE, rowAt } from "../lanes/tile";
import { Store } from "../particles/store";

/** A whole number in the form that `placeAt` reads without a conversion. */
@inline export function asPlace(index: Real): Real {
  return index + real(4503599627370496.0);
}


@inline export function placeAt(places: Rows, i: i32): i32 {
  return load<i32>(places.start + <usize>i * 8);
}

/** A tile of one of the store's arrays, as a row. */
@inline export function rowOf(store: Store, array: i32, tile: i32): Rows {
  return rowAt(changetype<usize>(store.array(array))).after(tile);
}

/** Copies an even `count` of entries, from `first` on, of the records at a row of places into the same rows of `rows`. */
export function gatherRecords(records: Doubles, length: i32, places: Rows, first: i32, count: i32, rows: Rows): void {
  const bytes = <usize>count * 8;
  for (let i = 0; i < TILE; i += LANES) {
    const one = changetype<usize>(records.after(placeAt(places, i) * length + first)),
      other = changetype<usize>(records.after(placeAt(places, i + LANES - 1) * length + first));
    for (let k: usize = 0, to = rows.after(first).start + <usize>i * 8; k < bytes; k += 16, to += 2 * ROW) {
      if (ASC_FEATURE_SIMD) {
        const a = load<v128>(one + k),
          b = load<v128>(other + k);
        store<v128>(to, f64x2.shuffle(a, b, 0, 2));
        store<v128>(to, f64x2.shuffle(a, b, 1, 3), ROW);
      } else {
        store<f64>(to, load<f64>(one + k));
        store<f64>(to, load<f64>(one + k, 8), ROW);
      }
    }
  }
}

/** The first of `count` records whose first entry, a running total, is above `total`; or the last. */
export function searchRecords(records: Doubles, length: i32, count: i32, total: f64): Doubles {
  let low = 0;
  for (let high = count - 1; low < high;) {
    const middle = (low + high) >> 1;
    if (records[middle * length] > total) high = middle;
    else low = middle + 1;
  }
  return records.after(low * length);
}

/** The first tile of a block of particles. Each block sums into records of its own, so threads cannot change a sum's order. */
@inline export function blockStart(store: Store, block: i32, blocks: i32): i32 {
  return <i32>((<i64>((store.count + TILE - 1) / TILE) * block) / blocks);
}

/** Puts back the zeros after the last particle, once a kernel has worked on this whole tile. */
@inline export function clearTail(store: Store, tile: i32): void {
  for (let i = store.count; i < (tile + 1) * TILE; i++) for (let k = 0; k < store.arrays; k++) store.array(k)[i] = 0;
}
