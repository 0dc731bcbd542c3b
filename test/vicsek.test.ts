// The Vicsek solver and the inversion on the circle, away from the paper's cases.
import { readFileSync } from "node:fs";
import { compare, run } from "spume";
import { invert, invertBatch, reconstruct } from "spume/moments";
import { runToFolder } from "spume/node";
import { describe, expect, test } from "vitest";
import { caseFile } from "./support/cases.js";
import { cellMoments, circleMoments, kernelMoments, vonMises } from "./support/circle.js";
import { scratch, spume } from "./support/command.js";
import { centres, largest, largestGap, range, seeded, sum } from "./support/numbers.js";

const method = "poisson-eqmom";
const solve = (input) => run({ solver: "vicsek", ...input }, { threads: 1 });
const sides = (x, y) => ({ xmin: x, xmax: x, ...(y && { ymin: y, ymax: y }) });
const LINE = { mesh: { x: [-2, 2], cells: [100] }, boundaries: sides("wall"), time: { end: 1 } };

describe("the inversion on the circle", () => {
  test("finds any mixture of kernels again, with the same bits in both builds", () => {
    const random = seeded(3);
    for (let trial = 0; trial < 100; trial++) {
      const n = 1 + (trial % 6),
        radius = random(0.4, 1),
        weights = range(n).map(() => random(0.2, 2) * 1e-9),
        angles = range(n).map((i) => -3 + (6 * (i + random(0.2, 0.8))) / n),
        moments = kernelMoments(radius, weights, angles, n),
        found = invert(moments, { method, lift: 0 });
      expect(found.status).toBe("ok");
      const own = [found.radius, ...found.weights.map((weight) => 1e9 * weight), ...found.abscissas];
      expect(largestGap(own, [radius, ...weights.map((weight) => 1e9 * weight), ...angles])).toBeLessThan(1e-8);
      expect(invert(moments, { method, lift: 0, kernels: "scalar" })).toEqual(found);
    }
  });

  test("takes a uniform state, opposite beams and too few beams", () => {
    expect(invert([3, 0, 0, 0, 0], { method })).toMatchObject({ status: "reduced", radius: 0, lift: 0, weights: [3] });
    expect(reconstruct([3, 0, 0], { method }).density(1)).toBeCloseTo(3 / (2 * Math.PI), 14);
    const beams = kernelMoments(1, [1, 1], [0.5 - Math.PI, 0.5], 4),
      plain = invert(beams, { method, lift: 0 }),
      lifted = reconstruct(beams, { method });
    expect(plain).toMatchObject({ status: "reduced", momentsUsed: 9 });
    expect(
      largestGap([plain.radius, ...plain.weights, ...plain.abscissas], [1, 1, 1, 0.5 - Math.PI, 0.5]),
    ).toBeLessThan(1e-9);
    expect(largestGap([lifted.moment(0)[0], ...range(4).flatMap((k) => lifted.moment(k + 1))], beams)).toBeLessThan(
      1e-8,
    );
  });

  test("gives bad data a status, whatever a lift could hide", () => {
    const rows = [1, 0.5, 0, -0.9, 0, 1, 2e300, 0, 0, 0, -1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, NaN, 0, 0, 0],
      { status, momentsUsed } = invertBatch(rows, { method, momentCount: 5 });
    expect(status).toEqual(["unrealizable", "unrealizable", "unrealizable", "empty", "invalid"]);
    expect([...momentsUsed]).toEqual([3, 1, 0, 0, 0]);
    expect(() => invert([1, 0], { method })).toThrow(/2 N \+ 1/);
    expect(() => invert([1], { method })).toThrow(/from 1 to 63/);
    expect(() => invert([1, 0, 0], { method, lift: -1 })).toThrow(/lift/);
  });

  test("works from the command line", () => {
    const { stdout, status } = spume(["invert", "-", "--method", method, "--lift", "0"], undefined, "2 0 1\n");
    const [header, row] = stdout.trim().split("\n");
    expect([status, header]).toEqual([0, "line,status,nodes,moments_used,radius,lift,weight_1,abscissa_1"]);
    expect(largestGap(row.split(",").slice(4).map(Number), [0.5, 0, 2, Math.PI / 2])).toBeLessThan(1e-12);
  });
});

describe("the moment method", () => {
  test.each(["auto", 0])("streams a cloud into a vacuum as the exact solution does, with the lift %s", async (lift) => {
    const result = await solve({
      ...LINE,
      mesh: { x: [-2, 2], cells: [200] },
      method: { name: method, n: 16, lift },
      initial: [{ where: "x < 0", density: 1 }],
    });
    const exact = centres(result).map((x) => Math.acos(Math.max(-1, Math.min(x, 1))) / Math.PI);
    expect(sum(exact.map((value, i) => Math.abs(value - result.fields.density[i]))) / sum(exact)).toBeLessThan(0.02);
    expect(Math.min(...result.fields.density)).toBeGreaterThan(-1e-3);
  });

  test("lets beams cross and rebound without a lift, along either axis", async () => {
    for (const [axis, heading] of [
      ["x", 0],
      ["y", "pi/2"],
    ]) {
      const { fields } = await solve({
        method: { name: method, n: 3, lift: 0 },
        mesh: { x: [0, 1], y: [0, 1], cells: axis === "x" ? [50, 1] : [1, 50] },
        initial: [{ where: `abs(${axis} - 0.5) < 0.1`, density: 1, heading, concentration: "beam" }],
        boundaries: sides("wall", "wall"),
        time: { end: 1, cfl: 0.95 },
      });
      expect(fields[`velocity_${axis}`][25]).toBeCloseTo(-1, 3);
      expect(fields.density[25]).toBeGreaterThan(0.95);
    }
  });

  test("conserves mass, and treats both axes alike, on random problems", async () => {
    const random = seeded(8);
    for (let trial = 0; trial < 8; trial++) {
      const [a, b, c] = range(3).map(() => random(-3, 3)),
        walls = [trial % 2 ? "wall" : "periodic", "wall"],
        problem = (x, y, turn) => ({
          method: { name: method, n: 1 + trial, lift: trial % 3 ? "auto" : 0.5 },
          speed: 2,
          mesh: { [x]: [0, 1], [y]: [0, 2], cells: x === "x" ? [5, 7] : [7, 5] },
          initial: [
            { density: `exp(${a}*${x}*${y})`, heading: turn(`${b}*${x} + ${c}*${y}`), concentration: `3*${x}` },
          ],
          boundaries: sides(...(x === "x" ? walls : walls.toReversed())),
          collisions: { alignment: 2, noise: 0.5 },
          time: { end: 0.5 },
        });
      const own = await solve(problem("x", "y", (angle) => angle)),
        other = await solve(problem("y", "x", (angle) => `pi/2 - (${angle})`));
      expect(own.diagnostics.mass / own.history.mass[0]).toBeCloseTo(1, 13);
      const turned = range(35).map((cell) => other.fields.density[Math.floor(cell / 5) + 7 * (cell % 5)]);
      expect(largestGap(own.fields.density, turned) / largest(turned)).toBeLessThan(1e-7);
    }
  });

  test("damps each moment at the rates of noise and of tumbling", async () => {
    const moments = circleMoments(vonMises(2, 1), 2);
    for (const [collisions, rates] of [
      [{ alignment: 0, noise: 0.3 }, [0, 0.3, 0.3, 1.2, 1.2]],
      [{ model: "tumbling", time: 2 }, [0, 0.5, 0.5, 0.5, 0.5]],
    ]) {
      const input = { method: { name: method, n: 2 }, initial: [{ moments }], collisions, output: { moments: true } },
        result = await solve({ ...input, time: { end: 1, dt: 1e-3 } });
      expect(
        largestGap(
          cellMoments(result, 2),
          rates.map((rate, k) => moments[k] * Math.exp(-rate)),
        ),
      ).toBeLessThan(2e-4);
    }
  });

  test("reports the lowest eigenvalue, and warns of a high order", async () => {
    const initial = [{ moments: [2, 0.6, 0.8] }],
      { diagnostics } = await solve({ method: { name: method, n: 1 }, initial, time: { end: 0 } });
    expect(diagnostics.lowest_eigenvalue).toBeCloseTo(0.5, 12);
    const { warnings } = await solve({ method: { name: method, n: 40 }, initial: [{ density: 1 }], time: { end: 1 } });
    expect(warnings).toEqual([expect.stringMatching(/Above n = 32/)]);
  });
});

describe("the particles", () => {
  test("agree with the moments in a plane with open sides, under tumbling", async () => {
    const { methods } = await compare(
      {
        solver: "vicsek",
        method: { name: "particles", count: 100_000 },
        mesh: { x: [-1, 1], y: [0, 0.2], cells: [100, 1] },
        initial: [
          { density: 1, heading: 0.5, concentration: 2 },
          { distribution: "exp(-20*x^2) * (1 - sin(2*theta))" },
        ],
        boundaries: sides("zero-gradient", "wall"),
        collisions: { model: "tumbling", time: 0.5 },
        time: { end: 0.3 },
      },
      { methods: [method], threads: 1 },
    );
    expect(methods[0].errors.density).toBeLessThan(0.03);
  });

  test("reach the von Mises state without a mesh", async () => {
    const input = caseFile("poisson-eqmom-homogeneous", { method: "particles", "time.dt": null, "time.end": 12 }),
      { diagnostics } = await run(input, { threads: 1 });
    expect(diagnostics.polarization).toBeCloseTo(0.891, 2);
  });

  test("turn towards exactly those within the radius, across periodic sides", async () => {
    const input = (end) => ({
      method: { name: "particles", count: 300, radius: 0.23 },
      mesh: { x: [0, 1], y: [0, 0.5], cells: [3, 3] },
      initial: [{ density: 1 }],
      boundaries: sides("periodic", "periodic"),
      collisions: { alignment: 1, noise: 0 },
      time: { end, dt: 0.1 },
    });
    const { x, y, velocity_x: u, velocity_y: v } = (await solve(input(0))).particles,
      { velocity_x: turned } = (await solve(input(0.1))).particles,
      gap = (a, period) => a - period * Math.round(a / period);
    const expected = range(300).map((i) => {
      const near = range(300).filter((j) => Math.hypot(gap(x[j] - x[i], 1), gap(y[j] - y[i], 0.5)) <= 0.23),
        own = Math.atan2(v[i], u[i]);
      return Math.cos(own + 0.1 * Math.sin(Math.atan2(...[v, u].map((part) => sum(near.map((j) => part[j])))) - own));
    });
    expect(largestGap(turned, expected)).toBeLessThan(1e-12);
  });
});

test("compare trusts the hydrodynamic limit where there is one, and else the particles", async () => {
  const options = { methods: [method, "hydrodynamic"], threads: 1 },
    shock = await compare(caseFile("poisson-eqmom-shock"), options),
    contact = await compare(caseFile("poisson-eqmom-contact", { "time.end": 0.1 }), options);
  expect([shock.reference.method, contact.reference.method]).toEqual(["hydrodynamic", "particles"]);
  expect(shock.methods[0].errors.density).toBeLessThan(0.03);
  expect(contact.methods[1].reason).toMatch(/do not determine this jump/);
});

test("a report draws the direction field as arrows", async () => {
  const out = scratch(),
    set = { initial: [{ density: 1, heading: "pi/2" }], "mesh.cells": [2, 2], "time.end": 0 };
  await runToFolder(caseFile("poisson-eqmom-vortex", set), { out, overwrite: true });
  const path = /<path d="(M[^"]*)" fill="none" stroke="#111"/.exec(readFileSync(`${out}/report.html`, "utf8"))[1],
    shafts = [...path.matchAll(/M(\S+) ([\d.]+)L(\S+) ([\d.]+)M/g)];
  expect(shafts.map(([, x, y, tipX, tipY]) => [tipX - x, Math.sign(tipY - y)])).toEqual(Array(4).fill([0, -1]));
});

test.each([
  [
    { initial: [{ moments: [1, "x^2", 0] }], method: { name: method, n: 1 } },
    /moments: no distribution on the circle .* cell 0/,
  ],
  [{ initial: [{ moments: [1, 0, 0] }] }, /expected the 17 numbers/],
  [{ initial: [{ moments: [1, 0, 0] }], method: "particles" }, /particles cannot do this case/],
  [{ initial: [{ distribution: "cos(theta)" }] }, /distribution: must not be negative/],
  [{ initial: [{ distribution: "cos(thta)" }] }, /Did you mean "theta"/],
  [{ initial: [{ distribution: 1, density: 1 }] }, /density: beside distribution/],
  [{ initial: [{ density: "x" }] }, /density: must not be negative, .* in cell 0/],
  [{ initial: [{ density: 1, concentration: 2 }] }, /needs a heading/],
  [{ method: { name: method, n: 0 } }, /method.n: must be at least 1/],
  [{ method: { name: "particles", radius: 3 }, boundaries: sides("periodic") }, /radius: must be at most 2/],
  [{ mesh: { x: [0, 1], y: [0, 1], z: [0, 1], cells: [2, 2, 2] } }, /move in a plane/],
  [{ mesh: undefined }, /the mesh has no x axis/],
  [{ time: { end: 1, dt: 0.1 } }, /above the stable limit/],
])("refuses %j", (change, message) =>
  expect(solve({ ...LINE, initial: [{ density: 1 }], ...change })).rejects.toThrow(message),
);
