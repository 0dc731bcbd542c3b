import { Closure } from "../closures/closure";
import { Doubles } from "../lanes/tile";

/** What the solver adds to the closure of a Gaussian method. */
@unmanaged
export class MixtureSettings extends Closure {
  /** The nodes along the sweep in the flux of `multi-gaussian`. */
  fluxNodes: i32;
  /** Nonlinear drag is averaged over this many orders of conditioning. */
  conditionings: i32;
  /** The Gauss-Hermite rule of a unit Gaussian: its `points` weights, then its abscissas. */
  points: i32;
  hermite: Doubles;
}
