// The temperature of the gas at the nodes (eq. 1), by central differences: see assembly/axisymmetric-spray/adi.ts.
import { ZERO } from "../../case/field.js";
import { type Pointwise, pointwise } from "../../case/pointwise.js";
import { type Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import { FieldReader } from "../../mesh/checked-field.js";
import type { Block } from "../../runtime/heap.js";
import type { Job, Runtime, Tally } from "../../runtime/runtime.js";
import { TILE } from "../../runtime/wasm.js";
import type { AxisymmetricConfig } from "./keys.js";
import type { Lattice } from "./problem.js";

type Row = [below: number, centre: number, above: number];

/**
 * -U d/dx + alpha d^2/dx^2. At the inlet U T - alpha dT/dx is the stream's U T_in, which adds `inflow` times T_in: through
 * a ghost node or, to conserve heat, by the balance of the half cell. A ghost at the outlet continues the last two nodes.
 */
function axialOperator({ cells, spacing }: Lattice, speed: number, diffusivity: number, isConservative: boolean) {
  const diffusion = diffusivity / (spacing[0] * spacing[0]),
    convection = speed / (2 * spacing[0]),
    inner: Row = [diffusion + convection, -2 * diffusion, diffusion - convection],
    inflow = 4 * convection * (isConservative ? 1 : inner[0] / diffusion),
    above = 2 * (isConservative ? inner[2] : diffusion),
    rows = Array.from({ length: cells.cells[0]! - 1 }, () => inner);
  return { rows: [[0, -above - inflow, above], ...rows, [2 * convection, -2 * convection, 0]] as Row[], inflow };
}

/** alpha (d^2/dy^2 + (1/y) d/dy), which is twice its first term on the axis. The wall has a mirror node, or the balance of its ring. */
function radialOperator({ cells, spacing }: Lattice, diffusivity: number, isConservative: boolean): Row[] {
  const count = cells.cells[1]!,
    unit = diffusivity / (spacing[1] * spacing[1]),
    wall = 2 * unit * (isConservative ? (count - 0.5) / (count - 0.25) : 1),
    rowAt = (j: number): Row => [unit * (1 - 0.5 / j), -2 * unit, unit * (1 + 0.5 / j)];
  return [[0, -4 * unit, 4 * unit], ...Array.from({ length: count - 1 }, (_, k) => rowAt(k + 1)), [wall, -wall, 0]];
}

export class NodeGas {
  readonly mesh: CartesianMesh;
  /** The kernels' `NodeLattice`. */
  readonly pointer: number;
  readonly temperature: Arrays;
  /** The temperature at the end of the step, as far as it is known. */
  readonly guess: Arrays;
  readonly sink: Arrays;
  readonly slope: Arrays;
  private readonly heating: Arrays;
  private readonly operators: { rows: Row[]; bands: Block }[];
  private readonly inflow: { factor: number; values: Block };
  private readonly inlet: Pointwise;
  private readonly readers: Record<"start" | "heating", (time: number) => Float64Array>;
  private readonly axial: Job<"sweepAlongAxis">;
  private readonly radial: Job<"sweepAlongRadius">;
  private isSet = false;

  constructor(
    runtime: Runtime,
    private readonly config: AxisymmetricConfig,
    private readonly lattice: Lattice,
    diffusivity: number,
  ) {
    const { gas } = config,
      { cells, nodes, spacing } = lattice,
      [axialCells, radialCells] = cells.cells as [number, number],
      mesh = (this.mesh = new CartesianMesh(runtime, nodes)),
      reader = new FieldReader(mesh),
      axial = axialOperator(lattice, gas.velocity[0]!, diffusivity, config.scheme.conservative),
      pitch = mesh.steps[1]!;
    [this.temperature, this.guess] = [mesh.allocate(1), mesh.allocate(1)];
    [this.sink, this.slope, this.heating] = [mesh.allocate(1), mesh.allocate(1), mesh.allocate(1)];
    this.operators = [axial.rows, radialOperator(lattice, diffusivity, config.scheme.conservative)].map((rows) => ({
      rows,
      bands: runtime.allocate(3 * rows.length),
    }));
    this.inflow = { factor: axial.inflow, values: runtime.allocate(radialCells + 1) };
    this.inlet = pointwise(gas.temperature, ["gas", "temperature"], { above: 0 });
    this.readers = {
      start: reader.prepare(
        gas.initial_temperature ?? gas.temperature,
        ["gas", gas.initial_temperature ? "initial_temperature" : "temperature"],
        { above: 0 },
      ),
      heating: reader.prepare(gas.heating ?? ZERO, ["gas", "heating"]),
    };
    this.pointer = runtime.block("NodeLattice", {
      ...{ axialCells, radialCells, inlet: cells.min[0]!, axialSpacing: spacing[0], radialSpacing: spacing[1] },
      ...{ origin: mesh.origin, pitch },
    }).pointer;

    const sweep = {
      lattice: this.pointer,
      axial: this.operators[0]!.bands.pointer,
      radial: this.operators[1]!.bands.pointer,
      inflow: this.inflow.values.pointer,
      half: 0,
      ...{ temperature: this.temperature.pointer, heating: this.heating.pointer, sink: this.sink.pointer },
      carried: mesh.allocate(1).pointer,
      slope: config.method.name === "quasilinear" ? this.slope.pointer : 0,
      guess: this.guess.pointer,
    };
    const work = (items: number, size: number) => ({ items, scratchRows: 2 * size, nanoseconds: 4 * TILE * size });
    this.axial = runtime.job("sweepAlongAxis", sweep, work(Math.ceil((radialCells + 1) / TILE), axialCells + 1));
    this.radial = runtime.job("sweepAlongRadius", sweep, work(pitch / TILE, radialCells + 1));
  }

  start(): void {
    this.mesh.write(this.temperature, this.readers.start(0));
  }

  /** The temperature of the stream that comes in, at each radius. */
  inletAt(time: number): number[] {
    const { cells, nodes, spacing } = this.lattice;
    return Array.from({ length: nodes.cells[1]! }, (_, j) => this.inlet([cells.min[0]!, j * spacing[1]], time));
  }

  /** The first half step, with the sink at the start. The first guess of the end is the start. */
  beginStep(time: number, dt: number): void {
    const half = dt / 2,
      { temperature, heating } = this.config.gas,
      { parameters } = this.axial,
      isNew = half !== parameters.half;
    if (isNew)
      for (const { rows, bands } of this.operators)
        bands.values.set([0, 1, 2].flatMap((band) => rows.map((row) => -half * row[band]!)));
    if (isNew || temperature.usesTime)
      this.inflow.values.values.set(this.inletAt(time + half).map((own) => half * this.inflow.factor * own));
    if (!this.isSet || heating?.usesTime) this.mesh.write(this.heating, this.readers.heating(time + half));
    this.isSet = true;
    parameters.half = half;
    this.axial.run();
    this.guess.values.set(this.temperature.values);
  }

  /** The second half step, with the sink at the guess, which it improves. */
  improve(): Readonly<Tally> {
    return this.radial.run();
  }

  accept(): void {
    this.temperature.values.set(this.guess.values);
  }
}
