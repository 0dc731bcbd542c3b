// What the node-based closures of the kinetic equation have in common. A closure is a list of moments, an inversion
// and a projection; transport, sources and boundaries are the same for all.
import { Doubles, Rows } from "../lanes/tile";
import { Hyqmom } from "../moments/hyqmom";

export enum ClosureKind {
  monokinetic,
  twoNode,
  thirteenMoment,
  thirdOrder,
  chyqmom,
  hyqmom,
  offLattice,
  gaussianEqmom,
  multiGaussian,
}


@unmanaged
export class Closure extends Hyqmom {
  kind: i32;
  /** Of the velocity: 1 to 3. */
  components: i32;
  /** Moments and nodes in a cell. */
  count: i32;
  nodes: i32;
  /**
   * For thirteen moments, summed skewness; for third order, principal axes; for multi-gaussian, see `freeCentres`. For
   * CHyQMOM: that what a repair adds to a conditional fourth moment is taken out again.
   */
  alternative: bool;
  /** The components in the order in which they are conditioned, two bits each. */
  order: i32;
  /** A variance that counts as none, beside the share of the second moment that round-off can make. */
  cold: f64;
  /** CHyQMOM holds its nodes to this, and the Gaussian methods their conditional moments. */
  speedLimit: f64;
  /** The Gaussian methods' limiter sets in where the nodes' offsets sum to the first, and holds that below the second. */
  limitStart: f64;
  limitEnd: f64;
  /**
   * A component whose variance the earlier ones explain up to this share, CHyQMOM takes to follow them exactly. Two beams
   * do; but the traces of a third that round-off leaves would grow in the scheme, until a jet no longer leaves a wall.
   */
  alignment: f64;
  /** The moments of one component are those of (u - frame)/scale. */
  frame: f64;
  scale: f64;
  /** Off-lattice: the velocities, then the inverse of their Vandermonde matrix by rows. */
  lattice: Doubles;

  /** The Gaussian methods are in assembly/gaussian. They have no Dirac nodes, so index.ts is not for them. */
  @inline get isMixture(): bool {
    return this.kind >= ClosureKind.gaussianEqmom;
  }
  /** CHyQMOM has one inversion for each component that may come first. */
  @inline get permutations(): i32 {
    return this.kind == ClosureKind.chyqmom ? this.components : 1;
  }
  /** The rows that `Nodes` take, and the `work` of an inversion. */
  @inline get nodeRows(): i32 {
    return 1 + 4 * this.nodes + (this.kind == ClosureKind.chyqmom ? 2 : 0);
  }


  @inline get workRows(): i32 {
    return this.isMixture ? 144 : 80 + 5 * this.count;
  }


  @inline weights(nodes: Nodes): Rows {
    return nodes.rows.after(1);
  }
  /** Three rows a node, whatever the number of components. */
  @inline velocities(nodes: Nodes): Rows {
    return nodes.rows.after(1 + this.nodes);
  }
  /** CHyQMOM's, with `alternative`: what repairs have added to the fourth moment of a unit of mass, at the levels 1 and 2. */
  @inline excess(velocities: Rows): Rows {
    return velocities.after(3 * this.nodes);
  }
  /** The component that is conditioned at `level` when the order is rotated by `turn`. */
  @inline axis(level: i32, turn: i32): i32 {
    // A remainder would do, but V8 moves its division into the loops that use the result.
    const place = level + turn;
    return (this.order >> (2 * (place < this.components ? place : place - this.components))) & 3;
  }
}

/** The nodes of a tile. In vacuum, weights and velocities are 0. */
@unmanaged
export class Nodes {

  @inline get rows(): Rows {
    return changetype<Rows>(this);
  }
  /** 1 where the inversion had to give up a moment that it otherwise keeps. No repair changes mass or momentum. */
  @inline get repaired(): Rows {
    return this.rows;
  }
}

/** The place of S_ij among xx, xy, xz, yy, yz, zz, or among the first `components` of them. */
@inline export function pairIndex(i: i32, j: i32, components: i32 = 3): i32 {
  const low = min(i, j);
  return low * components - (low * (low + 1)) / 2 + max(i, j);
}
