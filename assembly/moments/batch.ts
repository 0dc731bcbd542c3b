// Tables of sets, one set after another, as callers outside the solvers hold them.
import { gather, scatter } from "lanes";
import { ROW, Rows, STEP, TILE } from "../lanes/tile";
import { invertTile } from "./inversion";
import { Inversion, Report } from "./inversion-plan";
import { Workspace } from "./inversion-workspace";

/** Turns a tile of a table whose sets are `width` numbers apart into `rows` rows. */
export function readSets(rows: i32, table: usize, width: i32, tile: Rows): void {
  const stride = <usize>width * 8;
  for (let k = 0; k < rows; k++) {
    const row = tile.after(k);
    for (let at: usize = 0, from = table + <usize>k * 8; at < ROW; at += STEP, from += stride * (STEP / 8))
      row.set(0, at, gather(from, stride));
  }
}

export function writeSets(rows: i32, table: usize, width: i32, tile: Rows): void {
  const stride = <usize>width * 8;
  for (let k = 0; k < rows; k++) {
    const row = tile.after(k);
    for (let at: usize = 0, to = table + <usize>k * 8; at < ROW; at += STEP, to += stride * (STEP / 8))
      scatter(to, stride, row.get(0, at));
  }
}


@unmanaged
export class Batch extends Inversion {
  /** Whole tiles of sets, `width` numbers apart. */
  moments: usize;
  width: i32;
  tiles: i32;
  weights: usize;
  abscissas: usize;
  /** For each tile: a flag, then the rows of its report. Without the flag, every set is interior and `ok`. */
  reports: usize;
}

/** A set is invalid even if its NaN is among the last moments, for which the rule has no use. */
function spoilIfNotFinite(p: Batch, table: usize, w: Workspace): void {
  for (let k = p.count; k < p.width; k++) {
    readSets(1, table + <usize>k * 8, p.width, w.clear);
    for (let at: usize = 0; at < ROW; at += STEP) w.moments.add(0, at, w.clear.get(0, at) - w.clear.get(0, at));
  }
}

export function invertSets(p: Batch, w: Workspace): void {
  for (let tile = 0; tile < p.tiles; tile++) {
    const first = <usize>(tile * TILE) * 8,
      report = changetype<Rows>(p.reports).after(tile * (Report.rows + 1));
    readSets(p.count, p.moments + first * <usize>p.width, p.width, w.moments);
    spoilIfNotFinite(p, p.moments + first * <usize>p.width, w);
    const reported = invertTile(p, w);
    writeSets(p.nodes, p.weights + first * <usize>p.nodes, p.nodes, w.weights(p));
    writeSets(p.nodes, p.abscissas + first * <usize>p.nodes, p.nodes, w.abscissas(p));
    report.cell(0)[0] = f64(reported);
    if (reported) report.after(1).copy(Report.rows, w.report);
  }
}
