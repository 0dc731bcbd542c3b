import { any, gather, lane, larger, only, pick, real, scatter, smaller, withLane } from "lanes";
import { newRows } from "../testing/tiles";
import { erfc } from "./error-function";
import { exponentOf, productError, sumError, twoTo } from "./exact";
import { exp, expm1, log, pow } from "./exponential";
import { philox } from "./random";
import { cos, sin } from "./trigonometric";

describe("lanes", () => {
  it("applies operators to each cell on its own", () => {
    const x = withLane(real(2), 1, -3),
      y = (x * x - real(1)) / -x;
    expect(lane(y, 0)).toBe(-1.5);
    expect(lane(y, 1)).toBe(8.0 / 3);
    expect(lane(pick(x > real(0), real(7), x), 1)).toBe(-3);
    expect(lane(only(x < real(0), x), 0)).toBe(0);
    expect(any((x >= real(2)) & (x <= real(1)))).toBe(false);
  });

  it("keeps a NaN in the first operand of larger and smaller, and drops one in the second", () => {
    expect(lane(larger(real(NaN), real(1)), 0)).toBeNaN();
    expect(lane(smaller(real(1), real(NaN)), 0)).toBe(1);
  });

  it("gathers what it has scattered", () => {
    const rows = newRows(1);
    scatter(rows.start, 24, withLane(real(5), 1, 6));
    expect(rows.cell(3)[0]).toBe(6);
    expect(lane(gather(rows.start, 24), 0)).toBe(5);
  });

  it("finds the rounding errors of sums and products", () => {
    expect(lane(sumError(real(1), real(1e-20), real(1)), 0)).toBe(1e-20);
    const x = real(1 + f64.EPSILON);
    expect(lane(productError(x, x, x * x), 0)).toBe(f64.EPSILON * f64.EPSILON);
    expect(lane(exponentOf(twoTo(real(-1022))), 0)).toBe(-1022);
  });
});

describe("functions", () => {
  it("give a cell the same value whatever its neighbour holds", () => {
    const calm = real(0.7),
      wild = withLane(calm, 1, 1e300);
    expect(lane(sin(wild), 0)).toBe(lane(sin(calm), 0));
    expect(lane(cos(wild), 1)).toBe(Math.cos(1e300));
    expect(lane(pow(wild, wild), 0)).toBe(lane(pow(calm, calm), 0));
    expect(lane(erfc(wild), 0)).toBe(lane(erfc(calm), 0));
  });

  it("reach their limits", () => {
    expect(lane(exp(real(-Infinity)), 0)).toBe(0);
    expect(lane(exp(real(710)), 0)).toBe(Infinity);
    expect(lane(log(real(0)), 0)).toBe(-Infinity);
    expect(lane(log(real(-1)), 0)).toBeNaN();
    expect(lane(pow(real(-2), real(3)), 0)).toBe(-8);
    expect(lane(pow(real(0), real(0.687)), 0)).toBe(0);
    expect(lane(erfc(real(-Infinity)), 0)).toBe(2);
  });

  it("keep the digits of e^x - 1 near 0", () => {
    for (let x = 1e-12; x < 30; x *= 3) expect(abs(lane(expm1(real(-x)), 0) / Math.expm1(-x) - 1)).toBeLessThan(1e-15);
  });
});

describe("Philox4x32-10", () => {
  it("gives the known answers of its authors", () => {
    const words = newRows(1).start;
    philox(0, 0, 0, 0, 0, 0, words);
    expect(load<u64>(words)).toBe(0xe169c58d6627e8d5);
    expect(load<u64>(words, 8)).toBe(0x9b00dbd8bc57ac4c);
    philox(0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344, 0xa4093822, 0x299f31d0, words);
    expect(load<u64>(words)).toBe(0x94fdccebd16cfe09);
    expect(load<u64>(words, 8)).toBe(0x24126ea15001e420);
  });
});
