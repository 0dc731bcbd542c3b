// The kinetic solver: a cloud of particles with a distribution of velocities at each point.
import { type Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import type { Fields } from "../../mesh/fields.js";
import { gridOf } from "../../mesh/schema.js";
import { type GhostRule, ghostFiller } from "../../mesh/ghosts.js";
import { MomentSet } from "../../moments/moment-set.js";
import { caseError } from "../../runtime/errors.js";
import type { Runtime } from "../../runtime/runtime.js";
import type { Model, Solver } from "../solver.js";
import { StepRule, runFailure } from "../step-rule.js";
import { conditioningWarnings } from "./conditioning.js";
import { MomentFields } from "./fields.js";
import { FreeStreaming } from "./free-streaming.js";
import { GivenMoments } from "./given-moments.js";
import { HllTransport } from "./hll-transport.js";
import { PopulationSampler, maxwellian } from "./populations.js";
import { type KineticConfig, type KineticKeys, SIDES, kineticKeys } from "./schema.js";

/** Densities below this share of the largest are vacuum. */
const VACUUM = 1e-14;

function ghostRules(config: KineticConfig, dimensions: number): GhostRule[] {
  for (const [index, side] of SIDES.entries()) {
    const given = config.boundaries[side],
      path = ["boundaries", side];
    if (!given && index < 2 * dimensions) throw caseError(path, "this key is required");
    if (given && index >= 2 * dimensions) throw caseError(path, `the mesh has no ${side[0]} axis`);
    const opposite = SIDES[index ^ 1]!;
    if (given?.type === "periodic" && (config.boundaries[opposite]?.type ?? "periodic") !== "periodic") {
      throw caseError(path, `a periodic side needs ${opposite} to be periodic too`);
    }
  }
  return SIDES.slice(0, 2 * dimensions).map((side) => (config.boundaries[side]!.type === "periodic" ? "wrap" : "copy"));
}

function create(config: KineticConfig, runtime: Runtime): Model {
  const { n, gamma, variant, reference_velocity: velocity, velocity_scale: scale } = config.method;
  if (n !== 2 && (gamma !== 0 || variant === "2018"))
    throw caseError(["method", gamma !== 0 ? "gamma" : "variant"], "this closure exists for n = 2 only");
  const grid = gridOf(config.mesh);
  if (grid.cells.length > 1) throw caseError(["mesh", "y"], "hyqmom is a method for one dimension");
  const rules = ghostRules(config, 1),
    frame = { velocity, scale };
  const populations = config.initial.flatMap((population, index) =>
    population.moments ? [] : [maxwellian(population, 1, ["initial", index])],
  );

  const mesh = new CartesianMesh(runtime, grid),
    set = MomentSet.univariate(2 * n + 1);
  let state = mesh.allocate(set.count + 1),
    spare = mesh.allocate(set.count + 1);
  const fields = new MomentFields(mesh, set, frame);
  const sampler = new PopulationSampler(mesh, set, frame, populations);
  const given = config.initial.flatMap(({ moments, ...rest }, index) =>
    moments ? [new GivenMoments(mesh, set, { ...rest, moments }, ["initial", index], spare, sampler.where)] : [],
  );
  const streaming = new FreeStreaming(mesh, set, frame, sampler, populations, rules);
  const transport = new HllTransport(mesh, { n, gamma, centred: variant === "2018" }, frame);
  const fillGhosts = ghostFiller(mesh, set.count, rules);
  const rule = new StepRule(config.time, 0.5, () => transport.describeFastestWave());
  const counts = new Float64Array(2);
  const close = (moments: Arrays): void => {
    fillGhosts(moments.pointer);
    transport.close(moments, fields.vacuum);
  };

  for (const population of populations) sampler.add(population, 0, state);
  for (const population of given) population.addTo(state, frame);
  fields.vacuum = VACUUM * mesh.measure(state).max;
  close(state);
  if (transport.waves.fault < Infinity) {
    throw caseError(
      ["initial"],
      `the moments overflow in ${mesh.describeCell(transport.waves.fault)}. Set method.velocity_scale to a typical speed`,
    );
  }

  const warnings = conditioningWarnings(n, fields.largestDrift(state));

  return {
    method: `hyqmom, n = ${n}`,
    grid,
    quantities: fields.quantities,
    advance(_time, maxDt) {
      const dt = rule.next(mesh.spacing[0]! / transport.speed, maxDt);
      transport.step(state, spare, dt);
      close(spare);
      const { fault, boundaryCells, unrealizableCells } = transport.waves;
      if (fault < Infinity) {
        close(state);
        throw runFailure(`the moments are no longer finite in ${mesh.describeCell(fault)}`);
      }
      counts[0]! += boundaryCells;
      counts[1]! += unrealizableCells;
      const last = state;
      state = spare;
      spare = last;
      return dt;
    },
    field: (name) => fields.field(name, state),
    diagnostics: () => ({
      ...fields.totals(state),
      max_speed: transport.speed,
      cold_cells: fields.coldCells(state),
      boundary_states: counts[0]!,
      unrealizable_states: counts[1]!,
    }),
    warnings: () => warnings,
    save: () => ({ moments: mesh.read(state, set.count), counts: counts.slice() }),
    restore(arrays) {
      mesh.write(state, arrays.moments!);
      counts.set(arrays.counts!);
      close(state);
    },
    exact(time): Fields | undefined {
      if (!(time > 0) || given.length > 0 || !streaming.solve(time, spare)) return undefined;
      return Object.fromEntries(fields.quantities.map(({ name }) => [name, fields.field(name, spare)]));
    },
  };
}

export const kinetic: Solver<KineticKeys> = { keys: kineticKeys, create };
