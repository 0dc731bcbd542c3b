import { loadCase } from "spume/node";
import { stepping, warmedUp } from "../variants.js";

const builds = (id, steps) => async () => {
  const input = loadCase(id, { set: { mesh: { x: [0, 1], y: [0, 1], cells: [64, 64], quadrilateral_layers: 6 } } }),
    { resume } = await warmedUp(input, 10);
  return {
    simd: stepping(input, steps, { resume }),
    scalar: stepping(input, steps, { resume, kernels: "scalar" }),
    "2 threads": stepping(input, steps, { resume, threads: 2 }),
  };
};

const unit = "ns a cell and step";

export default [
  {
    name: "unstructured, two clouds at second order, 6,800 cells",
    unit,
    variants: builds("uqmom-cloud-transport", 20),
  },
  { name: "unstructured, compressible gas, 6,800 cells", unit, variants: builds("uqmom-cavity-gas", 30) },
  { name: "unstructured, laden cavity, 6,800 cells", unit, variants: builds("uqmom-cavity", 15) },
];
