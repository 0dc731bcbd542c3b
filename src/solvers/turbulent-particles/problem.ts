// A checked case, with what all its methods share.
import type { Field } from "../../case/field.js";
import { sizeNodes } from "../../case/size-nodes.js";
import { CartesianMesh } from "../../mesh/cartesian.js";
import { FieldReader } from "../../mesh/checked-field.js";
import { cellCentres, cellCount } from "../../mesh/grid.js";
import { SIDE_NAMES, gridOf, sidesOf } from "../../mesh/schema.js";
import { type Path, type SpumeError, caseError } from "../../runtime/errors.js";
import type { Runtime } from "../../runtime/runtime.js";
import { type Drag, dragOf } from "../drag.js";
import { Sections, checkSection } from "../sections.js";
import type { PopulationConfig, SideConfig, TurbulentConfig } from "./keys.js";

export interface Problem {
  config: TurbulentConfig;
  mesh: CartesianMesh;
  reader: FieldReader;
  cells: number;
  components: number;
  sides: SideConfig[];
  /** Three numbers. */
  gravity: number[];
  /** Of a particle of the unit size. Where the case gives `drag.time`, its rate is 1. */
  drag: Drag;
  /** With the running share of the mass. A size that the case does not tell is 1. */
  sizes: { unit: number; shares: number[]; diameters: number[] };
  sections?: Sections;
}

export function unable({ method }: TurbulentConfig, reason: string, others: string): SpumeError {
  return caseError(["method"], `${method.name} cannot do this case: ${reason}. Use ${others}`);
}

/** The populations that enter through a side, each with its place in the case. */
export function streamsOf(side: SideConfig, index: number): [PopulationConfig, Path][] {
  if (side.type !== "inflow") return [];
  const path = ["boundaries", SIDE_NAMES[index]!],
    { where, density, velocity, variance, seen_velocity, seen_variance, streams = [] } = side,
    isStream = [where, density, velocity, variance, seen_velocity, seen_variance].some((key) => key !== undefined);
  const listed = streams.map((stream, k): [PopulationConfig, Path] => [stream, [...path, "streams", k]]);
  return isStream ? [[side, path], ...listed] : listed;
}

/** Those that the mesh and the case's vectors need. A vector must have them all. */
function componentsOf(config: TurbulentConfig, sides: SideConfig[]): number {
  const { gas, langevin, initial, stress } = config,
    dimensions = config.mesh.cells.length,
    given = gas?.model === "given" ? gas : undefined,
    populations = [...initial.map((own, k) => [own, ["initial", k]] as const), ...sides.flatMap(streamsOf)];
  const vectors: (readonly [readonly (Field | number)[] | undefined, Path])[] = [
    [config.gravity, ["gravity"]],
    [given?.velocity, ["gas", "velocity"]],
    [given?.pressure_gradient, ["gas", "pressure_gradient"]],
    [stress?.acceleration, ["stress", "acceleration"]],
    [langevin.model === "constants" ? langevin.forcing : undefined, ["langevin", "forcing"]],
    [langevin.model === "full" ? langevin.mean_velocity : undefined, ["langevin", "mean_velocity"]],
    ...populations.flatMap(([own, path]) =>
      (["velocity", "seen_velocity"] as const).map((key) => [own[key], [...path, key]] as const),
    ),
  ];
  const components = config.components ?? Math.max(dimensions, ...vectors.map(([own]) => own?.length ?? 0));
  if (components < dimensions) throw caseError(["components"], `the mesh has ${dimensions} axes, so it needs as many`);
  for (const [own, path] of vectors)
    if (own && own.length !== components)
      throw caseError(path, `expected ${components} components, found ${own.length}`);
  return components;
}

function sizesOf({ particles: { diameter, sizes }, drag }: TurbulentConfig): Problem["sizes"] {
  if (!sizes) return { unit: diameter ?? 1, shares: [1], diameters: [diameter ?? 1] };
  if (diameter !== undefined) throw caseError(["particles", "sizes"], "give it or diameter, not both");
  const { weights, abscissas } = sizeNodes(sizes, 3),
    masses = abscissas.map((size, k) => weights[k]! * size * size * size),
    total = masses.reduce((sum, mass) => sum + mass);
  if (drag?.time && abscissas.length > 1)
    throw caseError(
      ["drag", "time"],
      "with particles.sizes it follows from each size and the materials, so leave it out",
    );
  let sum = 0;
  return {
    unit: abscissas.reduce((mean, size, k) => mean + (size * masses[k]!) / total, 0),
    shares: masses.map((mass) => (sum += mass / total)),
    diameters: abscissas,
  };
}

export function problemOf(config: TurbulentConfig, runtime: Runtime): Problem {
  const grid = gridOf(config.mesh),
    sides = sidesOf(config.boundaries, grid.cells.length),
    components = componentsOf(config, sides),
    sizes = sizesOf(config),
    { gas, particles, sections } = config;
  const drag = dragOf({
    drag: config.drag && { ...config.drag, time: config.drag.time && 1 },
    gas,
    particles: { density: particles.density, diameter: particles.sizes ? sizes.unit : particles.diameter },
  });
  if (sections && grid.cells.length !== 2) throw caseError(["sections"], "profiles are taken across a mesh of x and y");
  for (const [k, x] of (sections ?? []).entries()) checkSection(x, config.mesh.x, ["sections", k]);
  const mesh = new CartesianMesh(runtime, grid);
  return {
    ...{ config, mesh, reader: new FieldReader(mesh), cells: cellCount(grid), components, sides, drag, sizes },
    gravity: [0, 1, 2].map((axis) => config.gravity?.[axis] ?? 0),
    sections: sections && new Sections(sections, [cellCentres(grid, 0), cellCentres(grid, 1)]),
  };
}
