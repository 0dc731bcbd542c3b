// Liu, Wang and Fox (2011). The paper has figures only, so the references are exact solutions and a Lagrangian code.
import { runCase } from "../support/cases.js";
import { branchesAt, mostBranches } from "../support/branches.js";
import { centres, largest, range, sum, valueAt } from "../support/numbers.js";
import { type Check, fullValidation, validation } from "./check.js";

/** The result, and the states at each output time after the start and at the end. */
async function watched(id: string, set = {}, full = false) {
  const snapshots = [];
  const result = await runCase(id, set, { full, onSnapshot: (snapshot) => void snapshots.push(snapshot) });
  return { result, snapshots: [...snapshots.filter(({ time }) => time > 0 && time < result.time), result] };
}

const totals = ({ diagnostics }) => [diagnostics.mass, diagnostics.momentum_x, 2 * diagnostics.energy];
const spacing = ({ grid }, axis = 0) => (grid.max[axis] - grid.min[axis]) / grid.cells[axis];

function errorOf(state, exact: (x: number, y: number) => number) {
  const xs = centres(state),
    ys = state.grid.cells.length > 1 ? centres(state, 1) : [0];
  const expected = ys.flatMap((y) => xs.map((x) => exact(x, y)));
  return sum(expected.map((value, i) => Math.abs(state.fields.density[i] - value))) / sum(expected);
}

/** The mass and the centroid of the cells whose centres pass a test. */
function lump(state, includes: (x: number) => boolean = () => true) {
  const xs = centres(state),
    masses = xs.map((x, i) => (includes(x) ? state.fields.density[i] * spacing(state) : 0));
  return { mass: sum(masses), centre: sum(masses.map((mass, i) => mass * xs[i])) / sum(masses) };
}

/** A check at both sizes, whose body returns an L1 error that must not grow with the resolution. */
function atBothSizes(
  id: string,
  title: string,
  body: (check: Check, full: boolean) => Promise<number>,
  quickError: () => Promise<number>,
) {
  validation(id, title, async (check) => void (await body(check, false)));
  fullValidation(id, title, async (check) =>
    check.below("the L1 error, against that of the quick size", await body(check, true), await quickError(), "exact"),
  );
}

const packet = (x: number) => (Math.abs(x) < 0.05 ? (1 + Math.cos((Math.PI * x) / 0.05)) / 0.1 : 0);
const packetError = (result) => errorOf(result, (x) => packet(x - 0.65) / 3 + (2 * packet(x - 0.35)) / 3);
atBothSizes(
  "levelset-impinging",
  "two packets pass through each other",
  async (check, full) => {
    const { result, snapshots } = await watched("levelset-impinging", {}, full);
    check.near(
      "M0, M1 and M2 at four times",
      snapshots.flatMap(totals),
      range(4).flatMap(() => [1, -1 / 3, 1]),
      0.005,
      "exact",
    );
    check.below("relative L1 error at t = 0.4", packetError(result), 0.14, "exact");
    const [left, right] = [lump(result, (x) => x < 0.5), lump(result, (x) => x > 0.5)];
    check.near("the packets' masses", [left.mass, right.mass], [2 / 3, 1 / 3], 0.005, "exact");
    check.near("the packets' centres", [left.centre, right.centre], [0.35, 0.65], 0.005, "exact");
    return packetError(result);
  },
  async () => packetError(await runCase("levelset-impinging")),
);

const cloudError = (state) =>
  errorOf(
    state,
    (x) => 0.5 * Number(x < 0.2 + state.time / 2) + Number(0.4 < x && x < 0.6) + 1.5 * Number(x > 0.8 - state.time / 2),
  );
atBothSizes(
  "levelset-three-clouds",
  "three clouds add up where they cross",
  async (check, full) => {
    const { result, snapshots } = await watched("levelset-three-clouds", {}, full);
    check.relative(
      "M0 at four times",
      snapshots.map(({ diagnostics }) => diagnostics.mass),
      [0.7, 1.1, 1.3, 1.6],
      0.01,
      "exact",
    );
    check.below("largest relative L1 error", largest(snapshots.map(cloudError)), 0.03, "exact");
    const densities = [0.25, 0.35, 0.5, 0.65, 0.8].map((x) => valueAt(result, result.fields.density, x));
    check.near("density at five points", densities, [0.5, 2, 3, 2, 1.5], 0.04, "exact");
    const branches = branchesAt(result, result.grid.cells[0] / 2);
    check.near(
      "velocities at x = 0.5",
      branches.map(({ velocity }) => velocity[0]),
      [-0.5, 0, 0.5],
      0.025,
      "exact",
    );
    check.relative(
      "their densities",
      branches.map(({ weight }) => weight),
      [1.5, 1, 0.5],
      0.02,
      "exact",
    );
    return cloudError(result);
  },
  async () => cloudError(await runCase("levelset-three-clouds")),
);

const MASS = Math.sqrt(Math.PI) / 5;
const firstVelocity = (y: number) => -Math.sin(2 * Math.PI * y) * Math.abs(Math.sin(2 * Math.PI * y));

/** The errors of the mass left of each face, over the whole mass. `place` takes a particle from its start to t = 0.5. */
function cumulativeErrors(result, place: (y: number) => number) {
  const cells = result.grid.cells[0],
    excess = Array.from(result.fields.density, (density: number) => density * spacing(result));
  for (const i of range(200_000)) {
    const y = -1 + (i + 0.5) / 100_000;
    excess[Math.min(Math.floor((place(y) + 1) / spacing(result)), cells - 1)] -= Math.exp(-25 * y * y) / 100_000;
  }
  let total = 0;
  return excess.map((value) => Math.abs((total += value)) / MASS);
}

const mean = (values: number[]) => sum(values) / values.length;

for (const [id, title, momentum, second, place] of [
  ["levelset-free-fold", "a cloud folds in free flight", 0, 0.0965, (y) => y + 0.5 * firstVelocity(y)],
  [
    "levelset-drag-exact",
    "a cloud folds in a uniform wind",
    0.112,
    0.0485,
    (y) => y + 0.25 + (firstVelocity(y) - 0.5) * 0.5 * (1 - Math.exp(-1)),
  ],
] as const) {
  atBothSizes(
    id,
    title,
    async (check, full) => {
      const result = await runCase(id, {}, { full }),
        [m0, m1, m2] = totals(result),
        errors = cumulativeErrors(result, place);
      check.relative("M0", m0, MASS, 0.01, "exact");
      check.near("M1", m1, momentum, 0.002, "exact");
      check.relative("M2", m2, second, 0.02, "exact");
      check.below("largest error of the cumulative mass", largest(errors), 0.035, "exact");
      check.equal("most branches in |x| < 0.3", mostBranches(result, 0.3), 5, momentum ? "independent" : "exact");
      return mean(errors);
    },
    async () => mean(cumulativeErrors(await runCase(id), place)),
  );
}

/** At t = 0.1, 0.2 and 0.5: the centroid, M1, M2 and the integral of the gas velocity, from 20,000 particles in 2,000 cells. */
const COUPLED = {
  "10": [
    [0.0003, 0.002, 0.096, 1.048],
    [0.0013, 0.0051, 0.0947, 1.0949],
    [0.0098, 0.0151, 0.0897, 1.2349],
  ],
  "1": [
    [0.0026, 0.0187, 0.0928, 1.0313],
    [0.0111, 0.0428, 0.0877, 1.0572],
    [0.0758, 0.1047, 0.0705, 1.1453],
  ],
  "0p1": [
    [0.0162, 0.0926, 0.1001, 0.9574],
    [0.0454, 0.109, 0.1013, 0.991],
    [0.1434, 0.1238, 0.0485, 1.1262],
  ],
};

async function coupled(stokes: string, set, full: boolean) {
  const { result, snapshots } = await watched(`levelset-stokes-${stokes}`, set, full);
  const rows = snapshots.map((state) => [
    lump(state).centre,
    ...totals(state).slice(1),
    state.diagnostics.gas_velocity_integral,
  ]);
  const [centroid, m1, m2, gas] = range(4).map(
    (k) => [rows.map((row) => row[k]), COUPLED[stokes].map((row) => row[k])] as [number[], number[]],
  );
  return { result, snapshots, masses: snapshots.map(({ diagnostics }) => diagnostics.mass), centroid, m1, m2, gas };
}

for (const [register, full] of [
  [validation, false],
  [fullValidation, true],
] as const) {
  for (const id of ["levelset-stokes-10", "levelset-stokes-1"]) {
    const stokes = id.split("-").at(-1);
    register(id, `two-way coupling to a shock at St = ${stokes}`, async (check) => {
      const { result, snapshots, masses, centroid, m1, m2, gas } = await coupled(stokes, {}, full);
      check.relative("M0", masses, [MASS, MASS, MASS], 0.02, "exact");
      check.near("centroid", ...centroid, 0.002, "independent");
      check.near("M1", ...m1, 0.003, "independent");
      check.relative("M2", ...m2, 0.03, "independent");
      check.near("integral of the gas velocity", ...gas, 0.002, "independent");
      check.near(
        "momentum of both phases",
        gas[0].map((value, i) => value + m1[0][i]),
        [1.05, 1.1, 1.25],
        0.002,
        "exact",
      );
      check.equal("warnings", result.warnings.length, 0, "exact");
      if (stokes === "10")
        check.equal(
          "most branches in |x| < 0.2",
          snapshots.map((state) => mostBranches(state, 0.2)),
          [1, 3, 5],
          "paper",
        );
    });
  }

  register("levelset-stokes-0p1", "the level set holds for two drag times, and then warns", async (check) => {
    const { result, masses, centroid, m1, gas } = await coupled("0p1", {}, full);
    check.relative("M0 at t = 0.1", masses[0], MASS, 0.07, "exact");

    check.near("integral of the gas velocity at t = 0.1", gas[0][0], gas[1][0], 0.002, "independent");
    if (full) {
      // A finer mesh does not help the scheme here: these are its values from a separate implementation in NumPy.
      check.near("the scheme's own M0 at t = 0.1 and 0.2", masses.slice(0, 2), [0.3315, 0.436], 0.002, "independent");
      check.near("the scheme's own M1", m1[0].slice(0, 2), [0.0859, 0.1331], 0.001, "independent");
    } else {
      check.near("M1 at t = 0.1", m1[0][0], m1[1][0], 0.004, "independent");
      check.relative("M0 at t = 0.2", masses[1], MASS, 0.15, "exact");
    }
    check.near("centroid at t = 0.2", centroid[0][1], centroid[1][1], 0.004, "independent");
    check.near("integral of the gas velocity at t = 0.2", gas[0][1], gas[1][1], 0.005, "independent");
    check.near(
      "the drift that it reports at t = 0.5",
      result.diagnostics.mass_error,
      masses[2] / MASS - 1,
      0.01,
      "exact",
    );
    check.equal(
      "it warns if that is over 5 %",
      /drifted/.test(result.warnings[0]),
      Math.abs(masses[2] / MASS - 1) > 0.05,
      "exact",
    );
  });

  register("levelset-stokes-0p1", "the conservative form holds throughout", async (check) => {
    const { masses, centroid, m1, gas } = await coupled("0p1", { "method.form": "conservative" }, full);
    check.relative("M0", masses, [MASS, MASS, MASS], 0.001, "exact");
    check.near("centroid", ...centroid, 0.006, "independent");
    check.near("M1", ...m1, 0.005, "independent");
    check.near("integral of the gas velocity", ...gas, 0.012, "independent");
  });

  register("levelset-crossing-jets", "two jets cross, and their densities add", async (check) => {
    const result = await runCase("levelset-crossing-jets", {}, { full }),
      cells = result.grid.cells[0],
      cellAt = (x: number, y: number) => Math.round((x + 0.5) * cells) + cells * Math.round((y + 0.5) * cells);
    const exact = (x, y) => 20 * Number(x > -0.25 && Math.abs(y) < 0.025) + 20 * Number(Math.abs(x) < 0.05 && y < 0.15);
    const densities = [cellAt(0, 0), cellAt(0, -0.25), cellAt(0.25, 0)].map((cell) => result.fields.density[cell]);
    check.relative("M0", result.diagnostics.mass, 2.05, 0.01, "exact");
    check.relative("density at the centre and in each jet", densities, [40, 20, 20], 0.01, "exact");
    check.below("relative L1 error", errorOf(result, exact), full ? 0.04 : 0.06, "exact");
    check.equal(
      "velocities at the centre",
      branchesAt(result, cellAt(0, 0)).map(({ velocity }) => velocity),
      [
        [-1, 0],
        [0, 1],
      ],
      "exact",
    );
  });

  for (const e of [1, 0.5]) {
    register("levelset-wall-rebound", `a jet rebounds with e = ${e}`, async (check) => {
      const result = await runCase("levelset-wall-rebound", { "parameters.e": e }, { full }),
        { density, moment_0_1: momentum } = result.fields,
        cells = result.grid.cells[0],
        ys = centres(result, 1);
      // With the velocities -1 and e, the rising density is (n + M_01)/(1 + e).
      const rising = sum(density.map((n, i) => (n + momentum[i]) / (1 + e))) / cells ** 2;
      const i = Math.floor(0.65 * cells),
        column = range(cells).map((j) => density[i + cells * j]);
      check.relative("M0", result.diagnostics.mass, 0.08, 0.03, "exact");
      check.relative("mass that moves up", rising, 0.03, 0.05, "exact");
      check.relative("integral over the column at x = 0.15", sum(column) / cells, 0.1, 0.03, "exact");
      check.near(
        "its mean height",
        sum(column.map((n, j) => n * ys[j])) / sum(column),
        -0.5 + e * centres(result)[i],
        0.004,
        "exact",
      );
      check.between("its peak times e", e * largest(column), 0.75, 1.02, "exact");
    });
  }
}
