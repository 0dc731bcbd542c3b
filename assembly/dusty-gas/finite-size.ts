// The particle-fluid-particle pressure and the forces of finite size, in the forms that leave a moving contact alone
// (eqs. 46, 47, 49 and 50). With the slip w = u_p - u_g, the slip pressure is R = |w|^2 I/5 + 2 w w/5.
import { Real, real } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { squared } from "./model";

/** A cell's values and derivatives. */
export abstract class Local {
  static readonly DENSITY: i32 = 0;
  static readonly GAS_VELOCITY: i32 = 1;
  static readonly FRACTION: i32 = 3;
  static readonly VELOCITY: i32 = 4;
  static readonly VARIANCE: i32 = 6;
  /** Those seven rows' derivatives along x, and then along y. */
  static readonly ALONG_X: i32 = 7;
  static readonly ALONG_Y: i32 = 14;
  /** On a curved grid these hold the hoop strain, which the terms need nowhere else. */
  static readonly GAS_DILATION: i32 = 21;
  static readonly DILATION: i32 = 22;
  /** The results: the force and the power on the gas in a volume, */
  static readonly GAS_FORCE: i32 = 23;
  static readonly GAS_POWER: i32 = 25;
  /** the force on a volume of the particles' material, and the loss of their pseudo-thermal energy over Theta. */
  static readonly FORCE: i32 = 26;
  static readonly COOLING: i32 = 28;
  static readonly ROWS: i32 = 29;
}


@inline function along(cell: Rows, row: i32, x: Real, y: Real): Real {
  return x * cell.get(Local.ALONG_X + row, 0) + y * cell.get(Local.ALONG_Y + row, 0);
}

/** Eq. 49 as printed has the wrong sign on the 2 alpha_g/3 in its factor of div u_g. */
export function findFiniteSizeTerms(cells: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const c = cells.from(at),
      rho = c.get(Local.DENSITY, 0),
      alpha = c.get(Local.FRACTION, 0),
      voidage = real(1) - alpha,
      theta = c.get(Local.VARIANCE, 0);
    const wx = c.get(Local.VELOCITY, 0) - c.get(Local.GAS_VELOCITY, 0),
      wy = c.get(Local.VELOCITY + 1, 0) - c.get(Local.GAS_VELOCITY + 1, 0),
      isotropic = real(0.2) * squared(wx, wy);
    const gasDilation = c.get(Local.GAS_DILATION, 0),
      dilation = c.get(Local.DILATION, 0),
      alphaAlongSlip = along(c, Local.FRACTION, wx, wy),
      rhoAlongSlip = along(c, Local.DENSITY, wx, wy);
    // The factors of w in eqs. 46 and 49, over rho.
    const gasAlongSlip =
      (real(0.4) * (alpha - voidage) - real(2.0 / 3) * alpha) * alphaAlongSlip -
      alpha * (real(4.0 / 15) * voidage * gasDilation + (real(4.0 / 15) * alpha + real(0.4)) * dilation);
    const ownAlongSlip =
      real(0.8 - 2.0 / 3) * alphaAlongSlip -
      (real(0.4) * alpha + real(2.0 / 3) * voidage) * gasDilation -
      real(4.0 / 15) * alpha * dilation;

    let work = real(0);
    for (let i = 0; i < 2; i++) {
      const slopes = c.after(i == 0 ? Local.ALONG_X : Local.ALONG_Y),
        w = i == 0 ? wx : wy;
      // Twice w . (strain of the dust - strain of the gas).
      const strain =
        along(c, Local.VELOCITY + i, wx, wy) -
        along(c, Local.GAS_VELOCITY + i, wx, wy) +
        (wx * (slopes.get(Local.VELOCITY, 0) - slopes.get(Local.GAS_VELOCITY, 0)) +
          wy * (slopes.get(Local.VELOCITY + 1, 0) - slopes.get(Local.GAS_VELOCITY + 1, 0)));
      const onGas =
        gasAlongSlip * w +
        ((alpha - voidage) * isotropic - theta) * slopes.get(Local.FRACTION, 0) -
        alpha * (slopes.get(Local.VARIANCE, 0) + real(0.4) * voidage * strain);
      const byGas = ownAlongSlip * w + real(2) * isotropic * slopes.get(Local.FRACTION, 0) + real(0.4) * alpha * strain,
        byDensity = (theta + isotropic) * slopes.get(Local.DENSITY, 0) + real(0.4) * w * rhoAlongSlip;
      c.set(Local.GAS_FORCE + i, 0, rho * onGas);
      c.set(Local.FORCE + i, 0, -(rho * byGas + byDensity));
      work += onGas * c.get(Local.VELOCITY + i, 0);
    }
    // Eq. 47 is the work of eq. 46 on u_p, less these terms.
    const stretching = wx * along(c, Local.VELOCITY, wx, wy) + wy * along(c, Local.VELOCITY + 1, wx, wy),
      rest =
        real(2) * (alpha * along(c, Local.VARIANCE, wx, wy) + theta * alphaAlongSlip) +
        alpha * ((real(3) * theta + isotropic) * dilation + real(0.4) * stretching);
    c.set(Local.GAS_POWER, 0, rho * (work - rest));
    c.set(Local.COOLING, 0, real(2) * (rhoAlongSlip - rho * gasDilation));
  }
}
