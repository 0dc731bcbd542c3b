// The finite volumes of the turbulent-particles solver on their own, after Dorogan (2012).
import { run } from "spume";
import { describe } from "vitest";
import { runCase } from "../support/cases.js";
import { centres, largest, largestGap, range, sum } from "../support/numbers.js";
import { fullValidation, validation } from "./check.js";

const meanGap = (a, b, cells = range(a.length)) => sum(cells.map((cell) => Math.abs(a[cell] - b[cell]))) / cells.length;
const tube = (id: string, cells: number, set = {}) => runCase(id, { "mesh.cells": [cells], ...set }, { exact: true });
const errorOf = ({ fields, exact }) => meanGap(fields.density, exact.density);

describe("in one dimension", () => {
  /** The place of the star state, and that state; the errors of A2; its rate; and the error of A1. */
  const TUBES = {
    "hybrid-riemann-sonic-tube": [0.15, [0.499965, 373.88], [6.25e-3, 1.99e-3, 6.02e-4], 0.86, 1.92e-3],
    "hybrid-riemann-double-shock": [0, [2.586481, 0], [8.36e-3, 2.32e-3, 5.35e-4], 1.06, 1.8e-3],
    "hybrid-riemann-strong-shock": [0, [10.347698, 0], [4.88e-2, 1.22e-2, 2.98e-3], 1.01],
    "hybrid-riemann-double-rarefaction": [0, [0.817426, 0], [5.84e-3, 2.3e-3, 8.22e-4], 0.74, 2.3e-3],
    "hybrid-riemann-vacuum": [0.11, [0, 0], [1.76e-2, 8.71e-3, 3.62e-3], 0.63, 8.67e-3],
    "hybrid-riemann-dam-break": [0.4, [1e-7, 547.7225], [6.82e-3, 2.8e-3, 1e-3], 0.74, 2.71e-3],
  } as const;

  for (const [id, [place, star, errors, rate, linearized]] of Object.entries(TUBES)) {
    validation(id, "errors against the exact solution", async (check) => {
      const results = [];
      for (const cells of [200, 800, 3200]) results.push(await tube(id, cells));
      const found = results.map(errorOf),
        { exact, diagnostics, history } = results[1],
        cell = Math.round((place + 0.5) * 800);
      check.relative("exact star state", [exact.density[cell], exact.velocity_x[cell]], star, 2e-6, "exact");
      check.relative("errors at 200, 800 and 3200 cells", found, errors, 0.15, "independent");
      check.near("rate from 800 to 3200", Math.log2(found[1] / found[2]) / 2, rate, 0.1, "independent");
      check.above("least density", Math.min(...results.flatMap((own) => own.history.min_density)), 0, "exact");
      check.near(
        "mass less what has entered",
        diagnostics.mass - diagnostics.net_mass_in - diagnostics.floor_mass,
        history.mass[0],
        1e-12,
        "exact",
      );
      const scale = Math.sqrt(2 * history.energy[0]);
      check.near(
        "momentum less what has entered, scaled",
        (diagnostics.momentum_x - diagnostics.net_momentum_x_in - history.momentum_x[0]) / scale,
        0,
        1e-12,
        "exact",
      );
      for (const speed of ["secant", "amin", "two-speed"])
        check.below(
          `error of ${speed} over whitham's`,
          errorOf(await tube(id, 800, { "scheme.wave_speed": speed })) / found[1],
          1.7,
          "independent",
        );
      if (linearized)
        check.relative(
          "error of A1 at 800 cells",
          errorOf(await tube(id, 800, { method: "vfroe" })),
          linearized,
          0.15,
          "independent",
        );
    });

    fullValidation(id, "convergence to 30,000 cells", async (check) => {
      const [coarse, middle, fine] = [await tube(id, 100), await tube(id, 3200), await tube(id, 30000)].map(errorOf);
      check.below("error at 3200 cells over that at 100", middle / coarse, 0.25, "independent");
      check.between(
        "rate from 3200 to 30,000",
        Math.log(middle / fine) / Math.log(30000 / 3200),
        rate - 0.15,
        1.15,
        "paper",
      );
    });
  }

  validation("hybrid-riemann-sonic-tube", "A1 needs its entropy fix", async (check) => {
    const result = await tube("hybrid-riemann-sonic-tube", 800, { method: "vfroe", "scheme.entropy_fix": false });
    check.above("error without it", errorOf(result), 5e-3, "paper");
  });

  validation("hybrid-riemann-strong-shock", "A1 stops, and A2 hardly overshoots", async (check) => {
    const error = await tube("hybrid-riemann-strong-shock", 800, { method: "vfroe" }).catch((thrown) => thrown);
    check.equal(
      "A1's failure",
      `${error.code}, naming the relaxation flux: ${/relaxation flux/.test(error.message)}`,
      "run-failed, naming the relaxation flux: true",
      "paper",
    );
    check.below(
      "A2's largest density over the exact",
      (await tube("hybrid-riemann-strong-shock", 800)).diagnostics.max_density / 10.347698,
      1.01,
      "independent",
    );
  });

  validation("hybrid-riemann-double-shock", "at a CFL number of 0.9", async (check) => {
    check.relative(
      "error",
      errorOf(await tube("hybrid-riemann-double-shock", 800, { "time.cfl": 0.9 })),
      2.15e-3,
      0.15,
      "independent",
    );
  });

  /** The mean difference that the noise makes: everywhere, within its region, and beyond 0.3. */
  async function noiseEffects(cells: number, noises: number[]) {
    const calm = await tube("hybrid-noisy-tube", cells, { "stress.noise": 0 }),
      x = centres(calm),
      effects = [];
    for (const noise of noises) {
      const { density } = (await tube("hybrid-noisy-tube", cells, { "parameters.noise": noise })).fields,
        over = (holds) =>
          meanGap(
            density,
            calm.fields.density,
            range(cells).filter((cell) => holds(Math.abs(x[cell]))),
          );
      effects.push({ all: over(() => true) / noise, share: over((own) => own > 0.3) / over((own) => own < 0.25) });
    }
    return { calm, effects };
  }

  validation(
    "hybrid-noisy-tube",
    "the effect of the noise is linear, local, and stays on finer meshes",
    async (check) => {
      const { calm, effects } = await noiseEffects(1000, [0.1, 0.5, 1]);
      check.relative(
        "exact star state",
        [calm.exact.density[500], calm.exact.velocity_x[500]],
        [0.80026, 99.4019],
        2e-6,
        "exact",
      );
      check.relative(
        "mean difference over the noise",
        effects.map(({ all }) => all),
        [0.0135, 0.0135, 0.0135],
        0.25,
        "independent",
      );
      check.between(
        "that of 200 cells over that of 1000",
        (await noiseEffects(200, [0.5])).effects[0].all / effects[1].all,
        0.6,
        1.5,
        "independent",
      );
      check.below("outside the noise over inside", largest(effects.map(({ share }) => share)), 0.2, "independent");
    },
  );

  fullValidation("hybrid-noisy-tube", "on 30,000 cells", async (check) => {
    check.relative(
      "mean difference over the noise",
      (await noiseEffects(30000, [0.5])).effects[0].all,
      0.0135,
      0.25,
      "independent",
    );
  });
});

describe("shear", () => {
  /** The flux between two cells, from what one step does to the first: its other face passes its own flux. */
  async function faceFlux(left: number[], right: number[], speed: string) {
    const both = (k: number) => `x < 1 ? ${left[k]} : ${right[k]}`,
      dt = 2e-4;
    const { fields } = await run({
      solver: "turbulent-particles",
      method: "relaxation",
      scheme: { wave_speed: speed },
      mesh: { x: [0, 2], cells: [2] },
      initial: [{ density: both(0), velocity: [both(1), both(2)] }],
      boundaries: { xmin: "zero-gradient", xmax: "zero-gradient" },
      stress: { variance: both(3), covariance: { xy: both(4) } },
      time: { end: dt, dt },
    });
    const [density, u, v, normal, shear] = left,
      after = [1, fields.velocity_x[0], fields.velocity_y[0]].map((value) => value * fields.density[0]);
    return [1, u, v].map(
      (value, k) => density * (value * u + [0, normal, shear][k]) - (after[k] - density * value) / dt,
    );
  }

  validation("hybrid-r2-face", "the flux of one face", async (check) => {
    const left = [1, 50, 20, 1.25e5, 2.5e4],
      right = [0.5, -30, -40, 3e4, -5e3];
    check.relative(
      "with amin",
      await faceFlux(left, right, "amin"),
      [87.35906909, 104622.3359, 23734.77236],
      1e-9,
      "independent",
    );
    check.relative(
      "with two speeds",
      await faceFlux(left, right, "two-speed"),
      [111.7740814, 92759.95936, 19562.48022],
      1e-9,
      "independent",
    );
    for (const speed of ["amin", "two-speed"]) {
      const [mass, , along] = await faceFlux(left, [1, -50, 20, 1.25e5, -2.5e4], speed);
      check.near(`of mass and of momentum along a mirror, ${speed}`, [mass, along], [0, 0], 1e-9, "exact");
    }
  });

  validation("hybrid-shear-layer", "the shear waves carry the jump", async (check) => {
    for (const method of ["relaxation", "vfroe"]) {
      const found = [];
      for (const cells of [200, 800]) {
        const result = await tube("hybrid-shear-layer", cells, { method });
        found.push(
          meanGap(
            result.fields.velocity_y,
            centres(result).map((x) => -10 * Math.sign(x)),
          ),
        );
      }
      check.relative(`mean change at 200 and 800 cells, ${method}`, found, [0.4732, 0.2371], 0.02, "independent");
    }
  });
});

describe("in two dimensions", () => {
  const CALM = { "parameters.noise": 0 };
  const pointsOf = (result) => centres(result, 1).flatMap((y) => centres(result).map((x) => [x, y]));

  validation("hybrid-oblique-tube", "against the exact solution along the diagonal", async (check) => {
    const [density, velocity] = [0.664245, 183.901],
      shock = (density * velocity) / (density - 0.35),
      exact = (speed: number) =>
        speed > shock ? 0.35 : Math.min(Math.max(0.5 - speed / (2 * Math.sqrt(3e5)), density), 1);
    const errorWith = async (set) => {
      const result = await runCase("hybrid-oblique-tube", set),
        points = pointsOf(result),
        expected = points.map(([x, y]) => exact((x + y) / Math.SQRT2 / 4e-4));
      return meanGap(
        result.fields.density,
        expected,
        range(points.length).filter((cell) => Math.abs(points[cell][0] - points[cell][1]) < 0.3 - 1e-9),
      );
    };
    const calm = [
      await errorWith(CALM),
      await errorWith({ ...CALM, "scheme.wave_speed": "two-speed" }),
      await errorWith({ ...CALM, method: "vfroe" }),
    ];
    check.relative("errors of amin, two speeds and R1", calm, [7.08e-3, 6.41e-3, 6.46e-3], 0.1, "independent");
    check.relative("error with noise", await errorWith({}), 0.019, 0.25, "independent");
  });

  function collapseOf(result) {
    const { density } = result.fields,
      [nx, ny] = result.grid.cells,
      excess = Array.from(density, (value: number) => value - 0.35),
      points = pointsOf(result),
      moment = (value) => sum(excess.map((own, cell) => own * value(...points[cell]))) / sum(excess);
    return {
      rms: Math.sqrt(sum(excess.map((own) => own * own)) / excess.length),
      centroid: moment((x) => x),
      moments: [moment((x) => x * x), moment((x, y) => x * y), moment((x, y) => y * y)],
      asymmetry: largestGap(
        density,
        density.map((_, cell) => density[(cell % nx) + nx * (ny - 1 - Math.floor(cell / nx))]),
      ),
    };
  }

  validation("hybrid-moving-collapse", "extremes, size and place of the wake", async (check) => {
    for (const [name, set, tolerance] of [
      ["calm", CALM, 0.03],
      ["noisy", {}, 0.06],
    ] as const) {
      const result = await runCase("hybrid-moving-collapse", set),
        { rms, centroid, asymmetry } = collapseOf(result),
        found = [result.diagnostics.min_density, result.diagnostics.max_density, rms, centroid];
      check.relative(
        `least and largest density, rms and centroid, ${name}`,
        found,
        [0.0772, 0.881, 0.1175, -0.1005],
        tolerance,
        "independent",
      );
      if (set === CALM) check.below("asymmetry, calm", asymmetry, 1e-12, "exact");
      else check.above("asymmetry, noisy", asymmetry, 1e-3, "exact");
    }
  });

  fullValidation("hybrid-moving-collapse", "on 1000 × 100 cells", async (check) => {
    const calm = await runCase("hybrid-moving-collapse", CALM, { full: true }),
      noisy = await runCase("hybrid-moving-collapse", {}, { full: true });
    // While no wave has left, the excess of mass moves with the excess of momentum.
    const drift = (4e-4 * (100 - 290)) / 0.65;
    check.below("asymmetry, calm", collapseOf(calm).asymmetry, 1e-12, "exact");
    check.relative(
      "centroid, calm and noisy",
      [calm, noisy].map((own) => collapseOf(own).centroid),
      [drift, drift],
      0.03,
      "exact",
    );
    check.above("least density, noisy", noisy.diagnostics.min_density, 0, "exact");
  });

  /** The main axis and the eigenvalues of what the second moments have gained. */
  async function growth(set, full: boolean) {
    const start = collapseOf(await runCase("hybrid-anisotropic-collapse", { ...set, "time.end": 0 }, { full })),
      result = await runCase("hybrid-anisotropic-collapse", set, { full }),
      [xx, xy, yy] = collapseOf(result).moments.map((value, k) => value - start.moments[k]),
      radius = Math.hypot((xx - yy) / 2, xy);
    return {
      result,
      axis: (Math.atan2(2 * xy, xx - yy) * 90) / Math.PI,
      values: [(xx + yy) / 2 + radius, (xx + yy) / 2 - radius],
    };
  }

  validation("hybrid-anisotropic-collapse", "the disc spreads along the stress's main axis", async (check) => {
    const { result, axis, values } = await growth(CALM, false),
      found = [...values, result.fields.density[100 + 200 * 100], result.diagnostics.max_density];
    check.near("main axis in degrees", axis, 22.5, 0.5, "exact");
    check.relative(
      "eigenvalues, central and largest density",
      found,
      [0.02541, 0.0113, 0.2547, 0.578],
      0.03,
      "independent",
    );
    check.near("main axis in degrees, noisy", (await growth({}, false)).axis, 22.5, 3, "exact");
    const coarse = await growth({ "mesh.cells": [100, 100] }, false);
    check.between(
      "ratio of the eigenvalues, noisy, on 100 × 100 cells",
      coarse.values[0] / coarse.values[1],
      1.9,
      2.7,
      "independent",
    );
  });

  fullValidation("hybrid-anisotropic-collapse", "on 1000 × 1000 cells", async (check) => {
    check.near("main axis in degrees, calm", (await growth(CALM, true)).axis, 22.5, 0.5, "exact");
    check.near("main axis in degrees, noisy", (await growth({}, true)).axis, 22.5, 3, "exact");
  });
});
