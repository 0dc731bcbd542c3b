// The incompressible gas alone.
import { runCase } from "../support/cases.js";
import { centres, largest, range, sum } from "../support/numbers.js";
import { type Check, fullValidation, validation } from "./check.js";

validation("gas-taylor-green", "16² to 64² cells", async (check) => {
  const errors = [];
  for (const n of [16, 32, 64]) {
    const result = await runCase("gas-taylor-green", { "mesh.cells": [n, n] }),
      x = centres(result),
      decay = Math.exp(-0.02);
    const error = (name, exact) =>
      Math.sqrt(sum(result.fields[name].map((value, i) => (value - exact(x[i % n] - 1, x[Math.floor(i / n)])) ** 2))) /
      n;
    errors.push([
      error("gas_velocity_x", (a, b) => 1 + decay * Math.sin(a) * Math.cos(b)),
      error("gas_pressure", (a, b) => (decay ** 2 * (Math.cos(2 * a) + Math.cos(2 * b))) / 4),
    ]);
  }
  check.below("velocity error at 64²", errors[2][0], 2e-3, "exact");
  for (const [k, name] of ["velocity", "pressure"].entries())
    check.between(`order of the ${name}, 32² to 64²`, Math.log2(errors[1][k] / errors[2][k]), 1.8, 2.3, "exact");
});

async function checkCavity(check: Check, full: boolean, tolerance: number) {
  const { fields, grid } = await runCase("gas-cavity", {}, { full }),
    [n] = grid.cells;
  const u = range(n).map((j) => (fields.gas_velocity_x[n / 2 - 1 + n * j] + fields.gas_velocity_x[n / 2 + n * j]) / 2),
    v = range(n).map((i) => (fields.gas_velocity_y[i + n * (n / 2 - 1)] + fields.gas_velocity_y[i + (n * n) / 2]) / 2);
  check.relative(
    "least u, most v and least v on the centre lines",
    [Math.min(...u), largest(v), Math.min(...v)],
    [-0.2109, 0.1753, -0.2453],
    tolerance,
    "independent",
  );
}

validation("gas-cavity", "32² cells, against Ghia, Ghia and Shin (1982)", (check) => checkCavity(check, false, 0.04));
fullValidation("gas-cavity", "128² cells", (check) => checkCavity(check, true, 0.04));
