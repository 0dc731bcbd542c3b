// The fluid on one side of the slab. Its cells are counted from its wall, and its velocities point at the slab, so
// both sides are the same problem. The last cell is the cut cell, joined to its neighbour if it is under half a cell.
import { ColumnState, ColumnWork } from "../../generated/solvers.js";
import type { Fields } from "../../mesh/fields.js";
import type { Block } from "../../runtime/heap.js";
import type { Runtime, SharedBlock } from "../../runtime/runtime.js";
import type { GasState } from "../exact-riemann.js";
import type { SlabConfig } from "./keys.js";

const HELD = [ColumnState.mass, ColumnState.momentum, ColumnState.energy];

export class Column {
  private readonly block: SharedBlock<"GasColumn">;
  private state: Block;
  private next: Block;
  private readonly work: Block;
  private readonly added: Block;

  /** `sign` is the direction from the wall to the slab, and `length` the values from one array to the next. */
  constructor(
    runtime: Runtime,
    readonly name: "left" | "right",
    readonly wall: number,
    readonly sign: number,
    private readonly spacing: number,
    private readonly length: number,
    private readonly gas: SlabConfig["gas"],
  ) {
    this.state = runtime.allocate(ColumnState.arrays * length);
    this.next = runtime.allocate(ColumnState.arrays * length);
    this.work = runtime.allocate(ColumnWork.arrays * length);
    this.added = runtime.allocate(1);
    const arrays = { state: this.state.pointer, next: this.next.pointer, work: this.work.pointer };
    this.block = runtime.block("GasColumn", { cells: 0, pistonSpeed: 0, added: this.added.pointer, ...arrays });
  }

  get pointer(): number {
    return this.block.pointer;
  }

  get cells(): number {
    return this.block.values.cells;
  }

  /** The place of a cell's centre on the fixed grid. */
  placeOf(cell: number): number {
    return this.wall + this.sign * (cell + 0.5) * this.spacing;
  }

  /** `gap` is the distance from the wall to the slab. */
  fill(gap: number, stateAt: (x: number) => GasState): void {
    const { gamma, stiffening } = this.gas,
      cells = this.cellsFor(gap);
    this.setWidths(cells, gap);
    for (let cell = 0; cell < cells; cell++) {
      const width = this.held(ColumnState.width, cell),
        { density, velocity, pressure } = stateAt(this.wall + this.sign * (cell * this.spacing + width / 2)),
        energy = (pressure + gamma * stiffening) / (gamma - 1) + (density * velocity * velocity) / 2;
      for (const [k, value] of [density, this.sign * density * velocity, energy].entries())
        this.state.values[k * this.length + cell] = value * width;
    }
  }

  /** Readies the kernels for a slab of this velocity. */
  aim(velocity: number): void {
    this.block.values.pistonSpeed = this.sign * velocity;
    this.block.write();
  }

  /** After the faces have been solved. */
  ends(): { wallPressure: number; slabPressure: number; impedance: number } {
    const { cells, length } = this,
      work = this.work.values,
      last = (array: number): number => work[array * length + cells - 1]!;
    return {
      wallPressure: work[ColumnWork.facePressure * length]!,
      slabPressure: work[ColumnWork.facePressure * length + cells]!,
      impedance: Math.sqrt(last(ColumnWork.stiffness) * last(ColumnWork.density)),
    };
  }

  /**
   * Takes the step over, and returns the mass that it has added. A last cell of 3/2 of a cell's width gives up a whole
   * one in its own state (refinement), and one under half joins its neighbour (derefinement).
   */
  commit(gap: number): number {
    const { spacing, length, cells: before } = this,
      cells = this.cellsFor(gap),
      last = before - 1,
      share = spacing / (gap - last * spacing),
      next = this.next.values;
    for (const k of HELD) {
      const at = k * length + last;
      if (cells < before) next[at - 1]! += next[at]!;
      if (cells <= before) continue;
      next[at + 1] = next[at]! - share * next[at]!;
      next[at]! -= next[at + 1]!;
    }
    [this.state, this.next] = [this.next, this.state];
    Object.assign(this.block.values, { state: this.state.pointer, next: this.next.pointer });
    this.setWidths(cells, gap, Math.max(cells - 4, 0));
    return this.added.values[0]!;
  }

  /** Of a cell of the fixed grid that holds any of this fluid. */
  stateOf(cell: number): GasState {
    const { gamma, stiffening } = this.gas,
      own = Math.min(cell, this.cells - 1),
      [mass, momentum, energy] = HELD.map((k) => this.held(k, own) / this.held(ColumnState.width, own)),
      speed = momentum! / mass!;
    return {
      density: mass!,
      velocity: this.sign * speed + 0,
      pressure: (gamma - 1) * (energy! - (momentum! * speed) / 2) - gamma * stiffening,
    };
  }

  total(array: number): number {
    return this.view(array).reduce((sum, value) => sum + value, 0);
  }

  save(): Fields {
    return Object.fromEntries(HELD.map((k) => [this.keyOf(k), this.view(k).slice()]));
  }

  restore(arrays: Fields, gap: number): void {
    for (const k of HELD) this.state.values.set(arrays[this.keyOf(k)]!, k * this.length);
    this.setWidths(this.cellsFor(gap), gap);
  }

  private keyOf(array: number): string {
    return `${this.name}_${Object.keys(ColumnState)[array]}`;
  }

  private view(array: number): Float64Array {
    return this.state.values.subarray(array * this.length, array * this.length + this.cells);
  }

  private held(array: number, cell: number): number {
    return this.state.values[array * this.length + cell]!;
  }

  private cellsFor(gap: number): number {
    return Math.floor(gap / this.spacing + 0.5);
  }

  /** The kernels read the one width after the last, which is 0. A step changes the count by one at most, so it renews only the last few. */
  private setWidths(cells: number, gap: number, from = 0): void {
    const start = ColumnState.width * this.length,
      { values } = this.state;
    for (const own of [values, this.next.values]) own.fill(this.spacing, start + from, start + cells - 1);
    values[start + cells - 1] = gap - (cells - 1) * this.spacing;
    values[start + cells] = 0;
    this.block.values.cells = cells;
  }
}
