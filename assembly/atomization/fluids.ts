// The two fluids: a sharp density, and a viscosity that follows the profile (equation 2.12).
import { isLiquid } from "./surface";


@unmanaged
export class TwoFluids {
  liquidDensity: f64;
  gasDensity: f64;
  liquidViscosity: f64;
  gasViscosity: f64;
  /** Whether the inverses of the viscosities are mixed, which spares the gas beside the surface a stiff viscous step. */
  isHarmonic: bool;
  tension: f64;
  gravityX: f64;
  gravityY: f64;
  gravityZ: f64;


  @inline density(fraction: f64): f64 {
    return isLiquid(fraction) ? this.liquidDensity : this.gasDensity;
  }


  @inline viscosity(fraction: f64): f64 {
    const share = fraction < 0 ? 0 : fraction > 1 ? 1 : fraction;
    if (!this.isHarmonic) return this.gasViscosity + share * (this.liquidViscosity - this.gasViscosity);
    const product = this.liquidViscosity * this.gasViscosity;
    return product > 0 ? product / (this.liquidViscosity + share * (this.gasViscosity - this.liquidViscosity)) : 0;
  }
}
