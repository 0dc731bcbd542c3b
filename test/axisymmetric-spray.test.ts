import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { run } from "spume";
import { expect, test } from "vitest";
import { caseFile, runCase } from "./support/cases.js";
import { scratch, spume } from "./support/command.js";
import { largestGap, range, sum } from "./support/numbers.js";
import { DRYER, expectRefusal, expectSameBits, expectStop } from "./support/sprays.js";

const solve = (input) => run({ ...DRYER, ...input }, { threads: 1 });
const spray = (more) => [
  { mass_flow: 1e-4, speed: 8, cone: 0.6, sizes: { name: "lognormal", median: 3e-5, gsd: 1.8 }, parcels: 2e4, ...more },
];

/** The volume of each node's ring, which ends midway to its neighbours. */
function ringsOf({ cells: [width, height], min, max }) {
  const [dx, dy] = [width, height].map((count, axis) => (max[axis] - min[axis]) / count);
  return range(width * height).map((node) => {
    const [i, j] = [node % width, Math.floor(node / width)];
    return (
      (i % (width - 1) ? 1 : 0.5) *
      dx *
      Math.PI *
      dy *
      dy *
      (Math.min(j + 0.5, height - 1) ** 2 - Math.max(j - 0.5, 0) ** 2)
    );
  });
}

test("deposition and removal give the same bits everywhere", async () => {
  const diagnostics = await expectSameBits(
    { ...DRYER, injectors: spray({ sampling: "random", cone: 1.2 }), time: { end: 0.2 } },
    200,
  );
  expect(Math.min(diagnostics.parcels_out, diagnostics.parcels_evaporated)).toBeGreaterThan(10);
});

test("a gas at rest loses just the heat that a drop takes, wherever that is", async () => {
  const number = (max: number) => fc.double({ min: 0, max, noNaN: true });
  await fc.assert(
    fc.asyncProperty(
      number(0.1),
      number(0.05),
      fc.constantFrom("volume", "cell", "nearest"),
      async (x, y, deposition) => {
        const input = {
            gas: { ...DRYER.gas, velocity: [0] },
            scheme: { deposition },
            injectors: [{ drops: [{ x, y, diameter: 1e-4, count: 1e4 }] }],
          },
          start = await solve({ ...input, time: { end: 0 } }),
          end = await solve({ ...input, time: { end: 1e-3, dt: 1e-3 } }),
          rings = ringsOf(end.grid),
          lost = sum(end.fields.gas_temperature.map((own, node) => (600 - own) * rings[node]));
        expect(lost / (5e-4 * (start.particles.cooling[0] + end.particles.cooling[0]))).toBeCloseTo(1, 6);
      },
    ),
    { seed: 3, numRuns: 15 },
  );
});

test.each([true, false])(
  "an even cloud is even at the nodes, the axis included (conservative: %s)",
  async (conservative) => {
    const { fields } = await solve({
      mesh: { x: [0, 0.2], y: [0, 0.05], cells: [2, 4] },
      scheme: { conservative },
      injectors: [{ mass: 1e-6, parcels: 50_000, radius: 0.05, length: 0.2, sizes: 1e-5 }],
      time: { end: 0 },
    });
    const fraction = 1e-9 / (Math.PI * 0.05 ** 2 * 0.2);
    expect(
      largestGap(
        fields.volume_fraction.map((own) => own / fraction),
        Array(15).fill(1),
      ),
    ).toBeLessThan(0.01);
  },
);

test("a drop alone follows the d² law, and is removed when it has gone", async () => {
  const life = (1000 * 1050 * 25e-6 ** 2) / (2 * 0.046 * Math.log(1 + (1050 * 275) / 2.38e6)),
    at = (share: number) => solve({ injectors: [{ count: 1e-3, sizes: 5e-5, speed: 2 }], time: { end: share * life } });
  expect((await at(0.75)).particles.diameter[0] / 2.5e-5).toBeCloseTo(1, 4);
  const { diagnostics, fields } = await at(1.05);
  expect(diagnostics).toMatchObject({ parcels: 0, parcels_evaporated: 1, mass_evaporated: diagnostics.mass_in });
  expect(fields.gas_temperature.every((own) => own > 599)).toBe(true);
});

test("drops in a colder gas grow, and warm it", async () => {
  const { particles, fields } = await solve({
    gas: { ...DRYER.gas, temperature: 290 },
    injectors: spray({ sizes: 4e-5 }),
  });
  expect(Math.min(...particles.diameter)).toBeGreaterThan(4e-5);
  expect(Math.max(...fields.gas_temperature)).toBeGreaterThan(291);
});

test("a swirling drop flies straight, and so away from the axis", async () => {
  const drops = [{ x: 0.01, y: 0.01, diameter: 1e-3, velocity_z: 1 }],
    { particles } = await solve({ drag: "none", injectors: [{ drops }], time: { end: 0.02 } });
  expect(particles.y[0]).toBeCloseTo(Math.hypot(0.01, 0.02), 12);
  expect(particles.y[0] * particles.velocity_z[0]).toBeCloseTo(0.01, 12);
});

test("pulses between the steps leave at their own times", async () => {
  const at = (dt: number) => runCase("axisym-cone", { time: { end: 0.42, dt }, output: {} }),
    [even, odd] = [await at(0.005), await at(0.007)];
  expect(largestGap(even.particles.x, odd.particles.x)).toBeLessThan(1e-4);
  expect(largestGap(even.fields.gas_temperature, odd.fields.gas_temperature)).toBeLessThan(5e-3);
});

test("a free step that fails is cut, and a fixed one stops the run", async () => {
  const heavy = (set) =>
      caseFile("axisym-source-iteration", { "parameters.period": 0.1, "evaporation.cooling": 30, ...set }),
    { diagnostics } = await run(heavy({ time: { end: 3 }, "mesh.x": [0, 1], method: "iterated" }), { threads: 1 });
  expect(diagnostics.rejected_steps).toBeGreaterThan(0);
  expect(diagnostics.lowest_gas_temperature).toBeGreaterThan(0.7 - 1 / 1.5);
  await expectStop(
    heavy({ "time.dt": 0.05 }),
    /the gas around the drops at x = .* is colder than 0.03333.*Lower time.dt/,
  );
  await expectStop(caseFile("axisym-cone", { method: { max_iterations: 2 } }), /do not agree after 2 passes/);
  await expectStop(caseFile("axisym-cone", { "parcels.capacity": 20 }), /needs more than 20 parcels/);
});

test("a cell Peclet number above 2 gets a warning", async () => {
  expect((await runCase("axisym-convergence", { "time.end": 0 })).warnings).toEqual([
    expect.stringMatching(/is 5\. .* 25 cells/),
  ]);
  expect((await solve({ time: { end: 0 } })).warnings).toEqual([]);
});

test("a run is measured against the table of another", () => {
  const folder = scratch(),
    diagnosticsOf = (...args: string[]) =>
      JSON.parse(spume(["run", ...args, "--set", "time.end=0.5", "--json"], folder).stdout).diagnostics;
  diagnosticsOf("axisym-cone", "--out", "base");
  writeFileSync(join(folder, "again.yaml"), JSON.stringify(caseFile("axisym-cone")));
  const against = ["--set", "reference={ file: base/table-nodes.csv }"];
  expect(diagnosticsOf("again.yaml", ...against).error_norm).toBe(0);
  expect(diagnosticsOf("axisym-convergence", ...against).error_norm).toBeGreaterThan(1e-3);
});

test.each([
  [{ gas: { ...DRYER.gas, diffusivity: 0 } }, /diffusivity: must be at least/],
  [{ mesh: { x: [0, 1], y: [0.1, 1], cells: [4, 4] } }, /must start on the axis/],
  [{ mesh: { x: [0, 1], cells: [4] } }, /needs x, along the axis, and y/],
  [{ particles: { density: 1000, temperature: 300 } }, /evaporation.cooling: give it, or .*latent_heat/],
  [{ injectors: spray({ radius: 0.06 }) }, /up to 0.06 around it, outside the mesh/],
  [{ injectors: spray({ parcels: 0 }) }, /must be positive/],
  [{ time: { end: 1, dt: 0 } }, /must be positive/],
  [{ reference: { cells: [2, 2], gas_temperature: [1, 1, 1, 1] } }, /9 nodes, but there are 4/],
])("%j is refused", (change, message) => expectRefusal({ ...DRYER, ...change }, message));
