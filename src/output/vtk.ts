// VTK XML files, with their data appended as raw little-endian bytes.
import type { Fields } from "../mesh/fields.js";
import { AXES, type Grid, type Polygons, type Simplices, type Surface } from "../mesh/grid.js";
import { type Markup, markup } from "./markup.js";

type Piece = string | Uint8Array;

/** Collects arrays, and gives the tag that points to each. Vectors are interleaved only when their turn comes. */
class Appendix {
  private readonly makers: (() => Float64Array | Int32Array)[] = [];
  private offset = 0;

  scalars(name: string, values: Float64Array | Int32Array): Markup {
    return this.add(name, values instanceof Int32Array ? "Int32" : "Float64", 1, values.byteLength, () => values);
  }

  /** Missing components are 0. */
  vectors(name: string, components: (Float64Array | undefined)[]): Markup {
    const { length } = components[0]!;
    return this.add(name, "Float64", 3, 24 * length, () => {
      const values = new Float64Array(3 * length);
      for (const [axis, component] of components.entries())
        for (let i = 0; component && i < length; i++) values[3 * i + axis] = component[i]!;
      return values;
    });
  }

  /** Each field, and the velocity once more as a vector. */
  fields(fields: Fields): Markup[] {
    const tags = Object.entries(fields).map(([name, values]) => this.scalars(name, values));
    return fields.velocity_x
      ? [
          ...tags,
          this.vectors(
            "velocity",
            AXES.map((axis) => fields[`velocity_${axis}`]),
          ),
        ]
      : tags;
  }

  *file(type: string, attributes: Markup, time: number, piece: Markup): Generator<Piece> {
    yield markup`<?xml version="1.0"?>
<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<${type}${attributes}>
<FieldData><DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">${time}</DataArray></FieldData>
${piece}
</${type}>
<AppendedData encoding="raw">_`.text;
    for (const make of this.makers) {
      const { buffer, byteOffset, byteLength } = make();
      yield new Uint8Array(BigUint64Array.of(BigInt(byteLength)).buffer);
      yield new Uint8Array(buffer, byteOffset, byteLength);
    }
    yield "\n</AppendedData>\n</VTKFile>\n";
  }

  private add(
    name: string,
    type: string,
    components: number,
    bytes: number,
    make: () => Float64Array | Int32Array,
  ): Markup {
    const tag = markup`<DataArray type="${type}" Name="${name}" NumberOfComponents="${components}" format="appended" offset="${this.offset}"/>\n`;
    this.makers.push(make);
    this.offset += 8 + bytes;
    return tag;
  }
}

const eachAxis = (value: (axis: number) => number | string): string => [0, 1, 2].map(value).join(" ");

/** Of some layers along the last axis; by default of all. */
function extentOf({ cells }: Grid, [from, to] = [0, cells.at(-1)!]): string {
  return eachAxis((axis) => (axis === cells.length - 1 ? `${from} ${to}` : `0 ${cells[axis] ?? 0}`));
}

function imageAttributes({ cells, min, max }: Grid, extent: string): Markup {
  const spacing = eachAxis((axis) => (axis < cells.length ? (max[axis]! - min[axis]!) / cells[axis]! : 1));
  return markup` WholeExtent="${extent}" Origin="${eachAxis((axis) => min[axis] ?? 0)}" Spacing="${spacing}"`;
}

/** Fields on a uniform grid, or on some of its layers, as a `.vti` file. */
export function vtkImage(
  grid: Grid,
  time: number,
  fields: Fields,
  layers?: [from: number, to: number],
): Generator<Piece> {
  const appendix = new Appendix(),
    extent = extentOf(grid, layers);
  const piece = markup`<Piece Extent="${extent}"><CellData Scalars="${Object.keys(fields)[0]}">\n${appendix.fields(fields)}</CellData></Piece>`;
  return appendix.file("ImageData", imageAttributes(grid, extent), time, piece);
}

/** The `.pvti` file that joins such files. Each of `files` has the layers from its entry of `starts` to the next. */
export function vtkImageParts(grid: Grid, names: string[], starts: number[], files: string[]): string {
  const array = (name: string, components: number): Markup =>
      markup`<PDataArray type="Float64" Name="${name}" NumberOfComponents="${components}"/>\n`,
    arrays = [...names.map((name) => array(name, 1)), names.includes("velocity_x") && array("velocity", 3)],
    pieces = files.map(
      (file, k) => markup`<Piece Extent="${extentOf(grid, [starts[k]!, starts[k + 1]!])}" Source="${file}"/>\n`,
    );
  return markup`<?xml version="1.0"?>
<VTKFile type="PImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<PImageData${imageAttributes(grid, extentOf(grid))} GhostLevel="0">
<PCellData Scalars="${names[0]}">\n${arrays}</PCellData>
${pieces}</PImageData>
</VTKFile>
`.text;
}

/** VTK's numbers for a segment, a triangle and a quadrilateral, by their corners. */
const CELL_TYPES = [0, 0, 3, 5, 9];

const TETRAHEDRON = 10;

interface Cells extends Pick<Polygons, "points" | "corners" | "ends"> {
  dimensions: number;
  /** Where the fields lie. */
  data: "CellData" | "PointData";
  typeOf(corners: number): number;
}

/** Fields on an unstructured mesh, as a `.vtu` file. */
function vtkCells(
  { points, corners, ends, dimensions, data, typeOf }: Cells,
  time: number,
  fields: Fields,
): Generator<Piece> {
  const appendix = new Appendix(),
    count = points.length / dimensions;
  const coordinates = AXES.slice(0, dimensions).map((_, axis) =>
    new Float64Array(count).map((_, i) => points[dimensions * i + axis]!),
  );
  const cells = [
    appendix.scalars("connectivity", new Int32Array(corners)),
    appendix.scalars("offsets", new Int32Array(ends)),
    appendix.scalars(
      "types",
      new Int32Array(ends).map((end, cell) => typeOf(end - (ends[cell - 1] ?? 0))),
    ),
  ];
  const piece = markup`<Piece NumberOfPoints="${count}" NumberOfCells="${ends.length}">
<Points>${appendix.vectors("points", coordinates)}</Points><Cells>${cells}</Cells><${data} Scalars="${Object.keys(fields)[0]}">\n${appendix.fields(fields)}</${data}></Piece>`;
  return appendix.file("UnstructuredGrid", markup``, time, piece);
}

/** `each` is the number of corners that each has. */
function cellsOf({ points, corners }: Simplices, dimensions: number, each: number): Cells {
  const ends = new Uint32Array(corners.length / each).map((_, cell) => each * (cell + 1));
  return {
    points,
    corners,
    ends,
    dimensions,
    data: "PointData",
    typeOf: () => (each === 4 ? TETRAHEDRON : CELL_TYPES[each]!),
  };
}

export function vtkFields(grid: Grid, time: number, fields: Fields): Generator<Piece> {
  const { polygons, simplices, min } = grid;
  if (simplices) return vtkCells(cellsOf(simplices, min.length, min.length + 1), time, fields);
  if (!polygons) return vtkImage(grid, time, fields);
  return vtkCells(
    { ...polygons, dimensions: 2, data: "CellData", typeOf: (corners) => CELL_TYPES[corners]! },
    time,
    fields,
  );
}

/** The surface in a mesh, as a `.vtu` file. */
export function vtkSurface({ min }: Grid, time: number, surface: Surface): Generator<Piece> {
  return vtkCells(cellsOf(surface, min.length, min.length), time, surface.fields);
}

/** Particles, whose places are the fields x, y and z, as a `.vtp` file. */
export function vtkPoints(time: number, { x, y, z, ...fields }: Fields): Generator<Piece> {
  const appendix = new Appendix(),
    count = x!.length;
  const vertices = [
    appendix.scalars(
      "connectivity",
      new Int32Array(count).map((_, i) => i),
    ),
    appendix.scalars(
      "offsets",
      new Int32Array(count).map((_, i) => i + 1),
    ),
  ];
  const piece = markup`<Piece NumberOfPoints="${count}" NumberOfVerts="${count}">
<Verts>${vertices}</Verts><Points>${appendix.vectors("points", [x, y, z])}</Points><PointData>\n${appendix.fields(fields)}</PointData></Piece>`;
  return appendix.file("PolyData", markup``, time, piece);
}

/** A `.pvd` file: the series that ParaView plays. */
export function vtkSeries(entries: readonly { time: number; file: string }[]): string {
  const sets = entries.map(({ time, file }) => markup`<DataSet timestep="${time}" part="0" file="${file}"/>\n`);
  return markup`<?xml version="1.0"?>\n<VTKFile type="Collection" version="1.0" byte_order="LittleEndian">\n<Collection>\n${sets}</Collection>\n</VTKFile>\n`
    .text;
}
