// The kinetic solver with the level set: f = rho delta(phi) on a grid of phase space.
import { type Arrays, CartesianMesh } from "../../../mesh/cartesian.js";
import type { Quantity } from "../../../mesh/fields.js";
import type { Runtime } from "../../../runtime/runtime.js";
import { brief } from "../../../runtime/words.js";
import type { Model } from "../../solver.js";
import { OpenSides, idleInletWarning } from "../faces.js";
import { LAB_FRAME, MomentFields } from "../fields.js";
import { FreeStreaming } from "../free-streaming.js";
import { PopulationSampler } from "../populations.js";
import { type Problem, problemWarnings, streamsFreely } from "../problem.js";
import { type Beam, Inlet, beamReader, forEachVelocity } from "./beams.js";
import { Carrier } from "./carrier.js";
import { Flow } from "./flow.js";
import type { LevelSetOptions } from "./keys.js";
import { type Data, type Plan, planOf } from "./plan.js";
import { approach } from "./reach.js";
import { Branches, NodeSums, momentsUpTo } from "./readers.js";

/** Shares of the data's largest density: that of vacuum, and of a branch too light to count. */
const VACUUM = 1e-12,
  NEGLIGIBLE = 1e-6;
/** Shares of all the mass that there has been, above which a run warns. */
const MOST_DRIFT = 0.05,
  MOST_AT_EDGE = 0.01;
const GAS: Quantity = { name: "gas_velocity_x", unit: "m/s", featured: true };

const percent = (share: number): string => `${brief(100 * share, 2)} %`;

function largestDensity(beams: Beam[]): number {
  return beams.reduce((most, { density }) => density.reduce((own, value) => Math.max(own, value), most), 0);
}

function isIdle({ looks, faces }: Inlet): boolean {
  let enters = false;
  forEachVelocity(looks.flat(), (velocity) => (enters ||= approach(faces.side, velocity) < 0));
  return !enters;
}

function warningsAtStart(problem: Problem, options: LevelSetOptions, { form }: Plan, { inlets }: Data): string[] {
  const { config, drag } = problem,
    relaxations = config.time.end * drag.rate;
  const warnings = [
    ...(config.gas?.model === "burgers" ? [] : problemWarnings(problem)),
    ...inlets.filter(isIdle).map(({ faces }) => idleInletWarning(faces.side)),
  ];
  if (form === "signed" && relaxations > 1 + 1e-9)
    warnings.push(
      `The run lasts ${brief(relaxations, 3)} drag times, and the level set degrades after about one. Watch mass_error, or use method.form: conservative.`,
    );
  if (form === "conservative" && options.form === "auto")
    warnings.push(
      "Velocities that vary or feel forces share a place in the data, which no level set function can start from. The run uses the conservative form, which has no sharp branches.",
    );
  return warnings;
}

export function createLevelSetModel(problem: Problem, options: LevelSetOptions, runtime: Runtime): Model {
  const { config, components, populations } = problem,
    mesh = new CartesianMesh(runtime, problem.grid),
    set = momentsUpTo(options.highest_moment ?? (components === 1 ? 4 : 2), components);
  const open = new OpenSides(mesh, problem),
    carrier = new Carrier(mesh, problem),
    fields = new MomentFields(mesh, set, LAB_FRAME, config.output.moments),
    sampler = new PopulationSampler(mesh, set, LAB_FRAME, populations);
  const streaming = streamsFreely(problem) ? new FreeStreaming(mesh, problem, fields, sampler) : undefined;

  const gas = carrier.survey();
  const data: Data = {
    initial: beamReader(mesh, set, populations, sampler)(0),
    inlets: open.faces.filter(({ side }) => side.streams.length > 0).map((faces) => new Inlet(problem, faces, set)),
    gas: config.drag && gas,
  };
  const plan = planOf(problem, options, mesh, data),
    density = largestDensity([...data.initial, ...data.inlets.flatMap(({ looks }) => looks.flat())]);
  fields.vacuum = VACUUM * density;

  const flow = new Flow({ problem, options, mesh, plan, data, carrier, open }),
    { space, state } = flow,
    sums = new NodeSums(space, flow.set, set.exponents);
  const branches =
    plan.form === "conservative"
      ? undefined
      : new Branches(space, {
          set: flow.set,
          state: state.pointer,
          listed: config.output.nodes ? options.branches : 0,
          negligible: NEGLIGIBLE * density,
        });
  /** What has been read from the present state. */
  let read: { moments?: Arrays; branches?: Arrays } = {};
  const moments = (): Arrays => (read.moments ??= sums.of(state.pointer));

  flow.start();
  fields.requireFinite(moments());
  const initialMass = mesh.measure(moments()).integral,
    atStart = warningsAtStart(problem, options, plan, data);

  function balance(): { mass_error: number; edge_mass: number } {
    const { entered, left } = flow.sides.crossed,
      all = initialMass + entered;
    return {
      mass_error: (mesh.measure(moments()).integral - (all - left)) / (all || 1),
      edge_mass: flow.edgeMass / (all || 1),
    };
  }

  function warnings(): string[] {
    const { mass_error: drift, edge_mass: atEdge } = balance(),
      found: string[] = [];
    if (!(Math.abs(drift) <= MOST_DRIFT))
      found.push(
        `The level set's mass has drifted by ${percent(drift)}. Use method.form: conservative or, within one drag time, a finer mesh and velocity grid.`,
      );
    if (atEdge > MOST_AT_EDGE)
      found.push(
        `Particles have reached the edge of the velocity grid: up to ${percent(atEdge)} of the mass lay there. Widen method.velocity_grid.`,
      );
    return [...found, ...atStart];
  }

  return {
    method: plan.form === "conservative" ? "level-set, conservative" : "level-set",
    grid: problem.grid,
    quantities: [...fields.quantities, ...(flow.burgers ? [GAS] : []), ...(branches?.quantities ?? [])],
    advance(time, maxDt) {
      read = {};
      return flow.advance(time, maxDt);
    },
    field(name) {
      if (name === GAS.name) return mesh.read(flow.burgers!.velocity);
      const index = branches?.quantities.findIndex((quantity) => quantity.name === name) ?? -1;
      return index < 0 ? fields.field(name, moments()) : mesh.read((read.branches ??= branches!.find()).array(index));
    },
    diagnostics: () => ({
      ...fields.totals(moments()),
      ...open.diagnostics(),
      ...balance(),
      ...(flow.burgers && { gas_velocity_integral: mesh.measure(flow.burgers.velocity).integral }),
      max_speed: plan.nodes.velocities.reduce((most, velocity) => Math.max(most, ...velocity.map(Math.abs)), 0),
      velocity_nodes: space.count,
    }),
    boundaries: () => open.fields(),
    warnings,
    save: () => flow.save(),
    restore(arrays) {
      flow.restore(arrays);
      read = {};
    },
    exact: (time) => streaming?.solve(time),
  };
}
