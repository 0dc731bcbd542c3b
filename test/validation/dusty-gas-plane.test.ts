// Posey, Fox and Houim show these only as pictures, so the checks are of the features that they describe.
import { run } from "spume";
import { caseFile, runCase } from "../support/cases.js";
import { ATM, cellsOf, massBalance, massMean, runFull } from "../support/dusty.js";
import { centres, largest, largestGap, range, sum } from "../support/numbers.js";
import { type Check, fullValidation, validation } from "./check.js";

const MICRON = 1e-6;
const least = (values: number[]) => -largest(values.map((value) => -value));
const meanD43 = (cells) => sum(cells.map((cell) => cell.fraction * cell.d43)) / sum(cells.map((cell) => cell.fraction));

function checkBounds(check: Check, result, lost = 1e-4) {
  check.below("dust that is neither on the mesh nor has left it", massBalance(result).lost, lost, "exact");
  check.below("the largest volume fraction ever", result.diagnostics.peak_volume_fraction, 0.65, "exact");
  check.above("the least gas pressure", least(result.history.min_gas_pressure), 0, "exact");
}

function checkLayer(check: Check, result) {
  const cells = cellsOf(result),
    heights = centres(result, 1),
    frontAt = (y: number) => cells.findLast((cell) => cell.y === y && cell.pressure > 1.5 * ATM).x;
  const top = frontAt(heights.at(-1));
  check.between(
    "the shock's travel on the top wall over that in clean gas",
    (top - 0.01) / (545.4 * result.time),
    0.85,
    1.01,
    "exact",
  );
  check.below("the lead of its foot in the layer (m)", frontAt(heights[0]) - top, 0, "paper");
  const dusty = cells.filter((cell) => cell.fraction > 1e-5),
    edge = least(dusty.map((cell) => cell.x));
  check.above(
    "d43 at the upstream edge of the dust (µm)",
    meanD43(dusty.filter((cell) => cell.x === edge)) / MICRON,
    4.5,
    "paper",
  );
  checkBounds(check, result);
  return dusty;
}

validation("hsp-dilute-dust-layer", "a shock along a layer of dusty air", async (check) => {
  checkLayer(check, await runCase("hsp-dilute-dust-layer"));
});

fullValidation("hsp-dilute-dust-layer", "the leading edge rolls up", async (check) => {
  const dusty = checkLayer(check, await runFull("hsp-dilute-dust-layer"));
  check.above(
    "the height that a volume fraction of 1e-5 reaches (m)",
    largest(dusty.map((cell) => cell.y)),
    0.022,
    "paper",
  );
});

validation("hsp-dilute-dust-layer", "a shock tube along either axis of a plane is that of a line", async (check) => {
  const line = caseFile("hsp-dilute-shock-tube", { "mesh.cells": [100], probes: null, time: { end: 6e-5, dt: 1e-6 } }),
    boundaries = { xmin: "wall", xmax: "wall", ymin: "wall", ymax: "wall" },
    turned = JSON.parse(JSON.stringify(line.initial).replaceAll("x ", "y "));
  const [alone, alongX, alongY] = await Promise.all(
    [
      line,
      { ...line, boundaries, mesh: { x: [0, "L"], y: [0, 0.03], cells: [100, 3] } },
      { ...line, boundaries, initial: turned, mesh: { x: [0, 0.03], y: [0, "L"], cells: [3, 100] } },
    ].map((input) => run(input, { threads: 1 })),
  );
  for (const name of ["density", "d43", "gas_pressure", "velocity_x"]) {
    const expected = alone.fields[name],
      column = range(100).map((j) => alongY.fields[name.replace("_x", "_y")][3 * j + 1]);
    check.below(
      `${name} along x`,
      largestGap(alongX.fields[name].subarray(200), expected) / largest(expected),
      1e-10,
      "exact",
    );
    check.below(`${name} along y`, largestGap(column, expected) / largest(expected), 1e-10, "exact");
  }
});

function checkPile(check: Check, result, sorting: number) {
  const cells = cellsOf(result),
    packed = cells.filter((cell) => cell.fraction > 0.4).map((cell) => cell.d43 / MICRON),
    thin = cells.filter((cell) => cell.fraction > 1e-6 && cell.fraction < 1e-2).map((cell) => cell.d43 / MICRON);
  const edge = least(cells.filter((cell) => cell.fraction > 0.1).map((cell) => cell.x)),
    ahead = cells.filter((cell) => cell.x < edge).map((cell) => cell.pressure);
  check.above(
    "the pressure ahead of the pile over that behind the first shock",
    largest(ahead) / (10.33 * ATM),
    1.3,
    "paper",
  );
  check.relative(
    "d43 where the volume fraction is above 0.4 (µm)",
    packed,
    packed.map(() => 4.288),
    0.05,
    "paper",
  );
  check.above(
    "the range of d43 in the thin cloud, over 4.288 µm",
    (largest(thin) - least(thin)) / 4.288,
    sorting,
    "paper",
  );
  checkBounds(check, result);
}

validation("hsp-dense-dust-pile", "a strong shock on a pile of powder", async (check) => {
  // Two cells span the pile, and the cloud has had a sixth of the time.
  checkPile(check, await runCase("hsp-dense-dust-pile"), 0.1);
});

fullValidation("hsp-dense-dust-pile", "the pile is packed, and its cloud sorted by size", async (check) => {
  const result = await runFull("hsp-dense-dust-pile");
  checkPile(check, result, 0.2);
  check.between("the largest volume fraction", result.diagnostics.max_volume_fraction, 0.55, 0.65, "paper");
});

/** For each column behind the shock: the time since that passed, and the height of the contour of 1.5e-4. */
function liftedHeights(result) {
  const [nx] = result.grid.cells,
    [x, y] = [centres(result, 0), centres(result, 1)],
    fractions = result.fields.volume_fraction,
    speed = 1.53 * Math.sqrt(1.4 * 296.8 * 295);
  const heights = x.map((_, i) => {
    const j = y.findLastIndex((_, j) => fractions[i + nx * j] > 1.5e-4),
      [below, above] = [j, j + 1].map((row) => Math.log(fractions[i + nx * row] + 1e-12));
    return j < 0 ? 0 : y[j] + ((y[1] - y[0]) * (below - Math.log(1.5e-4))) / (below - above);
  });
  return x
    .map((at, i) => ({ x: at, since: result.time - (at - 0.04) / speed, height: heights[i] }))
    .filter((column) => column.since > 0 && column.height > 0);
}

function checkLifting(check: Check, result) {
  const behind = liftedHeights(result),
    ahead = cellsOf(result).filter((cell) => cell.x > behind.at(-1).x + 0.02);
  check.above("cells ahead of the shock", ahead.length, 0, "exact");
  check.below("the dust's speed there (m/s)", largest(ahead.map((cell) => cell.speed)), 1e-8, "exact");
  checkBounds(check, result);
  return behind;
}

validation("hsp-dust-lifting", "a settled layer rests until the shock comes", async (check) => {
  checkLifting(check, await runCase("hsp-dust-lifting"));
});

fullValidation("hsp-dust-lifting", "dust rises behind the shock, the coarse highest", async (check) => {
  const result = await runFull("hsp-dust-lifting"),
    behind = checkLifting(check, result);
  for (const since of [100, 200, 300, 400]) {
    const { height } = behind.find((column) => column.since < since * 1e-6);
    check.above(`the contour's height ${since} µs after the shock (mm)`, 1e3 * height, 3.2, "paper");
  }
  // The layer's leading edge is thrown up with or without lift, so it is left out.
  const level = (columns) => columns.filter((column) => column.x > 0.15),
    meanHeight = (columns) => sum(level(columns).map((column) => column.height)) / level(columns).length;
  // Over the level part the cloud is a cell or two deep, too few to sort it. So the sizes are taken where it is tallest.
  const tallest = behind.reduce((best, column) => (column.height > best.height ? column : best)),
    column = cellsOf(result).filter((cell) => cell.x === tallest.x),
    between = (low: number, high: number) => meanD43(column.filter((cell) => cell.y > low && cell.y < high));
  check.above(
    "d43 at the top of the cloud over that just above the bed, where it is tallest",
    between(tallest.height - 2.4e-3, tallest.height) / between(3.2e-3, 5.6e-3),
    1,
    "paper",
  );
  const unlifted = liftedHeights(await runFull("hsp-dust-lifting", { lift: 0 }, "hsp-dust-lifting-off"));
  check.above(
    "the contour's mean height with lift over that without",
    meanHeight(behind) / meanHeight(unlifted),
    1,
    "paper",
  );
});

function checkBlast(check: Check, result) {
  const radii = centres(result),
    { gas_pressure, gas_temperature, density } = result.fields,
    shell = (values) => sum(radii.map((r, i) => r * r * density[i] * values[i]));
  const meanRadius = shell(radii) / shell(radii.map(() => 1));
  check.above("the least gas temperature", least([...gas_temperature]), 0, "exact");
  check.above(
    "the radius of the air shock over the dust's mean",
    radii.findLast((_, i) => gas_pressure[i] > 1.2 * ATM) / meanRadius,
    1,
    "paper",
  );
  checkBounds(check, result, 1e-3);
  return meanRadius;
}

validation("hsp-spherical-dispersal", "compressed air bursts a shell of powder", async (check) => {
  checkBlast(check, await runCase("hsp-spherical-dispersal"));
});

validation("hsp-spherical-dispersal", "a uniform state stays at rest on curved grids", async (check) => {
  const initial = [{ gas: { pressure: ATM, temperature: 300 }, dust: { volume_fraction: 0.3, variance: 1 } }],
    rest = { initial, drag: "none", collisions: "none", time: { end: 1e-3 } };
  const grids = {
    spherical: { mesh: { x: [0, 0.5], cells: [30] } },
    axisymmetric: {
      mesh: { x: [0, 0.2], y: [0, 0.5], cells: [5, 20] },
      boundaries: { xmin: "wall", xmax: "wall", ymax: "wall" },
    },
  };
  for (const [geometry, grid] of Object.entries(grids)) {
    const { fields } = await runCase("hsp-spherical-dispersal", { geometry, ...grid, ...rest }),
      speeds = Object.keys(fields).flatMap((name) => (name.includes("velocity") ? [...fields[name]] : []));
    check.below(`the largest speed, ${geometry} (m/s)`, largest(speeds.map(Math.abs)), 1e-12, "exact");
  }
});

fullValidation("hsp-spherical-dispersal", "detonation products, on a line and about an axis", async (check) => {
  const result = await runFull("hsp-spherical-dispersal");
  checkBlast(check, result);
  check.above(
    "the volume fraction that the shell is packed to",
    result.diagnostics.peak_volume_fraction,
    0.55,
    "paper",
  );

  const line = await runCase(
    "hsp-spherical-dispersal",
    { "time.end": 50e-6, mesh: { x: [0, 0.4], cells: [400] } },
    { full: true },
  );
  const plane = await runFull(
    "hsp-spherical-dispersal",
    {
      geometry: "axisymmetric",
      mesh: { x: [0, 0.4], y: [0, 0.4], cells: [160, 160] },
      boundaries: { xmin: "symmetry", xmax: "symmetry", ymax: "symmetry" },
      "time.end": 50e-6,
    },
    "hsp-axisymmetric-dispersal",
  );
  const cells = cellsOf(plane),
    radii = centres(line);
  check.relative(
    "the dust's mean radius at 50 µs about an axis, against that on a line (m)",
    massMean(
      plane,
      cells.map(({ x, y }) => y * Math.hypot(x, y)),
    ) /
      massMean(
        plane,
        cells.map(({ y }) => y),
      ),
    massMean(
      line,
      radii.map((r) => r ** 3),
    ) /
      massMean(
        line,
        radii.map((r) => r ** 2),
      ),
    0.05,
    "independent",
  );
  checkBounds(check, plane);
});
