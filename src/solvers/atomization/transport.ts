// Moves the profile with the flow, and restores its shape. With C f = div(u f) and Dif f = div(u u . grad f), the TFV4A
// scheme (Janodet 2022, equation 1.76, with alpha on the terms of second order alone) is
//
//     g = f - dt/3 C f + dt^2/12 [(1 - alpha) C C f + alpha Dif f],
//     f <- f - dt C f + dt^2/2 [(1 - alpha) C C g + alpha Dif g].
import { pointersOf } from "../../mesh/simplex/dual.js";
import { runFailure } from "../step-rule.js";
import type { State } from "./state.js";

function advectionOf({ mesh, pointers, surface, flows, velocities, problem }: State): (dt: number) => void {
  const { nodes, pairs } = mesh.room,
    { blend } = problem.config.scheme,
    { doubles } = mesh.carve(),
    [fluxes, first, second] = [pairs, pairs, pairs].map((count) => doubles(count).pointer) as [number, number, number],
    [gradients, stage, rates] = [3 * nodes, nodes, nodes].map((count) => doubles(count).pointer) as [
      number,
      number,
      number,
    ],
    profile = surface.fractions.pointer;
  const plainFlux = { values: 0, fluxes, earlier: 0, before: 0, carried: 0, spread: 0, plain: 0 },
    gradient = mesh.overNodes("scalarGradients", { mesh: mesh.pointer, values: 0, gradients }, 15),
    flux = mesh.overNodes(
      "findProfileFluxes",
      { mesh: mesh.pointer, gradients, ...pointersOf({ flows, velocities }), ...plainFlux },
      40,
    ),
    update = mesh.overNodes("updateProfile", { ...pointers, values: 0, kept: 0, fluxes, crossing: 0, result: 0 }, 12);
  /** Adds `factor` times the fluxes of C C f, given those of C f. */
  const addTwice = (values: number, carried: number, factor: number): void => {
    update({ values, kept: 0, fluxes: carried, crossing: 1, result: rates });
    gradient({ values: rates });
    flux({ ...plainFlux, values: rates, earlier: fluxes, before: 1, carried: factor });
  };
  return (dt) => {
    gradient({ values: profile });
    flux({ ...plainFlux, values: profile, carried: -dt / 3, spread: (blend * dt * dt) / 12, plain: first });
    if (blend < 1) addTwice(profile, first, ((1 - blend) * dt * dt) / 12);
    update({ values: profile, kept: 1, fluxes, crossing: -dt / 3, result: stage });

    gradient({ values: stage });
    flux({ ...plainFlux, values: stage, earlier: first, before: -dt, spread: (blend * dt * dt) / 2 });
    if (blend < 1) {
      flux({ ...plainFlux, values: stage, fluxes: second, carried: 1 });
      addTwice(stage, second, ((1 - blend) * dt * dt) / 2);
    }
    update({ values: profile, kept: 1, fluxes, crossing: -dt, result: profile });
  };
}

/** It uses the band and the normals that the step started with. */
function reinitializationOf({ mesh, pointers: { surface }, problem }: State): () => void {
  const { nodes, pairs } = mesh.room,
    { reinitialization, pseudo_steps: steps } = problem.config.scheme,
    { doubles } = mesh.carve();
  const work = pointersOf({
      mapped: doubles(nodes),
      roots: doubles(nodes),
      mappedSlopes: doubles(3 * nodes),
      slopes: doubles(3 * nodes),
      fluxes: doubles(pairs),
    }),
    parameters = { surface, isOriginal: reinitialization === "original", pseudoStep: 0, ...work };
  const limit = mesh.overNodes("findPseudoStep", { surface }, 10),
    parts = (["mapProfile", "findProfileSlopes", "findReshapingFluxes", "reshapeProfile"] as const).map((name) =>
      mesh.overNodes(name, parameters, 20),
    );
  return () => {
    parameters.pseudoStep = limit().lowest;
    for (let step = 0; step < steps && parameters.pseudoStep < Infinity; step++) for (const part of parts) part();
  };
}

/** The function returns how far the profile then lies outside 0 to 1, and the most of that times a node's volume. */
export function transportOf(state: State): (dt: number) => { overshoot: number; boundError: number } {
  const { mesh } = state,
    advect = advectionOf(state),
    reinitialize = reinitializationOf(state),
    check = mesh.overNodes("checkProfile", { surface: state.pointers.surface }, 2);
  return (dt) => {
    advect(dt);
    reinitialize();
    const { highest, lowest, fault } = check();
    if (fault < Infinity)
      throw runFailure(
        `the liquid fraction has left the range from -0.5 to 1.5 at ${mesh.describe(fault)}. Lower time.cfl, or refine the mesh`,
      );
    return { overshoot: Math.max(highest, 0), boundError: Math.max(-lowest, 0) };
  };
}
