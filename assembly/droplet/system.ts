// A droplet's equations, for the adaptive integrator. With lambda = A [(1 + B) K - B] and the far field's fractions x_i,
//
//     discrete:  dx_j/dt = A x_j - lambda_j x_j(liquid)                                  (Singer 2016, equation 6)
//     moments:   dm_k/dt = A sum_i x_i I_i^k - sum_j lambda_j w_j I_j^k                  (10 to 13)
//
// DQMoM (14 to 29) solves for the rates of the w_j and I_j that give those of the moments. The second sum is known to
// give dw_j/dt = -lambda_j w_j, so only the first goes through the linear system, and in dry air the nodes rest exactly.
import { Mask, Real, any, lane, larger, magnitude, not, only, real, root, smaller } from "lanes";
import { finite } from "../lanes/exact";
import { exp, log } from "../lanes/exponential";
import { ROW, Rows, STEP } from "../lanes/tile";
import { solveConfluent } from "../linear/vandermonde";
import { invertTile } from "../moments/inversion";
import { addPowers, isRealizable } from "../moments/stages";
import { StepRow, StepStage, insist, isSet, relativeError, stateOf } from "../ode/adaptive";
import { watsonFactor } from "./far-field";
import {
  COMPOSITION,
  DropletFilm,
  DropletMethod,
  DropletRow,
  DropletStatus,
  FuelComponent,
  FuelProperty,
  GAS_CONSTANT,
  SIZE,
  TEMPERATURE,
} from "./plan";
import { TRACE, delump } from "./species";
import { findSurface, vapourOver } from "./surface";
import { DropletWork } from "./work";

/** An error of the composition is relative to a fraction, or to this if the fraction is less. */
const SMALL_FRACTION = 0.01;
/** Where vapour condenses, DQMoM is singular with a weight below this. */
const LEAST_WEIGHT = 1e-8;

/** Gives the weights and nodes of some moments, and tells whether there is a report. */
export function invertComposition(w: DropletWork, moments: Rows): bool {
  const closure = w.plan.closure;
  w.inversion.moments.copy(closure.count, moments);
  const isReported = invertTile(closure, w.inversion);
  w.fractions.copy(closure.nodes, w.inversion.weights(closure));
  w.nodes.copy(closure.nodes, w.inversion.abscissas(closure));
  return isReported;
}

/** The fractions, and for DQMoM the nodes. Tells where they are admissible. */
function readComposition(w: DropletWork, composition: Rows, at: usize): Mask {
  const p = w.plan,
    isDirect = p.method == DropletMethod.dqmom,
    least = isDirect ? only(w.far.get(0, at) > real(0), real(LEAST_WEIGHT)) : real(-TRACE);
  let isSound = real(1) > real(0);
  for (let j = 0; j < w.liquidCount; j++) {
    const fraction = composition.get(j, at);
    isSound = isSound & (fraction >= least);
    w.fractions.set(j, at, only(fraction > real(TRACE), fraction));
    if (!isDirect) continue;
    w.nodes.set(j, at, composition.get(p.nodes + j, at));
    isSound = isSound & (magnitude(w.nodes.get(j, at)) <= real(p.closure.upper));
  }
  return isSound;
}

function describeNodes(w: DropletWork, at: usize): void {
  const p = w.plan;
  for (let j = 0; j < p.nodes; j++) {
    const own = w.components.after(j * FuelComponent.rows),
      boilingPoint = real(p.centre) + real(p.halfWidth) * w.nodes.get(j, at),
      latent = p.of(FuelProperty.latentHeat, boilingPoint, real(0)),
      critical = p.of(FuelProperty.criticalTemperature, boilingPoint, real(0));
    own.set(FuelComponent.boilingPoint, at, boilingPoint);
    own.set(FuelComponent.steepness, at, latent / real(GAS_CONSTANT));
    own.set(FuelComponent.level, at, latent / (real(GAS_CONSTANT) * boilingPoint));
    own.set(FuelComponent.critical, at, critical);
    own.set(FuelComponent.latent, at, latent / watsonFactor(critical - boilingPoint));
  }
}

/** The means of the liquid, and the radius. */
function describeLiquid(w: DropletWork, state: Rows, at: usize): void {
  const p = w.plan,
    film = w.film,
    t = state.get(TEMPERATURE, at),
    one = real(1);
  let first = real(0),
    second = first;
  for (let j = 0; j < w.liquidCount; j++) {
    const boilingPoint = w.component(j, FuelComponent.boilingPoint, at),
      share = w.fractions.get(j, at) * boilingPoint;
    first += share;
    second += share * boilingPoint;
  }
  const concentration = p.sum(FuelProperty.liquidConcentration, one, first, second, t),
    radius = root(state.get(SIZE, at));
  film.set(DropletFilm.meanBoilingPoint, at, first);
  film.set(DropletFilm.liquidConcentration, at, concentration);
  film.set(DropletFilm.liquidMolarMass, at, p.sum(FuelProperty.molarMass, one, first, second, t));
  film.set(DropletFilm.liquidHeatCapacity, at, p.sum(FuelProperty.liquidHeatCapacity, one, first, second, t));
  film.set(DropletFilm.liquidConductivity, at, p.sum(FuelProperty.liquidConductivity, one, first, second, t));
  film.set(DropletFilm.radius, at, p.hasPaperRadius ? radius : radius * exp(real(-1.0 / 3) * log(concentration)));
}

/** The rates of the size (B.4, or the balance of moles) and of the mean temperature (B.1). */
function bulkRates(w: DropletWork, state: Rows, rates: Rows, at: usize): void {
  const film = w.film,
    radius = film.get(DropletFilm.radius, at),
    content = radius * radius * film.get(DropletFilm.liquidConcentration, at),
    transfer = (real(1.5) * film.get(DropletFilm.conductance, at)) / content;
  const heating =
    (real(1.5) * film.get(DropletFilm.heat, at)) / (content * film.get(DropletFilm.liquidHeatCapacity, at));
  let shrinking = real(-2.0 / 3) * transfer * film.get(DropletFilm.spalding, at) * state.get(SIZE, at);
  if (w.plan.hasPaperRadius)
    shrinking *= film.get(DropletFilm.filmMolarMass, at) / film.get(DropletFilm.liquidMolarMass, at);
  film.set(DropletFilm.transfer, at, transfer);
  film.set(DropletFilm.heating, at, heating);
  rates.set(SIZE, at, shrinking);
  rates.set(TEMPERATURE, at, heating);
}

function compositionRates(w: DropletWork, rates: Rows, at: usize): void {
  const p = w.plan,
    n = p.nodes,
    transfer = w.film.get(DropletFilm.transfer, at),
    spalding = w.film.get(DropletFilm.spalding, at),
    gains = w.hasMoments ? rates : w.spare,
    isWet = w.far.get(0, at) > real(0);
  for (let k = 0; k < 2 * n; k++) gains.set(k, at, transfer * w.far.get(3 + k, at));
  if (n > 0 && !w.hasMoments) solveConfluent(n, w.nodes, gains, at);
  for (let j = 0; j < w.liquidCount; j++) {
    const fraction = w.fractions.get(j, at),
      loss = transfer * fraction * ((real(1) + spalding) * w.volatilities.get(j, at) - spalding);
    if (w.hasMoments) addPowers(2 * n, -loss, w.nodes.get(j, at), rates, at);
    else if (n == 0) rates.set(j, at, transfer * w.vapours.get(j, at) - loss);
    else {
      rates.set(j, at, only(isWet, gains.get(2 * j, at)) - loss);
      rates.set(n + j, at, only(isWet, gains.get(2 * j + 1, at) / fraction));
    }
  }
}


@unmanaged
export class DropletSystem {
  rates(state: Rows, rates: Rows, s: Rows, stage: StepStage): void {
    const w = changetype<DropletWork>(this),
      composition = state.after(COMPOSITION),
      isReported = w.hasMoments && invertComposition(w, composition);
    for (let at: usize = 0; at < ROW; at += STEP) {
      if (!any(isSet(s, StepRow.ok, at))) continue;
      if (!w.hasMoments) {
        const isSound = readComposition(w, composition, at);
        if (!w.isProbe) insist(s, at, isSound);
      } else if (isReported && stage != StepStage.first) insist(s, at, isRealizable(w.inversion.report, at));
      describeNodes(w, at);
      describeLiquid(w, state, at);
      const mean = state.get(TEMPERATURE, at),
        liquid = smaller(
          w.film.get(DropletFilm.liquidConductivity, at),
          w.film.get(DropletFilm.liquidHeatCapacity, at),
        );
      insist(s, at, (smaller(mean, w.film.get(DropletFilm.radius, at)) > real(0)) & (liquid > real(0)));
      if (stage == StepStage.first) this.noteBoiling(s, at, mean);
      insist(s, at, findSurface(w, at, isSet(s, StepRow.ok, at), mean));
      bulkRates(w, state, rates, at);
      compositionRates(w, rates.after(COMPOSITION), at);
      let sum = real(0);
      for (let k = 0; k < COMPOSITION + (w.isProbe ? 0 : w.plan.count); k++) sum += rates.get(k, at);
      insist(s, at, finite(sum));
    }
  }

  noteBoiling(s: Rows, at: usize, mean: Real): void {
    const w = changetype<DropletWork>(this),
      boils = isSet(s, StepRow.ok, at) & (vapourOver(w, at, mean) >= real(1));
    w.droplet.update(DropletRow.status, at, boils, real(DropletStatus.boiling));
    insist(s, at, not(boils));
  }

  error(before: Rows, after: Rows, error: Rows, _s: Rows, at: usize): Real {
    const w = changetype<DropletWork>(this),
      n = w.plan.nodes;
    let worst = relativeError(COMPOSITION, before, after, error, at);
    for (let k = COMPOSITION; k < COMPOSITION + w.plan.count; k++) {
      const isNode = !w.hasMoments && n > 0 && k >= COMPOSITION + n,
        own = magnitude(error.get(k, at));
      if (w.hasMoments) worst = larger(worst, own / real(10 * SMALL_FRACTION));
      else if (isNode) worst = larger(worst, own * smaller(after.get(k - n, at) / real(SMALL_FRACTION), real(1)));
      else worst = larger(worst, own / larger(after.get(k, at), real(SMALL_FRACTION)));
    }
    return worst;
  }

  /** Keeps the film of each step, delumps or records it, and aims the next at the last radius if that is near. */
  accept(s: Rows): void {
    const w = changetype<DropletWork>(this),
      film = w.film;
    for (let at: usize = 0; at < ROW; at += STEP) {
      const moved = isSet(s, StepRow.ok, at);
      if (!any(moved)) continue;
      for (let k = 0; k < DropletFilm.rows; k++) w.shown.update(k, at, moved, film.get(k, at));
      if (w.isProbe) continue;
      if (w.plan.nodes > 0) this.followSpecies(s, at, moved);

      const share = w.droplet.get(DropletRow.lastRadius, at) / film.get(DropletFilm.radius, at),
        isGone = moved & (share >= real(1));
      const slope = stateOf(s).after(COMPOSITION + w.plan.count),
        shrinking = -slope.get(SIZE, at) / stateOf(s).get(SIZE, at),
        arrival = (real(1 + 1e-7) - share * share) / shrinking;
      w.droplet.update(DropletRow.status, at, isGone, real(DropletStatus.evaporated));
      s.update(StepRow.running, at, isGone, real(0));
      s.update(StepRow.step, at, moved & (arrival > real(0)), smaller(s.get(StepRow.step, at), arrival));
    }
  }

  followSpecies(s: Rows, at: usize, moved: Mask): void {
    const w = changetype<DropletWork>(this),
      records = w.plan.records,
      dt = s.get(StepRow.trial, at);
    const transfer = w.film.get(DropletFilm.transfer, at),
      spalding = w.film.get(DropletFilm.spalding, at),
      surface = w.film.get(DropletFilm.surfaceTemperature, at);
    if (!records) return delump(w, at, moved, dt, transfer, spalding, surface);
    const record = records.after(1 + 4 * <i32>records[0]);
    records[0] += 1;
    record[0] = lane(dt, 0);
    record[1] = lane(transfer, 0);
    record[2] = lane(spalding, 0);
    record[3] = lane(surface, 0);
  }
}
