import { ROW } from "../lanes/tile";


@unmanaged
export class TileCopy {
  source: usize;
  target: usize;
}

/** A copy that threads can share. */
export function copyTiles(p: TileCopy, from: i32, to: i32): void {
  const start = <usize>from * ROW;
  memory.copy(p.target + start, p.source + start, <usize>(to - from) * ROW);
}
