// The fields that a run offers, each made when it is read.
import type { Fields, Quantity } from "../../mesh/fields.js";
import { AXES } from "../../mesh/grid.js";
import type { Model } from "../solver.js";
import { STRESSES } from "./keys.js";
import type { Problem } from "./problem.js";

export interface Reading extends Quantity {
  read(): Float64Array;
}

/** The place of an entry of a stress in `STRESSES`. */
export const stressEntry = (i: number, j: number): number => (i === j ? i : 2 + i + j);

/** The entries of a stress with this many components. */
export function stressesOf(components: number): [name: string, entry: number][] {
  const needed = [1, 2, 3, 2, 3, 3];
  return STRESSES.flatMap((name, entry) => (needed[entry]! <= components ? [[name, entry] as [string, number]] : []));
}

/** A reading for each component. Only the first can be featured. */
export function vectorReadings(
  components: number,
  name: string,
  look: Omit<Quantity, "name">,
  read: (i: number) => Float64Array,
): Reading[] {
  return AXES.slice(0, components).map((axis, i) => ({
    ...look,
    name: name.replace("*", axis),
    featured: look.featured && i === 0,
    read: () => read(i),
  }));
}

/** NaN where there are fewer samples than `least`. */
export function whereCounted(values: Float64Array, counts: Float64Array, least = Number.MIN_VALUE): Float64Array {
  return values.map((value, cell) => (counts[cell]! >= least ? value : NaN));
}

/** The parts of a model that follow from its readings. */
export function resultsOf(
  { mesh, sections }: Problem,
  readings: Reading[],
): Pick<Model, "grid" | "quantities" | "field" | "tables" | "charts"> {
  const all = (): Fields => Object.fromEntries(readings.map(({ name, read }) => [name, read()]));
  return {
    grid: mesh.grid,
    quantities: readings.map(({ read: _read, ...quantity }) => quantity),
    field: (name) => readings.find((own) => own.name === name)!.read(),
    ...(sections && {
      tables: () => ({ profiles: sections.table(all()) }),
      charts: () => readings.filter(({ featured }) => featured).map((own) => sections.chart(own, own.read())),
    }),
  };
}
