import { colourMap, solve } from "../drawing.js";

async function maps(id, set, titles) {
  const { grid, fields } = await solve(id, set, true);
  return Object.entries(titles).map(([name, title]) => colourMap({ title, grid, values: fields[name] }));
}

export default {
  "gas-solid": async () => [
    ...(await maps(
      "gsqmom-suspension",
      {},
      { density: "a falling cloud: volume fraction", gas_velocity_y: "its gas: vertical velocity" },
    )),
    ...(await maps(
      "chyqmom-riser",
      { "mesh.y": [0, 0.25], "mesh.cells": [40, 100], "time.end": 1.5 },
      { density: "a short riser: volume fraction" },
    )),
  ],
};
