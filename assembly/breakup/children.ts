// The children of a step become parcels.
import { lane, real } from "lanes";
import { Parcel, SprayDraw, completeFrame } from "../injection/parcels";
import { uniforms } from "../lanes/random";
import { Tally } from "../lanes/tally";
import { Doubles, Rows } from "../lanes/tile";
import { cos, sin } from "../lanes/trigonometric";
import { Store } from "../particles/store";
import { Litter } from "./step";


@unmanaged
export class ChildEmission {
  store: Store;
  litters: usize;
  /** The most parcels for one mother's children. There must be room for them. */
  most: f64;
  seed: u32;
  step: u32;
}

/** One item, which goes through the mothers in their order. The tally counts the litters that were grouped. Scratch: one row. */
export function emitChildren(p: ChildEmission, _from: i32, _to: i32, scratch: Rows, tally: Tally): void {
  const store = p.store,
    length = <i32>(store.stride / 8),
    litters = changetype<Doubles>(p.litters),
    frame = changetype<Doubles>(scratch),
    draws = frame.after(9);
  for (let mother = 0, count = store.count; mother < count; mother++) {
    const children = litters[mother];
    if (!(children > 0)) continue;
    const litter = litters.after(mother),
      parcels = min(children, p.most),
      weight = store.array(Parcel.weight)[mother] * (children / parcels);
    if (parcels < children) tally.count += 1;
    let square = 0.0;
    for (let axis = 0; axis < 3; axis++) {
      frame[axis] = litter[(Litter.normalX + axis) * length];
      square += frame[axis] * frame[axis];
    }
    for (let axis = 0; axis < 3; axis++) frame[axis] /= sqrt(square);
    completeFrame(frame);

    for (let k = 0; k < <i32>parcels; k++) {
      const child = store.append();
      uniforms(p.seed, store.array(Parcel.id)[child], p.step, SprayDraw.kick, draws);
      const angle = real(2 * Math.PI * draws[0]),
        first = litter[Litter.kick * length] * lane(cos(angle), 0),
        second = litter[Litter.kick * length] * lane(sin(angle), 0);
      for (let axis = 0; axis < 3; axis++) {
        const place = store.array(Parcel.x + axis),
          velocity = store.array(Parcel.u + axis);
        place[child] = place[mother];
        velocity[child] = velocity[mother] + (first * frame[3 + axis] + second * frame[6 + axis]);
      }
      store.array(Parcel.weight)[child] = weight;
      store.array(Parcel.radius)[child] = litter[Litter.radius * length];
      store.array(Parcel.bank)[child] = 0;
      store.array(Parcel.delay)[child] = 0;
    }
  }
}
