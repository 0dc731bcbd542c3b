import { run } from "spume";
import { invert } from "spume/moments";
import { THREADS, caseFile, runCase } from "../support/cases.js";
import { added, cellAt, lineOf, massDefect, statesAt, upwinded, weightedMean } from "../support/flows.js";
import { centres, largest, largestGap, range, sum } from "../support/numbers.js";
import { type Check, fullValidation, validation } from "./check.js";

const nodesOf = (moments: number[]) => {
  const { weights, abscissas } = invert(moments, { method: "two-node" });
  return [...weights, ...abscissas.flat()];
};

validation("twonode-inversion", "two streams from 2 + 2d moments", (check) => {
  check.near(
    "three components",
    nodesOf([1, -0.4, 0.9, 2.15, 1, 2.7, 4.675, 17.9875]),
    [0.7, 0.3, -1, 0, 2, 1, 3, 2.5],
    1e-12,
    "exact",
  );
  check.near("the paper's jets", nodesOf([1, -0.5, 0.5, 0.5, 0.5, 0]), [0.5, 0.5, -1, 0, 0, 1], 1e-12, "paper");
  check.near(
    "their mirror image, which it mistakes",
    nodesOf([1, 0.5, 0.5, 0.5, 0.5, 1]),
    [0.5, 0.5, 0, 0, 1, 1],
    1e-12,
    "exact",
  );
});

const PACKETS = [
  range(200).map((i) => (i >= 20 && i < 60 ? 0.5 : 0)),
  range(200).map((i) => (i >= 140 && i < 180 ? 1 : 0)),
];
const superposed = ({ steps }, speeds: number[]) =>
  added(
    PACKETS.map((packet, k) =>
      upwinded(
        packet,
        [200],
        steps.map((dt) => [200 * dt * speeds[k]]),
      ),
    ),
  );
const massRight = ({ fields }) => sum(fields.density.subarray(100)) / 200;

validation("twonode-packets", "two packets cross", async (check) => {
  for (const [index, state] of (
    await statesAt(caseFile("twonode-packets", { "time.dt": 1 / 200 }), [0.3, 0.6])
  ).entries()) {
    const shift = 60 * (index + 1),
      exact = range(200).map((i) => PACKETS[0][(i - shift + 200) % 200] + PACKETS[1][(i + shift) % 200]);
    check.below(
      `CFL 1, t = ${0.3 * (index + 1)}: largest error of the density`,
      largestGap(state.fields.density, exact),
      1e-10,
      "exact",
    );
  }
  const [middle, end] = await statesAt(caseFile("twonode-packets"), [0.3, 0.6]);
  check.below(
    "CFL 0.5: difference from two upwind solutions",
    largestGap(end.fields.density, superposed(end, [1, -1])),
    1e-8,
    "exact",
  );
  check.near("peak density at t = 0.3", largest(middle.fields.density), 1.4996, 1e-3, "independent");
  check.near("mass in x > 0.5 at t = 0.6", massRight(end), 0.10003, 1e-4, "independent");
  check.near("largest node speed", end.fastest, 1, 1e-3, "exact");
  check.near("mass", end.diagnostics.mass, 0.3, 1e-10, "exact");

  const [stuck, drifted] = await statesAt(caseFile("twonode-packets", { method: "monokinetic" }), [0.3, 0.6]);
  check.above("one node: peak density at t = 0.3", largest(stuck.fields.density), 10, "independent");
  check.below("one node: mass in x > 0.5 at t = 0.6", massRight(drifted), 1e-6, "independent");

  const [uneven] = await statesAt(
    caseFile("twonode-packets", {
      "initial[0].velocity": 0.7,
      "initial[1].velocity": -0.31,
      "time.dt": 0.5 / 200 / 0.7,
    }),
    [0.8],
  );
  check.below(
    "speeds 0.7 and -0.31: difference from two upwind solutions",
    largestGap(uneven.fields.density, superposed(uneven, [0.7, -0.31])),
    1e-8,
    "exact",
  );
});

validation("twonode-packets-drag", "the packets slow down and still cross", async (check) => {
  const result = await runCase("twonode-packets-drag"),
    x = centres(result);
  const integrals = range(4).map((k) => sum(result.fields[`moment_${k}`]) / 200);
  check.near(
    "integrals of m_0..m_3",
    integrals,
    [0.3, -0.1 / Math.E, 0.3 / Math.E ** 2, -0.1 / Math.E ** 3],
    1e-6,
    "exact",
  );
  check.near(
    "centroid in x < 0.5",
    weightedMean(result.fields.density.subarray(0, 100), (i) => x[i]),
    0.167879,
    0.002,
    "exact",
  );
  check.near("mass in x > 0.5", massRight(result), 0.1, 0.002, "exact");
});

const outflowCentre = (side, along: string) => weightedMean(side.mass_flux, (face) => side[along][face]);

async function checkCrossingJets(check: Check, full: boolean) {
  const jets = (set = {}) => runCase("twonode-crossing-jets", set, { full });
  const result = await jets({ "output.nodes": true }),
    { fields, diagnostics, boundaries } = result;
  check.near(
    "density at the centre, and its maximum",
    [cellAt(result, fields.density, 0.5, 0.5), diagnostics.max_density],
    [2, 2],
    1e-6,
    "exact",
  );
  const nodes = [1, 2].flatMap((node) =>
    ["x", "y"].map((axis) => cellAt(result, fields[`node_${node}_velocity_${axis}`], 0.5, 0.5)),
  );
  check.near("nodes at the centre", nodes, [-1, 0, 0, 1], 1e-5, "paper");
  check.near(
    "outflow through the top and the left",
    [diagnostics.mass_flow_ymax, diagnostics.mass_flow_xmin],
    [0.2, 0.2],
    1e-4,
    "exact",
  );
  check.near(
    "their centroids",
    [outflowCentre(boundaries.ymax, "x"), outflowCentre(boundaries.xmin, "y")],
    [0.5, 0.5],
    1e-6,
    "exact",
  );
  const alone = [await jets({ "boundaries.xmax": "outflow" }), await jets({ "boundaries.ymin": "outflow" })];
  check.below(
    "difference from the two jets run alone",
    largestGap(fields.density, added(alone.map((one) => one.fields.density))),
    1e-8,
    "exact",
  );
  check.below("mass balance", massDefect(result), 1e-10, "exact");
  check.above(
    "least weight",
    Math.min(-largest(fields.node_1_weight.map((w) => -w)), -largest(fields.node_2_weight.map((w) => -w))),
    -1e-300,
    "exact",
  );

  const merged = await jets({ method: "monokinetic" });
  check.below(
    "one node: centroid of the outflow at the top",
    outflowCentre(merged.boundaries.ymax, "x"),
    0.15,
    "independent",
  );
  check.above("one node: largest density", merged.diagnostics.max_density, 5, "independent");
}

validation("twonode-crossing-jets", "100 × 100 cells", (check) => checkCrossingJets(check, false));
fullValidation("twonode-crossing-jets", "400 × 400 cells", (check) => checkCrossingJets(check, true));

validation("twonode-crossing-jets", "the mirror image finishes, but does not cross", async (check) => {
  const input = caseFile("twonode-crossing-jets", { "mesh.cells": [50, 50], "time.max_dt": null });
  const boundaries = { ...input.boundaries, xmax: "outflow", xmin: { ...input.boundaries.xmax, velocity: [1, 0] } };
  const result = await run({ ...input, boundaries }, { threads: THREADS });
  check.above("largest density, which would be 2", result.diagnostics.max_density, 5, "independent");
  check.below("mass balance", massDefect(result), 1e-10, "exact");
});

async function checkRebound(check: Check, full: boolean) {
  for (const [e, deviation] of [
    [1, 0.1516],
    [0.5, 0.0841],
  ]) {
    const result = await runCase("twonode-wall-rebound", { "parameters.e": e }, { full }),
      { mass_flux: flux, y } = result.boundaries.xmax;
    const centre = outflowCentre(result.boundaries.xmax, "y"),
      rising = lineOf(result, result.fields.velocity_y, 0, 1);
    check.relative(`e = ${e}: outflow on the right`, result.diagnostics.mass_flow_xmax, 0.2, 0.005, "exact");
    check.near(`e = ${e}: its centroid`, centre, e / 2, 0.006, "exact");
    check.near(
      `e = ${e}: its vertical velocity`,
      weightedMean(flux, (face) => rising[face]),
      e,
      0.003,
      "exact",
    );
    if (!full)
      check.relative(
        `e = ${e}: its deviation`,
        Math.sqrt(weightedMean(flux, (face) => (y[face] - centre) ** 2)),
        deviation,
        0.03,
        "independent",
      );
    check.below(`e = ${e}: mass balance`, massDefect(result), 1e-10, "exact");
  }
  const stuck = await runCase("twonode-wall-rebound", { method: "monokinetic" }, { full });
  check.below("one node: centroid of the outflow", outflowCentre(stuck.boundaries.xmax, "y"), 0.02, "independent");
}

validation("twonode-wall-rebound", "100 × 100 cells", (check) => checkRebound(check, false));
fullValidation("twonode-wall-rebound", "400 × 400 cells", (check) => checkRebound(check, true));
