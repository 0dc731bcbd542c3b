// The streams that enter through the sides of a mesh, for a moment method.
import type { Arrays } from "../../mesh/cartesian.js";
import type { Tally } from "../../runtime/runtime.js";
import { type FaceRecord, idleInletWarning } from "./faces.js";
import type { CellClosure } from "./node-closure.js";
import { type DataScale, PopulationSampler, usesTime } from "./populations.js";

/** Prepares the kernel that adds to `fluxes` what a stream of these `moments` carries in, per area. */
type StreamJob = (moments: Arrays, fluxes: Arrays) => { run(): Readonly<Tally> };

/** The streams of one side. */
class Inlet {
  readonly fluxes: Arrays;
  readonly usesTime: boolean;
  /** The mass that enters in unit time, and the highest of the kernel's tallies. */
  flow = 0;
  highest = 0;
  private readonly moments: Arrays;
  private readonly sampler: PopulationSampler;
  private readonly job: ReturnType<StreamJob>;

  constructor(
    readonly faces: FaceRecord,
    { set, frame }: CellClosure,
    prepare: StreamJob,
  ) {
    const { mesh, side } = faces;
    this.usesTime = side.streams.some(usesTime);
    this.fluxes = mesh.allocate(set.count);
    this.moments = mesh.allocate(set.count);
    this.sampler = new PopulationSampler(mesh, set, frame, side.streams);
    this.job = prepare(this.moments, this.fluxes);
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

export class Inlets {
  private readonly inlets: Inlet[] = [];

  /** Gives the pointer to the fluxes of a side's streams, or 0 if it has none. */
  add(faces: FaceRecord, closure: CellClosure, prepare: StreamJob): number {
    if (faces.side.streams.length === 0) return 0;
    const inlet = new Inlet(faces, closure, prepare);
    this.inlets.push(inlet);
    return inlet.fluxes.pointer;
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

  warnings(): string[] {
    return this.inlets
      .filter((inlet) => !inlet.usesTime && inlet.flow === 0)
      .map((inlet) => idleInletWarning(inlet.faces.side));
  }
}
