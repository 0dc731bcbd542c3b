// The atomization solver: a conservative level set and the ghost-fluid method on adapting simplex meshes (Janodet 2022).
import type { Chart } from "../../mesh/chart.js";
import type { Fields } from "../../mesh/fields.js";
import { keptWhile } from "../../mesh/simplex/dual.js";
import { exportedMesh } from "../../mesh/simplex/exported.js";
import type { Runtime } from "../../runtime/runtime.js";
import type { Model, Solver } from "../solver.js";
import { Census } from "./census.js";
import { dropColumns } from "./drops.js";
import { fieldsOf } from "./fields.js";
import { TwoPhaseFlow } from "./flow.js";
import { type AtomizationConfig, type AtomizationKeys, atomizationKeys } from "./keys.js";
import { problemOf } from "./problem.js";
import { stateOf } from "./state.js";
import { surfaceView } from "./view.js";

function curveOf(name: string, table: Fields, [x, xUnit]: string[], [y, yUnit]: string[], style?: "stems"): Chart {
  return {
    name,
    x: { name: x!, unit: xUnit! },
    y: { name: y!, unit: yUnit! },
    curves: [{ x: table[x!]!, y: table[y!]!, style }],
  };
}

function create(config: AtomizationConfig, runtime: Runtime): Model {
  const problem = problemOf(config),
    { dimensions } = problem,
    flow = new TwoPhaseFlow(stateOf(problem, runtime)),
    { mesh } = flow.state,
    { drops, averages, finder } = flow;
  const census = new Census(flow),
    fields = fieldsOf(flow),
    exported = keptWhile(
      () => mesh.version,
      () => exportedMesh(mesh),
    );
  flow.start();

  const field = (name: string): Float64Array => {
    const values = fields.find((own) => own.name === name)!.read(),
      { images } = exported();
    if (images.length === 0) return values;
    const all = new Float64Array(values.length + images.length);
    all.set(values);
    // An image has no volume of its own, so that sums over the points are integrals.
    if (name !== "node_volume")
      all.set(
        images.map((node) => values[node]!),
        values.length,
      );
    return all;
  };
  const jet = averages?.jet,
    duration = (): number => averages!.numbers.averaged_time,
    trajectory = (): Fields => jet!.trajectory(exported().grid, field("average_liquid_fraction"));

  return {
    method: problem.isGiven ? "conservative level set in a given flow" : "conservative level set",
    get grid() {
      return exported().grid;
    },
    quantities: fields.map(({ read, ...quantity }) => quantity),
    advance: (time, maxDt) => flow.advance(time, maxDt),
    field,
    diagnostics: () => census.diagnostics(),
    surface: () => finder.exported(),
    ...(drops && { particles: () => dropColumns(drops.list(), dimensions) }),
    tables: () => ({
      ...census.tables(),
      ...(jet && { spreading: jet.spreading(duration()), trajectory: trajectory() }),
    }),
    charts: () => [
      ...(dimensions === 3 ? [surfaceView(problem.base, finder.exported(), drops?.list() ?? [])] : []),
      ...(config.conversion
        ? [curveOf("drop sizes", census.histogram(), ["upper_diameter", "m"], ["count", ""], "stems")]
        : []),
      ...(jet
        ? [
            jet.shadow(duration()),
            curveOf("spray angle", jet.spreading(duration()), ["distance", "m"], ["angle", "degrees"]),
            curveOf("windward trajectory", trajectory(), ["downstream", "m"], ["penetration", "m"]),
          ]
        : []),
    ],
    warnings: () => census.warnings(),
    save: () => flow.save(),
    restore: (arrays) => flow.restore(arrays),
  };
}

export const atomization: Solver<AtomizationKeys> = {
  module: "atomization",
  keys: atomizationKeys,
  create,
  methods: [],
  reference: "",
};
