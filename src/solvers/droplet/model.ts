import { DropletFilm, DropletRow, DropletStatus } from "../../generated/solvers.js";
import type { Chart, Trend } from "../../mesh/chart.js";
import type { Fields, Quantity } from "../../mesh/fields.js";
import type { Grid } from "../../mesh/grid.js";
import { caseError } from "../../runtime/errors.js";
import type { Runtime } from "../../runtime/runtime.js";
import { brief } from "../../runtime/words.js";
import type { Model } from "../solver.js";
import { LEAST_STEPS, StepRule, runFailure } from "../step-rule.js";
import { DropletSet } from "./droplet-set.js";
import { FarField } from "./far-field.js";
import type { DropletConfig } from "./schema.js";

const UNITS: Record<string, string> = {
  diameter: "m",
  temperature: "K",
  surface_temperature: "K",
  mean_boiling_point: "K",
  moles: "kmol",
  molar_flow: "kmol/s",
  heat_flow: "W",
  lifetime: "s",
};
const FILM = (Object.keys(DropletFilm) as (keyof typeof DropletFilm)[]).filter(
  (name) => !["rows", "radius", "conductance", "transfer", "heat"].includes(name),
);
/** With more species than this, a chart draws a line through them. */
const MOST_MARKS = 60;

const trend = (name: string, ...diagnostics: string[]): Trend => ({
  name: `${name} over time`,
  y: { name, unit: UNITS[diagnostics[0]!]! },
  diagnostics,
});

export class DropletModel implements Model {
  readonly method: string;
  readonly grid: Grid = { cells: [], min: [], max: [] };
  readonly quantities: Quantity[] = Object.entries(UNITS).map(([name, unit]) => ({ name, unit, featured: true }));
  readonly trends = [
    trend("diameter", "diameter"),
    trend("temperature", "temperature", "surface_temperature"),
    trend("mean boiling point", "mean_boiling_point"),
    trend("molar flow", "molar_flow"),
  ];
  private readonly set: DropletSet;
  private readonly farField: FarField;
  private readonly rule: StepRule;
  private time = 0;
  private backup?: Float64Array;
  /** The steps that are still to be delumped, each with the time of its gas. */
  private pending: { time: number; records: Float64Array }[] = [];

  constructor(
    private readonly config: DropletConfig,
    runtime: Runtime,
  ) {
    const set = (this.set = new DropletSet(config, 1, runtime)),
      { diameter, temperature } = config.initial,
      problem = set.temperatureProblem(temperature);
    if (problem) throw caseError(["initial", "temperature"], problem);
    this.method = set.nodes > 0 ? `${config.method.name}, N = ${set.nodes}` : "discrete";
    this.farField = new FarField(config, set);
    this.rule = new StepRule(config.time, 1, () => "");
    set.inject(0, diameter, temperature);
    this.farField.apply(0);
    if (!set.advance(0)) throw caseError(["initial", "temperature"], this.trouble());
  }

  advance(time: number, maxDt: number): number {
    const { set, farField } = this,
      dt = this.rule.next(Infinity, maxDt, (this.config.time.end || 1) / LEAST_STEPS);
    if (this.status !== DropletStatus.ok) return dt;
    const before = (this.backup = set.rowsOf(0, this.backup)),
      middle = time + dt / 2,
      records = set.records?.values;
    try {
      records?.fill(0, 0, 1);
      if (!farField.isSteady) farField.apply(middle);
      let isSound = set.advance(dt);
      // The flows that are shown are those of the step's end.
      if (isSound && !farField.isSteady) {
        farField.apply(time + dt);
        isSound = set.advance(0);
      }
      if (!isSound) throw runFailure(this.trouble());
    } catch (error) {
      set.setRows(0, before);
      throw error;
    }
    if (records) this.pending.push({ time: middle, records: records.slice(0, 1 + 4 * records[0]!) });
    this.time = time + dt;
    return dt;
  }

  field(name: string): Float64Array {
    return this.set.fields()[name]!;
  }

  diagnostics(): Record<string, number> {
    const { set } = this,
      found = set.reading(0);
    found.evaporated = Number(this.status === DropletStatus.evaporated);
    if (set.nodes > 0 && !set.records) found.delumped_sum = set.delumpedSum(0);
    found.equations = set.equations;
    found.source_steps = set.at(0, DropletRow.accepted);
    found.rejected_steps = set.at(0, DropletRow.rejected);
    found.reduced_states = set.at(0, DropletRow.reduced);
    return found;
  }

  tables(): Record<string, Fields> {
    this.delump();
    const { set } = this,
      { fractions, flows, moles } = set.species(),
      film = FILM.map(
        (name) => [name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`), set.film(name)] as const,
      );
    return {
      species: { boiling_point: Float64Array.from(set.fuel.boilingPoints), fraction: fractions, flow: flows, moles },
      film: { ...Object.fromEntries(film), delumped_sum: Float64Array.of(set.delumpedSum(0)) },
      ...(set.nodes > 0 && { nodes: set.nodesOf(0) }),
    };
  }

  charts(): Chart[] {
    this.delump();
    const { boilingPoints, fractions: fresh } = this.set.fuel,
      { fractions, flows } = this.set.species(),
      order = boilingPoints.map((_, i) => i).sort((a, b) => boilingPoints[a]! - boilingPoints[b]!);
    const curve = (values: ArrayLike<number>, label?: string) => ({
      label,
      x: order.map((i) => boilingPoints[i]!),
      y: order.map((i) => values[i]!),
      style: order.length > MOST_MARKS ? ("line" as const) : ("points" as const),
    });
    const x = { name: "boiling point", unit: "K" };
    return [
      {
        name: "composition",
        x,
        y: { name: "mole fraction", unit: "" },
        curves: [curve(fresh, "at the start"), curve(fractions, "now")],
      },
      { name: "flows of the species", x, y: { name: "flow", unit: "kmol/s" }, curves: [curve(flows)] },
    ];
  }

  warnings(): string[] {
    return this.set.fuel.warnings;
  }

  save(): Fields {
    this.delump();
    return { droplet: this.set.rowsOf(0), clock: Float64Array.of(this.time) };
  }

  restore(arrays: Fields): void {
    this.set.setRows(0, arrays.droplet!);
    this.time = arrays.clock![0]!;
  }

  private get status(): number {
    return this.set.at(0, DropletRow.status);
  }

  private delump(): void {
    const { set, farField } = this;
    if (this.pending.length === 0) return;
    for (const { time, records } of this.pending.splice(0)) {
      if (!farField.isSteady) farField.apply(time);
      set.records!.values.set(records);
      set.replay();
    }
    farField.apply(this.time);
  }

  private trouble(): string {
    const temperature = brief(this.set.reading(0).temperature!, 5),
      pressure = brief(this.set.at(0, DropletRow.pressure), 5);
    if (this.status === DropletStatus.boiling)
      return `the droplet boils: at ${temperature} K its vapour pressure reaches the gas's ${pressure} Pa, and the film model holds only below that`;
    return `at ${temperature} K the droplet's equations have no solution. The likely cause is a temperature beyond the range of the fuel's correlations`;
  }
}
