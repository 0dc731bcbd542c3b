// The film model of an evaporating drop (Abramzon and Sirignano 1989), in forms that are regular where nothing evaporates.
// It holds in moles or in mass alike. With C the film's density, D its diffusivity and k its conductivity,
//
//     B = (surface - far)/(1 - surface),     F = C D Sh* ln(1 + B)/B,     vapour flow = pi d F B,
//     z = ln(1 + B_T) = F B c_v/(k Nu*),     heat from the gas = pi d k Nu* z/(e^z - 1) (T_gas - T_surface).
import { Real, any, equal, magnitude, pick, real, root } from "lanes";
import { exp, expm1, log } from "../lanes/exponential";

/** The state of the film: a third of the way from the surface to the far field. */
@inline export function filmValue(surface: Real, far: Real): Real {
  return (surface + surface + far) * real(1.0 / 3);
}

/** From the vapour's fractions at the surface and far away. */
@inline export function spaldingNumber(surface: Real, far: Real): Real {
  return (surface - far) / (real(1) - surface);
}

/** ln(1 + B)/B. The rounded sum keeps the digits near 0. */
export function massBlowing(spalding: Real): Real {
  const sum = real(1) + spalding;
  return pick(equal(sum, real(1)), real(1), log(sum) / (sum - real(1)));
}

/** z/(e^z - 1), which is ln(1 + B_T)/B_T. */
export function heatBlowing(z: Real): Real {
  return pick(equal(z, real(0)), real(1), z / expm1(z));
}

/** What the flow past the drop adds to 2 without blowing: 0.6 Re^(1/2) Sc^(1/3), or the same with Pr. */
export function convection(reynolds: Real, schmidt: Real): Real {
  return real(0.6) * root(reynolds) * exp(real(1.0 / 3) * log(schmidt));
}

/** Sh* or Nu*, from ln(1 + B). Blowing thickens the film by (1 + B)^0.7 ln(1 + B)/B. */
export function modifiedNumber(convective: Real, logarithm: Real): Real {
  return real(2) + convective / (exp(real(0.7) * logarithm) * heatBlowing(logarithm));
}

/** Nu*, which z depends on, by fixed point. `capacity` is z Nu* = F B c_v/k. */
export function modifiedNusselt(convective: Real, capacity: Real): Real {
  let nusselt = real(2) + convective,
    open = convective > real(0);
  for (let round = 0; round < 100 && any(open); round++) {
    const next = pick(open, modifiedNumber(convective, capacity / nusselt), nusselt);
    open = magnitude(next - nusselt) > real(1e-13) * next;
    nusselt = next;
  }
  return nusselt;
}

/** Wilke's factor of one gas among another, from the ratios of its viscosity and its molar mass to the other's. */
@inline export function wilkeFactor(viscosities: Real, masses: Real): Real {
  const sum = real(1) + root(viscosities / root(masses));
  return (sum * sum) / root(real(8) * (real(1) + masses));
}
