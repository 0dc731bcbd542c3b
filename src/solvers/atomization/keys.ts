import {
  type Infer,
  type Values,
  block,
  choice,
  either,
  flag,
  list,
  oneOf,
  optional,
  withDefault,
} from "../../case/schema.js";
import { AXES } from "../../mesh/grid.js";
import { SIDE_NAMES, meshSchema } from "../../mesh/schema.js";
import { MANTLE } from "../../mesh/simplex/lattices.js";
import { meshAndBoundaries } from "../../mesh/unstructured/schema.js";
import type { ConfigOf } from "../solver.js";

const MOST_MARKERS = 12;
const LARGEST = 1e30;

const positive = (values: Values) => values.number({ least: 1 / LARGEST, most: LARGEST });
const amount = (values: Values) => values.number({ least: 0, most: LARGEST });
const vector = (values: Values) => list(values.number({ least: -LARGEST, most: LARGEST }), 2, 3);
const velocity = (values: Values) => list(values.field({ least: -LARGEST, most: LARGEST }), 2, 3);
const whole = (values: Values, least: number, most: number) => values.number({ whole: true, least, most });

function regionSchema(values: Values) {
  const size = positive(values),
    point = vector(values),
    filling = {
      fluid: withDefault(choice(["liquid", "gas"]), "liquid"),
      velocity: optional(velocity(values)),
      margin: optional(values.number({ least: 0, most: 100 })),
    };
  const shapes = {
    expression: { level: optional(values.field()), ...filling },
    sphere: { centre: point, radius: size, ...filling },
    box: { from: point, to: point, ...filling },
    cylinder: { from: point, to: point, radius: size, ...filling },
  };
  return oneOf("shape", shapes, "expression");
}

function sideSchema(values: Values) {
  const hole = block({
    centre: vector(values),
    diameter: positive(values),
    speed: values.field({ least: 0, most: LARGEST }),
    profile: withDefault(choice(["poiseuille", "uniform"]), "poiseuille"),
  });
  const holes = withDefault(list(hole, 0, 1000), []),
    turbulence = block({
      intensity: values.number({ above: 0, most: 1 }),
      length: positive(values),
      modes: withDefault(whole(values, 1, 10_000), 100),
    });
  return oneOf("type", {
    wall: { velocity: optional(velocity(values)), holes },
    slip: { holes },
    inflow: {
      velocity: velocity(values),
      liquid: withDefault(values.condition(), false),
      turbulence: optional(turbulence),
    },
    outflow: { pressure: withDefault(values.number({ least: -LARGEST, most: LARGEST }), 0) },
    periodic: {},
  });
}

function schemeSchema(values: Values) {
  const share = values.number({ least: 0, most: 1 }),
    rules = choice(["goldman", "compact", "divergence"]);
  return block({
    thickness: withDefault(values.number({ least: 0.25, most: 2 }), 0.5),
    fixed_thickness: optional(positive(values)),
    band: optional(whole(values, 3, 40)),
    markers: withDefault(whole(values, 1, MOST_MARKERS), 3),
    curvature: withDefault(
      either((input) => typeof input === "number", values.number({ least: -LARGEST, most: LARGEST }), rules),
      "goldman",
    ),
    reinitialization: withDefault(choice(["mapped", "original"]), "mapped"),
    pseudo_steps: withDefault(whole(values, 0, 1000), 3),
    blend: withDefault(share, 1),
    dissipation: withDefault(share, 0.3),
    viscosity: withDefault(choice(["auto", "explicit", "implicit"]), "auto"),
    viscosity_mean: withDefault(choice(["arithmetic", "harmonic"]), "arithmetic"),
    viscous_jump: withDefault(flag, false),
    tension_number: optional(values.number({ above: 0, most: 1000 })),
    tolerance: withDefault(values.number({ least: 1e-16, most: 1e-2 }), 1e-6),
  });
}

export function atomizationKeys(values: Values) {
  const size = positive(values),
    cells = values.number({ least: 0, most: 1000 }),
    axis = choice(AXES);
  const box = block({
    ...meshSchema(values).shape,
    shape: withDefault(choice(["box", "cylinder"]), "box"),
    lattice: withDefault(choice(["bisected", "regular"]), "bisected"),
    jitter: withDefault(values.number({ least: 0, most: 0.3 }), 0),
  });
  return {
    ...meshAndBoundaries(values, [...SIDE_NAMES, MANTLE], sideSchema(values), box),
    adaptation: optional(
      block({
        size,
        layers: withDefault(values.number({ least: 3, most: 30 }), 6),
        growth: withDefault(values.number({ least: 0.05, most: 0.5 }), 0.3),
      }),
    ),
    scheme: withDefault(schemeSchema(values), {}),
    liquid: optional(
      block({
        density: size,
        viscosity: withDefault(amount(values), 0),
        surface_tension: withDefault(amount(values), 0),
      }),
    ),
    gas: block({ density: optional(size), viscosity: optional(amount(values)), velocity: optional(velocity(values)) }),
    gravity: optional(vector(values)),
    turbulence: optional(
      oneOf("model", {
        smagorinsky: { constant: withDefault(values.number({ above: 0, most: 1 }), 0.17) },
        "dynamic-smagorinsky": {},
      }),
    ),
    initial: withDefault(list(regionSchema(values), 0, 1000), []),
    drops: withDefault(
      list(block({ position: vector(values), diameter: size, velocity: optional(vector(values)) })),
      [],
    ),
    drag: withDefault(oneOf("law", { "schiller-naumann": {}, stokes: {}, putnam: {}, none: {} }), "schiller-naumann"),
    conversion: optional(
      block({
        small: withDefault(cells, 2),
        medium: withDefault(cells, 10),
        roundness: withDefault(values.number({ least: 0, most: 1 }), 0.1),
        clearance: withDefault(values.number({ least: 0, most: 100 }), 1),
        steps: optional(whole(values, 1, 1e9)),
        at_start: withDefault(flag, false),
      }),
    ),
    averages: optional(
      block({
        start: withDefault(values.number({ least: 0 }), 0),
        jet: optional(block({ origin: vector(values), diameter: size, axis, across: axis })),
      }),
    ),
    budget: withDefault(
      block({ nodes: withDefault(whole(values, 3, 2e6), 500_000), drops: withDefault(whole(values, 0, 1e7), 20_000) }),
      {},
    ),
  };
}

export type AtomizationKeys = ReturnType<typeof atomizationKeys>;
export type AtomizationConfig = ConfigOf<AtomizationKeys>;
export type RegionConfig = Infer<ReturnType<typeof regionSchema>>;
export type SideConfig = Infer<ReturnType<typeof sideSchema>>;
export type HoleConfig = Extract<SideConfig, { type: "slip" }>["holes"][number];
