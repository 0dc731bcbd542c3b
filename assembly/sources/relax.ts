import { Real, real, root } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { Forces, dragRate, velocityGain } from "./drag";

/** A step of drag and gravity on one node in each cell. The Reynolds number is that of the node's own slip, not of the mean. */
export function relaxNode(forces: Forces, components: i32, dt: Real, gas: Rows, moments: Rows, velocity: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    let square = real(0);
    for (let i = 0; i < components; i++) {
      const slip = gas.get(i, at) - velocity.get(i, at);
      square += slip * slip;
    }
    const rate = dragRate(forces, root(square), moments.get(0, at)),
      gain = dt * velocityGain(rate * dt);
    for (let i = 0; i < components; i++)
      velocity.add(i, at, (rate * (gas.get(i, at) - velocity.get(i, at)) + real(forces.gravity(i))) * gain);
  }
}
