import { createSimulation } from "spume";
import { loadCase } from "spume/node";
import { stepping } from "../variants.js";

/** Waves through a rippled cloud in a periodic box, so that no tile repeats its neighbour. */
function box(cells, fraction, set = {}) {
  const plane = cells.length > 1,
    sides = ["xmin", "xmax", ...(plane ? ["ymin", "ymax"] : [])];
  const gas = {
    pressure: "1e5 * (1 + 0.2*sin(20*pi*x))",
    temperature: 300,
    velocity: ["100*sin(20*pi*y)", "50*sin(20*pi*x)"].slice(0, cells.length),
  };
  return loadCase("hsp-dilute-dust-layer", {
    set: {
      mesh: { x: [0, 0.1], ...(plane && { y: [0, 0.1] }), cells },
      boundaries: Object.fromEntries(sides.map((side) => [side, "periodic"])),
      initial: [{ gas, dust: { volume_fraction: `${fraction} * (1 + 0.3*cos(20*pi*(x + y)))` } }],
      ...set,
    },
  });
}

const PLANE = [122, 128],
  unit = "ns a cell and step";

export default [
  {
    name: "dusty-gas step of six stages, 3 nodes, 122 × 128",
    unit,
    rounds: 5,
    targets: { scalar: [1.5], "2 threads": [0, 0.588] },
    variants: () => ({
      simd: stepping(box(PLANE, 4e-4), 3),
      scalar: stepping(box(PLANE, 4e-4), 3, { kernels: "scalar" }),
      "2 threads": stepping(box(PLANE, 4e-4), 3, { threads: 2 }),
    }),
  },
  {
    name: "dusty-gas step by what a cell holds, 122 × 128",
    unit,
    rounds: 3,
    compare: false,
    targets: { "no dust": [0, 0.25] },
    variants: () => ({
      "dilute, gqmom": stepping(box(PLANE, 4e-4), 3),
      "no dust": stepping(box(PLANE, 0), 10),
      dense: stepping(box(PLANE, 0.4), 3),
      bins: stepping(box(PLANE, 4e-4, { method: "bins" }), 3),
      monodisperse: stepping(box(PLANE, 4e-4, { method: "monodisperse" }), 3),
    }),
  },
  {
    name: "dusty-gas step of six stages, 3 nodes, 2000 cells",
    unit,
    rounds: 5,
    targets: { scalar: [1.5] },
    variants: () => ({
      simd: stepping(box([2000], 4e-4), 20),
      scalar: stepping(box([2000], 4e-4), 20, { kernels: "scalar" }),
    }),
  },
  {
    name: "dusty-gas memory, 3 nodes, 512 × 64",
    unit: "bytes a cell",
    rounds: 1,
    most: 2000,
    variants: () => ({
      kernels: async () => {
        const simulation = await createSimulation(loadCase("hsp-dilute-dust-layer", { full: true })),
          value = simulation.runtime.bytes / simulation.fields.density.length;
        simulation.dispose();
        return { value };
      },
    }),
  },
];
