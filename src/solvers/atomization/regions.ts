// The fluids at the start: regions, each laid over those before it.
import { type Field, ZERO } from "../../case/field.js";
import { dot, wrapped } from "../../mesh/simplex/base.js";
import { type Path, caseError } from "../../runtime/errors.js";
import type { RegionConfig } from "./keys.js";
import { vectorOf } from "./problem.js";
import type { State } from "./state.js";

/** The distance to a surface that is not there. */
export const FAR = 1e90;
/** A liquid's velocity reaches this many cells into the gas, so that the first projection leaves it whole. */
const MARGIN = 1.5;

/** Gives the signed distance of each node, positive inside. */
type Shape = () => Float64Array;

/** From how far a point lies beyond each of a body's slabs. */
function insideSlabs(beyond: number[]): number {
  const outside = Math.sqrt(beyond.reduce((sum, part) => sum + (part > 0 ? part * part : 0), 0));
  return outside > 0 ? -outside : -Math.max(...beyond);
}

/** A level function becomes a distance, to first order, when it is divided by its slope. */
function levelShape({ sampler, problem, mesh }: State, level: Field | undefined, path: Path): Shape {
  if (!level) return () => new Float64Array(mesh.nodes).fill(FAR);
  const sample = sampler.prepare(level, path),
    step = 1e-4 * problem.smallest;
  return () => {
    sampler.choose();
    const values = sample(0).slice(),
      squares = new Float64Array(values.length);
    for (let axis = 0; axis < problem.dimensions; axis++) {
      // The geometric mean of the two sides' slopes: on a ridge their plain mean is 0.
      const slopes = [step, -2 * step].map((by) => {
        sampler.shift(axis, by);
        return sample(0).map((value, node) => Math.abs(value - values[node]!) / step);
      });
      sampler.shift(axis, step);
      for (const [node, ahead] of slopes[0]!.entries()) squares[node]! += ahead * slopes[1]![node]!;
    }
    if (squares.every((square) => square === 0) && values.some((value) => value > 0 !== values[0]! > 0))
      throw caseError(
        path,
        "this must pass smoothly through 0 at the surface, as 0.5 - y does; a condition such as y < 0.5 jumps",
      );
    return values.map((value, node) => {
      const slope = Math.sqrt(squares[node]!);
      return Math.abs(slope - 1) < 1e-6
        ? value
        : Math.abs(value) < FAR * slope
          ? value / slope
          : value > 0
            ? FAR
            : -FAR;
    });
  };
}

function shapeOf(state: State, region: RegionConfig, path: Path): Shape {
  if (region.shape === "expression") return levelShape(state, region.level, [...path, "level"]);
  const { mesh } = state,
    { dimensions, base } = state.problem,
    point = (parts: number[], key: string): number[] => vectorOf(parts, dimensions, [...path, key], 0);
  const about =
    (centre: number[], inside: (offset: number[]) => number): Shape =>
    () => {
      const places = mesh.arrays.places.values,
        offset = [0, 0, 0];
      return new Float64Array(mesh.nodes).map((_, node) => {
        for (let axis = 0; axis < 3; axis++)
          offset[axis] = wrapped(places[3 * node + axis]! - centre[axis]!, base.periods[axis]!);
        return inside(offset);
      });
    };
  if (region.shape === "sphere")
    return about(point(region.centre, "centre"), (offset) => region.radius - Math.sqrt(dot(offset, offset)));

  const [from, to] = [point(region.from, "from"), point(region.to, "to")],
    middle = from.map((part, axis) => (part + to[axis]!) / 2),
    half = from.map((part, axis) => (to[axis]! - part) / 2),
    length = Math.sqrt(dot(half, half));
  if (region.shape === "box" ? half.slice(0, dimensions).includes(0) : length === 0)
    throw caseError([...path, "to"], `with this and from, the ${region.shape} has no volume`);
  if (region.shape === "box")
    return about(middle, (offset) =>
      insideSlabs(offset.slice(0, dimensions).map((part, axis) => Math.abs(part) - Math.abs(half[axis]!))),
    );
  return about(middle, (offset) => {
    const along = dot(offset, half) / length;
    return insideSlabs([
      Math.abs(along) - length,
      Math.sqrt(Math.max(dot(offset, offset) - along * along, 0)) - region.radius,
    ]);
  });
}

export class Regions {
  private readonly regions;

  /** Each hole starts with a cap of liquid, so that there is a surface from the first step. */
  constructor(private readonly state: State) {
    const { config, sides, base, dimensions } = state.problem;
    const caps = sides.flatMap((side, index) =>
      ("holes" in side ? side.holes : []).map(({ centre, diameter }, k) => ({
        region: {
          shape: "sphere",
          centre,
          radius: diameter / 2,
          fluid: "liquid",
        } satisfies RegionConfig as RegionConfig,
        path: ["boundaries", base.sides[index]!, "holes", k],
      })),
    );
    this.regions = [...config.initial.map((region, index) => ({ region, path: ["initial", index] })), ...caps].map(
      ({ region, path }) => ({
        isLiquid: region.fluid === "liquid",
        margin: region.margin ?? (region.fluid === "liquid" ? MARGIN : 0),
        shape: shapeOf(state, region, path),
        velocity:
          region.velocity &&
          vectorOf(region.velocity, dimensions, [...path, "velocity"], ZERO).map((field, axis) =>
            state.sampler.prepare(field, [...path, "velocity", axis]),
          ),
      }),
    );
  }

  /** The signed distance to the liquid's surface. */
  distances(): Float64Array {
    const all = new Float64Array(this.state.mesh.nodes).fill(-FAR);
    for (const { isLiquid, shape } of this.regions)
      for (const [node, inside] of shape().entries())
        all[node] = isLiquid ? Math.max(all[node]!, inside) : Math.min(all[node]!, -inside);
    return all;
  }

  /** `sizes` are those of the cells at each node. */
  setVelocities(sizes: Float64Array): void {
    const { velocities, sampler } = this.state;
    for (const { shape, margin, velocity } of this.regions) {
      if (!velocity) continue;
      const inside = shape();
      sampler.choose();
      for (const [axis, sample] of velocity.entries())
        for (const [node, value] of sample(0).entries())
          if (inside[node]! > -margin * sizes[node]!) velocities.values[3 * node + axis] = value;
    }
  }
}
