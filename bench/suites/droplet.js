import { createDroplets, createSimulation } from "spume";
import { loadCase } from "spume/node";

const { fuel: MANY } = loadCase("droplet-200-species");

/** Every `stride`-th species of the 200. */
function thinned(stride) {
  const [boiling_points, fractions, vapour] = [MANY.boiling_points, MANY.fractions, MANY.vapour].map((values) =>
    values.filter((_, i) => i % stride === 0),
  );
  const scaled = (values, total) => values.map((own) => (total * own) / values.reduce((sum, one) => sum + one));
  return { boiling_points, fractions: scaled(fractions, 1), vapour: scaled(vapour, 0.05) };
}

/** Milliseconds for one droplet up to 0.09 s, with its species read at the end. */
const life = (fuel, method) => async () => {
  const simulation = await createSimulation(
      loadCase("droplet-200-species", { set: { fuel, method, "time.end": 0.09 } }),
      { threads: 1 },
    ),
    start = performance.now();
  while (simulation.time < 0.09) simulation.step();
  const result = simulation.tables.species.fraction,
    value = performance.now() - start;
  simulation.dispose();
  return { value, result };
};

/** Nanoseconds for a droplet and step of 20 µs. */
const batch = (model, count, options) => async () => {
  const droplets = await createDroplets(model, count, { threads: 1, ...options }),
    temperature = Float64Array.from({ length: count }, (_, i) => 500 + (300 * i) / count),
    steps = 10;
  for (let i = 0; i < count; i++) droplets.inject(i, { diameter: 40e-6 + 1e-6 * (i % 40), temperature: 300 });
  const start = performance.now();
  for (let step = 0; step < steps; step++) droplets.advance(2e-5, { temperature, pressure: 5e5 });
  const value = (1e6 * (performance.now() - start)) / steps / count,
    result = droplets.states().fields.temperature;
  droplets.dispose();
  return { value, result };
};

const modes = (fuel) =>
  [2, 3, 4].flatMap((nodes) =>
    ["after", "step"].map((delumping) => [
      `N = ${nodes}, ${delumping}`,
      life(fuel, { name: "dqmom", nodes, delumping }),
    ]),
  );

export default [
  {
    name: "droplet batch, kerosene surrogate, DQMoM with delumping",
    unit: "ns a droplet and step",
    targets: { scalar: [1.5] },
    variants: () => ({
      simd: batch({ fuel: "kerosene-surrogate" }, 1024),
      scalar: batch({ fuel: "kerosene-surrogate" }, 1024, { kernels: "scalar" }),
      "2 threads": batch({ fuel: "kerosene-surrogate" }, 1024, { threads: 2 }),
    }),
  },
  {
    name: "droplet batch, 200 species",
    unit: "ns a droplet and step",
    compare: false,
    targets: { discrete: [1] },
    variants: () => ({ dqmom: batch({ fuel: MANY }, 128), discrete: batch({ fuel: MANY, method: "discrete" }, 128) }),
  },
  ...[4, 2, 1].map((stride) => ({
    name: `droplet of ${200 / stride} species`,
    unit: "ms",
    rounds: 3,
    compare: false,
    targets: stride === 1 ? { "N = 3, step": [0, 1] } : {},
    variants: () => ({ discrete: life(thinned(stride), "discrete"), ...Object.fromEntries(modes(thinned(stride))) }),
  })),
];
