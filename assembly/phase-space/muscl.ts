// dq/dt + div_x(xi q) + div_xi(a q) = 0 by finite volumes, with minmod slopes and upwind fluxes: Liu, Wang and Fox
// (2011), (3.3) to (3.5).
import { Real, larger, real, smaller } from "lanes";
import { Tally } from "../lanes/tally";
import { Rows } from "../lanes/tile";
import { accelerations } from "./space";
import { PhaseStage, STRIP, runStage } from "./stage";


@inline function minmod(a: Real, b: Real): Real {
  return larger(smaller(a, b), smaller(larger(a, b), real(0)));
}


@unmanaged
class Muscl {

  @inline difference(farBehind: Real, behind: Real, own: Real, ahead: Real): Real {
    const rise = own - behind;
    return rise + real(0.5) * (minmod(rise, ahead - own) - minmod(rise, behind - farBehind));
  }

  /** A strip at the node's lower face, then one at its upper. */
  @inline accelerate(p: PhaseStage, node: i32, axis: i32, start: usize, bytes: usize, speeds: Rows): void {
    for (let face = 0; face < 2; face++) {
      const strip = speeds.after(face * STRIP).start;
      if (p.isClosed && p.space.toNeighbour(node, axis, 2 * face - 1) == 0) memory.fill(strip, 0, bytes);
      else accelerations(p.space, node, axis, <f64>face - 0.5, start, bytes, strip);
    }
  }


  @inline velocityRate(lowest: Real, low: Real, own: Real, high: Real, highest: Real, speeds: Rows): Real {
    const half = real(0.5),
      zero = real(0),
      slope = half * minmod(own - low, high - own),
      fromLow = low + half * minmod(low - lowest, own - low),
      fromHigh = high - half * minmod(high - own, highest - high);
    const a = speeds.get(0, 0),
      b = speeds.get(STRIP, 0);
    const entering = larger(a, zero) * fromLow + smaller(a, zero) * (own - slope),
      leaving = larger(b, zero) * (own + slope) + smaller(b, zero) * fromHigh;
    return entering - leaving;
  }
}

/** A stage of a conserved field. */
export function transportPhase(p: PhaseStage, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  runStage<Muscl>(p, from, to, scratch, tally);
}
