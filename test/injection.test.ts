// The injector that the spray solvers share.
import { run } from "spume";
import { expect, test } from "vitest";
import { largest, range, sum } from "./support/numbers.js";
import { DRYER, PIPE, WATER, expectRefusal } from "./support/sprays.js";

/** In a vacuum the drops keep what the injector gave them. */
const released = (injector, end = 0, more = {}) =>
  run(
    { ...WATER, gas: { density: 0, viscosity: 1 }, drag: "none", injectors: [injector], time: { end }, ...more },
    { threads: 1 },
  );
const mean = (values) => sum(values) / values.length;
const velocitiesOf = ({ velocity_x: u, velocity_y: v, velocity_z: w }) => Array.from(u, (own, i) => [own, v[i], w[i]]);
const dot = (a, b) => sum(a.map((own, k) => own * b[k]));

test.each(["even", "random"])(
  "a solid cone fills its solid angle about any direction, with %s sampling",
  async (sampling) => {
    const direction = [-1, 2, -2],
      { particles } = await released({
        count: 4000,
        parcels: 4000,
        sizes: 1e-4,
        speed: 5,
        cone: 1,
        direction,
        sampling,
      }),
      velocities = velocitiesOf(particles),
      cosines = velocities.map((own) => dot(own, direction) / 15);
    expect(largest(velocities.map((own) => Math.abs(Math.hypot(...own) - 5)))).toBeLessThan(1e-13);
    expect(Math.min(...cosines)).toBeCloseTo(Math.cos(1), 2);
    for (const axis of range(3))
      expect(
        Math.abs(mean(velocities.map((own) => own[axis])) / 5 - ((1 + Math.cos(1)) / 6) * direction[axis]),
      ).toBeLessThan(sampling === "even" ? 1e-3 : 0.02);
  },
);

test("the rays of an orifice meet behind it, and a hollow cone keeps between its angles", async () => {
  const { particles: solid } = await released({
    count: 50,
    sizes: 1e-4,
    speed: 1,
    radius: 0.2,
    cone: Math.atan(0.5),
    position: [1],
  });
  for (const i of range(50)) {
    expect(Math.hypot(solid.y[i], solid.z[i])).toBeCloseTo(0.2 * Math.sqrt((i + 0.5) / 50), 14);
    expect(solid.y[i] * solid.velocity_x[i]).toBeCloseTo(0.4 * solid.velocity_y[i], 14);
  }
  const { particles: hollow } = await released({ count: 4, sizes: 1e-4, speed: 1, cone: [0.4, 0.8] });
  for (const i of range(4)) expect(Math.acos(hollow.velocity_x[i])).toBeCloseTo(0.45 + 0.1 * i, 13);
});

test("a burst takes the midpoints of equal shares of its sizes", async () => {
  const { particles } = await released({ count: 10, sizes: { name: "uniform", min: 1, max: 2 } });
  for (const i of range(10)) expect(particles.diameter[i]).toBeCloseTo(1.05 + 0.1 * i, 3);
  expect([...(await released({ count: 4, sizes: [2, 1] })).particles.diameter]).toEqual([1, 1, 2, 2]);
});

test("a mass rate gives its mass exactly, and the Sauter diameter of a sieve table", async () => {
  const sizes = { name: "table", basis: "mass", edges: [1e-5, 1e-4, 1e-3], values: [20, 80] },
    { diagnostics } = await released({ mass_flow: 0.3, sizes, speed: 1, start: 0.5, end: 1.5 }, 2);
  expect(diagnostics.mass).toBeCloseTo(0.3, 12);
  expect(diagnostics.d32 * Math.LN10 * (0.2 / 9e-5 + 0.8 / 9e-4)).toBeCloseTo(1, 2);
});

test("a rate and a speed may change, and each parcel leaves at its own time", async () => {
  const { diagnostics, particles } = await released({ rate: "1000 * t", sizes: 1e-4, speed: 2, parcels: 500 }, 2);
  expect(diagnostics.drops / 2000).toBeCloseTo(1, 10);
  for (const i of [0, 333, 999]) expect(particles.x[i]).toBeCloseTo(2 * (2 - (i + 0.5) / 500), 10);
  const pulses = await released({ rate: 6, sizes: 1e-4, speed: "t", period: 0.5, parcels: 1 }, 1, {
    time: { end: 1, dt: 0.2 },
  });
  expect([...pulses.particles.weight]).toEqual([3, 3]);
  expect([...pulses.particles.x].map((x) => +x.toFixed(12))).toEqual([0.25 * 0.75, 0.75 * 0.25]);
  expect((await released({ count: 2, sizes: 1e-4, period: 0.3, end: 1 }, 2)).diagnostics.drops).toBe(8);
});

test("less than a parcel in a step still gives the rate", async () => {
  const { diagnostics } = await released({ rate: 17, sizes: 1e-4 }, 1, { parcels: { weight: 1 } });
  expect(diagnostics.parcels).toBe(17);
});

test("a warm stream crosses the orifice with its faster drops, and a warm burst is Maxwellian", async () => {
  const warm = { sizes: 1e-4, variance: 4, parcels: 40_000 };
  const { particles: burst } = await released({ ...warm, count: 1, speed: 1 }, 0);
  expect(mean(burst.velocity_x)).toBeCloseTo(1, 1);
  expect(mean(burst.velocity_z.map((w) => w * w)) / 4).toBeCloseTo(1, 1);
  // With a = U/σ the mean is σ ((a² + 1) Φ + a φ)/(a Φ + φ).
  for (const [speed, expected] of [
    [0, 2 * Math.sqrt(Math.PI / 2)],
    [2, (2 * (2 * 0.841345 + 0.241971)) / (0.841345 + 0.241971)],
  ]) {
    const { particles } = await released({ ...warm, rate: 1, speed }, 1, { time: { end: 1, dt: 1 } });
    expect(Math.min(...particles.velocity_x)).toBeGreaterThan(0);
    expect(Math.abs(mean(particles.velocity_x) / expected - 1)).toBeLessThan(0.01);
  }
});

test("one injector gives the same liquid to all three solvers", async () => {
  const injectors = [
    { mass_flow: 1e-4, speed: 10, cone: 0.2, sizes: { name: "lognormal", median: 6e-5, gsd: 1.3 }, parcels: 2e5 },
  ];
  for (const base of [WATER, PIPE, DRYER]) {
    const { diagnostics } = await run({ ...base, injectors, time: { end: 0.01 } }, { threads: 1 });
    expect(diagnostics.parcels_in).toBe(2000);
    expect(Math.abs(diagnostics.mass_in / 1e-6 - 1)).toBeLessThan(0.01);
  }
});

test.each([
  [{ sizes: 1 }, /^injectors\[0\]: give one of rate, mass_flow, count or mass/],
  [{ sizes: 1, rate: 1, count: 1 }, /not rate and count/],
  [{ count: 1 }, /sizes: this key is required/],
  [{ drop: "a.csv" }, /Did you mean "drops"/],
  [{ drops: [{ diameter: 1 }], rate: 1 }, /rate: unknown key/],
  [{ drops: [{ diameter: 1, velocity_x: 1 }], speed: 1 }, /gives the velocities already/],
  [{ sizes: 1, count: 1, cone: 20 }, /in radians/],
  [{ sizes: 1, count: 1, cone: [0.3, 0.1] }, /smaller angle comes first/],
  [{ sizes: 1, count: 1, cone: 2, radius: 1 }, /narrower than pi\/2/],
  [{ sizes: 1, count: 1, direction: [0, 0] }, /must not be zero/],
  [{ sizes: 1, count: 1, parcels: 0 }, /must be positive/],
  [{ sizes: 1, count: 1, parcels: 2.5 }, /whole number of parcels/],
  [{ sizes: 1, rate: 1, period: 0 }, /must be positive/],
  [{ sizes: 1, rate: 1, period: 1e-12 }, /more than 1000000000 pulses/],
  [{ sizes: 1, rate: "0.5 - t" }, /rate: must not be negative/],
  [{ sizes: 1, rate: 1, start: 2, end: 1 }, /later than the start/],
])("the injector %j is refused", (injector, message) =>
  expectRefusal({ ...WATER, injectors: [injector], time: { end: 1 } }, message),
);
