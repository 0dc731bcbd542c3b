// A distribution on a symmetric, square lattice of velocities: its moments, and its ghost cells at a wall.
import { real } from "lanes";
import { Doubles, ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { PhaseSide } from "../phase-space/sides";
import { PhaseSpace } from "../phase-space/space";


@unmanaged
export class DistributionSum {
  space: PhaseSpace;
  field: usize;
  /** Four arrays: the sums of f, v_x f, v_y f and |v|^2 f, times the area of a node. */
  moments: usize;
}

/** Tiles that are summed side by side, so that each node's array is read in long runs. */
const RUN = 8;

/** Over the tiles that hold real cells. Scratch: 4 RUN rows. */
export function sumDistribution(p: DistributionSum, from: i32, to: i32, scratch: Rows): void {
  const space = p.space,
    area = space.stepX * space.stepY;
  for (let tile = from; tile < to; tile += RUN) {
    const start = <usize>(space.firstTile + tile) * ROW,
      bytes = <usize>min(RUN, to - tile) * ROW;
    scratch.fill(4 * RUN, 0);
    for (let node = 0; node < space.nodes; node++) {
      const values = rowAt(p.field + space.offset(node) + start),
        u = real(space.velocity(node, 0)),
        v = real(space.velocity(node, 1)),
        square = u * u + v * v;
      for (let at: usize = 0; at < bytes; at += STEP) {
        const value = values.get(0, at),
          sums = scratch.from(at);
        sums.add(0, 0, value);
        sums.add(RUN, 0, u * value);
        sums.add(2 * RUN, 0, v * value);
        sums.add(3 * RUN, 0, square * value);
      }
    }
    for (let k = 0; k < 4; k++) {
      const moment = rowAt(p.moments + <usize>k * space.stride + start),
        inside = rowAt(space.inside + start);
      for (let at: usize = 0; at < bytes; at += STEP)
        moment.set(0, at, real(area) * inside.get(0, at) * scratch.get(k * RUN, at));
    }
  }
}


@unmanaged
export class PhaseMirror {
  side: PhaseSide;
  field: usize;
  /** For each face the share that is wall, and for each node and face what the rest of it holds. Both 0 without inlets. */
  closed: Doubles;
  held: Doubles;
}

/** Specular reflection, for the nodes `from` to `to`. An inlet takes the wall's place for all velocities, so particles also leave by it. */
export function mirrorPhaseSide(p: PhaseMirror, from: i32, to: i32): void {
  const side = p.side,
    space = side.space,
    count = space.countX,
    outward = side.outward,
    hasInlet = changetype<usize>(p.held) != 0;
  for (let node = from; node < to; node++) {
    const i = node % count,
      j = node / count,
      image = side.axis == 0 ? count - 1 - i + count * j : i + count * (count - 1 - j);
    const values = changetype<Doubles>(p.field + space.offset(node)),
      images = changetype<Doubles>(p.field + space.offset(image));
    for (let face = 0; face < side.faces; face++) {
      const cell = side.firstCell + face * side.cellAlong,
        closed = hasInlet ? p.closed[face] : 1,
        held = hasInlet ? p.held[node * side.faces + face] : 0;
      values[cell + outward] = closed * images[cell] + held;
      values[cell + 2 * outward] = closed * images[cell - outward] + held;
    }
  }
}
