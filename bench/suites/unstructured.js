import { loadCase } from "spume/node";
import { stepping, warmedUp } from "../variants.js";

const MESH = { x: [0, 1], y: [0, 1], cells: [64, 64], quadrilateral_layers: 6 },
  unit = "ns a cell and step";

async function builds(id, steps) {
  const input = loadCase(id, { set: { mesh: MESH } }),
    { resume } = await warmedUp(input, 10);
  return {
    simd: stepping(input, steps, { resume }),
    scalar: stepping(input, steps, { resume, kernels: "scalar" }),
    "2 threads": stepping(input, steps, { resume, threads: 2 }),
  };
}

/** About as many cells. Their densities cannot be compared one by one. */
async function onGrid() {
  const input = loadCase("uqmom-cloud-transport", { set: { mesh: { x: [0, 1], y: [0, 1], cells: [82, 82] } } });
  return { value: (await stepping(input, 10)()).value };
}

export default [
  {
    name: "unstructured, two clouds at second order, 6,800 cells",
    unit,
    variants: async () => ({ ...(await builds("uqmom-cloud-transport", 10)), "Cartesian mesh": onGrid }),
  },
  { name: "unstructured, laden cavity, 6,800 cells", unit, variants: () => builds("uqmom-cavity", 10) },
];
