// Finite volumes for mass and momentum under a given stress: see assembly/given-stress.
import { StressedCell, StressedFan, StressedFlux, StressedState } from "../../generated/solvers.js";
import type { Arrays } from "../../mesh/cartesian.js";
import type { Fields } from "../../mesh/fields.js";
import { AXES } from "../../mesh/grid.js";
import { tilesAround } from "../../mesh/span.js";
import type { Block } from "../../runtime/heap.js";
import type { Job, KernelParameters } from "../../runtime/runtime.js";
import { brief } from "../../runtime/words.js";
import { restoreNumbers, savedNumbers } from "../saved-numbers.js";
import { runFailure } from "../step-rule.js";
import type { Inlets, Population } from "./populations.js";
import type { Problem } from "./problem.js";
import { StressedSides, merged } from "./stressed-sides.js";

/**
 * Beside a thin cell a single wave speed is huge, until the cell has filled. So the step may be below this share of the run,
 * but only so many times in a row.
 */
const CRAWL = 1e-8,
  MOST_CRAWLING = 2000;
const MOST_SUBSTEPS = 1e5;

/** Where the stress and the sources come from, and the floors: see `StressedGas`. */
export type Closure = Pick<KernelParameters<"updateStressedGas">, "tensor" | "leastDensity" | "leastStress"> &
  Partial<Pick<KernelParameters<"updateStressedGas">, "exponent" | "noise" | "acceleration" | "gas" | "dragRate">>;

export class Volumes {
  readonly scheme: string;
  readonly state: Arrays;
  /** As of the last `relax`. */
  readonly cells: Arrays;
  private readonly numbers = { volume_steps: 0, floored_states: 0, crawling: 0 };
  private readonly totals: Record<string, number>;
  private readonly backup: Block;
  private readonly sides: StressedSides;
  private readonly relaxing: Job<"relaxStressedGas">;
  private readonly fluxing: Job<"findStressedFluxes">;
  private readonly updating: Job<"updateStressedGas">;
  /** The step at a CFL number of 1, and the cell that sets it. */
  private stable = 0;
  private limitAt = 0;

  constructor(
    private readonly problem: Problem,
    inlets: Inlets,
    flux: "relaxation" | "vfroe",
    closure: Closure,
  ) {
    const { mesh, components, config, drag } = problem,
      { runtime, dimensions, stride } = mesh,
      { wave_speed: speed, entropy_fix: fixesEntropy } = config.scheme,
      { first: firstTile, count: items } = tilesAround(mesh, 1),
      fluxes = mesh.allocate(dimensions * StressedState.added);
    this.scheme = flux === "vfroe" ? flux : `${flux}, ${speed}`;
    this.state = mesh.allocate(StressedState.arrays);
    this.backup = mesh.allocate(StressedState.arrays);
    this.cells = mesh.allocate(StressedCell.arrays);
    this.sides = new StressedSides(problem, inlets.faces, this.cells, fluxes, closure.exponent);
    this.totals = this.sides.totals();
    const parameters = {
      ...{ state: this.state.pointer, cells: this.cells.pointer, fluxes: fluxes.pointer, inside: mesh.inside.pointer },
      ...{ stride, firstTile, dimensions, components, fixesEntropy, seed: config.seed, step: 0, dt: 0 },
      ...{ steps: runtime.integers(mesh.steps).pointer, spacing: runtime.doubles(mesh.spacing).pointer },
      flux: StressedFlux[flux === "vfroe" ? flux : speed === "two-speed" ? "twoSpeed" : speed],
      ...{
        gravity: runtime.doubles(problem.gravity).pointer,
        drag: runtime.block("Drag", { ...drag, rate: 1 }).pointer,
      },
      ...{ exponent: 0, noise: 0, acceleration: 0, gas: 0, dragRate: 0, ...closure },
    };
    this.relaxing = runtime.job("relaxStressedGas", parameters, {
      items,
      scratchRows: 6,
      nanoseconds: 50 * components,
    });
    this.fluxing = runtime.job("findStressedFluxes", parameters, {
      items,
      scratchRows: StressedFan.rows,
      nanoseconds: 200 * dimensions,
    });
    this.updating = runtime.job("updateStressedGas", parameters, {
      items,
      scratchRows: 4,
      nanoseconds: 60 * components,
    });
  }

  /** The unsplit update takes each axis's waves at once, so in three dimensions its step is shorter. */
  get cfl(): number {
    const { config, mesh } = this.problem;
    return config.time.cfl ?? Math.min(0.5, 1 / mesh.dimensions);
  }

  /** Cells that the populations leave empty get the floor, with these velocities. */
  start(populations: Population[], background: Float64Array[] = []): void {
    const { mesh, cells, components } = this.problem,
      { leastDensity } = this.updating.parameters,
      all = merged(populations, cells, components).subarray(0, (1 + components) * cells);
    for (let cell = 0; cell < cells; cell++) {
      const isEmpty = all[cell] === 0,
        density = (all[cell] = Math.max(all[cell]!, leastDensity));
      for (let i = 0, at = cells + cell; i < components; i++, at += cells)
        all[at] = density * (isEmpty ? (background[i]?.[cell] ?? 0) : all[at]!);
    }
    mesh.write(this.state, all);
  }

  admit(streams: Population[]): void {
    this.sides.admit(streams, this.updating.parameters.leastStress);
  }

  relax(): void {
    this.relaxing.parameters.step = this.numbers.volume_steps;
    this.relaxing.run();
  }

  /** Finds the fluxes, and returns the step that they allow. */
  prepare(): number {
    this.relax();
    this.sides.fill();
    const { highest, highestAt } = this.fluxing.run();
    this.stable = 1 / highest;
    this.limitAt = highestAt;
    return this.cfl * this.stable;
  }

  /** After `prepare`. A step above what that allowed is taken in parts. */
  advance(dt: number): void {
    const { numbers, totals, state, backup } = this,
      kept = [{ ...numbers }, { ...totals }];
    backup.values.set(state.values);
    try {
      for (let rest = dt, parts = 1; ; parts++) {
        const allowed = this.cfl * this.stable,
          part = rest <= allowed * (1 + 1e-9) ? rest : Math.min(allowed, rest / 2);
        numbers.crawling = allowed < CRAWL * this.problem.config.time.end ? numbers.crawling + 1 : 0;
        if (!(allowed > 0) || numbers.crawling > MOST_CRAWLING || parts > MOST_SUBSTEPS) throw this.collapse(allowed);
        this.update(part);
        if ((rest -= part) === 0) return;
        this.prepare();
      }
    } catch (error) {
      state.values.set(backup.values);
      Object.assign(numbers, kept[0]);
      Object.assign(totals, kept[1]);
      throw error;
    }
  }

  /** The state at the start of the last step. */
  get earlier(): Block {
    return this.backup;
  }

  density(): Float64Array {
    return this.problem.mesh.read(this.state);
  }

  momentum(i: number): Float64Array {
    return this.problem.mesh.read(this.state.array(StressedState.momentumX + i));
  }

  velocity(i: number): Float64Array {
    const density = this.density();
    return this.momentum(i).map((momentum, cell) => momentum / density[cell]!);
  }

  /** The energies are those of equations 2.4.30 to 2.4.33. The stress must be up to date. */
  diagnostics(): Record<string, number> {
    const { mesh, components } = this.problem,
      { integral: mass, min, max } = mesh.measure(this.state),
      density = this.density(),
      momenta: Record<string, number> = {};
    let mean = 0,
      fluctuating = 0;
    this.relax();
    for (const [i, axis] of AXES.slice(0, components).entries()) {
      const momentum = this.momentum(i),
        stress = mesh.read(this.cells.array(StressedCell.xx + i));
      momenta[`momentum_${axis}`] = mesh.measure(this.state.array(StressedState.momentumX + i)).integral;
      for (let cell = 0; cell < density.length; cell++) {
        mean += (mesh.cellVolume * momentum[cell]! * momentum[cell]!) / (2 * density[cell]!);
        fluctuating += (mesh.cellVolume * density[cell]! * stress[cell]!) / 2;
      }
    }
    return {
      ...{ mass, ...momenta, energy: mean + fluctuating, mean_energy: mean, fluctuating_energy: fluctuating },
      ...{ min_density: min, max_density: max, ...this.totals },
      floored_states: this.numbers.floored_states,
      floor_mass: mesh.measure(this.state.array(StressedState.added)).integral,
      substeps: this.numbers.volume_steps,
    };
  }

  save(): Fields {
    return {
      volumes: this.problem.mesh.read(this.state, StressedState.arrays),
      ...savedNumbers(this.numbers, this.totals),
    };
  }

  restore(arrays: Fields): void {
    this.problem.mesh.write(this.state, arrays.volumes!);
    restoreNumbers(arrays, this.numbers, this.totals);
  }

  private update(dt: number): void {
    const { updating, numbers } = this;
    updating.parameters.dt = dt;
    const { fault, repairs } = updating.run();
    if (fault < Infinity) {
      const advice =
        this.scheme === "vfroe"
          ? "The linearized flux does not keep it positive in strong waves or beside empty cells; the relaxation flux does"
          : "Lower time.cfl";
      throw runFailure(
        `the density has become negative or lost in ${this.problem.mesh.describeCell(fault)}. ${advice}`,
      );
    }
    numbers.floored_states += repairs;
    numbers.volume_steps++;
    this.sides.count(this.totals, dt);
  }

  private collapse(allowed: number): Error {
    const isSingle = !this.scheme.endsWith("two-speed"),
      advice = isSingle ? ". Beside empty cells, use the relaxation flux with scheme.wave_speed: two-speed" : "";
    return runFailure(
      `the time step has collapsed to ${brief(allowed, 3)}, because of a wave in ${this.problem.mesh.describeCell(this.limitAt)}${advice}`,
    );
  }
}

/** The largest density and speed of some populations. */
export function scalesOf(populations: Population[]): { density: number; speed: number } {
  const most = (arrays: Float64Array[]): number =>
    arrays.reduce((outer, own) => own.reduce((inner, value) => Math.max(inner, Math.abs(value)), outer), 0);
  return {
    density: most(populations.map(({ density }) => density)),
    speed: Math.max(
      most(populations.flatMap(({ velocity }) => velocity)),
      Math.sqrt(most(populations.flatMap(({ variance, seenVariance }) => [...variance, seenVariance]))),
    ),
  };
}
