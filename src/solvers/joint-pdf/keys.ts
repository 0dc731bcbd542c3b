import { type Column, columnsSchema } from "../../case/columns.js";
import {
  type Infer,
  type Values,
  block,
  choice,
  either,
  flag,
  isBlock,
  list,
  optional,
  withDefault,
} from "../../case/schema.js";
import { sizesSchema } from "../../case/sizes.js";
import { dragSchema, property } from "../drag.js";
import { ATMOSPHERE, LIQUID_NAMES, liquidSchema, speciesSchema } from "../pure-liquid.js";
import { sectionsSchema } from "../sections.js";
import type { ConfigOf } from "../solver.js";
import { GAS_QUANTITIES, SPRAY_QUANTITIES } from "./quantities.js";

const SPEED = { least: -1e6, most: 1e6 },
  SPREAD = { least: 0, most: 1e6 },
  FRACTION = { least: 0, below: 1 },
  POSITIVE = { least: 1e-30, most: 1e30 };
const RADIUS = { unit: "m", required: true, aliases: ["r", "radius"] };
const VELOCITIES = {
  velocity_x: { unit: "m/s", ...SPEED, required: true, aliases: ["u"] },
  velocity_y: { unit: "m/s", ...SPEED, aliases: ["v", "velocity_r"] },
  rms_x: { unit: "m/s", ...SPREAD, aliases: ["u_rms", "urms"] },
  rms_y: { unit: "m/s", ...SPREAD, aliases: ["v_rms", "vrms", "rms_r"] },
  rms_z: { unit: "m/s", ...SPREAD, aliases: ["w_rms", "wrms"] },
};

/** What an inlet has at each radius. */
export const INLET_COLUMNS = {
  ...VELOCITIES,
  velocity_x: { ...VELOCITIES.velocity_x, least: 0 },
  covariance_xy: { unit: "m²/s²", least: -1e12, most: 1e12, aliases: ["uv"] },
  frequency: { unit: "1/s", ...POSITIVE, aliases: ["omega"] },
  vapour: { unit: "", ...FRACTION },
} satisfies Record<string, Column>;

const CLASS_COLUMNS = {
  y: { ...RADIUS, least: 0 },
  diameter: { unit: "m", least: 1e-9, most: 1, required: true, aliases: ["d", "size"] },
  flux: { unit: "kg/(m² s)", least: 0, most: 1e30, required: true, aliases: ["mass_flux", "liquid_flux"] },
  ...VELOCITIES,
  temperature: { unit: "K", above: 0 },
};

const MEASURED_COLUMNS: Record<string, Column> = {
  x: { unit: "m", required: true },
  y: RADIUS,
  ...Object.fromEntries(
    [...GAS_QUANTITIES, ...SPRAY_QUANTITIES].map(({ name, unit }) => [name, { unit, hasGaps: true }]),
  ),
};

function meshSchema(values: Values) {
  const ends = list(values.number({ least: -1e30, most: 1e30 }), 2, 100),
    byAxis = (range: object) => {
      const each = optional(list(values.number(range), 1, 99));
      return optional(block({ x: each, y: each }));
    };
  return block({
    x: ends,
    y: ends,
    cells: list(values.number({ whole: true, least: 2, most: 1e5 }), 2, 2),
    shares: byAxis({ above: 0 }),
    stretch: byAxis({ least: -8, most: 8 }),
  });
}

function inletSchema(values: Values) {
  return block({
    y: list(values.number({ least: 0 }), 2, 2),
    velocity: optional(list(values.field(SPEED), 1, 2)),
    rms: optional(list(values.field(SPREAD), 1, 3)),
    covariance: optional(block({ xy: values.field() })),
    frequency: optional(values.field(POSITIVE)),
    vapour: optional(values.field(FRACTION)),
    profile: optional(columnsSchema(values, { y: { ...RADIUS, least: 0 }, ...INLET_COLUMNS })),
  });
}

function spraySchema(values: Values) {
  const count = optional(values.number({ whole: true, least: 1, most: 1e8 })),
    spread = withDefault(values.number(SPREAD), 0);
  const cone = block({
    angle: values.number({ least: 0, most: Math.PI }),
    angle_deviation: spread,
    speed: values.number(SPREAD),
    speed_deviation: spread,
    radius: spread,
    distance: spread,
  });
  return block({
    fuel: either(isBlock, liquidSchema(values), choice(LIQUID_NAMES)),
    temperature: optional(values.number({ above: 0, most: 1e100 })),
    evaporation: withDefault(choice(["film", "ambient", "none"]), "film"),
    decorrelation: withDefault(flag, true),
    momentum_source: withDefault(flag, true),
    walls: withDefault(choice(["reflect", "remove"]), "reflect"),
    mass_flow: optional(values.number(POSITIVE)),
    x: optional(values.number()),
    sizes: optional(sizesSchema(values)),
    cone: optional(cone),
    table: optional(columnsSchema(values, CLASS_COLUMNS)),
    velocity: optional(list(values.number(SPEED), 1, 2)),
    start: withDefault(values.number({ least: 0 }), 0),
    parcels: count,
    capacity: count,
  });
}

export function jointPdfKeys(values: Values) {
  const constant = (usual: number, range: object = { least: 0, most: 100 }) => withDefault(values.number(range), usual),
    positive = optional(values.number(POSITIVE));
  const gas = block({
    species: withDefault(speciesSchema(values), "air"),
    temperature: constant(293.15, { least: 1, most: 1e5 }),
    pressure: constant(ATMOSPHERE, POSITIVE),
    density: optional(property(values)),
    viscosity: optional(property(values)),
    per_cell: optional(values.number({ whole: true, least: 2, most: 1e8 })),
    velocity: optional(values.number(SPEED)),
    shear: optional(values.number(SPEED)),
    frozen: optional(flag),
  });
  const constants = block({
    c0: constant(2.1),
    c_omega: constant(0.6893, { above: 0, most: 100 }),
    c_omega1: constant(0.7),
    c_omega2: constant(0.9),
    c3: constant(1),
    c4: constant(0.25, { least: 1e-6, most: 1 }),
  });
  const averages = block({
    memory: optional(values.number({ least: 1, most: 1e9 })),
    start: optional(values.number({ least: 0 })),
  });
  return {
    mesh: optional(meshSchema(values)),
    inlets: optional(list(inletSchema(values), 1, 100)),
    initial: withDefault(block({ k: positive, frequency: positive, vapour: optional(values.number(FRACTION)) }), {}),
    gas: withDefault(gas, {}),
    constants: withDefault(constants, {}),
    spray: optional(spraySchema(values)),
    drag: withDefault(dragSchema(values), "schiller-naumann"),
    gravity: optional(list(values.number({ least: -1e30, most: 1e30 }), 1, 3)),
    averages: withDefault(averages, {}),
    sections: sectionsSchema(values),
    measured: optional(list(columnsSchema(values, MEASURED_COLUMNS), 1, 100)),
  };
}

export type JointPdfKeys = ReturnType<typeof jointPdfKeys>;
export type JointPdfConfig = ConfigOf<JointPdfKeys>;
export type MeshConfig = Infer<ReturnType<typeof meshSchema>>;
export type InletConfig = Infer<ReturnType<typeof inletSchema>>;
export type SprayConfig = Infer<ReturnType<typeof spraySchema>>;
