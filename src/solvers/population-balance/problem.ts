// A case, checked as a whole.
import { Field } from "../../case/field.js";
import { type Grid, cellCentre } from "../../mesh/grid.js";
import { SIDE_NAMES, gridOf, sidesOf } from "../../mesh/schema.js";
import { type Path, caseError } from "../../runtime/errors.js";
import { type Geometry, Population, type Sample } from "./populations.js";
import { type BalanceConfig, POWERS, type PopulationConfig } from "./schema.js";

type SideConfig = NonNullable<NonNullable<BalanceConfig["boundaries"]>["xmin"]>;

export interface Side {
  type: SideConfig["type"];
  streams: Population[];
}

/** Particles that appear at `factor` times their population's amount in unit time. */
export interface Supply {
  population: Population;
  factor: number;
}

export interface Problem {
  config: BalanceConfig;
  geometry: Geometry;
  /** Empty for a vessel or a batch. */
  grid: Grid;
  /** Of the method; for sections, those that are shown. */
  moments: number;
  initial: Population[];
  supplies: Supply[];
  sides: Side[];
  populations: Population[];
  /** A unit of each population, at some places: enough to know what sizes there are. */
  samples: Sample[];
}

/** Points along each axis at which populations are looked at. */
const PROBES = 24;

function momentCount(method: BalanceConfig["method"]): number {
  if (method.name === "sectional") return 6;
  if ("moments" in method) return method.moments;
  return 2 * method.nodes + ("secondary" in method ? 1 : 0);
}

function nucleiOf({ rate, size, sizes, moments }: NonNullable<BalanceConfig["nucleation"]>): Partial<PopulationConfig> {
  if ([size, sizes, moments].filter((given) => given !== undefined).length !== 1)
    throw caseError(["nucleation"], "give one of size, sizes and moments for the nuclei");
  if (!moments) return { density: rate, sizes: sizes ?? { name: "single", size: size! } };
  if (moments[0] !== 1)
    throw caseError(["nucleation", "moments", 0], "these are the moments of one nucleus, so the first is 1");
  return { moments: moments.map((moment) => new Field(moment)) };
}

/** A population's sizes at each probe where it lies or, if it is between them, at every cell's centre. */
function samplesOf(population: Population, grid: Grid, side?: number): Sample[] {
  const along = (axis: number, most: number): number[] => {
    const cells = grid.cells[axis]!,
      count = Math.min(cells, most);
    if (side !== undefined && side >> 1 === axis) return [(side % 2 ? grid.max : grid.min)[axis]!];
    return Array.from({ length: count }, (_, i) => cellCentre(grid, axis, Math.floor(((i + 0.5) * cells) / count)));
  };
  const probed = (most: number): Sample[] =>
    grid.cells
      .reduce((points, _, axis) => points.flatMap((point) => along(axis, most).map((own) => [...point, own])), [
        [],
      ] as number[][])
      .flatMap((point) => population.unitAt(point, 0) ?? [])
      .filter(({ nodes }) => nodes.weights.length > 0);
  const samples = probed(PROBES);
  return samples.length > 0 ? samples : probed(Infinity).slice(0, 1);
}

function checkFlow({ mesh, gas, boundaries, diffusivity }: BalanceConfig, method: string): void {
  if (mesh?.z) throw caseError(["mesh", "z"], "a population is carried in one or two dimensions");
  if (gas?.velocity && gas.face_velocities)
    throw caseError(["gas", "face_velocities"], "give it or velocity, not both");
  if (mesh) return;
  const velocity = method === "spray-dqmom" ? undefined : gas?.velocity,
    flow = { boundaries, diffusivity, "gas.velocity": velocity, "gas.face_velocities": gas?.face_velocities };
  for (const [key, value] of Object.entries(flow)) if (value) throw caseError(key.split("."), "this key needs a mesh");
}

export function problemOf(config: BalanceConfig): Problem {
  const { method, nucleation, vessel, particles } = config;
  checkFlow(config, method.name);
  const grid = config.mesh ? gridOf(config.mesh) : { cells: [], min: [], max: [] },
    moments = momentCount(method),
    power = POWERS[method.name === "spray-dqmom" ? "volume" : config.coordinate],
    geometry = { shape: particles?.shape_factor ?? Math.PI / 6, power };
  const populationOf = (own: Partial<PopulationConfig>, path: Path): Population =>
    new Population(own, path, geometry, Math.max(power * (moments - 1), 6));

  const sides = sidesOf(config.boundaries ?? {}, grid.cells.length).map((side, index): Side => {
    if (side.type !== "inflow") return { type: side.type, streams: [] };
    const { type, streams = [], ...own } = side,
      path = ["boundaries", SIDE_NAMES[index]!];
    const listed = streams.map((stream, i) => populationOf(stream, [...path, "streams", i]));
    return { type, streams: Object.values(own).some(Boolean) ? [populationOf(own, path), ...listed] : listed };
  });
  const initial = config.initial.map((own, i) => populationOf(own, ["initial", i])),
    supplies = (vessel?.feed ?? []).map((own, i) => ({
      population: populationOf(own, ["vessel", "feed", i]),
      factor: 1 / vessel!.residence_time,
    }));
  if (nucleation) {
    const population = populationOf(nucleiOf(nucleation), ["nucleation"]);
    supplies.push({ population: Object.assign(population, { amount: nucleation.rate }), factor: 1 });
  }
  const inside = [...initial, ...supplies.map(({ population }) => population)];
  const samples = [
    ...inside.flatMap((population) => samplesOf(population, grid)),
    ...sides.flatMap(({ streams }, side) => streams.flatMap((population) => samplesOf(population, grid, side))),
  ];
  const populations = [...inside, ...sides.flatMap(({ streams }) => streams)];
  return { config, geometry, grid, moments, initial, supplies, sides, populations, samples };
}

/** A material property that a law needs. */
export function needed(config: BalanceConfig, group: "gas" | "particles", key: string, user: string): number {
  const value = (config[group] as Record<string, unknown> | undefined)?.[key];
  if (typeof value === "number") return value;
  throw caseError([group, key], `${user} needs this key`);
}
