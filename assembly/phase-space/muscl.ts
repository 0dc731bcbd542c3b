// dq/dt + div_x(xi q) + div_xi(a q) = 0 by finite volumes, with slopes and upwind fluxes: Liu, Wang and Fox (2011),
// (3.3) to (3.5).
import { Real, larger, real, smaller } from "lanes";
import { Tally } from "../lanes/tally";
import { Rows } from "../lanes/tile";
import { vanLeerSlope } from "../transport/limiter";
import { accelerations } from "./space";
import { PhaseStage, STRIP, runStage } from "./stage";


@unmanaged
class Minmod {

  @inline of(a: Real, b: Real): Real {
    return larger(smaller(a, b), smaller(larger(a, b), real(0)));
  }
}


@unmanaged
class VanLeer {

  @inline of(a: Real, b: Real): Real {
    return vanLeerSlope(a, b);
  }
}


@unmanaged
class Centred {

  @inline of(a: Real, b: Real): Real {
    return real(0.5) * (a + b);
  }
}


@unmanaged
class Muscl<Slope> {

  @inline slope(behind: Real, ahead: Real): Real {
    return changetype<Slope>(0).of(behind, ahead);
  }


  @inline difference(farBehind: Real, behind: Real, own: Real, ahead: Real): Real {
    const rise = own - behind;
    return rise + real(0.5) * (this.slope(rise, ahead - own) - this.slope(rise, behind - farBehind));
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
      slope = half * this.slope(own - low, high - own),
      fromLow = low + half * this.slope(low - lowest, own - low),
      fromHigh = high - half * this.slope(high - own, highest - high);
    const a = speeds.get(0, 0),
      b = speeds.get(STRIP, 0);
    const entering = larger(a, zero) * fromLow + smaller(a, zero) * (own - slope),
      leaving = larger(b, zero) * (own + slope) + smaller(b, zero) * fromHigh;
    return entering - leaving;
  }
}

/** A stage of a conserved field, with minmod slopes. */
export function transportPhase(p: PhaseStage, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  runStage<Muscl<Minmod>>(p, from, to, scratch, tally);
}

export function transportPhaseVanLeer(p: PhaseStage, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  runStage<Muscl<VanLeer>>(p, from, to, scratch, tally);
}

export function transportPhaseUnlimited(p: PhaseStage, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  runStage<Muscl<Centred>>(p, from, to, scratch, tally);
}
