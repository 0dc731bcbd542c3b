// Reitz's wave model: the fastest-growing disturbance of a drop's surface (Baranger et al., eqs. 1.3-1.5). All its numbers
// use the radius.
import { real, root } from "lanes";
import { exp, log } from "../lanes/exponential";
import { takeCubeRoots, takeFifthRoots } from "../lanes/roots";
import { ROW, Rows, STEP } from "../lanes/tile";

/** Rows of a tile. The first two are given. */
export enum WaveRow {
  radius,
  weber,
  ohnesorge,
  wavelength,
  growthRate,
  /** 1 over the breakup time. */
  rate,
  first,
  second,
  third,
  rows,
}


@unmanaged
export class WaveModel {
  surfaceTension: f64;
  /** mu_l/sqrt(rho_l sigma) and sqrt(sigma/rho_l). */
  viscousRoot: f64;
  capillaryRoot: f64;
  taylorExponent: f64;
  /** C_R, C_tau and C_V. */
  sizeFactor: f64;
  timeFactor: f64;
  kickFactor: f64;
}

/**
 *   Lambda = 9.02 r (1 + 0.45 Oh^(1/2)) (1 + 0.4 Ta^e)/(1 + 0.865 We^(5/3))^0.6,        Ta = Oh We^(1/2),
 *   Omega = (0.34 + 0.385 We^(3/2))/((1 + Oh)(1 + 1.4 Ta^0.6)) sqrt(sigma/(rho_l r^3)),  tau = C_tau r/(Omega Lambda).
 *
 * A loop for each power lets those of many drops overlap.
 */
export function solveWaves(model: WaveModel, rows: Rows): void {
  const exponent = real(5 * model.taylorExponent),
    viscous = real(model.viscousRoot),
    capillary = real(model.capillaryRoot),
    perTime = real(1 / model.timeFactor);
  rows.after(WaveRow.third).copy(1, rows.after(WaveRow.weber));
  takeCubeRoots(rows.after(WaveRow.third), rows.after(WaveRow.first));
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = rows.from(at),
      ohnesorge = viscous / root(own.get(WaveRow.radius, 0)),
      weber = own.get(WaveRow.weber, 0),
      third = own.get(WaveRow.third, 0);
    own.set(WaveRow.ohnesorge, 0, ohnesorge);
    own.set(WaveRow.rate, 0, root(weber));
    own.set(WaveRow.first, 0, ohnesorge * own.get(WaveRow.rate, 0));
    own.set(WaveRow.third, 0, real(1) + real(0.865) * weber * third * third);
  }
  takeFifthRoots(rows.after(WaveRow.first), rows.after(WaveRow.second));
  takeFifthRoots(rows.after(WaveRow.third), rows.after(WaveRow.second));
  for (let at: usize = 0; at < ROW; at += STEP) {
    const fifth = rows.get(WaveRow.first, at);
    rows.set(WaveRow.second, at, fifth * fifth * fifth);
    rows.set(WaveRow.first, at, model.taylorExponent == 0.4 ? fifth * fifth : exp(exponent * log(fifth)));
  }
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = rows.from(at),
      radius = own.get(WaveRow.radius, 0),
      ohnesorge = own.get(WaveRow.ohnesorge, 0);
    const damping = (real(1) + real(0.45) * root(ohnesorge)) * (real(1) + real(0.4) * own.get(WaveRow.first, 0)),
      fifth = own.get(WaveRow.third, 0),
      ratio = (real(9.02) * damping) / (fifth * fifth * fifth),
      drive = real(0.34) + real(0.385) * own.get(WaveRow.weber, 0) * own.get(WaveRow.rate, 0),
      resistance = (real(1) + ohnesorge) * (real(1) + real(1.4) * own.get(WaveRow.second, 0)),
      growth = (drive * capillary) / (resistance * radius * root(radius));
    own.set(WaveRow.wavelength, 0, ratio * radius);
    own.set(WaveRow.growthRate, 0, growth);
    own.set(WaveRow.rate, 0, growth * ratio * perTime);
  }
}
