// The parcels of the axisymmetric spray: see assembly/axisymmetric-spray/heun.ts and deposit.ts.
import { NodeDeposition, NodeNote, Parcel } from "../../generated/solvers.js";
import type { Fields } from "../../mesh/fields.js";
import type { Block } from "../../runtime/heap.js";
import type { Job, Runtime } from "../../runtime/runtime.js";
import { TILE } from "../../runtime/wasm.js";
import { brief } from "../../runtime/words.js";
import { dropDragOf } from "../drag.js";
import { Parcels } from "../injection/parcels.js";
import type { NodeGas } from "./gas.js";
import type { AxisymmetricConfig } from "./keys.js";
import type { Constants } from "./problem.js";

export class Cloud {
  readonly parcels: Parcels;
  private readonly moved: Parcels;
  private readonly notes: Block;
  private readonly lost: Block;
  private readonly predictor: Job<"predictParcels">;
  private readonly corrector: Job<"correctParcels">;
  private readonly deposit: Job<"depositOnNodes">;
  private readonly removal: Job<"removeSpentParcels">;

  constructor(
    runtime: Runtime,
    config: AxisymmetricConfig,
    { diffusivity: _, ...constants }: Constants,
    private readonly gas: NodeGas,
    capacity: number,
  ) {
    const parcels = (this.parcels = new Parcels(runtime, capacity));
    this.moved = new Parcels(runtime, capacity);
    this.notes = runtime.allocate(NodeNote.arrays * parcels.length);
    this.lost = runtime.allocate(1);
    const shared = { store: parcels.pointer, notes: this.notes.pointer, lattice: gas.pointer },
      flight = {
        ...shared,
        ...constants,
        moved: this.moved.pointer,
        predicted: runtime.allocate(7 * parcels.length).pointer,
        drag: dropDragOf(runtime, config),
        gasSpeed: config.gas.velocity[0]!,
        gasDensity: config.gas.density ?? 0,
        gravity: config.gravity?.[0] ?? 0,
        liquidTemperature: config.particles.temperature,
        dt: 0,
      },
      work = { items: Math.ceil(capacity / TILE), scratchRows: 36, nanoseconds: 20 * TILE },
      once = { items: 1, nanoseconds: 0, serial: true },
      depositing = {
        ...shared,
        deposition: NodeDeposition[config.scheme.deposition],
        isConservative: config.scheme.conservative,
        ...{ heat: gas.sink.pointer, second: gas.slope.pointer, lost: this.lost.pointer },
      };
    this.predictor = runtime.job("predictParcels", { ...flight, temperature: gas.temperature.pointer }, work);
    this.corrector = runtime.job("correctParcels", { ...flight, temperature: gas.guess.pointer }, work);
    this.deposit = runtime.job("depositOnNodes", depositing, once);
    this.removal = runtime.job("removeSpentParcels", depositing, once);
  }

  /** Euler's step. The nodes get the sink at its start, and the drops' r^3 in place of its slope. Returns a parcel at fault, or Infinity. */
  predict(dt: number): number {
    this.parcels.padTile();
    this.corrector.parameters.dt = this.predictor.parameters.dt = dt;
    this.corrector.items = this.predictor.items = this.parcels.tiles;
    const { fault } = this.predictor.run();
    this.deposit.run();
    return fault;
  }

  /** The end of the step in the gas's guess; with `deposits`, also the sink and its slope there. */
  correct(deposits: boolean): number {
    const { fault } = this.corrector.run();
    if (deposits) this.deposit.run();
    return fault;
  }

  /** Takes the step over. Gives the parcels that have left and evaporated, and the sum of r^3 over the drops that have left. */
  accept(): { left: number; evaporated: number; cubes: number } {
    this.parcels.exchange(this.moved);
    const { count: left, repairs: evaporated } = this.removal.run();
    return { left, evaporated, cubes: this.lost.values[0]! };
  }

  /** At the nodes: the sink, and the drops' r^3 in unit volume. */
  atNodes(): Float64Array[] {
    const { mesh, sink, slope } = this.gas;
    this.predict(0);
    return [mesh.read(sink), mesh.read(slope)];
  }

  /** Turned into the plane of the mesh: y is the radius, and velocity_z the swirl. */
  fields(): Fields {
    this.predict(0);
    const { y, z, velocity_y: v, velocity_z: w, ...rest } = this.parcels.fields(),
      radius = y!.map((own, i) => Math.sqrt(own * own + z![i]! * z![i]!)),
      first = NodeNote.heat * this.parcels.length;
    return {
      ...rest,
      y: radius,
      velocity_y: radius.map((own, i) =>
        own > 0 ? (y![i]! * v![i]! + z![i]! * w![i]!) / own : Math.sqrt(v![i]! * v![i]! + w![i]! * w![i]!),
      ),
      velocity_z: radius.map((own, i) => (y![i]! * w![i]! - z![i]! * v![i]!) / (own || 1)),
      cooling: this.notes.values.slice(first, first + radius.length),
    };
  }

  describe(parcel: number): string {
    const [x, y, z] = [Parcel.x, Parcel.y, Parcel.z].map((axis) => this.parcels.array(axis)[parcel]!);
    return `x = ${brief(x!, 4)}, y = ${brief(Math.sqrt(y! * y! + z! * z!), 4)}`;
  }
}
