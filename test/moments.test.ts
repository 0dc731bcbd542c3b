import fc from "fast-check";
import {
  SpumeError,
  convert,
  correct,
  invert,
  invertBatch,
  momentExponents,
  momentsOf,
  realizability,
  reconstruct,
  statistics,
} from "spume/moments";
import { describe, expect, test } from "vitest";
import { UNIVARIATE_METHODS } from "../src/moments/methods.js";
import { atomMoments, largestGap, pointMoments, range, seeded, sum } from "./support/numbers.js";

const METHODS = Object.keys(UNIVARIATE_METHODS);
const close = (values: number[], digits = 10) => values.map((value) => expect.closeTo(value, digits));
const relativeGap = (found: number[], expected: number[]) =>
  Math.max(...expected.map((value, i) => Math.abs(found[i] / value - 1)));
const lognormal = (median: number, gsd: number, weight = 1) => ({ name: "lognormal", median, gsd, weight }) as const;

describe("invert", () => {
  test("gives plain arrays and a status", () => {
    expect(invert([1, 0, 1, 0, 3, 0])).toEqual({
      status: "ok",
      weights: close([1 / 6, 2 / 3, 1 / 6]),
      abscissas: close([-Math.sqrt(3), 0, Math.sqrt(3)]),
      momentsUsed: 6,
    });
    expect(invert([1, 0, 1, 0, 3, 0], { nodes: 2 })).toMatchObject({
      status: "ok",
      abscissas: close([-1, 1]),
      momentsUsed: 4,
    });
    expect(invert([2, 6, 18, 54])).toMatchObject({ status: "reduced", weights: [2], abscissas: [3] });
    expect(invert([1, 2, 5, 12, 60, 400], { support: "positive" })).toEqual({
      status: "unrealizable",
      weights: close([0.2, 0.8]),
      abscissas: close([0, 2.5]),
      momentsUsed: 3,
    });
    expect(invert([1, NaN, 1, 0])).toEqual({ status: "invalid", weights: [], abscissas: [], momentsUsed: 0 });
  });

  test("fixes Radau's node at either end, or anywhere on the line", () => {
    const moments = range(5).map((k) => 2 / (k + 2));
    for (const options of [{ support: [0, 1], fixed: 1 }, { fixed: 0.5 }]) {
      const { weights, abscissas } = invert(moments, { method: "radau", ...options });
      expect(abscissas).toContain(options.fixed);
      expect(atomMoments(weights, abscissas, 5)).toEqual(close(moments));
    }
  });

  test("continues Gaussian GQMOM with the exponent given", () => {
    const { weights, abscissas } = invert([1, 0, 1], { method: "gqmom-gaussian", nodes: 4, exponent: 2 });
    expect(convert(atomMoments(weights, abscissas, 7), { to: "recurrence" })).toEqual(close([1, 0, 1, 0, 4, 0, 9]));
  });

  test("finds that a mixture has fewer kernels than its moments allow", () => {
    const two = momentsOf({ name: "mixture", parts: [lognormal(2e-5, 1.3, 3), lognormal(9e-5, 1.3, 1)] }, 7);
    expect(invert(two, { method: "eqmom-lognormal" })).toMatchObject({
      status: "reduced",
      momentsUsed: 7,
      weights: close([0.75, 0.25], 8),
      sigma: expect.closeTo(Math.log(1.3), 8),
    });
    expect(invert([1, 0, 4, 0, 48], { method: "eqmom-gaussian" })).toMatchObject({
      weights: [1],
      sigma: expect.closeTo(2, 10),
    });
  });

  test.each([
    [[1, 0], { method: "qmon" }, 'Did you mean "qmom"?'],
    [[1, 0], { suport: "real" }, 'Did you mean "support"?'],
    [[1, 0], { support: [1, 0] }, "finite interval"],
    [[1, 0], { nodes: 2 }, "from 1 to 1"],
    [[1, 0], null, "must be an object"],
    [[1], {}, "number of moments"],
    [[1, "0"], {}, "entry 1"],
    ["1 0", {}, "array of numbers"],
    [[1, 1, 2], { method: "eqmom-gamma", support: "real" }, 'is "positive"'],
    [[1, 1, 2], { method: "radau", support: "real" }, "needs the option fixed"],
    [[1, 1, 2], { method: "cqmom" }, "needs nodes"],
    [[1, 1, 2], { method: "cqmom", nodes: [2, 2] }, "takes 10 moments"],
  ])("throws for bad arguments (%#)", (moments, options, message) => {
    expect(() => invert(moments, options)).toThrow(
      expect.objectContaining({ code: "invalid-argument", message: expect.stringContaining(message) }),
    );
  });
});

describe("properties", () => {
  test("random atoms come back at every scale from 1e-30 to 1e15", () => {
    const random = seeded(3);
    for (let trial = 0; trial < 3000; trial++) {
      const n = 1 + (trial % 4),
        mass = 10 ** random(-30, 15),
        size = 10 ** random(-30, 15);
      const weights = range(n).map(() => mass * random(0.05, 1)),
        abscissas = range(n).map((i) => size * (i + random(0.2, 0.8)));
      const found = invert(atomMoments(weights, abscissas, 2 * n + (trial % 3 === 0 ? 1 : 0)), {
        support: trial % 2 ? "positive" : "real",
      });
      expect(found.status).toBe("ok");
      expect(relativeGap([...found.weights, ...found.abscissas], [...weights, ...abscissas])).toBeLessThan(1e-8);
    }
  });

  test("on the half line, the quick screen passes no set that the full rule would not", () => {
    const random = seeded(11),
      seen = new Set();
    for (let trial = 0; trial < 6000; trial++) {
      // A light atom, or one near 0 or near another, takes a set through the tolerance to the boundary.
      const count = 3 + (trial % 8),
        small = 10 ** random(-12, 0),
        weights = range((count + 1) >> 1).map((i) => (i === 0 && trial % 3 === 0 ? small : 10 ** random(-2, 0))),
        abscissas = weights.map(() => 10 ** random(-1, 1));
      if (trial % 3 > 0) abscissas[0] = abscissas[1] * (trial % 3 === 1 ? small : 1 + Math.sqrt(small));
      const set = atomMoments(weights, abscissas, count),
        options = { support: "positive", momentCount: count, tolerance: 10 ** random(-14, -4) } as const;
      // An empty set in the tile fails the quick screen for all.
      const alone = invertBatch(set, options),
        beside = invertBatch([...set, ...set.map(() => 0)], options);
      expect([beside.status[0], beside.weights.slice(0, alone.nodes)]).toEqual([alone.status[0], alone.weights]);
      seen.add(alone.status[0]);
    }
    expect([...seen]).toEqual(expect.arrayContaining(["ok", "reduced"]));
  });

  /** Good sets, boundary sets, spoilt ones and noise, at wild scales. */
  const anySet = (count: number) => {
    const atoms = fc.array(
      fc.tuple(fc.double({ min: 1e-12, max: 1, noNaN: true }), fc.integer({ min: 0, max: 1000 })),
      { minLength: 1, maxLength: 12 },
    );
    const scale = fc.oneof(
      fc.constant(1),
      fc.integer({ min: -320, max: 308 }).map((power) => 10 ** power),
    );
    const good = fc.tuple(atoms, scale, scale).map(([list, mass, size]) =>
      atomMoments(
        list.map(([w]) => w * mass),
        list.map(([, x]) => (x / 1000) * size),
        count,
      ),
    );
    const spoilt = fc
      .tuple(good, fc.nat(count - 1), fc.oneof(fc.double(), fc.constantFrom(1 + 1e-9, 1 - 1e-12, 0.9, 1.1)))
      .map(([set, k, factor]) => set.with(k, set[k] * factor));
    return fc.oneof(good, spoilt, fc.array(fc.double(), { minLength: count, maxLength: count }));
  };

  test.each(METHODS)(
    "%s: any table gives finite, ordered nodes, the same alone, in a batch and from either build",
    (method) => {
      const table = fc
        .integer({ min: 3, max: 10 })
        .chain((count) => fc.array(anySet(count), { minLength: 1, maxLength: 40, size: "max" }));
      const supports = method === "qmom" ? ["real", "positive", [0, 1], [-1, 2]] : [undefined];
      fc.assert(
        fc.property(table, fc.constantFrom(...supports), (sets, support) => {
          const options = { method, support, momentCount: sets[0].length },
            batch = invertBatch(sets.flat(), options);
          expect(invertBatch(sets.flat(), { ...options, kernels: "scalar" })).toEqual(batch);
          for (const [index, set] of sets.entries()) {
            const {
              status,
              weights,
              abscissas,
              sigma = 0,
              lastMomentError = 0,
              momentsUsed,
            } = invert(set, { method, support });
            const padded = (values: number[]) => Float64Array.from(range(batch.nodes), (k) => values[k] ?? 0),
              part = [index * batch.nodes, (index + 1) * batch.nodes];
            expect([
              batch.status[index],
              batch.weights.slice(...part),
              batch.abscissas.slice(...part),
              batch.sigma?.[index] ?? 0,
            ]).toEqual([status, padded(weights), padded(abscissas), sigma]);
            expect(status === "invalid").toBe(!set.every(Number.isFinite));
            expect(
              [...weights, ...abscissas, sigma, lastMomentError].every(Number.isFinite) &&
                weights.every((weight) => weight >= 0),
            ).toBe(true);
            expect(abscissas.toSorted((a, b) => a - b)).toEqual(abscissas);
            if (momentsUsed > 0 && set[0] > 1e-300) expect(sum(weights) / set[0]).toBeCloseTo(1, 9);
          }
        }),
        { seed: 4, numRuns: 120 },
      );
    },
  );

  test.each(METHODS)("%s gives back the moments that it says it used", (method) => {
    const random = seeded(5);
    for (let trial = 0; trial < 300; trial++) {
      const count = 3 + (trial % 7),
        atoms = 1 + Math.floor(random(0, 8));
      const moments = atomMoments(
        range(atoms).map(() => random(0.01, 1)),
        range(atoms).map(() => random(0.01, 0.99)),
        count,
      );
      if (trial % 4 === 0) moments[count - 1] *= random(0.5, 1.5);
      const found = method.startsWith("eqmom") ? reconstruct(moments, { method }) : invert(moments, { method });
      const { weights, abscissas } = found.quadrature?.(6) ?? found,
        used = found.momentsUsed;
      expect(used).toBeGreaterThanOrEqual(2);
      expect(relativeGap(atomMoments(weights, abscissas, used), moments.slice(0, used)), `trial ${trial}`).toBeLessThan(
        1e-7,
      );
    }
  });

  test("every correction gives a realizable set", () => {
    const random = seeded(6);
    const ways = [
      ["boundary", "real"],
      ["boundary", [0, 1]],
      ["gqmom-gaussian"],
      ["gqmom-gamma"],
      ["gqmom-lognormal"],
      ["gqmom-beta"],
      ["nearest", "real"],
      ["nearest", "positive"],
      ["nearest", [0, 1]],
    ];
    for (let trial = 0; trial < 180; trial++) {
      const [method, support = UNIVARIATE_METHODS[method].support] = ways[trial % ways.length],
        hold = method === "nearest" ? [0, 3] : undefined;
      const moments = momentsOf({ name: "beta", alpha: random(1, 9), beta: random(1, 9) }, 4 + (trial % 4)).map(
        (moment) => moment * random(0.7, 1.3),
      );
      const corrected = correct(moments, { method, support, hold });
      expect(realizability(corrected.moments, { support }).status, `trial ${trial}`).not.toBe("outside");
      expect(corrected.changed.length > 0).toBe(realizability(moments, { support }).status === "outside");
      for (const order of hold ?? [0]) expect(corrected.changed).not.toContain(order);
    }
  });

  test("CQMOM returns random trees of points in any order of the variables, in SI units", () => {
    const random = seeded(7);
    for (let trial = 0; trial < 200; trial++) {
      const order = [
          [0, 1, 2],
          [2, 0, 1],
          [1, 2, 0],
          [1, 0],
        ][trial % 4],
        nodes = order.map(() => 2 + Math.floor(random(0, 2))),
        units = [1e-5, 30, 1e3];
      let points = [order.map(() => 0)];
      for (const axis of order)
        points = points.flatMap((point) =>
          range(1 + Math.floor(random(0, nodes[axis]))).map((i) =>
            point.with(axis, units[axis] * (i - 1 + random(0, 0.4))),
          ),
        );
      const weights = points.map(() => 1e9 * random(0.2, 1)),
        options = { method: "cqmom", nodes, order } as const;
      const found = invert(pointMoments(weights, points, momentExponents(options)), options);
      expect(found.weights.length, `trial ${trial}`).toBe(points.length);
      expect(relativeGap(found.weights, weights)).toBeLessThan(1e-5);
      for (const axis of order)
        expect(
          largestGap(
            found.abscissas.map((point) => point[axis]),
            points.map((point) => point[axis]),
          ) / units[axis],
        ).toBeLessThan(1e-5);
    }
  });

  test("CQMOM gives a status for any numbers", () => {
    const options = { method: "cqmom", nodes: [2, 2] } as const;
    fc.assert(
      fc.property(
        fc.array(fc.oneof(fc.double(), fc.integer({ min: 0, max: 4 })), { minLength: 10, maxLength: 10 }),
        (moments) => {
          const { weights, abscissas } = invert(moments, options);
          return [...weights, ...abscissas.flat()].every(Number.isFinite) && weights.every((weight) => weight >= 0);
        },
      ),
      { seed: 8, numRuns: 3000 },
    );
    expect(
      invert(
        range(10).map(() => 0),
        options,
      ).status,
    ).toBe("empty");
    expect(invert([1, 0, 1, 0, 0, 0, -1, 0, 0, 0], options).status).toBe("unrealizable");
  });
});

describe("invertBatch", () => {
  test("writes into the caller's arrays, across its pieces", () => {
    const rows = Float64Array.from(
      range(5001).flatMap((i) => (i === 4097 ? [0, 0, 0, 0] : [1, i, i * i + 1, i ** 3 + 3 * i])),
    );
    const out = { weights: new Float64Array(10002).fill(9), abscissas: new Float64Array(10002) },
      result = invertBatch(rows, { momentCount: 4, out });
    expect(result.weights).toBe(out.weights);
    expect([result.status[4097], out.weights[2 * 4097], result.nodesUsed[4097], out.abscissas[10001]]).toEqual([
      "empty",
      0,
      0,
      expect.closeTo(5001, 3),
    ]);
    expect(result.status.filter((status) => status === "ok")).toHaveLength(5000);
  });

  test("takes an empty table, and refuses a ragged one", () => {
    expect(invertBatch([], { momentCount: 4 })).toMatchObject({ nodes: 2, status: [] });
    expect(() => invertBatch([1, 2, 3], { momentCount: 2 })).toThrow("whole number of sets");
    expect(() => invertBatch([1, 2], {})).toThrow("momentCount");
    expect(() => invertBatch([1, 2], { momentCount: 0 })).toThrow(SpumeError);
  });
});

test.each(["central", "standardized", "recurrence", "zeta", "canonical"])("the %s form converts back", (form) => {
  const moments = momentsOf({ name: "beta", alpha: 2, beta: 5, min: 1, max: 4 }, 8, { numberDensity: 3 }),
    support = [1, 4] as const;
  expect(relativeGap(convert(convert(moments, { to: form, support }), { from: form, support }), moments)).toBeLessThan(
    1e-11,
  );
});

test("the forms of known distributions", () => {
  expect(convert(momentsOf({ name: "normal", mean: 3, deviation: 2 }, 7), { to: "standardized" })).toEqual(
    close([1, 3, 4, 0, 3, 0, 15]),
  );
  expect(convert(momentsOf({ name: "gamma", shape: 2.5, scale: 1 }, 5), { to: "zeta" })).toEqual(
    close([1, 2.5, 1, 3.5, 2]),
  );
  expect(statistics(momentsOf({ name: "gamma", mean: 4, deviation: 2 }, 5))).toMatchObject({
    skewness: expect.closeTo(1, 10),
    kurtosis: expect.closeTo(4.5, 10),
  });
  expect(momentsOf({ name: "uniform", min: 1, max: 3 }, 3)).toEqual(close([1, 2, 13 / 3]));
  expect(statistics(momentsOf({ name: "single", size: 0.1 }, 5))).toEqual({
    mean: 0.1,
    deviation: 0,
    ...Object.fromEntries(["d10", "d20", "d30", "d32", "d43"].map((name) => [name, expect.closeTo(0.1, 12)])),
  });
  expect((Math.PI / 6) * momentsOf({ name: "single", size: 5e-5 }, 4, { volumeFraction: 0.01 })[3]).toBeCloseTo(
    0.01,
    14,
  );
});

test.each([0.8, 1.5, 3, 3.5])(
  "Rosin-Rammler with exponent %d and a smallest size agrees with a fine table of it",
  (exponent) => {
    const edges = range(4001).map((i) => 2 * 5000 ** (i / 4000)),
      above = edges.map((edge) => Math.exp(-((edge / 60) ** exponent)));
    const table = {
      name: "table",
      edges,
      values: above.map((share) => share / above[0]),
      basis: "volume",
      form: "retained",
      within: "log",
    } as const;
    expect(
      relativeGap(momentsOf({ name: "rosin-rammler", size: 60, exponent, min: 2 }, 6), momentsOf(table, 6)),
    ).toBeLessThan(1e-4);
  },
);

test("tables by number, as densities and at midpoints", () => {
  const table = { name: "table", edges: [0, 1, 3], basis: "number" } as const;
  expect(momentsOf({ ...table, values: [5, 5], form: "density" }, 3)).toEqual(close([1, 1.5, 3]));
  expect(momentsOf({ ...table, values: [20, 20], within: "midpoint" }, 3)).toEqual(close([1, 1.25, 2.125]));
});

test.each([
  [{ name: "lognormal", mu: 300, sigma: 0.3 }, "did you mean { mean: 300"],
  [
    { name: "lognormal", mean: 80, sigma: 0.3 },
    "is given by mu and sigma, or by median and gsd, or by mean and deviation",
  ],
  [{ name: "lognormal", mean: 1e-70, deviation: 1e-70 }, "underflows"],
  [{ name: "normal", mean: 1, deviation: -1 }, "at least 0"],
  [{ name: "table", edges: [1, 3, 2], values: [1, 1], basis: "mass" }, "must ascend"],
  [{ name: "table", edges: [1, 2, 3], values: [1, -1], basis: "mass" }, "must not be negative"],
  [{ name: "table", edges: [0, 2, 3], values: [1, 1], basis: "mass" }, "lower edge"],
  [{ name: "table", edges: [1, 2, 3], values: [0, 1, 0.9], basis: "mass", form: "passing" }, "must not fall"],
  [
    { name: "table", edges: [1, 2, 3], values: [5, 50, 100], basis: "mass", form: "passing" },
    "finer than the first edge",
  ],
])("a distribution that cannot be is refused (%#)", (distribution, message) => {
  expect(() => momentsOf(distribution, 6)).toThrow(message);
});

describe("reconstruct", () => {
  test("gives the percentiles of a lognormal by number and by volume", () => {
    const mixture = reconstruct(momentsOf({ name: "lognormal", median: 4e-5, gsd: 1.6 }, 5), {
      method: "eqmom-lognormal",
    });
    const expected = [4e-5, 4e-5 * 1.6, 4e-5 * Math.exp(3 * Math.log(1.6) ** 2)];
    expect(
      relativeGap(
        [mixture.percentile(0.5), mixture.percentile(0.841344746068543), mixture.percentile(0.5, "volume")],
        expected,
      ),
    ).toBeLessThan(1e-9);
  });

  test("shares out the volume of gamma kernels, and of beta kernels on any interval", () => {
    expect(reconstruct([1, 1, 2], { method: "eqmom-gamma" }).cumulative(2, "volume")).toBeCloseTo(
      1 - (19 / 3) * Math.exp(-2),
      10,
    );
    const flat = reconstruct(momentsOf({ name: "uniform", min: 2, max: 6 }, 3), {
      method: "eqmom-beta",
      support: [2, 6],
    });
    expect([flat.density(3), flat.density(7), flat.cumulative(4, "volume")]).toEqual(
      close([0.25, 0, (256 - 16) / (1296 - 16)]),
    );
  });

  test("keeps point masses apart from the density", () => {
    const atoms = reconstruct(atomMoments([1, 3], [2, 7], 5), { method: "eqmom-gamma" });
    expect([atoms.density(2), atoms.cumulative(3), atoms.percentile(0.5), ...atoms.atoms.weights]).toEqual(
      close([0, 0.25, 7, 1, 3]),
    );
  });

  test("has a Laplace quadrature of many nodes", () => {
    const { weights, abscissas } = reconstruct([1, 0, 2], { method: "eqmom-laplace" }).quadrature(60);
    expect(atomMoments(weights, abscissas, 21)[20] / 2432902008176640000).toBeCloseTo(1, 8);
  });
});
