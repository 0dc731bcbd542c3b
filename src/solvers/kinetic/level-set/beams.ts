// The case's populations as plain arrays, from which the form, the velocity grid and the first state follow.
import type { CartesianMesh } from "../../../mesh/cartesian.js";
import { cellCount } from "../../../mesh/grid.js";
import type { MomentSet } from "../../../moments/moment-set.js";
import type { SideFaces } from "../faces.js";
import { LAB_FRAME } from "../fields.js";
import { DENSITY, MEAN, type Population, PopulationSampler, usesTime } from "../populations.js";
import type { Problem, Side } from "../problem.js";
import { LEAST_LOOKS } from "../schemes.js";
import type { Region } from "./nearest.js";

/** One cold population over the cells of a mesh, or the faces of a side. */
export interface Beam {
  density: Float64Array;
  velocity: Float64Array[];
  /** Where its velocity counts: where it has particles, or is about to. */
  present: Uint8Array;
}

/** The times at which the data is looked at, to size the velocity grid. */
export function looksAt({ config }: Problem, isTimed: boolean): number[] {
  return isTimed ? Array.from({ length: LEAST_LOOKS + 1 }, (_, look) => (config.time.end * look) / LEAST_LOOKS) : [0];
}

export function beamReader(
  mesh: CartesianMesh,
  set: MomentSet,
  populations: Population[],
  sampler = new PopulationSampler(mesh, set, LAB_FRAME, populations),
) {
  return (time: number): Beam[] =>
    populations.map((population) => {
      sampler.add(population, time);
      const where = mesh.read(sampler.where),
        row = (index: number): Float64Array => mesh.read(sampler.gaussians.array(index));
      const density = row(DENSITY).map((value, i) => (where[i] ? value : 0));
      return {
        density,
        velocity: Array.from({ length: set.dimensions }, (_, axis) => row(MEAN + axis)),
        present: Uint8Array.from(density, (value) => Number(value > 0)),
      };
    });
}

/** A beam without particles in the cells along a side, which announces those of `beam` on its faces. */
export function alongSide(problem: Problem, { axis, isHigh }: Side, beam: Beam): Beam {
  const { cells } = problem.grid,
    count = cellCount(problem.grid),
    width = cells[0]!;
  const first = isHigh ? (cells[axis]! - 1) * (axis === 0 ? 1 : width) : 0;
  const spread = <Values extends Float64Array | Uint8Array>(from: Values, to: Values): Values => {
    for (let face = 0; face < from.length; face++) to[first + face * (axis === 0 ? width : 1)] = from[face]!;
    return to;
  };
  return {
    density: new Float64Array(count),
    velocity: beam.velocity.map((values) => spread(values, new Float64Array(count))),
    present: spread(beam.present, new Uint8Array(count)),
  };
}

/** The streams of one side. */
export class Inlet {
  readonly usesTime: boolean;
  readonly region: Region;
  /** The beams at times from the start to the end. */
  readonly looks: Beam[][];
  private readonly read: (time: number) => Beam[];
  /** For each stream, the faces that it ever enters by. */
  private readonly used: Uint8Array[];

  constructor(
    problem: Problem,
    readonly faces: SideFaces,
    set: MomentSet,
  ) {
    const { side, mesh } = faces;
    this.usesTime = side.streams.some(usesTime);
    this.region = { grid: mesh.grid, periodic: [problem.sides[2 * (1 - side.axis)]?.ghost === "wrap"] };
    this.read = beamReader(mesh, set, side.streams);
    this.looks = looksAt(problem, this.usesTime).map(this.read);
    this.used = this.looks[0]!.map(({ present }, index) =>
      present.map((_, face) => Number(this.looks.some((look) => look[index]!.present[face]))),
    );
  }

  /** A stream that pauses stays present, so that phi does not jump where its particles begin. */
  at(time: number): Beam[] {
    const beams = this.read(time);
    for (const [index, { present, velocity }] of beams.entries()) {
      for (let face = 0; face < present.length; face++)
        if (!present[face] && velocity.every((values) => Number.isFinite(values[face])))
          present[face] = this.used[index]![face]!;
    }
    return beams;
  }
}

/** Visits each place of each beam where it is present. The velocity is valid during the visit only. */
export function forEachVelocity(
  beams: Beam[],
  visit: (velocity: readonly number[], place: number, beam: Beam) => void,
): void {
  for (const beam of beams) {
    const velocity = beam.velocity.map(() => 0);
    for (let place = 0; place < beam.present.length; place++) {
      if (!beam.present[place]) continue;
      for (let axis = 0; axis < velocity.length; axis++) velocity[axis] = beam.velocity[axis]![place]!;
      visit(velocity, place, beam);
    }
  }
}

/** Equal but for round-off. */
export function sameVelocity(a: readonly number[], b: readonly number[]): boolean {
  let gap = 0,
    size = 0;
  for (let axis = 0; axis < a.length; axis++) {
    gap += Math.abs(a[axis]! - b[axis]!);
    size += Math.abs(a[axis]!);
  }
  return gap <= 1e-9 * size;
}

/** Whether no two of the beams have different velocities in one place. */
export function isSingleValued(beams: Beam[]): boolean {
  const seen = new Map<number, number[]>();
  let single = true;
  if (beams.length < 2) return true;
  forEachVelocity(beams, (velocity, place) => {
    if (!seen.has(place)) seen.set(place, [...velocity]);
    single &&= sameVelocity(seen.get(place)!, velocity);
  });
  return single;
}
