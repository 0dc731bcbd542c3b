// The temperatures of another run of the same domain, to measure a run against.
import { attachable } from "../../case/attachments.js";
import { type Infer, type Values, block, list, text } from "../../case/schema.js";
import { MAX_TABLE_BYTES } from "../../case/sizes.js";
import { TableReader } from "../../case/table.js";
import { SpumeError, caseError } from "../../runtime/errors.js";
import type { Lattice } from "./problem.js";

const MOST_NODES = 40_000;
const COLUMNS = ["x", "y", "gas_temperature"];

/** The table `nodes` of a run. */
function readNodes(bytes: Uint8Array, name: string): { cells: number[]; gas_temperature: number[] } {
  const table = new TableReader(name, { isKnownColumn: (column) => COLUMNS.includes(column.toLowerCase()) }),
    rows = table.push(bytes, true);
  const [xs, ys, temperatures] = COLUMNS.map((column) => {
    const index = table.header?.findIndex((own) => own.toLowerCase() === column) ?? -1;
    if (index < 0)
      throw new SpumeError(
        "invalid-data",
        `${name} needs the columns x, y and gas_temperature, as in table-nodes.csv.`,
      );
    return rows.map((row) => {
      const value = table.number(row, index);
      if (typeof value === "string") throw new SpumeError("invalid-data", `${name}:${row.line}: ${value}.`);
      return value;
    });
  }) as [number[], number[], number[]];
  const order = [...rows.keys()].sort((a, b) => ys[a]! - ys[b]! || xs[a]! - xs[b]!);
  return {
    cells: [xs, ys].map((places) => new Set(places).size - 1),
    gas_temperature: order.map((row) => temperatures[row]!),
  };
}

export function referenceSchema(values: Values) {
  const inline = block({
    cells: list(values.number({ whole: true, least: 1 }), 2, 2),
    gas_temperature: list(values.number({ above: 0, most: 1e100 }), 4, MOST_NODES),
  });
  return attachable(values, inline, { keys: block({ file: text }), limit: MAX_TABLE_BYTES, read: readNodes });
}

/** At the nodes of the lattice, linearly between its own. */
export function referenceAt(
  reference: Infer<ReturnType<typeof referenceSchema>>,
  { cells, nodes }: Lattice,
): Float64Array {
  const { gas_temperature: values } = reference,
    [nx, ny] = reference.cells as [number, number],
    [width, height] = nodes.cells as [number, number];
  if (values.length !== (nx + 1) * (ny + 1))
    throw caseError(
      ["reference"],
      `${nx} × ${ny} cells have ${(nx + 1) * (ny + 1)} nodes, but there are ${values.length} temperatures`,
    );
  return Float64Array.from({ length: width * height }, (_, node) => {
    const x = ((node % width) * nx) / cells.cells[0]!,
      y = (Math.floor(node / width) * ny) / cells.cells[1]!,
      i = Math.min(Math.floor(x), nx - 1),
      j = Math.min(Math.floor(y), ny - 1),
      along = (row: number): number =>
        (i + 1 - x) * values[i + row * (nx + 1)]! + (x - i) * values[i + 1 + row * (nx + 1)]!;
    return (j + 1 - y) * along(j) + (y - j) * along(j + 1);
  });
}
