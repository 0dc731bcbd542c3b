// A compressible gas on a plane unstructured mesh: see assembly/fluid/navier-stokes.ts.
import { compileExpression } from "../../case/expression.js";
import type { Arrays } from "../../mesh/cartesian.js";
import type { Fields, Quantity } from "../../mesh/fields.js";
import { AXES } from "../../mesh/grid.js";
import type { LinkedMesh } from "../../mesh/unstructured/linked.js";
import type { Block } from "../../runtime/heap.js";
import type { Job } from "../../runtime/runtime.js";
import { TILE } from "../../runtime/wasm.js";
import { restoreNumbers, savedNumbers } from "../saved-numbers.js";
import { runFailure } from "../step-rule.js";
import { type CompressibleSpec, CompressibleSides, StateSampler } from "./compressible-data.js";
import type { SolvedGas } from "./solved-gas.js";

/** The rows of a state, as in assembly/fluid/roe.ts. */
const ENERGY = 1,
  VELOCITY = 2;

export class CompressibleGas implements SolvedGas {
  readonly centred: Arrays;
  readonly densities: Block;
  readonly impulse: Arrays;
  readonly heat: Block;
  readonly quantities: Quantity[];
  readonly usesTime: boolean;
  readonly state: Block[];
  /** 1 over the stable step, viscosity included. */
  crossing = 0;
  crossingAt = 0;
  readonly diffusion = 0;
  thinning = 1;
  private readonly numbers = { first_order_faces: 0 };
  /** Mass, energy and momentum; and one array more, for the volume fraction of the particles while a field is derived. */
  private readonly conserved: Arrays;
  private readonly stage: Arrays;
  private readonly exchange: Arrays;
  private readonly seen: Arrays;
  private readonly rows: number;
  private readonly sides: CompressibleSides;
  private readonly regions: StateSampler[];
  private readonly reconstructing: Job<"reconstructCompressible">;
  private readonly crossingFaces: Job<"findInteriorFluxes">;
  private readonly advancing: Job<"advanceCompressible">;
  private readonly formulas = new Map<string, (variables: number, time: number) => void>();
  private solids?: Block;

  constructor(
    private readonly mesh: LinkedMesh,
    private readonly spec: CompressibleSpec,
  ) {
    const { runtime, cells, sides, boundaryTiles, interior } = mesh,
      { gamma, viscosity, gravity, density } = spec;
    const components = gravity.length,
      rows = VELOCITY + components,
      [gravityX = 0, gravityY = 0, gravityZ = 0] = gravity;
    this.rows = rows;
    this.conserved = cells.allocate(rows + 1);
    this.stage = cells.allocate(rows + 1);
    this.exchange = cells.allocate(1 + components);
    this.seen = cells.allocate(1 + components);
    [this.heat, this.impulse] = firstAndRest(this.exchange);
    [this.densities, this.centred] = firstAndRest(this.seen);
    this.state = [this.conserved];
    this.regions = spec.regions.map((region) => new StateSampler(cells, region, this.stage));

    const store = (tiles: number, size: number): number => runtime.allocate(tiles * size * TILE).pointer;
    const parameters = {
      ...{ links: mesh.pointer, components, gamma, viscosity, gravityX, gravityY, gravityZ },
      hasSlopes: spec.order === 2,
      limits: spec.limits,
      cells: store(cells.tiles + boundaryTiles, VELOCITY + 3 * components),
      sides: store(cells.tiles * sides, rows),
      fluxes: store(boundaryTiles + interior.tiles, rows),
    };
    const gas = runtime.block("NavierStokes", parameters).pointer,
      work = { items: cells.tiles, scratchRows: 28, nanoseconds: 500 };
    this.reconstructing = runtime.job("reconstructCompressible", parameters, work);
    this.crossingFaces = runtime.job(
      "findInteriorFluxes",
      { gas, faces: interior.pointer },
      { ...work, items: interior.tiles },
    );
    const arrays = { start: 0, earlier: 0, result: 0, exchange: 0, seen: 0, inside: cells.inside.pointer };
    this.advancing = runtime.job("advanceCompressible", { gas, ...arrays, dt: 0, density, stride: cells.stride }, work);
    this.sides = new CompressibleSides(mesh, gas, spec.sides);
    this.usesTime = this.sides.usesTime;

    const axes = AXES.slice(0, components),
      squares = axes.map((axis) => `m${axis}^2`).join(" + "),
      pressure = `${gamma - 1} * (energy - (${squares}) / mass / 2)`;
    const formulas = [
      ...axes.map((axis) => ({ name: `gas_velocity_${axis}`, unit: "m/s", featured: true, text: `m${axis} / mass` })),
      { name: "gas_pressure", unit: "Pa", featured: true, text: pressure },
      { name: "gas_density", unit: "kg/m³", featured: false, text: "mass / (1 - solids)" },
      { name: "gas_mach", unit: "", featured: false, text: `sqrt((${squares}) / (mass * ${gamma} * ${pressure}))` },
    ];
    const scope = {
      variables: ["mass", "energy", ...axes.map((axis) => `m${axis}`), "solids"],
      timed: false,
      constants: new Map(),
    };
    for (const { name, text } of [...formulas, { name: "kinetic", text: `(${squares}) / mass / 2` }])
      this.formulas.set(name, cells.evaluator(compileExpression(text, scope), rows + 1, this.stage));
    this.quantities = formulas.map(({ name, unit, featured }) => ({ name, unit, featured }));
  }

  get freeStep(): number {
    return this.spec.cfl / this.crossing;
  }

  /** Later regions replace what they give of earlier ones. `solids` is the particles' volume fraction. */
  start(solids: Block): void {
    const { cells } = this.mesh,
      { rows } = this,
      state = Array.from({ length: rows }, () => new Float64Array(cells.grid.cells[0]!));
    for (const region of this.regions) region.overwrite(state);
    const [density, pressure, ...velocity] = state as [Float64Array, Float64Array, ...Float64Array[]],
      mass = cells.read(solids).map((fraction, cell) => (1 - fraction) * density[cell]!);
    const energy = pressure.map((own, cell) =>
      velocity.reduce((sum, u) => sum + (mass[cell]! * u[cell]! * u[cell]!) / 2, own / (this.spec.gamma - 1)),
    );
    const momenta = velocity.map((component) => component.map((u, cell) => mass[cell]! * u));
    for (const [row, values] of [mass, energy, ...momenta].entries()) cells.write(this.conserved.array(row), values);
    this.solids = solids;
    this.sides.sample(0, true);
    this.resume();
  }

  resume(): void {
    this.exchange.values.fill(0);
    this.takeStage(this.conserved, this.conserved, 0, true);
  }

  /** Heun's step, at whose end the gas gets what the particles have given it. */
  step(time: number, dt: number): void {
    const { conserved, stage } = this,
      repairs = this.findFluxes(time);
    this.takeStage(conserved, stage, dt, false);
    const more = this.findFluxes(time + dt);
    this.takeStage(stage, conserved, dt, true);
    this.numbers.first_order_faces += repairs + more;
  }

  /** Sound is faster than anything that gravity can give within a cell. */
  crossingTime(): number {
    return Infinity;
  }

  describeCrossing(): string {
    return `sound, flow and viscosity in ${this.mesh.cells.describeCell(this.crossingAt)}`;
  }

  field(name: string): Float64Array {
    return this.mesh.cells.read(this.derive(name));
  }

  diagnostics(): Record<string, number> {
    const { cells } = this.mesh,
      total = (row: number): number => cells.measure(this.conserved.array(row)).integral;
    return {
      gas_mass: total(0),
      ...Object.fromEntries(this.spec.gravity.map((_, i) => [`gas_momentum_${AXES[i]}`, total(VELOCITY + i)])),
      gas_energy: cells.measure(this.derive("kinetic")).integral,
      gas_total_energy: total(ENERGY),
      max_mach: cells.measure(this.derive("gas_mach")).max,
      ...this.numbers,
    };
  }

  save(): Fields {
    return { gas: this.mesh.cells.read(this.conserved, this.rows), ...savedNumbers(this.numbers) };
  }

  restore(arrays: Fields): void {
    this.mesh.cells.write(this.conserved, arrays.gas!);
    restoreNumbers(arrays, this.numbers);
    this.resume();
  }

  private derive(name: string): Block {
    this.conserved.array(this.rows).values.set(this.solids!.values);
    this.formulas.get(name)!(this.conserved.pointer, 0);
    return this.stage;
  }

  /** Gives the number of sides that have dropped to first order. */
  private findFluxes(time: number): number {
    this.sides.sample(time, false);
    this.sides.fillGhosts();
    const { repairs } = this.reconstructing.run();
    this.crossingFaces.run();
    this.sides.findFluxes();
    return repairs;
  }

  private takeStage(start: Arrays, result: Arrays, dt: number, isLast: boolean): void {
    const { parameters } = this.advancing;
    parameters.start = start.pointer;
    parameters.result = result.pointer;
    parameters.dt = dt;
    parameters.earlier = isLast && dt > 0 ? result.pointer : 0;
    parameters.exchange = isLast && dt > 0 ? this.exchange.pointer : 0;
    parameters.seen = isLast ? this.seen.pointer : 0;
    const { fault, highest, highestAt, lowest } = this.advancing.run();
    if (fault < Infinity) {
      const advice =
        this.spec.order === 2 && !this.spec.limits
          ? "A shock needs gas.limiter"
          : "Try a lower gas.cfl, or gas.order 1";
      throw runFailure(
        `the density or pressure of the gas is not positive and finite in ${this.mesh.cells.describeCell(fault)}. ${advice}`,
      );
    }
    if (isLast)
      [this.crossing, this.crossingAt, this.thinning] = [highest, highestAt, Math.max(1, this.spec.density / lowest)];
  }
}

function firstAndRest(arrays: Arrays): [Block, Arrays] {
  const first = arrays.array(0),
    rest = arrays.part(first.length, arrays.length - first.length);
  return [first, Object.assign(rest, { count: arrays.count - 1, array: (index: number) => arrays.array(index + 1) })];
}
