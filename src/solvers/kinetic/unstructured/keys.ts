// The keys of a compressible gas, and what they mean to it.
import { Field, ZERO } from "../../../case/field.js";
import { type Values, block, choice, flag, list, optional, withDefault } from "../../../case/schema.js";
import { type Path, caseError } from "../../../runtime/errors.js";
import { property } from "../../drag.js";
import type { CompressibleSpec, GivenField, GivenState } from "../../gas/compressible-data.js";
import { checkComponents } from "../populations.js";
import type { Problem } from "../problem.js";
import type { GasConfig } from "../schema.js";

export function compressibleKeys(values: Values) {
  const velocity = optional(list(values.field(), 1, 3)),
    positive = optional(values.field({ above: 0 }));
  return {
    density: property(values),
    pressure: property(values),
    viscosity: values.number({ least: 0, most: 1e100 }),
    gamma: withDefault(values.number({ above: 1, most: 100 }), 1.4),
    velocity,
    regions: optional(
      list(block({ where: optional(values.condition()), density: positive, pressure: positive, velocity }), 0, 1000),
    ),
    order: withDefault(values.number({ whole: true, least: 1, most: 2 }), 2),
    limiter: withDefault(choice(["barth-jespersen", "none"]), "barth-jespersen"),
    cfl: withDefault(values.number({ above: 0, most: 1 }), 0.8),
    two_way: withDefault(flag, true),
  };
}

type CompressibleConfig = Extract<GasConfig, { model: "compressible" }>;

/** `gas.pressure` in the middle of the mesh, and the weight of the gas. Along a periodic shift nothing can bear that. */
function restingPressure(
  { grid, gravity }: Problem,
  { pressure, density }: CompressibleConfig,
  shifts: number[][],
): Field {
  const [x, y] = gravity as [number, number],
    [[alongX, alongY] = [0, 0]] = shifts as [number, number][];
  const share = (x * alongX + y * alongY) / (alongX * alongX + alongY * alongY || 1),
    isFree = shifts.some(
      ([otherX, otherY]) => Math.abs(alongX * otherY! - alongY * otherX!) > 1e-6 * (alongX * alongX + alongY * alongY),
    );
  const terms = (isFree ? [] : [x - share * alongX, y - share * alongY]).map(
    (part, axis) => ` + (${density * part}) * (${"xy"[axis]} - (${(grid.min[axis]! + grid.max[axis]!) / 2}))`,
  );
  return new Field(pressure + terms.join(""));
}

/** `shifts` are those of the mesh's periodic pairs. */
export function compressibleSpec(problem: Problem, gas: CompressibleConfig, shifts: number[][]): CompressibleSpec {
  const { components, gravity, config } = problem,
    { density, gamma, viscosity, order, cfl } = gas;
  const given = (field: Field | undefined, ...path: Path): GivenField | undefined => field && { field, path };
  const vector = (fields: Field[] | undefined, otherwise: Field | undefined, ...path: Path): GivenState["rows"] => {
    checkComponents(fields, components, path);
    return gravity.map((_, i) => given(fields?.[i] ?? otherwise, ...path, i));
  };
  const usualDensity = given(new Field(density), "gas", "density"),
    usualPressure = given(restingPressure(problem, gas, shifts), "gas", "pressure");

  const regions = (gas.regions ?? []).map((region, index): GivenState => {
    const path = ["gas", "regions", index],
      scalars = (["density", "pressure"] as const).map((key) => given(region[key], ...path, key));
    return {
      where: given(region.where, ...path, "where"),
      rows: [...scalars, ...vector(region.velocity, undefined, ...path, "velocity")],
    };
  });

  const sides: CompressibleSpec["sides"] = new Map();
  for (const { name } of problem.sides) {
    const side = config.boundaries[name]!,
      path = ["boundaries", name];
    const own: { gas_density?: Field; gas_pressure?: Field; gas_velocity?: Field[]; gas_slip?: boolean; type: string } =
      side;
    if (side.type === "periodic") continue;
    if (side.type === "inflow" && !side.gas_velocity)
      throw caseError([...path, "gas_velocity"], "an inflow needs this key when the gas is solved");
    const kinds = {
      wall: own.gas_slip ? "slip" : "noSlip",
      inflow: own.gas_pressure ? "farField" : "inflow",
      outflow: "outflow",
      "zero-gradient": "zeroGradient",
    } as const;
    const rows = [
      given(own.gas_density, ...path, "gas_density") ?? usualDensity,
      given(own.gas_pressure, ...path, "gas_pressure") ?? usualPressure,
      ...vector(own.gas_velocity, ZERO, ...path, "gas_velocity"),
    ];
    sides.set(name, { kind: kinds[side.type], rows });
  }
  return {
    ...{ density, gamma, viscosity, gravity, order, cfl, sides },
    limits: gas.limiter !== "none",
    regions: [{ rows: [usualDensity, usualPressure, ...vector(gas.velocity, ZERO, "gas", "velocity")] }, ...regions],
  };
}
