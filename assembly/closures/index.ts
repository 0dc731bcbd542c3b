// The operations that everything else asks of a closure.
import { Rows } from "../lanes/tile";
import { centre } from "./central";
import { invertChyqmom } from "./chyqmom-nodes";
import { Closure, ClosureKind, Nodes } from "./closure";
import { hasGroups, projectGroups, sumGroups } from "./groups";
import { invertHyqmom, invertOffLattice } from "./line";
import { projectLine, projectNodes } from "./projection";
import { invertThirdOrder } from "./third-order";
import { invertMonokinetic, invertThirteenMoment, invertTwoNode } from "./two-node";

/**
 * `permutation` is below `c.permutations`. `moments` is left as it is. `isCentred` says that the first CENTRAL_ROWS of `work`
 * are as another permutation of these moments has left them.
 */
export function invertMoments(
  c: Closure,
  permutation: i32,
  moments: Rows,
  nodes: Nodes,
  work: Rows,
  isCentred: bool = false,
): void {
  switch (c.kind) {
    case ClosureKind.monokinetic:
      return invertMonokinetic(c, moments, nodes, work);
    case ClosureKind.twoNode:
      return invertTwoNode(c, moments, nodes, work);
    case ClosureKind.thirteenMoment:
      return invertThirteenMoment(c, moments, nodes, work);
    case ClosureKind.thirdOrder:
      return invertThirdOrder(c, moments, nodes, work);
    case ClosureKind.chyqmom:
      if (!isCentred) centre(c, 4, moments, work);
      return invertChyqmom(c, permutation, nodes, work);
    case ClosureKind.hyqmom:
      return invertHyqmom(c, moments, nodes, work);
    default:
      return invertOffLattice(c, moments, nodes);
  }
}

export function project(c: Closure, weights: Rows, velocities: Rows, moments: Rows): void {
  if (c.components == 1) projectLine(c, weights, velocities, moments);
  else projectNodes(c, weights, velocities, moments);
}

/** `project`, for nodes as `invertMoments` has left them or as a linear map of each component has. `work` is the inversion's. */
export function projectInverted(c: Closure, permutation: i32, nodes: Nodes, moments: Rows, work: Rows): void {
  projectWeighted(c, permutation, c.weights(nodes), c.velocities(nodes), moments, work);
}

/** The same with other weights. */
export function projectWeighted(
  c: Closure,
  permutation: i32,
  weights: Rows,
  velocities: Rows,
  moments: Rows,
  work: Rows,
): void {
  if (!hasGroups(c)) return project(c, weights, velocities, moments);
  sumGroups(c, permutation, weights, velocities, work);
  projectGroups(c, permutation, 0, 1, velocities, work, moments);
}
