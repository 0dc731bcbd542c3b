// The exact solution of a case that is a plane Riemann problem of clean gases with constant heat capacities.
import type { Fields } from "../../mesh/fields.js";
import { cellCentres } from "../../mesh/grid.js";
import { type RiemannSide, exactRiemann } from "../exact-riemann.js";
import type { Flow } from "./flow.js";
import type { DustyConfig } from "./schema.js";

/** From the first state. It holds until a wave reaches a side, unless that lets the wave out. */
export function shockTube(flow: Flow, config: DustyConfig): ((time: number) => Fields | undefined) | undefined {
  const { mesh, materials } = flow,
    { grid } = mesh,
    sides = [config.boundaries.xmin, config.boundaries.xmax].map((side) => side?.type);
  if (mesh.dimensions > 1 || config.geometry !== "planar" || mesh.measure(flow.array("fraction")).max > 0)
    return undefined;
  if (
    materials.gases.species.some(({ gamma, jwl }) => !gamma || jwl) ||
    sides.includes("periodic") ||
    sides.includes("inflow")
  )
    return undefined;
  const rows = [flow.array("density"), flow.velocity(0), flow.array("pressure"), flow.array("soundSquared")].map(
      (array) => mesh.read(array),
    ),
    jumps = [...rows[0]!.keys()].filter((i) => i > 0 && rows.some((row) => row[i] !== row[i - 1]));
  if (jumps.length !== 1) return undefined;
  const ends = [0, -1].map((i): RiemannSide => {
    const [density, velocity, pressure, soundSquared] = rows.map((row) => row.at(i)!) as [
      number,
      number,
      number,
      number,
    ];
    return { density, velocity, pressure, gamma: (density * soundSquared) / pressure };
  });
  const solution = exactRiemann(ends[0]!, ends[1]!),
    centres = cellCentres(grid, 0),
    diaphragm = (centres[jumps[0]! - 1]! + centres[jumps[0]!]!) / 2;
  const isDisturbed = (time: number): boolean =>
    [
      solution.left!.head * time < grid.min[0]! - diaphragm,
      solution.right!.head * time > grid.max[0]! - diaphragm,
    ].some((reached, k) => (sides[k] === "wall" || sides[k] === "symmetry") && (reached || ends[k]!.velocity !== 0));
  return (time) => {
    if (!(time > 0) || isDisturbed(time)) return undefined;
    const states = Array.from(centres, (x) => solution.at((x - diaphragm) / time));
    return {
      density: new Float64Array(centres.length),
      gas_density: Float64Array.from(states, (state) => state.density),
      gas_velocity_x: Float64Array.from(states, (state) => state.velocity),
      gas_pressure: Float64Array.from(states, (state) => state.pressure),
    };
  };
}
