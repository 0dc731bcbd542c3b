// An incompressible gas among particles on a Cartesian mesh: Heun's method, with a projection in each stage.
// The equations are in assembly/fluid/staggered.ts.
import type { Field } from "../../case/field.js";
import type { Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import type { Fields, Quantity } from "../../mesh/fields.js";
import { ghostFiller } from "../../mesh/ghosts.js";
import { AXES } from "../../mesh/grid.js";
import { tilesAround } from "../../mesh/span.js";
import { caseError } from "../../runtime/errors.js";
import type { Block } from "../../runtime/heap.js";
import type { Job } from "../../runtime/runtime.js";
import { runFailure } from "../step-rule.js";
import { type GasSideSpec, GasSides } from "./gas-sides.js";
import { PressureStep, meanOf } from "./pressure.js";

export interface IncompressibleSpec {
  density: number;
  viscosity: number;
  eddyViscosity?: Field;
  /** At the start, for each component. */
  velocity: Field[];
  sides: GasSideSpec[];
  gravity: number[];
  /** For each component along which the flow repeats itself: -dp/dx, or the mean mass flux that sets it. */
  gradients: (number | undefined)[];
  massFluxes: (number | undefined)[];
  tolerance: number;
}

/** Places in `scalars`. The mean pressure gradients follow. */
const ITERATIONS = 0,
  DEFECT = 1,
  GRADIENTS = 2;

export class IncompressibleGas {
  /** In the cells, for the particles. */
  readonly centred: Arrays;
  /** What the particles' drag adds to alpha u during a step. `step` takes it, and leaves zeros. */
  readonly impulse: Arrays;
  /** alpha, with filled ghost cells. */
  readonly voidage: Block;
  readonly quantities: Quantity[];
  readonly usesTime: boolean;
  /** All that a step changes. After writing to these, call `resume`. */
  readonly state: Block[];
  /** The most cells crossed in unit time, and where; and the rate of the fastest viscous mode, over two. */
  crossing = 0;
  crossingAt = 0;
  diffusion = 0;
  private readonly flux: Arrays;
  private readonly stages: [Arrays, Arrays];
  private readonly nextVoidage: Block;
  private readonly velocity: Arrays;
  private readonly viscosity: Block;
  private readonly acceleration: Block;
  private readonly scalars: Block;
  private readonly sides: GasSides;
  private readonly pressure: PressureStep;
  private readonly periodic: boolean[];
  private readonly wrap: (arrays: number) => void;
  private readonly fillVoidage: (array: number) => void;
  private readonly sampleEddies?: (time: number) => void;
  private readonly sampleStart: ((time: number) => void)[];
  private readonly finding: Job<"findGasVelocity">;
  private readonly centring: Job<"centreGasVelocity">;
  private readonly predicting: Job<"predictGas">;

  constructor(
    private readonly mesh: CartesianMesh,
    private readonly spec: IncompressibleSpec,
  ) {
    const { runtime, dimensions, stride, inside } = mesh,
      components = spec.velocity.length,
      axes = AXES.slice(0, components);
    const vector = (): Arrays => mesh.allocate(components),
      ones = (): Block => mesh.allocate(1, ({ values }) => values.fill(1));
    [this.centred, this.impulse, this.flux, this.velocity] = [vector(), vector(), vector(), vector()];
    this.stages = [vector(), vector()];
    [this.voidage, this.nextVoidage, this.viscosity] = [ones(), ones(), mesh.allocate(1)];
    this.acceleration = runtime.allocate(components);
    this.scalars = runtime.doubles([0, 0, ...spec.gradients.map((gradient) => gradient ?? 0)]);
    this.periodic = mesh.spacing.map((_, axis) => spec.sides[2 * axis]!.kind === "periodic");
    this.wrap = ghostFiller(
      mesh,
      components,
      spec.sides.map(({ kind }) => (kind === "periodic" ? "wrap" : undefined)),
    );
    this.fillVoidage = ghostFiller(
      mesh,
      1,
      spec.sides.map(({ kind }) => (kind === "periodic" ? "wrap" : "copy")),
    );

    const { first, count } = tilesAround(mesh, 1),
      work = { items: count, nanoseconds: 20 * components };
    const staggered = runtime.block("Staggered", {
      velocity: this.velocity.pointer,
      viscosity: this.viscosity.pointer,
      weighted: mesh.allocate(1).pointer,
      ...{ inside: inside.pointer, stride, dimensions, components, firstTile: first },
      steps: runtime.integers(axes.map((_, i) => (i < dimensions ? 8 * mesh.steps[i]! : 0))).pointer,
      inverses: runtime.doubles(axes.map((_, i) => 1 / (mesh.spacing[i] ?? Infinity))).pointer,
    }).pointer;
    this.sides = new GasSides(mesh, spec.sides, staggered);
    this.pressure = new PressureStep(mesh, staggered, this.sides, this.periodic, spec.tolerance);
    this.finding = runtime.job("findGasVelocity", { mesh: staggered, flux: 0, voidage: 0 }, work);
    this.centring = runtime.job("centreGasVelocity", { mesh: staggered, centred: this.centred.pointer }, work);
    this.predicting = runtime.job(
      "predictGas",
      {
        ...{ mesh: staggered, flux: 0, earlier: 0, dt: 0, result: 0 },
        impulse: this.impulse.pointer,
        voidage: this.nextVoidage.pointer,
        acceleration: this.acceleration.pointer,
      },
      { items: count, scratchRows: 1, nanoseconds: 100 * components * dimensions },
    );
    this.sampleEddies = spec.eddyViscosity && mesh.sampler(spec.eddyViscosity, this.viscosity, true);
    this.sampleStart = spec.velocity.map((field, i) => mesh.sampler(field, this.centred.array(i), true));
    this.usesTime = this.sides.usesTime || (spec.eddyViscosity?.usesTime ?? false);
    this.state = [this.flux, this.voidage, this.pressure.pressure, this.scalars];
    this.quantities = [
      ...axes.map((axis, i) => ({ name: `gas_velocity_${axis}`, unit: "m/s", featured: i < 2 || dimensions > 2 })),
      { name: "gas_pressure", unit: "Pa", featured: true },
    ];
  }

  /** Takes the initial velocity among these solids, less what continuity and a fixed mass flux forbid. */
  start(solids: Block): void {
    const { mesh, flux, voidage, centred, scalars } = this;
    this.findVoidage(solids, voidage);
    this.sample(0);
    for (const [i, sample] of this.sampleStart.entries()) {
      sample(0);
      const cells = centred.array(i);
      if (!Number.isFinite(mesh.measure(cells).integral))
        throw caseError(["gas", "velocity", i], `is not finite in ${mesh.describeCell(mesh.firstNotFinite(cells))}`);
      const u = cells.values,
        alpha = voidage.values,
        q = flux.array(i).values,
        step = i < mesh.dimensions ? mesh.steps[i]! : 0;
      // An expression need be neither periodic nor defined beyond the mesh.
      this.fillVoidage(cells.pointer);
      mesh.forEachRow((row) => {
        for (let at = row; at < row + mesh.grid.cells[0]!; at++)
          q[at] = ((u[at]! + u[at - step]!) * (alpha[at]! + alpha[at - step]!)) / 4;
      });
    }
    const before = scalars.values.slice();
    this.pressure.prepare(voidage, voidage, 1);
    this.constrain(flux, voidage, 1);
    scalars.values.set(before);
    this.pressure.pressure.values.fill(0);
    this.resume(0);
  }

  /** Derives all else from the state. */
  resume(time: number): void {
    this.sample(time);
    this.impulse.values.fill(0);
    this.settle();
  }

  /** `solids` is the particles' volume fraction at the end of the step. If this throws, the state is spoilt. */
  step(time: number, dt: number, solids: Block): void {
    const {
      flux,
      voidage,
      nextVoidage,
      stages: [first, second],
    } = this;
    this.findVoidage(solids, nextVoidage);
    this.wrap(this.impulse.pointer);
    this.pressure.prepare(voidage, nextVoidage, dt);
    this.predict(flux, undefined, dt, first);
    if (this.usesTime) this.sample(time + dt);
    this.constrain(first, nextVoidage, dt);
    this.findVelocity(first, nextVoidage);
    this.predict(first, flux, dt, second);
    this.constrain(second, nextVoidage, dt / 2);
    this.scalars.values[DEFECT] = Math.max(this.scalars.values[DEFECT]!, dt * this.pressure.defect());
    flux.values.set(second.values);
    voidage.values.set(nextVoidage.values);
    this.impulse.values.fill(0);
    this.settle();
  }

  /** The time in which the uniform forces move the gas from rest by one cell. */
  crossingTime(): number {
    const rate = this.mesh.spacing.reduce(
      (sum, spacing, i) =>
        this.spec.massFluxes[i] === undefined ? sum + Math.abs(this.accelerationAlong(i)) / spacing : sum,
      0,
    );
    return Math.sqrt(2 / rate);
  }

  field(name: string): Float64Array {
    const index = this.quantities.findIndex((quantity) => quantity.name === name);
    return index < this.centred.count
      ? this.mesh.read(this.centred.array(index))
      : this.pressure.read(this.spec.density);
  }

  diagnostics(): Record<string, number> {
    const {
        mesh,
        spec,
        flux,
        velocity,
        scalars,
        stages: [work],
      } = this,
      result: Record<string, number> = {};
    let energy = 0;
    for (let i = 0; i < flux.count; i++) {
      result[`gas_momentum_${AXES[i]}`] = spec.density * mesh.measure(flux.array(i)).integral;
      const q = flux.array(i).values,
        u = velocity.array(i).values,
        products = work.array(0).values;
      mesh.forEachRow((row) => {
        for (let at = row; at < row + mesh.grid.cells[0]!; at++) products[at] = q[at]! * u[at]!;
      });
      energy += (spec.density * mesh.measure(work).integral) / 2;
      if ((spec.massFluxes[i] ?? spec.gradients[i]) !== undefined)
        result[`pressure_gradient_${AXES[i]}`] = scalars.values[GRADIENTS + i]!;
    }
    return {
      ...result,
      gas_energy: energy,
      pressure_iterations: scalars.values[ITERATIONS]!,
      continuity_error: scalars.values[DEFECT]!,
    };
  }

  /** The fluxes through the sides at the upper ends lie in ghost cells, which `mesh.read` leaves out. */
  save(): Fields {
    const { mesh, flux } = this;
    return {
      gas_flux: mesh.read(flux, flux.count),
      ...Object.fromEntries(
        mesh.spacing.map((_, axis) => [`gas_flux_above_${AXES[axis]}`, mesh.read(this.upperFaces(axis))]),
      ),
      gas_pressure: mesh.read(this.pressure.pressure),
      gas_scalars: this.scalars.values.slice(),
    };
  }

  restore(arrays: Fields, time: number, solids: Block): void {
    const { mesh, flux } = this;
    mesh.write(flux, arrays.gas_flux!);
    for (let axis = 0; axis < mesh.dimensions; axis++)
      mesh.write(this.upperFaces(axis), arrays[`gas_flux_above_${AXES[axis]}`]!);
    this.wrap(flux.pointer);
    mesh.write(this.pressure.pressure, arrays.gas_pressure!);
    this.scalars.values.set(arrays.gas_scalars!);
    this.findVoidage(solids, this.voidage);
    this.resume(time);
  }

  private upperFaces(axis: number): Block {
    const { length } = this.flux.array(axis),
      step = this.mesh.steps[axis]!;
    return this.flux.array(axis).part(step, length - step);
  }

  /** Along other axes the hydrostatic pressure carries the gas's weight, and both are left out. */
  private accelerationAlong(i: number): number {
    const { gravity, density } = this.spec;
    return (this.periodic[i] ?? true) ? gravity[i]! + this.scalars.values[GRADIENTS + i]! / density : 0;
  }

  private sample(time: number): void {
    const { mesh, viscosity, spec, sampleEddies } = this;
    this.sides.sample(time);
    let most = 0;
    if (sampleEddies) {
      sampleEddies(time);
      const { integral, min, max } = mesh.measure(viscosity);
      if (!(min >= 0 && integral < Infinity))
        throw caseError(["gas", "eddy_viscosity"], "must be finite, and not negative");
      most = max;
      this.fillVoidage(viscosity.pointer);
      this.pressure.vectors.add(viscosity, 1 / spec.density, viscosity, spec.viscosity / spec.density, mesh.inside);
      this.fillVoidage(viscosity.pointer);
    } else viscosity.values.fill(spec.viscosity / spec.density);
    const varies = (axis: number): boolean => !this.periodic[axis] || mesh.grid.cells[axis]! > 1;
    const curvature = mesh.spacing.reduce((sum, spacing, axis) => sum + Number(varies(axis)) / (spacing * spacing), 0);
    this.diffusion = (2 * curvature * (spec.viscosity + 2 * most)) / spec.density;
  }

  private findVoidage(solids: Block, voidage: Block): void {
    const { values } = voidage,
      filled = solids.values,
      width = this.mesh.grid.cells[0]!;
    this.mesh.forEachRow((row) => {
      for (let at = row; at < row + width; at++) values[at] = 1 - filled[at]!;
    });
    this.fillVoidage(voidage.pointer);
  }

  private findVelocity(flux: Arrays, voidage: Block): void {
    this.finding.parameters.flux = flux.pointer;
    this.finding.parameters.voidage = voidage.pointer;
    this.finding.run();
    this.sides.mirror();
    this.wrap(this.velocity.pointer);
  }

  private settle(): void {
    this.findVelocity(this.flux, this.voidage);
    const { fault, highest, highestAt } = this.centring.run();
    if (fault < Infinity) throw runFailure(`the gas velocity is no longer finite in ${this.mesh.describeCell(fault)}`);
    this.crossing = Math.max(highest, this.sides.crossing);
    this.crossingAt = highestAt;
  }

  private predict(flux: Arrays, earlier: Arrays | undefined, dt: number, result: Arrays): void {
    const { parameters } = this.predicting;
    for (let i = 0; i < flux.count; i++) this.acceleration.values[i] = this.accelerationAlong(i);
    parameters.flux = flux.pointer;
    parameters.earlier = earlier?.pointer ?? 0;
    parameters.dt = dt;
    parameters.result = result.pointer;
    this.predicting.run();
  }

  /**
   * A fixed mass flux is met by a uniform addition to q, which has no divergence. The mean gradient then takes over
   * that force, so the next addition is small.
   */
  private constrain(flux: Arrays, voidage: Block, span: number): void {
    const { mesh, spec, pressure } = this;
    this.sides.fix(flux);
    this.wrap(flux.pointer);
    const iterations = pressure.project(flux, span),
      scalars = this.scalars.values;
    scalars[ITERATIONS]! += iterations;
    for (const [i, wanted] of spec.massFluxes.entries()) {
      if (wanted === undefined) continue;
      const q = flux.array(i),
        missing = wanted / spec.density - meanOf(mesh, q);
      pressure.vectors.add(q, 1, q, missing, mesh.inside);
      scalars[GRADIENTS + i]! += (spec.density * missing) / (span * meanOf(mesh, voidage));
    }
    this.wrap(flux.pointer);
  }
}
