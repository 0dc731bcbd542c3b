// The keys `mesh` and `boundaries` of a solver that takes unstructured meshes as well as Cartesian ones.
import { attachable } from "../../case/attachments.js";
import { MAX_GMSH_BYTES, readGmsh } from "../../case/gmsh/index.js";
import {
  type Infer,
  Refusal,
  type Schema,
  type Values,
  block,
  chosen,
  either,
  isBlock,
  list,
  optional,
  piped,
  reader,
  text,
  withDefault,
  named,
  taking,
  withForm,
} from "../../case/schema.js";
import { caseError } from "../../runtime/errors.js";
import { nearestName, quoted } from "../../runtime/words.js";
import { type MeshConfig, gridOf, meshSchema } from "../schema.js";
import { type Elements, MOST_ELEMENTS, UNNAMED, elementsOf, mixedRectangle } from "./elements.js";
import { MeshFault, UnstructuredMesh } from "./geometry.js";
import { packMesh, unpackMesh } from "./packed.js";

const FORMS = ["quadrilateral_layers", "vertices", "packed", "file"];
const MOST_ENTRIES = 200_000;

/** The form of an unstructured mesh that the keys, even misspelt ones, point to. */
function meshFormOf(input: unknown): string | undefined {
  const keys = isBlock(input) ? Object.keys(input) : [];
  const likely = keys.includes("x") ? FORMS.slice(0, 1) : FORMS;
  return (
    FORMS.find((form) => keys.includes(form)) ??
    likely.find((form) => keys.some((key) => nearestName(key, [form, "cells", "x", "y"]) === form))
  );
}

function refusing<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof MeshFault ? new Refusal(error.message) : error;
  }
}

function unstructuredSchema(values: Values) {
  const { x, cells } = meshSchema(values).shape,
    index = values.number({ whole: true, least: 0 });
  const faces = list(list(index, 2, 3), 1, MOST_ENTRIES);
  const inline = block({
    vertices: list(list(values.number({ least: -1e100, most: 1e100 }), 2, 3), 3, MOST_ENTRIES),
    cells: list(list(index, 3, 4), 1, MOST_ENTRIES),
    boundaries: withDefault(named(faces), {}),
  });
  const fileKeys = block({ file: text, unit: withDefault(values.number({ least: 1e-30, most: 1e30 }), 1) });
  const stored = attachable(values, block({ packed: text }), {
    keys: fileKeys,
    limit: MAX_GMSH_BYTES,
    read: (bytes, name, { unit }) => ({ packed: packMesh(refusing(() => readGmsh(bytes, name, unit))) }),
  });
  // Only a misspelt `file` gets here, to be told so.
  const misspelt = piped(fileKeys, stored);
  return either(
    (input) => meshFormOf(input) === "quadrilateral_layers",
    block({ x, y: x, cells, quadrilateral_layers: index }),
    either(
      (input) => meshFormOf(input) === "vertices",
      inline,
      either((input) => meshFormOf(input) === "file" && !("file" in (input as object)), misspelt, stored),
    ),
  );
}

export type UnstructuredConfig = Infer<ReturnType<typeof unstructuredSchema>>;
export type AnyMeshConfig = MeshConfig | UnstructuredConfig;

export function isUnstructured(config: AnyMeshConfig): config is UnstructuredConfig {
  return FORMS.some((form) => form in config);
}

function inlineElements({ vertices, cells, boundaries }: Extract<UnstructuredConfig, { vertices: unknown }>): Elements {
  const dimensions = vertices[0]!.length as 2 | 3,
    odd = vertices.findIndex(({ length }) => length !== dimensions);
  if (odd >= 0)
    throw caseError(["mesh", "vertices", odd], `expected ${dimensions} coordinates, as the first vertex has`);
  const check = (lists: number[][], least: number, most: number, ...path: string[]): void => {
    for (const [index, own] of lists.entries()) {
      const place = ["mesh", ...path, index],
        stray = own.find((vertex) => vertex >= vertices.length);
      if (own.length < least || own.length > most)
        throw caseError(place, `expected ${least} vertices, found ${own.length}`);
      if (stray !== undefined)
        throw caseError(place, `there is no vertex ${stray}: the mesh has ${vertices.length}, counted from 0`);
    }
  };
  check(cells, dimensions + 1, 4, "cells");
  for (const [name, faces] of Object.entries(boundaries)) check(faces, dimensions, dimensions, "boundaries", name);
  return elementsOf(dimensions, vertices.flat(), cells, Object.entries(boundaries));
}

function elementsFor(config: UnstructuredConfig): Elements {
  if ("packed" in config) return unpackMesh(config.packed);
  if ("vertices" in config) return inlineElements(config);
  const grid = gridOf(config);
  if (2 * grid.cells[0]! * grid.cells[1]! > MOST_ELEMENTS)
    throw caseError(["mesh", "cells"], `an unstructured mesh may have ${MOST_ELEMENTS} cells at most`, "too-large");
  return mixedRectangle(grid, config.quadrilateral_layers);
}

const meshes = new WeakMap<UnstructuredConfig, UnstructuredMesh>();

export function unstructuredMeshOf(config: UnstructuredConfig): UnstructuredMesh {
  try {
    if (!meshes.has(config)) meshes.set(config, new UnstructuredMesh(elementsFor(config)));
    return meshes.get(config)!;
  } catch (error) {
    throw error instanceof MeshFault ? caseError(["mesh"], error.message) : error;
  }
}

function groupNames(config: UnstructuredConfig, axisSides: readonly string[]): string[] {
  if ("quadrilateral_layers" in config) return axisSides.slice(0, 4);
  const names =
    "packed" in config ? [...refusing(() => unpackMesh(config.packed)).groups.keys()] : Object.keys(config.boundaries);
  const reserved = names.find((name) => name in Object.prototype);
  if (reserved) throw new Refusal(`a boundary cannot be called ${quoted(reserved)}`);
  return [...names, UNNAMED];
}

/**
 * The mesh says which names `boundaries` has, so it must stand first among the keys. `axisSides` are those of a Cartesian
 * mesh, and `box` is its schema if it has further keys.
 */
export function meshAndBoundaries<Side, Box extends MeshConfig = MeshConfig>(
  values: Values,
  axisSides: readonly string[],
  side: Schema<Side>,
  box = meshSchema(values) as Schema as Schema<Box>,
) {
  let names: readonly string[] | undefined = axisSides;
  const takesNames = reader((config) => {
    names = groupNames(config as UnstructuredConfig, axisSides);
    return config as UnstructuredConfig;
  });
  const unstructured = unstructuredSchema(values);
  const mesh = chosen((input): Schema<Box | UnstructuredConfig> => {
    names = meshFormOf(input) ? undefined : axisSides;
    return names ? box : piped(unstructured, takesNames);
  });
  // If the mesh has been refused any name passes, so that the one complaint is about the mesh.
  const boundaries: Schema<Record<string, Side | undefined>> = chosen((input) =>
    block(
      Object.fromEntries((names ?? Object.keys(isBlock(input) ? input : {})).map((name) => [name, optional(side)])),
    ),
  );
  const shape = Object.fromEntries(axisSides.map((name) => [name, optional(side)]));
  return {
    mesh: taking(mesh, box, unstructured),
    boundaries: withForm(boundaries, { kind: "block", shape, others: side }),
  };
}
