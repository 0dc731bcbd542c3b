import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readGmsh } from "../../src/case/gmsh/index.js";
import { packMesh } from "../../src/mesh/unstructured/packed.js";
import { caseFile, runCase } from "../support/cases.js";
import { ROOT } from "../support/command.js";
import { largest, sum } from "../support/numbers.js";
import { allSides, ball, dropPath, pointsOf, rms, runAlone, watch } from "../support/two-phase.js";
import { type Check, fullValidation, validation } from "./check.js";

const accounts = (check: Check, label, { diagnostics }, limit = 1e-5) =>
  check.below(`${label}: liquid that is not accounted for`, Math.abs(diagnostics.mass_error), limit, "exact");

validation("acls-drop-conversion", "six structures", async (check) => {
  const slender = 3.5 / Math.cbrt(3),
    centres = {
      a: [39, 9, 9],
      b: [39, 27, 9],
      c: [39, 12, 26],
      other: [39, 23, 26],
      d: [17.5, 18, 18],
      e: [0.3, 6, 30],
    };
  const input = {
    solver: "atomization",
    mesh: { x: [0, 56], y: [0, 36], z: [0, 36], cells: [56, 36, 36] },
    boundaries: { ...allSides("slip", 3), xmin: "periodic", xmax: "periodic" },
    liquid: { density: 1000 },
    gas: { density: 1, viscosity: 1e-3, velocity: ["1 + y/36", 0, 0] },
    initial: [
      ball(3.5, centres.a),
      { level: `1 - sqrt(((x - 39)/${3 * slender})^2 + ((y - 27)/${slender})^2 + ((z - 9)/${slender})^2)` },
      ball(4, centres.c),
      ball(4, centres.other),
      ball(12, centres.d),
      ball(3.5, centres.e),
    ],
    time: { end: 0 },
  };
  const namesOf = ({ x, y, z }) =>
    Array.from(x, (_, i) =>
      Object.keys(centres).find(
        (name) => Math.hypot(x[i] - centres[name][0], y[i] - centres[name][1], z[i] - centres[name][2]) < 1,
      ),
    );
  const before = await runAlone(input),
    { structures } = before.tables,
    { thickness, node_volume } = before.fields,
    eps = sum(thickness.map((own, node) => own * node_volume[node])) / sum(node_volume);
  check.equal("structures", namesOf(structures).sort(), "a,b,c,d,e,other", "exact");
  for (const [name, radius] of Object.entries({ a: 3.5, d: 12, e: 3.5 })) {
    const expected = (4 / 3) * Math.PI * radius * (radius ** 2 + (Math.PI * eps) ** 2);
    check.relative(
      `volume of (${name})`,
      structures.volume[namesOf(structures).indexOf(name)],
      expected,
      0.02,
      "exact",
    );
  }
  const after = await runAlone({ ...input, conversion: { medium: 12, at_start: true } }),
    totals = ({ diagnostics: { mass, particle_mass, momentum_x } }) => [mass + particle_mass, momentum_x];
  check.equal("those that convert", namesOf(after.particles).sort(), "a,e", "exact");
  check.relative("mass and momentum of the liquid", totals(after), totals(before), 1e-12, "exact");
  const eager = await runAlone({ ...input, conversion: { small: 12, medium: 12, at_start: true } });
  check.equal("left with the small cut at 12 cells", namesOf(eager.tables.structures), "d", "exact");
});

const SETTLING = { diameter: 1e-4, density: 1000, gas: 10, viscosity: 1e-4, gravity: -9.8 };

async function checkSettling(check: Check, full) {
  const result = await runCase("acls-settling-drop", {}, { full }),
    { drops } = result.tables,
    path = dropPath(
      { ...SETTLING, diameter: drops.diameter[0] },
      [drops.y[0] - 5e-4, drops.velocity_y[0]],
      0.03 - drops.time[0],
    );
  check.relative(
    "converted: fall and speed, against the equation of motion",
    [result.particles.y[0] - 5e-4, result.particles.velocity_y[0]],
    path,
    1e-3,
    "exact",
  );
  check.equal("nodes at the end", result.diagnostics.nodes, 6 * 11 * 6, "exact");
  accounts(check, "converted", result, 1e-12);
  return result;
}

validation("acls-settling-drop", "a point drop, and one of 12 cells", async (check) => {
  const { particles } = await runCase("acls-settling-drop", {
    initial: [],
    drops: [{ position: [0, 5e-4, 0], diameter: 1e-4 }],
    "time.max_dt": 1,
  });
  check.relative(
    "point drop: speed and fall",
    [-particles.velocity_y[0], 5e-4 - particles.y[0]],
    [0.049713, 1.24934e-3],
    1e-3,
    "exact",
  );
  await checkSettling(check, false);
});

fullValidation("acls-settling-drop", "a drop of 32 cells", async (check) => {
  const { particles } = await checkSettling(check, true);
  check.near("speed, against Table 6.2", -particles.velocity_y[0], 0.05, 3e-4, "paper");
});

/**
 * The drop's velocity at t = 2 in unsteady Stokes flow. Its Laplace transform follows from the force on a viscous sphere
 * (its limits are the steady drag of a drop and the added mass), and is inverted by Stehfest's sum. The drop has moved less than its diameter through the gas by then.
 */
function carriedByStokesFlow() {
  const [radius, viscosity, half] = [0.05, 1e-3, 6],
    mass = (2 * 4 * Math.PI * radius ** 3) / 3,
    rate = Math.LN2 / 2;
  const slip = (s) => {
    const [outer, x] = [1, 2].map((density) => radius * Math.sqrt((s * density) / viscosity)),
      f = (x * x + 3) * Math.tanh(x) - 3 * x,
      g = x ** 3 + 6 * x - (3 * x * x + 6) * Math.tanh(x),
      drag =
        6 *
        Math.PI *
        viscosity *
        radius *
        (1 + outer + outer ** 2 / 9 - ((1 + outer) ** 2 * f) / (g + (outer + 3) * f));
    return (0.1 * mass) / (mass * s + drag);
  };
  const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
  let sum = 0;
  for (let k = 1; k <= 2 * half; k++) {
    for (let j = (k + 1) >> 1; j <= Math.min(k, half); j++)
      sum +=
        ((-1) ** (k + half) * j ** half * factorial(2 * j) * slip(k * rate)) /
        [half - j, j, j - 1, k - j, 2 * j - k].reduce((product, n) => product * factorial(n), 1);
  }
  return 0.1 - rate * sum;
}

validation("acls-accelerated-drop", "a point drop, and one of 4 cells", async (check) => {
  const set = { initial: [{ fluid: "gas", velocity: [0.1, 0, 0] }], drops: [{ position: [0, 0, 0], diameter: 0.1 }] },
    { particles } = await runCase("acls-accelerated-drop", set),
    result = await runCase("acls-accelerated-drop");
  check.relative(
    "point drop: velocity and place",
    [particles.velocity_x[0], particles.x[0]],
    [0.090994, 0.130162],
    1e-3,
    "exact",
  );
  check.near("d/h = 4: velocity, against Table 6.4", result.tables.structures.velocity_x[0], 0.0932, 0.004, "paper");
  accounts(check, "d/h = 4", result);
});

fullValidation("acls-accelerated-drop", "drops of 8 and 16 cells", async (check) => {
  const speeds = [];
  for (const cells of [8, 16]) {
    const result = await runCase("acls-accelerated-drop", { "adaptation.size": 6.5 / 64 / cells }, { full: true });
    speeds.push(result.tables.structures.velocity_x[0]);
    accounts(check, `d/h = ${cells}`, result);
  }
  check.near("d/h = 8: velocity, against Table 6.4", speeds[0], 0.0911, 0.004, "paper");
  check.near("d/h = 16: velocity, against unsteady Stokes flow", speeds[1], carriedByStokesFlow(), 0.002, "exact");
});

const JET = 0.45e-3;

function checkInjected(check: Check, label, result) {
  check.relative(
    `${label}: mass injected`,
    result.diagnostics.mass_in,
    795 * 23.33 * (Math.PI / 4) * JET ** 2 * result.time,
    1e-9,
    "exact",
  );
  accounts(check, label, result);
}

validation("acls-jet-in-crossflow", "three cells across, 50 steps", async (check) =>
  checkInjected(check, "jet", await runCase("acls-jet-in-crossflow")),
);
validation("acls-jet-in-crossflow-hybrid", "three cells across, 50 steps", async (check) =>
  checkInjected(check, "jet", await runCase("acls-jet-in-crossflow-hybrid")),
);

/** In diameters, up to five downstream. */
const trajectoryOf = ({ tables: { trajectory } }) =>
  Array.from(trajectory.downstream, (x, i) => [x / JET, trajectory.penetration[i] / JET]).filter(([x]) => x <= 5);

let plainJet;
const fullJet = () => (plainJet ??= runCase("acls-jet-in-crossflow", {}, { full: true }));

fullValidation("acls-jet-in-crossflow", "six cells across, in a stand-in box", async (check) => {
  const result = await fullJet(),
    errors = trajectoryOf(result).map(([x, y]) => y - 1.57 * 6 ** 0.36 * Math.log(1 + 3.81 * x));
  checkInjected(check, "q = 6", result);
  check.below("rms distance from Becker and Hassa's correlation, in diameters", rms(errors), 2.5, "paper");
  const heights = [];
  for (const wind of [100, 100 / Math.SQRT2]) {
    const path = trajectoryOf(
      await runCase("acls-jet-in-crossflow", { "parameters.wind": wind, "adaptation.size": JET / 3 }, { full: true }),
    );
    heights.push(sum(path.map(([, y]) => y)) / path.length);
  }
  check.above(
    "three cells across: mean penetration at q = 12, over that at q = 6",
    heights[1] / heights[0],
    1,
    "paper",
  );
});

fullValidation("acls-jet-in-crossflow-hybrid", "six cells across, in a stand-in box", async (check) => {
  const result = await runCase("acls-jet-in-crossflow-hybrid", {}, { full: true });
  checkInjected(check, "hybrid", result);
  check.above("point drops made", result.tables.drops.resolved.filter((resolved) => !resolved).length, 0, "paper");
  check.below(
    "nodes at the end, over those without conversion",
    result.diagnostics.nodes / (await fullJet()).diagnostics.nodes,
    1,
    "paper",
  );
});

function checkNozzle(check: Check, result) {
  check.relative(
    "flow out, against that in",
    result.diagnostics.volume_flow_out,
    result.diagnostics.volume_flow_in,
    1e-6,
    "exact",
  );
  accounts(check, "nozzle", result);
}

validation("acls-compound-nozzle", "four cells across, the first 5 µs", async (check) =>
  checkNozzle(check, await runCase("acls-compound-nozzle")),
);

/** Over the jet's speed: how fast the mean flow in each half of the orifice's last third turns about that half's centroid. */
function swirlsOf({ grid, fields }) {
  const radius = 90e-6,
    points = pointsOf(grid.simplices, 3);
  return [-1, 1].map((half) => {
    let [turning, inertia] = [0, 0];
    for (const [node, [x, y, z]] of points.entries()) {
      if (x > 0 || x < -25e-6 || half * z <= 0 || Math.hypot(y, z) > radius) continue;
      const arm = z - (half * 4 * radius) / (3 * Math.PI);
      turning +=
        fields.node_volume[node] * (y * fields.average_velocity_z[node] - arm * fields.average_velocity_y[node]);
      inertia += fields.node_volume[node] * (y * y + arm * arm);
    }
    return (radius * turning) / inertia / 20.3;
  });
}

fullValidation("acls-compound-nozzle", "eight cells across, with stand-in dimensions; it needs Gmsh", async (check) => {
  const result = await runCase("acls-compound-nozzle", {}, { full: true }),
    folder = mkdtempSync(join(tmpdir(), "spume-")),
    file = join(folder, "centred.msh");
  execFileSync("gmsh", [
    "-3",
    "-setnumber",
    "offset",
    "0",
    `${ROOT}/cases/atomization/acls-compound-nozzle.geo`,
    "-o",
    file,
  ]);
  const mesh = { packed: packMesh(readGmsh(readFileSync(file), file, 1e-6)) };
  rmSync(folder, { recursive: true });
  const centred = await watch({ ...caseFile("acls-compound-nozzle", {}, true), mesh }, ({ time }) => time > 70e-6),
    [offset, straight] = [result, centred].map(swirlsOf);
  checkNozzle(check, result);
  check.below("product of the two halves' swirls", offset[0] * offset[1], 0, "paper");
  check.below(
    "the larger swirl without an offset, over the smaller with it",
    largest(straight.map(Math.abs)) / Math.min(...offset.map(Math.abs)),
    0.5,
    "paper",
  );
});
