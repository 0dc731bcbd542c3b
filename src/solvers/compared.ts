// What `compare` measures, as a solver states it.
import type { Fields } from "../mesh/fields.js";
import { AXES } from "../mesh/grid.js";

/** The end of a run. An exact solution has only its fields. */
export interface Results {
  fields: Fields;
  diagnostics?: Record<string, number>;
  tables?: Record<string, Fields>;
}

export interface Compared {
  /** The fields that each outcome keeps. On a mesh the first is drawn. */
  fields: readonly string[];
  /** For each error, by its name, the arrays whose difference it measures. Any length will do, if the reference's is the same. */
  measures(results: Results): Record<string, Float64Array[]>;
  /** Whether the solver's reference is a random sample. Then the arrays must be fields, and are summed over boxes of cells. */
  isNoisy: boolean;
}

/** An error for each of these fields, against a reference without noise. */
export function comparedFields(...names: string[]): Compared {
  return {
    fields: names,
    measures: ({ fields }) =>
      Object.fromEntries(names.flatMap((name) => (fields[name] ? [[name, [fields[name]]]] : []))),
    isNoisy: false,
  };
}

const VELOCITIES = AXES.map((axis) => `velocity_${axis}`);

/** The density and the momentum of a cloud, against tracked particles. */
export const CLOUD: Compared = {
  fields: ["density", ...VELOCITIES],
  measures: ({ fields }) => ({
    density: [fields.density!],
    momentum: VELOCITIES.flatMap((name) => fields[name]?.map((speed, cell) => fields.density![cell]! * speed) ?? []),
  }),
  isNoisy: true,
};
