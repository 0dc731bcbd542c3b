// One wall, inflow or outflow of the relaxation method: see assembly/relaxation/sides.ts.
import type { Arrays } from "../../../mesh/cartesian.js";
import type { Job, KernelParameters } from "../../../runtime/runtime.js";
import type { SideFaces } from "../faces.js";
import { LAB_FRAME } from "../fields.js";
import { type DataScale, PopulationSampler, usesTime } from "../populations.js";
import type { Spray } from "./spray.js";

export class RelaxationSide {
  readonly usesTime: boolean;
  readonly job: Job<"relaxationSide">;
  /** Whether it has streams, all steady, of which none can enter. */
  isIdle = false;
  private readonly entering: Arrays;
  private readonly moments: Arrays;
  private readonly sampler: PopulationSampler;

  constructor(
    readonly faces: SideFaces,
    private readonly spray: Spray,
    arrays: Pick<KernelParameters<"relaxationSide">, "spray" | "primitives" | "fluxes" | "stride">,
  ) {
    const { mesh, side } = faces,
      { axis, isWall, returned, normal, tangential, streams } = side;
    this.usesTime = streams.some(usesTime);
    this.entering = mesh.allocate(1);
    this.moments = mesh.allocate(streams.length * spray.set.count);
    this.sampler = new PopulationSampler(mesh, spray.set, LAB_FRAME, streams);
    this.job = mesh.runtime.job(
      "relaxationSide",
      {
        ...faces.parameters,
        ...arrays,
        axis,
        isWall,
        returned,
        normal,
        tangential,
        streams: this.moments.pointer,
        streamCount: streams.length,
        arriving: faces.arriving.pointer,
        entering: this.entering.pointer,
        kept: 0,
      },
      { items: mesh.tiles, scratchRows: spray.scratchRows, nanoseconds: 800 * (1 + streams.length) },
    );
  }

  /** The mass that enters in unit time, in the step under way. */
  get inflow(): number {
    return this.faces.side.streams.length > 0 ? this.faces.mesh.measure(this.entering).integral : 0;
  }

  /** Evaluates the streams, and widens `scale` by them. */
  sample(time: number, scale: DataScale): void {
    this.moments.values.fill(0);
    for (const [index, stream] of this.faces.side.streams.entries())
      this.sampler.add(stream, time, this.moments.array(index * this.spray.set.count), scale);
  }
}
