import { type Infer, type Values, block, choice, flag, list, oneOf, optional, withDefault } from "../../case/schema.js";
import { sizesSchema } from "../../case/sizes.js";
import { meshSchema } from "../../mesh/schema.js";
import { dragSchema, property } from "../drag.js";
import type { ConfigOf } from "../solver.js";
import { rateSchema } from "./rate.js";

/** The power of the diameter that each coordinate is. */
export const POWERS = { length: 1, area: 2, volume: 3 } as const;
const COORDINATES = Object.keys(POWERS) as (keyof typeof POWERS)[];

function methodSchema(values: Values) {
  const count = (least: number, most: number, usual: number) =>
    withDefault(values.number({ whole: true, least, most }), usual);
  const tolerance = withDefault(values.number({ least: 1e-12, most: 0.1 }), 1e-5),
    size = optional(property(values));
  const gauss = { nodes: count(1, 8, 3), tolerance },
    continued = { moments: count(3, 16, 5), nodes: count(2, 100, 10), tolerance },
    mixture = { nodes: count(1, 5, 2), secondary: count(2, 50, 10), tolerance };
  return oneOf("name", {
    qmom: gauss,
    dqmom: gauss,
    "gqmom-gamma": continued,
    "gqmom-lognormal": continued,
    "gqmom-beta": { ...continued, max: property(values) },
    "eqmom-gamma": mixture,
    "eqmom-lognormal": mixture,
    "eqmom-beta": { ...mixture, max: property(values) },
    sectional: { per_doubling: optional(values.number({ least: 1, most: 64 })), min: size, max: size, tolerance },
    "spray-dqmom": { nodes: count(1, 4, 3), tolerance },
  });
}

function populationKeys(values: Values) {
  return {
    where: optional(values.condition()),
    density: optional(values.field({ least: 0 })),
    volume_fraction: optional(values.field({ least: 0 })),
    sizes: optional(sizesSchema(values)),
    coordinate: optional(choice(COORDINATES)),
    scale: optional(values.field({ above: 0 })),
    velocity: optional(list(values.field(), 1, 3)),
  };
}

function aggregationSchema(values: Values) {
  const efficiency = optional(rateSchema(values, "pair", { least: 0 })),
    rate = values.number({ least: 0 }),
    plain = { efficiency },
    scaled = { rate, efficiency };
  return oneOf("kernel", {
    constant: scaled,
    sum: scaled,
    product: scaled,
    brownian: { slip: withDefault(flag, false), efficiency },
    "free-molecular": plain,
    transition: plain,
    shear: plain,
    turbulent: plain,
    settling: { velocity: optional(rateSchema(values, "single")), efficiency },
    "coulaloglou-tavlarides": { c3: rate, c4: rate, efficiency },
    "hard-spheres": plain,
    expression: { rate: rateSchema(values, "pair", { least: 0 }), efficiency },
  });
}

function breakageSchema(values: Values) {
  const rate = values.number({ least: 0 }),
    smallest = { min_size: withDefault(rate, 0) };
  const daughters = oneOf("name", {
    symmetric: {},
    uniform: {},
    ratio: { ratio: property(values) },
    erosion: { size: property(values) },
    fragments: { fractions: list(values.number({ above: 0, below: 1 }), 2, 1000) },
    expression: { density: rateSchema(values, "fraction", { least: 0 }) },
  });
  const common = { daughters: withDefault(daughters, "symmetric"), ...smallest };
  return oneOf("law", {
    constant: { rate, ...common },
    power: { rate, exponent: values.number(), ...common },
    exponential: { rate, exponent: values.number(), ...common },
    "coulaloglou-tavlarides": { c1: withDefault(rate, 0.00481), c2: withDefault(rate, 0.08), ...common },
    "luo-svendsen": smallest,
    expression: { rate: rateSchema(values, "single", { least: 0 }), ...common },
  });
}

function growthSchema(values: Values) {
  const rate = values.number({ least: -1e30, most: 1e30 });
  return oneOf("law", {
    constant: { rate },
    proportional: { rate },
    power: { rate, exponent: values.number({ least: -10, most: 10 }) },
    diffusion: { rate },
    "d-squared": { rate },
    expression: { rate: rateSchema(values, "single") },
  });
}

export function balanceKeys(values: Values) {
  const material = optional(property(values)),
    amount = optional(values.number({ least: 0, most: 1e30 })),
    population = populationKeys(values),
    moments = optional(list(values.field({ least: 0 }), 2, 16));
  const streams = optional(list(block(population), 0, 100)),
    side = optional(
      oneOf("type", { periodic: {}, "zero-gradient": {}, outflow: {}, inflow: { ...population, streams }, wall: {} }),
    );
  const { density, volume_fraction, sizes, coordinate } = population;
  return {
    method: withDefault(methodSchema(values), "qmom"),
    coordinate: withDefault(choice(COORDINATES), "length"),
    scheme: withDefault(block({ order: withDefault(values.number({ whole: true, least: 1, most: 2 }), 1) }), {}),
    mesh: optional(meshSchema(values)),
    initial: withDefault(list(block({ ...population, moments }), 0, 1000), []),
    boundaries: optional(block({ xmin: side, xmax: side, ymin: side, ymax: side })),
    vessel: optional(
      block({
        residence_time: property(values),
        feed: withDefault(list(block({ density, volume_fraction, sizes, coordinate }), 0, 100), []),
      }),
    ),
    gas: optional(
      block({
        velocity: optional(list(values.field(), 1, 3)),
        face_velocities: optional(list(list(values.number(), 2, 200_000), 1, 2)),
        density: material,
        viscosity: material,
        temperature: material,
        mean_free_path: material,
        dissipation: amount,
        shear_rate: amount,
      }),
    ),
    particles: optional(
      block({
        density: material,
        diameter: material,
        shape_factor: material,
        surface_tension: material,
        volume_fraction: optional(values.number({ least: 0, below: 1 })),
      }),
    ),
    diffusivity: amount,
    drag: optional(dragSchema(values)),
    gravity: optional(list(values.number({ least: -1e100, most: 1e100 }), 1, 3)),
    nucleation: optional(
      block({
        rate: values.field({ least: 0 }),
        size: amount,
        sizes,
        moments: optional(list(values.number({ least: 0 }), 2, 16)),
      }),
    ),
    growth: optional(growthSchema(values)),
    aggregation: optional(list(aggregationSchema(values), 0, 20)),
    breakage: optional(breakageSchema(values)),
  };
}

export type BalanceKeys = ReturnType<typeof balanceKeys>;
export type BalanceConfig = ConfigOf<BalanceKeys>;
export type PopulationConfig = BalanceConfig["initial"][number];
export type MethodConfig = Infer<ReturnType<typeof methodSchema>>;
