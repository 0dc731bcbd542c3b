// Shocks and blasts in polydisperse dust (Posey, Fox and Houim): a compressible gas, and a powder whose sizes each have
// a velocity and two temperatures of their own.
import { CartesianMesh } from "../../mesh/cartesian.js";
import { gridOf } from "../../mesh/schema.js";
import { caseError } from "../../runtime/errors.js";
import type { Runtime } from "../../runtime/runtime.js";
import { brief } from "../../runtime/words.js";
import { CLOUD } from "../compared.js";
import type { Model, Solver } from "../solver.js";
import { Diagrams } from "./diagrams.js";
import { DustyFields } from "./fields.js";
import { Flow, LAYERS, Materials } from "./flow.js";
import { Probes } from "./probes.js";
import { type DustyConfig, type DustyKeys, dustyKeys } from "./schema.js";
import { DustyScheme } from "./scheme.js";
import { shockTube } from "./shock-tube.js";

/** A share of the dust's mass whose removal is worth a warning. */
const NOTABLE_LOSS = 1e-3;

function create(config: DustyConfig, runtime: Runtime): Model {
  const states = [...config.initial, ...Object.values(config.boundaries)];
  if (!config.particles && states.some((state) => state && "dust" in state && state.dust))
    throw caseError(["particles"], "this key is required, because the case has dust");
  const mesh = new CartesianMesh(runtime, gridOf(config.mesh), undefined, LAYERS),
    flow = new Flow(mesh, new Materials(runtime, config)),
    scheme = new DustyScheme(flow, config),
    fields = new DustyFields(flow, scheme.cleaned, config);
  const diagrams = new Diagrams(flow, fields, config),
    probes = config.particles && new Probes(flow, fields, config.probes);

  scheme.start();
  diagrams.record(0);
  const exact = shockTube(flow, config),
    fullest = scheme.counts.peak_volume_fraction;

  function warnings(): string[] {
    const { critical_fraction: critical, pressure } = config.friction,
      { removed_mass: removed, mass_out: left } = scheme.counts,
      whole = fields.totals().mass! + left + removed;
    return [
      fullest > critical * (1 + 1e-12) &&
        pressure > 0 &&
        `The volume fraction starts at ${brief(fullest, 4)}, above friction.critical_fraction (${critical}), so the bed is under pressure and will not stay at rest.`,
      Math.abs(removed) > NOTABLE_LOSS * whole &&
        `${brief((100 * removed) / whole, 2)} % of the dust was removed, from cells at the packing limit or below vacuum.volume_fraction.`,
    ].filter((warning) => warning !== false);
  }

  return {
    method: flow.materials.powder.label,
    grid: mesh.grid,
    quantities: fields.quantities,
    advance(time, maxDt) {
      const dt = scheme.advance(time, maxDt);
      fields.expire();
      diagrams.record(time + dt);
      return dt;
    },
    field: (name) => fields.field(name),
    diagnostics: () => ({
      ...fields.totals(),
      max_speed: Math.max(scheme.waves.x, mesh.dimensions > 1 ? scheme.waves.y : 0),
      ...scheme.counts,
    }),
    tables: () => ({ diagram: diagrams.table(), ...(probes && { size_distribution: probes.table() }) }),
    charts: () => [...diagrams.charts(), ...(probes ? [probes.chart()] : [])],
    warnings,
    save: () => ({ ...scheme.save(), ...diagrams.save() }),
    restore(arrays) {
      scheme.restore(arrays);
      diagrams.restore(arrays);
      fields.expire();
    },
    exact,
  };
}

export const dustyGas: Solver<DustyKeys> = {
  module: "dusty-gas",
  keys: dustyKeys,
  create,
  whyWhole: () => undefined,
  methods: ["monodisperse", "bins", "gqmom"],
  reference: "gqmom",
  compared: { ...CLOUD, isNoisy: false },
};
