// Baranger et al., part 2: a rigid slab in a compressible fluid. The references come from a moving mesh.
import { createSimulation } from "spume";
import { caseFile, runCase } from "../support/cases.js";
import { range, sum, valueAt } from "../support/numbers.js";
import { validation } from "./check.js";

/** Steps through the times, and notes the diagnostics at each, the turns of the slab, and the largest drift of the energy. */
async function follow(id: string, set, times: number[]) {
  const simulation = await createSimulation(caseFile(id, set), { threads: 1 }),
    first = simulation.diagnostics,
    found = { first, states: [], turns: [], drift: 0, steps: 0 };
  let speed = first.slab_velocity;
  for (const time of times) {
    while (simulation.time < time) {
      simulation.step(time - simulation.time);
      const { slab_velocity: now, slab_position: position, energy } = simulation.diagnostics;
      if (now * speed < 0) found.turns.push({ time: simulation.time, position });
      found.drift = Math.max(found.drift, Math.abs(energy / first.energy - 1));
      speed = now;
    }
    found.states.push(simulation.diagnostics);
  }
  found.steps = simulation.steps;
  simulation.dispose();
  return found;
}

for (const [k, cells] of [100, 300, 1000].entries())
  validation("slab-shock-tube", `${cells} cells`, async (check) => {
    const times = [0.001, 0.004, 0.0051, 0.01, 0.016, 0.0165],
      { first, states, turns, drift, steps } = await follow("slab-shock-tube", { "mesh.cells": [cells] }, times),
      column = (name: string) => states.slice(0, 5).map((state) => state[name]),
      last = states.at(-1),
      tolerance = cells === 100 ? 2e-3 : 1e-3;
    check.near(
      "position",
      column("slab_position"),
      [0.59643, 0.84964, 0.90516, 0.54162, 0.09211],
      tolerance,
      "independent",
    );
    if (cells === 1000) {
      check.near("velocity", column("slab_velocity").slice(0, 4), [93.02, 76.77, 8.96, -91.44], 0.3, "independent");
      check.near("velocity at the second turn", states[4].slab_velocity, -1.5, 1, "independent");
    }
    check.relative(
      "times of the turns",
      turns.map(({ time }) => time),
      [0.00521, 0.01602],
      0.01,
      "independent",
    );
    check.near(
      "their places",
      turns.map(({ position }) => position),
      [0.9056, 0.0921],
      tolerance,
      "independent",
    );
    check.relative("mass on each side", [last.gas_mass_left, last.gas_mass_right], [0.45, 0.45], 1e-12, "exact");
    check.relative(
      "momentum less the walls' impulse",
      last.momentum_x - last.wall_impulse,
      first.momentum_x,
      1e-10,
      "exact",
    );
    check.below("drift of the energy", drift, 2 * [3.9e-2, 1.4e-2, 3e-3][k], "independent");
    if (cells === 300) check.below("steps", steps, 10_000, "independent");
  });

validation("slab-stiffened", "a fluid that bears tension", async (check) => {
  const { states, turns, drift } = await follow("slab-stiffened", {}, [0.0005, 0.005]);
  check.near(
    "position",
    states.map((state) => state.slab_position),
    [0.54475, 0.47352],
    5e-4,
    "independent",
  );
  check.near("velocity at 0.5 ms", states[0].slab_velocity, 79.78, 0.1, "independent");
  check.relative("time of the turn", turns[0].time, 0.00241, 0.02, "paper");
  check.near("its place", turns[0].position, 0.6301, 5e-4, "independent");
  check.below("drift of the energy", drift, 5e-4, "independent");
  const turning = await runCase("slab-stiffened", { "time.end": 0.0024 });
  check.between(
    "pressure behind the slab then",
    valueAt(turning, turning.fields.gas_pressure, 0.55),
    -5e4,
    -1e4,
    "independent",
  );
});

validation("slab-exact", "a piston", async (check) => {
  const result = await runCase("slab-exact", {}, { exact: true }),
    front = 1 + 0.75 + Math.sqrt(0.75 ** 2 + 2),
    rear = (1 - 0.5 / Math.SQRT2) ** 4,
    mean = (field, from: number) => sum(range(10).map((i) => valueAt(result, field, from + 0.003 * i))) / 10;
  check.relative("pressure in front", mean(result.fields.gas_pressure, 0.702), front, 1e-3, "exact");
  check.relative("pressure behind", mean(result.fields.gas_pressure, 0.571), rear, 0.04, "exact");
  const solved = [mean(result.exact.gas_pressure, 0.702), mean(result.exact.gas_pressure, 0.571)];
  check.relative("the solver's own exact solution", solved, [front, rear], 1e-12, "exact");
});

validation("slab-exact", "acoustic braking", async (check) => {
  const { diagnostics } = await runCase("slab-stiffened", { "slab.velocity": [1], "time.end": 0.0015 });
  check.relative("velocity", diagnostics.slab_velocity, Math.exp(-Math.sqrt(2 * (1 + 1e5)) * 0.0015), 3e-3, "exact");
});
