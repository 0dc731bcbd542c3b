// The stores, the tables and the kernels of the pipe: see assembly/pipe-spray/pipe.ts.
import { PipeCount, PipeDrop, PipeEnd, PipeGas, PipeShape, PipeSum, PipeWork } from "../../generated/solvers.js";
import type { Grid } from "../../mesh/grid.js";
import type { Block } from "../../runtime/heap.js";
import { pow } from "../../runtime/math.js";
import type { Runtime } from "../../runtime/runtime.js";
import { dropDragOf } from "../drag.js";
import { Parcels } from "../injection/parcels.js";
import { ParticleArrays } from "../particle-arrays.js";
import type { PipeConfig } from "./keys.js";
import type { Shape } from "./shape.js";

/** New parcels pass through a store of this size. */
const NURSERY = 1024;

export function kernelsOf(runtime: Runtime, config: PipeConfig, grid: Grid, shape: Shape, capacity: number) {
  const { gas, boundaries, seed } = config,
    cells = grid.cells[0]!,
    length = cells + 2,
    names = Object.keys(PipeDrop).slice(0, PipeDrop.arrays),
    drops = new ParticleArrays(runtime, capacity, names),
    nextDrops = new ParticleArrays(runtime, capacity, names),
    nursery = new Parcels(runtime, NURSERY, true),
    table = (rows: number, fill?: (block: Block) => void): Block => runtime.allocate(rows * length, fill),
    tables = {
      counts: table(PipeCount.rows),
      gas: table(PipeGas.rows),
      nextGas: table(PipeGas.rows),
      sums: table(PipeSum.rows),
      work: table(PipeWork.rows),
    },
    lost = runtime.allocate(2),
    isImplicit = config.scheme.drag === "implicit",
    { law } = config.drag,
    keepsRates = law !== "none" && (isImplicit || (law !== "constant" && law !== "inverse-radius"));
  const pipe = runtime.block("Pipe", {
    drops: drops.pointer,
    nextDrops: nextDrops.pointer,
    order: runtime.allocate(Math.ceil(capacity / 2)).pointer,
    rates: keepsRates ? runtime.allocate(capacity).pointer : 0,
    counts: tables.counts.pointer,
    shape: table(PipeShape.rows, ({ values }) => shape.rows.forEach((row, k) => values.set(row, k * length))).pointer,
    gas: tables.gas.pointer,
    nextGas: tables.nextGas.pointer,
    sums: tables.sums.pointer,
    length,
    cells,
    spacing: (grid.max[0]! - grid.min[0]!) / cells,
    isPeriodic: boundaries.xmin.type === "periodic",
    drag: dropDragOf(runtime, config, true),
    isImplicit,
    liquidDensity: config.particles.density,
    weight: 0,
    dt: 0,
  });

  const sorting = { pipe: pipe.pointer, nursery: nursery.pointer, waiting: 0, lost: lost.pointer },
    stepping = { pipe: pipe.pointer, collides: config.collisions.model !== "none", seed, step: 0 },
    once = { items: 1, nanoseconds: 0, serial: true },
    // A store is about half full.
    each = (nanoseconds: number) => ({
      items: cells,
      scratchRows: 1,
      nanoseconds: (nanoseconds * capacity) / 2 / cells,
    });
  const flow = {
    pipe: pipe.pointer,
    work: tables.work.pointer,
    constant: gas.pressure / pow(gas.density, gas.gamma),
    gamma: gas.gamma,
    isDirect: config.scheme.pressure === "direct",
    ...{ lowEnd: PipeEnd[boundaries.xmin.type], highEnd: PipeEnd[boundaries.xmax.type], lowValue: 0, highValue: 0 },
  };
  return {
    ...{ drops, nextDrops, nursery, pipe, lost },
    sort: runtime.job("sortPipeMovers", sorting, each(1)),
    admit: runtime.job("admitPipeDrops", sorting, once),
    plan: runtime.job("planPipeCells", sorting, once),
    step: runtime.job("stepPipeCells", stepping, each(3)),
    relax: runtime.job("relaxPipeDrops", stepping, each(3)),
    flow: runtime.job("advancePipeGas", flow, once),
    /** A view of a row. That of the fluxes has one more value, for the last face. */
    row: (name: Exclude<keyof typeof tables, "counts">, index: number): Float64Array =>
      tables[name].values.subarray(index * length, index * length + cells + Number(name === "work")),
    starts: (index: number): Int32Array => tables.counts.integers.subarray(index * length, index * length + cells + 1),
    /** Makes the next gas the present one. */
    turnGas(): void {
      [tables.gas, tables.nextGas] = [tables.nextGas, tables.gas];
      Object.assign(pipe.values, { gas: tables.gas.pointer, nextGas: tables.nextGas.pointer });
    },
  };
}

export type PipeKernels = ReturnType<typeof kernelsOf>;
