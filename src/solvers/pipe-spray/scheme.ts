// The step of section 3 of the paper: push, injection, collisions, the volume fraction, and then the gas.
import { pointwise } from "../../case/pointwise.js";
import { PipeCount, PipeFault, PipeGas, PipeShape, PipeSum, PipeWork } from "../../generated/solvers.js";
import type { Fields } from "../../mesh/fields.js";
import { type Grid, cellCentre, cellCentres } from "../../mesh/grid.js";
import { sidesOf } from "../../mesh/schema.js";
import { caseError } from "../../runtime/errors.js";
import { pow } from "../../runtime/math.js";
import type { Runtime } from "../../runtime/runtime.js";
import { brief } from "../../runtime/words.js";
import { SPHERE } from "../drag.js";
import { Injection, atStart, checkPlaces, injectorsOf, noRoom } from "../injection/injection.js";
import { lastOf, regionsAt } from "../line-gas.js";
import { restoreNumbers, savedNumbers } from "../saved-numbers.js";
import { StepRule, runFailure } from "../step-rule.js";
import { budgetOf } from "./budget.js";
import { type PipeKernels, kernelsOf } from "./kernels.js";
import type { PipeConfig } from "./keys.js";
import { type Shape, shapeOf } from "./shape.js";

/** Above this volume fraction the model, which has no pressure of the drops, does not hold. */
export const VALID_FRACTION = 0.2;

/** The density and the velocity of the gas in each cell at the start. */
function startOf({ initial, gas }: PipeConfig, grid: Grid): { density: number; velocity: number }[] {
  const both = initial.findIndex((region) => region.gas.density && region.gas.pressure);
  if (both >= 0)
    throw caseError(["initial", both, "gas"], "the pressure follows from the density; give one or the other");
  const paint = regionsAt(initial, { above: 0, most: 1e100 });
  return Array.from(cellCentres(grid, 0), (x) => {
    const painted = paint(x).map(({ density, pressure, velocity }) => ({
      density: pressure === undefined ? density : gas.density * pow(pressure / gas.pressure, 1 / gas.gamma),
      velocity,
    }));
    return { density: lastOf(painted, "density") ?? gas.density, velocity: lastOf(painted, "velocity") ?? 0 };
  });
}

export class PipeScheme {
  readonly kernels: PipeKernels;
  readonly shape: Shape;
  readonly injection: Injection;
  readonly area: number;
  readonly totals = { parcels_out: 0, mass_out: 0, gas_mass_in: 0, gas_mass_out: 0, collisions: 0 };
  /** The drops of a parcel; and 1 over the steps that the gas's waves, the fastest drop and the drag allow. */
  readonly state = { step: 0, weight: 0, waves: 0, drops: 0, drag: 0 };
  private readonly rule: StepRule;
  private readonly ends: ((time: number) => number)[];
  private fastestCell = 0;

  constructor(
    private readonly config: PipeConfig,
    private readonly grid: Grid,
    runtime: Runtime,
  ) {
    const [low, high] = [grid.min[0]!, grid.max[0]!],
      injectors = injectorsOf(config, low),
      start = startOf(config, grid),
      sides = sidesOf(config.boundaries, 1);
    checkPlaces(
      injectors,
      ([x]) => !(low <= x! && x! <= high) && `outside the pipe, which runs from x = ${low} to ${high}`,
    );
    this.ends = sides.map((side, k) => {
      if (side.type === "periodic") return () => 0;
      const path = ["boundaries", k ? "xmax" : "xmin"],
        value =
          side.type === "inflow"
            ? pointwise(side.mass_flux, [...path, "mass_flux"])
            : pointwise(side.pressure, [...path, "pressure"], { above: 0 });
      return (time) => value([k ? high : low], time);
    });
    this.shape = shapeOf(config, grid);
    this.area = (Math.PI * config.pipe.diameter * config.pipe.diameter) / 4;
    const gasSpeed = Math.max(
        ...sides.map((side, k) => (side.type === "inflow" ? this.ends[k]!(config.time.end) / config.gas.density : 0)),
        start.reduce((sum, { velocity }) => sum + Math.abs(velocity), 0) / start.length,
      ),
      { weight, capacity } = budgetOf(config, grid, this.shape, injectors, gasSpeed),
      kernels = (this.kernels = kernelsOf(runtime, config, grid, this.shape, capacity));
    this.state.weight = weight;
    this.injection = new Injection(runtime, config, injectors, kernels.nursery, {
      weight,
      makeRoom: () => this.admit(),
    });
    this.rule = new StepRule(config.time, 0.8, () => this.describeLimit());

    // The gas fills what the first drops leave free, so they are placed before it is weighed.
    const stretch = this.shape.rows[PipeShape.stretch]!,
      setGas = (voidage: (cell: number) => number): void => {
        for (const [row, of] of [
          [PipeGas.density, (cell: number) => start[cell]!.density],
          [PipeGas.velocity, (cell: number) => start[cell]!.velocity],
          [PipeGas.voidage, voidage],
          [PipeGas.mass, (cell: number) => (voidage(cell) * start[cell]!.density) / stretch[cell]!],
          [PipeGas.momentum, (cell: number) => kernels.row("gas", PipeGas.mass)[cell]! * start[cell]!.velocity],
        ] as const)
          kernels.row("gas", row).set(start.map((_, cell) => of(cell)));
      };
    atStart(() => {
      setGas(() => 1);
      this.step(0, 0, () => setGas((cell) => 1 - this.fractionAt(cell)));
    });
  }

  advance(time: number, maxDt: number): number {
    const { waves, drops, drag } = this.state,
      dt = this.rule.next(1 / Math.max(waves, drops, drag), maxDt);
    this.step(time, dt);
    return dt;
  }

  /** The volume of a parcel whose drops have a radius of 1. */
  get unitVolume(): number {
    return SPHERE * this.state.weight;
  }

  save(): Fields {
    const { drops, row, starts } = this.kernels,
      rows = GAS_ROWS.map((name, index) => [`gas_${name}`, row("gas", index).slice()]),
      cells = Float64Array.from(starts(PipeCount.start));
    return {
      ...drops.save(),
      cell_starts: cells,
      ...Object.fromEntries(rows),
      ...this.injection.save(),
      ...savedNumbers(this.totals, this.state),
    };
  }

  restore(arrays: Fields): void {
    const { drops, row, starts } = this.kernels;
    drops.restore(arrays);
    starts(PipeCount.start).set(arrays.cell_starts!);
    for (const [index, name] of GAS_ROWS.entries()) row("gas", index).set(arrays[`gas_${name}`]!);
    this.injection.restore(arrays);
    restoreNumbers(arrays, this.totals, this.state);
  }

  /** `beforeGas` runs once the drops have moved. */
  private step(time: number, dt: number, beforeGas?: () => void): void {
    const { kernels, state, totals, config } = this,
      { pipe, drops, nursery, lost, row, starts } = kernels;
    Object.assign(pipe.values, { dt, weight: state.weight / this.area });
    pipe.write();
    lost.values.fill(0);
    nursery.recount(0);
    kernels.admit.parameters.waiting = 0;
    kernels.step.parameters.step = state.step;
    try {
      this.injection.release(time, dt);
      this.admit();
      kernels.sort.run();
      kernels.plan.run();
      const { highest: crossing, lowest: stiffest, count: collisions, fault: busy } = kernels.step.run();
      beforeGas?.();
      Object.assign(kernels.flow.parameters, {
        lowValue: this.ends[0]!(time + dt / 2),
        highValue: this.ends[1]!(time + dt / 2),
      });
      const { highest: waves, highestAt, lowest: braking, fault } = kernels.flow.run();
      if (fault < Infinity) throw runFailure(this.describeFault(fault));
      if (busy < Infinity)
        throw runFailure(
          `each drop in ${this.describeCell(busy)} would collide thousands of times in a step. Use a shorter step, narrower sizes, or collisions: none`,
        );
      const isImplicit = config.scheme.drag === "implicit";
      if (isImplicit && config.drag.law !== "none") kernels.relax.run();
      Object.assign(state, { waves, drops: crossing, drag: isImplicit ? 0 : -(stiffest + braking) });
      this.fastestCell = highestAt;
      totals.collisions += collisions;
    } catch (error) {
      this.injection.undo();
      throw error;
    }

    drops.exchange(kernels.nextDrops);
    starts(PipeCount.start).set(starts(PipeCount.nextStart));
    drops.recount(starts(PipeCount.start).at(-1)!);
    kernels.turnGas();
    state.step++;
    totals.parcels_out += lost.values[0]!;
    totals.mass_out += config.particles.density * this.unitVolume * lost.values[1]!;
    if (pipe.values.isPeriodic) return;
    const fluxes = row("work", PipeWork.massFlux);
    for (const inward of [fluxes[0]!, -fluxes.at(-1)!])
      totals[inward > 0 ? "gas_mass_in" : "gas_mass_out"] += dt * this.area * Math.abs(inward);
  }

  private admit(): void {
    const { admit, drops, nursery } = this.kernels;
    if (drops.count + admit.parameters.waiting + nursery.count > drops.capacity)
      throw noRoom(drops.capacity, "parcels.weight");
    admit.parameters.waiting += admit.run().count;
    nursery.recount(0);
  }

  /** In the step that is being taken. */
  private fractionAt(cell: number): number {
    const { row, pipe } = this.kernels,
      volume = this.unitVolume * row("sums", PipeSum.volume)[cell]!;
    return (this.shape.rows[PipeShape.stretch]![cell]! * volume) / (this.area * pipe.values.spacing);
  }

  private describeCell(cell: number): string {
    return `cell ${cell} at x = ${brief(cellCentre(this.grid, 0, cell))}`;
  }

  private describeFault(fault: number): string {
    const kind = fault % PipeFault.kinds,
      cell = (fault - kind) / PipeFault.kinds,
      end = cell === 0 ? "xmin" : "xmax",
      crowding = this.describeCrowding(),
      explained = (symptom: string, remedy: string): string =>
        crowding ? `${symptom}, as ${crowding}` : `${symptom}. ${remedy}`;
    if (kind === PipeFault.filled) return crowding!;
    if (kind === PipeFault.supersonic)
      return explained(`the gas at ${end} is supersonic`, "Only an outflow can let such a stream out");
    if (kind === PipeFault.choked)
      return explained(
        `the gas cannot reach the pressure of ${end} below the speed of sound`,
        "Give one nearer to the pipe's",
      );
    return explained(
      `the gas in ${this.describeCell(cell)} has no mass left, or is not finite`,
      "Use more parcels, or a lower time.cfl",
    );
  }

  private describeCrowding(): string | undefined {
    const fractions = this.shape.angles.map((_, cell) => this.fractionAt(cell)),
      most = fractions.reduce((a, b) => Math.max(a, b));
    if (!(most > VALID_FRACTION)) return undefined;
    const state = most < 1 ? "filling" : "filled";
    return `${this.describeCell(fractions.indexOf(most))} is ${state} with liquid: the drops take up ${brief(most, 3)} of it, because they pile up or the parcels are too heavy`;
  }

  private describeLimit(): string {
    const { waves, drops, drag } = this.state,
      crowding = this.describeCrowding(),
      gas = `the gas's waves in ${this.describeCell(this.fastestCell)}${crowding ? `, as ${crowding}` : ""}`;
    if (drag > Math.max(waves, drops)) return "the drag, which scheme.drag: implicit would lift";
    return drops > waves ? "the fastest drop, which may cross one cell in a step" : gas;
  }
}

const GAS_ROWS = Object.keys(PipeGas).slice(0, PipeGas.rows);
