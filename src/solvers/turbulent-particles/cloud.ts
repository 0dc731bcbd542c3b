// The Langevin particles: their step, their inlets and their statistics. See assembly/turbulent.
import {
  DragLaw,
  LangevinCell,
  LangevinGain,
  LangevinSide,
  LangevinSource,
  LangevinStatistic,
  LangevinSum,
  LangevinTrait,
  Particle,
} from "../../generated/solvers.js";
import type { Arrays } from "../../mesh/cartesian.js";
import type { Fields } from "../../mesh/fields.js";
import { AXES } from "../../mesh/grid.js";
import { caseError } from "../../runtime/errors.js";
import type { Block } from "../../runtime/heap.js";
import type { Job, KernelParameters } from "../../runtime/runtime.js";
import { TILE } from "../../runtime/wasm.js";
import { brief } from "../../runtime/words.js";
import { restoreNumbers, savedNumbers } from "../saved-numbers.js";
import { runFailure } from "../step-rule.js";
import { TraitStore, blocksFor } from "../trait-store.js";
import type { MeanGas } from "./gas.js";
import type { Problem } from "./problem.js";
import type { Sources } from "./sources.js";

const RECORD = LangevinCell.gains + 2 * LangevinGain.rows + 10;
/** A block has this many particles for each cell, so that its sums cost little time and memory beside them. */
const BLOCK_PER_CELL = 16;

export interface Budget {
  /** The particles at the start, those that enter in a second, and the room for all. */
  count: number;
  rate: number;
  capacity: number;
  /** The faces of all streams. */
  faces: number;
}

export class Cloud {
  readonly store: TraitStore;
  readonly statistics: Arrays;
  /** `owed` particles of `owedMass` have not yet entered. `pace` is the most cells that a particle crosses in a second. */
  readonly numbers = { step: 0, dt: 1, pace: 0, owed: 0, owedMass: 0, massIn: 0, massOut: 0 };
  private readonly parameters: KernelParameters<"seedLangevin">;
  private readonly sources: Block;
  private readonly jobs: {
    [
      Name in "prepareLangevinCells" | "stepLangevin" | "seedLangevin" | "sumLangevinBlocks" | "joinLangevinBlocks"
    ]: Job<Name>;
  };
  /** The step that the cells' records hold for, if they hold. */
  private preparedFor = NaN;

  constructor(
    private readonly problem: Problem,
    private readonly gas: MeanGas,
    private readonly budget: Budget,
    initial: Sources,
  ) {
    const { mesh, components, sides, sizes, drag, config } = problem,
      { runtime } = mesh,
      { langevin } = config,
      { capacity } = budget,
      cells = mesh.tiles * TILE,
      blocks = this.blocksOf(capacity),
      hasOwnDrag = drag.law !== DragLaw.stokes || sizes.diameters.length > 1;
    this.store = new TraitStore(mesh, capacity, LangevinTrait, "cloud");
    this.statistics = mesh.allocate(LangevinStatistic.arrays);
    this.sources = runtime.allocate(Math.max(initial.records.length, budget.faces * LangevinSource.entries));
    const kinds = sides.map(({ type }) => LangevinSide[type === "wall" || type === "periodic" ? type : "open"]);
    const parameters = (this.parameters = {
      ...{ store: this.store.pointer, box: this.store.box, inside: mesh.inside.pointer, cellVolume: mesh.cellVolume },
      ...{ sides: runtime.integers(kinds).pointer, components, gas: gas.arrays.pointer },
      statistics: this.statistics.pointer,
      records: runtime.allocate(cells * RECORD).pointer,
      ...(langevin.model === "full"
        ? { isFull: true, c0: langevin.c0, beta: langevin.beta }
        : { isFull: false, c0: 0, beta: 0 }),
      ...{ meanVelocity: 0, isCounted: false, isLinear: config.scheme.projection === "linear", hasOwnDrag },
      ...{ drag: runtime.block("Drag", { ...drag, rate: 1 }).pointer, unitSize: sizes.unit },
      ...{ gravity: runtime.doubles(problem.gravity).pointer, dt: 0, seed: config.seed, step: 0 },
      sums: runtime.allocate(blocks * cells * (LangevinStatistic.arrays + LangevinSum.entries)).pointer,
      ...{ blocks, sources: this.sources.pointer, sourceCount: 0, first: 0, firstId: 0, count: 0, weight: 0 },
      sizes: runtime.doubles(sizes.shares.flatMap((share, k) => [share, sizes.diameters[k]!])).pointer,
      sizeCount: sizes.shares.length,
    });
    this.jobs = {
      prepareLangevinCells: runtime.job("prepareLangevinCells", parameters, {
        items: mesh.tiles,
        scratchRows: RECORD,
        nanoseconds: 1000,
      }),
      stepLangevin: runtime.job("stepLangevin", parameters, {
        items: Math.ceil(capacity / TILE),
        scratchRows: RECORD + 17,
        nanoseconds: 200 * components + (hasOwnDrag ? 1000 : 0),
      }),
      seedLangevin: runtime.job("seedLangevin", parameters, { items: 0, scratchRows: 1, nanoseconds: 200 }),
      sumLangevinBlocks: runtime.job("sumLangevinBlocks", parameters, {
        items: blocks,
        scratchRows: 2,
        nanoseconds: 8 * this.leastInBlock,
      }),
      joinLangevinBlocks: runtime.job("joinLangevinBlocks", parameters, { items: mesh.tiles, nanoseconds: 300 }),
    };
    if (budget.count > capacity)
      throw caseError(["particles", "capacity"], `it must hold the ${budget.count} particles of the start`);
    this.seed(initial, budget.count, initial.mass / budget.count);
  }

  /** Brings `statistics` up to date. */
  measure(): void {
    const { parameters, jobs } = this;
    if (parameters.isCounted) return;
    parameters.dt = this.numbers.dt;
    parameters.blocks = jobs.sumLangevinBlocks.items = this.blocksOf(this.store.count);
    jobs.sumLangevinBlocks.run();
    jobs.joinLangevinBlocks.run();
    parameters.isCounted = true;
  }

  /** Fails if the particles that enter in a step may find no room. */
  checkRoom(dt: number, inflow: Sources): void {
    const { store, numbers, budget } = this;
    if (inflow.mass > 0 && store.count + numbers.owed + budget.rate * dt >= store.capacity + 1)
      throw runFailure(
        `the ${store.capacity} places for particles are full. Raise particles.capacity, or lower particles.rate from ${brief(budget.rate, 3)}`,
      );
  }

  /** The full model takes its slip from the arrays of `meanVelocity`. */
  advance(dt: number, inflow: Sources, meanVelocity: Block): void {
    const { parameters, jobs, numbers, store } = this;
    Object.assign(parameters, { dt, step: numbers.step++, meanVelocity: meanVelocity.pointer });
    if (this.preparedFor !== dt) {
      const isLasting = this.gas.isSteady && !parameters.isFull;
      if (isLasting) parameters.isCounted = false;
      jobs.prepareLangevinCells.run();
      this.preparedFor = isLasting ? dt : NaN;
    }
    jobs.stepLangevin.items = store.tiles;
    const { highest, count } = jobs.stepLangevin.run();
    numbers.pace = Math.max(highest, 0);
    numbers.dt = dt;
    parameters.isCounted = false;
    if (count > 0) numbers.massOut += store.removeLeavers();
    if (inflow.mass > 0) this.admit(dt, inflow);
  }

  fields(): Fields {
    const { store } = this,
      { components, config } = this.problem,
      seen = AXES.slice(0, components).map(
        (axis, i) => [`seen_velocity_${axis}`, store.trait(LangevinTrait.seenX + i).slice()] as const,
      ),
      hasSize = config.particles.sizes ?? config.particles.diameter;
    return {
      ...store.fields(components),
      ...Object.fromEntries(seen),
      ...(hasSize && { diameter: store.trait(LangevinTrait.diameter).slice() }),
    };
  }

  /** Over all particles. */
  diagnostics(): Record<string, number> {
    const { store, numbers } = this,
      { components, mesh } = this.problem,
      found: Record<string, number> = {
        particles: store.count,
        mass: store.totalWeight,
        mass_in: numbers.massIn,
        mass_out: numbers.massOut,
      };

    for (const [i, axis] of AXES.slice(0, components).entries()) {
      const own = Particle.u + i,
        seen = Particle.arrays + LangevinTrait.seenX + i;
      if (i < mesh.dimensions)
        [found[`centre_${axis}`], found[`spread_${axis}`]] = store.meanAndVariance(Particle.x + i);
      const [ownMean] = ([found[`velocity_${axis}`], found[`variance_${axis}`]] = store.meanAndVariance(own)),
        [seenMean] = ([found[`seen_velocity_${axis}`], found[`seen_variance_${axis}`]] = store.meanAndVariance(seen));
      found[`seen_covariance_${axis}`] = store.covariance(own, seen, ownMean, seenMean);
    }
    return found;
  }

  save(): Fields {
    return { ...this.store.save(), ...savedNumbers(this.numbers) };
  }

  restore(arrays: Fields): void {
    if (arrays.cloud_particle_id!.length > this.store.capacity)
      throw caseError(
        ["particles", "capacity"],
        `the checkpoint holds ${arrays.cloud_particle_id!.length} particles, which do not fit`,
      );
    this.store.restore(arrays);
    restoreNumbers(arrays, this.numbers);
    this.parameters.isCounted = false;
  }

  private get leastInBlock(): number {
    return Math.max(BLOCK_PER_CELL * this.problem.mesh.tiles * TILE, 4096);
  }

  private blocksOf(count: number): number {
    return blocksFor(count, this.leastInBlock);
  }

  /** Particles enter at a steady rate, and share the mass that has come since the last ones. A fraction waits for the next step. */
  private admit(dt: number, inflow: Sources): void {
    const { numbers } = this;
    numbers.owed += this.budget.rate * dt;
    numbers.owedMass += inflow.mass * dt;
    const count = Math.min(Math.floor(numbers.owed + 1e-9), this.store.capacity - this.store.count),
      weight = numbers.owedMass / numbers.owed;
    numbers.owed = Math.max(numbers.owed - count, 0);
    numbers.owedMass = numbers.owed * weight;
    numbers.massIn += count * weight;
    this.seed(inflow, count, weight);
  }

  private seed({ records }: Sources, count: number, weight: number): void {
    if (count === 0) return;
    const { store, numbers } = this,
      job = this.jobs.seedLangevin;
    this.sources.values.set(records);
    Object.assign(this.parameters, store.extend(count), {
      count,
      weight,
      sourceCount: records.length / LangevinSource.entries,
    });
    job.items = count;
    const { highest, count: leavers } = job.run();
    numbers.pace = Math.max(numbers.pace, highest);
    if (leavers > 0) numbers.massOut += store.removeLeavers();
  }
}
