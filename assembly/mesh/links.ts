// The tables of a plane unstructured mesh; src/mesh/unstructured/linked.ts fills them.
//
// What lies on cells, on their sides or on faces is stored tile by tile, all rows of a tile together. A slot counts the
// columns of those tiles. Each side of a tile of cells is a tile of its own, and the boundaries' tiles follow the cells'.
import { Real, gather, larger, pick, real, smaller } from "lanes";
import { Integers, LANES, ROW, Rows, STEP, TILE, rowAt } from "../lanes/tile";

export enum CellGeometry {
  inverseVolume,
}

export enum SideGeometry {
  /** The outward normal times the area. */
  areaX,
  areaY,
  area,
  /** 1 if the face's own normal points out of the cell, else -1. */
  sign,
  /** From the centre of the cell. */
  midpointX,
  midpointY,
  /** What a unit difference to the cell across adds to the least-squares gradient. */
  gradientX,
  gradientY,
}

export enum FaceGeometry {
  normalX,
  normalY,
  /** These three are 0 in the padding. The reach is the area over the volume of the cell. */
  area,
  inverseArea,
  reach,
  /** From the cell's centre to the other's. */
  acrossX,
  acrossY,
}

const SIDE_ROWS = SideGeometry.gradientY + 1,
  FACE_ROWS = FaceGeometry.acrossY + 1;


@unmanaged
export class CellLinks {
  tiles: i32;
  sides: i32;
  geometry: usize;
  /** For each side, the slots of: the cell across it, or at a boundary the cell itself; that cell or its ghost; ... */
  neighbours: usize;
  neighboursOrGhosts: usize;
  /** ... the same face as a side of that cell; and the face. */
  otherSides: usize;
  faces: usize;


  @inline cell(tile: i32): Rows {
    return tileOf(this.geometry, 1 + this.sides * SIDE_ROWS, tile);
  }


  @inline side(tile: i32, side: i32): Rows {
    return this.cell(tile).after(1 + side * SIDE_ROWS);
  }


  @inline slots(table: usize, tile: i32, side: i32): Integers {
    return slotsOf(table, tile * this.sides + side);
  }
}

/** The faces of one boundary, or all those between cells. */
@unmanaged
export class FaceLinks {
  /** The tiles of faces before these. */
  first: i32;
  geometry: usize;
  /** For each face, the slots of the cell that its normal leaves and of that cell's side; then those across it. */
  cells: usize;
  sides: usize;
  otherCells: usize;
  otherSides: usize;


  @inline face(tile: i32): Rows {
    return tileOf(this.geometry, FACE_ROWS, tile);
  }
}


@inline export function tileOf(store: usize, rows: i32, tile: i32): Rows {
  return rowAt(store + <usize>tile * <usize>rows * ROW);
}


@inline export function slotsOf(table: usize, tile: i32): Integers {
  return changetype<Integers>(table + <usize>(4 * TILE) * <usize>tile);
}

/** Gathers `count` rows of the columns `slots`, from a store whose tiles have `rows` rows. */
export function fetch(into: Rows, count: i32, store: usize, rows: i32, slots: Integers): void {
  const bytes = <usize>rows * ROW,
    end = <usize>count * ROW;
  for (let i = 0; i < TILE; i += 2 * LANES) {
    const first = offsetOf(slots[i], bytes),
      firstGap = offsetOf(slots[i + LANES - 1], bytes) - first,
      second = offsetOf(slots[i + LANES], bytes),
      secondGap = offsetOf(slots[i + 2 * LANES - 1], bytes) - second,
      to = into.from(<usize>i * 8);
    for (let row: usize = 0; row < end; row += ROW) {
      const own = to.from(row);
      own.set(0, 0, gather(store + first + row, firstGap));
      own.set(0, STEP, gather(store + second + row, secondGap));
    }
  }
}


@inline function offsetOf(slot: i32, tileBytes: usize): usize {
  return (<usize>slot / <usize>TILE) * tileBytes + (<usize>slot % <usize>TILE) * 8;
}

/**
 * One quantity of a tile at the midpoints of its sides, from its least-squares gradient. `around` holds its values
 * across the sides, and `faces` takes the results; both have `pitch` rows from one side to the next. `gradient` takes two
 * rows, before any limit. Barth and Jespersen's limiter scales it until no side leaves the range of the cell and its neighbours.
 */
export function extrapolate(
  links: CellLinks,
  tile: i32,
  limits: bool,
  own: Rows,
  around: Rows,
  pitch: i32,
  gradient: Rows,
  faces: Rows,
): void {
  const geometry = links.side(tile, 0);
  if (links.sides == 3) extrapolateOver(false, limits, geometry, own, around, pitch, gradient, faces);
  else extrapolateOver(true, limits, geometry, own, around, pitch, gradient, faces);
}


@inline function extrapolateOver(
  hasFour: bool,
  limits: bool,
  geometry: Rows,
  own: Rows,
  around: Rows,
  pitch: i32,
  gradient: Rows,
  faces: Rows,
): void {
  const zero = real(0),
    gap = <usize>pitch * ROW;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const g = geometry.from(at),
      value = own.get(0, at);
    const d0 = around.get(0, at) - value,
      d1 = around.get(0, at + gap) - value,
      d2 = around.get(0, at + 2 * gap) - value,
      d3 = hasFour ? around.get(0, at + 3 * gap) - value : zero;
    const x = overSides(hasFour, g.after(SideGeometry.gradientX), d0, d1, d2, d3),
      y = overSides(hasFour, g.after(SideGeometry.gradientY), d0, d1, d2, d3);
    const r0 = riseTo(0, g, x, y),
      r1 = riseTo(1, g, x, y),
      r2 = riseTo(2, g, x, y),
      r3 = hasFour ? riseTo(3, g, x, y) : zero;
    let share = real(1);
    if (limits) {
      const up = larger(larger(r0, r1), larger(r2, r3)),
        down = smaller(smaller(r0, r1), smaller(r2, r3));
      const above = larger(larger(larger(d0, d1), larger(d2, d3)), zero),
        below = smaller(smaller(smaller(d0, d1), smaller(d2, d3)), zero);
      share = smaller(pick(up > above, above / up, share), pick(down < below, below / down, share));
    }
    gradient.set(0, at, x);
    gradient.set(1, at, y);
    faces.set(0, at, value + share * r0);
    faces.set(0, at + gap, value + share * r1);
    faces.set(0, at + 2 * gap, value + share * r2);
    if (hasFour) faces.set(0, at + 3 * gap, value + share * r3);
  }
}


@inline function overSides(hasFour: bool, factors: Rows, d0: Real, d1: Real, d2: Real, d3: Real): Real {
  const sum = factors.get(0, 0) * d0 + factors.get(SIDE_ROWS, 0) * d1 + factors.get(2 * SIDE_ROWS, 0) * d2;
  return hasFour ? sum + factors.get(3 * SIDE_ROWS, 0) * d3 : sum;
}


@inline function riseTo(side: i32, geometry: Rows, x: Real, y: Real): Real {
  const own = geometry.after(side * SIDE_ROWS);
  return x * own.get(SideGeometry.midpointX, 0) + y * own.get(SideGeometry.midpointY, 0);
}
