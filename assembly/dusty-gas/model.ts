// What the kernels of the dusty gas share. Equation numbers in this folder are those of Posey, Fox and Houim.
// The dust is counted in volumes: a node's weight is its number density times the volume of the largest particle, its
// size is x = (m/m_max)^(1/q), and pressures of the dust are divided by the density of its material.
import { Real, any, equal, not, real } from "lanes";
import { GasMixture } from "../fluid/mixture";
import { Doubles, ROW, Rows, STEP, rowAt } from "../lanes/tile";

export const MOST_NODES = 6;


@unmanaged
export class DustyPowder {
  nodes: i32;
  /** q. */
  root: i32;
  /** How many moments of the size are carried. */
  moments: i32;
  /** Whether the sizes stay as they are at the start. */
  binned: bool;
  /** The nodes of the fresh powder: the sizes, and then their shares of the volume. */
  start: Doubles;
  largestDiameter: f64;
  density: f64;
  capacity: f64;
  /** Below either of these a cell is emptied. */
  leastFraction: f64;
  leastWeight: f64;
  packed: f64;
  /** Friction sets in here, with this pressure and these exponents. */
  critical: f64;
  friction: f64;
  rise: i32;
  divergence: i32;
  /** Negative if it depends on the speed of impact. */
  restitution: f64;
  impactSpeed: f64;
  plasticSpeed: f64;
}

/**
 * The primitive arrays, by their place among a mesh's. The velocities come first: for each of two components the
 * gas's and then the nodes'. Quantities of the nodes and of the species have an array for each. The
 * others lie in the order below.
 */
@unmanaged
export class DustyLayout {
  pressure: i32;
  temperature: i32;
  fraction: i32;
  species: i32;
  weights: i32;
  sizes: i32;
  diameters: i32;
  variances: i32;
  heats: i32;
  /** From here on they have no ghost cells. */
  density: i32;
  soundSquared: i32;
  agitations: i32;
  compactions: i32;
  /** The divergence of the dust's mean velocity in the last stage. */
  dilation: i32;
  /** A cell's volume over that of a plane one. */
  volume: i32;
}

// The conserved arrays: the gas's momentum, total energy and species, then the moments of the size, and then, for
// each quantity that a node carries, its moments in the mass.
export const MOMENTUM = 0,
  TOTAL_ENERGY = 2,
  PARTIAL_DENSITY = 3;
/** Two components of the velocity, the granular temperature and the material's. */
export const CARRIED = 4;
export const MOST_CONSERVED = 11 + 16 + CARRIED * MOST_NODES;

/** What each cell adds to in a step, in volumes of dust and of a plane cell. */
export enum DustyLedger {
  removed,
  entered,
  left,
  entries,
}


@unmanaged
export class DustyFlow {
  gas: GasMixture;
  powder: DustyPowder;
  layout: DustyLayout;
  dimensions: i32;
  primitives: usize;
  stride: usize;
  inside: usize;
  /** The items of a kernel are the tiles from this one on: those of the real rows. */
  firstTile: i32;
  /** An array for each entry. */
  ledger: usize;

  /** `offset` is a place in an array, in bytes. */
  @inline array(index: i32, offset: usize): Rows {
    return rowAt(this.primitives + <usize>index * this.stride + offset);
  }
  /** Of the gas for the node -1. */
  @inline velocity(axis: i32, node: i32, offset: usize): Rows {
    return this.array(axis * (this.powder.nodes + 1) + node + 1, offset);
  }


  @inline get gasArrays(): i32 {
    return PARTIAL_DENSITY + this.gas.count;
  }


  @inline get dustArrays(): i32 {
    return this.powder.moments + CARRIED * this.powder.nodes;
  }


  @inline offsetOf(item: i32): usize {
    return <usize>(this.firstTile + item) * ROW;
  }

  book(item: i32, entry: DustyLedger, weight: f64, row: Rows): void {
    const booked = rowAt(this.ledger + <usize>entry * this.stride + this.offsetOf(item));
    for (let at: usize = 0; at < ROW; at += STEP) booked.add(0, at, real(weight) * row.get(0, at));
  }
}

/** Whether a row holds anything but zeros. */
@inline export function holdsAny(row: Rows): bool {
  let found = not(equal(row.get(0, 0), real(0)));
  for (let at = STEP; at < ROW; at += STEP) found = found | not(equal(row.get(0, at), real(0)));
  return any(found);
}


@inline export function squared(x: Real, y: Real): Real {
  return x * x + y * y;
}
