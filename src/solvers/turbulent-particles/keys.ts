import { type Column, columnsSchema } from "../../case/columns.js";
import { type Infer, type Values, block, choice, flag, list, oneOf, optional, withDefault } from "../../case/schema.js";
import { sizesSchema } from "../../case/sizes.js";
import { AXES } from "../../mesh/grid.js";
import { meshSchema } from "../../mesh/schema.js";
import { property } from "../drag.js";
import { sectionsSchema } from "../sections.js";
import type { ConfigOf } from "../solver.js";

export const SIGNED = { least: -1e30, most: 1e30 };
export const AMOUNT = { least: 0, most: 1e30 };
export const PAIRS = ["xy", "xz", "yz"] as const;
/** The entries of a stress, in the kernels' order. */
export const STRESSES = [...AXES.map((axis) => `variance_${axis}`), ...PAIRS.map((pair) => `covariance_${pair}`)];

const each = (name: (axis: string) => string, column: (axis: number) => Column): Record<string, Column> =>
  Object.fromEntries(AXES.map((axis, index) => [name(axis), column(index)]));

const GAS_COLUMNS: Record<string, Column> = {
  ...each(String, (axis) => ({ unit: "m", required: axis === 0 })),
  ...each(
    (axis) => `velocity_${axis}`,
    (axis) => ({ unit: "m/s", ...SIGNED, aliases: ["uvw"[axis]!] }),
  ),
  k: { unit: "m²/s²", ...AMOUNT, required: true, aliases: ["tke"] },
  epsilon: { unit: "m²/s³", ...AMOUNT, required: true, aliases: ["eps", "ε"] },
  pressure: { unit: "Pa", ...SIGNED, aliases: ["p"] },
  ...each(
    (axis) => `pressure_gradient_${axis}`,
    () => ({ unit: "Pa/m", ...SIGNED }),
  ),
  ...each(
    (axis) => `variance_${axis}`,
    (axis) => ({ unit: "m²/s²", ...AMOUNT, aliases: ["uvw"[axis]!.repeat(2)] }),
  ),
  ...Object.fromEntries(
    PAIRS.map((pair, index) => [
      `covariance_${pair}`,
      { unit: "m²/s²", ...SIGNED, aliases: [["uv", "uw", "vw"][index]!] },
    ]),
  ),
};

const vector = (values: Values, range = SIGNED) => optional(list(values.field(range), 1, 3));

function stressKeys(values: Values) {
  const entry = optional(values.field(SIGNED));
  return { variance: vector(values, AMOUNT), covariance: optional(block({ xy: entry, xz: entry, yz: entry })) };
}

function populationKeys(values: Values) {
  return {
    where: optional(values.condition()),
    density: optional(values.field(AMOUNT)),
    velocity: vector(values),
    variance: vector(values, AMOUNT),
    seen_velocity: vector(values),
    seen_variance: optional(values.field(AMOUNT)),
  };
}

function gasSchema(values: Values) {
  const material = optional(property(values)),
    amount = optional(values.field(AMOUNT));
  const solved = {
    density: property(values),
    viscosity: property(values),
    cells: optional(list(values.number({ whole: true, least: 2, most: 1e5 }), 2, 2)),
    tolerance: withDefault(values.number({ least: 1e-12, most: 1 }), 1e-3),
    max_steps: withDefault(values.number({ whole: true, least: 1, most: 1e8 }), 200_000),
  };
  const given = {
    velocity: vector(values),
    k: amount,
    epsilon: amount,
    ...stressKeys(values),
    pressure: optional(values.field(SIGNED)),
    pressure_gradient: vector(values),
    table: optional(columnsSchema(values, GAS_COLUMNS)),
    density: material,
    viscosity: material,
  };
  return oneOf("model", { given, "k-epsilon": solved, "rij-epsilon": solved }, "given");
}

function sideSchema(values: Values) {
  const turbulence = optional(values.field({ above: 0, most: 1e30 }));
  return oneOf("type", {
    periodic: {},
    "zero-gradient": {},
    outflow: {},
    inflow: {
      ...populationKeys(values),
      streams: optional(list(block(populationKeys(values)), 0, 100)),
      gas_velocity: vector(values),
      gas_k: turbulence,
      gas_epsilon: turbulence,
    },
    wall: { gas_slip: optional(flag) },
  });
}

export function turbulentKeys(values: Values) {
  const side = optional(sideSchema(values)),
    count = optional(values.number({ whole: true, least: 1, most: 1e8 })),
    time = optional(values.field({ least: 0, most: 1e100 })),
    c0 = withDefault(values.number({ least: 0, most: 100 }), 2.1);
  const flux = withDefault(choice(["relaxation", "vfroe"]), "relaxation"),
    scheme = block({
      wave_speed: withDefault(choice(["two-speed", "whitham", "secant", "amin"]), "two-speed"),
      entropy_fix: withDefault(flag, true),
      projection: withDefault(choice(["nearest", "linear"]), "nearest"),
    });
  const langevin = {
    full: { c0, beta: withDefault(values.number({ least: 0, most: 100 }), 1), mean_velocity: vector(values) },
    simple: { c0 },
    constants: {
      time: values.field({ above: 0, most: 1e100 }),
      diffusion: withDefault(values.field(AMOUNT), 0),
      forcing: vector(values),
    },
  };
  const point = { position: optional(list(values.number(), 1, 3)), mass: optional(values.number(AMOUNT)) };
  const particles = block({
    diameter: optional(property(values)),
    sizes: optional(sizesSchema(values)),
    density: optional(property(values)),
    count,
    rate: optional(values.number({ above: 0, most: 1e30 })),
    capacity: count,
  });
  const stress = block({
    ...stressKeys(values),
    exponent: withDefault(values.number({ least: 0, most: 4 }), 0),
    noise: withDefault(values.field({ least: 0, below: 2 }), 0),
    acceleration: vector(values),
  });
  const reynolds = optional(values.number({ least: 0, most: 1e100 }));
  return {
    method: withDefault(oneOf("name", { particles: {}, hybrid: { flux }, relaxation: {}, vfroe: {} }), "particles"),
    scheme: withDefault(scheme, {}),
    mesh: meshSchema(values),
    components: optional(values.number({ whole: true, least: 1, most: 3 })),
    initial: withDefault(list(block({ ...populationKeys(values), ...point }), 0, 1000), []),
    boundaries: block({ xmin: side, xmax: side, ymin: side, ymax: side, zmin: side, zmax: side }),
    gas: optional(gasSchema(values)),
    langevin: withDefault(oneOf("model", langevin, "full"), "full"),
    particles: withDefault(particles, {}),
    drag: optional(oneOf("law", { stokes: { time }, "schiller-naumann": { time, reynolds } })),
    gravity: optional(list(values.number(SIGNED), 1, 3)),
    stress: optional(stress),
    averages: optional(block({ start: values.number({ least: 0 }) })),
    sections: sectionsSchema(values),
  };
}

export type TurbulentKeys = ReturnType<typeof turbulentKeys>;
export type TurbulentConfig = ConfigOf<TurbulentKeys>;
export type GasConfig = NonNullable<TurbulentConfig["gas"]>;
export type SideConfig = Infer<ReturnType<typeof sideSchema>>;
export type StressConfig = Infer<ReturnType<typeof block<ReturnType<typeof stressKeys>>>>;
export type PopulationConfig = TurbulentConfig["initial"][number];
