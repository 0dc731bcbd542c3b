// Sums over the vapours of the far field, which stay real species under every method.
import { Mask, Real, any, larger, magnitude, not, only, pick, real, smaller } from "lanes";
import { exp, log } from "../lanes/exponential";
import { addPowers } from "../moments/stages";
import { FuelComponent, WATSON } from "./plan";
import { DropletWork, TERMS } from "./work";

/** The series is used up to this share of its radius of convergence, where it is right to 1e-12. */
const REACH = 0.15;

/** (critical - T)^0.38, and 0 above the critical temperature. */
@inline export function watsonFactor(distance: Real): Real {
  return exp(real(WATSON) * log(larger(distance, real(0))));
}

/** The sums that do not depend on the droplet. */
export function sumFarField(w: DropletWork, at: usize): void {
  const p = w.plan;
  for (let k = 0; k < 3 + 2 * p.nodes; k++) w.far.set(k, at, real(0));
  for (let i = 0; i < p.species; i++) {
    const fraction = w.vapours.get(i, at),
      boilingPoint = p.constant(i, FuelComponent.boilingPoint);
    if (!any(fraction > real(0))) continue;
    addPowers(3, fraction, boilingPoint, w.far, at);
    addPowers(2 * p.nodes, fraction, (boilingPoint - real(p.centre)) / real(p.halfWidth), w.far.after(3), at);
  }
  w.series.set(0, at, real(0));
  w.series.set(1, at, real(-1));
}

function expand(w: DropletWork, at: usize, mask: Mask, temperature: Real): void {
  const p = w.plan,
    terms = w.series.after(2);
  let nearest = real(Infinity);
  for (let k = 0; k < TERMS; k++) terms.update(k, at, mask, real(0));
  for (let i = 0; i < p.species; i++) {
    const counts = mask & (w.vapours.get(i, at) > real(0)),
      distance = p.constant(i, FuelComponent.critical) - temperature;
    if (!any(counts)) continue;
    const heat = w.vapours.get(i, at) * p.constant(i, FuelComponent.latent) * watsonFactor(distance),
      isLiquid = counts & (distance > real(0));
    addPowers(TERMS, only(isLiquid, heat), only(isLiquid, real(1) / distance), terms, at);
    nearest = pick(counts, smaller(nearest, magnitude(distance)), nearest);
  }
  w.series.update(0, at, mask, temperature);
  w.series.update(1, at, mask, real(REACH) * nearest);
}

/**
 * The sum of x_i l_v(I_i, T). Taken anew at each T it would cost a power for each species, and a moment method would save
 * little. The binomial series about a nearby temperature gives it in a dozen products.
 */
export function farLatentHeat(w: DropletWork, at: usize, mask: Mask, temperature: Real): Real {
  const isFar = mask & not(magnitude(temperature - w.series.get(0, at)) <= w.series.get(1, at));
  if (any(isFar)) expand(w, at, isFar, temperature);
  const rise = temperature - w.series.get(0, at);
  let sum = w.series.get(1 + TERMS, at);
  for (let k = TERMS - 1; k > 0; k--) sum = w.series.get(1 + k, at) + sum * rise * real((k - 1 - WATSON) / k);
  return sum;
}
