// Droplets in the kernels' memory: see assembly/droplet. The solver has one, and a batch many.
import { DropletFilm, DropletMethod, DropletRow, DropletStatus, Family, Rule } from "../../generated/solvers.js";
import type { Fields } from "../../mesh/fields.js";
import { power } from "../../moments/binomial.js";
import { invert } from "../../moments/invert.js";
import { exp, log } from "../../moments/special.js";
import type { Block } from "../../runtime/heap.js";
import type { Job, Runtime } from "../../runtime/runtime.js";
import { TILE } from "../../runtime/wasm.js";
import { brief } from "../../runtime/words.js";
import { Fuel, total } from "./fuel.js";
import type { Physics } from "./schema.js";
import type { DropletSpecies } from "./types.js";

/** The most steps that a droplet may try in one call, by DQMoM and again by QMoM. */
const ATTEMPTS = 20_000;
/** The nodes' support, in half widths of the species' range: a little more, so that a node may settle on the lightest. */
const SUPPORT = 1.05;
/** The first row of the state, whose first two are the size and the temperature. */
const STATE = DropletRow.rows + DropletFilm.rows;

export class DropletSet {
  readonly fuel: Fuel;
  /** 0 for the discrete model. */
  readonly nodes: number;
  /** The size of the system that is integrated. */
  readonly equations: number;
  /** To delump after the run: see `DropletPlan.records`. */
  readonly records?: Block;
  private readonly rows: number;
  private readonly speciesRow: number;
  private readonly scale: { centre: number; halfWidth: number };
  private readonly fresh: number[];
  private readonly tiles: Block;
  private readonly tables: Block[];
  private readonly advancing: Job<"advanceDroplets">;
  private readonly listing: Job<"readDropletSpecies">;
  private readonly spreading: Job<"spreadDropletVapour">;
  private readonly replaying: Job<"delumpRecords">;

  constructor(
    private readonly physics: Physics,
    readonly count: number,
    runtime: Runtime,
  ) {
    const { method } = physics,
      fuel = (this.fuel = new Fuel(physics)),
      points = fuel.boilingPoints,
      species = points.length;
    const lumped = method.name === "discrete" ? undefined : method,
      nodes = (this.nodes = Math.min(lumped?.nodes ?? 0, new Set(points).size)),
      composition = 2 * nodes || species,
      tiles = Math.ceil(count / TILE);
    const [low, high] = [Math.min(...points), Math.max(...points)];
    this.scale = { centre: (low + high) / 2, halfWidth: (high - low) / 2 || 1 };
    this.equations = 2 + composition;
    this.speciesRow = STATE + 2 + 2 * nodes;
    this.rows = this.speciesRow + 2 * species;
    this.fresh = [...this.freshLumps(), ...fuel.fractions];
    this.tiles = runtime.allocate(tiles * this.rows * TILE);
    this.tables = [0, 1, 2].map(() => runtime.allocate(tiles * TILE * species));
    if (lumped?.delumping === "after") this.records = runtime.allocate(1 + 8 * (ATTEMPTS + 1));

    const closure = {
      rule: Rule.gauss,
      family: Family.gaussian,
      count: composition,
      nodes,
      lower: -SUPPORT,
      upper: SUPPORT,
    };
    // A bound on what `openDroplets` takes; the kernels check it.
    const scratchRows = 200 + 11 * species + 70 * nodes;
    const { pointer: plan } = runtime.block("DropletPlan", {
      method: DropletMethod[method.name],
      species,
      nodes,
      count: composition,
      ...this.scale,
      closure: lumped ? runtime.block("Inversion", { ...closure, tolerance: 1e-11, fixed: 0, exponent: 1 }).pointer : 0,
      properties: runtime.doubles(fuel.coefficients()).pointer,
      components: runtime.doubles(fuel.components()).pointer,
      isUniform: physics.heating === "uniform",
      hasPaperRadius: physics.radius === "paper",
      hasTrapezoid: lumped?.rule === "trapezoid",
      filmRadius: physics.film_radius ?? 0,
      tolerance: method.tolerance,
      attempts: ATTEMPTS,
      tiles: this.tiles.pointer,
      rows: this.rows,
      records: this.records?.pointer ?? 0,
      scratchRows,
    });
    const [fractions, flows, moles] = this.tables.map(({ pointer }) => pointer) as [number, number, number],
      tables = { plan, fractions, flows, moles },
      work = (nanoseconds: number) => ({ items: tiles, scratchRows, nanoseconds: tiles > 1 ? nanoseconds : 0 });
    this.advancing = runtime.job("advanceDroplets", { plan, dt: 0 }, work(40_000 + 500 * species));
    this.listing = runtime.job("readDropletSpecies", tables, work(200 * species));
    this.spreading = runtime.job("spreadDropletVapour", tables, work(20 * species));
    this.replaying = runtime.job("delumpRecords", tables, { ...work(0), items: 1, serial: true });
  }

  /** Why the correlations cannot describe the fresh liquid at this temperature, if they cannot. */
  temperatureProblem(temperature: number): string | undefined {
    const names = ["liquid_concentration", "liquid_heat_capacity", "liquid_conductivity"] as const,
      bad = names.find((name) => !(this.fuel.mean(name, temperature) > 0));
    return bad && `at ${brief(temperature)} K the correlations give no positive ${bad.replaceAll("_", " ")}`;
  }

  inject(slot: number, diameter: number, temperature: number): void {
    const radius = diameter / 2,
      concentration = this.fuel.mean("liquid_concentration", temperature),
      size = radius * radius * (this.physics.radius === "paper" ? 1 : exp((2 / 3) * log(concentration)));
    const rows = new Float64Array(this.rows);
    rows[DropletRow.status] = DropletStatus.ok;
    rows[DropletRow.lastRadius] = this.physics.stop * radius;
    // Until the first step there is no gas, and so no film.
    rows[DropletRow.pressure] = Infinity;
    rows[DropletRow.rows + DropletFilm.radius] = radius;
    rows[DropletRow.rows + DropletFilm.surfaceTemperature] = temperature;
    rows[DropletRow.rows + DropletFilm.liquidConcentration] = concentration;
    rows[DropletRow.rows + DropletFilm.meanBoilingPoint] = this.fuel.meanBoilingPoint;
    rows.set([size, temperature, ...this.fresh], STATE);
    this.setRows(slot, rows);
  }

  /** All rows of one droplet. */
  rowsOf(slot: number, rows: Float64Array = new Float64Array(this.rows)): Float64Array {
    const { values } = this.tiles,
      first = this.placeOf(slot, 0);
    for (let row = 0; row < rows.length; row++) rows[row] = values[first + row * TILE]!;
    return rows;
  }

  setRows(slot: number, rows: ArrayLike<number>, first = 0): void {
    const { values } = this.tiles;
    for (let k = 0; k < rows.length; k++) values[this.placeOf(slot, first + k)] = rows[k]!;
  }

  at(slot: number, row: number): number {
    return this.tiles.values[this.placeOf(slot, row)]!;
  }

  /** One row of all droplets. */
  row(row: number): Float64Array {
    const { values } = this.tiles,
      own = new Float64Array(this.count);
    for (let slot = 0; slot < this.count; slot++) own[slot] = values[this.placeOf(slot, row)]!;
    return own;
  }

  film(name: keyof typeof DropletFilm): Float64Array {
    return this.row(DropletRow.rows + DropletFilm[name]);
  }

  /** `vapour` has one line of species, or one for each droplet. */
  setGas(
    gas: Record<"gasTemperature" | "pressure" | "slip", number | ArrayLike<number>>,
    vapour: ArrayLike<number>,
  ): void {
    const { values } = this.tiles,
      lines = this.tables[0]!.values;
    for (const [name, given] of Object.entries(gas)) {
      const row = DropletRow[name as keyof typeof gas];
      for (let slot = 0; slot < this.count; slot++)
        values[this.placeOf(slot, row)] = typeof given === "number" ? given : given[slot]!;
    }
    lines.set(vapour);
    for (let filled = vapour.length, end = this.count * this.fuel.boilingPoints.length; filled < end; filled *= 2)
      lines.copyWithin(filled, 0, Math.min(filled, end - filled));
    this.spreading.run();
  }

  /** Tells whether every droplet got through. */
  advance(dt: number): boolean {
    this.advancing.parameters.dt = dt;
    return this.advancing.run().fault === Infinity;
  }

  /** Delumps the first droplet over the steps in `records`, under the gas that is set. */
  replay(): void {
    this.replaying.run();
  }

  species(): DropletSpecies {
    this.listing.run();
    const [fractions, flows, moles] = this.tables.map(({ values }) =>
      values.slice(0, this.count * this.fuel.boilingPoints.length),
    );
    return { fractions: fractions!, flows: flows!, moles: moles! };
  }

  /** One droplet's entry in each field. */
  reading(slot: number): Record<string, number> {
    const own = (row: number): number => this.at(slot, row),
      film = (row: number): number => own(DropletRow.rows + row),
      radius = film(DropletFilm.radius);
    const flow = (value: number): number =>
      own(DropletRow.status) === DropletStatus.ok ? 2 * Math.PI * radius * value : 0;
    return {
      diameter: 2 * radius,
      temperature: own(STATE + 1),
      surface_temperature: film(DropletFilm.surfaceTemperature),
      mean_boiling_point: film(DropletFilm.meanBoilingPoint),
      moles: (4 / 3) * Math.PI * power(radius, 3) * film(DropletFilm.liquidConcentration),
      molar_flow: flow(film(DropletFilm.conductance) * film(DropletFilm.spalding)),
      heat_flow: flow(film(DropletFilm.heat)),
      lifetime: own(DropletRow.age),
    };
  }

  fields(): Fields {
    const readings = Array.from({ length: this.count }, (_, slot) => this.reading(slot));
    return Object.fromEntries(
      Object.keys(readings[0]!).map((name) => [name, new Float64Array(readings.map((own) => own[name]!))]),
    );
  }

  /** The sum of a droplet's fractions before they are normalized. */
  delumpedSum(slot: number): number {
    const { values } = this.tiles,
      first = this.placeOf(slot, this.speciesRow);
    let sum = 0;
    for (let k = 0; k < this.fuel.boilingPoints.length; k++) sum += values[first + k * TILE]!;
    return sum;
  }

  /** The weights and the boiling points of a droplet's nodes. */
  nodesOf(slot: number): Fields {
    const { nodes, scale } = this,
      own = [...this.rowsOf(slot).subarray(STATE + 2, this.speciesRow)],
      { weights, abscissas } =
        this.physics.method.name === "qmom"
          ? this.inverted(own)
          : { weights: own.slice(0, nodes), abscissas: own.slice(nodes) };
    const used = weights.flatMap((weight, node) => (weight > 0 ? [node] : []));
    return {
      boiling_point: Float64Array.from(used, (node) => scale.centre + scale.halfWidth * abscissas[node]!),
      weight: Float64Array.from(used, (node) => weights[node]!),
    };
  }

  private inverted(moments: number[]): { weights: number[]; abscissas: number[] } {
    return invert(moments, { support: [-SUPPORT, SUPPORT], tolerance: 1e-11 });
  }

  /** The fresh liquid's moments, or its weights and then its nodes. */
  private freshLumps(): number[] {
    const { fuel, scale, nodes } = this,
      places = fuel.boilingPoints.map((point) => (point - scale.centre) / scale.halfWidth);
    const moments = Array.from({ length: 2 * nodes }, (_, k) =>
      total(fuel.fractions.map((own, i) => own * power(places[i]!, k))),
    );
    if (this.physics.method.name !== "dqmom") return moments;
    const { weights, abscissas } = this.inverted(moments);
    return [weights, abscissas].flatMap((values) => Array.from({ length: nodes }, (_, node) => values[node] ?? 0));
  }

  private placeOf(slot: number, row: number): number {
    return (Math.floor(slot / TILE) * this.rows + row) * TILE + (slot % TILE);
  }
}
