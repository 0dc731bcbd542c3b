import { caseFile, runCase } from "../support/cases.js";
import { largest, sum } from "../support/numbers.js";
import {
  OFF_CENTRE,
  allSides,
  ball,
  bubbleOf,
  cellsOf,
  cosinePart,
  hangingFaces,
  latticeOf,
  pointsOf,
  prosperetti,
  rms,
  runAlone,
  still,
  unitBox,
  watch,
  watchCase,
} from "../support/two-phase.js";
import { type Check, fullValidation, validation } from "./check.js";

const keepsMass = (check: Check, label, { diagnostics }) =>
  check.below(`${label}: drift of the mass`, Math.abs(diagnostics.mass_error), 1e-5, "exact");
const exactWave = prosperetti(Math.sqrt((2 * Math.PI) / 3000), Math.SQRT1_2);

async function checkWave(check: Check, label, set, limit, origin) {
  const errors = [];
  const result = await watchCase("acls-capillary-wave", set, (simulation) => {
    if (simulation.time < 0.25 * errors.length) return;
    errors.push(-cosinePart(pointsOf(simulation.surface, 2), 1) / (0.02 * Math.PI) - exactWave(simulation.time));
  });
  check.below(`${label}: rms error of the amplitude, over the first`, rms(errors), limit, origin);
  keepsMass(check, label, result);
}

validation("acls-capillary-wave", "against Prosperetti's solution", async (check) => {
  const amplitudes = [1, 3, 5, 10, 25].map((time) => exactWave(time * Math.SQRT2));
  check.near("that solution", amplitudes, [0.607384, -0.680948, -0.146522, -0.334621, -0.057769], 2e-6, "independent");
  await checkWave(check, "30 cells", {}, 0.1, "paper");
});

fullValidation("acls-capillary-wave", "60 to 200 cells", async (check) => {
  for (const [n, limit, origin] of [
    [60, 0.035, "independent"],
    [100, 0.0204, "paper"],
  ])
    await checkWave(check, `${n} cells`, { "mesh.cells": latticeOf("eq", n).cells }, limit, origin);
  await checkWave(
    check,
    "200 cells, adapted",
    { "mesh.cells": [50, 50], "mesh.lattice": "bisected", adaptation: { size: Math.PI / 100, layers: 10 } },
    0.0104,
    "paper",
  );
});

const MU = Math.sqrt(0.4 / 2e6);
const sphereIn = (n, viscousTimes) => ({
  mesh: unitBox("bis", n, 3, 0.4),
  boundaries: allSides("slip", 3),
  initial: [ball(0.2, OFF_CENTRE)],
  "parameters.viscous_times": viscousTimes,
});

async function restingDrop(set) {
  let [jump, speed] = [0, 0];
  const result = await watchCase("acls-static-drop", set, ({ steps, fields }) => {
    if (steps % 10 === 1) speed = Math.max(speed, largest(fields.speed));
    if (steps !== 1) return;
    const [inside, outside] = [1, 0].map((side) =>
      fields.pressure.filter((_, node) => Number(fields.liquid_fraction[node] > 0.5) === side),
    );
    jump = sum(inside) / inside.length - sum(outside) / outside.length;
  });
  return { jump, capillary: MU * speed, result };
}

async function checkRestingDrop(check: Check, label, set, dimensions) {
  const { jump, capillary, result } = await restingDrop(set);
  check.relative(
    `${label}: pressure jump after one step`,
    jump,
    (dimensions - 1) / 0.2,
    dimensions === 2 ? 0.01 : 0.03,
    "exact",
  );
  check.below(`${label}: largest capillary number`, capillary, 1e-3, "paper");
  keepsMass(check, label, result);
}

validation("acls-static-drop", "a disk, a sphere and a pool", async (check) => {
  await checkRestingDrop(check, "disk", {}, 2);
  await checkRestingDrop(check, "sphere", sphereIn(20, 200), 3);
  const imposed = await restingDrop({
    mesh: unitBox("jit", 24),
    scheme: { curvature: 5, tolerance: 1e-14 },
    "parameters.viscous_times": 100,
  });
  check.below("capillary number with the exact curvature, on a shaken mesh", imposed.capillary, 1e-10, "exact");

  const pool = {
      ...caseFile("acls-static-drop", { "liquid.surface_tension": 0, "time.end": 0.1 }),
      mesh: unitBox("jit", 24),
      scheme: { fixed_thickness: 1 / 48 },
      gravity: [0, -9.81],
      initial: [{ level: "0.013 - y" }],
    },
    { diagnostics, time } = await watch(pool, ({ steps }) => steps === 1);
  check.below("a pool under gravity: largest speed over g dt", diagnostics.max_speed / (9.81 * time), 1e-3, "exact");
});

fullValidation("acls-static-drop", "a sphere, for 10,000 viscous times", async (check) => {
  await checkRestingDrop(check, "d/h = 10", sphereIn(20, 1e4), 3);
  await checkRestingDrop(
    check,
    "d/h = 20, adapted",
    { ...sphereIn(10, 1e4), adaptation: { size: 0.02, layers: 4 } },
    3,
  );
});

const WEBER = { 48: 0.1295, 24: 0.2516, 12: 0.4418, 10: 0.4827, 8.5: 0.4894, 7: 0.3833 };
const radii = (surface) => pointsOf(surface, 3).map(([x, y, z]) => [x, Math.hypot(y, z)]);

/** From rest the amplitude follows a hyperbolic cosine. */
async function growthRate(input, wavelength, isOver) {
  const amplitudeOf = ({ surface }) => -cosinePart(radii(surface), (2 * Math.PI) / wavelength);
  let first;
  const result = await watch(input, (simulation) => {
    first ??= amplitudeOf(simulation);
    return isOver && simulation.steps % 5 === 0 && isOver(amplitudeOf(simulation) / first);
  });
  return { rate: (Math.acosh(amplitudeOf(result) / first) * Math.SQRT2) / result.time, result };
}

validation("acls-rayleigh-plateau", "three cells in the radius", async (check) => {
  const { rate, result } = await growthRate(caseFile("acls-rayleigh-plateau"), 12);
  check.relative("growth rate, against Weber's", rate, WEBER[12], 0.12, "exact");
  keepsMass(check, "column", result);
});

fullValidation(
  "acls-rayleigh-plateau",
  "six cells in the radius; the rates on an eighth of the column",
  async (check) => {
    for (const [wavelength, expected] of Object.entries(WEBER)) {
      const mesh = { x: [0, wavelength / 2], y: [0, 3], z: [0, 3], cells: [Math.ceil(1.5 * wavelength), 9, 9] },
        set = { "parameters.wavelength": wavelength, mesh, boundaries: allSides("slip", 3), "time.end": 40 },
        { rate } = await growthRate(
          caseFile("acls-rayleigh-plateau", set, true),
          Number(wavelength),
          (ratio) => ratio >= 3,
        );
      check.relative(
        `wavelength ${wavelength}: growth rate, against Weber's`,
        rate,
        expected,
        wavelength === "48" ? 0.17 : 0.08,
        "exact",
      );
    }
    let [pinched, most] = [NaN, 0];
    const look = (simulation) => {
      if (simulation.time < 7 * Math.SQRT2 || simulation.steps % 5 !== 0) return;
      const { free } = simulation.tables.structures;
      if (free.some(Boolean)) pinched ||= simulation.time / Math.SQRT2;
      most = Math.max(most, free.length);
      return most > 1;
    };
    const result = await watchCase("acls-rayleigh-plateau", {}, look, true);
    check.near("time of the pinch-off", pinched, 8.3, 0.8, "paper");
    check.above("structures then: a drop and a satellite", most, 1, "paper");
    keepsMass(check, "column", result);
  },
);

const extent = ({ surface, grid }, axis) => {
  const along = pointsOf(surface, grid.min.length).map((point) => point[axis]);
  return largest(along) + largest(along.map((part) => -part));
};

validation("acls-drop-collision", "two disks", async (check) => {
  let merged = NaN;
  const result = await watchCase(
    "acls-drop-collision",
    {},
    (simulation) => void (merged ||= simulation.diagnostics.structures === 1 ? simulation.time : NaN),
  );
  check.near("time at which they merge", merged, 0.4, 0.08, "independent");
  check.near("extent across at t = 1.5", extent(result, 1), 2.25, 0.15, "independent");
  keepsMass(check, "disks", result);
});

fullValidation("acls-drop-collision", "two spheres", async (check) => {
  const shapes = [];
  const look = (simulation) => {
    if (simulation.steps % 20 === 0 && simulation.time > 0.6)
      shapes.push({ ratio: extent(simulation, 0) / extent(simulation, 1), count: simulation.diagnostics.structures });
  };
  const result = await watchCase("acls-drop-collision", {}, look, true),
    ratios = shapes.map(({ ratio }) => ratio),
    flattest = ratios.indexOf(Math.min(...ratios));
  check.equal("structures after they meet", shapes[0].count, 1, "paper");
  check.below("length over width as a disk", ratios[flattest], 0.5, "paper");
  check.above("and later as a column", largest(ratios.slice(flattest)), 2, "paper");
  keepsMass(check, "spheres", result);
});

validation("acls-dense-drop", "once across the box", async (check) => {
  const [start, { fields, diagnostics }] = [
      await runCase("acls-dense-drop", { "time.end": 0 }),
      await runCase("acls-dense-drop"),
    ],
    error = sum(
      fields.liquid_fraction.map(
        (own, node) => Math.abs(own - start.fields.liquid_fraction[node]) * fields.node_volume[node],
      ),
    );
  check.below("shape error over the volume", (1e6 * error) / diagnostics.mass, 0.08, "independent");
  check.near("mean velocity of the liquid", diagnostics.momentum_x / diagnostics.mass, 1, 0.01, "exact");
  keepsMass(check, "drop", { diagnostics });
});

/** The last height, the peak velocity and the least circularity. */
async function bubble(id, set = {}, full = false, look = () => {}) {
  const states = [];
  const result = await watchCase(
    id,
    set,
    (simulation) => {
      if (simulation.steps % 4 === 0) states.push({ time: simulation.time, ...bubbleOf(simulation) });
      look(simulation);
    },
    full,
  );
  const measures = [
    bubbleOf(result).height,
    largest(states.map(({ velocity }) => velocity)),
    Math.min(...states.map(({ circularity }) => circularity)),
  ];
  return { measures, states, result };
}

function checkBubble(check: Check, { measures, result }, tolerances) {
  for (const [k, name] of ["height at t = 3", "peak velocity", "least circularity"].entries())
    check.near(name, measures[k], [1.0817, 0.2417, 0.9013][k], tolerances[k], "independent");
  keepsMass(check, "bubble", result);
}

let uniform;
const uniformBubble = () => (uniform ??= bubble("acls-rising-bubble"));

validation("acls-rising-bubble", "h = 1/32, against Hysing et al. (2009)", async (check) =>
  checkBubble(check, await uniformBubble(), [0.015, 0.004, 0.008]),
);

fullValidation("acls-rising-bubble", "h = 1/64 and adapting; both cases of Hysing et al. (2009)", async (check) => {
  checkBubble(check, await bubble("acls-rising-bubble", {}, true), [0.007, 0.002, 0.004]);
  const light = { "liquid.surface_tension": 1.96, gas: { density: 1, viscosity: 0.1 } },
    peakOf = ({ states }) =>
      states.filter(({ time }) => time < 1.2).reduce((most, own) => (own.velocity > most.velocity ? own : most)),
    second = await bubble("acls-rising-bubble", light, true);
  check.relative(
    "second case: first peak of the velocity, and the last height",
    [peakOf(second).velocity, second.measures[0]],
    [0.2502, 1.138],
    0.03,
    "independent",
  );
  // The peak is flat: at h = 1/64 its time moves between 0.705 and 0.757 with the step.
  const finer = await bubble(
    "acls-rising-bubble",
    { ...light, "adaptation.size": 1 / 128, time: { end: 1, max_dt: 0.003 } },
    true,
  );
  check.relative("second case: time of that peak, at h = 1/128", peakOf(finer).time, 0.73, 0.03, "independent");
});

validation("acls-adaptation", "the bubble against a uniform mesh, and a sphere", async (check) => {
  const meshes = [];
  let last;
  const look = ({ grid, fields, diagnostics }) => {
    if (grid === last) return;
    const { volumes, loose } = cellsOf((last = grid)),
      isCut = (cell) =>
        new Set([0, 1, 2].map((k) => fields.liquid_fraction[grid.simplices.corners[3 * cell + k]] > 0.5)).size > 1;
    meshes.push({
      ...diagnostics,
      volumes,
      hanging: hangingFaces(grid, loose),
      largestCut: largest(volumes.filter((_, cell) => isCut(cell))),
    });
  };
  const adapting = await bubble("acls-adaptation", {}, false, look),
    fixed = await uniformBubble(),
    each = (of) => meshes.map(of);
  check.near("the three measures", adapting.measures, fixed.measures, 0.003, "independent");
  check.below(
    "most nodes, over the uniform mesh's",
    largest(each(({ nodes }) => nodes)) / fixed.result.diagnostics.nodes,
    0.6,
    "independent",
  );
  check.between("adaptations", adapting.result.diagnostics.adaptations, 5, 20, "independent");
  check.equal("hanging faces", sum(each(({ hanging }) => hanging)), 0, "exact");
  check.above("least volume of a cell", Math.min(...each(({ volumes }) => Math.min(...volumes))), 0, "exact");
  check.relative(
    "volume of the mesh",
    each(({ volumes }) => sum(volumes)),
    each(() => 2),
    1e-12,
    "exact",
  );
  check.below("drift of the mass", largest(each(({ mass_error }) => Math.abs(mass_error))), 1e-12, "exact");
  check.relative("largest cut cell", largest(each(({ largestCut }) => largestCut)), 0.5 / 32 ** 2, 1e-12, "exact");

  const { diagnostics, surface } = await runAlone(
    still(unitBox("bis", 8, 3), [ball(0.15, OFF_CENTRE)], { adaptation: { size: 1 / 64 }, budget: { nodes: 60_000 } }),
  );
  check.below("nodes around a sphere", diagnostics.nodes, 50_000, "independent");
  check.below(
    "rms error of its curvature",
    rms([...surface.fields.curvature].map((own) => own * 0.075 - 1)),
    0.03,
    "exact",
  );
});
