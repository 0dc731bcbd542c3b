// The pressure step of an incompressible gas: see assembly/fluid/projection.ts.
import type { Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import { cellCount } from "../../mesh/grid.js";
import { tilesAround } from "../../mesh/span.js";
import type { Block } from "../../runtime/heap.js";
import type { Job, KernelParameters } from "../../runtime/runtime.js";
import { brief } from "../../runtime/words.js";
import { ConjugateGradient } from "../linear/conjugate-gradient.js";
import { Multigrid } from "../linear/multigrid.js";
import { Vectors } from "../linear/vectors.js";
import { runFailure } from "../step-rule.js";
import type { GasSides } from "./gas-sides.js";

const MOST_ITERATIONS = 200;

export class PressureStep {
  /** Over the density. Each solve starts from it. */
  readonly pressure: Block;
  readonly vectors: Vectors;
  private readonly source: Block;
  private readonly multigrid: Multigrid;
  private readonly solver: ConjugateGradient;
  private readonly parameters: KernelParameters<"openGasFaces">;
  private readonly opening: Job<"openGasFaces">;
  private readonly sourcing: Job<"findPressureSource">;
  private readonly pushing: Job<"pushByPressure">;

  /** `tolerance` is on the continuity equation of any cell, relative to its largest term anywhere. */
  constructor(
    private readonly mesh: CartesianMesh,
    staggered: number,
    private readonly sides: GasSides,
    periodic: boolean[],
    private readonly tolerance: number,
  ) {
    const { runtime, dimensions } = mesh,
      work = { items: tilesAround(mesh, 1).count, nanoseconds: 15 * dimensions };
    this.pressure = mesh.allocate(1);
    this.source = mesh.allocate(1);
    this.vectors = new Vectors(runtime, mesh.tiles);
    this.multigrid = new Multigrid(mesh, periodic);
    this.solver = new ConjugateGradient(this.vectors, this.multigrid, MOST_ITERATIONS);
    this.parameters = {
      ...{ mesh: staggered, flux: 0, earlier: 0, voidage: 0, dt: 0, span: 0 },
      openings: mesh.allocate(dimensions, (openings) => sides.fillOpenings(openings)).pointer,
      conductances: this.multigrid.conductances.pointer,
      source: this.source.pointer,
      pressure: this.pressure.pointer,
    };
    this.opening = runtime.job("openGasFaces", this.parameters, work);
    this.sourcing = runtime.job("findPressureSource", this.parameters, work);
    this.pushing = runtime.job("pushByPressure", this.parameters, work);
  }

  /** Readies a step in which the voidage goes from `earlier` to `voidage`. */
  prepare(earlier: Block, voidage: Block, dt: number): void {
    this.parameters.earlier = earlier.pointer;
    this.parameters.voidage = voidage.pointer;
    this.parameters.dt = dt;
    this.opening.run();
    this.multigrid.prepare();
  }

  /** Makes a flux with filled ghost cells obey continuity, by a pressure that acts for `span`. Returns the iterations. */
  project(flux: Arrays, span: number): number {
    const { solver, pressure, source } = this;
    this.parameters.flux = flux.pointer;
    this.parameters.span = span;
    const scale = this.sourcing.run().highest;
    if (scale === 0) pressure.values.fill(0);
    if (this.sides.isClosed) this.vectors.add(source, 1, source, -meanOf(this.mesh, source), this.mesh.inside);
    if (!solver.solve(pressure, source, this.tolerance * scale)) {
      const left = brief(solver.residual / scale, 3);
      throw runFailure(
        `the pressure did not converge in ${solver.iterations} iterations: its residual is ${left}, and gas.tolerance is ${this.tolerance}`,
      );
    }
    this.multigrid.wrap(pressure.pointer);
    this.pushing.run();
    return solver.iterations;
  }

  /** The largest |d alpha/dt + div q| of the flux that was projected last, as it is now. */
  defect(): number {
    this.sourcing.run();
    return this.parameters.span * this.vectors.add(this.source, 1, this.source, 0, this.source);
  }

  /** With a mean of 0, unless a side fixes it. */
  read(density: number): Float64Array {
    const mean = this.sides.isClosed ? meanOf(this.mesh, this.pressure) : 0;
    return this.mesh.read(this.pressure).map((value) => density * (value - mean));
  }
}

export function meanOf(mesh: CartesianMesh, array: Block): number {
  return mesh.measure(array).integral / (mesh.cellVolume * cellCount(mesh.grid));
}
