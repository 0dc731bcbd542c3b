// Single numbers in a checkpoint, each under its own name.
import type { Fields } from "../mesh/fields.js";

export function savedNumbers(...records: Record<string, number>[]): Fields {
  return Object.fromEntries(
    records.flatMap((record) => Object.entries(record).map(([name, value]) => [name, Float64Array.of(value)])),
  );
}

export function restoreNumbers(arrays: Fields, ...records: Record<string, number>[]): void {
  for (const record of records) for (const name of Object.keys(record)) record[name] = arrays[name]![0]!;
}
