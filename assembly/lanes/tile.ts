import { Mask, Real, pick, real } from "lanes";

/** Cells in a tile: enough independent work to hide a division's latency. */
export const TILE: i32 = 16;
/** Bytes in one row of a tile. */
export const ROW: usize = TILE * 8;
/** Bytes that one `Real` covers in a row. */
export const STEP: usize = sizeof<Real>();
/** Cells that one `Real` covers. */
export const LANES: i32 = <i32>STEP / 8;

/** Scratch for one tile: row `k` holds quantity `k` of every cell. A bare pointer at run time. */
@unmanaged
export class Rows {

  @inline get start(): usize {
    return changetype<usize>(this);
  }


  @inline after(rows: i32): Rows {
    return changetype<Rows>(this.start + <usize>rows * ROW);
  }
  /** The same rows from byte `at` on. Constant rows and places in the result cost no address arithmetic. */
  @inline from(at: usize): Rows {
    return changetype<Rows>(this.start + at);
  }


  @inline get(k: i32, at: usize): Real {
    return load<Real>(this.start + <usize>k * ROW + at);
  }


  @inline set(k: i32, at: usize, value: Real): void {
    store<Real>(this.start + <usize>k * ROW + at, value);
  }


  @inline add(k: i32, at: usize, value: Real): void {
    this.set(k, at, this.get(k, at) + value);
  }
  /** Writes only the cells in `mask`, so that a finished cell never feels its neighbours. */
  @inline update(k: i32, at: usize, mask: Mask, value: Real): void {
    this.set(k, at, pick(mask, value, this.get(k, at)));
  }
  /** All rows of one cell, for the rare work that branches too much to run in lanes. */
  @inline cell(index: i32): Cell {
    return changetype<Cell>(this.start + <usize>index * 8);
  }

  fill(rows: i32, value: f64): void {
    const values = real(value);
    for (let at: usize = 0; at < <usize>rows * ROW; at += 4 * STEP) {
      const to = this.from(at);
      to.set(0, 0, values);
      to.set(0, STEP, values);
      to.set(0, 2 * STEP, values);
      to.set(0, 3 * STEP, values);
    }
  }

  copy(rows: i32, source: Rows): void {
    this.read(rows, source.start, ROW);
  }

  /** Fetches a tile from `rows` arrays that lie `stride` bytes apart. */
  read(rows: i32, arrays: usize, stride: usize): void {
    for (let k = 0; k < rows; k++) copyRow(this.after(k).start, arrays + <usize>k * stride);
  }

  addTo(rows: i32, arrays: usize, stride: usize): void {
    for (let k = 0; k < rows; k++) {
      for (let at: usize = 0; at < ROW; at += 2 * STEP) {
        const to = rowAt(arrays + <usize>k * stride + at),
          from = this.after(k).from(at);
        to.add(0, 0, from.get(0, 0));
        to.add(0, STEP, from.get(0, STEP));
      }
    }
  }

  write(rows: i32, arrays: usize, stride: usize): void {
    for (let k = 0; k < rows; k++) copyRow(arrays + <usize>k * stride, this.after(k).start);
  }
}


@inline function copyRow(to: usize, from: usize): void {
  for (let at: usize = 0; at < ROW; at += 8 * STEP) {
    copyFour(rowAt(to + at), rowAt(from + at), 0);
    copyFour(rowAt(to + at), rowAt(from + at), 4 * STEP);
  }
}


@inline function copyFour(to: Rows, from: Rows, at: usize): void {
  to.set(0, at, from.get(0, at));
  to.set(0, at + STEP, from.get(0, at + STEP));
  to.set(0, at + 2 * STEP, from.get(0, at + 2 * STEP));
  to.set(0, at + 3 * STEP, from.get(0, at + 3 * STEP));
}

/** One row of a tile, wherever it lies. */
@inline export function rowAt(pointer: usize): Rows {
  return changetype<Rows>(pointer);
}

/** One cell of a tile: `cell[k]` is its entry in row `k`. */
@unmanaged
export class Cell {

  @inline @operator("[]") get(k: i32): f64 {
    return load<f64>(changetype<usize>(this) + <usize>k * ROW);
  }


  @inline @operator("[]=") set(k: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + <usize>k * ROW, value);
  }
}

/** A plain array of doubles. */
@unmanaged
export class Doubles {

  @inline @operator("[]") get(k: i32): f64 {
    return load<f64>(changetype<usize>(this) + <usize>k * 8);
  }


  @inline @operator("[]=") set(k: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + <usize>k * 8, value);
  }


  @inline after(count: i32): Doubles {
    return changetype<Doubles>(changetype<usize>(this) + <usize>count * 8);
  }
}

/** A plain array of 32-bit integers. */
@unmanaged
export class Integers {

  @inline @operator("[]") get(k: i32): i32 {
    return load<i32>(changetype<usize>(this) + <usize>k * 4);
  }


  @inline @operator("[]=") set(k: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + <usize>k * 4, value);
  }
}

/** Tiles that `fetchAhead` asks for at a time, and the bytes of an array from which that pays. */
const BURST = 32,
  LARGE: usize = 200_000;

/**
 * WebAssembly has no prefetch, and a loop that takes a tile from each of many arrays waits for memory at each. Called for every
 * tile of a range, this touches the next page of `rows` arrays now and then, so that the waits overlap. It spoils `spare`.
 */
export function fetchAhead(rows: i32, arrays: usize, stride: usize, tile: i32, to: i32, spare: Rows): void {
  if (tile % BURST != 0 || stride < LARGE) return;
  let sum = 0;
  for (let k = 0; k < rows; k++, arrays += stride) {
    for (let at = arrays + <usize>tile * ROW, end = arrays + <usize>min(tile + BURST, to) * ROW; at < end; at += ROW)
      sum |= load<i32>(at) | load<i32>(at, ROW / 2);
  }
  store<i32>(spare.start, sum);
}
