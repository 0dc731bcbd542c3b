// The kinetic solver with a moment method.
import { CartesianMesh } from "../../mesh/cartesian.js";
import type { Fields, Quantity } from "../../mesh/fields.js";
import { AXES } from "../../mesh/grid.js";
import { caseError } from "../../runtime/errors.js";
import type { Runtime } from "../../runtime/runtime.js";
import type { Model } from "../solver.js";
import { packingWarnings } from "./collisions.js";
import { conditioningWarnings } from "./conditioning.js";
import { OpenSides } from "./faces.js";
import { MomentFields } from "./fields.js";
import { Forces } from "./forces.js";
import { FreeStreaming } from "./free-streaming.js";
import { GivenMoments } from "./given-moments.js";
import { labelOf } from "./method.js";
import { type MomentMethod, NodeClosure } from "./node-closure.js";
import { PopulationSampler } from "./populations.js";
import { type Problem, problemWarnings, streamsFreely } from "./problem.js";
import { HllScheme, KineticScheme, type Scheme } from "./schemes.js";

/** HLL is for HyQMOM at first order, between sides that a ghost cell can stand for. */
function usesHll(method: MomentMethod, { config, sides }: Problem): boolean {
  if (method.name !== "hyqmom") return false;
  const fits = config.scheme.order === 1 && sides.every((side) => side.ghost !== "empty");
  if (method.flux === "hll" && !fits)
    throw caseError(
      ["method", "flux"],
      "hll is of first order, and has only periodic and zero-gradient sides; use kinetic",
    );
  if (method.reference_velocity !== 0 && sides.some((side) => side.isWall)) {
    throw caseError(
      ["method", "reference_velocity"],
      "a wall turns particles round, so no one velocity is typical; remove this key",
    );
  }
  return fits && method.flux !== "kinetic";
}

/** The row of the nodes that each of their fields reads. */
function nodeRows({ nodes, set }: NodeClosure): Map<string, number> {
  const rows = Array.from({ length: nodes }, (_, node) => [
    [`node_${node + 1}_weight`, node] as const,
    ...AXES.slice(0, set.dimensions).map(
      (axis, i) => [`node_${node + 1}_velocity_${axis}`, nodes + 3 * node + i] as const,
    ),
  ]);
  return new Map(rows.flat());
}

function detailsOf(method: MomentMethod): string[] {
  const details =
    method.name === "hyqmom" ? [`n = ${method.n}`, ...(method.gamma ? [`gamma = ${method.gamma}`] : [])] : [];
  if ("variant" in method && ["summed", "eigenvectors", "2018"].includes(method.variant)) details.push(method.variant);
  return details;
}

export function createMomentModel(problem: Problem, method: MomentMethod, runtime: Runtime): Model {
  const { config, populations } = problem,
    mesh = new CartesianMesh(runtime, problem.grid);
  const closure = new NodeClosure(runtime, method, problem.components),
    { set, frame } = closure;
  const forces = new Forces(mesh, problem),
    sides = new OpenSides(mesh, problem),
    scale = { density: 0, speed: 0 };
  const parts = { mesh, problem, closure, forces, sides, scale };
  const scheme: Scheme = usesHll(method, problem) ? new HllScheme(parts) : new KineticScheme(parts);
  const fields = new MomentFields(mesh, set, frame, config.output.moments);
  const sampler = new PopulationSampler(mesh, set, frame, populations, scheme.workArrays);
  const given = problem.given.map(
    ({ config: own, path }) => new GivenMoments(mesh, set, own, path, scheme.spare, sampler.where),
  );
  const streaming = streamsFreely(problem) ? new FreeStreaming(mesh, problem, fields, sampler) : undefined;
  const rows = config.output.nodes ? nodeRows(closure) : new Map<string, number>();
  const reading = runtime.job(
    "readNodes",
    { closure: closure.block.pointer, moments: 0, stride: mesh.stride, row: 0, values: fields.values.pointer },
    { items: mesh.tiles, scratchRows: set.count + closure.nodeRows + closure.workRows, nanoseconds: 0 },
  );

  for (const population of populations) sampler.add(population, 0, scheme.state, scale);
  for (const population of given) population.addTo(scheme.state, frame, scale);
  scale.density = Math.max(scale.density, mesh.measure(scheme.state).max);
  forces.sample(0);
  scheme.start(0);
  fields.vacuum = closure.vacuum;
  fields.requireFinite(scheme.state);
  const atStart = [
    ...problemWarnings(problem),
    ...(method.name === "hyqmom" ? conditioningWarnings(method.n, fields.largestDrift(scheme.state)) : []),
  ];
  const nodeQuantities = [...rows.keys()].map((name): Quantity => ({
    name,
    unit: name.endsWith("weight") ? "" : "m/s",
    featured: false,
  }));
  const scalars = (values: Record<string, number>, prefix = ""): Fields =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [prefix + name, Float64Array.of(value)]));

  return {
    method: labelOf(problem, ...detailsOf(method)),
    grid: problem.grid,
    quantities: [...fields.quantities, ...nodeQuantities],
    advance(time, maxDt) {
      const dt = scheme.advance(time, maxDt);
      fields.vacuum = closure.vacuum;
      return dt;
    },
    field(name) {
      if (!rows.has(name)) return fields.field(name, scheme.state);
      Object.assign(reading.parameters, { moments: scheme.state.pointer, row: rows.get(name) });
      reading.run();
      return mesh.read(fields.values);
    },
    diagnostics: () => ({ ...fields.totals(scheme.state), ...sides.diagnostics(), ...scheme.counts }),
    boundaries: () => sides.fields(),
    warnings: () => [...atStart, ...scheme.warnings(), ...packingWarnings(config, mesh.measure(scheme.state).max)],
    save: () => ({
      moments: mesh.read(scheme.state, set.count),
      gas_speeds: forces.gasSpeeds.slice(),
      ...scalars(scheme.counts),
      ...scalars(scale, "data_"),
      ...sides.save(),
    }),
    restore(arrays, time) {
      mesh.write(scheme.state, arrays.moments!);
      forces.gasSpeeds.set(arrays.gas_speeds!);
      for (const name of Object.keys(scheme.counts)) scheme.counts[name] = arrays[name]![0]!;
      scale.density = arrays.data_density![0]!;
      scale.speed = arrays.data_speed![0]!;
      sides.restore(arrays);
      scheme.start(time);
      fields.vacuum = closure.vacuum;
    },
    exact: (time) => streaming?.solve(time),
  };
}
