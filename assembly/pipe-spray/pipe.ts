// What the kernels of the thick spray in a pipe share (Benjelloun, Desvillettes, Ghidaglia and Nielsen 2012).
import { Real, real, root } from "lanes";
import { Doubles, Integers } from "../lanes/tile";
import { Store } from "../particles/store";
import { DropDrag, modelRate, sphereRate } from "../sources/drop-drag";

/** A drop's place along the pipe; its velocity along it, across it in the plane of the bends, and sideways; its radius. */
export enum PipeDrop {
  x,
  u,
  v,
  w,
  radius,
  arrays,
}

/** Of each cell: its low face, the angle's slope, delta of eq. 28, and gravity along and across the pipe. */
export enum PipeShape {
  face,
  bend,
  stretch,
  along,
  across,
  rows,
}

/** The unknowns W of eqs. 28-29, the volume fraction alpha of the gas, and what follows from them. */
export enum PipeGas {
  mass,
  momentum,
  voidage,
  density,
  velocity,
  pressure,
  rows,
}

/** Sums over a cell's drops: r^2, r^3, r^3 u; and with k their rate of drag, r^3 k and r^3 k u. */
export enum PipeSum {
  surface,
  volume,
  flow,
  drag,
  dragFlow,
  rows,
}

/** Whole numbers for each cell: where its drops start in the two stores, and how many go left, go right and are born. */
export enum PipeCount {
  start,
  nextStart,
  leftward,
  rightward,
  born,
  rows,
}


@unmanaged
export class Pipe {
  /** The drops, cell by cell. A step writes the other store, so that one that fails changes nothing. */
  drops: Store;
  nextDrops: Store;
  /** For each cell, its drops that stay, go left and go right, in turn. */
  order: Integers;
  /** For each of the next drops its rate of drag k, or k/(1 + k dt) if that is implicit. 0 if it is cheap to work out again. */
  rates: Doubles;
  /** Tables, whose rows are `length` apart. */
  counts: Integers;
  shape: Doubles;
  gas: Doubles;
  nextGas: Doubles;
  sums: Doubles;
  length: i32;
  cells: i32;
  spacing: f64;
  isPeriodic: bool;
  drag: DropDrag;
  /** Whether drag is solved for both phases together, after the other forces. */
  isImplicit: bool;
  liquidDensity: f64;
  /** R: the drops of a parcel over the area of the pipe. */
  weight: f64;
  dt: f64;


  @inline count(row: i32, cell: i32): i32 {
    return this.counts[row * this.length + cell];
  }


  @inline setCount(row: i32, cell: i32, value: i32): void {
    this.counts[row * this.length + cell] = value;
  }


  @inline shapeAt(row: i32, cell: i32): f64 {
    return this.shape[row * this.length + cell];
  }


  @inline gasAt(row: i32, cell: i32): f64 {
    return this.gas[row * this.length + cell];
  }

  /** The cell on one side, or -1 beyond an open end. */
  @inline beside(cell: i32, side: i32): i32 {
    const other = cell + side;
    return <u32>other < <u32>this.cells ? other : this.isPeriodic ? other - side * this.cells : -1;
  }

  /** Centred, and one-sided in an end cell. */
  gradient(values: Doubles, cell: i32): f64 {
    const before = this.beside(cell, -1),
      after = this.beside(cell, 1),
      span = <i32>(before >= 0) + <i32>(after >= 0);
    return span == 0
      ? 0
      : (values[after < 0 ? cell : after] - values[before < 0 ? cell : before]) / (span * this.spacing);
  }
}

/** The drag coefficient of eq. 15 over a drop's mass, in the gas of a cell at the start of the step. */
@inline export function pipeDragRate(p: Pipe, cell: i32, radius: Real, u: Real, v: Real, w: Real): Real {
  if (!p.drag.isOfSpheres) return modelRate(p.drag, radius);
  const along = real(p.gasAt(PipeGas.velocity, cell)) - u,
    massSlip = real(p.gasAt(PipeGas.density, cell)) * root(along * along + v * v + w * w);
  return sphereRate(p.drag, radius, massSlip, real(1 - p.gasAt(PipeGas.voidage, cell)));
}
