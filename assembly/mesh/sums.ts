import { larger, only, pick, real, smaller } from "lanes";
import { Tally } from "../lanes/tally";
import { Doubles, ROW, Rows, STEP, TILE, rowAt } from "../lanes/tile";


@unmanaged
export class TileSum {
  values: usize;
  /** The weight of each cell in the sum: 0 in those that do not count. */
  inside: usize;
  tiles: i32;
  tilesPerBlock: i32;
  /** One sum for each block. */
  sums: Doubles;
}

/**
 * Sums blocks of tiles, each column of a tile on its own, so that the order of the additions depends on neither
 * lanes nor threads. The tally gets the extremes. Scratch: one row.
 */
export function sumTiles(p: TileSum, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  let highest = real(-Infinity),
    lowest = real(Infinity);
  for (let block = from; block < to; block++) {
    scratch.fill(1, 0);
    for (let tile = block * p.tilesPerBlock; tile < min((block + 1) * p.tilesPerBlock, p.tiles); tile++) {
      for (let at: usize = 0; at < ROW; at += STEP) {
        const weight = rowAt(p.inside).get(tile, at),
          inside = weight > real(0),
          value = rowAt(p.values).get(tile, at);
        scratch.add(0, at, only(inside, weight * value));
        highest = pick(inside, larger(highest, value), highest);
        lowest = pick(inside, smaller(lowest, value), lowest);
      }
    }
    let sum = 0.0;
    for (let i = 0; i < TILE; i++) sum += scratch.cell(i)[0];
    p.sums[block] = sum;
  }
  tally.raise(highest);
  tally.lower(lowest);
}
