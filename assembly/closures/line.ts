// The closures of one velocity component with any number of nodes.
import { only, real, smaller } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { sortPairs } from "../linear/jacobi";
import { gaussRule } from "../moments/gauss";
import { OUTSIDE, STATE_ROWS, closeHyqmom } from "../moments/hyqmom";
import { Closure, Nodes } from "./closure";

/** The n + 1 nodes that go with the HyQMOM closure, ascending. They give back M_0..M_2n+1. */
export function invertHyqmom(c: Closure, moments: Rows, nodes: Nodes, work: Rows): void {
  const a = work,
    b = c.weights(nodes),
    state = a.after(c.nodes),
    table = state.after(STATE_ROWS),
    velocities = c.velocities(nodes);
  table.copy(c.count, moments);
  if (closeHyqmom(c, table, a, b, state)) nodes.repaired.fill(1, 0);
  else nodes.repaired.copy(1, state.after(OUTSIDE));
  gaussRule(c.nodes, a, b, table);
  sortPairs(c.nodes, a, b);
  for (let node = 0; node < c.nodes; node++) {
    for (let at: usize = 0; at < ROW; at += STEP)
      velocities.set(3 * node, at, real(c.frame) + real(c.scale) * a.get(node, at));
  }
}

/** Off-lattice Boltzmann (Fox 2008, Appendix B): fixed velocities. Weights may be negative, which counts as a repair. */
export function invertOffLattice(c: Closure, moments: Rows, nodes: Nodes): void {
  const n = c.nodes,
    weights = c.weights(nodes);
  for (let node = 0; node < n; node++)
    c.velocities(nodes)
      .after(3 * node)
      .fill(1, c.lattice[node]);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const mass = moments.get(0, at);
    let least = real(0);
    for (let node = 0; node < n; node++) {
      let weight = real(0);
      for (let k = 0; k < n; k++) weight += real(c.lattice[(node + 1) * n + k]) * moments.get(k, at);
      weights.set(node, at, only(mass > real(c.vacuum), weight));
      least = smaller(least, weights.get(node, at));
    }
    nodes.repaired.set(0, at, only(least < real(-1e-12) * mass, real(1)));
  }
}
