// A smooth wall, as matrices over the velocity nodes. A particle leaves it with -e times its normal velocity and e_t
// times its tangential one, and the mass flux is kept.
import { type NodeMap, type VelocityAxis, velocityAt } from "../../phase-space.js";
import type { Side } from "../problem.js";
import { sameVelocity } from "./beams.js";
import type { Plan } from "./plan.js";
import { approach, reboundFactor } from "./reach.js";

/** The nodes around a velocity, with the shares of linear interpolation. `bounds` limits the indices along each axis. */
function around(
  axes: VelocityAxis[],
  velocity: number[],
  bounds = axes.map(({ count }) => [0, count - 1]),
): NodeMap[number] {
  const [along, across = [[0, 1] as const]] = axes.map((axis, i) => {
    const exact = Math.min(Math.max((velocity[i]! - velocityAt(axis, 0)) / axis.step, bounds[i]![0]!), bounds[i]![1]!),
      index = Math.floor(exact);
    return [[index, 1 - (exact - index)] as const, [index + 1, exact - index] as const].filter(
      ([, share]) => share > 0,
    );
  });
  return across.flatMap(([j, v]) => along!.map(([i, u]): [number, number] => [i + axes[0]!.count * j, u * v]));
}

/** The flux of each arriving node is shared among the leaving nodes around its rebound, which conserves mass exactly. */
function depositing({ nodes: { velocities }, axes }: Plan, side: Side): NodeMap {
  const map: NodeMap = velocities.map(() => []),
    normal = axes[side.axis]!;
  // A node that hardly moves would need an unbounded density to carry any flux.
  const leaving = Array.from({ length: normal.count }, (_, index) => index).filter(
    (index) => (side.isHigh ? -1 : 1) * velocityAt(normal, index) > normal.step / 4,
  );
  if (leaving.length === 0) return map;
  const bounds = axes.map(({ count }, axis) => (axis === side.axis ? [leaving[0]!, leaving.at(-1)!] : [0, count - 1]));
  for (const [source, velocity] of velocities.entries()) {
    const flux = side.returned * approach(side, velocity),
      back = velocity.map((value, axis) => value * reboundFactor(side, axis));
    if (flux <= 0) continue;
    for (const [target, share] of around(axes, back, bounds))
      map[target]!.push([source, (share * flux) / -approach(side, velocities[target]!)]);
  }
  return map;
}

/**
 * For each field. A leaving node takes rho/e and phi from the velocity that rebounds to it. A signed phi is scaled like
 * its velocity: a plain copy would be steeper by 1/e, and so stand for fewer particles.
 */
export function reboundMaps(plan: Plan, side: Side): NodeMap[] {
  const { form, axes, fields } = plan,
    { velocities } = plan.nodes;
  if (side.returned === 0) return Array.from({ length: fields }, () => velocities.map(() => []));
  if (form === "conservative") return [depositing(plan, side)];
  const origins = velocities.map((velocity): NodeMap[number] => {
    const origin = velocity.map((value, axis) => value / reboundFactor(side, axis));
    if (approach(side, velocity) >= 0) return [];
    if (form === "signed") return around(axes, origin);
    return velocities.flatMap((other, source): NodeMap[number] => (sameVelocity(other, origin) ? [[source, 1]] : []));
  });
  const scales = form === "signed" ? axes.map((_, axis) => Math.abs(reboundFactor(side, axis))) : [1];
  return [side.returned / side.normal, ...scales].map((scale) =>
    origins.map((row) => row.map(([source, share]) => [source, scale * share])),
  );
}
