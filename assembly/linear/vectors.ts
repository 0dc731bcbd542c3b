// The vector operations of iterative solvers, over whole tiles.
import { larger, magnitude, real } from "lanes";
import { Tally } from "../lanes/tally";
import { Doubles, ROW, Rows, STEP, TILE, rowAt } from "../lanes/tile";


@unmanaged
export class VectorSum {
  a: f64;
  x: usize;
  b: f64;
  y: usize;
  result: usize;
}

/** a x + b y. The tally's highest is the largest magnitude in the result. */
export function addVectors(p: VectorSum, from: i32, to: i32, _scratch: Rows, tally: Tally): void {
  const a = real(p.a),
    b = real(p.b),
    x = rowAt(p.x),
    y = rowAt(p.y),
    result = rowAt(p.result);
  let first = real(0),
    second = real(0);
  for (let at = <usize>from * ROW, end = <usize>to * ROW; at < end; at += 2 * STEP) {
    const one = a * x.get(0, at) + b * y.get(0, at),
      other = a * x.get(0, at + STEP) + b * y.get(0, at + STEP);
    result.set(0, at, one);
    result.set(0, at + STEP, other);
    first = larger(first, magnitude(one));
    second = larger(second, magnitude(other));
  }
  tally.raise(larger(first, second));
}


@unmanaged
export class VectorProduct {
  x: usize;
  y: usize;
  tiles: i32;
  tilesPerBlock: i32;
  /** One for each block. */
  sums: Doubles;
}

/** The scalar product by blocks of tiles, each column of a tile on its own, as `sumTiles` has it. Scratch: one row. */
export function multiplyVectors(p: VectorProduct, from: i32, to: i32, scratch: Rows): void {
  for (let block = from; block < to; block++) {
    const start = <usize>(block * p.tilesPerBlock) * ROW,
      end = <usize>min((block + 1) * p.tilesPerBlock, p.tiles) * ROW;
    for (let column: usize = 0; column < ROW; column += 2 * STEP) {
      const x = rowAt(p.x + column),
        y = rowAt(p.y + column);
      let first = real(0),
        second = real(0);
      for (let at = start; at < end; at += ROW) {
        first += x.get(0, at) * y.get(0, at);
        second += x.get(0, at + STEP) * y.get(0, at + STEP);
      }
      scratch.set(0, column, first);
      scratch.set(0, column + STEP, second);
    }
    let sum = 0.0;
    for (let i = 0; i < TILE; i++) sum += scratch.cell(i)[0];
    p.sums[block] = sum;
  }
}
