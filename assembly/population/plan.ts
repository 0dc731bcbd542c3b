// What a population balance is asked for. The state holds sizes as x = (d/unit)^power, so that no moment underflows.
import { Real, real, root } from "lanes";
import { exp, log } from "../lanes/exponential";
import { Doubles } from "../lanes/tile";
import { Inversion } from "../moments/inversion-plan";
import { Forces } from "../sources/drag";

/** What the rows of a cell are: moments, advanced as such or through their nodes; sections; or the nodes of a spray. */
export enum SizeForm {
  moments,
  direct,
  sections,
  spray,
}

/** The variables of a rate's program. A rate of one particle has its diameter and volume in `d1` and `v1`. */
export enum SizeVariable {
  x,
  y,
  t,
  d1,
  v1,
  d2,
  v2,
  rows,
}

export enum AggregationLaw {
  constant,
  sum,
  product,
  continuum,
  slip,
  freeMolecular,
  transition,
  shear,
  settling,
  coulaloglou,
  hardSpheres,
}

/** Why a cell could not be advanced. */
export enum SizeFault {
  none,
  unrealizable,
  supply,
  aggregation,
  breakage,
  growth,
}

/** The arrays that follow a cell's state. */
export enum SizeLedger {
  /** The steps that the integrator and the splitting will try next. */
  step,
  split,
  accepted,
  rejected,
  repaired,
  reduced,
  unresolved,
  fault,
  faultTime,
  faultSize,
  faultValue,
  rows,
}

/** One term of the aggregation kernel: `factor` times its law, times its program if it has one. */
@unmanaged
export class AggregationTerm {
  law: i32;
  factor: f64;
  /** For `transition` the free-molecular factor, and for `coulaloglou` that of the exponent. */
  second: f64;
  program: Doubles;
  next: usize;
}

/** Particles that appear: `state` at the rate that the program gives. */
@unmanaged
export class SizeSupply {
  program: Doubles;
  state: Doubles;
  next: usize;
}


@unmanaged
export class SizeBreakage {
  /** The rate. Without a program it is the exponential of the table's first column. */
  program: Doubles;
  /** No particle at or below this diameter breaks. */
  smallest: f64;
  /** For erosion, the diameter of the piece; else 0. */
  piece: f64;
  /**
   * For moments: lines of ln(rate) and theta_k - 1, at the diameters `smallest` e^(line spacing). One line serves all.
   * For sections: a line for each, of ln(rate) and what one event adds to each section.
   */
  table: Doubles;
  lines: i32;
  spacing: f64;
}

/** d(diameter)/dt: the program or, without one, rate d^exponent. */
@unmanaged
export class SizeGrowth {
  program: Doubles;
  rate: f64;
  exponent: f64;
}

/** A geometric grid of fixed pivots. */
@unmanaged
export class SizeSections {
  diameters: Doubles;
  /** For each pair j <= i: the section at or below their sum, its gain, the next one's gain, and the kernel. */
  pairs: Doubles;
  /** Whether the kernel's column is filled. It is not if the kernel depends on place or time. */
  isTabulated: bool;
}


@unmanaged
export class SizePlan {
  form: i32;
  /** Rows of a cell's state, and the nodes that sums run over. */
  count: i32;
  nodes: i32;
  /** 1, 2 or 3: length, area or volume. */
  power: i32;
  unit: f64;
  /** Volume over the cube of the diameter. */
  shape: f64;
  tolerance: f64;
  /** The most steps that a cell may try in one step of the run. */
  attempts: i32;
  closure: Inversion;
  /** For EQMOM: the nodes of each kernel, and the Gauss rule of a mixture that evaporation has cut. */
  secondary: i32;
  remnant: Inversion;
  sections: SizeSections;
  /** For a spray. Its drag is that of the diameter `unit`. */
  components: i32;
  forces: Forces;

  aggregation: AggregationTerm;
  freePath: f64;
  settling: Doubles;
  breakage: SizeBreakage;
  growth: SizeGrowth;
  supply: SizeSupply;
  /** 1 over the residence time. */
  washout: f64;

  /** The rows that the deepest program needs, and that the scratch has. */
  depth: i32;
  scratchRows: i32;


  @inline coordinateOf(diameter: Real): Real {
    const size = diameter * real(1 / this.unit);
    return this.power == 1 ? size : this.power == 2 ? size * size : size * size * size;
  }


  @inline diameterOf(x: Real): Real {
    return real(this.unit) * (this.power == 1 ? x : this.power == 2 ? root(x) : exp(log(x) * real(1.0 / 3)));
  }


  @inline volumeOf(diameter: Real): Real {
    return real(this.shape) * diameter * diameter * diameter;
  }
}
