import { createSimulation } from "spume";
import { expect } from "vitest";
import { bitsOf } from "./numbers.js";

/** Water in air, as `breakup` takes them. */
export const WATER = {
  solver: "breakup",
  gas: { density: 1.2, viscosity: 1.8e-5 },
  particles: { density: 1000, viscosity: 1e-3, surface_tension: 0.072 },
};

/** A level pipe of 2 m with air at 20 m/s. */
export const PIPE = {
  solver: "pipe-spray",
  mesh: { x: [0, 2], cells: [20] },
  pipe: { diameter: 0.1 },
  gas: { density: 1.2, pressure: 1e5, viscosity: 1.8e-5 },
  particles: { density: 1000 },
  initial: [{ gas: { velocity: [20] } }],
  boundaries: { xmin: { type: "inflow", mass_flux: 24 }, xmax: { type: "outflow", pressure: 1e5 } },
  time: { end: 0.05 },
};

/** Hot air in a tube. */
export const DRYER = {
  solver: "axisymmetric-spray",
  mesh: { x: [0, 0.2], y: [0, 0.05], cells: [40, 10] },
  gas: {
    velocity: [2],
    temperature: 600,
    diffusivity: 5e-3,
    density: 0.6,
    heat_capacity: 1050,
    conductivity: 0.046,
    viscosity: 3e-5,
  },
  particles: { density: 1000, temperature: 325, latent_heat: 2.38e6 },
  time: { end: 0.05 },
};

const stateOf = ({ time, diagnostics, fields, particles }) => ({
  time,
  diagnostics,
  arrays: [...Object.values(fields), ...Object.values(particles ?? {})].map((array) =>
    bitsOf(array).toString("base64"),
  ),
});

async function after(input, steps: number, options) {
  const simulation = await createSimulation(input, { threads: 1, ...options });
  for (let step = 0; step < steps; step++) simulation.step();
  const [state, resume] = [stateOf(simulation), simulation.checkpoint()];
  simulation.dispose();
  return { state, resume };
}

/** Over more steps than the contract test takes, so that parcels leave, collide and merge. Returns the diagnostics. */
export async function expectSameBits(input, steps: number) {
  const { state } = await after(input, steps, {}),
    { resume } = await after(input, steps / 2, { kernels: "scalar" }),
    other = await after(input, steps / 2, { resume, threads: 2, alwaysSplit: true });
  expect(other.state.diagnostics).toEqual(state.diagnostics);
  expect(JSON.stringify(other.state) === JSON.stringify(state), "the same fields and particles").toBe(true);
  return state.diagnostics;
}

/** Steps until the run stops with this message, which must leave its state as it was. */
export async function expectStop(input, message: RegExp) {
  const simulation = await createSimulation(input, { threads: 1 });
  let before, failure;
  while (!failure && simulation.time < input.time.end) {
    before = simulation.checkpoint();
    try {
      simulation.step();
    } catch (error) {
      failure = error;
    }
  }
  expect(failure).toMatchObject({ code: "run-failed", message: expect.stringMatching(message) });
  expect(Buffer.from(simulation.checkpoint()).equals(before), "the state before the step").toBe(true);
  const { diagnostics } = simulation;
  simulation.dispose();
  return diagnostics;
}

export function expectRefusal(input, message: RegExp) {
  return expect(createSimulation(input, { threads: 1 })).rejects.toMatchObject({
    code: expect.stringMatching(/invalid-case|too-large/),
    message: expect.stringMatching(message),
  });
}
