// The kinetic solver with a moment method.
import { type Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import { AXES } from "../../mesh/grid.js";
import type { MomentSet } from "../../moments/moment-set.js";
import { caseError } from "../../runtime/errors.js";
import { restoreNumbers, savedNumbers } from "../saved-numbers.js";
import type { Model } from "../solver.js";
import { packingWarnings } from "./collisions.js";
import { conditioningWarnings } from "./conditioning.js";
import { OpenSides } from "./faces.js";
import { MomentFields } from "./fields.js";
import { Forces } from "./forces.js";
import { FreeStreaming } from "./free-streaming.js";
import { GivenMoments } from "./given-moments.js";
import { labelOf } from "./method.js";
import { type CellClosure, type MomentMethod, NodeClosure } from "./node-closure.js";
import { NodeTransport } from "./node-transport.js";
import type { Phase } from "./phase.js";
import { PopulationSampler } from "./populations.js";
import { type Problem, problemWarnings, streamsFreely } from "./problem.js";
import {
  type CartesianDomain,
  type Domain,
  HllScheme,
  KineticScheme,
  type Parts,
  type Scheme,
  stagesOf,
} from "./schemes.js";

/** HLL is for HyQMOM at first order, between sides that a ghost cell can stand for. */
function usesHll(method: MomentMethod, problem: Problem): boolean {
  const { config, sides, coupling } = problem;
  if (method.name !== "hyqmom") return false;
  const fits =
    config.scheme.order === 1 && stagesOf(problem) === 1 && !coupling && sides.every((side) => side.ghost !== "empty");
  if (method.flux === "hll" && !fits)
    throw caseError(
      ["method", "flux"],
      "hll is of first order, for one species in a given gas, and has only periodic and zero-gradient sides; use kinetic",
    );
  if (method.reference_velocity !== 0 && sides.some((side) => side.isWall)) {
    throw caseError(
      ["method", "reference_velocity"],
      "a wall turns particles round, so no one velocity is typical; remove this key",
    );
  }
  return fits && method.flux !== "kinetic";
}

/** Each node's weight and velocity. The weights begin at the row `first`. */
export function nodeFields({ nodes, set }: { nodes: number; set: MomentSet }, first = 0): RowField[] {
  return Array.from({ length: nodes }, (_, node) => [
    { name: `node_${node + 1}_weight`, unit: "", row: first + node },
    ...AXES.slice(0, set.dimensions).map((axis, i) => ({
      name: `node_${node + 1}_velocity_${axis}`,
      unit: "m/s",
      row: first + nodes + 3 * node + i,
    })),
  ]).flat();
}

function detailsOf(method: MomentMethod): string[] {
  const details =
    method.name === "hyqmom" ? [`n = ${method.n}`, ...(method.gamma ? [`gamma = ${method.gamma}`] : [])] : [];
  if ("variant" in method && ["summed", "eigenvectors", "2018"].includes(method.variant)) details.push(method.variant);
  if (method.name === "chyqmom" && method.fourth_moments === "conserved") details.push("conserved");
  return details;
}

/** All but the scheme. */
export function nodeParticulars({ config }: Problem, closure: NodeClosure): Omit<Particulars<NodeClosure>, "scheme"> {
  const { method } = closure;
  return {
    details: detailsOf(method),
    reader: { kernel: "readNodes", scratchRows: closure.set.count + closure.nodeRows + closure.workRows },
    fields: config.output.nodes ? nodeFields(closure) : [],
    warnings: (fields, state) =>
      method.name === "hyqmom" ? conditioningWarnings(method.n, fields.largestDrift(state)) : [],
  };
}

export function nodePhase(mesh: CartesianMesh, problem: Problem, method: MomentMethod): Phase {
  const closure = new NodeClosure(mesh.runtime, method, problem.components);
  return momentPhase(mesh, problem, closure, {
    ...nodeParticulars(problem, closure),
    scheme: (parts) =>
      usesHll(method, problem)
        ? new HllScheme(parts)
        : new KineticScheme<CartesianDomain>(
            parts,
            (rates) => new NodeTransport(mesh, problem, closure, parts.sides.faces, rates),
          ),
  });
}

/** A field that is a row of a method's `reader`. */
export interface RowField {
  name: string;
  unit: string;
  row: number;
}

/** What sets one moment method's model apart. */
interface Particulars<Closure extends CellClosure, Own extends Domain = CartesianDomain> {
  details: string[];
  scheme(parts: Parts<Closure, Own>): Scheme<Closure, Own>;
  reader: { kernel: "readNodes" | "readMixtures"; scratchRows: number };
  fields: RowField[];
  /** Of the initial state. */
  warnings?(fields: MomentFields, state: Arrays): string[];
}

export function momentPhase<Closure extends CellClosure>(
  mesh: CartesianMesh,
  problem: Problem,
  closure: Closure,
  own: Particulars<Closure>,
): Phase {
  return phaseIn({ mesh, sides: new OpenSides(mesh, problem) }, problem, closure, own);
}

export function phaseIn<Closure extends CellClosure, Own extends Domain>(
  domain: Own,
  problem: Problem,
  closure: Closure,
  own: Particulars<Closure, Own>,
): Phase {
  const { mesh, sides } = domain,
    { config, populations } = problem,
    { set, frame } = closure;
  const forces = new Forces(mesh, problem),
    scale = { density: 0, speed: 0 };
  const parts = { ...domain, problem, closure, forces, scale },
    scheme = own.scheme(parts);
  const fields = new MomentFields(mesh, set, frame, config.output.moments);
  const sampler = new PopulationSampler(mesh, set, frame, populations, scheme.workArrays);
  const given = problem.given.map(
    (population) => new GivenMoments(mesh, set, population.config, population.path, scheme.spare, sampler.where),
  );
  const streaming =
    mesh instanceof CartesianMesh && streamsFreely(problem)
      ? new FreeStreaming(mesh, problem, fields, sampler)
      : undefined;
  const rows = new Map(own.fields.map(({ name, row }) => [name, row]));
  const reading = mesh.runtime.job(
    own.reader.kernel,
    { closure: closure.block.pointer, moments: 0, stride: mesh.stride, row: 0, values: fields.values.pointer },
    { items: mesh.tiles, scratchRows: own.reader.scratchRows, nanoseconds: 0 },
  );

  const atStart = problemWarnings(problem);
  const resume = (time: number): void => {
    scheme.start(time);
    fields.vacuum = closure.vacuum;
  };
  const start = (): void => {
    for (const population of populations) sampler.add(population, 0, scheme.state, scale);
    for (const population of given) population.addTo(scheme.state, frame, scale);
    scale.density = Math.max(scale.density, mesh.measure(scheme.state).max);
    forces.sample(0);
    resume(0);
    fields.requireFinite(scheme.state);
    atStart.push(...(own.warnings?.(fields, scheme.state) ?? []));
  };

  const model: Model = {
    method: labelOf(problem, ...own.details),
    grid: problem.grid,
    quantities: [...fields.quantities, ...own.fields.map(({ name, unit }) => ({ name, unit, featured: false }))],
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
    warnings: () => [
      ...atStart,
      ...scheme.warnings(),
      ...(problem.packing < Infinity ? [] : packingWarnings(config, mesh.measure(scheme.state).max)),
    ],
    save: () => ({
      moments: mesh.read(scheme.state, set.count),
      gas_speeds: forces.gasSpeeds.slice(),
      ...savedNumbers(scheme.counts, scheme.memory, { data_density: scale.density, data_speed: scale.speed }),
      ...sides.save(),
    }),
    restore(arrays, time) {
      mesh.write(scheme.state, arrays.moments!);
      forces.gasSpeeds.set(arrays.gas_speeds!);
      restoreNumbers(arrays, scheme.counts, scheme.memory);
      scale.density = arrays.data_density![0]!;
      scale.speed = arrays.data_speed![0]!;
      sides.restore(arrays);
      resume(time);
    },
    exact: (time) => streaming?.solve(time),
  };
  const blocks = () => [scheme.state, ...sides.faces.map(({ record }) => record)];
  return { model, parts, scheme, start, resume, blocks, numbers: [scheme.counts, scheme.memory, scale, sides.numbers] };
}
