import { colourMap, profiles, solve } from "../drawing.js";

async function flock(title, id, set) {
  const { grid, fields } = await solve(id, set);
  return colourMap({ title, grid, values: fields.density, arrows: [fields.velocity_x, fields.velocity_y] });
}

export default {
  vicsek: async () => [
    await profiles("poisson-eqmom-rarefaction", "density", [
      ["ε = 1", { "parameters.epsilon": 1 }],
      ["ε = 0.01", { "parameters.epsilon": 0.01, "mesh.cells": [1000] }],
      ["hydrodynamic", { method: "hydrodynamic" }],
    ]),
    await flock("a vortex, by Poisson-EQMOM", "poisson-eqmom-vortex", { "parameters.n": 40, "time.end": 100 }),
    await flock("and by 2500 particles", "poisson-eqmom-particles", { "time.end": 100 }),
  ],
};
