// Particles of equal weight, drawn independently from the populations.
import type { Fields } from "../../mesh/fields.js";
import { cellCentre, cellCount } from "../../mesh/grid.js";
import { cos, sin } from "../../runtime/math.js";
import type { Population } from "./populations.js";
import type { Problem } from "./problem.js";

/** The arrays of a `ParticleStore`, from four uniform numbers a particle. */
export function seedFlock({ cells: grid, config }: Problem, populations: Population[], draws: Float64Array): Fields {
  const cells = cellCount(grid),
    spacing = grid.cells.map((count, axis) => (grid.max[axis]! - grid.min[axis]!) / count),
    masses = populations.map((population) => population.moments(0).subarray(0, cells)),
    total = masses.reduce((sum, own) => own.reduce((more, mass) => more + mass, sum), 0),
    count = total > 0 ? draws.length / 4 : 0,
    column = (of: (i: number) => number): Float64Array => Float64Array.from({ length: count }, (_, i) => of(i));
  const picks = column((i) => total * draws[4 * i]!).sort(),
    places = new Uint32Array(count),
    headings = new Float64Array(count);
  let next = 0,
    passed = 0;
  for (const [index, population] of populations.entries()) {
    const first = next;
    for (const [cell, mass] of masses[index]!.entries())
      for (passed += mass; next < count && picks[next]! <= passed; next++) places[next] = cell;
    const own = column((i) => draws[4 * i + 3]!).subarray(first, next);
    headings.set(population.headings(places.subarray(first, next), own), first);
  }
  const along = (axis: number): Float64Array =>
    column((i) => {
      const index = axis === 0 ? places[i]! % grid.cells[0]! : Math.floor(places[i]! / grid.cells[0]!);
      return axis < spacing.length
        ? cellCentre(grid, axis, index) + (draws[4 * i + 1 + axis]! - 0.5) * spacing[axis]!
        : 0;
    });
  return {
    particle_x: along(0),
    particle_y: along(1),
    particle_z: column(() => 0),
    particle_u: headings.map((angle) => config.speed * cos(angle)),
    particle_v: headings.map((angle) => config.speed * sin(angle)),
    particle_w: column(() => 0),
    particle_weight: column(() => spacing.reduce((product, size) => product * size, total / count)),
    particle_id: column((i) => i),
    next_id: Float64Array.of(count),
  };
}
