// The mean gas as the kernels take it: the arrays of `LangevinGas`.
import { LangevinGas } from "../../generated/solvers.js";
import type { Arrays } from "../../mesh/cartesian.js";
import type { Quantity } from "../../mesh/fields.js";
import { AXES } from "../../mesh/grid.js";
import { SIDE_NAMES } from "../../mesh/schema.js";
import { caseError } from "../../runtime/errors.js";
import { brief } from "../../runtime/words.js";
import { type GasSource, expressionSource, tableSource } from "./gas-sources.js";
import { AMOUNT, STRESSES } from "./keys.js";
import type { Problem } from "./problem.js";
import { type Reading, stressEntry } from "./readings.js";
import { type Sampled, Sampler, checkStress } from "./sampled.js";
import { solvedSource } from "./solved-gas.js";

/** After the gradients come three arrays for a mean velocity of the particles that the case gives. */
export const GIVEN_MEAN = LangevinGas.gradients + 9;
const ARRAYS = GIVEN_MEAN + 3;
/** Rounded stresses may add up to this much more than 2k. */
const TRACE_SLACK = 1.01;

/** An array of the gas at one time, over the cells. */
export type GasState = (array: number) => Float64Array;

function sourceOf(problem: Problem, sampler: Sampler): GasSource {
  const { gas = { model: "given" } } = problem.config;
  if (gas.model !== "given") return solvedSource(problem, gas);
  for (const [index, side] of problem.sides.entries()) {
    const key = Object.entries(side).find(([name, value]) => name.startsWith("gas_") && value !== undefined)?.[0];
    if (key) throw caseError(["boundaries", SIDE_NAMES[index]!, key], "only a solved gas has it; see gas.model");
  }
  if (!gas.table) return expressionSource(problem, gas, sampler);
  const twice = (["velocity", "k", "epsilon", "variance", "covariance", "pressure", "pressure_gradient"] as const).find(
    (key) => gas[key],
  );
  if (twice) throw caseError(["gas", twice], "with a table, all the gas's fields come from its columns");
  return tableSource(problem, gas.table);
}

export class MeanGas {
  readonly arrays: Arrays;
  readonly isSteady: boolean;
  readonly diagnostics: Record<string, number>;
  /** What the arrays hold. */
  state: GasState;
  /** What each array starts as. */
  private readonly given = new Map<number, Sampled | undefined>();
  /** The terms of -grad P/rho: the component, a factor, the values, and an array of the gas to multiply them by. */
  private readonly forces: [number, number, Sampled | undefined, number?][] = [];
  private readonly lagrangianTime?: Sampled;
  private readonly dragTime?: Sampled;
  private readonly pressure?: Sampled;
  private readonly hasStresses: boolean;

  constructor(private readonly problem: Problem) {
    const { mesh, reader, components, config } = problem,
      { langevin, drag } = config,
      { given } = this,
      sampler = new Sampler(reader);
    this.arrays = mesh.allocate(ARRAYS);
    const source = sourceOf(problem, sampler);
    for (const [i, axis] of AXES.slice(0, components).entries()) {
      given.set(LangevinGas.velocityX + i, source.value(`velocity_${axis}`));
      for (let j = 0; j < mesh.dimensions; j++)
        given.set(LangevinGas.gradients + 3 * i + j, source.slope(`velocity_${axis}`, j));
    }
    for (const name of ["k", "epsilon"] as const) given.set(LangevinGas[name], source.value(name));
    for (const [k, name] of STRESSES.entries()) given.set(LangevinGas.xx + k, source.value(name));
    this.hasStresses = given.get(LangevinGas.xx) !== undefined;
    if (langevin.model === "constants") {
      this.lagrangianTime = sampler.prepare(langevin.time, ["langevin", "time"], { above: 0 });
      given.set(LangevinGas.diffusion, sampler.prepare(langevin.diffusion, ["langevin", "diffusion"], AMOUNT));
      sampler
        .vector(langevin.forcing, ["langevin", "forcing"])
        ?.forEach((own, i) => given.set(LangevinGas.forceX + i, own));
    } else if (["particles", "hybrid"].includes(config.method.name)) {
      const missing = (["k", "epsilon"] as const).find((name) => !given.get(LangevinGas[name]));
      if (missing) throw caseError(["gas", missing], `the ${langevin.model} Langevin model needs it`);
    }
    if (langevin.model === "full")
      sampler
        .vector(langevin.mean_velocity, ["langevin", "mean_velocity"])
        ?.forEach((own, i) => given.set(GIVEN_MEAN + i, own));
    this.dragTime = drag?.time && sampler.prepare(drag.time, ["drag", "time"], { least: 0 });
    this.pressure = source.value("pressure");
    this.listForces(source);
    this.isSteady = sampler.isSteady;
    this.diagnostics = source.diagnostics ?? {};
    this.state = this.read(0);
    this.write(this.state);
  }

  /** Reads and checks the gas of a time, and changes nothing. */
  read(time: number): GasState {
    const { cells, config, drag, reader } = this.problem,
      { langevin } = config,
      all = new Float64Array(ARRAYS * cells),
      state: GasState = (array) => all.subarray(array * cells, (array + 1) * cells);
    for (const [array, sampled] of this.given) if (sampled) state(array).set(sampled(time));
    for (const [i, factor, sampled, weights] of this.forces) {
      const force = state(LangevinGas.forceX + i),
        values = sampled?.(time) ?? [],
        by = weights === undefined ? undefined : state(weights);
      for (let cell = 0; cell < values.length; cell++) force[cell]! += factor * values[cell]! * (by ? by[cell]! : 1);
    }
    const k = state(LangevinGas.k),
      epsilon = state(LangevinGas.epsilon),
      stresses = STRESSES.map((_, entry) => state(LangevinGas.xx + entry));
    if (this.hasStresses) {
      const path = config.gas?.model === "given" && config.gas.table ? ["gas", "table"] : ["gas", "variance"],
        traces = k.map((_, cell) => stresses[0]![cell]! + stresses[1]![cell]! + stresses[2]![cell]!),
        excess = traces.findIndex((trace, cell) => trace > 2 * TRACE_SLACK * k[cell]!);
      checkStress(stresses, ["gas", "covariance"], (cell) => reader.describe(cell));
      if (excess >= 0)
        throw caseError(
          path,
          `the variances add up to ${brief(traces[excess]!)}, above 2k = ${brief(2 * k[excess]!)}, in ${reader.describe(excess)}`,
        );
    } else for (const own of stresses.slice(0, 3)) own.set(k.map((value) => value / 1.5));

    const rate = state(LangevinGas.rate),
      diffusion = state(LangevinGas.diffusion);
    if (langevin.model === "constants") {
      rate.set(this.lagrangianTime!(time).map((own) => 1 / own));
      diffusion.set(diffusion.map((own) => own * own));
    } else {
      // T_L = k/((1/2 + 3 C0/4) epsilon). Without k the gas is laminar, and a particle sees its mean at once.
      rate.set(k.map((own, cell) => (own > 0 ? ((0.5 + 0.75 * langevin.c0) * epsilon[cell]!) / own : Infinity)));
      diffusion.set(k.map((own, cell) => (own > 0 ? langevin.c0 * epsilon[cell]! : 0)));
    }
    if (this.dragTime) state(LangevinGas.dragRate).set(this.dragTime(time).map((own) => 1 / Math.abs(own)));
    else state(LangevinGas.dragRate).fill(drag.rate);
    return state;
  }

  write(state: GasState): void {
    this.state = state;
    for (let array = 0; array < ARRAYS; array++) this.problem.mesh.write(this.arrays.array(array), state(array));
  }

  /** `clock` tells the time that the arrays are of. */
  readings(clock: () => number): Reading[] {
    const { config, components } = this.problem,
      featured = config.gas !== undefined && config.gas.model !== "given";
    const reading = (name: string, unit: string, array: number, more: Partial<Quantity> = {}): Reading[] =>
      this.given.get(array)
        ? [{ name: `gas_${name}`, unit, featured: false, ...more, read: () => this.state(array).slice() }]
        : [];
    return [
      ...AXES.slice(0, components).flatMap((axis, i) =>
        reading(`velocity_${axis}`, "m/s", LangevinGas.velocityX + i, { featured: featured && i === 0 }),
      ),
      ...reading("k", "m²/s²", LangevinGas.k, { featured }),
      ...reading("epsilon", "m²/s³", LangevinGas.epsilon),
      ...STRESSES.flatMap((name, entry) => reading(name, "m²/s²", LangevinGas.xx + entry)),
      ...(this.pressure
        ? [{ name: "gas_pressure", unit: "Pa", featured: false, read: () => this.pressure!(clock()).slice() }]
        : []),
    ];
  }

  /** Without a pressure the mean momentum balance gives it, -grad P/rho = U . grad U + div R, or tracers would gather where k is low. */
  private listForces(source: GasSource): void {
    const { config, components, mesh } = this.problem,
      { forces, pressure } = this,
      gradient = AXES.slice(0, components).map((axis) => source.value(`pressure_gradient_${axis}`)),
      hasGradient = gradient.some(Boolean);
    if (pressure && hasGradient) throw caseError(["gas"], "give its pressure or the gradient, not both");
    if ((pressure || hasGradient) && !config.gas?.density) throw caseError(["gas", "density"], "the pressure needs it");
    for (let i = 0; i < components; i++) {
      if (hasGradient) forces.push([i, -1 / config.gas!.density!, gradient[i]]);
      else if (pressure)
        forces.push([i, -1 / config.gas!.density!, i < mesh.dimensions ? source.slope("pressure", i) : undefined]);
      else if (config.langevin.model !== "constants")
        for (let j = 0; j < mesh.dimensions; j++) {
          forces.push([i, 1, this.given.get(LangevinGas.gradients + 3 * i + j), LangevinGas.velocityX + j]);
          if (this.hasStresses) forces.push([i, 1, source.slope(STRESSES[stressEntry(i, j)]!, j)]);
          else if (i === j) forces.push([i, 2 / 3, source.slope("k", j)]);
        }
    }
  }
}
