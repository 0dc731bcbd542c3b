import { loadCase } from "spume/node";
import { stepping } from "../variants.js";

/** A rippled cloud that fills the Taylor-Green vortices, so that no tile is skipped. */
function vortices(method, order, variance) {
  const initial = [{ density: "1 + 0.5*sin(2*pi*x)*cos(4*pi*y)", velocity: ["0.3*sin(2*pi*y)", 0.1], variance }];
  return loadCase("relax-tg-parcel", {
    set: {
      method: { name: "relaxation", ...method },
      "scheme.order": order,
      "mesh.cells": [256, 256],
      initial,
      time: { end: 10, dt: 0.2 / 256 },
    },
  });
}

const step = (title, input, steps) => ({
  name: `relaxation step with drag, 256², ${title}`,
  unit: "ns a cell and step",
  targets: { scalar: [1.5], "2 threads": [0, 0.625] },
  variants: () => ({
    simd: stepping(input(), steps),
    scalar: stepping(input(), steps, { kernels: "scalar" }),
    "2 threads": stepping(input(), steps, { threads: 2 }),
  }),
});

const WRITTEN_OUT = { equation_of_state: { pressure: "density * energy" } };

export default [
  step("first order", () => vortices({}, 1, 0.05), 60),
  step("second order", () => vortices({}, 2, 0.05), 30),
  step("Bouchut's scheme", () => vortices({ flux: "bouchut" }, 2, 0), 50),
  step("a user's equation of state", () => vortices(WRITTEN_OUT, 1, 0.05), 30),
];
