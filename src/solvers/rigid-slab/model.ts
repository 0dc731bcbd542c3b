import { ColumnState } from "../../generated/solvers.js";
import type { Trend } from "../../mesh/chart.js";
import type { Fields } from "../../mesh/fields.js";
import type { Grid } from "../../mesh/grid.js";
import { caseError } from "../../runtime/errors.js";
import type { Job, Runtime } from "../../runtime/runtime.js";
import { brief } from "../../runtime/words.js";
import type { GasState } from "../exact-riemann.js";
import { lastOf, lineOf, regionsAt } from "../line-gas.js";
import { restoreNumbers, savedNumbers } from "../saved-numbers.js";
import type { Model } from "../solver.js";
import { StepRule, runFailure } from "../step-rule.js";
import { Column } from "./column.js";
import { QUANTITIES, fieldsOf, pistonSolution } from "./fields.js";
import type { SlabConfig } from "./keys.js";

/** With fewer cells of fluid on a side, its cut cell has no neighbour to join. */
const LEAST_GAP = 1.5;
/** Vacuum, as shares of the least density and of the largest squared speed of sound at the start. */
const VACUUM_DENSITY = 1e-15,
  VACUUM_SOUND = 1e-12;
const NOTABLE_DRIFT = 0.05;

export class SlabModel implements Model {
  readonly method = "Lagrange-projection";
  readonly grid: Grid;
  readonly quantities = QUANTITIES;
  readonly trends: Trend[] = [
    { name: "position of the slab", y: { name: "x", unit: "m" }, diagnostics: ["slab_position"] },
    { name: "velocity of the slab", y: { name: "velocity", unit: "m/s" }, diagnostics: ["slab_velocity"] },
    { name: "energy over time", y: { name: "energy", unit: "J/m²" }, diagnostics: ["energy", "slab_energy"] },
  ];
  readonly exact: Model["exact"];
  private readonly columns: Column[];
  private readonly spacing: number;
  private readonly length: number;
  private readonly mass: number;
  private readonly faces: Job<"solveColumnFaces">;
  private readonly update: Job<"advanceColumns">;
  private readonly rule: StepRule;
  private readonly slab: { slab_position: number; slab_velocity: number };
  private readonly counts = { wall_impulse: 0, clipped_faces: 0, cold_cells: 0, vacuum_cells: 0, floor_mass: 0 };
  private readonly firstEnergy: number;
  /** The cell that limits the step, or -1 if the slab does. */
  private limit = -1;

  constructor(
    private readonly config: SlabConfig,
    runtime: Runtime,
  ) {
    const { gas, slab } = config,
      { cells, min, max } = (this.grid = lineOf(config.mesh)),
      spacing = (this.spacing = (max[0]! - min[0]!) / cells[0]!),
      length = (this.length = cells[0]! + 4);
    this.mass = slab.density * slab.length;
    this.slab = { slab_position: slab.position[0]!, slab_velocity: slab.velocity[0]! };
    this.columns = [
      new Column(runtime, "left", min[0]!, 1, spacing, length, gas),
      new Column(runtime, "right", max[0]!, -1, spacing, length, gas),
    ];
    const gaps = this.gapsAt(slab.position[0]!),
      near = this.nearWall(gaps);
    if (near) throw caseError(["slab", "position"], `the slab must start clear of the walls, but ${near}`);
    const [left, right] = this.columns.map((column) => column.pointer) as [number, number],
      parameters = { left, right, stride: 8 * length, ...gas, leastDensity: Infinity, leastSoundSquared: 0, dt: 0 },
      work = { items: 2, nanoseconds: 3 * cells[0]! };
    this.faces = runtime.job("solveColumnFaces", parameters, work);
    this.update = runtime.job("advanceColumns", parameters, work);
    this.rule = new StepRule(config.time, 0.5, () =>
      this.limit < 0 ? "a slab so much lighter than the fluid" : this.describe(this.limit),
    );

    const paint = regionsAt(config.initial, { above: 0 - gas.stiffening, most: 1e100 });
    const stateAt = (x: number): GasState => {
      const painted = paint(x),
        [density, pressure] = (["density", "pressure"] as const).map((key) => {
          const value = lastOf(painted, key);
          if (value === undefined) throw caseError(["initial"], `no region gives the gas a ${key} at x = ${brief(x)}`);
          return value;
        }) as [number, number],
        sound = (gas.gamma * (pressure + gas.stiffening)) / density;
      parameters.leastDensity = Math.min(parameters.leastDensity, VACUUM_DENSITY * density);
      parameters.leastSoundSquared = Math.max(parameters.leastSoundSquared, VACUUM_SOUND * sound);
      return { density, pressure, velocity: lastOf(painted, "velocity") ?? 0 };
    };
    for (const [k, column] of this.columns.entries()) column.fill(gaps[k]!, stateAt);
    this.exact = pistonSolution(config, this.grid, this.columns, gaps);
    this.firstEnergy = this.diagnostics().energy!;
  }

  advance(_: number, maxDt: number): number {
    const { slab, counts, columns, mass } = this;
    for (const column of columns) column.aim(slab.slab_velocity);
    const { highest, highestAt, count: clipped, repairs: cold } = this.faces.run(),
      [left, right] = columns.map((column) => column.ends()) as [Ends, Ends],
      // The fluid damps the slab at this rate, which an explicit step must resolve.
      damping = (left.impedance + right.impedance) / mass;
    this.limit = damping > highest ? -1 : highestAt;
    const dt = this.rule.next(1 / Math.max(highest, damping), maxDt),
      position = slab.slab_position + dt * slab.slab_velocity,
      gaps = this.gapsAt(position),
      near = this.nearWall(gaps);
    if (near)
      throw runFailure(`the slab has reached a wall, at ${brief(Math.abs(slab.slab_velocity), 4)} m/s: ${near}`);
    this.update.parameters.dt = dt;
    const { fault, count: filled } = this.update.run();
    if (fault < Infinity)
      throw runFailure(`${this.describe(fault)} has lost all its mass, or is not finite. Lower time.cfl`);

    for (const [k, column] of columns.entries()) counts.floor_mass += column.commit(gaps[k]!);
    slab.slab_position = position;
    slab.slab_velocity += (dt * (left.slabPressure - right.slabPressure)) / mass;
    counts.wall_impulse += dt * (left.wallPressure - right.wallPressure);
    counts.clipped_faces += clipped;
    counts.cold_cells += cold;
    counts.vacuum_cells += filled;
    return dt;
  }

  field(name: string): Float64Array {
    const { slab_position: position, slab_velocity: velocity } = this.slab,
      sides = this.gapsAt(position).map((gap, k) => ({
        gap,
        stateOf: (cell: number) => this.columns[k]!.stateOf(cell),
      }));
    return fieldsOf(this.grid, sides, { density: this.config.slab.density, velocity })[name]!;
  }

  diagnostics(): Record<string, number> {
    const [left, right] = this.columns as [Column, Column],
      { slab_velocity: velocity } = this.slab,
      kinetic = (this.mass * velocity * velocity) / 2;
    return {
      ...this.slab,
      gas_mass_left: left.total(ColumnState.mass),
      gas_mass_right: right.total(ColumnState.mass),
      momentum_x: left.total(ColumnState.momentum) - right.total(ColumnState.momentum) + this.mass * velocity,
      energy: left.total(ColumnState.energy) + right.total(ColumnState.energy) + kinetic,
      slab_energy: kinetic,
      ...this.counts,
    };
  }

  warnings(): string[] {
    const drift = Math.abs(this.diagnostics().energy! / this.firstEnergy - 1);
    return drift > NOTABLE_DRIFT
      ? [`The total energy has drifted by ${brief(100 * drift, 2)} %. More cells or a lower time.cfl make that less.`]
      : [];
  }

  save(): Fields {
    return { ...this.columns[0]!.save(), ...this.columns[1]!.save(), ...savedNumbers(this.slab, this.counts) };
  }

  restore(arrays: Fields): void {
    restoreNumbers(arrays, this.slab, this.counts);
    for (const [k, gap] of this.gapsAt(this.slab.slab_position).entries()) this.columns[k]!.restore(arrays, gap);
  }

  private gapsAt(position: number): number[] {
    return this.columns.map(({ wall, sign }) => sign * (position - wall) - this.config.slab.length / 2);
  }

  private nearWall(gaps: number[]): string | undefined {
    const k = gaps.findIndex((gap) => !(gap / this.spacing >= LEAST_GAP));
    if (k < 0) return undefined;
    const remedy = gaps[k]! > 0 ? ". With more cells it can come nearer" : "";
    return `the gap on its ${this.columns[k]!.name} is ${brief(gaps[k]!, 3)} m, less than ${LEAST_GAP} cells${remedy}`;
  }

  private describe(index: number): string {
    return `the fluid at x = ${brief(this.columns[Math.floor(index / this.length)]!.placeOf(index % this.length))}`;
  }
}

type Ends = ReturnType<Column["ends"]>;
