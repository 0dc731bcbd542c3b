// Direct simulation Monte Carlo for elastic hard spheres of unequal radii and one weight, by acceptance and rejection.
import { Real, lane, larger, real, smaller } from "lanes";
import { SprayDraw } from "../injection/parcels";
import { uniforms } from "../lanes/random";
import { Doubles, LANES, STEP } from "../lanes/tile";
import { cos, sin } from "../lanes/trigonometric";

/** The spheres of one cell. */
@unmanaged
export class SphereCell {
  /** The three velocities and the radius, in arrays that are `stride` bytes apart. */
  arrays: usize;
  stride: usize;
  count: i32;
  /** The step times the spheres of a parcel, over the cell's volume. */
  exposure: f64;
  /** What makes its random numbers its own. */
  seed: u32;
  step: u32;
  index: i32;
}

/** More tries than this for each sphere in a step would take for ever. */
const MOST_TRIES = 1e4;

/** The largest value less the least or, with `fromZero`, the largest. There must be two values at least. */
function spanOf(array: usize, count: i32, fromZero: bool): f64 {
  const last = array + <usize>count * 8 - STEP;
  let low = load<Real>(last),
    high = low;
  for (let at = array; at < last; at += STEP) {
    low = smaller(low, load<Real>(at));
    high = larger(high, load<Real>(at));
  }
  return max(lane(high, 0), lane(high, LANES - 1)) - (fromZero ? 0 : min(lane(low, 0), lane(low, LANES - 1)));
}

/**
 * With a bound b on pi (r + r*)^2 |v - v*|, tries N (N - 1) b exposure/2 pairs, and accepts each with the ratio of the two.
 * The relative velocity of such a pair then takes a random direction. Returns the collisions, or -1 if it would need too
 * many tries. `draws` has room for four numbers.
 */
export function collideSpheres(cell: SphereCell, draws: Doubles): f64 {
  const count = cell.count;
  if (count < 2) return 0;
  let diagonal = 0.0;
  for (let k: usize = 0; k < 3; k++) {
    const span = spanOf(cell.arrays + k * cell.stride, count, false);
    diagonal += span * span;
  }
  const us = changetype<Doubles>(cell.arrays),
    vs = changetype<Doubles>(cell.arrays + cell.stride),
    ws = changetype<Doubles>(cell.arrays + 2 * cell.stride),
    radii = changetype<Doubles>(cell.arrays + 3 * cell.stride),
    widest = 2 * spanOf(cell.arrays + 3 * cell.stride, count, true),
    bound = widest * widest * sqrt(diagonal),
    items = <f64>cell.index * 4294967296.0;
  uniforms(cell.seed, items, cell.step, SprayDraw.pairs, draws);
  const tries = floor(0.5 * count * (count - 1) * Math.PI * bound * cell.exposure + draws[0]);
  if (!(tries <= min(MOST_TRIES * count, 4e9))) return -1;

  let collisions = 0.0;
  for (let attempt = 0.0; attempt < tries; attempt++) {
    uniforms(cell.seed, items + attempt, cell.step, SprayDraw.pair, draws);
    const i = <i32>(draws[0] * count),
      further = i + 1 + <i32>(draws[1] * (count - 1)),
      j = further < count ? further : further - count;
    const du = us[i] - us[j],
      dv = vs[i] - vs[j],
      dw = ws[i] - ws[j],
      speed = sqrt(du * du + dv * dv + dw * dw),
      reach = radii[i] + radii[j],
      kernel = reach * reach * speed;
    if (!(draws[2] * bound < kernel)) continue;
    // Once it has been accepted, the draw is uniform again on what it was compared with.
    const azimuth = real((2 * Math.PI * draws[2] * bound) / kernel),
      polar = 2 * draws[3] - 1,
      across = speed * sqrt(1 - polar * polar),
      first = radii[i] * radii[i] * radii[i],
      second = radii[j] * radii[j] * radii[j],
      share = second / (first + second);
    rebound(us, i, j, share, speed * polar - du);
    rebound(vs, i, j, share, across * lane(cos(azimuth), 0) - dv);
    rebound(ws, i, j, share, across * lane(sin(azimuth), 0) - dw);
    collisions++;
  }
  return collisions;
}

/** Changes the relative velocity, and keeps that of the centre of mass. `share` is the second sphere's, of the mass. */
@inline function rebound(velocities: Doubles, i: i32, j: i32, share: f64, change: f64): void {
  velocities[i] += share * change;
  velocities[j] -= (1 - share) * change;
}
