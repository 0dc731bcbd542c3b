// The start of a gas on a mesh of one dimension: regions, each painted over those before it.
import { ONE } from "../case/field.js";
import { pointwise } from "../case/pointwise.js";
import { type Infer, type Range, type Values, block, list, optional, rangeProblem } from "../case/schema.js";
import type { Grid } from "../mesh/grid.js";
import { type MeshConfig, gridOf } from "../mesh/schema.js";
import { caseError } from "../runtime/errors.js";
import { brief } from "../runtime/words.js";

const POSITIVE: Range = { above: 0, most: 1e100 };

export function lineOf(mesh: MeshConfig): Grid {
  if (mesh.y) throw caseError(["mesh", "y"], "this solver has one dimension");
  return gridOf(mesh);
}

export function regionsSchema(values: Values) {
  const gas = block({
    density: optional(values.field(POSITIVE)),
    pressure: optional(values.field()),
    velocity: optional(list(values.field(), 1, 1)),
  });
  return list(block({ where: optional(values.condition()), gas }), 0, 100);
}

export interface PaintedGas {
  density?: number;
  pressure?: number;
  velocity?: number;
}

/** What the regions that hold a place say there, in their order. */
export function regionsAt(
  regions: Infer<ReturnType<typeof regionsSchema>>,
  pressures: Range,
): (x: number) => PaintedGas[] {
  const painters = regions.map(({ where = ONE, gas }, index) => {
    const path = ["initial", index, "gas"];
    return {
      holds: pointwise(where, ["initial", index, "where"]),
      density: gas.density && pointwise(gas.density, [...path, "density"], POSITIVE),
      pressure: gas.pressure && pointwise(gas.pressure, [...path, "pressure"]),
      velocity: gas.velocity && pointwise(gas.velocity[0]!, [...path, "velocity"]),
      path,
    };
  });
  return (x) =>
    painters
      .filter(({ holds }) => holds([x], 0))
      .map(({ density, pressure, velocity, path }) => {
        const own = pressure?.([x], 0),
          problem = own !== undefined && rangeProblem(own, pressures);
        if (problem) throw caseError([...path, "pressure"], `${problem} at x = ${brief(x)}`);
        return { density: density?.([x], 0), pressure: own, velocity: velocity?.([x], 0) };
      });
}

/** The last value that any of them gives. */
export function lastOf(painted: PaintedGas[], key: keyof PaintedGas): number | undefined {
  return painted.findLast((gas) => gas[key] !== undefined)?.[key];
}
