import { Tally } from "../lanes/tally";
import { Rows } from "../lanes/tile";
import { Particle, Store } from "../particles/store";


@unmanaged
export class Leavers {
  store: Store;
}

/** Removes the particles that a step has marked by the sign of their weight, as one item. The tally's highest is their weight. */
export function removeLeavers(p: Leavers, _from: i32, _to: i32, _scratch: Rows, tally: Tally): void {
  const store = p.store,
    weights = store.array(Particle.weight);
  let sum = 0.0;
  for (let i = store.count - 1; i >= 0; i--) {
    if (weights[i] >= 0) continue;
    sum -= weights[i];
    store.remove(i);
  }
  tally.highest = sum;
}
