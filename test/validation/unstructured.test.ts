import { createSimulation } from "spume";
import { exactRiemann } from "../../src/solvers/exact-riemann.js";
import { runCase, caseFile } from "../support/cases.js";
import { atCentres, integral, mixed, onCentreline, peakOf } from "../support/unstructured.js";
import { type Check, fullValidation, validation } from "./check.js";

function checkMass(check: Check, label: string, { history }) {
  const drift = (values: number[]) => Math.max(...values.map((value) => Math.abs(value / values[0] - 1)));
  if (history.gas_mass) check.below(`${label}drift of the gas's mass`, drift(history.gas_mass), 1e-12, "exact");
  if (history.mass[0] === 0) return;
  check.below(`${label}drift of the particles' mass`, drift(history.mass), 1e-12, "exact");
  check.above(
    `${label}least density over the largest`,
    Math.min(...history.min_density) / history.max_density[0],
    -1e-15,
    "exact",
  );
}

const cloud = (x: number, y: number, u: number, v: number, peak = 1e-3) => ({ x, y, u, v, peak });
/** The clouds, the end, the errors at both orders by the size of the mesh, and the centroid at the end. */
const FLIGHTS = {
  single: [[cloud(0.3, 0.35, 1, 0.75)], 0.4, { 32: [0.635, 0.196], 64: [0.402, 0.082] }, [0.7, 0.65]],
  "head-on": [[cloud(0.3, 0.5, 1, 0), cloud(0.7, 0.5, -1, 0, 5e-4)], 0.4, { 32: [0.484, 0.171], 64: [0.302, 0.078] }],
  rebound: [[cloud(0.3, 0.3, 0.5, -1)], 0.7, { 32: [0.965, 0.325], 64: [0.677, 0.118] }, [0.65, 0.4]],
  "right angle": [[cloud(0.3, 0.5, 1, 0), cloud(0.5, 0.3, 0, 1)], 0.4, { 64: [undefined, 0.075] }],
};

for (const [name, [clouds, end, errors, centroid]] of Object.entries(FLIGHTS)) {
  const flight = (n: number) => async (check: Check) => {
    const images = (at: number, centre: number) =>
      [centre, -centre, 2 - centre].reduce((sum, image) => sum + Math.exp(-((at - image) ** 2) / (2 * 0.06 ** 2)), 0);
    const exact = (x: number, y: number) =>
      clouds.reduce((sum, own) => sum + own.peak * images(x, own.x + own.u * end) * images(y, own.y + own.v * end), 0);
    const initial = clouds.map(({ x, y, u, v, peak }) => ({
      density: `${peak} * exp(-((x - ${x})^2 + (y - ${y})^2) / (2 * 0.06^2))`,
      velocity: [u, v],
    }));
    const references = errors[n];
    for (const order of references[0] ? [1, 2] : [2]) {
      const set = { initial, mesh: mixed(n, n / 8), "scheme.order": order, "time.end": end };
      const result = await runCase("uqmom-cloud-transport", set),
        { grid, fields, diagnostics } = result,
        label = `${n}², order ${order}: `;
      const error = integral(grid, (x, y, cell) => Math.abs(fields.density[cell] - exact(x, y))) / diagnostics.mass;
      if (order === 1) check.relative(`${label}L1 error`, error, references[0], 0.05, "independent");
      else check.below(`${label}L1 error`, error, 1.3 * references[1], "independent");
      checkMass(check, label, result);
      if (order === 1 || n < 64 || !centroid) continue;
      const found = [0, 1].map(
        (axis) => integral(grid, (...at) => at[axis] * fields.density[at[2]]) / diagnostics.mass,
      );
      check.near(`${label}centroid`, found, centroid, 0.004, "exact");
    }
  };
  validation("uqmom-cloud-transport", `free flight, ${name}`, flight(errors[32] ? 32 : 64));
  if (errors[32]) fullValidation("uqmom-cloud-transport", `free flight, ${name}`, flight(64));
}

function extremaOf({ grid, fields }) {
  const u = onCentreline(grid, fields.gas_velocity_x, 0),
    v = onCentreline(grid, fields.gas_velocity_y, 1);
  return { leastU: Math.min(...u), mostV: Math.max(...v), leastV: Math.min(...v) };
}

const ghia = (full: boolean) => async (check: Check) => {
  const result = await runCase("uqmom-cavity-gas", {}, { full }),
    { leastU, mostV, leastV } = extremaOf(result),
    tolerance = full ? 0.04 : 0.12;
  check.relative("least u on x = 0.5", leastU, -0.2109, tolerance, "independent");
  check.relative("most v on y = 0.5", mostV, 0.1753, tolerance, "independent");
  check.relative("least v on y = 0.5", leastV, -0.2453, tolerance, "independent");
  checkMass(check, "", result);
  if (full) return;
  const diffused = extremaOf(await runCase("uqmom-cavity-gas", { "gas.order": 1 }));
  check.relative("least u at first order", diffused.leastU, -0.09, 0.12, "independent");
};
validation("uqmom-cavity-gas", "the centrelines of Ghia, Ghia and Shin", ghia(false));
fullValidation("uqmom-cavity-gas", "the centrelines of Ghia, Ghia and Shin", ghia(true));

validation("uqmom-cavity-gas", "Sod's shock tube on triangles", async (check) => {
  const { grid, fields, time } = await runCase("uqmom-shock-tube");
  const exact = exactRiemann(
    { density: 1, velocity: 0, pressure: 1, gamma: 1.4 },
    { density: 0.125, velocity: 0, pressure: 0.1, gamma: 1.4 },
  );
  const xs = atCentres(grid, (x) => x),
    star = (values: Float64Array) => values.filter((_, cell) => xs[cell] > 0.52 && xs[cell] < 0.82);
  check.relative("star pressure", star(fields.gas_pressure), star(xs).fill(0.30313), 0.02, "exact");
  check.relative("star velocity", star(fields.gas_velocity_x), star(xs).fill(0.92745), 0.02, "exact");
  const error = integral(grid, (x, _, cell) => Math.abs(fields.gas_density[cell] - exact.at((x - 0.5) / time).density));
  check.below("mean error of the density", error / integral(grid, () => 1), 0.004, "exact");
});

validation("uqmom-drag-exchange", "momentum and energy pass between the phases", async (check) => {
  const result = await runCase("uqmom-drag-exchange"),
    { history, fields } = result,
    material = (2.5 * (1 - 1.001002e-3)) / 1.001002e-3;
  const energies = history.gas_total_energy.map((gas, row) => gas + material * history.energy[row]);
  for (const [name, values] of Object.entries({
    "mixture momentum": history.mixture_momentum_x,
    "total energy": energies,
  }))
    check.relative(
      name,
      values,
      values.map(() => values[0]),
      1e-12,
      "exact",
    );
  for (const name of ["velocity_x", "gas_velocity_x"])
    check.near(
      name,
      fields[name],
      fields[name].map(() => 1 / 3.5),
      1e-6,
      "exact",
    );
  checkMass(check, "", result);
});

async function cavity(check: Check, label: string, set, reference?: number[], full = false) {
  const result = await runCase("uqmom-cavity", set, { full }),
    { grid, fields, diagnostics, history } = result,
    [fraction] = history.mass;
  const a = fields.density.map((density) => density / fraction),
    { leastU, leastV } = extremaOf(result);
  const squares = integral(grid, (_, __, cell) => a[cell] ** 2),
    centroid = [0, 1].map((axis) => integral(grid, (...at) => at[axis] * a[at[2]]));
  checkMass(check, `${label}: `, result);
  if (reference) {
    const found = {
      "least u": leastU,
      "least v": leastV,
      "energy of the gas": diagnostics.gas_energy,
      "energy of the particles": diagnostics.energy / fraction,
    };
    for (const [i, [name, value]] of Object.entries(found).entries())
      check.relative(`${label}: ${name}`, value, reference[i], 0.12, "independent");
    check.near(`${label}: centroid`, centroid, reference.slice(4, 6), 0.03, "independent");
    check.relative(`${label}: integral of the squared density`, squares, reference[6], 0.15, "independent");
  }
  const agitation = a.map((own, cell) => own * fields.temperature[cell]);
  check.above(`${label}: x and y of the most agitation`, Math.min(...peakOf(grid, agitation)), 0.9, "paper");
  return { squares, energy: diagnostics.gas_energy, least: Math.min(...a), densest: peakOf(grid, a) };
}

function checkVortex(check: Check, { least, densest: [x, y] }) {
  check.below("least density over the initial", least, 0.01, "independent");
  check.below("distance of the densest cell from the top left corner", Math.hypot(x, 1 - y), 0.15, "independent");
}

const FIRST = { "gas.order": 1, "scheme.order": 1 };

async function bothOrders(check: Check) {
  const first = await cavity(check, "orders 1, 1", FIRST, [-0.079, -0.088, 0.0072, 0.0053, 0.442, 0.435, 1.55]);
  const second = await cavity(check, "orders 2, 2", {}, [-0.154, -0.159, 0.0186, 0.0092, 0.351, 0.409, 2.85]);
  return [first, second] as const;
}

validation("uqmom-cavity", "the laden cavity at both orders", async (check) =>
  checkVortex(check, (await bothOrders(check))[1]),
);

fullValidation("uqmom-cavity", "the laden cavity, by its orders and its coupling", async (check) => {
  const [first, second] = await bothOrders(check);
  const between = await cavity(
    check,
    "orders 2, 1",
    { "scheme.order": 1 },
    [-0.153, -0.159, 0.0185, 0.009, 0.38, 0.407, 2.35],
  );
  const oneWay = await cavity(
    check,
    "one-way",
    { "gas.two_way": false },
    [-0.196, -0.235, 0.0289, 0.0105, 0.293, 0.377, 3.89],
  );
  check.above(
    "least rise of that integral with an order",
    Math.min(between.squares - first.squares, second.squares - between.squares),
    0,
    "paper",
  );
  check.below("energy of the gas, two-way over one-way", second.energy / oneWay.energy, 0.75, "independent");
});

fullValidation("uqmom-cavity", "the laden cavity on 1,700 cells", async (check) => {
  const mesh = mixed(32, 3);
  await cavity(check, "orders 1, 1", { mesh, ...FIRST }, [-0.126, -0.118, 0.0143, 0.0093, 0.371, 0.446, 2.17]);
  checkVortex(
    check,
    await cavity(check, "orders 2, 2", { mesh }, [-0.185, -0.158, 0.0228, 0.0106, 0.326, 0.425, 3.78]),
  );
});

fullValidation("uqmom-cavity", "the laden cavity on 6,800 cells", async (check) => {
  checkVortex(check, await cavity(check, "orders 2, 2", {}, undefined, true));
});

/** The half-width of the stream that strikes a cylinder of radius 0.5 in potential flow, by single trajectories from x = -5. */
function capturedWidth(time: number) {
  const strikes = (start: number) => {
    for (let [x, y, u, v] = [-5, start, 1, 0], dt = 2e-4; x < 0; x += dt * u, y += dt * v) {
      const square = x * x + y * y;
      if (square < 0.25) return true;
      u += (dt * (1 - (0.25 * (x * x - y * y)) / square ** 2 - u)) / time;
      v += (dt * ((-0.5 * x * y) / square ** 2 - v)) / time;
    }
    return false;
  };
  let [low, high] = [0, 0.5];
  while (high - low > 1e-4)
    [low, high] = strikes((low + high) / 2) ? [(low + high) / 2, high] : [low, (low + high) / 2];
  return low;
}

validation("cylinder-deposition", "the share that a cylinder collects from potential flow", async (check) => {
  const stokes = 2;
  const input = caseFile("cylinder-deposition", {
    "parameters.stokes": stokes,
    initial: [],
    gas: { velocity: ["1 - 0.25 * (x^2 - y^2) / (x^2 + y^2)^2", "-0.5 * x * y / (x^2 + y^2)^2"] },
    "boundaries.inlet": { type: "inflow", density: 1, velocity: [1, 0] },
    "boundaries.sides": "outflow",
  });
  const simulation = await createSimulation(input, { threads: 1 });
  while (simulation.time < 7) simulation.step();
  const { mass, mass_in, mass_out, mass_flow_cylinder } = simulation.diagnostics;
  simulation.dispose();
  check.near(
    `efficiency at a Stokes number of ${stokes}`,
    mass_flow_cylinder,
    2 * capturedWidth(stokes / 2),
    0.04,
    "independent",
  );
  check.relative(`mass balance at a Stokes number of ${stokes}`, mass + mass_out, mass_in, 1e-12, "exact");
});
