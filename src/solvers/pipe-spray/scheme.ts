// The step of section 3 of the paper: push, injection, collisions, the volume fraction, and then the gas.
import { pointwise } from "../../case/pointwise.js";
import { PipeCount, PipeGas, PipeShape, PipeSum, PipeWork } from "../../generated/solvers.js";
import type { Fields } from "../../mesh/fields.js";
import type { Grid } from "../../mesh/grid.js";
import { sidesOf } from "../../mesh/schema.js";
import type { Runtime } from "../../runtime/runtime.js";
import { SPHERE } from "../drag.js";
import { Injection, atStart, checkPlaces, injectorsOf, noRoom } from "../injection/injection.js";
import { restoreNumbers, savedNumbers } from "../saved-numbers.js";
import { StepRule, runFailure } from "../step-rule.js";
import { budgetOf } from "./budget.js";
import { describeCell, describeCrowding, describeFault } from "./faults.js";
import { type PipeKernels, kernelsOf } from "./kernels.js";
import type { PipeConfig } from "./keys.js";
import { type Shape, shapeOf } from "./shape.js";
import { fillGas, startOf } from "./start.js";

const GAS_ROWS = Object.keys(PipeGas).slice(0, PipeGas.rows);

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
    const stretch = this.shape.rows[PipeShape.stretch]!;
    atStart(() => {
      fillGas(kernels, start, stretch, new Float64Array(start.length));
      this.step(0, 0, () => fillGas(kernels, start, stretch, this.fractions()));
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
      if (fault < Infinity) throw runFailure(describeFault(this.grid, this.fractions(), fault));
      if (busy < Infinity)
        throw runFailure(
          `each drop in ${describeCell(this.grid, busy)} would collide thousands of times in a step. Use a shorter step, narrower sizes, or collisions: none`,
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

  /** The drops' volume fraction in each cell, in the step that is being taken. */
  private fractions(): Float64Array {
    const { row, pipe } = this.kernels,
      stretch = this.shape.rows[PipeShape.stretch]!,
      unit = this.unitVolume / (this.area * pipe.values.spacing);
    return row("sums", PipeSum.volume).map((volume, cell) => stretch[cell]! * unit * volume);
  }

  private describeLimit(): string {
    const { waves, drops, drag } = this.state,
      crowding = describeCrowding(this.grid, this.fractions()),
      gas = `the gas's waves in ${describeCell(this.grid, this.fastestCell)}${crowding ? `, as ${crowding}` : ""}`;
    if (drag > Math.max(waves, drops)) return "the drag, which scheme.drag: implicit would lift";
    return drops > waves ? "the fastest drop, which may cross one cell in a step" : gas;
  }
}
