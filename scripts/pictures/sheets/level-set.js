import { density, linePlot, solve, x } from "../drawing.js";

/** A line for each branch, over each run of cells that have the same number of them. */
function branchLines(result) {
  const { fields } = result,
    lines = [];
  for (const [cell, place] of x(result).entries()) {
    const count = fields.branches[cell],
      velocities = Float64Array.from({ length: count }, (_, k) => fields[`node_${k + 1}_velocity_x`][cell]).sort();
    for (const [k, velocity] of velocities.entries()) {
      if (fields.branches[cell - 1] !== count)
        lines.push({ label: lines.length > 0 ? undefined : "zeros of phi", colour: 0, x: [], y: [] });
      const line = lines.at(fields.branches[cell - 1] === count ? k - count : -1);
      line.x.push(place);
      line.y.push(velocity);
    }
  }
  return lines;
}

/** Over the exact curve of the particles in the wind. */
function branches(result) {
  const starts = Array.from({ length: 300 }, (_, i) => -0.7 + (1.4 * i) / 299),
    slips = starts.map((y) => -Math.sin(2 * Math.PI * y) * Math.abs(Math.sin(2 * Math.PI * y)) - 0.5),
    decay = Math.exp(-1);
  const series = [
    {
      label: "exact",
      style: "reference",
      x: starts.map((y, i) => y + 0.25 + 0.5 * slips[i] * (1 - decay)),
      y: slips.map((slip) => 0.5 + slip * decay),
    },
    ...branchLines(result),
  ];
  return linePlot({ xLabel: "x", yLabel: "velocity", series });
}

async function carriers() {
  const series = [];
  for (const [label, id, set] of [
    ["St = 10", "levelset-stokes-10"],
    ["St = 1", "levelset-stokes-1"],
    ["St = 0.1, conservative", "levelset-stokes-0p1", { "method.form": "conservative" }],
  ]) {
    const result = await solve(id, set);
    series.push({ label, x: x(result), y: result.fields.gas_velocity_x });
  }
  return linePlot({ xLabel: "x", yLabel: "gas_velocity_x", series });
}

export default {
  "level-set": async () => [
    branches(await solve("levelset-drag-exact")),
    await carriers(),
    await density("crossing jets", "levelset-crossing-jets", {}, true),
    await density("rebound, e = 0.5", "levelset-wall-rebound"),
  ],
};
