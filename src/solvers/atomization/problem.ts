// Checks a case as a whole, and makes its base mesh.
import { SIDE_NAMES, gridOf, sidesOf } from "../../mesh/schema.js";
import type { Sizing } from "../../mesh/simplex/adaptation.js";
import { type BaseMesh, bulkOf } from "../../mesh/simplex/base.js";
import { importedMesh } from "../../mesh/simplex/imported.js";
import { type Lattice, MANTLE, latticeMesh, nodesOf } from "../../mesh/simplex/lattices.js";
import { isUnstructured, unstructuredMeshOf } from "../../mesh/unstructured/schema.js";
import { type Path, type SpumeError, caseError } from "../../runtime/errors.js";
import { pow } from "../../runtime/math.js";
import type { SharedBlock } from "../../runtime/runtime.js";
import { brief } from "../../runtime/words.js";
import type { AtomizationConfig, SideConfig } from "./keys.js";

/** How often a base cell may be halved in size. */
const MOST_HALVINGS = 20;

export interface Problem {
  config: AtomizationConfig;
  base: BaseMesh;
  dimensions: 2 | 3;
  /** In the order of the mesh's. */
  sides: SideConfig[];
  /** Whether the velocity is given. Both densities are then 1, unless the case says otherwise. */
  isGiven: boolean;
  fluids: SharedBlock<"TwoFluids">["values"];
  /** Of an adapting mesh. `finest` is the largest size of the finest cells. */
  sizing?: Sizing;
  /** The sizes of the largest base cell, and of the smallest cell that the mesh can come to have. */
  coarsest: number;
  smallest: number;
  mostNodes: number;
}

export const rootOf = (bulk: number, dimensions: number): number =>
  dimensions === 2 ? Math.sqrt(bulk) : pow(bulk, 1 / 3);
const powerOf = (size: number, dimensions: number): number => size * size * (dimensions === 3 ? size : 1);

/** A vector of the case, with three components. */
export function vectorOf<T>(parts: readonly T[], dimensions: number, path: Path, zero: T): T[] {
  if (parts.length !== dimensions)
    throw caseError(path, `expected ${dimensions} components, as the mesh has, found ${parts.length}`);
  return [parts[0]!, parts[1]!, parts[2] ?? zero];
}

function overBudget(nodes: number, budget: number): SpumeError {
  return caseError(
    ["mesh"],
    `it has ${brief(nodes)} nodes, and budget.nodes is ${budget}. Use fewer cells, or raise the budget`,
    "too-large",
  );
}

function baseOf({ mesh, boundaries, budget, seed }: AtomizationConfig): BaseMesh {
  const named = Object.keys(boundaries).filter((name) => boundaries[name]);
  if (isUnstructured(mesh)) {
    const periodic = named.find((name) => boundaries[name]!.type === "periodic");
    if (periodic)
      throw caseError(["boundaries", periodic], "only the sides of a generated box or cylinder can be periodic here");
    return importedMesh(unstructuredMeshOf(mesh), named);
  }
  const grid = gridOf(mesh),
    isBox = mesh.shape === "box",
    stray = named.find((name) => (isBox ? name === MANTLE : !name.startsWith("x") && name !== MANTLE));
  if (stray)
    throw caseError(
      ["boundaries", stray],
      isBox ? "only a cylinder has this side" : `a cylinder has xmin, xmax and ${MANTLE}`,
    );
  if (!isBox && (boundaries[MANTLE]?.type ?? "periodic") === "periodic")
    throw caseError(["boundaries", MANTLE], "a cylinder needs a wall, slip, inflow or outflow here");
  sidesOf(boundaries, isBox ? grid.cells.length : 1);
  const isPeriodic = [0, 2, 4].map((side) => boundaries[SIDE_NAMES[side]!]?.type === "periodic"),
    lattice: Lattice = { ...mesh, grid, isPeriodic, seed };
  if (nodesOf(lattice) > 3 * budget.nodes) throw overBudget(nodesOf(lattice), budget.nodes);
  return latticeMesh(lattice);
}

function fluidsOf({ liquid, gas, gravity, scheme }: AtomizationConfig, dimensions: number): Problem["fluids"] {
  const [gravityX, gravityY, gravityZ] = gravity ? vectorOf(gravity, dimensions, ["gravity"], 0) : [0, 0, 0];
  if (!gas.velocity && !liquid) throw caseError(["liquid"], "this key is required, unless gas.velocity gives the flow");
  if (!gas.velocity && !gas.density)
    throw caseError(["gas", "density"], "this key is required, unless gas.velocity gives the flow");
  return {
    liquidDensity: liquid?.density ?? 1,
    gasDensity: gas.density ?? 1,
    liquidViscosity: liquid?.viscosity ?? 0,
    gasViscosity: gas.viscosity ?? 0,
    isHarmonic: scheme.viscosity_mean === "harmonic",
    tension: liquid?.surface_tension ?? 0,
    gravityX: gravityX!,
    gravityY: gravityY!,
    gravityZ: gravityZ!,
  };
}

function checkSides({ config, base, sides, isGiven }: Pick<Problem, "config" | "base" | "sides" | "isGiven">): void {
  const inlet = sides.findIndex((side) => side.type === "inflow" || ("holes" in side && side.holes.length > 0)),
    path = ["boundaries", base.sides[inlet]!];
  if (inlet >= 0 && isGiven)
    throw caseError(path, "a given gas.velocity takes no inlets. Where it crosses a side, make that an outflow");
  if (inlet >= 0 && !sides.some(({ type }) => type === "outflow"))
    throw caseError(path, "the fluids are incompressible, so what enters here needs an outflow to leave by");
  if (isGiven && config.turbulence) throw caseError(["turbulence"], "with gas.velocity given, no flow is solved");
  const moving = config.initial.findIndex(({ velocity }) => velocity);
  if (isGiven && moving >= 0)
    throw caseError(["initial", moving, "velocity"], "gas.velocity gives the velocity of both fluids");
}

export function problemOf(config: AtomizationConfig): Problem {
  const base = baseOf(config),
    { dimensions } = base,
    { adaptation, budget } = config,
    baseNodes = base.places.length / 3;
  if (baseNodes > budget.nodes) throw overBudget(baseNodes, budget.nodes);
  const sides = base.sides.map((name) => config.boundaries[name]!),
    isGiven = config.gas.velocity !== undefined;
  checkSides({ config, base, sides, isGiven });

  const allowed = adaptation ? powerOf(adaptation.size, dimensions) * (1 + 1e-6) : Infinity;
  let [largest, least, finest, cells] = [0, Infinity, 0, 0];
  for (let cell = 0; cell < base.labels.length; cell++) {
    let [bulk, parts] = [Math.abs(bulkOf(base, cell)), 1];
    largest = Math.max(largest, bulk);
    for (; bulk > allowed; bulk /= 2) parts *= 2;
    [least, finest, cells] = [Math.min(least, bulk), Math.max(finest, bulk), cells + parts];
  }
  const [coarsest, smallest, size] = [largest, least, finest].map((bulk) => rootOf(bulk, dimensions)) as [
    number,
    number,
    number,
  ];
  if (coarsest / size > 1 << MOST_HALVINGS)
    throw caseError(
      ["adaptation", "size"],
      `it may be a millionth of the base mesh's cells at the least, and those reach ${brief(coarsest, 3)}`,
    );
  const sizing = adaptation && { finest: size, zone: adaptation.layers * size, growth: adaptation.growth },
    mostNodes = sizing
      ? Math.min(budget.nodes, 2 * baseNodes + Math.ceil(cells / (dimensions === 2 ? 1.7 : 3.5)))
      : baseNodes;
  return {
    config,
    base,
    dimensions,
    sides,
    isGiven,
    fluids: fluidsOf(config, dimensions),
    sizing,
    coarsest,
    smallest,
    mostNodes,
  };
}
