import { caseFile, runCase } from "../support/cases.js";
import { largest, sum } from "../support/numbers.js";
import {
  OFF_CENTRE,
  allSides,
  ball,
  latticeOf,
  pointsOf,
  radiusOf,
  rms,
  runAlone,
  still,
  unitBox,
} from "../support/two-phase.js";
import { type Check, fullValidation, validation } from "./check.js";

const keepsMass = (check: Check, label, { diagnostics }) =>
  check.below(`${label}: drift of the mass`, Math.abs(diagnostics.mass_error), 1e-5, "exact");
const sphereOn = (mesh, more = {}) => runAlone(still(mesh, [ball(0.25, OFF_CENTRE.slice(0, mesh.cells.length))], more));

/** The rms errors in layers 1 and 6, times R/h². */
function distanceErrors({ grid, fields: { band, distance } }, h) {
  const errors = pointsOf(grid.simplices, grid.min.length).map(
    (point, node) => distance[node] - (0.25 - radiusOf(point)),
  );
  return [1, 6].map((layer) => (rms(errors.filter((_, node) => Math.abs(band[node]) === layer)) * 0.25) / (h * h));
}

const curvatureErrors = ({ grid, surface }) =>
  [...surface.fields.curvature].map((own) => (own * 0.25) / (grid.min.length - 1) - 1);

validation("acls-distance", "a circle, a sphere and a plane", async (check) => {
  for (const kind of ["eq", "bis"]) {
    const errors = [];
    for (const n of [32, 64, 128]) errors.push(...distanceErrors(await sphereOn(unitBox(kind, n)), 1 / n));
    check.below(`${kind}: rms error times R/h², layers 1 and 6, h = 1/32 to 1/128`, largest(errors), 0.12, "exact");
  }
  for (const kind of ["bis", "bcc"])
    check.below(
      `${kind}: the same for a sphere, h = 1/24`,
      largest(distanceErrors(await sphereOn(unitBox(kind, 24, 3)), 1 / 24)),
      0.2,
      "exact",
    );
  for (const [kind, normal] of [
    ["jit", [0.6, 0.8]],
    ["bis", [0.48, 0.6, 0.64]],
    ["bcc", [0.48, 0.6, 0.64]],
  ]) {
    const level = `0.013 + ${normal.map((part, axis) => `${part} * ${"xyz"[axis]}`).join(" + ")}`,
      { grid, fields } = await runAlone(
        still(unitBox(kind, 12, normal.length), [{ level }], { scheme: { fixed_thickness: 1 / 24 } }),
      );
    const errors = pointsOf(grid.simplices, normal.length).flatMap((point, node) => {
      const exact = 0.013 + sum(point.map((part, axis) => part * normal[axis])),
        isInside = point.every((part, axis) => Math.abs(part - exact * normal[axis]) < 0.5);
      return isInside && [1, 2].includes(Math.abs(fields.band[node])) ? Math.abs(fields.distance[node] - exact) : [];
    });
    check.below(`${kind}: largest error from an oblique plane, layers 1 and 2`, largest(errors), 1e-12, "exact");
  }
});

fullValidation(
  "acls-distance",
  "a sphere of up to 32 cells in radius, on adapted meshes, with ten markers",
  async (check) => {
    for (const n of [32, 64, 128]) {
      const result = await sphereOn(unitBox("bis", 8, 3), {
        adaptation: { size: 1 / n, layers: 8 },
        scheme: { markers: 10 },
      });
      check.below(
        `h = 1/${n}: rms error times R/h², layers 1 and 6`,
        largest(distanceErrors(result, 1 / n)),
        0.2,
        "exact",
      );
      check.below(`h = 1/${n}: rms error of the curvature`, rms(curvatureErrors(result)), 0.03, "exact");
    }
  },
);

validation("acls-curvature", "a circle and a sphere", async (check) => {
  for (const [kind, limit] of Object.entries({ eq: 0.015, bis: 0.035, jit: 0.08 })) {
    const errors = [];
    for (const n of [32, 64, 128]) errors.push(rms(curvatureErrors(await sphereOn(unitBox(kind, n)))));
    check.below(`${kind}: rms error, h = 1/32 to 1/128`, largest(errors), limit, "exact");
  }
  for (const kind of ["bis", "bcc"])
    check.below(
      `${kind}: rms error on a sphere`,
      rms(curvatureErrors(await sphereOn(unitBox(kind, 24, 3)))),
      0.03,
      "exact",
    );
  const bias = async (curvature) => {
    const errors = curvatureErrors(await sphereOn(unitBox("jit", 128), { scheme: { curvature } }));
    return sum(errors) / errors.length;
  };
  check.near("jit: mean error", await bias("goldman"), 0, 0.005, "exact");
  check.near("jit: mean error of div n", await bias("divergence"), 0, 0.005, "exact");
  check.above("jit: mean error with the compact Hessian", Math.abs(await bias("compact")), 0.005, "independent");
});

/**
 * The largest shift of a cut point, in cells, with each form. Cut points start up to 3 h/8R cells inside a sphere, from the
 * interpolation along diagonals alone. So in space the two forms are compared by their outward shifts.
 */
async function checkAtRest(check: Check, label, set, h, radius, centre = OFF_CENTRE, forms = ["mapped", "original"]) {
  const shifts = [];
  for (const reinitialization of forms) {
    const result = await runCase("acls-static-reinit", { ...set, "scheme.reinitialization": reinitialization });
    const own = pointsOf(result.surface, result.grid.min.length).map((point) => (radiusOf(point, centre) - radius) / h);
    shifts.push(largest(result.grid.min.length === 3 ? own : own.map(Math.abs)));
    if (reinitialization !== "mapped") continue;
    check.below(`${label}: largest shift of the surface, in cells`, largest(own.map(Math.abs)), 0.08, "independent");
    keepsMass(check, label, result);
  }
  if (forms.length > 1)
    check.above(`${label}: that of the original form, over this`, shifts[1] / shifts[0], 2.5, "independent");
}

const inSpace = (mesh, radius, centre, end) => ({
  mesh,
  boundaries: allSides("slip", 3),
  "gas.velocity": [0, 0, 0],
  initial: [ball(radius, centre)],
  "time.end": end,
});

validation("acls-static-reinit", "a quarter of a disk between planes of symmetry", (check) => {
  const set = { mesh: { x: [0, 2], y: [0, 2], cells: [12, 12] }, initial: [ball(1, [0, 0])] };
  return checkAtRest(check, "quarter", set, 1 / 6, 1, [0, 0], ["mapped"]);
});

validation("acls-static-reinit", "5000 pseudo-steps in the plane, and 500 in space", async (check) => {
  for (const kind of ["eq", "bis"]) await checkAtRest(check, kind, { mesh: unitBox(kind, 24) }, 1 / 24, 0.25);
  await checkAtRest(check, "sphere", inSpace(unitBox("bis", 18, 3, 0.45), 0.25, OFF_CENTRE, 100), 1 / 20, 0.25);
});

fullValidation("acls-static-reinit", "50,000 pseudo-steps, on an eighth of a sphere", async (check) => {
  for (const cells of [6, 12]) {
    const side = (cells + 6) / cells,
      mesh = { x: [0, side], y: [0, side], z: [0, side], cells: Array(3).fill(cells + 6) };
    await checkAtRest(
      check,
      `R/h = ${cells}`,
      inSpace(mesh, 1, [0, 0, 0], 10_000),
      1 / cells,
      1,
      [0, 0, 0],
      ["mapped"],
    );
  }
});

function checkShape(check: Check, label, result, limit, origin) {
  check.below(`${label}: shape error`, result.diagnostics.shape_error, limit, origin);
  keepsMass(check, label, result);
}

const adapted = (n) => ({ mesh: unitBox("bis", 21), adaptation: { size: 1 / n } });

validation("acls-zalesak", "one turn", async (check) => {
  const result = await runCase("acls-zalesak");
  checkShape(check, "eq", result, 6.5e-3, "independent");
  check.below("overshoot", result.diagnostics.overshoot, 1e-3, "independent");
});

fullValidation("acls-zalesak", "ten turns, against 1.5 times Table 3.2", async (check) => {
  for (const [label, set, error] of [
    ["R/h = 12.5", {}, 1.36e-2],
    ["R/h = 25, adapting", adapted(168), 7.544e-3],
    ["R/h = 50, adapting", adapted(336), 2.226e-3],
  ])
    checkShape(check, label, await runCase("acls-zalesak", set, { full: true }), 1.5 * error, "paper");
});

validation("acls-vortex-2d", "a period of 2", async (check) => {
  const result = await runCase("acls-vortex-2d"),
    rungeKutta = await runCase("acls-vortex-2d", { mesh: unitBox("bis", 84), "scheme.blend": 0 });
  checkShape(check, "eq", result, 1.2e-3, "independent");
  checkShape(check, "bis, with a blend of 0", rungeKutta, 1.2e-3, "independent");
});

fullValidation("acls-vortex-2d", "a period of 8, against Table 3.3", async (check) => {
  const uniform = (n) => ({ "mesh.cells": latticeOf("eq", n).cells });
  for (const [label, set, error] of [
    ["R/h = 12.5", uniform(84), 3.642e-2],
    ["R/h = 25", uniform(167), 8.452e-3],
    ["R/h = 50, adapting", adapted(336), 1.97e-3],
  ])
    checkShape(check, label, await runCase("acls-vortex-2d", set, { full: true }), error, "paper");
});

validation("acls-vortex-3d", "a period of 1, h = 1/32", async (check) =>
  checkShape(check, "bis", await runCase("acls-vortex-3d"), 2e-3, "independent"),
);

fullValidation("acls-vortex-3d", "a period of 3", async (check) => {
  const { adaptation, ...input } = caseFile("acls-vortex-3d", {}, true),
    [adapting, uniform, finer] = [
      await runAlone({ ...input, adaptation }),
      await runAlone({ ...input, mesh: unitBox("bis", 64, 3) }),
      await runAlone({ ...input, mesh: unitBox("bis", 12, 3), adaptation: { size: 1 / 96 } }),
    ];
  check.relative(
    "h = 1/64: shape error, against a uniform mesh",
    adapting.diagnostics.shape_error,
    uniform.diagnostics.shape_error,
    0.1,
    "independent",
  );
  check.below(
    "its most nodes, over that mesh's",
    largest(adapting.history.nodes) / uniform.diagnostics.nodes,
    0.5,
    "independent",
  );
  check.below(
    "shape error at h = 1/96, over that at 1/64",
    finer.diagnostics.shape_error / adapting.diagnostics.shape_error,
    1,
    "paper",
  );
  keepsMass(check, "h = 1/96", finer);
});
