import { cubeRoot, fifthRoot } from "../lanes/roots";
import { lane, real } from "lanes";
import { newRows } from "../testing/tiles";
import { Local, findFiniteSizeTerms } from "./finite-size";

/** For each of the seven rows of `Local`: its value at the origin, and its two slopes. */
const FIELDS: f64[] = [
  1.5, 0.3, -0.2, 0.4, 0.7, -0.5, -0.6, 0.2, 0.9, 0.3, 0.1, -0.15, 1.3, -0.8, 0.35, 0.5, 0.6, -0.45, 0.8, -0.25, 0.4,
];

let x = 0.0,
  y = 0.0;
const field = (row: i32): f64 => FIELDS[3 * row] + FIELDS[3 * row + 1] * x + FIELDS[3 * row + 2] * y;
const rho = (): f64 => field(Local.DENSITY);
const alpha = (): f64 => field(Local.FRACTION);
const theta = (): f64 => field(Local.VARIANCE);
const slip = (i: i32): f64 => field(Local.VELOCITY + i) - field(Local.GAS_VELOCITY + i);
const slipPressure = (i: i32, j: i32): f64 =>
  (i == j ? 0.2 * (slip(0) * slip(0) + slip(1) * slip(1)) : 0.0) + 0.4 * slip(i) * slip(j);
const stress = (i: i32, j: i32): f64 => (i == j ? theta() : 0.0) + slipPressure(i, j);

/** Of row i of a tensor, at the origin. Seven points are exact for the polynomials of degree 6 or less that occur. */
function divergence(tensor: (i: i32, j: i32) => f64, i: i32): f64 {
  const weights: f64[] = [-1, 9, -45, 0, 45, -9, 1];
  let sum = 0.0;
  for (let j = 0; j < 2; j++) {
    for (let k = 0; k < 7; k++) {
      x = j == 0 ? 0.25 * (k - 3) : 0;
      y = j == 1 ? 0.25 * (k - 3) : 0;
      sum += (weights[k] * tensor(i, j)) / 15;
    }
  }
  x = y = 0;
  return sum;
}

describe("the finite-size terms", () => {
  it("equal eqs. 40, 41 and 48 of Posey, Fox and Houim on linear fields", () => {
    const rows = newRows(Local.ROWS),
      cell = rows.cell(0);
    for (let k = 0; k < FIELDS.length; k++) cell[k / 3 + (k % 3) * Local.ALONG_X] = FIELDS[k];
    cell[Local.GAS_DILATION] = divergence((_, j) => field(Local.GAS_VELOCITY + j), 0);
    cell[Local.DILATION] = divergence((_, j) => field(Local.VELOCITY + j), 0);
    findFiniteSizeTerms(rows);

    const mixture = divergence((_, j) => field(Local.GAS_VELOCITY + j) + alpha() * slip(j), 0),
      cooling = 2 * (slip(0) * FIELDS[1] + slip(1) * FIELDS[2] - rho() * cell[Local.GAS_DILATION]);
    let power = alpha() * theta() * cooling - divergence((_, j) => 2 * rho() * alpha() * theta() * slip(j), 0);
    for (let i = 0; i < 2; i++) {
      let exchange = theta() * FIELDS[1 + i] - (2.0 / 3) * rho() * mixture * slip(i);
      for (let j = 0; j < 2; j++) exchange += (1 - alpha()) * slipPressure(i, j) * FIELDS[1 + j];
      const between = alpha() * exchange + divergence((i, j) => rho() * alpha() * alpha() * slipPressure(i, j), i),
        force = between - divergence((i, j) => rho() * alpha() * stress(i, j), i);
      power += field(Local.VELOCITY + i) * between;
      power -= divergence((i, j) => rho() * alpha() * field(Local.VELOCITY + i) * stress(i, j), i);
      expect(abs(cell[Local.GAS_FORCE + i] - force)).toBeLessThan(1e-12);
      expect(abs(cell[Local.FORCE + i] + between / alpha())).toBeLessThan(1e-12);
    }
    expect(abs(cell[Local.GAS_POWER] - power)).toBeLessThan(1e-12);
    expect(abs(cell[Local.COOLING] - cooling)).toBeLessThan(1e-12);
  });
});

describe("the roots", () => {
  it("are as accurate as they say, over the whole range", () => {
    for (let value = 1e-290; value < 1e290; value *= 1.37) {
      expect(abs(lane(cubeRoot(real(value)), 0) / Math.cbrt(value) - 1)).toBeLessThan(2e-15);
      expect(abs(lane(fifthRoot(real(value)), 0) / Math.pow(value, 0.2) - 1)).toBeLessThan(1e-7);
    }
    expect(lane(cubeRoot(real(0)) + fifthRoot(real(0)), 0)).toBe(0);
  });
});
