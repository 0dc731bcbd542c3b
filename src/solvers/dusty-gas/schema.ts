// The case keys of the dusty gas.
import {
  type Infer,
  type Values,
  block,
  choice,
  either,
  flag,
  isBlock,
  list,
  oneOf,
  optional,
  text,
  withDefault,
  named,
} from "../../case/schema.js";
import { sizesSchema } from "../../case/sizes.js";
import { meshSchema } from "../../mesh/schema.js";
import { property } from "../drag.js";
import type { ConfigOf } from "../solver.js";
import { speciesSchema } from "./gases.js";

/** As in assembly/dusty-gas/model.ts. */
export const MOST_NODES = 6;
const MOST_PROBES = 12;

/** The name of one gas, or the mass fraction of each. */
function compositionSchema(values: Values) {
  return either(isBlock, named(values.field({ least: 0 })), text);
}

function stateKeys(values: Values) {
  const positive = optional(values.field({ above: 0 })),
    velocity = optional(list(values.field(), 1, 2));
  const carried = { velocity, variance: optional(values.field({ least: 0 })), material_temperature: positive };
  return {
    where: optional(values.condition()),
    gas: optional(
      block({
        pressure: positive,
        temperature: positive,
        density: positive,
        velocity,
        species: optional(compositionSchema(values)),
      }),
    ),
    shock: optional(
      block({ mach: values.number({ above: 1, most: 1000 }), direction: optional(list(values.number(), 1, 2)) }),
    ),
    dust: optional(
      block({
        volume_fraction: optional(values.field({ least: 0 })),
        ...carried,
        nodes: optional(list(block(carried), 1, MOST_NODES)),
      }),
    ),
  };
}

export function dustyKeys(values: Values) {
  const positive = property(values),
    share = values.number({ above: 0, below: 1 }),
    nodes = optional(values.number({ whole: true, least: 1, most: MOST_NODES })),
    exponent = values.number({ whole: true, least: 1, most: 10 }),
    state = stateKeys(values);
  const side = optional(
    oneOf("type", {
      wall: {},
      symmetry: {},
      axis: {},
      periodic: {},
      "zero-gradient": {},
      "non-reflecting": {},
      outflow: {},
      inflow: state,
    }),
  );
  const rebound = {
    restitution: optional(values.number({ least: 0, most: 1 })),
    impact_speed: withDefault(positive, 1.482),
    plastic_speed: withDefault(positive, 800),
  };
  return {
    method: withDefault(
      oneOf(
        "name",
        {
          gqmom: { nodes, q: withDefault(values.number({ whole: true, least: 1, most: 3 }), 2) },
          bins: { nodes },
          monodisperse: {},
        },
        "gqmom",
      ),
      "gqmom",
    ),
    mesh: meshSchema(values),
    geometry: withDefault(choice(["planar", "axisymmetric", "spherical"]), "planar"),
    gas: withDefault(block({ species: withDefault(speciesSchema(values), "air") }), {}),
    particles: optional(
      block({
        density: positive,
        heat_capacity: positive,
        sizes: optional(sizesSchema(values)),
        diameter: optional(list(values.number({ least: 1e-10, most: 10 }), 1, 1000)),
        shares: optional(list(values.number({ above: 0 }), 1, 1000)),
        max_diameter: optional(positive),
        packing_limit: withDefault(values.number({ least: 0.1, most: 0.95 }), 0.65),
      }),
    ),
    initial: list(block(state), 1, 100),
    boundaries: withDefault(block({ xmin: side, xmax: side, ymin: side, ymax: side }), {}),
    drag: withDefault(
      oneOf("law", { "osnes-ergun": {}, stokes: {}, "schiller-naumann": {}, "wen-yu": {}, none: {} }),
      "osnes-ergun",
    ),
    heat_transfer: withDefault(choice(["gunn", "none"]), "gunn"),
    collisions: withDefault(
      oneOf(
        "model",
        { bgk: { ...rebound, tolerance: withDefault(values.number({ least: 1e-4, most: 1 }), 0.01) }, none: rebound },
        "bgk",
      ),
      "bgk",
    ),
    friction: withDefault(
      block({
        critical_fraction: withDefault(share, 0.5),
        pressure: withDefault(values.number({ least: 0, most: 1e100 }), 0.1),
        exponents: withDefault(list(exponent, 2, 2), [2, 5]),
        damping: withDefault(flag, true),
      }),
      {},
    ),
    lift: withDefault(values.number({ least: 0, most: 100 }), 0.5),
    finite_size: withDefault(flag, true),
    vacuum: withDefault(
      block({
        volume_fraction: withDefault(values.number({ least: 1e-20, most: 1e-3 }), 1e-11),
        number_density: optional(values.number({ least: 0 })),
      }),
      {},
    ),
    probes: optional(list(list(values.number(), 1, 2), 1, MOST_PROBES)),
    diagram: withDefault(block({ x: optional(list(values.number(), 2, 2)), y: optional(values.number()) }), {}),
  };
}

export type DustyKeys = ReturnType<typeof dustyKeys>;
export type DustyConfig = ConfigOf<DustyKeys>;
export type RegionConfig = Infer<DustyKeys["initial"]>[number];
