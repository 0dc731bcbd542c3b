// One droplet of a pure liquid: see assembly/sources/pure-film.ts.
import { ZERO } from "../../case/field.js";
import { type Pointwise, pointwise } from "../../case/pointwise.js";
import { PureRow, StepRow } from "../../generated/solvers.js";
import type { Chart, Curve, Trend } from "../../mesh/chart.js";
import type { Fields, Quantity } from "../../mesh/fields.js";
import type { Grid } from "../../mesh/grid.js";
import { caseError } from "../../runtime/errors.js";
import type { Block } from "../../runtime/heap.js";
import { exp } from "../../runtime/math.js";
import type { Job, Runtime } from "../../runtime/runtime.js";
import { brief, quoted } from "../../runtime/words.js";
import { type Carrier, type Liquid, carrierOf, checkLiquid, filmBlock, hottestOf, liquidOf } from "../pure-liquid.js";
import type { Model } from "../solver.js";
import { LEAST_STEPS, StepRule, runFailure } from "../step-rule.js";
import type { PureConfig } from "./schema.js";

const UNITS: Record<string, string> = {
  diameter: "m",
  temperature: "K",
  mass: "kg",
  mass_flow: "kg/s",
  heat_flow: "W",
  lifetime: "s",
};
/** After the rows come the age and the integrator's step. Its scratch has five copies of a state of three. */
const AGE = PureRow.rows,
  STEPPER_ROWS = StepRow.rows + 15;

function checkCase({ properties, film_radius, radius, measured }: PureConfig): void {
  const stray = Object.entries({ properties, film_radius, radius: radius === "paper" }).find(([, given]) => given);
  if (stray) throw caseError([stray[0]], "this key belongs to discrete, qmom and dqmom");
  if (measured && (!measured.time === !measured.reduced_time || !measured.diameter === !measured.reduced_area))
    throw caseError(["measured"], "give one of time and reduced_time, and one of diameter and reduced_area");
}

export class PureDropletModel implements Model {
  readonly method: string;
  readonly grid: Grid = { cells: [], min: [], max: [] };
  readonly quantities: Quantity[] = Object.entries(UNITS).map(([name, unit]) => ({ name, unit, featured: true }));
  readonly trends: Trend[] = ["temperature", "mass_flow"].map((name) => ({
    name: `${name.replace("_", " ")} over time`,
    y: { name: name.replace("_", " "), unit: UNITS[name]! },
    diagnostics: [name],
  }));
  private readonly liquid: Liquid;
  private readonly carrier: Carrier;
  private readonly gas: Record<"temperature" | "pressure" | "slip" | "vapour", Pointwise>;
  private readonly values: Block;
  private readonly job: Job<"advancePureDroplet">;
  private readonly rule: StepRule;
  private sourceSteps = 0;
  /** Times and areas in turn, for the chart. */
  private trace: number[] = [];

  constructor(
    private readonly config: PureConfig,
    runtime: Runtime,
  ) {
    checkCase(config);
    const { method, initial, gas, stop } = config,
      liquid = (this.liquid = liquidOf(config.fuel, ["fuel"])),
      vapours = Object.entries(gas.vapour ?? {}),
      other = vapours.find(([name]) => name.toLowerCase() !== liquid.name.toLowerCase());
    if (other)
      throw caseError(["gas", "vapour", other[0]], `the only vapour is that of the fuel, ${quoted(liquid.name)}`);
    this.method = method.name;
    this.carrier = carrierOf(gas.species ?? "air");
    this.gas = {
      temperature: pointwise(gas.temperature, ["gas", "temperature"], { above: 0 }),
      pressure: pointwise(gas.pressure, ["gas", "pressure"], { above: 0 }),
      slip: pointwise(gas.slip, ["gas", "slip"], { least: 0 }),
      vapour: pointwise(vapours[0]?.[1] ?? ZERO, ["gas", "vapour", liquid.name], { least: 0, below: 1 }),
    };
    checkLiquid(liquid, initial.temperature, this.gas.pressure([], 0), ["initial", "temperature"]);
    const area = initial.diameter * initial.diameter,
      film = filmBlock(runtime, liquid, this.carrier, method.name === "ambient");
    this.values = runtime.allocate(AGE + 2);
    this.job = runtime.job(
      "advancePureDroplet",
      { film, values: this.values.pointer, lastArea: stop * stop * area, tolerance: method.tolerance, dt: 0, rows: 0 },
      { items: 1, scratchRows: PureRow.rows + STEPPER_ROWS, nanoseconds: 0 },
    );
    this.rule = new StepRule(config.time, 1, () => "");
    this.values.values.set([area, initial.temperature], PureRow.area);
    this.integrate(0, 0);
    this.trace.push(0, area);
  }

  advance(time: number, maxDt: number): number {
    const span = (this.config.time.end || 1) / LEAST_STEPS,
      dt = this.rule.next(Infinity, maxDt, span),
      before = this.values.values.slice();
    if (this.hasGone) return dt;
    try {
      const steps = this.integrate(time + dt / 2, dt);
      // The flows that are shown are those of the step's end.
      this.integrate(time + dt, 0);
      this.sourceSteps += steps;
    } catch (error) {
      this.values.values.set(before);
      throw error;
    }
    const { values } = this.values;
    if (this.hasGone || values[AGE]! - this.trace.at(-2)! > span / 2)
      this.trace.push(values[AGE]!, values[PureRow.area]!);
    return dt;
  }

  field(name: string): Float64Array {
    return Float64Array.of(this.diagnostics()[name]!);
  }

  diagnostics(): Record<string, number> {
    const { values } = this.values,
      own = (row: number): number => values[row]!,
      heat = own(PureRow.conductance) * (own(PureRow.gasTemperature) - own(PureRow.temperature));
    return {
      diameter: Math.sqrt(own(PureRow.area)),
      temperature: own(PureRow.temperature),
      mass: own(PureRow.mass),
      mass_flow: own(PureRow.flow),
      heat_flow: heat - own(PureRow.flow) * own(PureRow.latentHeat),
      lifetime: own(AGE),
      evaporated: Number(this.hasGone),
      source_steps: this.sourceSteps,
    };
  }

  tables(): Record<string, Fields> {
    const own = (row: number): Float64Array => this.values.values.slice(row, row + 1);
    return {
      film: {
        mass_spalding: own(PureRow.massSpalding),
        heat_spalding: own(PureRow.heatLog).map((logarithm) => exp(logarithm) - 1),
        sherwood: own(PureRow.sherwood),
        nusselt: own(PureRow.nusselt),
        reynolds: own(PureRow.reynolds),
        surface_fraction: own(PureRow.surface),
        temperature: own(PureRow.filmTemperature),
      },
    };
  }

  charts(): Chart[] {
    const { initial, measured } = this.config,
      first = initial.diameter * initial.diameter,
      part = (start: number): number[] => this.trace.filter((_, i) => i % 2 === start);
    const points: Curve | undefined = measured && {
      label: measured.source ?? "measured",
      x: measured.time ?? measured.reduced_time!.map((own) => own * first),
      y: measured.reduced_area ?? measured.diameter!.map((own) => (own * own) / first),
      style: "points",
    };
    const line = { label: this.method, x: part(0), y: part(1).map((area) => area / first) };
    return [
      {
        name: "area over time",
        x: { name: "time", unit: "s" },
        y: { name: "(D/D₀)²", unit: "" },
        curves: points ? [points, line] : [line],
      },
    ];
  }

  warnings(): string[] {
    return [];
  }

  save(): Fields {
    return {
      droplet: this.values.values.slice(),
      trace: Float64Array.from(this.trace),
      source_steps: Float64Array.of(this.sourceSteps),
    };
  }

  restore(arrays: Fields): void {
    this.values.values.set(arrays.droplet!);
    this.trace = [...arrays.trace!];
    this.sourceSteps = arrays.source_steps![0]!;
  }

  private get hasGone(): boolean {
    return this.values.values[PureRow.area]! <= this.job.parameters.lastArea;
  }

  /** In the gas of `time`. Returns the integrator's steps. */
  private integrate(time: number, dt: number): number {
    const { gas, liquid, job } = this,
      { values } = this.values,
      pressure = (values[PureRow.pressure] = gas.pressure([], time)),
      moles = gas.vapour([], time),
      vapour = moles * liquid.molar_mass;
    values[PureRow.gasTemperature] = gas.temperature([], time);
    values[PureRow.slip] = gas.slip([], time);
    values[PureRow.farVapour] = vapour / (vapour + (1 - moles) * this.carrier.molar_mass);
    job.parameters.dt = dt;
    const temperature = values[PureRow.temperature]!,
      tally = temperature < hottestOf(liquid, pressure) ? job.run() : undefined;
    if (tally?.fault !== Infinity)
      throw runFailure(
        `the droplet boils or turns critical at ${brief(temperature, 5)} K and ${brief(pressure, 5)} Pa, and the film model holds only below that`,
      );
    return tally.count;
  }
}
