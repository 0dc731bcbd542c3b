// What a picture of a field on triangles or tetrahedra is made of: for SVG, and for a canvas.
import type { Fields, Quantity } from "../mesh/fields.js";
import { type Grid, dimensionsOf } from "../mesh/grid.js";
import { type Section, sectionOf } from "../mesh/section.js";
import { brief } from "../runtime/words.js";
import { type Vectors, vectorsOf } from "./arrows.js";
import { type Scale, pixel } from "./axes.js";

export const EDGE_COLOUR = "rgb(160 160 160 / 75%)";

/** A report draws many fields of one mesh. */
const sections = new WeakMap<Grid, { slice: number; section: Section }>();

/** In 3-D, `slice` is where the plane lies along z: from 0 to 1. */
export function sectionPlot(mesh: Grid, quantity: Quantity, fields: Fields, slice = 0.5) {
  const isSolid = dimensionsOf(mesh) === 3;
  if (sections.get(mesh)?.slice !== slice) {
    const at = isSolid ? (1 - slice) * mesh.min[2]! + slice * mesh.max[2]! : undefined;
    sections.set(mesh, { slice, section: sectionOf(mesh, { at }) });
  }
  const { grid, at, of, edges } = sections.get(mesh)!.section;
  return {
    grid,
    // A fraction that undershoots a little would get the colours of a field of both signs.
    values: of(fields[quantity.name]!).map((value) =>
      quantity.name.endsWith("fraction") ? Math.max(value, 0) : value,
    ),
    arrows: vectorsOf(quantity, fields)?.map((values) => of(values).map((value) => value || 0)) as Vectors | undefined,
    edges,
    note: isSolid ? ` at z = ${brief(at, 3)}` : "",
  };
}

export function edgePath(edges: number[], x: Scale, y: Scale): string {
  return edges.map((value, i) => ["M", " ", "L", " "][i % 4]! + pixel((i % 2 ? y : x)(value))).join("");
}
