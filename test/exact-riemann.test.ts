import fc from "fast-check";
import { expect, test } from "vitest";
import { exactRiemann } from "../src/solvers/exact-riemann.js";
import { between } from "./support/arbitraries.js";

const air = (density: number, velocity: number, pressure: number) => ({ density, velocity, pressure, gamma: 1.4 });
const conserved = ({ density, velocity, pressure }, { gamma, stiffening = 0 }) => [
  density,
  density * velocity,
  (pressure + gamma * stiffening) / (gamma - 1) + (density * velocity * velocity) / 2,
];

test("Sod's tube has its known star state", () => {
  const { left, right } = exactRiemann(air(1, 0, 1), air(0.125, 0, 0.1));
  expect([left.pressure, left.velocity, left.density, right.density, right.head]).toEqual(
    [0.30313, 0.92745, 0.42632, 0.26557, 1.75216].map((value) => expect.closeTo(value, 4)),
  );
});

test("any two stiffened gases keep their mass, momentum and energy", () => {
  const side = fc.record({
    density: between(0.1, 10),
    velocity: between(-2, 2),
    pressure: fc.oneof(fc.constant(0), between(0.01, 10)),
    gamma: between(1.25, 4.5),
    stiffening: fc.constantFrom(0, 0, 5),
  });
  fc.assert(
    fc.property(side, side, (first, second) => {
      const solution = exactRiemann(first, second),
        { left, right } = solution,
        sides = { left: first, right: second };
      const edges = [-100, left.head, left.tail, left.velocity, right.velocity, right.tail, right.head, 100],
        held = [0, 0, 0],
        points = 400;
      for (let piece = 0; piece + 1 < edges.length; piece++) {
        const width = (edges[piece + 1] - edges[piece]) / points;
        expect(width).toBeGreaterThan(-1e-12);
        for (let i = 0; i < points; i++) {
          const state = solution.at(edges[piece] + (i + 0.5) * width);
          if (state.side) conserved(state, sides[state.side]).forEach((value, k) => (held[k] += width * value));
        }
      }
      const [before, after] = [first, second].map((own) =>
        conserved(own, own).map((value, k) => value * own.velocity + [0, own.pressure, own.pressure * own.velocity][k]),
      );
      // A cavity between two stiffened gases is under tension, and takes up work.
      const work = [0, 0, left.pressure * (left.velocity - right.velocity)],
        start = conserved(first, first).map((value, k) => 100 * (value + conserved(second, second)[k]));
      for (const k of [0, 1, 2]) expect(held[k] - start[k]).toBeCloseTo(before[k] - after[k] - work[k], 2);
    }),
    { seed: 3, numRuns: 40 },
  );
});

test("vacuum is kept where it is given, and opens where the gases part too fast", () => {
  const escape = 5 * Math.sqrt(1.4),
    given = exactRiemann(air(0, 7, 0), air(1, 0, 1)),
    opened = exactRiemann(air(1, -7, 1), air(1, 7, 1));
  expect([given.left, given.right.velocity]).toEqual([undefined, expect.closeTo(-escape, 12)]);
  expect([opened.left.velocity, opened.right.velocity]).toEqual(
    [escape - 7, 7 - escape].map((u) => expect.closeTo(u, 12)),
  );
  for (const state of [given.at(-6), opened.at(0), exactRiemann(air(0, 0, 0), air(0, 0, 0)).at(0)])
    expect(state).toEqual({ density: 0, velocity: 0, pressure: 0 });
});

test("cold gases collide in shocks of infinite strength, at any scale", () => {
  for (const scale of [1e-40, 1, 1e40]) {
    const { density, pressure } = exactRiemann(air(scale, scale, 0), air(scale, -scale, 0)).at(0);
    expect([density / scale, pressure / scale ** 3]).toEqual([expect.closeTo(6, 12), expect.closeTo(1.2, 12)]);
  }
});

test("water that is released into vacuum moves off at its acoustic speed, and stays dense", () => {
  const water = { density: 1000, velocity: 0, pressure: 1e5, gamma: 4.4, stiffening: 6e8 },
    { left } = exactRiemann(water, air(0, 0, 0));
  expect(left.velocity).toBeCloseTo(1e5 / Math.sqrt(4.4 * 6.001e8 * 1000), 4);
  expect([left.pressure, left.density]).toEqual([0, expect.closeTo(1000, 1)]);
});

test("a state that is no gas is refused", () => {
  for (const side of [air(-1, 0, 1), air(1, 0, -1), air(1, NaN, 1), { ...air(1, 0, 1), gamma: 1 }])
    expect(() => exactRiemann(side, air(1, 0, 1))).toThrow("Not the state of a gas");
});
