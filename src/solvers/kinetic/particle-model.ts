// The kinetic solver with Lagrangian particles: no closure, but noise. It is the reference for the moment methods.
import { Crossing, SideEntry } from "../../generated/solvers.js";
import { CartesianMesh } from "../../mesh/cartesian.js";
import { ghostFiller } from "../../mesh/ghosts.js";
import { cellCount } from "../../mesh/grid.js";
import { closureParameters, closureShape } from "../../moments/closures.js";
import type { Runtime } from "../../runtime/runtime.js";
import { TILE } from "../../runtime/wasm.js";
import { brief } from "../../runtime/words.js";
import { CellMoments, ParticleStore } from "../particle-store.js";
import type { Model } from "../solver.js";
import { StepRule, runFailure } from "../step-rule.js";
import { collisionBlock, packingWarnings } from "./collisions.js";
import { OpenSides } from "./faces.js";
import { LAB_FRAME, MomentFields } from "./fields.js";
import { Forces } from "./forces.js";
import { FreeStreaming } from "./free-streaming.js";
import { ParticleSources, programTable } from "./particle-sources.js";
import { PopulationSampler } from "./populations.js";
import { type Problem, problemWarnings, streamsFreely } from "./problem.js";
import { LEAST_LOOKS } from "./schemes.js";
import type { MethodConfig } from "./schema.js";

type ParticleMethod = Extract<MethodConfig, { name: "particles" }>;

/** No step is unstable. Crossing at most a cell keeps the gas, the walls and the collisions resolved. */
const DEFAULT_CFL = 1;

/** By default, 400,000 particles would fill the mesh. Where particles enter there is room for four times as many. */
function budgetOf(
  { grid, sides }: Problem,
  method: ParticleMethod,
  occupied: number,
): { perCell: number; capacity: number } {
  const cells = cellCount(grid),
    perCell = method.per_cell ?? 2 * Math.round(Math.min(Math.max(2e5 / cells, 4), 500));
  const enters = sides.some((side) => side.streams.length > 0 || side.ghost === "copy");
  const seeded = perCell * occupied;
  return {
    perCell,
    capacity: Math.max(
      seeded,
      method.capacity ?? seeded + (enters ? Math.max(Math.min(4 * perCell * cells, 1e7), 2 * seeded) : 0),
      1,
    ),
  };
}

function sideTable({ sides }: Problem, open: OpenSides): number[] {
  return sides.flatMap((side) => {
    const faces = open.faces.find((own) => own.side === side),
      entries = new Array<number>(SideEntry.entries).fill(0);
    entries[SideEntry.crossing] =
      side.ghost === "wrap" ? Crossing.wraps : side.ghost === "copy" ? Crossing.copies : Crossing.returns;
    entries[SideEntry.returned] = side.returned;
    entries[SideEntry.normal] = side.normal;
    entries[SideEntry.tangential] = side.tangential;
    entries[SideEntry.arrivals] = faces?.arriving.pointer ?? 0;
    entries[SideEntry.firstFace] = faces?.parameters.firstFace ?? 0;
    entries[SideEntry.faceAcross] = faces?.parameters.faceAcross ?? 0;
    return entries;
  });
}

export function createParticleModel(problem: Problem, method: ParticleMethod, runtime: Runtime): Model {
  const { config, components, populations, collisions } = problem,
    mesh = new CartesianMesh(runtime, problem.grid);
  const shape = closureShape("chyqmom", components),
    { set } = shape;
  const forces = new Forces(mesh, problem),
    sides = new OpenSides(mesh, problem);
  const fields = new MomentFields(mesh, set, LAB_FRAME, config.output.moments),
    sampler = new PopulationSampler(mesh, set, LAB_FRAME, populations);
  const streaming = streamsFreely(problem) ? new FreeStreaming(mesh, problem, fields, sampler) : undefined;
  const occupied = populations.reduce((sum, population) => sum + sampler.add(population, 0), 0);
  const { perCell, capacity } = budgetOf(problem, method, occupied);

  const store = new ParticleStore(mesh, capacity, 1),
    cells = new CellMoments(store, set);
  const sources = new ParticleSources(store, problem, sides, sampler, set, perCell);
  const crowded = config.drag?.law === "wen-yu",
    copies = problem.sides.some((side) => side.ghost === "copy");
  const fillDensityGhosts = ghostFiller(
    mesh,
    1,
    problem.sides.map((side) => (side.ghost === "wrap" ? "wrap" : "copy")),
  );
  const gas = programTable(mesh, problem.gas),
    tiles = Math.ceil(capacity / TILE),
    moved = runtime.allocate(6 * store.length).pointer;
  const motion = {
    store: store.pointer,
    box: store.box,
    components,
    forces: forces.pointer,
    programs: gas.pointer,
    fraction: crowded ? cells.moments.pointer : 0,
    time: 0,
    dt: 0,
    moved,
  };
  const push = runtime.job("push", motion, {
    items: tiles,
    scratchRows: 18 + gas.depth,
    nanoseconds: forces.pointer ? 400 : 60,
  });
  const settle = runtime.job("settle", { ...motion }, { items: tiles, nanoseconds: forces.pointer ? 400 : 60 });
  const limits = {
    store: store.pointer,
    box: store.box,
    sides: runtime.doubles(sideTable(problem, sides)).pointer,
    scale: 0,
  };
  const bounds = runtime.job("applyBounds", limits, { items: 1, nanoseconds: 0, serial: true });
  const copying = runtime.job("copyLastCells", limits, { items: 1, nanoseconds: 0, serial: true });
  const colliding =
    collisions &&
    runtime.job(
      "collideParticles",
      {
        ...cells.parameters,
        closure: runtime.block("Closure", closureParameters(shape)).pointer,
        collisions: collisionBlock(mesh, collisions),
        time: 0,
        dt: 0,
        seed: config.seed,
        step: 0,
      },
      {
        items: mesh.tiles,
        scratchRows: set.count + 28 + collisions.time.depth,
        nanoseconds: (30 * capacity) / mesh.tiles,
      },
    );

  // The most cells that a particle crosses in unit time, the largest speed, and the steps so far.
  const state = { crossing: 0, max_speed: 0, step: 0 };
  let scattered = false;
  /** A cell whose collision time failed. It has not collided, and the run stops before the next step. */
  let badCell = Infinity;
  const rule = new StepRule(config.time, DEFAULT_CFL, () => `particles of speeds up to ${brief(state.max_speed)}`);
  const moments = (): CellMoments["moments"] => {
    if (!scattered) cells.update();
    scattered = true;
    return cells.moments;
  };
  const settleWith = (from: number): void => {
    settle.items = store.tiles;
    settle.parameters.moved = from;
    const { highest, lowest } = settle.run();
    state.crossing = Math.max(highest, 0);
    state.max_speed = Math.max(-lowest, 0);
    scattered = false;
  };

  /** Adds the particles that enter and moves all. If it throws, the store is as it was. Returns the mass inflow. */
  function move(time: number, dt: number): number {
    const { count, nextId } = store;
    try {
      if (copies && copying.run().fault < Infinity) throw sources.overflow();
      const inflow = sources.inject(time + dt / 2, dt);
      push.items = store.tiles;
      push.parameters.time = time + dt / 2;
      push.parameters.dt = dt;
      const { fault } = push.run();
      if (fault < Infinity) throw runFailure(`the motion of ${store.describe(fault)} is no longer finite`);
      return inflow;
    } catch (error) {
      store.truncate(count, nextId);
      throw error;
    }
  }

  function advance(time: number, maxDt: number): number {
    if (badCell < Infinity)
      throw runFailure(`collisions.time is negative or not a number in ${mesh.describeCell(badCell)}`);
    const { cfl = DEFAULT_CFL, end, dt: fixed } = config.time,
      crossing = 1 / Math.max(state.crossing, sources.crossing(time));
    const accurate = Math.min(
      cfl * forces.crossingTime(),
      (sources.usesTime || forces.usesTime) && end > 0 ? end / LEAST_LOOKS : Infinity,
    );
    // Only the copies beyond a side of zero gradient, which are one cell deep, set a true limit.
    const dt = rule.next(fixed === undefined || copies ? crossing : Infinity, maxDt, accurate);
    if (forces.usesTime) forces.sample(time + dt / 2);
    if (crowded) fillDensityGhosts(moments().pointer);
    scattered = false;
    const inflow = move(time, dt);
    settleWith(moved);

    for (const faces of sides.faces) faces.arriving.values.fill(0);
    limits.scale = 1 / (dt * mesh.cellVolume);
    bounds.run();
    sides.commit(dt, inflow);
    if (colliding) {
      moments();
      colliding.parameters.time = time + dt / 2;
      colliding.parameters.dt = dt;
      colliding.parameters.step = state.step;
      badCell = colliding.run().fault;
      settleWith(0);
    }
    state.step++;
    return dt;
  }

  forces.sample(0);
  sources.seed();
  settleWith(0);
  const atStart = [...problemWarnings(problem), ...sources.warnings()];

  return {
    method: "particles",
    grid: problem.grid,
    quantities: fields.quantities,
    advance,
    field: (name) => fields.field(name, moments()),
    diagnostics: () => ({
      ...fields.totals(moments()),
      ...sides.diagnostics(),
      max_speed: state.max_speed,
      particles: store.count,
    }),
    boundaries: () => sides.fields(),
    particles: () => store.fields(components),
    warnings: () => [...atStart, ...packingWarnings(config, mesh.measure(moments()).max)],
    save: () => ({
      ...store.save(),
      ...sides.save(),
      gas_speeds: forces.gasSpeeds.slice(),
      motion: Float64Array.of(state.crossing, state.max_speed, state.step),
    }),
    restore(arrays) {
      store.restore(arrays);
      sides.restore(arrays);
      forces.gasSpeeds.set(arrays.gas_speeds!);
      [state.crossing, state.max_speed, state.step] = [...arrays.motion!] as [number, number, number];
      scattered = false;
    },
    exact: (time) => streaming?.solve(time),
  };
}
