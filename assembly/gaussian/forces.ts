// Drag and gravity on the moments of a Gaussian method (Chalons et al. 2017, equations 3.2 and 5.2).
import { any, larger, real, root } from "lanes";
import { quotientOf } from "../lanes/exact";
import { ROW, Rows, STEP } from "../lanes/tile";
import { Forces, velocityGain } from "../sources/drag";
import { relaxNode } from "../sources/relax";
import { invertMixture, splitResiduals } from "./inversion";
import { CENTRE, MASS, MEAN, MIXTURE_ROWS, SLOPE, residualOf } from "./mixture";
import { OFFSET, SHARE, WIDTH } from "./pair";
import { MixtureSettings } from "./settings";
import { LEVEL, TABLE_ROWS, placesOf, shiftTable } from "./table";

/** `gas` holds the tile's gas velocity. The density and vacuum cells keep their bits. */
export function accelerateMixtures(
  c: MixtureSettings,
  forces: Forces,
  dt: f64,
  gas: Rows,
  moments: Rows,
  work: Rows,
): void {
  const result = work,
    places = placesOf(c, 0),
    vacuum = real(c.vacuum);
  if (forces.isLinear) mapLinearly(c, forces, dt, gas, moments, result);
  else {
    result.fill(TABLE_ROWS, 0);
    for (let leading = 0; leading < c.conditionings; leading++)
      addRelaxedNodes(c, forces, dt, leading, gas, moments, result, result.after(TABLE_ROWS));
  }
  for (let k = 1; k < c.count; k++) {
    const from = result.after(places[k]),
      to = moments.after(k);
    for (let at: usize = 0; at < ROW; at += STEP) to.update(0, at, moments.get(0, at) > vacuum, from.get(0, at));
  }
}

/** Under Stokes drag every velocity becomes kept u + shift. That is exact on the moments, and needs no closure. */
function mapLinearly(c: MixtureSettings, forces: Forces, dt: f64, gas: Rows, moments: Rows, table: Rows): void {
  const rate = real(forces.rate),
    gain = real(dt) * velocityGain(rate * real(dt)),
    kept = real(1) - rate * gain,
    shift = table.after(TABLE_ROWS),
    places = placesOf(c, 0);
  for (let i = 0; i < c.components; i++) {
    const gravity = real(forces.gravity(i));
    for (let at: usize = 0; at < ROW; at += STEP) shift.set(i, at, (rate * gas.get(i, at) + gravity) * gain);
  }
  for (let k = 0; k < c.count; k++) {
    const from = moments.after(k),
      to = table.after(places[k]);
    let factor = real(1);
    for (let order = places[k] / LEVEL + (places[k] % LEVEL); order > 0; order--) factor *= kept;
    for (let at: usize = 0; at < ROW; at += STEP) to.set(0, at, factor * from.get(0, at));
  }
  shiftTable(c, shift, table);
}

/**
 * Other laws act on the dual quadrature (equations 2.10 and 4.26): Gauss-Hermite points in each Gaussian, which relax at
 * their own rates. This adds one conditioning's part of their mean to `sum`.
 */
function addRelaxedNodes(
  c: MixtureSettings,
  forces: Forces,
  dt: f64,
  leading: i32,
  gas: Rows,
  moments: Rows,
  sum: Rows,
  work: Rows,
): void {
  const mixture = work,
    weight = mixture.after(MIXTURE_ROWS),
    velocity = weight.after(1),
    powers = velocity.after(2);
  const planar = c.components > 1,
    points = c.points,
    across = planar ? 2 * points : 1;
  invertMixture(c, leading, moments.start, ROW, powers, mixture);
  splitResiduals(c, mixture);
  for (let index = 0; index < 2 * points * across; index++) {
    const along = quotientOf(index, across),
      node = quotientOf(along, points),
      first = along - node * points,
      inner = quotientOf(index - along * across, points),
      second = index - quotientOf(index, points) * points;
    const y = residualOf(mixture, node),
      share = real((c.hermite[first] * (planar ? c.hermite[second] : 1)) / c.conditionings);
    let most = real(0);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const own = mixture.from(at),
        step = real(c.hermite[points + first]) * root(own.get(WIDTH, 0));
      let mass = share * own.get(MASS, 0) * own.get(SHARE + node, 0);
      velocity.set(leading, at, own.get(MEAN, 0) + own.get(OFFSET + node, 0) + step);
      if (planar) {
        const residual = y.get(OFFSET + inner, at) + real(c.hermite[points + second]) * root(y.get(WIDTH, at));
        velocity.set(
          1 - leading,
          at,
          own.get(MEAN + 1, 0) + own.get(CENTRE + node, 0) + own.get(SLOPE, 0) * step + residual,
        );
        mass *= y.get(SHARE + inner, at);
      }
      weight.set(0, at, mass);
      most = larger(most, mass);
    }
    if (!any(most > real(0))) continue;
    relaxNode(forces, c.components, real(dt), gas, velocity, powers);
    addNode(c, weight, velocity, powers, sum);
  }
}

function addNode(c: MixtureSettings, weight: Rows, velocity: Rows, powers: Rows, sum: Rows): void {
  const places = placesOf(c, 0),
    top = c.components > 1 ? 4 : 0;
  for (let at: usize = 0; at < ROW; at += STEP) {
    for (let i = 0, term = weight.get(0, at); i <= 4; i++, term *= velocity.get(0, at)) powers.set(i, at, term);
    for (let j = 0, term = real(1); j <= top; j++, term *= velocity.get(1, at)) powers.set(LEVEL + j, at, term);
  }
  for (let k = 0; k < c.count; k++) {
    const along = powers.after(places[k] / LEVEL),
      across = powers.after(LEVEL + (places[k] % LEVEL)),
      to = sum.after(places[k]);
    for (let at: usize = 0; at < ROW; at += STEP) to.add(0, at, along.get(0, at) * across.get(0, at));
  }
}
