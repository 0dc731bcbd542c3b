// One droplet, of a mixture or a pure liquid, that heats up, absorbs vapour and evaporates.
import { caseError } from "../../runtime/errors.js";
import type { Runtime } from "../../runtime/runtime.js";
import type { Compared } from "../compared.js";
import type { ConfigOf, Model, Solver } from "../solver.js";
import { DropletModel } from "./model.js";
import { PureDropletModel } from "./pure-model.js";
import { type DropletConfig, type DropletKeys, type PureConfig, dropletKeys, isPureFuel } from "./schema.js";

/** Once the droplet has gone, its size and its flows say nothing, and its lifetime does. */
const compared: Compared = {
  fields: ["diameter", "temperature", "lifetime"],
  measures: ({ fields, diagnostics, tables }) => ({
    ...(diagnostics!.evaporated
      ? { lifetime: [fields.lifetime!] }
      : { diameter: [fields.diameter!], ...(tables!.species && { flows: [tables!.species.flow!] }) }),
    temperature: [fields.temperature!],
    ...(tables!.species && { composition: [tables!.species.fraction!] }),
  }),
  isNoisy: false,
};

function create(config: ConfigOf<DropletKeys>, runtime: Runtime): Model {
  const { name } = config.method,
    isPure = name === "film" || name === "ambient";
  if (isPure !== isPureFuel(config.fuel)) {
    const reason = isPure
      ? "its fuel is a mixture. Use discrete, qmom or dqmom"
      : "its fuel is a pure liquid. Use film or ambient";
    throw caseError(["method"], `${name} cannot do this case: ${reason}`);
  }
  if (isPure) return new PureDropletModel(config as PureConfig, runtime);
  if (config.gas.species)
    throw caseError(["gas", "species"], "only film and ambient have it; a mixture evaporates into air");
  if (config.measured) throw caseError(["measured"], "only film and ambient draw measurements");
  return new DropletModel(config as DropletConfig, runtime);
}

export const droplet: Solver<DropletKeys> = {
  module: "droplet",
  keys: dropletKeys,
  create,
  methods: ["qmom", "dqmom", "discrete"],
  reference: "discrete",
  preferredReference: "film",
  compared,
};
