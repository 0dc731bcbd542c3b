// The `collisions` block: see assembly/sources/bgk.ts and boltzmann.ts.
import { ExpressionError, type Program, compileExpression } from "../../case/expression.js";
import { rangeProblem } from "../../case/schema.js";
import type { Cells } from "../../mesh/cells.js";
import { AXES } from "../../mesh/grid.js";
import { caseError } from "../../runtime/errors.js";
import { brief } from "../../runtime/words.js";
import type { KineticConfig } from "./schema.js";

export interface CollisionModel {
  time: Program;
  cooling: number;
  isotropizing: number;
  fixed: number;
}

export interface Material {
  diameter?: number;
  density?: number;
}

export interface SphereModel {
  species: Required<Material>[];
  restitution: number;
  midpoint: boolean;
}

/** The volume fraction at which the radial distribution function stops growing. */
export const PACKED = 0.6;

/** Collision times of hard spheres, for a `density` that is their volume fraction. */
const SPHERE_TIMES: Record<string, string> = {
  // Fox (2008), section 6.3.
  "dilute-spheres": "diameter / (6 * sqrt(3) * density * sqrt(temperature))",
  // With Carnahan and Starling's radial distribution function.
  "dense-spheres": `sqrt(pi) * diameter * (1 - min(density, ${PACKED}))^3 / (6 * density * (2 - min(density, ${PACKED})) * sqrt(temperature))`,
};

function timeProgram(time: string, { parameters }: KineticConfig, { diameter }: Material, dimensions: number): Program {
  const path = ["collisions", "time"],
    named = Object.hasOwn(SPHERE_TIMES, time);
  const constants = new Map([
    ...Object.entries(parameters ?? {}),
    ...AXES.slice(dimensions).map((axis) => [axis, 0] as const),
  ]);
  if (named && diameter === undefined) throw caseError(path, `${time} needs particles.diameter`);
  if (named) constants.set("diameter", diameter!);
  try {
    const text = named ? SPHERE_TIMES[time]! : time;
    const program = compileExpression(text, {
      variables: ["density", "temperature", ...AXES.slice(0, dimensions)],
      timed: true,
      constants,
    });
    const problem =
      program.constant === undefined || program.constant === Infinity
        ? undefined
        : rangeProblem(program.constant, { least: 0 });
    if (problem) throw caseError(path, problem);
    return program;
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    throw caseError(
      path,
      `${error.message}${/^[a-z-]+$/.test(time) ? ` The named times are ${Object.keys(SPHERE_TIMES).join(" and ")}.` : ""}`,
    );
  }
}

export function sphereModelOf(
  { collisions, particles }: KineticConfig,
  species: Material[],
  components: number,
): SphereModel | undefined {
  if (collisions?.model !== "boltzmann") {
    if (collisions && species.length > 1)
      throw caseError(["collisions", "model"], `${collisions.model} is for one species; several collide by boltzmann`);
    return undefined;
  }
  if (components !== 3)
    throw caseError(
      ["collisions", "model"],
      "hard spheres scatter in three dimensions, so the velocity needs three components",
    );
  const checked = species.map(({ diameter, density = species.length === 1 ? 1 : undefined }, index) => {
    if (diameter !== undefined && density !== undefined) return { diameter, density };
    throw caseError(
      ["particles", ...(Array.isArray(particles) ? [index] : []), diameter ? "density" : "diameter"],
      "the Boltzmann integral needs this key",
    );
  });
  return { species: checked, restitution: collisions.restitution, midpoint: collisions.order === 2 };
}

/** For the Boltzmann integral, only the time has a use: it may bound the step. */
export function collisionModelOf(
  config: KineticConfig,
  material: Material,
  dimensions: number,
  components: number,
): CollisionModel | undefined {
  const { collisions } = config;
  if (!collisions) return undefined;
  if (collisions.model === "boltzmann")
    return { time: timeProgram("dense-spheres", config, material, dimensions), cooling: 0, isotropizing: 0, fixed: 0 };
  const time = timeProgram(collisions.time, config, material, dimensions),
    e = collisions.restitution;
  if (collisions.model === "bgk") {
    // Fox (2008), footnote 4: the target has the temperature e^2 T, or a fixed one.
    const { temperature } = collisions;
    if (temperature !== undefined && e !== 1)
      throw caseError(["collisions", "temperature"], "an isothermal model has no restitution");
    return { time, cooling: temperature === undefined ? 1 - e * e : 1, isotropizing: 1, fixed: temperature ?? 0 };
  }
  // Li and Marchisio (2022), equation 29. At worst all the variance lies along one axis.
  const omega = (1 + e) / 2,
    least = omega * (2 - omega - omega / components);
  if (collisions.prandtl < least * (1 - 1e-12)) {
    throw caseError(
      ["collisions", "prandtl"],
      `below ${brief(least, 4)} the target covariance could be indefinite, but it is ${collisions.prandtl}`,
    );
  }
  return {
    time,
    cooling: (2 * omega * (1 - omega)) / collisions.prandtl,
    isotropizing: (omega * (2 - omega)) / collisions.prandtl,
    fixed: 0,
  };
}

/** The kernels' `Collisions`. */
export function collisionBlock(mesh: Cells, { time, ...rates }: CollisionModel): number {
  const { runtime, dimensions, stride } = mesh;
  return runtime.block("Collisions", {
    ...rates,
    timeProgram: runtime.doubles(time.code).pointer,
    points: mesh.points.pointer,
    dimensions,
    stride,
  }).pointer;
}

/** For cases whose density is a volume fraction. */
export function packingWarnings({ collisions, drag }: KineticConfig, densest: number): string[] {
  const time = collisions && "time" in collisions ? collisions.time : "";
  const isFraction = drag?.law === "wen-yu" || Object.hasOwn(SPHERE_TIMES, time);
  return isFraction && densest > PACKED
    ? [`The volume fraction has reached ${brief(densest, 3)}. Nothing in the model keeps it below packing.`]
    : [];
}
