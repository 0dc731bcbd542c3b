// A plane unstructured mesh as the kernels hold it: the tables of assembly/mesh/links.ts.
import { CellGeometry, FaceGeometry, SideGeometry } from "../../generated/solvers.js";
import type { Runtime } from "../../runtime/runtime.js";
import { TILE } from "../../runtime/wasm.js";
import type { Boundaries } from "./boundaries.js";
import { CellList } from "./cell-list.js";
import type { UnstructuredMesh } from "./geometry.js";

type Vector = [x: number, y: number];

/** Some faces, each seen from one of its cells. */
export interface FaceTable {
  /** The kernels' `FaceLinks`. */
  pointer: number;
  tiles: number;
}

export interface BoundaryTable extends FaceTable {
  faces: number[];
  arrays: CellList;
}

/** Where row `row` of a slot lies, if each tile has `rows` rows. */
const placeOf = (slot: number, rows: number, row: number): number =>
  (Math.floor(slot / TILE) * rows + row) * TILE + (slot % TILE);

export class LinkedMesh {
  readonly cells: CellList;
  /** The most faces that a cell has. */
  readonly sides: number;
  /** The kernels' `CellLinks`. */
  readonly pointer: number;
  readonly boundaries = new Map<string, BoundaryTable>();
  readonly boundaryTiles: number = 0;
  /** The faces between cells, each once. Their tiles follow those of the boundaries. */
  readonly interior: FaceTable;
  /** The place of each face among all tables. Twins have the same. */
  private readonly faceSlots: Int32Array;
  private readonly twins: Int32Array;

  constructor(
    readonly runtime: Runtime,
    readonly geometry: UnstructuredMesh,
    { faces: named, twins }: Boundaries,
  ) {
    const { volumes, areas, elements } = geometry,
      { ends } = elements;
    const widthOf = (cell: number): number =>
      (4 * volumes[cell]!) / areas.subarray(ends[cell - 1] ?? 0, ends[cell]).reduce((sum, area) => sum + area);
    const width = volumes.reduce((least, _, cell) => Math.min(least, widthOf(cell)), Infinity);
    this.twins = twins;
    this.sides = twins.length > 3 * ends.length ? 4 : 3;
    this.faceSlots = new Int32Array(twins.length);
    this.cells = new CellList(runtime, {
      sizes: volumes,
      width,
      pointOf: (cell) => geometry.centreOf(cell),
      describe: (cell) => geometry.describeCell(cell),
    });
    for (const [name, faces] of named) {
      const arrays = new CellList(runtime, {
        sizes: Float64Array.from(faces, (face) => areas[face]!),
        width,
        pointOf: (item) => geometry.midpointOf(faces[item]!),
        describe: (item) => geometry.describeFace(faces[item]!),
      });
      this.boundaries.set(name, { ...this.faceTable(faces, arrays.origin, arrays.tiles), faces, arrays });
      this.boundaryTiles += arrays.tiles;
    }
    const inner = [...twins.keys()].filter((face) => twins[face]! > face);
    this.interior = this.faceTable(inner, 0, Math.ceil(inner.length / TILE));
    this.pointer = this.cellTable();
  }

  private cellSlot(face: number): number {
    return this.cells.origin + this.geometry.owners[face]!;
  }

  private sideSlot(face: number): number {
    const { owners, elements } = this.geometry;
    return placeOf(this.cellSlot(face), this.sides, face - (elements.ends[owners[face]! - 1] ?? 0));
  }

  /** The cell across a face, or its ghost. */
  private cellAcross(face: number): number {
    const twin = this.twins[face]!;
    return twin >= 0 ? this.cellSlot(twin) : this.cells.tiles * TILE + this.faceSlots[face]!;
  }

  private sideAcross(face: number): number {
    const twin = this.twins[face]!;
    return twin >= 0 ? this.sideSlot(twin) : this.cells.tiles * this.sides * TILE + this.faceSlots[face]!;
  }

  /** Across a periodic pair, both cells take the first one's, so that what leaves the one enters the other. */
  private normalOf(face: number): { x: number; y: number; area: number } {
    const { normals, areas } = this.geometry,
      twin = this.twins[face]!,
      [own, sign] = twin >= 0 && twin < face ? [twin, -1] : [face, 1];
    return { x: sign * normals[2 * own]!, y: sign * normals[2 * own + 1]!, area: areas[own]! };
  }

  private toMidpoint(face: number): Vector {
    const { midpoints, centres, owners } = this.geometry,
      cell = owners[face]!;
    return [midpoints[2 * face]! - centres[2 * cell]!, midpoints[2 * face + 1]! - centres[2 * cell + 1]!];
  }

  /** To the centre of the cell across the face. A ghost's is the mirror image of the cell's own. */
  private toNeighbour(face: number): Vector {
    const [x, y] = this.toMidpoint(face),
      twin = this.twins[face]!;
    if (twin >= 0) {
      const [backX, backY] = this.toMidpoint(twin);
      return [x - backX, y - backY];
    }
    const normal = this.normalOf(face),
      distance = 2 * (x * normal.x + y * normal.y);
    return [distance * normal.x, distance * normal.y];
  }

  /** The padding repeats the nearest face, with no area. */
  private faceTable(faces: number[], origin: number, tiles: number): FaceTable {
    const { runtime, geometry, faceSlots, twins } = this,
      rows = Object.keys(FaceGeometry).length,
      first = this.boundaryTiles;
    for (const [item, face] of faces.entries()) {
      faceSlots[face] = first * TILE + origin + item;
      if (twins[face]! >= 0) faceSlots[twins[face]!] = faceSlots[face];
    }
    const padded = Int32Array.from(
      { length: tiles * TILE },
      (_, slot) => faces[Math.max(0, Math.min(slot - origin, faces.length - 1))]!,
    );
    const table = runtime.allocate(rows * padded.length, ({ values }) => {
      for (const [slot, face] of padded.entries()) {
        const { x, y, area } = this.normalOf(face),
          [dx, dy] = this.toNeighbour(face),
          isReal = Number(faces[slot - origin] === face);
        const own: Record<keyof typeof FaceGeometry, number> = {
          normalX: x,
          normalY: y,
          area: isReal * area,
          inverseArea: isReal / area,
          reach: (isReal * area) / geometry.volumes[geometry.owners[face]!]!,
          acrossX: dx,
          acrossY: dy,
        };
        for (const [name, row] of Object.entries(FaceGeometry))
          values[placeOf(slot, rows, row)] = own[name as keyof typeof own];
      }
    });
    const slots = (slotOf: (face: number) => number): number => runtime.integers(padded.map(slotOf)).pointer;
    const { pointer } = runtime.block("FaceLinks", {
      first,
      geometry: table.pointer,
      cells: slots((face) => this.cellSlot(face)),
      sides: slots((face) => this.sideSlot(face)),
      otherCells: slots((face) => this.cellAcross(face)),
      otherSides: slots((face) => this.sideAcross(face)),
    });
    return { pointer, tiles };
  }

  /** A side that a cell lacks has no area, and leads back to itself. */
  private cellTable(): number {
    const { runtime, sides, twins, cells } = this,
      length = cells.tiles * sides * TILE;
    const ownCell = (place: number): number => Math.floor(place / (sides * TILE)) * TILE + (place % TILE);
    const links = (lacking: (place: number) => number, slotOf: (face: number) => number): number =>
      runtime.allocate(length / 2, ({ integers }) => {
        for (let place = 0; place < length; place++) integers[place] = lacking(place);
        for (let face = 0; face < twins.length; face++) integers[this.sideSlot(face)] = slotOf(face);
      }).pointer;
    const rows = Object.keys(CellGeometry).length + sides * Object.keys(SideGeometry).length;
    return runtime.block("CellLinks", {
      tiles: cells.tiles,
      sides,
      geometry: runtime.allocate(rows * cells.tiles * TILE, ({ values }) => this.fillCells(values, rows)).pointer,
      neighbours: links(ownCell, (face) => this.cellSlot(twins[face]! < 0 ? face : twins[face]!)),
      neighboursOrGhosts: links(ownCell, (face) => this.cellAcross(face)),
      otherSides: links(
        (place) => place,
        (face) => this.sideAcross(face),
      ),
      faces: links(
        () => 0,
        (face) => this.faceSlots[face]!,
      ),
    }).pointer;
  }

  /** The gradient g makes the sum of (g.d - difference)^2/|d|^2 over the neighbours least. Ghosts keep that regular. */
  private fillCells(values: Float64Array, rows: number): void {
    const { volumes, elements } = this.geometry,
      [cellRows, sideRows] = [CellGeometry, SideGeometry].map((names) => Object.keys(names).length) as Vector;
    for (const [cell, end] of elements.ends.entries()) {
      const start = elements.ends[cell - 1] ?? 0,
        slot = this.cells.origin + cell;
      const offsets = Array.from({ length: end - start }, (_, side) => this.toNeighbour(start + side));
      const entry = (i: 0 | 1, j: 0 | 1): number =>
        offsets.reduce((sum, d) => sum + (d[i] * d[j]) / (d[0] * d[0] + d[1] * d[1]), 0);
      const [xx, xy, yy] = [entry(0, 0), entry(0, 1), entry(1, 1)],
        determinant = xx * yy - xy * xy;
      values[placeOf(slot, rows, CellGeometry.inverseVolume)] = 1 / volumes[cell]!;
      for (const [side, [dx, dy]] of offsets.entries()) {
        const face = start + side,
          { x, y, area } = this.normalOf(face),
          [midpointX, midpointY] = this.toMidpoint(face);
        const factor = determinant > 1e-12 ? 1 / (determinant * (dx * dx + dy * dy)) : 0,
          set = (row: number, value: number): number =>
            (values[placeOf(slot, rows, cellRows + side * sideRows + row)] = value);
        set(SideGeometry.areaX, area * x);
        set(SideGeometry.areaY, area * y);
        set(SideGeometry.area, area);
        set(SideGeometry.sign, this.twins[face]! >= 0 && this.twins[face]! < face ? -1 : 1);
        set(SideGeometry.midpointX, midpointX);
        set(SideGeometry.midpointY, midpointY);
        set(SideGeometry.gradientX, factor * (yy * dx - xy * dy));
        set(SideGeometry.gradientY, factor * (xx * dy - xy * dx));
      }
    }
  }
}
