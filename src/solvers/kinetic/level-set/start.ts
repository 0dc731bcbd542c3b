// The weight and the functions phi that stand for some beams: in the cells at the start, or on the faces of an inlet.
import { cellCount } from "../../../mesh/grid.js";
import { cos } from "../../../runtime/math.js";
import { velocityAt } from "../../phase-space.js";
import { type Beam, forEachVelocity, sameVelocity } from "./beams.js";
import { type Region, nearestMarked } from "./nearest.js";
import type { Plan } from "./plan.js";

/**
 * A distance in phase space needs a rate of exchange between lengths and velocities, which must not depend on the
 * units: this many cells count as one step of velocity.
 */
const CELLS_PER_STEP = 40;

/** Takes the values of one field at one node. Field 0 is the weight. A phi is infinite if the beams say nothing of it. */
export type Writer = (field: number, node: number, values: Float64Array) => void;

/** phi_i = xi_i - u_i(x) and rho = n(x). Between the beams u is that of the nearest: a jump at their edges would lose mass. */
function writeSigned({ nodes }: Plan, region: Region, beams: Beam[], write: Writer): void {
  const count = cellCount(region.grid),
    density = new Float64Array(count),
    marked = new Uint8Array(count),
    velocities = nodes.steps.map(() => new Float64Array(count));
  forEachVelocity(beams, (velocity, place, beam) => {
    if (!marked[place] || beam.density[place]! > 0)
      for (const [axis, values] of velocities.entries()) values[place] = velocity[axis]!;
    marked[place] = 1;
    density[place]! += beam.density[place]!;
  });
  const { cell } = nearestMarked(region, marked),
    phi = new Float64Array(count);
  for (const [node, velocity] of nodes.velocities.entries()) {
    write(0, node, density);
    for (const [axis, values] of velocities.entries()) {
      for (let place = 0; place < count; place++) phi[place] = velocity[axis]! - (values[cell[place]!] ?? 0);
      write(1 + axis, node, phi);
    }
  }
}

/** phi is the distance to the nearest cloud in phase space, (2.5), and each node has the density of its own cloud. */
function writeDistance({ nodes }: Plan, region: Region, beams: Beam[], write: Writer, spacing: number): void {
  const count = cellCount(region.grid),
    exchange = nodes.steps[0]! / (CELLS_PER_STEP * spacing);
  const clouds = nodes.velocities.map((own, node) => {
    const density = new Float64Array(count),
      marked = new Uint8Array(count);
    forEachVelocity(beams, (velocity, place, beam) => {
      if (!sameVelocity(own, velocity)) return;
      marked[place] = 1;
      density[place]! += beam.density[place]!;
    });
    write(0, node, density);
    return marked.includes(1) ? nearestMarked(region, marked).squared : undefined;
  });
  for (const [node, own] of nodes.velocities.entries()) {
    const squared = new Float64Array(count).fill(Infinity);
    for (const [other, inSpace] of clouds.entries()) {
      if (!inSpace || !clouds[node]) continue;
      const inVelocity = nodes.velocities[other]!.reduce(
        (sum, value, axis) => sum + (value - own[axis]!) * (value - own[axis]!),
        0,
      );
      for (let place = 0; place < count; place++)
        squared[place] = Math.min(squared[place]!, inVelocity + exchange * exchange * inSpace[place]!);
    }
    write(1, node, squared.map(Math.sqrt));
  }
}

/** f dxi = n(x) delta_eps(xi - u(x)) dxi, with the cosine kernel along each axis. */
function writeConservative({ nodes, axes, width }: Plan, region: Region, beams: Beam[], write: Writer): void {
  const count = cellCount(region.grid),
    masses = nodes.velocities.map((): Float64Array | undefined => undefined);
  forEachVelocity(beams, (velocity, place, { density }) => {
    const [along, across = [[0, 1] as const]] = axes.map((axis, i) => {
      const centre = (velocity[i]! - velocityAt(axis, 0)) / axis.step;
      return Array.from({ length: 2 * width }, (_, k) => Math.floor(centre) + 1 - width + k)
        .filter((index) => index >= 0 && index < axis.count)
        .map((index) => [index, (1 + cos((Math.PI * (index - centre)) / width)) / (2 * width)] as const);
    });
    for (const [j, v] of across)
      for (const [i, u] of along!)
        (masses[i + axes[0]!.count * j] ??= new Float64Array(count))[place]! += density[place]! * u * v;
  });
  const empty = new Float64Array(count);
  for (const [node, values] of masses.entries()) write(0, node, values ?? empty);
}

const WRITERS = { signed: writeSigned, distance: writeDistance, conservative: writeConservative };

/** `spacing` is that of the whole mesh: its largest. */
export function writeBeams(plan: Plan, region: Region, beams: Beam[], spacing: number, write: Writer): void {
  WRITERS[plan.form](plan, region, beams, write, spacing);
}
