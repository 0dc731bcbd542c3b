// The inversion on the circle of one set, for callers outside the solvers.
import { lane, real } from "lanes";
import { Doubles } from "../lanes/tile";
import { Circle, CircleRule, invertOnCircle, leastEigenvalue } from "./inversion";
import { findNodes } from "./nodes";


@unmanaged
export class CircleSet extends CircleRule {
  /** Over m_0. */
  lift: f64;
  /** Re m_1, Im m_1 ... over m_0. They become the results: the least eigenvalue, r, s_0, then each node's cos, sin, weight and angle. */
  values: Doubles;
}

/** Returns the number of nodes. */
export function invertCircleSet(p: CircleSet, scratch: usize): i32 {
  const c = changetype<Circle>(scratch),
    values = p.values;
  c.moments.set(0, real(1), real(0));
  for (let k = 0; k < p.order; k++) c.moments.set(k + 1, real(values[2 * k]), real(values[2 * k + 1]));
  values[0] = lane(leastEigenvalue(c, p.order, real(0)), 0);
  invertOnCircle(c, p, real(1 + p.lift));
  values[1] = lane(c.radius, 0);
  values[2] = lane(c.diagonal, 0);
  const count = findNodes(c, 0);
  for (let i = 0; i < count; i++) {
    const node = values.after(3 + 4 * i);
    memory.copy(changetype<usize>(node), c.rest + 24 * i, 24);
    node[3] = Math.atan2(node[1], node[0]);
  }
  return count;
}
