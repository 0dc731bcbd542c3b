// A mixture as a plain list of two or four Gaussians, for output.
import { Mask, Real, larger, pick, real } from "lanes";
import { Closure, ClosureKind, Nodes } from "../closures/closure";
import { ROW, Rows, STEP } from "../lanes/tile";
import { invertMixture, splitResiduals } from "./inversion";
import { CENTRE, GUARDED, MASS, MEAN, MIXTURE_ROWS, SLOPE, residualOf } from "./mixture";
import { LIMITED, OFFSET, OUTSIDE, SHARE, WIDTH } from "./pair";

/** Rows of the node `rank` in ascending order are those of the lighter where this holds. */
@inline function isLighter(pair: Rows, rank: i32): Mask {
  return rank == 0 ? pair.get(OFFSET + 1, 0) < real(0) : pair.get(OFFSET + 1, 0) >= real(0);
}


@inline function either(lighter: Mask, heavy: Rows, light: Rows, row: i32): Real {
  return pick(lighter, light.get(row, 0), heavy.get(row, 0));
}

/**
 * Inverts a tile. The Gaussians come in ascending order of the leading component, and then of the other. `work` gets
 * their covariances, three rows each (xx, xy, yy), then the mixture, and needs two tables more.
 */
export function listKernels(c: Closure, moments: Rows, nodes: Nodes, work: Rows): void {
  const leading = c.axis(0, 0),
    mixture = work.after(3 * c.nodes),
    tables = mixture.after(MIXTURE_ROWS),
    each = c.components,
    weights = c.weights(nodes);
  invertMixture(c, leading, moments.start, ROW, tables, mixture);
  splitResiduals(c, mixture);

  const splits = each > 1 && c.kind == ClosureKind.gaussianEqmom;
  for (let at: usize = 0; at < ROW; at += STEP) {
    let repaired = larger(larger(mixture.get(LIMITED, at), mixture.get(OUTSIDE, at)), mixture.get(GUARDED, at));
    for (let node = 0; splits && node < 2; node++)
      repaired = larger(repaired, residualOf(mixture, node).get(LIMITED, at));
    nodes.repaired.set(0, at, repaired);
  }
  for (let node = 0; node < c.nodes; node++) {
    const velocity = c.velocities(nodes).after(3 * node),
      covariance = work.after(3 * node);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const own = mixture.from(at),
        lighter = isLighter(own, node >> (each - 1)),
        width = own.get(WIDTH, 0);
      let weight = own.get(MASS, 0) * either(lighter, own, own.after(1), SHARE);
      velocity.set(leading, at, own.get(MEAN, 0) + either(lighter, own, own.after(1), OFFSET));
      covariance.set(2 * leading, at, width);
      if (each > 1) {
        const heavy = residualOf(own, 0),
          light = residualOf(own, 1),
          slope = own.get(SLOPE, 0);
        const far = either(lighter, heavy, light, OFFSET + 1),
          inner = node & 1 ? far >= real(0) : far < real(0);
        const offset = pick(inner, far, either(lighter, heavy, light, OFFSET));
        weight *= pick(inner, either(lighter, heavy, light, SHARE + 1), either(lighter, heavy, light, SHARE));
        velocity.set(1 - leading, at, own.get(MEAN + 1, 0) + either(lighter, own, own.after(1), CENTRE) + offset);
        covariance.set(1, at, slope * width);
        covariance.set(2 - 2 * leading, at, slope * slope * width + either(lighter, heavy, light, WIDTH));
      }
      weights.set(node, at, weight);
    }
  }
}
