import { type Infer, type Values, block, list, optional } from "../case/schema.js";
import { caseError } from "../runtime/errors.js";
import { brief } from "../runtime/words.js";
import { AXES, type Grid, cellCount } from "./grid.js";

const MAX_CELLS = 200_000_000;

export function meshSchema(values: Values) {
  const interval = list(values.number({ least: -1e100, most: 1e100 }), 2, 2);
  return block({
    x: interval,
    y: optional(interval),
    z: optional(interval),
    cells: list(values.number({ whole: true, least: 1 }), 1, 3),
  });
}

export type MeshConfig = Infer<ReturnType<typeof meshSchema>>;

export function gridOf(config: MeshConfig): Grid {
  if (config.z && !config.y) throw caseError(["mesh", "z"], "a mesh with z also needs y");
  const intervals = AXES.map((axis) => config[axis]).filter((interval) => interval !== undefined);
  for (const [axis, [low, high]] of intervals.entries()) {
    if (!(low! < high!))
      throw caseError(["mesh", AXES[axis]!], `the first end must be below the second, but they are ${low} and ${high}`);
  }
  if (config.cells.length !== intervals.length) {
    const axes = AXES.slice(0, intervals.length).join(", ");
    throw caseError(
      ["mesh", "cells"],
      `expected one count for each axis of the mesh (${axes}), found ${config.cells.length}`,
    );
  }
  const total = cellCount(config);
  if (total > MAX_CELLS) {
    throw caseError(
      ["mesh", "cells"],
      `${brief(total)} cells cannot fit in the 4 GB of memory that a run may use`,
      "too-large",
    );
  }
  return { cells: config.cells, min: intervals.map(([low]) => low!), max: intervals.map(([, high]) => high!) };
}

export const SIDE_NAMES = ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"] as const;

/** The mesh's sides in that order. It refuses one that is missing or too many, and a periodic one that is alone. */
export function sidesOf<Side extends { type: string }>(
  boundaries: Partial<Record<(typeof SIDE_NAMES)[number], Side>>,
  dimensions: number,
): Side[] {
  for (const [index, name] of SIDE_NAMES.entries()) {
    const given = boundaries[name],
      path = ["boundaries", name],
      opposite = SIDE_NAMES[index ^ 1]!;
    if (!given && index < 2 * dimensions) throw caseError(path, "this key is required");
    if (given && index >= 2 * dimensions) throw caseError(path, `the mesh has no ${name[0]} axis`);
    if (given?.type === "periodic" && (boundaries[opposite]?.type ?? "periodic") !== "periodic") {
      throw caseError(path, `a periodic side needs ${opposite} to be periodic too`);
    }
  }
  return SIDE_NAMES.slice(0, 2 * dimensions).map((name) => boundaries[name]!);
}
