// Which file the fields get: CSV in 1-D and without a mesh, else VTK.
import type { Fields } from "../mesh/fields.js";
import { type Grid, dimensionsOf } from "../mesh/grid.js";
import { csvProfiles } from "./csv.js";
import { vtkFields } from "./vtk.js";

export function fieldsEnding(grid: Grid): "csv" | "vti" | "vtu" {
  return dimensionsOf(grid) < 2 ? "csv" : grid.polygons || grid.simplices ? "vtu" : "vti";
}

export function fieldsContent(grid: Grid, time: number, fields: Fields): Generator<string | Uint8Array> {
  return dimensionsOf(grid) < 2 ? csvProfiles(grid, fields) : vtkFields(grid, time, fields);
}
