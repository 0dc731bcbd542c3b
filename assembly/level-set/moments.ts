// Sums over the velocity nodes: Liu, Wang and Fox (2011), (2.7).
import { lane, real } from "lanes";
import { Doubles, Integers, ROW, Rows, STEP } from "../lanes/tile";
import { PhaseSide } from "../phase-space/sides";
import { LevelSet, nodeMasses } from "./delta";


@unmanaged
export class LevelSetMoments {
  set: LevelSet;
  state: usize;
  /** The nodes to sum over, and for each the `count` monomials of its velocity. */
  nodes: Integers;
  nodeCount: i32;
  monomials: Doubles;
  count: i32;
  moments: usize;
}

/** Over the tiles that hold real cells. Scratch: 1 + count rows. */
export function levelSetMoments(p: LevelSetMoments, from: i32, to: i32, scratch: Rows): void {
  const space = p.set.space,
    count = p.count,
    sums = scratch.after(1);
  for (let tile = from; tile < to; tile++) {
    const start = <usize>(space.firstTile + tile) * ROW;
    sums.fill(count, 0);
    for (let index = 0; index < p.nodeCount; index++) {
      if (!nodeMasses(p.set, p.nodes[index], p.state + start, ROW, scratch)) continue;
      for (let k = 0; k < count; k++) {
        const monomial = real(p.monomials[index * count + k]),
          sum = sums.after(k);
        for (let at: usize = 0; at < ROW; at += STEP) sum.add(0, at, monomial * scratch.get(0, at));
      }
    }
    sums.write(count, p.moments + start, space.stride);
  }
}


@unmanaged
export class LevelSetFluxes {
  set: LevelSet;
  side: PhaseSide;
  /** With its ghost cells filled. */
  state: usize;
  /** A mass flux for each face. Each of a step's two stages gives half. */
  arriving: Doubles;
  entering: Doubles;
  isSecond: bool;
}

/** Over the faces of a side. Scratch: 1 row. */
export function levelSetFluxes(p: LevelSetFluxes, from: i32, to: i32, scratch: Rows): void {
  const side = p.side,
    nodes = side.space.nodes;
  for (let face = from; face < to; face++) {
    const cell = side.firstCell + face * side.cellAlong;
    let arriving = 0.0,
      entering = 0.0;
    for (let node = 0; node < nodes; node++) {
      const speed = side.approach(node),
        upwind = p.state + 8 * <usize>(speed > 0 ? cell : cell + side.outward);
      if (load<f64>(upwind + side.space.offset(node)) == 0 || !nodeMasses(p.set, node, upwind, STEP, scratch)) continue;
      if (speed > 0) arriving += speed * lane(scratch.get(0, 0), 0);
      else entering -= speed * lane(scratch.get(0, 0), 0);
    }
    p.arriving[face] = (p.isSecond ? p.arriving[face] : 0) + arriving / 2;
    p.entering[face] = (p.isSecond ? p.entering[face] : 0) + entering / 2;
  }
}
