// The stores and the kernels of the breakup solver.
import { compileExpression } from "../../case/expression.js";
import { type Field, ZERO } from "../../case/field.js";
import { Litter, Pace, Parcel, ParcelTotal, WaveRow } from "../../generated/solvers.js";
import type { Runtime } from "../../runtime/runtime.js";
import { ROW_BYTES, TILE } from "../../runtime/wasm.js";
import { dropDragOf } from "../drag.js";
import { Parcels } from "../injection/parcels.js";
import type { BreakupConfig } from "./keys.js";

const VARIABLES = ["x", "y", "z", "t"];

/** The address of a field's program for `runRate`, and the rows of stack that it needs. */
function programOf(runtime: Runtime, { source }: Field, { parameters = {} }: BreakupConfig) {
  if (typeof source !== "function") {
    const scope = { variables: VARIABLES, timed: false, constants: new Map(Object.entries(parameters)) },
      { code, depth } = compileExpression(String(source), scope);
    return { pointer: runtime.doubles(code).pointer, depth };
  }
  const { pointer } = runtime.hostProgram((memory, variables, values) => {
    for (let cell = 0; cell < 8 * TILE; cell += 8) {
      const at = (row: number): number => memory.getFloat64(variables + row * ROW_BYTES + cell, true);
      memory.setFloat64(values + cell, Number(source(at(0), at(1), at(2), at(3))), true);
    }
  });
  return { pointer, depth: 1 };
}

export function kernelsOf(runtime: Runtime, config: BreakupConfig, capacity: number) {
  const { gas, particles, wave, gravity = [], seed } = config,
    parcels = new Parcels(runtime, capacity),
    moved = new Parcels(runtime, capacity),
    litters = runtime.allocate(Litter.arrays * parcels.length).pointer,
    paces = runtime.allocate((Pace.sums * parcels.length) / TILE),
    totals = runtime.allocate(ParcelTotal.count),
    fields = [...[0, 1, 2].map((axis) => gas.velocity?.[axis] ?? ZERO), gas.density],
    programs = fields.map((field) => programOf(runtime, field, config));
  const model = runtime.block("WaveModel", {
    surfaceTension: particles.surface_tension,
    viscousRoot: particles.viscosity / Math.sqrt(particles.density * particles.surface_tension),
    capillaryRoot: Math.sqrt(particles.surface_tension / particles.density),
    taylorExponent: wave.taylor_exponent,
    sizeFactor: wave.size_factor,
    timeFactor: wave.time_factor,
    kickFactor: wave.kick_factor,
  });
  const stripping = {
    ...{
      store: parcels.pointer,
      moved: moved.pointer,
      litters,
      drag: dropDragOf(runtime, config),
      model: model.pointer,
    },
    programs: runtime.integers(programs.map(({ pointer }) => pointer)).pointer,
    gravity: runtime.doubles([0, 1, 2].map((axis) => gravity[axis] ?? 0)).pointer,
    gasViscosity: gas.viscosity,
    hasCriterion: wave.criterion,
    isStochastic: config.method.name === "stochastic",
    paces: paces.pointer,
    ...{ seed, step: 0, time: 0, dt: 0, speed: 0 },
  };
  const work = {
      items: Math.ceil(capacity / TILE),
      scratchRows:
        Parcel.arrays + 9 + Pace.sums + Litter.arrays + WaveRow.rows + Math.max(...programs.map(({ depth }) => depth)),
      nanoseconds: 25 * TILE,
      serial: fields.some(({ source }) => typeof source === "function"),
    },
    once = { items: 1, scratchRows: 1, nanoseconds: 0, serial: true };
  return {
    parcels,
    moved,
    paces,
    totals,
    total: runtime.job("totalParcels", { store: parcels.pointer, totals: totals.pointer }, once),
    strip: runtime.job("stripParcels", stripping, work),
    waves: runtime.job("readWaves", stripping, work),
    emit: runtime.job("emitChildren", { store: parcels.pointer, litters, most: 0, seed, step: 0 }, once),
    merge: runtime.job("mergeParcels", { store: parcels.pointer, spare: moved.pointer }, once),
  };
}

export type BreakupKernels = ReturnType<typeof kernelsOf>;
