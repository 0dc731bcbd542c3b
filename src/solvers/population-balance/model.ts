import { ZERO } from "../../case/field.js";
import { SizeLedger } from "../../generated/solvers.js";
import { type Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import type { Chart, Trend } from "../../mesh/chart.js";
import type { Fields, Quantity } from "../../mesh/fields.js";
import { type Grid, cellCentre } from "../../mesh/grid.js";
import { caseError } from "../../runtime/errors.js";
import type { Job, Runtime } from "../../runtime/runtime.js";
import { TILE } from "../../runtime/wasm.js";
import { brief } from "../../runtime/words.js";
import type { Model } from "../solver.js";
import { LEAST_STEPS, StepRule, runFailure } from "../step-rule.js";
import { type Distribution, distributionCharts, distributionOf, distributionTables } from "./distribution.js";
import { describeFailure } from "./failure.js";
import type { Form } from "./forms.js";
import { formOf, planKernels, unitOf } from "./plan.js";
import type { Problem } from "./problem.js";
import { Readings } from "./readings.js";
import { Transport, addPopulations } from "./transport.js";

/** The distribution is kept for the charts at this many times before the end. */
const KEPT = 4;
/** A vessel is one cell of unit volume. */
const VESSEL: Grid = { cells: [1], min: [-0.5], max: [0.5] };

const COUNTERS = {
  source_steps: SizeLedger.accepted,
  rejected_steps: SizeLedger.rejected,
  repaired_states: SizeLedger.repaired,
  reduced_states: SizeLedger.reduced,
  unresolved_splits: SizeLedger.unresolved,
};

export class BalanceModel implements Model {
  readonly method: string;
  readonly grid: Grid;
  readonly quantities: Quantity[];
  readonly trends: Trend[] = [
    { name: "mean diameters", y: { name: "diameter", unit: "m" }, diagnostics: ["d10", "d32", "d43"] },
    { name: "number", y: { name: "number", unit: "" }, diagnostics: ["number"] },
    { name: "volume", y: { name: "volume", unit: "" }, diagnostics: ["volume"] },
  ];
  private readonly unit: number;
  private readonly form: Form;
  private readonly mesh: CartesianMesh;
  /** The state and then the ledger, and their copy from the start of the step. */
  private readonly state: Arrays;
  private readonly backup: Arrays;
  private readonly backingUp: Job<"copyTiles">;
  private readonly reaction?: Job<"reactSizes">;
  private readonly gas: { usesTime: boolean; sample: (time: number) => void }[];
  private readonly transport?: Transport;
  private readonly readings: Readings;
  private readonly rule: StepRule;
  private time = 0;
  private flattened = 0;
  /** Each is a time, and then `Readings.means`. */
  private earlier: number[][] = [];

  constructor(
    private readonly problem: Problem,
    runtime: Runtime,
  ) {
    const { config, grid } = problem,
      unit = (this.unit = unitOf(problem)),
      form = (this.form = formOf(problem, unit)),
      mesh = (this.mesh = new CartesianMesh(runtime, grid.cells.length > 0 ? grid : VESSEL));
    this.grid = grid;
    this.method = form.label;
    this.state = mesh.allocate(form.count + SizeLedger.rows);
    this.backup = mesh.allocate(this.state.count);
    this.backingUp = runtime.job(
      "copyTiles",
      { source: this.state.pointer, target: this.backup.pointer },
      { items: this.state.length / TILE, nanoseconds: 8 },
    );
    const gas = config.drag && form.components ? mesh.allocate(form.components) : undefined,
      kernels = planKernels(problem, form, unit, gas?.pointer ?? 0, runtime);
    this.gas = Array.from({ length: gas?.count ?? 0 }, (_, axis) => this.gasSampler(axis, gas!));
    const parameters = {
      plan: kernels.pointer,
      state: this.state.pointer,
      stride: mesh.stride,
      inside: mesh.inside.pointer,
      points: mesh.points.pointer,
      dimensions: mesh.dimensions,
      time: 0,
      dt: 0,
      doubles: config.time.dt === undefined && kernels.canDouble,
    };
    if (!kernels.isIdle) this.reaction = runtime.job("reactSizes", parameters, { ...kernels, items: mesh.tiles });
    if (grid.cells.length > 0) this.transport = new Transport(problem, form, mesh, this.state);
    this.readings = new Readings(problem, form, mesh, this.state, [kernels, unit]);
    this.quantities = this.readings.quantities;
    this.rule = new StepRule(config.time, 0.5, () => this.transport!.describeLimit());
    if (kernels.hasPairs)
      runtime.job("tabulateSections", this.readings.survey.parameters, { ...kernels, items: 1, serial: true }).run();

    this.fill();
    for (const { sample } of this.gas) sample(0);
    this.transport?.stableStep(0);
    this.earlier.push([0, ...this.readings.means()]);
  }

  advance(time: number, maxDt: number): number {
    const { end, dt: fixed } = this.problem.config.time;
    this.backingUp.run();
    for (let stable = this.transport?.stableStep(time) ?? Infinity; ;) {
      const dt = this.rule.next(stable, maxDt, (end || 1) / LEAST_STEPS);
      let limit: number | undefined = 0;
      try {
        limit = this.attempt(time, dt);
      } finally {
        if (limit !== undefined) this.state.values.set(this.backup.values);
        this.readings.forget();
      }
      if (limit === undefined) {
        this.flattened += this.transport?.flattened ?? 0;
        this.time = time + dt;
        const part = (at: number): number => Math.floor((KEPT * at) / end + 1e-9);
        if (part(this.time) > part(time) && this.earlier.length < KEPT)
          this.earlier.push([this.time, ...this.readings.means()]);
        return dt;
      }
      stable = fixed === undefined ? 0.9 * Math.min(stable, limit) : limit;
    }
  }

  field(name: string): Float64Array {
    return this.readings.field(name);
  }

  diagnostics(): Record<string, number> {
    const counts = Object.entries(COUNTERS).map(([name, row]) => [name, this.counted(row)] as const);
    return {
      ...this.readings.totals(),
      ...Object.fromEntries(counts),
      ...(this.transport && { flattened_states: this.flattened }),
    };
  }

  tables(): Record<string, Fields> {
    return distributionTables(this.distribution(this.readings.means()), this.problem.geometry.shape);
  }

  charts(): Chart[] {
    const series = [...this.earlier.filter(([time]) => time! < this.time), [this.time, ...this.readings.means()]];
    return distributionCharts(
      series.map(([time, ...means]) => ({ time: time!, distribution: this.distribution(means) })),
    );
  }

  warnings(): string[] {
    const { pivots, nodes, closure } = this.form,
      { method, coordinate, breakage, aggregation, growth } = this.problem.config,
      warnings: string[] = [];
    if (method.name === "spray-dqmom" && nodes < method.nodes && aggregation)
      warnings.push(
        `The case has only ${nodes} size${nodes > 1 ? "s" : ""}, so coalescence has that many nodes to work with.`,
      );
    if (closure && growth?.law === "d-squared" && growth.rate > 0 && coordinate !== "area")
      warnings.push(
        "The d² law is singular at size 0 in this coordinate, which spoils the moments. Use coordinate: area.",
      );
    if (!pivots) return warnings;
    const numbers = this.readings.means(),
      volumes = numbers.map((number, i) => number * pivots[i]! * pivots[i]! * pivots[i]!);
    const share = (amounts: number[], at: number): number =>
      amounts.at(at)! / amounts.reduce((sum, own) => sum + own, 0);
    if (share(volumes, -1) > 1e-4 && (aggregation || growth || "max" in method))
      warnings.push(
        `The last section, at ${brief(pivots.at(-1)!, 3)} m, holds ${brief(100 * share(volumes, -1), 2)} % of the volume. Raise method.max; if it fills again, that is gelation.`,
      );
    if (share(numbers, 0) > 0.01 && breakage)
      warnings.push(
        `Fragments are finer than the first section, at ${brief(pivots[0]!, 3)} m, so too few are counted. Lower method.min.`,
      );
    return warnings;
  }

  save(): Fields {
    return {
      state: this.mesh.read(this.state, this.form.count + SizeLedger.fault),
      unit: Float64Array.of(this.unit),
      pivots: Float64Array.from(this.form.pivots ?? []),
      clock: Float64Array.of(this.time, this.flattened),
      earlier: Float64Array.from(this.earlier.flat()),
    };
  }

  restore(arrays: Fields): void {
    const { unit, pivots = [] } = { ...this.form, unit: this.unit },
      width = this.earlier[0]!.length;
    // With growth, the default grid and the unit of nuclei of size 0 follow from the end time.
    if (arrays.unit![0] !== unit || String(arrays.pivots) !== String(pivots))
      throw caseError(
        ["time", "end"],
        "the checkpoint's sizes were laid out for another end time. Give the nuclei a size, or the sections a min and a max",
        "checkpoint",
      );
    this.mesh.write(this.state, arrays.state!);
    [this.time, this.flattened] = arrays.clock as unknown as [number, number];
    this.earlier = Array.from({ length: arrays.earlier!.length / width }, (_, i) => [
      ...arrays.earlier!.subarray(i * width, (i + 1) * width),
    ]);
    this.readings.forget();
  }

  private distribution(means: number[]): Distribution {
    return distributionOf(means, this.problem, this.form, this.unit);
  }

  private counted(row: number): number {
    return Math.round(this.mesh.measure(this.state.array(this.form.count + row)).integral / this.mesh.cellVolume);
  }

  private gasSampler(axis: number, gas: Arrays): BalanceModel["gas"][number] {
    const field = this.problem.config.gas?.velocity?.[axis] ?? ZERO,
      sampler = this.mesh.sampler(field, gas.array(axis));
    const sample = (time: number): void => {
      sampler(time);
      const bad = this.mesh.firstNotFinite(gas.array(axis));
      if (bad >= 0)
        throw caseError(
          ["gas", "velocity", axis],
          `is not finite in ${this.mesh.describeCell(bad)}, t = ${brief(time)}`,
        );
    };
    return { usesTime: field.usesTime, sample };
  }

  private fill(): void {
    const { mesh, grid } = this,
      { values } = this.state,
      width = mesh.grid.cells[0]!;
    mesh.forEachRow((start, compact) => {
      for (let i = 0; i < width; i++) {
        const point = [i, compact / width]
          .slice(0, grid.cells.length)
          .map((index, axis) => cellCentre(grid, axis, index));
        addPopulations(this.problem.initial, this.form, [point, 0], values.subarray(start + i), mesh.stride / 8);
      }
    });
    if (!values.every(Number.isFinite))
      throw caseError(["initial"], "the moments overflow: the sizes span too many decades for so many");
  }

  /** Gives the stable step instead, if transport finds that `dt` is above it. */
  private attempt(time: number, dt: number): number | undefined {
    const { transport } = this;
    if (!transport) return void this.react(time, dt);
    this.react(time, dt / 2);
    return (
      transport.advance(time, dt, (stable) => this.rule.allows(dt, stable)) ?? void this.react(time + dt / 2, dt / 2)
    );
  }

  private react(time: number, dt: number): void {
    if (!this.reaction) return;
    for (const { usesTime, sample } of this.gas) if (usesTime) sample(time + dt / 2);
    Object.assign(this.reaction.parameters, { time, dt });
    const { fault: cell } = this.reaction.run();
    if (cell < Infinity) throw runFailure(this.explain(cell));
  }

  private explain(cell: number): string {
    const entry = (row: number): number => this.state.array(this.form.count + row).values[cell]!,
      [fault, time, size, value] = [
        SizeLedger.fault,
        SizeLedger.faultTime,
        SizeLedger.faultSize,
        SizeLedger.faultValue,
      ].map(entry);
    const after = this.readings.probe(cell);
    this.state.values.set(this.backup.values);
    const before = this.readings.probe(cell),
      growths = { numberGrowth: after.number / before.number, sizeGrowth: after.size / before.size };
    const place = this.transport ? ` in ${this.mesh.describeCell(cell)}` : "";
    return describeFailure(
      { fault: fault!, time: time!, size: size!, value: value!, ...growths },
      place,
      this.problem.config,
    );
  }
}
