// The case keys that drag follows from, and the one table of drag laws: see assembly/sources/drag.ts.
import { type Infer, type Values, oneOf, optional } from "../case/schema.js";
import { DragLaw } from "../generated/solvers.js";
import { caseError } from "../runtime/errors.js";
import type { Runtime } from "../runtime/runtime.js";

/** The volume of a sphere of radius 1. */
export const SPHERE = (4 * Math.PI) / 3;

/** A material property. */
export function property(values: Values) {
  return values.number({ least: 1e-100, most: 1e100 });
}

export function dragSchema(values: Values) {
  const time = optional(property(values)),
    nonlinear = { time, reynolds: optional(values.number({ least: 0, most: 1e100 })) };
  return oneOf("law", { stokes: { time }, "schiller-naumann": nonlinear, "wen-yu": nonlinear });
}

interface DragConfig {
  drag?: Infer<ReturnType<typeof dragSchema>>;
  gas?: { density?: number; viscosity?: number };
  particles?: { diameter?: number; density?: number };
}

export interface Drag {
  law: number;
  /** 1 over the Stokes time. */
  rate: number;
  /** The particle Reynolds number at a slip of 1 m/s. */
  reynolds: number;
}

const LAWS = { stokes: DragLaw.stokes, "schiller-naumann": DragLaw.schillerNaumann, "wen-yu": DragLaw.wenYu };

/** `time` and `reynolds` are given, or follow from the materials. */
export function dragOf({ drag, gas, particles }: DragConfig): Drag {
  if (!drag) return { law: DragLaw.none, rate: 0, reynolds: 0 };
  const { diameter = NaN, density = NaN } = particles ?? {},
    { viscosity = NaN, density: gasDensity = NaN } = gas ?? {};
  const time = drag.time ?? (density * diameter * diameter) / (18 * viscosity);
  if (!(time > 0))
    throw caseError(["drag", "time"], "give it, or particles.diameter, particles.density and gas.viscosity");
  const reynolds = drag.law === "stokes" ? 0 : (drag.reynolds ?? (gasDensity * diameter) / viscosity);
  if (Number.isNaN(reynolds))
    throw caseError(["drag", "reynolds"], "give it, or particles.diameter, gas.density and gas.viscosity");
  return { law: LAWS[drag.law], rate: 1 / time, reynolds };
}

const DROP_LAWS = {
  ...LAWS,
  none: DragLaw.none,
  putnam: DragLaw.putnam,
  constant: DragLaw.constant,
  "inverse-radius": DragLaw.inverseRadius,
};

/** The laws for drops that each have a size of their own. */
export function dropDragSchema(values: Values) {
  const amount = values.number({ least: 0, most: 1e100 }),
    spheres = { stokes: {}, "schiller-naumann": {}, putnam: {}, "wen-yu": {} };
  return oneOf("law", { ...spheres, constant: { coefficient: amount }, "inverse-radius": { speed: amount }, none: {} });
}

interface DropDragConfig {
  drag: Infer<ReturnType<typeof dropDragSchema>>;
  gas: { viscosity?: number };
  particles: { density: number };
}

/** The address of the kernels' `DropDrag`. Only a solver that `isDense` knows the volume fraction around a drop. */
export function dropDragOf(runtime: Runtime, { drag, gas, particles }: DropDragConfig, isDense = false): number {
  if (drag.law === "wen-yu" && !isDense)
    throw caseError(["drag"], "wen-yu needs the volume fraction, which this solver neglects. Use schiller-naumann");
  const { viscosity = NaN } = gas;
  let scale = drag.law === "none" ? 0 : (4.5 * viscosity) / particles.density;
  if (drag.law === "constant") scale = drag.coefficient / (SPHERE * particles.density);
  if (drag.law === "inverse-radius") scale = drag.speed;
  if (Number.isNaN(scale)) throw caseError(["gas", "viscosity"], `this key is required by the drag law ${drag.law}`);
  return runtime.block("DropDrag", { law: DROP_LAWS[drag.law], rate: 1, reynolds: 1, scale, fluidity: 1 / viscosity })
    .pointer;
}
