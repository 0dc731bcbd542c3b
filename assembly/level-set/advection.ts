// dphi/dt + xi . grad_x phi + a . grad_xi phi = 0 by upwind ENO2 differences: Liu, Wang and Fox (2011), section 3.1.
import { Real, larger, magnitude, pick, real, smaller } from "lanes";
import { Tally } from "../lanes/tally";
import { Rows } from "../lanes/tile";
import { accelerations } from "../phase-space/space";
import { PhaseStage, runStage } from "../phase-space/stage";

/** The one of smaller size, whatever the signs. Minmod would flatten the kinks of a distance. */
@inline export function smoother(a: Real, b: Real): Real {
  return pick(magnitude(a) <= magnitude(b), a, b);
}


@unmanaged
class Eno {

  @inline difference(farBehind: Real, behind: Real, own: Real, ahead: Real): Real {
    const rise = own - behind;
    return rise + real(0.5) * smoother(rise - (behind - farBehind), ahead - own - rise);
  }


  @inline accelerate(p: PhaseStage, node: i32, axis: i32, start: usize, bytes: usize, speeds: Rows): void {
    accelerations(p.space, node, axis, 0, start, bytes, speeds.start);
  }


  @inline velocityRate(lowest: Real, low: Real, own: Real, high: Real, highest: Real, speeds: Rows): Real {
    const before = own - low,
      after = high - own,
      bend = after - before;
    const backward = before + real(0.5) * smoother(before - (low - lowest), bend),
      forward = after - real(0.5) * smoother(highest - high - after, bend),
      against = real(0) - speeds.get(0, 0);
    return smaller(against, real(0)) * backward + larger(against, real(0)) * forward;
  }
}

/** A stage of a level set function. */
export function advectLevelSet(p: PhaseStage, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  runStage<Eno>(p, from, to, scratch, tally);
}
