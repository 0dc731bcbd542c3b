// The gas particles, which are the turbulence model, and the cells' sums of them: see assembly/joint-pdf.
import { Particle, PdfArray, PdfCell, PdfGasRow, PdfSource, PdfSum, PdfTrait } from "../../generated/solvers.js";
import type { Arrays } from "../../mesh/cartesian.js";
import type { Fields } from "../../mesh/fields.js";
import { cellCount } from "../../mesh/grid.js";
import type { Block } from "../../runtime/heap.js";
import type { Job, KernelParameters, Runtime } from "../../runtime/runtime.js";
import { TILE } from "../../runtime/wasm.js";
import type { MeanFlow } from "../mean-flow/mean-flow.js";
import { carrierOf, idealDensity } from "../pure-liquid.js";
import { runFailure } from "../step-rule.js";
import { TraitStore } from "../trait-store.js";
import { rulerOf } from "./geometry.js";
import type { JointPdfConfig } from "./keys.js";

/** The floors on k and the frequency, as shares of those that the gas starts with. */
const FLOOR = 1e-12;
/** No weight stays below half its target, so twice the due number would do if the density were exact. */
const ROOM = 3;

export type Source = Record<Exclude<keyof typeof PdfSource, "first" | "entries">, number>;

export interface GasStart {
  perCell: number;
  k: number;
  frequency: number;
  vapour: number;
}

export const densityOf = ({ gas }: JointPdfConfig): number =>
  gas.density ?? idealDensity(carrierOf(gas.species), gas.pressure, gas.temperature);

/** Prepares to move an average towards a sample, of one length in whole tiles, by a share. */
export function blender(runtime: Runtime, average: Block, sample: Block): (share: number) => void {
  const parameters = { a: 0, x: average.pointer, b: 0, y: sample.pointer, result: average.pointer },
    job = runtime.job("addVectors", parameters, { items: average.length / TILE, nanoseconds: 6 });
  return (share) => {
    parameters.a = 1 - share;
    parameters.b = share;
    job.run();
  };
}

export class GasParticles {
  /** The state, in no order. Those that have gone are still among them. */
  readonly moved: TraitStore;
  readonly arrays: Arrays;
  readonly sample: Arrays;
  readonly averages: Arrays;
  readonly recent: Arrays;
  readonly parameters: KernelParameters<"seedPdfGas">;
  private readonly sorted: TraitStore;
  private readonly table: Block;
  private readonly jobs: {
    [
      Name in "sortPdfGas" | "collectPdfGas" | "closePdfCells" | "preparePdfCells" | "stepPdfGas" | "seedPdfGas"
    ]: Job<Name>;
  };
  private entering = 0;

  /** `inflow` enters in each iteration. */
  constructor(
    config: JointPdfConfig,
    private readonly flow: MeanFlow,
    private readonly start: GasStart,
    private readonly inflow: Source[],
  ) {
    const { mesh, geometry } = flow,
      { runtime } = mesh,
      { c0, c_omega: cOmega, c_omega1: cOmega1, c_omega2: cOmega2, c3, c4 } = config.constants,
      cells = cellCount(mesh.grid),
      due = start.perCell * cells,
      extra = inflow.reduce((sum, { count }) => sum + count, 0),
      capacity = (config.mesh ? ROOM * due + 1000 : due) + extra,
      integers = (count: number): number => runtime.allocate(Math.ceil(count / 2)).pointer;
    this.sorted = new TraitStore(mesh, capacity, PdfTrait, "sorted");
    this.moved = new TraitStore(mesh, capacity + extra, PdfTrait, "gas");
    this.arrays = mesh.allocate(PdfArray.arrays);
    this.sample = mesh.allocate(PdfSum.arrays);
    this.averages = mesh.allocate(PdfSum.arrays);
    this.recent = mesh.allocate(PdfSum.xx);
    this.table = runtime.allocate(Math.max(cells, inflow.length) * PdfSource.entries);
    const parameters = (this.parameters = {
      ...{ grid: flow.grid, alongX: rulerOf(runtime, geometry.faces[0]), alongY: rulerOf(runtime, geometry.faces[1]) },
      ...{ moved: this.moved.pointer, sorted: this.sorted.pointer, starts: integers(mesh.stride / 8 + 1) },
      ...{ order: integers(capacity), picks: config.spray ? integers(capacity) : 0 },
      ...{ records: runtime.allocate((mesh.stride / 8) * PdfCell.entries).pointer, arrays: this.arrays.pointer },
      ...{ sample: this.sample.pointer, averages: this.averages.pointer, recent: this.recent.pointer, blend: 1 },
      ...{ c0, cOmega, cOmega1, cOmega2, c3, c4, density: densityOf(config), perCell: start.perCell },
      ...{ leastK: FLOOR * start.k, leastFrequency: FLOOR * start.frequency },
      ...{ dt: 0, seed: config.seed, step: 0, sources: this.table.pointer, first: 0 },
    });
    const [cellsX, items] = mesh.grid.cells as [number, number];
    this.jobs = {
      sortPdfGas: runtime.job("sortPdfGas", parameters, { items: 1, nanoseconds: 0, serial: true }),
      collectPdfGas: runtime.job("collectPdfGas", parameters, { items, nanoseconds: 12 * cellsX * start.perCell }),
      closePdfCells: runtime.job("closePdfCells", parameters, { items, nanoseconds: 30 * cellsX }),
      preparePdfCells: runtime.job("preparePdfCells", parameters, { items, nanoseconds: 80 * cellsX }),
      stepPdfGas: runtime.job("stepPdfGas", parameters, {
        items: Math.ceil(due / TILE),
        scratchRows: PdfCell.entries + PdfGasRow.rows,
        nanoseconds: 700,
      }),
      seedPdfGas: runtime.job("seedPdfGas", parameters, { items: 0, scratchRows: 1, nanoseconds: 200 * start.perCell }),
    };
  }

  /** Fills the cells with isotropic turbulence. `targets` are their particles' weights. */
  fill(targets: Float64Array): void {
    const { mesh, geometry } = this.flow,
      [xs, ys] = geometry.faces,
      { perCell: count, k, frequency, vapour } = this.start,
      spread = Math.sqrt(k / 1.5),
      spreads = { spreadX: spread, spreadXy: 0, spreadY: spread, spreadZ: spread };
    mesh.write(this.arrays.array(PdfArray.target), targets);
    const sources = Array.from(targets, (weight, compact): Source => {
      const i = compact % (xs.length - 1),
        j = Math.floor(compact / (xs.length - 1)),
        place = {
          cell: mesh.origin + i + j * mesh.steps[1]!,
          x: xs[i]!,
          width: xs[i + 1]! - xs[i]!,
          innerRadius: ys[j]!,
          outerRadius: ys[j + 1]!,
        };
      return { count, weight, ...place, speed: 0, ...spreads, frequency, vapour };
    });
    this.list(sources);
    this.seed();
    this.list(this.inflow);
  }

  /** Sorts the particles and sums them into `sample`, as for an average with this share of it. It changes no state. */
  collect(step: number, blend: number): { count: number; left: number; vapourLeft: number } {
    Object.assign(this.parameters, { step, blend });
    const { fault, count, highest: left, lowest: vapourLeft } = this.jobs.sortPdfGas.run();
    if (fault < Infinity)
      throw runFailure(
        `the gas particles have piled up to ${count}, far above their due number. Lower time.cfl, or refine the mesh`,
      );
    this.jobs.collectPdfGas.run();
    return { count, left, vapourLeft };
  }

  /** Gives the mean flow the stresses of `averages`, and the droplets' sources. */
  close(): void {
    this.jobs.closePdfCells.run();
    this.flow.fillStresses();
  }

  prepare(): void {
    this.jobs.preparePdfCells.run();
  }

  /** After `collect`, `close` and `prepare`. Returns how many frequencies it has raised to 0. */
  advance(): number {
    const { sorted, jobs } = this;
    this.moved.truncate(sorted.count, 0);
    jobs.stepPdfGas.items = sorted.tiles;
    const { repairs } = jobs.stepPdfGas.run();
    this.seed();
    return repairs;
  }

  /** Their velocity is the fluctuation, and their weight a mass flow. */
  fields(): Fields {
    const { moved } = this,
      copies = moved.trait(PdfTrait.copies),
      scale = 2 * Math.PI * this.parameters.density;
    const all = {
      ...moved.fields(3),
      weight: moved.view(Particle.weight).map((weight) => scale * weight),
      frequency: moved.trait(PdfTrait.frequency),
      vapour: moved.trait(PdfTrait.vapour),
    };
    return Object.fromEntries(
      Object.entries(all).map(([name, values]) => [name, values.filter((_, i) => copies[i]! > 0)]),
    );
  }

  private list(sources: Source[]): void {
    const { values } = this.table;
    this.entering = 0;
    for (const [item, source] of sources.entries()) {
      for (const [name, value] of Object.entries({ ...source, first: this.entering }))
        values[item * PdfSource.entries + PdfSource[name as keyof typeof PdfSource]] = value;
      this.entering += source.count;
    }
    this.jobs.seedPdfGas.items = sources.length;
  }

  private seed(): void {
    this.parameters.first = this.moved.extend(this.entering).first;
    this.jobs.seedPdfGas.run();
  }
}
