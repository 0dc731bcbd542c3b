// What is measured of the flow: running sums for its means, the jet's shadow, and fields that follow from the velocity.
import { Tally } from "../lanes/tally";
import { Doubles, Rows } from "../lanes/tile";
import { Triples, clearDoubles } from "../simplex/mesh";
import { vectorGradientAt } from "../simplex/operators";
import { Border, has } from "./borders";
import { TwoFluids } from "./fluids";
import { Surface, isLiquid } from "./surface";

export enum Derived {
  cellSize,
  qCriterion,
  yPlus,
}


@unmanaged
export class FlowReading {
  surface: Surface;
  fluids: TwoFluids;
  velocities: Triples;
  which: i32;
  dt: f64;
  result: Doubles;
}

/** Seven sums a node, for equations 4.1 and 4.2: psi, the velocity, and its components' squares. Over nodes. */
export function addToMeans(p: FlowReading, from: i32, to: i32): void {
  for (let node = from; node < to; node++) {
    const sums = p.result.after(7 * node),
      velocity = p.velocities.at(node).parts;
    sums[0] += p.dt * p.surface.fractions[node];
    for (let axis = 0; axis < 3; axis++) {
      sums[1 + axis] += p.dt * velocity[axis];
      sums[4 + axis] += p.dt * velocity[axis] * velocity[axis];
    }
  }
}

/** At a node on a no-slip wall: the height of the lowest neighbour above it, in viscous lengths. */
function yPlusAt(p: FlowReading, node: i32, gradient: Triples): f64 {
  const mesh = p.surface.mesh,
    borders = p.surface.borders,
    normal = borders.directions.at(node),
    viscosity = p.fluids.viscosity(p.surface.fractions[node]);
  if (!has(borders.flags[node], Border.noSlip) || has(borders.flags[node], Border.edge) || viscosity == 0) return 0;
  let height = Infinity;
  for (let link = mesh.linkStarts[node]; link < mesh.linkStarts[node + 1]; link++)
    if (!has(borders.flags[mesh.neighbours[link]], Border.noSlip))
      height = min(height, abs(mesh.pairs.at(mesh.linkPairs[link]).span.dot(normal)));
  const shear = gradient.at(3);
  shear.set(gradient.at(0).dot(normal), gradient.at(1).dot(normal), gradient.at(2).dot(normal));
  return height < Infinity
    ? height * sqrt((p.fluids.density(p.surface.fractions[node]) * sqrt(shear.square)) / viscosity)
    : 0;
}

/** Over nodes; scratch: one row. */
export function deriveField(p: FlowReading, from: i32, to: i32, scratch: Rows): void {
  const mesh = p.surface.mesh,
    gradient = changetype<Triples>(scratch);
  for (let node = from; node < to; node++) {
    if (p.which == Derived.cellSize) {
      p.result[node] = mesh.sizeAt(node);
      continue;
    }
    vectorGradientAt(mesh, p.velocities, node, gradient);
    // Q = (|rotation|^2 - |strain|^2)/2 = -tr(grad u grad u)/2.
    let trace = 0.0;
    for (let i = 0; i < 3; i++) for (let k = 0; k < 3; k++) trace += gradient.at(i).parts[k] * gradient.at(k).parts[i];
    p.result[node] = p.which == Derived.qCriterion ? -trace / 2 : yPlusAt(p, node, gradient);
  }
}

/** The integrals over the mesh. Vectors take three places. */
export enum Total {
  volume,
  liquid,
  momentX,
  momentY,
  momentZ,
  flowX,
  flowY,
  flowZ,
  energy,
  /** Volumes a second. */
  entering,
  leaving,
  entries,
}

/** The tally's highest is the square of the largest speed. Serial. */
export function sumFlow(p: FlowReading, _from: i32, _to: i32, _scratch: Rows, tally: Tally): void {
  const surface = p.surface,
    mesh = surface.mesh,
    sums = p.result,
    vectors = changetype<Triples>(sums.after(Total.momentX));
  clearDoubles(sums, Total.entries);
  for (let node = 0; node < mesh.nodes; node++) {
    const volume = mesh.volumes[node],
      liquid = volume * surface.fractions[node],
      square = p.velocities.at(node).square;
    sums[Total.volume] += volume;
    sums[Total.liquid] += liquid;
    vectors.at(0).addScaled(liquid, mesh.places.at(node));
    vectors.at(1).addScaled(liquid, p.velocities.at(node));
    sums[Total.energy] += 0.5 * volume * p.fluids.density(surface.fractions[node]) * square;
    sums[Total.entering] -= surface.borders.inlets[node];
    sums[Total.leaving] += surface.borders.outlets[node];
    tally.highest = max(tally.highest, square);
  }
}


@unmanaged
export class ShadowCast {
  surface: Surface;
  /** The two axes of the picture, its pixels along each, and their size. It starts at the mesh's low corner. */
  across: i32;
  up: i32;
  columns: i32;
  rows: i32;
  width: f64;
  height: f64;
  dt: f64;
  /** The time that each pixel has lain in the liquid's shadow, and work of that size. */
  times: Doubles;
  isDark: Doubles;
}

/** Each liquid node darkens a square of the size of its cells. Serial. */
export function castShadow(p: ShadowCast): void {
  const mesh = p.surface.mesh,
    low = mesh.box.at(0).parts;
  clearDoubles(p.isDark, p.columns * p.rows);
  for (let node = 0; node < mesh.nodes; node++) {
    if (!isLiquid(p.surface.fractions[node])) continue;
    const place = mesh.places.at(node).parts,
      half = 0.5001 * mesh.sizeAt(node),
      x = place[p.across] - low[p.across],
      y = place[p.up] - low[p.up],
      left = <i32>max(ceil((x - half) / p.width - 0.5), 0),
      right = <i32>min(floor((x + half) / p.width - 0.5), p.columns - 1),
      top = <i32>min(floor((y + half) / p.height - 0.5), p.rows - 1);
    for (let row = <i32>max(ceil((y - half) / p.height - 0.5), 0); row <= top; row++)
      for (let column = left; column <= right; column++) p.isDark[row * p.columns + column] = 1;
  }
  for (let pixel = 0; pixel < p.columns * p.rows; pixel++) p.times[pixel] += p.dt * p.isDark[pixel];
}
