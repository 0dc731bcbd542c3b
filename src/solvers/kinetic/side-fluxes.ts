// What walls, inlets and outlets add to the rates that a moment method's sweeps have left.
import type { Arrays } from "../../mesh/cartesian.js";
import { power } from "../../moments/binomial.js";
import type { Job, KernelParameters, Tally } from "../../runtime/runtime.js";
import { type SideFaces, idleInletWarning } from "./faces.js";
import type { CellClosure } from "./node-closure.js";
import { type DataScale, PopulationSampler, usesTime } from "./populations.js";

/** Prepares the method's kernel that adds one stream's fluxes, over the `tiles` of a side. */
type InflowJob = (
  place: Pick<KernelParameters<"addInflow">, "axis" | "inward" | "moments" | "rates" | "inside" | "stride">,
  tiles: number,
) => { run(): Readonly<Tally> };

/** The streams of one side. */
class Inlet {
  readonly fluxes: Arrays;
  readonly usesTime: boolean;
  /** The mass that enters in unit time, and the highest of the kernel's tallies. */
  flow = 0;
  highest = 0;
  private readonly moments: Arrays;
  private readonly sampler: PopulationSampler;
  private readonly job: ReturnType<InflowJob>;

  constructor(
    readonly faces: SideFaces,
    { set, frame }: CellClosure,
    prepare: InflowJob,
  ) {
    const { mesh, side } = faces;
    this.usesTime = side.streams.some(usesTime);
    this.fluxes = mesh.allocate(set.count);
    this.moments = mesh.allocate(set.count);
    this.sampler = new PopulationSampler(mesh, set, frame, side.streams);
    this.job = prepare(
      {
        axis: side.axis,
        inward: side.isHigh ? -1 : 1,
        moments: this.moments.pointer,
        rates: this.fluxes.pointer,
        inside: mesh.inside.pointer,
        stride: mesh.stride,
      },
      mesh.tiles,
    );
  }

  /** Widens `scale` by the streams, and calls `rescale` before they are inverted. */
  sample(time: number, scale: DataScale, rescale: () => void): void {
    this.fluxes.values.fill(0);
    this.highest = 0;
    for (const stream of this.faces.side.streams) {
      this.moments.values.fill(0);
      this.sampler.add(stream, time, this.moments, scale);
      rescale();
      this.highest = Math.max(this.highest, this.job.run().highest);
    }
    this.flow = this.faces.mesh.measure(this.fluxes).integral;
  }
}

/** All the open sides, or for a split step those of one axis. */
export class SideFluxes {
  private readonly inlets: Inlet[] = [];
  private readonly balances: Job<"balanceSide">[];

  constructor(closure: CellClosure, faces: SideFaces[], rates: Arrays, prepare: InflowJob) {
    const { count, exponents } = closure.set;
    this.balances = faces.map((own) => {
      const { axis, returned, normal, tangential, streams } = own.side,
        { runtime } = own.mesh;
      const inlet = streams.length > 0 ? new Inlet(own, closure, prepare) : undefined;
      if (inlet) this.inlets.push(inlet);
      const factors = exponents.map((powers) =>
        powers.reduce((factor, k, i) => factor * power(i === axis ? -normal : tangential, k), returned),
      );
      return runtime.job(
        "balanceSide",
        {
          ...own.parameters,
          count,
          rates: rates.pointer,
          stride: rates.array(1).pointer - rates.pointer,
          returned: runtime.doubles(factors).pointer,
          inflow: inlet?.fluxes.pointer ?? 0,
          arriving: own.arriving.pointer,
          kept: 0,
          added: 1,
        },
        { items: count, nanoseconds: 2 * own.parameters.along * own.parameters.across },
      );
    });
  }

  /** The mass that enters in unit time. */
  inflow(): number {
    return this.inlets.reduce((sum, inlet) => sum + inlet.flow, 0);
  }

  highest(): number {
    return this.inlets.reduce((most, inlet) => Math.max(most, inlet.highest), 0);
  }

  sampleInlets(time: number, all: boolean, scale: DataScale, rescale: () => void): void {
    for (const inlet of this.inlets) if (all || inlet.usesTime) inlet.sample(time, scale, rescale);
  }

  /** A second stage is averaged into the sides' own fluxes. */
  balance(isSecondStage: boolean): void {
    for (const job of this.balances) {
      job.parameters.kept = isSecondStage ? 0.5 : 0;
      job.parameters.added = 1 - job.parameters.kept;
      job.run();
    }
  }

  warnings(): string[] {
    return this.inlets
      .filter((inlet) => !inlet.usesTime && inlet.flow === 0)
      .map((inlet) => idleInletWarning(inlet.faces.side));
  }
}
