// From the rows of a table to lines of output, a piece of the table at a time.
import type { Row, TableReader } from "../../case/table.js";
import { badArgument, badData } from "../../moments/arguments.js";
import { type CorrectOptions, correct } from "../../moments/correct.js";
import { inversionAt, invertBatch } from "../../moments/invert.js";
import { type InvertOptions, UNIVARIATE_METHODS } from "../../moments/methods.js";
import { type MultivariateOptions, inverterOf } from "../../moments/multivariate.js";
import { realizability } from "../../moments/realizability.js";
import type { Inversion } from "../../moments/results.js";
import { csvRow } from "../../output/csv.js";
import { SpumeError } from "../../runtime/errors.js";
import type { Extra, ExtraContext, ExtraValues } from "./invert-extras.js";

export interface RowSettings {
  options: InvertOptions | MultivariateOptions;
  json: boolean;
  extras: Extra[];
  secondary: number;
  correction?: Pick<CorrectOptions, "method" | "hold">;
}

export interface Outcome {
  line: number;
  moments: number[];
  result: Inversion<number | number[]>;
  /** Why the row counts as failed, if it does. */
  problem?: string;
  added: ExtraValues;
}

/** `m0`, `M_1`, `moment 2`, `m3 [m^3]`, and in several variables `m_1_0`. Returns the powers, joined by `_`. */
export function momentColumn(name: string): string | undefined {
  return /^(?:m|mu|moment)[ _-]?[([]?(\d+(?:[_,]\d+)*)[)\]]?(?:\s*[([].*)?$/i.exec(name)?.[1]?.replaceAll(",", "_");
}

function orNothing<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof SpumeError && error.code === "invalid-data") return undefined;
    throw error;
  }
}

export class RowInverter {
  /** The options, with the support filled in, if the moments are those of one variable. */
  readonly univariate?: InvertOptions;
  private readonly columns: number[];
  private readonly context: ExtraContext;
  private readonly dimensions: number;
  /** The names of a node's covariances, if it has any. */
  private readonly covariances: string[];
  private readonly addedKeys: [key: string, length: number | undefined][];

  /** The table's header must be known. */
  constructor(
    private readonly table: TableReader,
    private readonly settings: RowSettings,
  ) {
    const { options, extras, secondary, correction } = settings;
    const method = options.method ?? "qmom",
      own = UNIVARIATE_METHODS[method as keyof typeof UNIVARIATE_METHODS] as
        { support: InvertOptions["support"] } | undefined;
    const single = options as InvertOptions;
    this.univariate = own && {
      ...single,
      support: single.support ?? (single.fixed === undefined ? own.support : "real"),
    };
    const exponents = own
      ? undefined
      : inverterOf(options as MultivariateOptions, table.header?.filter(momentColumn).length || table.width).exponents;
    this.dimensions = exponents?.[0]!.length ?? 1;
    this.columns = this.findColumns(exponents);
    const count = this.columns.length,
      { nodes, covariances } = invertBatch([], { ...options, momentCount: count });
    this.covariances = covariances ? ["xx", "xy", "yy"].slice(0, 2 * this.dimensions - 1) : [];
    if (!own && (extras.length > 0 || correction))
      throw badArgument("--with and --correct are for moments of one variable.");
    if (extras.some((extra) => extra.needsMixture) && !method.startsWith("eqmom"))
      throw badArgument("Percentiles and the secondary quadrature need an eqmom method.");
    this.context = { options: this.univariate ?? {}, count, nodes, secondary };
    const keys = [
      ...(correction ? [{ corrected: count, distance: undefined }] : []),
      ...extras.map((extra) => extra.keys(this.context)),
    ];
    this.addedKeys = keys.flatMap((one) => Object.entries(one));
  }

  invert(rows: Row[]): Outcome[] {
    const { count, options } = this.context,
      { correction, extras } = this.settings;
    const table = new Float64Array(rows.length * count);
    const outcomes = rows.map((row, index) => {
      const { moments, problem } = this.read(row),
        added: ExtraValues = {};
      const fixed =
        correction && !problem
          ? orNothing(() => correct(moments, { ...correction, support: options.support, tolerance: options.tolerance }))
          : undefined;
      if (fixed) Object.assign(added, { corrected: fixed.moments, distance: fixed.distance });
      table.set(fixed?.moments ?? moments, index * count);
      for (const extra of extras)
        Object.assign(added, problem ? {} : orNothing(() => extra.compute(fixed?.moments ?? moments, this.context)));
      return { line: row.line, moments: fixed?.moments ?? moments, problem, added } as Outcome;
    });
    const batch = invertBatch(table, { ...this.settings.options, momentCount: count });
    for (const [index, outcome] of outcomes.entries()) {
      outcome.result = inversionAt(batch, index, !this.univariate);
      if (outcome.result.status === "unrealizable")
        outcome.problem = `no distribution has these moments${this.firstFailure(outcome.moments)}`;
    }
    return outcomes;
  }

  header(): string {
    const { nodes, options } = this.context;
    const numbered = (name: string, length: number, first = 1): string[] =>
      Array.from({ length }, (_, i) => `${name}_${i + first}`);
    const abscissas = numbered("abscissa", nodes).flatMap((name) =>
      this.univariate ? [name] : [..."xyz"].slice(0, this.dimensions).map((axis) => `${name}_${axis}`),
    );
    const snake = (key: string): string => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    const added = this.addedKeys.flatMap(([key, length]) =>
      length === undefined ? [key] : numbered(snake(key), length, /^s(pe|ec)/.test(key) ? 1 : 0),
    );
    const mixture = options.method?.startsWith("eqmom") ? ["sigma", "last_moment_error"] : [];
    return csvRow([
      "line",
      "status",
      "nodes",
      "moments_used",
      ...mixture,
      ...numbered("weight", nodes),
      ...abscissas,
      ...numbered("covariance", nodes).flatMap((name) => this.covariances.map((pair) => `${name}_${pair}`)),
      ...added,
    ]);
  }

  format({ line, result, added, problem }: Outcome): string {
    if (this.settings.json)
      return JSON.stringify({ ...result, ...added, ...(result.status === "invalid" && { line, error: problem }) });
    const { nodes } = this.context;
    const padded = (values: number[] | undefined, length: number): string =>
      values?.length ? values.join(",") + ",".repeat(length - values.length) : ",".repeat(length - 1);
    const cells: (string | number)[] = [line, result.status, result.weights.length, result.momentsUsed];
    if (result.sigma !== undefined) cells.push(result.sigma, result.lastMomentError!);
    cells.push(
      padded(result.weights, nodes),
      padded(this.univariate ? (result.abscissas as number[]) : result.abscissas.flat(), nodes * this.dimensions),
    );
    if (result.covariances) cells.push(padded(result.covariances.flat(), nodes * this.covariances.length));
    for (const [key, length] of this.addedKeys)
      cells.push(length === undefined ? String(added[key] ?? "") : padded(added[key] as number[] | undefined, length));
    return cells.join(",");
  }

  /** By name if the header names moments, so that other columns may stand beside them. Else every column, in order. */
  private findColumns(exponents?: readonly (readonly number[])[]): number[] {
    const { header = [], width, name } = this.table,
      names = header.map(momentColumn);
    if (!names.some(Boolean)) return Array.from({ length: width }, (_, column) => column);
    const wanted = exponents?.map((powers) => powers.join("_")) ?? names.filter(Boolean).map((_, k) => String(k));
    return wanted.map((powers) => {
      const column = names.findIndex((own) => own === powers || own === powers.replaceAll("_", ""));
      if (column < 0) throw badData(`${name}: the header names moments, but has no column m${powers}.`);
      return column;
    });
  }

  private read(row: Row): { moments: number[]; problem?: string } {
    let problem = this.table.widthProblem(row, Math.max(...this.columns) + 1);
    const moments = this.columns.map((column) => {
      const value = this.table.number(row, column);
      if (typeof value === "string") problem ??= value;
      else if (!Number.isFinite(value)) problem ??= `column ${this.table.header?.[column] ?? column + 1} is ${value}`;
      return value as number;
    });
    return { moments: problem ? moments.fill(NaN) : moments, problem };
  }

  private firstFailure(moments: number[]): string {
    if (!this.univariate) return "";
    const { support, tolerance } = this.univariate;
    return `: order ${realizability(moments, { support, tolerance }).realizable} is the first that fails`;
  }
}
