// A step of the relaxation method: half the sources, a sweep along each axis, and the other half.
import { rangeProblem } from "../../../case/schema.js";
import type { Arrays, CartesianMesh } from "../../../mesh/cartesian.js";
import type { Fields } from "../../../mesh/fields.js";
import { caseError } from "../../../runtime/errors.js";
import type { Job } from "../../../runtime/runtime.js";
import { restoreNumbers, savedNumbers } from "../../saved-numbers.js";
import { StepRule, runFailure } from "../../step-rule.js";
import { collisionBlock } from "../collisions.js";
import { OpenSides } from "../faces.js";
import { Forces } from "../forces.js";
import type { DataScale } from "../populations.js";
import type { Problem } from "../problem.js";
import { LEAST_LOOKS } from "../schemes.js";
import type { Spray } from "./spray.js";
import { NO_ANSWER, Sweeps } from "./sweeps.js";

const DEFAULT_CFL = 0.5;
/** A step is chosen from the waves of the last one, and taken again if its own pass the CFL number by this factor. */
const LEEWAY = 1.2;
/** How often one step is halved for a cell that has gone wrong. */
const MOST_HALVINGS = 8;

export class RelaxationScheme {
  /** The conserved arrays. There is room for the spray's moments. */
  state: Arrays;
  readonly counts = { max_speed: 0, repaired_states: 0, rejected_steps: 0 };
  readonly scale: DataScale = { density: 0, speed: 0 };
  readonly sides: OpenSides;
  readonly sweeps: Sweeps;
  /** The last step's largest wave speed over the spacing, and whether the next one sweeps from the last axis down. */
  private readonly memory = { wave_rate: 0, reversed: 0 };
  private spare: Arrays;
  private readonly forces: Forces;
  private readonly rule: StepRule;
  private readonly sources: Job<"relaxationSources">;
  private readonly acting: { forces: number; collisions: number };
  private readonly agitation?: { values: Arrays; sample: (time: number) => void };
  private readonly usesTime: boolean;

  constructor(
    private readonly mesh: CartesianMesh,
    private readonly problem: Problem,
    private readonly spray: Spray,
  ) {
    const { collisions, config } = problem,
      { agitation } = spray.method;
    this.state = mesh.allocate(spray.set.count);
    this.spare = mesh.allocate(spray.set.count);
    this.forces = new Forces(mesh, problem);
    this.sides = new OpenSides(mesh, problem);
    this.sweeps = new Sweeps(mesh, problem, spray, this.sides.faces);
    this.rule = new StepRule(config.time, DEFAULT_CFL, () => this.sweeps.describeLimit());
    if (agitation) {
      const values = mesh.allocate(1);
      this.agitation = { values, sample: mesh.sampler(agitation, values) };
    }
    const cools = collisions && collisions.cooling > 0 && spray.mode !== "pgd";
    this.acting = { forces: this.forces.pointer, collisions: cools ? collisionBlock(mesh, collisions) : 0 };
    this.usesTime = [this.forces, agitation, ...this.sweeps.sides].some((data) => data?.usesTime);
    this.sources = mesh.runtime.job(
      "relaxationSources",
      {
        ...this.sweeps.pass,
        ...this.acting,
        start: 0,
        result: 0,
        time: 0,
        dt: 0,
        agitation: this.agitation?.values.pointer ?? 0,
      },
      { items: mesh.tiles, scratchRows: spray.scratchRows, nanoseconds: 150 },
    );
  }

  /** Checks the first state, and finds its waves. */
  start(): void {
    this.sample(0, true);
    this.rescale(0);
    const fault = this.applySources(this.state, this.state, 0, 0, true);
    if (fault) throw caseError([], fault);
    for (let axis = 0; axis < this.mesh.dimensions; axis++) this.sweeps.findFluxes(axis, 0, false);
    this.memory.wave_rate = this.sweeps.rate;
    this.counts.max_speed = this.sweeps.speed;
  }

  advance(time: number, maxDt: number): number {
    const { rule, sweeps, memory, counts } = this,
      { cfl = DEFAULT_CFL, dt: fixed } = this.problem.config.time,
      most = fixed === undefined ? Math.min(LEEWAY * cfl, 1) : 1;
    let dt = rule.next(1 / memory.wave_rate, maxDt, this.accurateStep(cfl)),
      retaken = 0;
    for (let halvings = 0, fault; (fault = this.attempt(time, dt, most * (1 + 1e-8))); retaken++) {
      const isFast = dt * sweeps.rate > most;
      if (isFast) dt = Math.min(rule.next(1 / sweeps.rate, dt), 0.9 * dt);
      else if (fixed !== undefined) throw runFailure(`${fault}. Lower time.dt, or give time.cfl instead`);
      else if (halvings++ === MOST_HALVINGS) throw runFailure(fault);
      else dt /= 2;
    }
    [this.state, this.spare] = [this.spare, this.state];
    this.sides.commit(
      dt,
      sweeps.sides.reduce((sum, side) => sum + side.inflow, 0),
    );
    memory.wave_rate = sweeps.rate;
    memory.reversed = 1 - memory.reversed;
    counts.max_speed = sweeps.speed;
    counts.repaired_states += sweeps.repairs;
    counts.rejected_steps += retaken;
    return dt;
  }

  save(): Fields {
    return {
      conserved: this.mesh.read(this.state, this.problem.components + 2),
      gas_speeds: this.forces.gasSpeeds.slice(),
      ...savedNumbers(this.counts, this.memory, this.scale),
      ...this.sides.save(),
    };
  }

  restore(arrays: Fields): void {
    this.mesh.write(this.state, arrays.conserved!);
    this.forces.gasSpeeds.set(arrays.gas_speeds!);
    restoreNumbers(arrays, this.counts, this.memory, this.scale);
    this.sides.restore(arrays);
  }

  /** Sets the thresholds for the state of this time. */
  rescale(time: number): void {
    this.spray.scaleTo(this.scale.density, this.forces.reachable(this.scale.speed, time));
  }

  /** The bound on a free step that does not come from the waves: a spray at rest has none. */
  private accurateStep(cfl: number): number {
    const { forces, mesh } = this,
      { end } = this.problem.config.time;
    const carried = Math.min(...mesh.spacing.map((spacing, axis) => spacing / forces.gasSpeeds[axis]!));
    return Math.min(
      cfl * Math.min(carried, forces.crossingTime()),
      this.usesTime && end > 0 ? end / LEAST_LOOKS : Infinity,
    );
  }

  /** Tries a step into `spare`, and says why if it fails. */
  private attempt(time: number, dt: number, most: number): string | undefined {
    const { spare, sweeps } = this,
      { dimensions } = this.mesh,
      middle = time + dt / 2;
    this.sample(middle, false);
    this.rescale(time + dt);
    sweeps.reset();
    let fault = this.applySources(this.state, spare, middle, dt / 2, true);
    for (let turn = 0; turn < dimensions; turn++)
      fault ??= sweeps.sweep(this.memory.reversed ? dimensions - 1 - turn : turn, spare, dt, most);
    if (this.acting.forces || this.acting.collisions) fault ??= this.applySources(spare, spare, middle, dt / 2, false);
    return fault;
  }

  /** Evaluates the data that changes in time, or all of it. */
  private sample(time: number, all: boolean): void {
    const { forces, agitation, mesh, scale } = this;
    if (all || forces.usesTime) forces.sample(time);
    for (const side of this.sweeps.sides) if (all || side.usesTime) side.sample(time, scale);
    if (!agitation || !(all || this.spray.method.agitation!.usesTime)) return;
    agitation.sample(time);
    const { integral, min, max } = mesh.measure(agitation.values);
    if (!(Number.isFinite(integral) && min >= 0)) {
      const problemOf = (value: number): string | undefined => rangeProblem(value, { least: 0 }),
        cell = mesh.findCell(agitation.values, (value) => problemOf(value) !== undefined);
      throw caseError(
        ["method", "agitation"],
        `${problemOf(mesh.valueAt(agitation.values, cell))} in ${mesh.describeCell(cell)}`,
      );
    }
    scale.speed = Math.max(scale.speed, Math.sqrt(2 * max));
  }

  private applySources(start: Arrays, result: Arrays, time: number, dt: number, isFirst: boolean): string | undefined {
    const { parameters } = this.sources;
    parameters.start = start.pointer;
    parameters.result = result.pointer;
    parameters.primitives = isFirst ? this.sweeps.work.pointer : 0;
    parameters.time = time;
    parameters.dt = dt;
    const { fault, count } = this.sources.run();
    if (fault === Infinity) return undefined;
    const other = this.acting.collisions ? "collisions.time is negative or not a number" : "the energy overflows";
    return `${count > 0 ? NO_ANSWER : other} in ${this.mesh.describeCell(fault)}`;
  }
}
