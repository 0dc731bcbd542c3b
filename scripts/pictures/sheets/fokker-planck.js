import { colourMap, solve } from "../drawing.js";

async function flow(title, id, set) {
  const { grid, fields } = await solve(id, set);
  return colourMap({ title, grid, values: fields.density, arrows: [fields.gas_velocity_x, fields.gas_velocity_y] });
}

export default {
  "fokker-planck": async () => [
    await flow("the dam at t = 1, ε = 0.01", "ap-dam", { "parameters.epsilon": 0.01, "mesh.cells": [24, 24] }),
    await flow("its limit, at t = 2", "ap-dam-limit", { "time.end": 2 }),
    await flow("injection through two regimes", "ap-mixing", { "mesh.cells": [30, 30] }),
  ],
};
