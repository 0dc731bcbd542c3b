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
  text,
  withDefault,
} from "../../case/schema.js";
import { SIDE_NAMES } from "../../mesh/schema.js";
import { meshAndBoundaries } from "../../mesh/unstructured/schema.js";
import { dragSchema, property } from "../drag.js";
import type { ConfigOf } from "../solver.js";
import { incompressibleKeys } from "./suspension/keys.js";
import { compressibleKeys } from "./unstructured/keys.js";
import { relaxationKeys } from "./relaxation/keys.js";
import { burgersKeys, levelSetKeys } from "./level-set/keys.js";
import { turbulenceSchema } from "../turbulence.js";
import { gaussianEqmomKeys, multiGaussianKeys } from "./gaussian/keys.js";

function maxwellianKeys(values: Values) {
  return {
    species: optional(values.number({ whole: true, least: 1 })),
    where: optional(values.condition()),
    density: optional(values.field({ least: 0 })),
    velocity: optional(list(values.field(), 1, 3)),
    variance: optional(list(values.field({ least: 0 }), 1, 3)),
    covariance: optional(
      block({ xy: optional(values.field()), xz: optional(values.field()), yz: optional(values.field()) }),
    ),
  };
}

function sideSchema(values: Values) {
  const share = values.number({ least: 0, most: 1 }),
    streams = optional(list(block(maxwellianKeys(values)), 0, 100)),
    gas_velocity = optional(list(values.field(), 1, 3)),
    gasState = optional(values.field({ above: 0 }));
  return oneOf("type", {
    periodic: {},
    "zero-gradient": {},
    outflow: { gas_pressure: gasState },
    inflow: { ...maxwellianKeys(values), streams, gas_velocity, gas_density: gasState, gas_pressure: gasState },
    wall: {
      restitution: withDefault(share, 1),
      tangential_restitution: withDefault(share, 1),
      sticking: withDefault(share, 0),
      streams,
      gas_velocity,
      gas_slip: optional(flag),
    },
  });
}

function methodSchema(values: Values) {
  const order = optional(list(choice(["x", "y", "z"]), 1, 3));
  return oneOf("name", {
    monokinetic: {},
    relaxation: relaxationKeys(values),
    "two-node": {},
    "thirteen-moment": { variant: withDefault(choice(["pivot", "summed"]), "pivot") },
    "third-order": { variant: withDefault(choice(["cholesky", "eigenvectors"]), "cholesky"), order },
    chyqmom: {
      fourth_moments: withDefault(choice(["raised", "conserved"]), "raised"),
      speed_limit: withDefault(
        either((input) => input === "auto" || input === "none", choice(["auto", "none"]), values.number({ above: 0 })),
        "auto",
      ),
    },
    hyqmom: {
      n: withDefault(values.number({ whole: true, least: 1, most: 40 }), 2),
      variant: withDefault(choice(["2022", "2018"]), "2022"),
      gamma: withDefault(values.number({ above: -2.5, below: 2.5 }), 0),
      flux: optional(choice(["hll", "kinetic"])),
      reference_velocity: withDefault(values.number(), 0),
      velocity_scale: withDefault(values.number({ least: 1e-100, most: 1e100 }), 1),
    },
    "gaussian-eqmom": gaussianEqmomKeys(values),
    "multi-gaussian": multiGaussianKeys(values),
    "off-lattice": { velocities: list(values.number(), 2, 15) },
    "level-set": levelSetKeys(values),
    particles: {
      per_cell: optional(values.number({ whole: true, least: 1, most: 1e8 })),
      capacity: optional(values.number({ whole: true, least: 1, most: 1e8 })),
    },
  });
}

function collisionSchema(values: Values) {
  const restitution = withDefault(values.number({ least: 0, most: 1 }), 1);
  return oneOf("model", {
    bgk: { time: text, restitution, temperature: optional(values.number({ least: 0 })) },
    "es-bgk": { time: text, restitution, prandtl: withDefault(values.number({ above: 0 }), 1) },
    boltzmann: { restitution, order: withDefault(values.number({ whole: true, least: 1, most: 2 }), 1) },
  });
}

function gasSchema(values: Values) {
  const velocity = optional(list(values.field(), 1, 3)),
    material = optional(property(values));
  return oneOf(
    "model",
    {
      given: { velocity, turbulence: optional(turbulenceSchema(values)), density: material, viscosity: material },
      incompressible: incompressibleKeys(values),
      burgers: burgersKeys(values),
      compressible: compressibleKeys(values),
    },
    "given",
  );
}

export function kineticKeys(values: Values) {
  const { mesh, boundaries } = meshAndBoundaries(values, SIDE_NAMES, sideSchema(values)),
    material = optional(property(values)),
    species = block({ diameter: material, density: material });
  const scheme = block({
    order: withDefault(values.number({ whole: true, least: 1, most: 2 }), 1),
    limiter: optional(choice(["minmod", "superbee"])),
    velocity_slopes: optional(flag),
    stages: optional(values.number({ whole: true, least: 1, most: 2 })),
    steps_per_drag_time: optional(values.number({ above: 0, most: 1e6 })),
    steps_per_collision_time: optional(values.number({ above: 0, most: 1e6 })),
  });
  return {
    method: methodSchema(values),
    scheme: withDefault(scheme, {}),
    mesh,
    components: optional(values.number({ whole: true, least: 1, most: 3 })),
    initial: withDefault(
      list(block({ ...maxwellianKeys(values), moments: optional(list(values.field(), 1, 100)) }), 0, 1000),
      [],
    ),
    boundaries,
    gas: optional(gasSchema(values)),
    particles: optional(either(Array.isArray, list(species, 1, 10), species)),
    packing_limit: optional(values.number({ above: 0, below: 1 })),
    drag: optional(dragSchema(values)),
    gravity: optional(list(values.number({ least: -1e100, most: 1e100 }), 1, 3)),
    collisions: optional(collisionSchema(values)),
  };
}

export type KineticKeys = ReturnType<typeof kineticKeys>;
export type KineticConfig = ConfigOf<KineticKeys>;
export type MethodConfig = KineticConfig["method"];
export type GasConfig = NonNullable<KineticConfig["gas"]>;
export type MaxwellianConfig = Infer<ReturnType<typeof block<ReturnType<typeof maxwellianKeys>>>>;
export type PopulationConfig = KineticConfig["initial"][number];
