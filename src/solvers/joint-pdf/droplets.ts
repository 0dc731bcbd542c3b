// The droplet parcels: see assembly/joint-pdf/spray-step.ts.
import {
  Particle,
  PdfCell,
  PdfClass,
  PdfCrossing,
  PdfDropMoment,
  PdfDropRow,
  PdfDropSum,
  PdfDropTrait,
  PureRow,
} from "../../generated/solvers.js";
import type { Arrays } from "../../mesh/cartesian.js";
import type { Fields } from "../../mesh/fields.js";
import { caseError } from "../../runtime/errors.js";
import type { Block } from "../../runtime/heap.js";
import type { Job, KernelParameters } from "../../runtime/runtime.js";
import { dragOf } from "../drag.js";
import type { MeanFlow } from "../mean-flow/mean-flow.js";
import { type Liquid, carrierOf, checkLiquid, filmBlock, hottestOf, liquidOf, valueAt } from "../pure-liquid.js";
import { TraitStore, blocksFor } from "../trait-store.js";
import { classesOf } from "./classes.js";
import type { GasParticles } from "./gas-particles.js";
import type { JointPdfConfig, SprayConfig } from "./keys.js";

export const DROP_SUMS = PdfDropSum.moments + 2 * PdfDropMoment.entries;
export const DEFAULT_CFL = 0.5;

/** The drag of a droplet of any size. A `time` or a `reynolds` that the case gives holds for all sizes. */
function dragParameters({ drag, gas, gravity = [0] }: JointPdfConfig, liquid: Liquid, density: number) {
  if (drag.law === "wen-yu")
    throw caseError(["drag", "law"], "the spray is dilute, so its law is stokes or schiller-naumann");
  if (gravity.slice(1).some(Boolean)) throw caseError(["gravity"], "it must lie along the axis, x");
  const viscosity = gas.viscosity ?? valueAt(carrierOf(gas.species).viscosity, gas.temperature),
    { law, rate, reynolds } = dragOf({
      drag,
      gas: { density, viscosity },
      particles: { diameter: 1, density: liquid.density },
    });
  const isGiven = "reynolds" in drag && drag.reynolds !== undefined;
  return {
    law,
    ...(drag.time ? { rate, areaRate: 0 } : { rate: 0, areaRate: rate }),
    ...(isGiven ? { reynolds, sizeReynolds: 0 } : { reynolds: 0, sizeReynolds: reynolds }),
    gravity: gravity[0]!,
  };
}

export class Droplets {
  readonly store: TraitStore;
  readonly liquid: Liquid;
  /** The `PdfDropSum`s and moments of the last step. */
  readonly sums: Arrays;
  /** The `PdfCrossing`s of the last step, for each section. */
  readonly crossed: Float64Array;
  /** What the table injects, in kg/s. */
  readonly tableFlow?: number;
  private readonly parameters: KernelParameters<"injectPdfSpray">;
  private readonly injecting: Job<"injectPdfSpray">;
  private readonly stepping: Job<"stepPdfSpray">;
  private readonly joining: Job<"joinPdfSpray">;
  private readonly crossings: Block;
  private readonly leastInBlock: number;

  constructor(
    config: JointPdfConfig,
    spray: SprayConfig,
    { mesh, geometry }: MeanFlow,
    private readonly gas: GasParticles,
    capacity: number,
    sections: readonly number[] = [],
  ) {
    const { runtime } = mesh,
      { pressure, temperature: gasTemperature, species } = config.gas,
      liquid = (this.liquid = liquidOf(spray.fuel, ["spray", "fuel"])),
      [xs, ys] = geometry.faces,
      classes = classesOf(spray, config.mesh && [ys[0]!, ys.at(-1)!]),
      { law, ...drag } = dragParameters(config, liquid, gas.parameters.density),
      evaporates = spray.evaporation !== "none";
    if (evaporates)
      checkLiquid(liquid, classes.hottest, pressure, ["spray", spray.table?.temperature ? "table" : "temperature"]);
    this.tableFlow = classes.flow;
    this.leastInBlock = Math.max(mesh.stride / 8, 256);
    const blocks = blocksFor(capacity, this.leastInBlock);
    this.store = new TraitStore(mesh, capacity, PdfDropTrait, "spray");
    this.sums = mesh.allocate(DROP_SUMS);
    this.crossed = new Float64Array(sections.length * PdfCrossing.entries);
    this.crossings = runtime.allocate(blocks * this.crossed.length);
    const parameters = (this.parameters = {
      ...gas.parameters,
      ...{
        parcels: this.store.pointer,
        film: filmBlock(runtime, liquid, carrierOf(species), spray.evaporation === "ambient"),
      },
      ...{ evaporates, decorrelates: spray.decorrelation, sticks: spray.walls === "remove" },
      ...{ gasTemperature, pressure, hottest: hottestOf(liquid, pressure), cfl: config.time.cfl ?? DEFAULT_CFL },
      ...{ drag: runtime.block("Drag", { law, rate: 1, reynolds: 1 }).pointer, ...drag },
      ...{ sums: runtime.allocate(blocks * this.sums.length).pointer, blocks, joined: this.sums.pointer },
      ...{
        sections: runtime.doubles(sections).pointer,
        sectionCount: sections.length,
        crossings: this.crossings.pointer,
      },
      ...{ classes: runtime.doubles(classes.records).pointer, classCount: classes.records.length / PdfClass.entries },
      ...{ x: spray.x ?? xs[0]!, isCone: spray.cone !== undefined, distance: spray.cone?.distance ?? 0 },
      ...{ first: 0, firstId: 0, count: 0, flow: 0 },
    });
    this.injecting = runtime.job("injectPdfSpray", parameters, { items: 0, scratchRows: 1, nanoseconds: 250 });
    this.stepping = runtime.job("stepPdfSpray", parameters, {
      items: blocks,
      scratchRows: PdfCell.entries + PdfDropRow.rows + PureRow.rows,
      nanoseconds: 200 * this.leastInBlock,
    });
    this.joining = runtime.job("joinPdfSpray", parameters, { items: ys.length - 1, nanoseconds: 100 * xs.length });
  }

  /** Adds parcels that share a mass flow. The gas must be prepared. */
  inject(count: number, flow: number): void {
    Object.assign(this.parameters, this.store.extend(count), { count, flow: flow / count });
    this.injecting.items = count;
    this.injecting.run();
  }

  advance(): void {
    const { parameters, stepping, store } = this,
      { dt, step } = this.gas.parameters;
    Object.assign(parameters, { dt, step, blocks: (stepping.items = blocksFor(store.count, this.leastInBlock)) });
    if (stepping.run().count > 0) store.removeLeavers();
    if (dt > 0) return;
    const { crossed } = this,
      { values } = this.crossings;
    this.joining.run();
    crossed.fill(0);
    for (const [at, value] of values.entries()) crossed[at % crossed.length]! += value;
    values.fill(0);
  }

  diameters(): Float64Array {
    return this.store.trait(PdfDropTrait.area).map(Math.sqrt);
  }

  /** Their weight is a number of droplets a second. */
  fields(): Fields {
    const { store } = this;
    return {
      ...store.fields(3),
      diameter: this.diameters(),
      temperature: store.trait(PdfDropTrait.temperature).slice(),
    };
  }

  /** The mass flow of all parcels together. */
  get flow(): number {
    const weights = this.store.view(Particle.weight);
    return (
      (Math.PI / 6) *
      this.liquid.density *
      this.diameters().reduce((sum, size, i) => sum + weights[i]! * size * size * size, 0)
    );
  }
}
