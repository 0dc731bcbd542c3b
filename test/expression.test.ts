import fc from "fast-check";
import { expect, test } from "vitest";
import { ExpressionError, compileExpression } from "../src/case/expression.js";
import { Field } from "../src/case/field.js";
import { CartesianMesh } from "../src/mesh/cartesian.js";
import { Runtime } from "../src/runtime/runtime.js";

const compile = (text: string) =>
  compileExpression(text, {
    variables: [],
    timed: false,
    constants: new Map([
      ["x", 3],
      ["St", 0.5],
    ]),
  });

const VALUES: [string, number][] = [
  ["2*x^2", 18],
  ["-x^2", -9],
  ["-x**2", -9],
  ["2^3^2", 512],
  ["2^-1", 0.5],
  ["10 - x - 2", 5],
  ["12/x/2", 2],
  ["1.5d-1 + .85", 1],
  ["1 < x < 2", 0],
  ["1 < x <= 3", 1],
  ["x > 1 and not x == 2 or false", 1],
  ["x != 3 || St >= 1", 0],
  ["x > 2 ? St : 7", 0.5],
  ["if(x < 0, sqrt(-x), 4)", 4],
  ["min(x, 5, 2) + max(x, St)", 5],
  ["mod(-x, 2)", 1],
  ["floor(x/2) + ceil(x/2)", 3],
  ["sign(-x) * abs(-x)", -3],
  ["sin(pi/2/x) + cos(pi/x)", 1],
  ["tan(atan(x))", 3],
  ["ln(exp(x)) + log10(1000)", 6],
  ["erf(x) + erfc(x)", 1],
  ["exp(lgamma(x + 2))", 24],
  ["cosh(x)^2 - sinh(x)^2 + tanh(0*x)", 1],
  ["asin(1/x) + acos(1/x) - atan2(x, 0)", 0],
  ["2 − x", -1],
];

test.each(VALUES)("%s is %d, as a constant and on a mesh", async (text, value) => {
  expect(compile(text).constant).toBeCloseTo(value, 12);
  const mesh = new CartesianMesh(await Runtime.create("kinetic", { threads: 1 }), { cells: [1], min: [2], max: [4] });
  const values = mesh.allocate(1);
  mesh.sampler(new Field(text, new Map([["St", 0.5]])), values)(0);
  expect(mesh.read(values)[0]).toBe(compile(text).constant);
});

test("an expression and a function see the same points and time", async () => {
  const mesh = new CartesianMesh(await Runtime.create("kinetic", { threads: 1 }), {
    cells: [2, 3, 2],
    min: [0, 0, 0],
    max: [4, 6, 4],
  });
  const values = mesh.allocate(1);
  for (const source of ["x + 10*y + 100*z + 1000*t", (x, y, z, t) => x + 10 * y + 100 * z + 1000 * t]) {
    mesh.sampler(new Field(source), values)(2);
    expect([...mesh.read(values)]).toEqual([2111, 2113, 2131, 2133, 2151, 2153, 2311, 2313, 2331, 2333, 2351, 2353]);
  }
});

test("a condition does not hide a NaN", () => {
  for (const text of ["sqrt(-1) < 1", "min(1, log(-1))", "sqrt(-1) ? 1 : 2", "not sqrt(-1)"])
    expect(compile(text).constant).toBeNaN();
});

test.each([
  ["1 +", "found its end"],
  ["(1", 'expected ")"'],
  ["2x", 'found "x" at character 2'],
  ["0,5", "write decimals with a point"],
  ["sqr(1)", 'Did you mean "sqrt"?'],
  ["st", 'Did you mean "St"?'],
  ["sin(1, 2)", "takes 1 argument"],
  ["t", "must be a constant"],
  ["constructor", "unknown name"],
  ["process.exit(1)", "unknown name"],
  ["(".repeat(500), "nested 100 deep"],
  ["1+".repeat(20000), "20000 characters"],
])("a broken expression is refused with the cause (%#)", (text, message) => {
  expect(() => compile(text)).toThrow(message);
});

test("any text gives a value or a refusal", () => {
  const piece = fc.constantFrom(..."x 1 2.5 ( ) + - * / ^ < == ? : , sin min not and e $ .".split(" "), " ");
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
      try {
        return typeof compile(pieces.join("")).constant === "number";
      } catch (error) {
        return error instanceof ExpressionError;
      }
    }),
    { seed: 1, numRuns: 3000 },
  );
});
