// The velocities that sides give their nodes: inflows, holes and moving walls.
import { ZERO } from "../../case/field.js";
import { pointwise } from "../../case/pointwise.js";
import { dot, wrapped } from "../../mesh/simplex/base.js";
import { type Path, caseError } from "../../runtime/errors.js";
import { brief } from "../../runtime/words.js";
import { type SideNodes, unit } from "./faces.js";
import type { HoleConfig, SideConfig } from "./keys.js";
import { vectorOf } from "./problem.js";
import type { State } from "./state.js";
import { stirringOf } from "./stirring.js";

export interface Holding {
  node: number;
  velocity: number[];
  /** Volume a second, outwards, and whether it is liquid. */
  flow: number;
  isWet: boolean;
}

export interface Holder {
  /** A later rank overrules an earlier one's velocity, where sides meet. */
  rank: number;
  usesTime: boolean;
  at(side: SideNodes, time: number): Holding[];
}

const sumOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

function velocityOf(
  { sampler, problem }: State,
  parts: Extract<SideConfig, { type: "inflow" }>["velocity"],
  path: Path,
) {
  const fields = vectorOf(parts, problem.dimensions, path, ZERO),
    samples = fields.map((field, axis) => sampler.prepare(field, [...path, axis]));
  const at = ({ nodes }: SideNodes, time: number): number[][] => {
    sampler.choose(nodes);
    const components = samples.map((sample) => sample(time).slice());
    return nodes.map((_, i) => components.map((values) => values[i]!));
  };
  return { at, usesTime: fields.some(({ usesTime }) => usesTime) };
}

function inflowOf(state: State, config: Extract<SideConfig, { type: "inflow" }>, index: number, path: Path): Holder {
  const { turbulence, liquid } = config,
    mean = velocityOf(state, config.velocity, [...path, "velocity"]),
    wetness = state.sampler.prepare(liquid, [...path, "liquid"]),
    stir = turbulence && stirringOf(state, index, turbulence);
  /** The eddies are in proportion to the local speed, and leave the rate of flow as it is. */
  const stirred = (velocities: number[][], { areas }: SideNodes, time: number): number[][] => {
    const sizes = areas.map((area) => Math.sqrt(dot(area, area))),
      stream = [0, 1, 2].map((axis) => sumOf(velocities.map((own, i) => sizes[i]! * own[axis]!)) / sumOf(sizes)),
      eddies = stir!(stream.map((part) => part * time)),
      rough = velocities.map((own, i) =>
        own.map((part, axis) => part + turbulence!.intensity * Math.sqrt(dot(own, own)) * eddies[axis]![i]!),
      );
    const [wanted, found] = [velocities, rough].map((all) => sumOf(all.map((own, i) => dot(own, areas[i]!)))) as [
        number,
        number,
      ],
      excess = wanted === 0 ? 0 : found / wanted - 1;
    return rough.map((own, i) => own.map((part, axis) => part - excess * velocities[i]![axis]!));
  };
  return {
    rank: 0,
    usesTime: mean.usesTime || liquid.usesTime || stir !== undefined,
    at(side, time) {
      const smooth = mean.at(side, time),
        wet = wetness(time).slice();
      return (stir ? stirred(smooth, side, time) : smooth).map((velocity, i) => {
        const flow = dot(velocity, side.areas[i]!);
        return { node: side.nodes[i]!, velocity, flow, isWet: wet[i] !== 0 && flow < 0 };
      });
    },
  };
}

/** The profile is scaled so that the nodes in the hole carry exactly its rate of flow. */
function holeOf({ mesh, problem }: State, hole: HoleConfig, path: Path): Holder {
  const { dimensions, base } = problem,
    centre = vectorOf(hole.centre, dimensions, [...path, "centre"], 0),
    speed = pointwise(hole.speed, [...path, "speed"], { least: 0 }),
    radius = hole.diameter / 2,
    area = dimensions === 3 ? Math.PI * radius * radius : hole.diameter;
  return {
    rank: 2,
    usesTime: hole.speed.usesTime,
    at({ nodes, areas }, time) {
      const places = mesh.arrays.places.values;
      const inside = nodes.flatMap((node, i) => {
        let square = 0;
        for (let axis = 0; axis < 3; axis++) {
          const offset = wrapped(places[3 * node + axis]! - centre[axis]!, base.periods[axis]!) / radius;
          square += offset * offset;
        }
        if (square > 1 - 1e-9) return [];
        return {
          node,
          weight: hole.profile === "uniform" ? 1 : 1 - square,
          size: Math.sqrt(dot(areas[i]!, areas[i]!)),
          normal: unit(areas[i]!),
        };
      });
      if (inside.length === 0)
        throw caseError(
          path,
          `no node of this side lies within ${brief(radius)} of its centre. Put it on the side, or refine the mesh`,
        );
      const scale = (speed(centre, time) * area) / sumOf(inside.map(({ weight, size }) => weight * size));
      return inside.map(({ node, weight, size, normal }) => ({
        node,
        velocity: normal.map((part) => -scale * weight * part),
        flow: -scale * weight * size,
        isWet: true,
      }));
    },
  };
}

export function holdersOf(state: State, index: number): Holder[] {
  const config = state.problem.sides[index]!,
    path = ["boundaries", state.problem.base.sides[index]!];
  if (config.type === "inflow") return [inflowOf(state, config, index, path)];
  if (!("holes" in config)) return [];
  const holes = config.holes.map((hole, k) => holeOf(state, hole, [...path, "holes", k]));
  if (config.type === "slip") return holes;
  const moving = config.velocity && velocityOf(state, config.velocity, [...path, "velocity"]);
  const at = (side: SideNodes, time: number): Holding[] => {
    const velocities = moving?.at(side, time);
    return side.nodes.map((node, i) => {
      const normal = unit(side.areas[i]!),
        given = velocities?.[i] ?? [0, 0, 0];
      return {
        node,
        velocity: given.map((part, axis) => part - dot(given, normal) * normal[axis]!),
        flow: 0,
        isWet: false,
      };
    });
  };
  return [{ rank: 1, usesTime: moving?.usesTime ?? false, at }, ...holes];
}
