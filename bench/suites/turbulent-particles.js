import { createSimulation } from "spume";
import { loadCase } from "spume/node";
import { native } from "../native.js";
import { stepping } from "../variants.js";

const SIDE = 32,
  DT = 5e-3,
  DRAG_TIME = 0.01,
  FORCE = [0.3, -0.2];

/** Particles all over a periodic square, in a gas that differs from cell to cell. */
const square = (count, set = {}) => ({
  solver: "turbulent-particles",
  mesh: { x: [0, 1], y: [0, 1], cells: [SIDE, SIDE] },
  initial: [{ density: 1 }],
  boundaries: { xmin: "periodic", xmax: "periodic", ymin: "periodic", ymax: "periodic" },
  gas: {
    velocity: ["sin(2 * pi * y)", "cos(2 * pi * x)"],
    k: "0.2 + 0.1 * sin(2 * pi * x)",
    epsilon: "2 + cos(2 * pi * y)",
    pressure_gradient: FORCE.map((force) => -force),
    density: 1,
  },
  langevin: "simple",
  particles: { count },
  drag: { law: "stokes", time: DRAG_TIME },
  time: { end: 1e3, dt: DT },
  ...set,
});

/** Nanoseconds for a particle and step. */
function moving(input, steps, options = {}) {
  return async () => {
    const simulation = await createSimulation(input, { threads: 1, ...options }),
      start = performance.now();
    for (let step = 0; step < steps; step++) simulation.step();
    const value = (1e6 * (performance.now() - start)) / steps / input.particles.count,
      result = simulation.particles.velocity_x;
    simulation.dispose();
    return { value, result };
  };
}

async function baseline(input, steps) {
  const simulation = await createSimulation(input),
    { fields, particles } = simulation.snapshot(),
    { count } = input.particles;
  simulation.dispose();
  const arrays = [
    ...["k", "epsilon", "velocity_x", "velocity_y"].map((name) => fields[`gas_${name}`]),
    ...FORCE.map((force) => fields.density.map(() => force)),
    ...["", "velocity_", "seen_velocity_"].flatMap((name) => [particles[`${name}x`], particles[`${name}y`]]),
  ];
  const joined = Float64Array.from(arrays.flatMap((array) => [...array]));
  return native("langevin", { args: [count, SIDE, steps, DT, DRAG_TIME], input: joined, items: count * steps });
}

/** The same, going on with one simulation, since seeding millions takes longer than their steps. */
function lasting(input) {
  const steps = Math.ceil(1e7 / input.particles.count);
  let simulation;
  return async () => {
    simulation ??= await createSimulation(input, { threads: 1 });
    const start = performance.now();
    for (let step = 0; step < steps; step++) simulation.step();
    return { value: (1e6 * (performance.now() - start)) / steps / input.particles.count };
  };
}

export default [
  {
    name: "langevin step, simple model, 2-D",
    unit: "ns a particle and step",
    rounds: 5,
    async variants() {
      const input = square(1e5);
      return {
        simd: moving(input, 60),
        scalar: moving(input, 60, { kernels: "scalar" }),
        c: await baseline(input, 60),
        "2 threads": moving(input, 60, { threads: 2 }),
      };
    },
    targets: { scalar: [1.6], c: [1.5], "2 threads": [0, 0.588] },
  },
  {
    name: "langevin step by model",
    unit: "ns a particle and step",
    rounds: 3,
    compare: false,
    variants: () => ({
      simple: moving(square(1e5), 30),
      "full, with its statistics": moving(square(1e5, { langevin: "full" }), 30),
      "full, hybrid": moving(square(1e5, { langevin: "full", method: "hybrid" }), 30),
      "simple, a drag time for each particle": moving(
        square(1e5, { drag: { law: "schiller-naumann", time: DRAG_TIME, reynolds: 10 } }),
        30,
      ),
    }),
  },
  {
    name: "langevin particles by count, full model",
    unit: "ns a particle and step",
    rounds: 3,
    variants: () =>
      Object.fromEntries(
        [1e5, 1e6, 1e7].map((count) => [count.toLocaleString("en"), lasting(square(count, { langevin: "full" }))]),
      ),
    targets: { "1,000,000": [0, 1.25], "10,000,000": [0, 1.25] },
  },
  {
    name: "langevin memory, 1,000,000 particles",
    unit: "bytes a particle",
    rounds: 1,
    most: 120,
    variants: () => ({
      async hybrid() {
        const simulation = await createSimulation(square(1e6, { langevin: "full", method: "hybrid" })),
          value = simulation.runtime.bytes / 1e6;
        simulation.dispose();
        return { value };
      },
    }),
  },
  {
    name: "langevin wall jet, 55,000 particles",
    unit: "ns a cell and step",
    rounds: 3,
    variants() {
      const jet = (method) =>
        stepping(
          loadCase("hybrid-wall-jet", { set: { method, "parameters.per_step": 200, "averages.start": 0 } }),
          400,
        );
      return { particles: jet("particles"), hybrid: jet("hybrid") };
    },
  },
  {
    name: "given stress step, R2, 200²",
    unit: "ns a cell and step",
    variants() {
      const input = loadCase("hybrid-anisotropic-collapse");
      return {
        simd: stepping(input, 40),
        scalar: stepping(input, 40, { kernels: "scalar" }),
        "2 threads": stepping(input, 40, { threads: 2 }),
      };
    },
  },
];
