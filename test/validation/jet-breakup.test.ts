// Baranger et al., part 1: the wave model. The properties of the fluids are chosen, because the paper gives none.
import { createSimulation } from "spume";
import { caseFile, runCase } from "../support/cases.js";
import { largest, range, sum } from "../support/numbers.js";
import { fullValidation, validation } from "./check.js";

const radiiOf = ({ particles }) => particles.diameter.map((diameter) => diameter / 2);
const massRatio = ({ diagnostics }) => diagnostics.mass / diagnostics.mass_in;

function checkRadii(check, result, low: number, high: number, label = "") {
  check.between(`${label}smallest radius`, result.diagnostics.min_diameter / 2, low, high, "paper");
  check.between(`${label}largest radius`, result.diagnostics.max_diameter / 2, low, high, "paper");
}

validation("jet-wave-rates", "the wave of two drops", async (check) => {
  const drops = [
      { radius: 1e-3, velocity_x: 50 },
      { radius: 1e-5, velocity_x: 450 },
    ],
    wavesOf = async (set) =>
      (await runCase("jet-single-drop", { injectors: [{ drops }], "time.end": 0, ...set })).particles,
    waves = await wavesOf({});
  for (const [name, values] of Object.entries({
    weber: [37.7747, 30.5975],
    ohnesorge: [3.70625e-3, 3.70625e-2],
    wavelength: [2.907385e-4, 4.226369e-6],
    growth_rate: [21069.59, 1.105884e7],
    breakup_time: [6.183741e-3, 8.104627e-6],
  }))
    check.relative(name, waves[name], values, 1e-5, "exact");
  const { wavelength } = await wavesOf({ "wave.taylor_exponent": 0.7 });
  check.relative("wavelength with Reitz's exponent", wavelength[0], 2.747646e-4, 1e-5, "exact");

  // One step of two breakup times has children, of the radius 0.61 Λ.
  for (const [k, radius] of [1.773505e-4, 2.578085e-6].entries()) {
    const dt = 2 * waves.breakup_time[k],
      result = await runCase("jet-single-drop", {
        injectors: [{ drops: [drops[k]] }],
        time: { end: dt, dt },
        output: {},
      });
    check.relative(`radius of the children of drop ${k + 1}`, radiiOf(result)[1], radius, 1e-5, "exact");
  }
});

validation("jet-single-drop", "the mother's radius and her children", async (check) => {
  const snapshots = [],
    end = await runCase("jet-single-drop", {}, { onSnapshot: (own) => void snapshots.push(own) }),
    radii = [...snapshots, end].map((own) => radiiOf(own)[0]);
  check.relative(
    "radius at 2, 5, 10 and 20 ms",
    radii,
    [0.74274e-3, 0.41152e-3, 0.18379e-3, 0.17507e-3],
    0.01,
    "exact",
  );
  check.near("children at 5 ms", snapshots[1].diagnostics.parcels - 1, 166, 3, "exact");

  const velocity = [30, -40, 12],
    drops = [{ radius: 1e-3, velocity_x: 30, velocity_y: -40, velocity_z: 12 }],
    simulation = await createSimulation(caseFile("jet-single-drop", { injectors: [{ drops }], "time.dt": 1e-3 }), {
      threads: 1,
    }),
    { wavelength, growth_rate: growth } = simulation.particles;
  simulation.step();
  const { particles } = simulation,
    kick = 0.5 * wavelength[0] * growth[0],
    kicks = range(particles.x.length - 1).map((i) =>
      ["x", "y", "z"].map((axis, k) => particles[`velocity_${axis}`][i + 1] - velocity[k]),
    );
  simulation.dispose();
  check.above("children of a long step", kicks.length, 30, "exact");
  check.relative(
    "their kicks",
    kicks.map((own) => Math.hypot(...own)),
    kicks.map(() => kick),
    1e-12,
    "exact",
  );
  const cosines = kicks.map(
    (own) => Math.abs(sum(own.map((part, k) => part * velocity[k]))) / (kick * Math.hypot(...velocity)),
  );
  check.below("cosine of a kick with the velocity", largest(cosines), 1e-12, "exact");
  const mean = range(3).map((k) => sum(kicks.map((own) => own[k])) / kicks.length);
  check.below("their mean over one kick", Math.hypot(...mean) / kick, 3 / Math.sqrt(kicks.length), "exact");
});

validation("jet-still-gas", "conservative emission", async (check) => {
  const snapshots = [],
    result = await runCase("jet-still-gas", {}, { onSnapshot: (own) => void snapshots.push(own) });
  checkRadii(check, result, 0.172e-3, 0.178e-3);
  check.relative("drops", result.diagnostics.drops, 8340, 0.03, "independent");
  check.equal("drops at 0.06 s", snapshots[1].diagnostics.drops, result.diagnostics.drops, "paper");
  check.near("mass over that at the start", massRatio(result), 1, 1e-12, "exact");
  check.relative("momentum along x", result.diagnostics.momentum_x, snapshots[0].diagnostics.momentum_x, 1e-3, "exact");

  const { diagnostics } = await runCase("jet-still-gas", { "wave.criterion": true });
  check.below(
    "with the criterion: largest radius",
    diagnostics.max_diameter / 2,
    0.0728 ** 2 / (4 * 1.1 * 1.8e-5 * 50 ** 3),
    "exact",
  );
  check.relative("with the criterion: drops", diagnostics.drops, 5783, 0.03, "independent");
});

async function checkMeanMass(check, end: number, seeds: number) {
  const ratios = [];
  for (const seed of range(seeds))
    ratios.push(massRatio(await runCase("jet-still-gas", { method: "stochastic", seed, "time.end": end, output: {} })));
  check.near(`mass ratio at ${end} s, mean of ${seeds} seeds`, sum(ratios) / seeds, 1, 0.12, "exact");
}

validation("jet-still-gas", "stochastic emission", async (check) => {
  checkRadii(check, await runCase("jet-still-gas", { method: "stochastic", "time.end": 0.06 }), 0.172e-3, 0.178e-3);
  // By then the mothers have shed over 99 % of what they will.
  await checkMeanMass(check, 0.015, 12);
});

fullValidation("jet-still-gas", "stochastic emission", (check) => checkMeanMass(check, 0.1, 50));

validation("jet-shock", "a jump of the gas to 400 m/s", async (check) => {
  // One step up to the jump, and then those of the reference.
  const simulation = await createSimulation(caseFile("jet-shock", { "time.dt": 0.04 }), { threads: 1 });
  simulation.step();
  check.equal("drops before the jump", simulation.diagnostics.drops, 100, "independent");
  for (let step = 0; step < 500; step++) simulation.step(1e-7);
  for (const [label, result] of [
    ["steps of 1e-7 s: ", simulation],
    ["free steps: ", await runCase("jet-shock")],
    ["no criterion: ", await runCase("jet-shock", { "wave.criterion": false })],
  ] as const) {
    checkRadii(check, result, 2.53e-6, 2.62e-6, label);
    check.relative(`${label}drops`, result.diagnostics.drops, 2630, 0.03, "independent");
    check.relative(
      `${label}the mothers' radii`,
      radiiOf(result).subarray(0, 100),
      Array(100).fill(2.61e-6),
      0.003,
      "independent",
    );
  }
  simulation.dispose();
  // A child's kick adds to its slip, so by chance it has a slightly smaller child of its own. A step as long as the
  // breakup time would multiply the mass, and is divided.
  const stochastic = await runCase("jet-shock", { method: "stochastic", "time.dt": 1e-5 }),
    radii = radiiOf(stochastic).sort();
  check.between(
    "stochastic: first percentile of the radii",
    radii[Math.floor(radii.length / 100)],
    2.53e-6,
    2.62e-6,
    "paper",
  );
  check.between("stochastic: largest radius", radii.at(-1), 2.53e-6, 2.62e-6, "paper");
  check.near("stochastic: mass ratio, within four deviations", massRatio(stochastic), 1, 0.6, "exact");
});

validation("jet-ramp", "a gas that takes 10 ms to reach 400 m/s", async (check) => {
  const result = await runCase("jet-ramp"),
    { drops, mass, banked_mass: banked } = result.diagnostics;
  check.relative("drops", drops, 1888, 0.1, "independent");
  check.below("drops over those after a shock", drops / 2630, 1, "paper");
  check.near("share of the liquid that is banked", banked / mass, 0.29, 0.02, "independent");
  check.relative("median radius", radiiOf(result).sort()[drops >> 1], 2.605e-6, 0.01, "independent");
  checkRadii(check, result, 2.3e-6, 3.1e-6);
});

validation("jet-transport", "breakup with drag", async (check) => {
  for (const [label, time] of [
    ["", { end: 1e-4, dt: 2e-7 }],
    ["free steps: ", { end: 1e-4 }],
  ] as const) {
    const { diagnostics } = await runCase("jet-transport", { time });
    check.relative(`${label}drops`, diagnostics.drops, 9050, 0.03, "independent");
    check.relative(`${label}Sauter radius`, diagnostics.d32 / 2, 3.46e-6, 0.02, "independent");
    check.relative(`${label}centre of mass`, diagnostics.centre_x, 14.8e-3, 0.02, "independent");
    check.relative(`${label}largest x`, diagnostics.max_x, 23e-3, 0.03, "independent");
  }
  const { diagnostics, particles } = await runCase("jet-transport", { time: { end: 2e-3, dt: 2e-6 } }),
    speeds = ["x", "y", "z"].map((axis) => largest(particles[`velocity_${axis}`].map(Math.abs)));
  check.relative("centre of mass at 2 ms", diagnostics.centre_x, 20.4e-3, 0.03, "independent");
  check.below("largest velocity then", largest(speeds), 0.5, "independent");
});

validation("jet-transport", "merged parcels give the same spray", async (check) => {
  const { diagnostics } = await runCase("jet-transport", { "parcels.capacity": 500 });
  check.above("parcels merged", diagnostics.merged_parcels, 1000, "exact");
  check.near("mass over that at the start", massRatio({ diagnostics }), 1, 1e-12, "exact");
  check.relative("drops", diagnostics.drops, 9050, 0.03, "independent");
  check.relative("Sauter radius", diagnostics.d32 / 2, 3.46e-6, 0.02, "independent");
  check.relative("centre of mass", diagnostics.centre_x, 14.8e-3, 0.02, "independent");
});
