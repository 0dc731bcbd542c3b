// One multicomponent droplet that heats up, absorbs vapour and evaporates.
import type { Compared } from "../compared.js";
import type { Solver } from "../solver.js";
import { DropletModel } from "./model.js";
import { type DropletKeys, dropletKeys } from "./schema.js";

/** Once the droplet has gone, its size and its flows say nothing, and its lifetime does. */
const compared: Compared = {
  fields: ["diameter", "temperature", "lifetime"],
  measures: ({ fields, diagnostics, tables }) => ({
    ...(diagnostics!.evaporated
      ? { lifetime: [fields.lifetime!] }
      : { diameter: [fields.diameter!], flows: [tables!.species!.flow!] }),
    temperature: [fields.temperature!],
    composition: [tables!.species!.fraction!],
  }),
  isNoisy: false,
};

export const droplet: Solver<DropletKeys> = {
  module: "droplet",
  keys: dropletKeys,
  create: (config, runtime) => new DropletModel(config, runtime),
  methods: ["qmom", "dqmom", "discrete"],
  reference: "discrete",
  compared,
};
