// The second-order backward difference with an extrapolated explicit part: Goudon, Jin, Liu and Yan (2013), (25) to (30),
// here for steps of any length. With w the ratio of the step to the last one,
//
//     a_e = a + w (a - a_old),      a_new = a + w/(1 + 2w) (a_e - a) + dt (1 + w)/(1 + 2w) rate.
//
// At w = 0 this is their first-order scheme.
import type { Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import type { Fields } from "../../mesh/fields.js";
import { ROW_BYTES } from "../../runtime/wasm.js";
import { Vectors } from "../linear/vectors.js";

/** A step that grows more than this starts afresh at first order. Beyond 1 + sqrt(2) the formula is unstable. */
const MOST_GROWTH = 2;

export interface Stage {
  /** When the explicit terms are taken, and when the step ends. */
  explicitTime: number;
  endTime: number;
  /** The factor on the rates, and the weight of a_e - a. */
  dt: number;
  lead: number;
  isSecondOrder: boolean;
}

/** Some arrays with their extrapolation, and room for their next values. A step that fails has changed only that room. */
export class Evolving {
  now: Arrays;
  next: Arrays;
  readonly ahead: Arrays;
  private readonly vectors: Vectors;

  constructor(
    private readonly mesh: CartesianMesh,
    readonly name: string,
    count: number,
  ) {
    this.now = mesh.allocate(count);
    this.next = mesh.allocate(count);
    this.ahead = mesh.allocate(count);
    this.vectors = new Vectors(mesh.runtime, (count * mesh.stride) / ROW_BYTES);
  }

  /** `target` = a + share (a_e - a). */
  blend(target: Arrays, share: number): void {
    this.vectors.add(target, 1 - share, this.now, share, this.ahead);
  }

  accept(ratio: number): void {
    this.vectors.add(this.ahead, 1 + ratio, this.next, -ratio, this.now);
    [this.now, this.next] = [this.next, this.now];
  }

  save(): Fields {
    const { mesh, name, now, ahead } = this;
    return { [name]: mesh.read(now, now.count), [`${name}_ahead`]: mesh.read(ahead, ahead.count) };
  }

  restore(arrays: Fields): void {
    this.mesh.write(this.now, arrays[this.name]!);
    this.mesh.write(this.ahead, arrays[`${this.name}_ahead`]!);
  }
}

export class Multistep {
  /** The last step, and the w for which the extrapolations stand. */
  readonly numbers = { last_dt: 0, ratio: 0 };

  constructor(
    readonly parts: Evolving[],
    private readonly order: number,
  ) {}

  begin(time: number, dt: number): Stage {
    const { numbers } = this,
      growth = dt / numbers.last_dt;
    let ratio = numbers.ratio > 0 && growth <= MOST_GROWTH ? growth : 0;
    if (Math.abs(ratio - numbers.ratio) < 1e-9) ratio = numbers.ratio;
    else for (const part of this.parts) part.blend(part.ahead, ratio / numbers.ratio);
    numbers.ratio = ratio;
    return {
      explicitTime: ratio > 0 ? time + dt : time,
      endTime: time + dt,
      dt: (dt * (1 + ratio)) / (1 + 2 * ratio),
      lead: ratio / (1 + 2 * ratio),
      isSecondOrder: ratio > 0,
    };
  }

  /** Makes the parts' `next` their state. The first state comes by a step of 0. */
  accept(dt: number): void {
    this.numbers.last_dt = dt;
    this.numbers.ratio = dt > 0 ? this.order - 1 : 0;
    for (const part of this.parts) part.accept(this.numbers.ratio);
  }
}
