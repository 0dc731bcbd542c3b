// A kinetic case, checked across its keys and free of any method.
import { type Field, ZERO } from "../../case/field.js";
import type { GhostRule } from "../../mesh/ghosts.js";
import { type Grid, dimensionsOf } from "../../mesh/grid.js";
import { SIDE_NAMES, gridOf, sidesOf } from "../../mesh/schema.js";
import type { UnstructuredMesh } from "../../mesh/unstructured/geometry.js";
import { isUnstructured, unstructuredMeshOf } from "../../mesh/unstructured/schema.js";
import { type Path, caseError } from "../../runtime/errors.js";
import { type Drag, dragOf } from "../drag.js";
import { turbulenceOf } from "../turbulence.js";
import { type CollisionModel, type Material, type SphereModel, collisionModelOf, sphereModelOf } from "./collisions.js";
import type { Coupling } from "./phase.js";
import { MEAN, type Population, checkComponents, maxwellian } from "./populations.js";
import type { KineticConfig, MaxwellianConfig, PopulationConfig } from "./schema.js";

export interface Side {
  name: string;
  /** These two have a meaning on a Cartesian mesh only. */
  axis: number;
  isHigh: boolean;
  /** Empty for walls, inflow and outflow, whose fluxes are set at the faces. */
  ghost: GhostRule;
  isWall: boolean;
  /** The share of the arriving mass that returns, and the factors on its normal and tangential velocity. */
  returned: number;
  normal: number;
  tangential: number;
  streams: Population[];
}

export interface Problem {
  config: KineticConfig;
  grid: Grid;
  unstructured?: UnstructuredMesh;
  /** Of the velocity. At least the mesh's dimensions. */
  components: number;
  populations: Population[];
  /** The populations that are given by their moments. */
  given: { config: PopulationConfig & { moments: Field[] }; path: Path }[];
  sides: Side[];
  drag: Drag;
  gas: Field[];
  gravity: number[];
  hasForces: boolean;
  collisions?: CollisionModel;
  species: Material[];
  spheres?: SphereModel;
  /** The volume fraction that stops a run. */
  packing: number;
  /** In the problem of one species of a suspension. */
  coupling?: Coupling;
}

/** Of equal spheres, at random. */
const PACKING = 0.63;

type SideConfig = NonNullable<KineticConfig["boundaries"]["xmin"]>;

function streamsOf(side: SideConfig, path: Path): { config: MaxwellianConfig; path: Path }[] {
  const listed = ("streams" in side ? (side.streams ?? []) : []).map((config, index) => ({
    config,
    path: [...path, "streams", index],
  }));
  if (side.type !== "inflow") return listed;
  const { type, streams, gas_velocity: gas, ...own } = side,
    hasOwn = Object.entries(own).some(([key, value]) => value !== undefined && !key.startsWith("gas_"));
  if (!hasOwn && !streams && !gas)
    throw caseError(path, `an ${type} needs a density and a velocity, or a list of streams`);
  return hasOwn ? [{ config: own, path }, ...listed] : listed;
}

export function hasSolvedGas({ gas }: KineticConfig): boolean {
  return gas?.model === "incompressible" || gas?.model === "compressible";
}

function checkGasKeys(config: KineticConfig, name: string): void {
  for (const [key, value] of Object.entries(config.boundaries[name] ?? {})) {
    if (!key.startsWith("gas_") || value === undefined) continue;
    const path = ["boundaries", name, key];
    if (!hasSolvedGas(config)) throw caseError(path, "this is for a gas that is solved; see gas.model");
    if (config.gas?.model !== "compressible" && (key === "gas_density" || key === "gas_pressure"))
      throw caseError(path, "this is for a compressible gas; see gas.model");
  }
}

function axisSides(config: KineticConfig, dimensions: number): string[] {
  const { boundaries, gas } = config;
  if (gas?.model === "compressible") {
    throw caseError(
      ["gas", "model"],
      "a compressible gas needs an unstructured mesh. With mesh.quadrilateral_layers, a plane grid becomes one",
    );
  }
  const names = SIDE_NAMES.slice(0, sidesOf(boundaries, dimensions).length);
  for (const name of names) checkGasKeys(config, name);
  return names;
}

function namedSides(config: KineticConfig, dimensions: number): string[] {
  const { boundaries, gas, scheme } = config;
  if (dimensions > 2)
    throw caseError(["mesh"], "it has tetrahedra, and the kinetic solver's unstructured meshes are plane");
  if (gas && gas.model !== "given" && gas.model !== "compressible")
    throw caseError(["gas", "model"], "on an unstructured mesh the gas is given or compressible");
  const stray = (["limiter", "velocity_slopes"] as const).find((key) => scheme[key]);
  if (stray)
    throw caseError(
      ["scheme", stray],
      "on an unstructured mesh only the weights have slopes, with Barth and Jespersen's limiter",
    );
  const names = Object.keys(boundaries).filter((name) => boundaries[name]);
  for (const name of names) checkGasKeys(config, name);
  return names;
}

function domainOf(config: KineticConfig): Pick<Problem, "grid" | "unstructured"> & { names: string[] } {
  if (!isUnstructured(config.mesh)) {
    const grid = gridOf(config.mesh);
    return { grid, names: axisSides(config, grid.cells.length) };
  }
  const unstructured = unstructuredMeshOf(config.mesh);
  return { grid: unstructured.grid, unstructured, names: namedSides(config, unstructured.dimensions) };
}

/** With `only`, the problem of that species alone, counted from 0. */
export function problemOf(config: KineticConfig, only?: number): Problem {
  const { grid, unstructured, names } = domainOf(config),
    dimensions = dimensionsOf(grid),
    sideConfigs = names.map((name) => config.boundaries[name]!);
  const streams = sideConfigs.map((side, index) => streamsOf(side, ["boundaries", names[index]!]));
  const maxwellians = [...config.initial, ...streams.flat().map((stream) => stream.config)];
  const vectors = [
    config.gravity,
    config.gas?.velocity,
    ...maxwellians.flatMap(({ velocity, variance }) => [velocity, variance]),
  ];
  const components =
    config.components ??
    Math.max(
      config.collisions?.model === "boltzmann" ? 3 : dimensions,
      ...vectors.map((vector) => vector?.length ?? 0),
    );
  if (components < dimensions)
    throw caseError(["components"], `a mesh in ${dimensions} dimensions needs at least as many components`);
  checkComponents(config.gravity, components, ["gravity"]);
  checkComponents(config.gas?.velocity, components, ["gas", "velocity"]);

  const given = config.gas?.model === "given" ? config.gas : undefined;
  const turbulence =
    given?.turbulence && turbulenceOf(given.turbulence, grid, config.parameters, ["gas", "turbulence"]);
  const stirred = (field: Field, i: number, share = 1): Field => turbulence?.addedTo(field, i, share) ?? field;
  const populationOf = (own: MaxwellianConfig, path: Path): Population => {
    const population = maxwellian(own, components, path);
    for (const [i, part] of population.parts.slice(MEAN, MEAN + components).entries())
      part.field = stirred(part.field, i, given?.turbulence?.entrainment);
    return population;
  };

  const species = [config.particles ?? {}].flat(),
    spheres = sphereModelOf(config, species, components);
  const isSolved = hasSolvedGas(config);
  const belongs = ({ species: number }: MaxwellianConfig, path: Path): boolean => {
    if (number === undefined ? species.length > 1 : number > species.length)
      throw caseError(
        [...path, "species"],
        `expected the number of an entry of particles, from 1 to ${species.length}`,
      );
    return only === undefined || only === (number ?? 1) - 1;
  };
  const initial = config.initial
    .map((own, index) => ({ own, path: ["initial", index] }))
    .filter(({ own, path }) => belongs(own, path));

  const sides = sideConfigs.map((side, index): Side => {
    const wall = side.type === "wall" ? side : undefined;
    return {
      name: names[index]!,
      axis: index >> 1,
      isHigh: index % 2 === 1,
      ghost: side.type === "periodic" ? "wrap" : side.type === "zero-gradient" ? "copy" : "empty",
      isWall: wall !== undefined,
      returned: wall ? 1 - wall.sticking : 0,
      normal: wall?.restitution ?? 1,
      tangential: wall?.tangential_restitution ?? 1,
      streams: streams[index]!.filter((stream) => belongs(stream.config, stream.path)).map((stream) =>
        populationOf(stream.config, stream.path),
      ),
    };
  });
  const each = Array.from({ length: components }, (_, i) => i),
    gravity = each.map((i) => config.gravity?.[i] ?? 0);
  return {
    config,
    grid,
    unstructured,
    components,
    sides,
    gravity,
    populations: initial.flatMap(({ own, path }) => (own.moments ? [] : [populationOf(own, path)])),
    given: initial.flatMap(({ own: { moments, ...rest }, path }) =>
      moments ? [{ config: { ...rest, moments }, path }] : [],
    ),
    drag: dragOf({ ...config, particles: species[only ?? 0] }),
    gas: each.map((i) => (config.drag && !isSolved ? stirred(config.gas?.velocity?.[i] ?? ZERO, i) : ZERO)),
    hasForces: config.drag !== undefined || gravity.some(Boolean),
    collisions: collisionModelOf(config, species[only ?? 0]!, dimensions, components),
    species,
    spheres,
    packing: config.packing_limit ?? (isSolved || spheres ? PACKING : Infinity),
  };
}

export function streamsFreely({ coupling, hasForces, collisions, given, grid, sides }: Problem): boolean {
  return (
    dimensionsOf(grid) === 1 &&
    !coupling &&
    !hasForces &&
    !collisions &&
    given.length === 0 &&
    sides.every((side) => !side.isWall && side.streams.length === 0)
  );
}

export function problemWarnings({ config, populations, sides }: Problem): string[] {
  if (hasSolvedGas(config)) {
    const hasParticles = populations.length > 0 || sides.some((side) => side.streams.length > 0);
    const effect = config.gas?.model === "compressible" ? "do not feel" : "only displace";
    return hasParticles && !config.drag ? [`The particles ${effect} the gas, because the case has no drag.`] : [];
  }
  const given = config.gas?.model === "given" ? config.gas : undefined;
  const moves = config.gas?.velocity ?? given?.turbulence?.entrainment === 0;
  return moves && !config.drag ? ["The gas has no effect, because the case has no drag."] : [];
}
