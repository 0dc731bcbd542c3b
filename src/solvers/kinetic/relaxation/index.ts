// The kinetic solver with the hybrid relaxation scheme of Boileau et al. (2010): one velocity a cell, with or without pressure.
import { compileExpression } from "../../../case/expression.js";
import { CartesianMesh } from "../../../mesh/cartesian.js";
import type { Quantity } from "../../../mesh/fields.js";
import type { Runtime } from "../../../runtime/runtime.js";
import type { Model } from "../../solver.js";
import { packingWarnings } from "../collisions.js";
import { idleInletWarning } from "../faces.js";
import { LAB_FRAME, MomentFields } from "../fields.js";
import { FreeStreaming } from "../free-streaming.js";
import { type Method, labelOf, noMoments } from "../method.js";
import { PopulationSampler } from "../populations.js";
import { type Problem, problemWarnings, streamsFreely } from "../problem.js";
import { RelaxationScheme } from "./scheme.js";
import { isShockTube, shockTube } from "./shock-tube.js";
import { type RelaxationConfig, Spray } from "./spray.js";

/** In the order of `relaxationFields`, where they follow the moments. */
const OWN_QUANTITIES: Quantity[] = [
  { name: "pressure", unit: "", featured: true },
  { name: "internal_energy", unit: "m²/s²", featured: false },
  { name: "has_pressure", unit: "", featured: false },
];

/** Prepares to put the total energy in the place of the first of the second moments. */
function energySummer(mesh: CartesianMesh, { set }: Spray, { state }: RelaxationScheme): () => void {
  const variables = set.exponents.map((_, k) => `m${k}`),
    first = 1 + set.dimensions,
    text = `(${variables.slice(first).join(" + ")}) / 2`;
  const program = compileExpression(text, { variables, timed: false, constants: new Map() }),
    evaluate = mesh.evaluator(program, set.count, state.array(first));
  return () => evaluate(state.pointer, 0);
}

function create(problem: Problem, method: RelaxationConfig, runtime: Runtime): Model {
  const { config, populations } = problem,
    mesh = new CartesianMesh(runtime, problem.grid);
  const spray = new Spray(runtime, problem, method),
    scheme = new RelaxationScheme(mesh, problem, spray),
    { sides, sweeps, scale } = scheme,
    { work } = sweeps;
  const fields = new MomentFields(mesh, spray.set, LAB_FRAME, config.output.moments),
    sampler = new PopulationSampler(mesh, spray.set, LAB_FRAME, populations, work),
    sumEnergy = energySummer(mesh, spray, scheme);
  const isKinetic = method.gamma === undefined && !method.equation_of_state,
    streaming = isKinetic && streamsFreely(problem) ? new FreeStreaming(mesh, problem, fields, sampler) : undefined;
  const output = runtime.job(
    "relaxationFields",
    { ...sweeps.pass, state: 0 },
    { items: mesh.tiles, scratchRows: spray.scratchRows, nanoseconds: 0 },
  );

  let now = 0;
  /** Leaves the moments and the method's own fields in `work`. */
  function derive(): void {
    scheme.rescale(now);
    fields.vacuum = spray.block.values.vacuum;
    output.parameters.state = scheme.state.pointer;
    output.run();
  }
  const ownArray = (name: string) => work.array(spray.set.count + OWN_QUANTITIES.findIndex((own) => own.name === name));
  function field(name: string): Float64Array {
    derive();
    // From the moments, a cold cell's variance would be round-off and not 0.
    if (name === "temperature" || name.startsWith("variance_"))
      return mesh.read(ownArray("internal_energy")).map((energy) => (2 * energy) / problem.components);
    return OWN_QUANTITIES.some((own) => own.name === name) ? mesh.read(ownArray(name)) : fields.field(name, work);
  }

  for (const population of populations) sampler.add(population, 0, scheme.state, scale);
  scale.density = Math.max(scale.density, mesh.measure(scheme.state).max);
  fields.requireFinite(scheme.state);
  sumEnergy();
  scheme.start();
  const tube = isShockTube(problem, spray) ? shockTube(problem, spray, field) : undefined;

  return {
    method: labelOf(
      problem,
      ...(method.flux === "bouchut" ? ["bouchut"] : spray.mode === "hybrid" ? [] : [spray.mode]),
    ),
    grid: problem.grid,
    quantities: [...fields.quantities, ...OWN_QUANTITIES],
    advance(time, maxDt) {
      const dt = scheme.advance(time, maxDt);
      now = time + dt;
      return dt;
    },
    field,
    diagnostics() {
      derive();
      const pressure_cells = Math.round(mesh.measure(ownArray("has_pressure")).integral / mesh.cellVolume);
      return { ...fields.totals(work), ...sides.diagnostics(), ...scheme.counts, pressure_cells };
    },
    boundaries: () => sides.fields(),
    warnings: () => [
      ...problemWarnings(problem),
      ...sweeps.sides.filter((side) => side.isIdle).map((side) => idleInletWarning(side.faces.side)),
      ...packingWarnings(config, mesh.measure(scheme.state).max),
    ],
    save: () => scheme.save(),
    restore(arrays, time) {
      scheme.restore(arrays);
      now = time;
    },
    exact(time) {
      derive();
      return time > 0 ? (tube?.(time) ?? streaming?.solve(time)) : undefined;
    },
  };
}

export const relaxation: Method<"relaxation"> = { obstacles: [noMoments], create };
