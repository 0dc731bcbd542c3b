// The arrays that all parts of the solver share.
import { DualMesh, pointersOf } from "../../mesh/simplex/dual.js";
import { NodeSampler } from "../../mesh/simplex/sampler.js";
import type { Runtime } from "../../runtime/runtime.js";
import { GraphSolver } from "../linear/graph-solver.js";
import type { Problem } from "./problem.js";

/** The doubles in a marker. */
export const MARKER = 18;

export function stateOf(problem: Problem, runtime: Runtime) {
  const { base, mostNodes, config, dimensions } = problem,
    mesh = new DualMesh(runtime, base, mostNodes),
    { doubles, integers } = mesh,
    { nodes, cells, pairs } = mesh.room;
  const borders = {
    flags: integers(nodes),
    directions: doubles(3 * nodes),
    velocities: doubles(3 * nodes),
    inlets: doubles(nodes),
    wetInlets: doubles(nodes),
    outlets: doubles(nodes),
  };
  // A surface that cuts more than a third of all tetrahedra is not resolved anywhere.
  const mostMarkers = Math.min(cells, Math.max(2 * nodes, 50_000)),
    // The band must reach as far as the trigger of the adaptation looks.
    width = Math.max(
      config.scheme.band ?? (dimensions === 2 ? 8 : 6),
      Math.ceil((config.adaptation?.layers ?? 0) / 2) + 2,
    );
  const surface = {
    fractions: doubles(nodes),
    thicknesses: doubles(nodes),
    levels: integers(nodes),
    markers: doubles(MARKER * mostMarkers),
    inverted: doubles(nodes),
    curvatures: doubles(nodes),
    nearest: integers(nodes),
    feet: doubles(3 * nodes),
    distances: doubles(nodes),
    slopes: doubles(3 * nodes),
    normals: doubles(3 * nodes),
  };
  const pointers = { mesh: mesh.pointer, borders: runtime.block("Borders", pointersOf(borders)).pointer };
  return {
    problem,
    runtime,
    mesh,
    sampler: new NodeSampler(mesh),
    solver: new GraphSolver(mesh),
    borders,
    surface,
    width,
    mostMarkers,
    velocities: doubles(3 * nodes),
    /** The volume fluxes along the pairs. */
    flows: doubles(pairs),
    /** With a given velocity, the potential that makes its fluxes free of divergence. */
    pressures: doubles(nodes),
    /** The velocity before a projection, and what the last one added to it. */
    predicted: doubles(3 * nodes),
    kicks: doubles(3 * nodes),
    /** The kernels' blocks. */
    pointers: {
      ...pointers,
      surface: runtime.block("Surface", { ...pointers, ...pointersOf(surface), width, mostMarkers }).pointer,
      fluids: runtime.block("TwoFluids", problem.fluids).pointer,
    },
  };
}

export type State = ReturnType<typeof stateOf>;
