import { closure, invert } from "spume/moments";
import { affineMoments } from "../../src/moments/binomial.js";
import { runCase } from "../support/cases.js";
import { atomMoments, centres, largest, range, sum, valueAt } from "../support/numbers.js";
import { type Check, fullValidation, validation } from "./check.js";

const STANDARDIZED = [1, 0, 1, -1, 5, -8, 67.3, -100, 3000, 0, 500000];
const gaussian = (n: number) =>
  range(2 * n + 1).map((k) => (k % 2 ? 0 : range(k / 2).reduce((product, i) => product * (2 * i + 1), 1)));
const odd = (values: number[]) => values.filter((_, i) => i % 2 === 1);
const even = (values: number[]) => values.filter((_, i) => i % 2 === 0);

/** The real roots of a polynomial whose roots are all real and simple, from the largest down, by Newton and deflation. */
function rootsOf(coefficients: number[]) {
  const roots = [];
  while (roots.length < coefficients.length - 1) {
    let x = 100;
    for (let i = 0; i < 500; i++) {
      const [value, slope] = coefficients.reduceRight(([p, d], c) => [p * x + c, d * x + p], [0, 0]);
      x -= value / (slope - value * sum(roots.map((root) => 1 / (x - root))));
    }
    roots.unshift(x);
  }
  return roots;
}

/** The eigenvalues of the flux Jacobian, whose last row is the derivative of the closure with respect to the raw moments. */
function jacobianSpeeds(moments: number[], options = {}) {
  const row = moments.map((moment, k) => {
    const step = 1e-6 * Math.max(1, Math.abs(moment));
    return (
      (closure(moments.with(k, moment + step), options).next - closure(moments.with(k, moment - step), options).next) /
      (2 * step)
    );
  });
  return rootsOf([...row.map((entry) => -entry), 1]);
}

validation("hyqmom-roots", "the closure and its wave speeds", (check) => {
  const table = [
    [2, -10.5, [-1.618033989, 0.618033989], [-3.652690927, -0.061813111, 2.214504038]],
    [
      3,
      -116.7259259259,
      [-2.473244586, 0.077967677, 1.728610242],
      [-5.841220049, -1.521381326, 0.596597285, 5.877115201],
    ],
    [
      4,
      -3395.3949996,
      [-3.969094666, -1.328612094, 0.593812224, 4.233502543],
      [-10.970687058, -2.404149023, 0.072834553, 1.616331506, 11.097680029],
    ],
    [
      5,
      1112639.656801,
      [-7.159131889, -2.221472109, 0.159689174, 1.718637655, 8.683342503],
      [-19.43159503, -3.786492063, -1.292902937, 0.591193481, 4.028070078, 21.309004872],
    ],
  ] as const;
  for (const [n, next, inner, outer] of table) {
    const moments = STANDARDIZED.slice(0, 2 * n + 1),
      found = closure(moments);
    check.relative(`S_${2 * n + 1}`, found.next, next, 1e-8, "independent");
    check.near(`roots of Q_${n}`, odd(found.speeds), inner, 1e-8, "independent");
    check.near(`roots of R_${n + 1}`, even(found.speeds), outer, 1e-8, "independent");
    check.near(
      `eigenvalues of the differenced Jacobian, n = ${n}`,
      jacobianSpeeds(moments),
      found.speeds,
      1e-4,
      "exact",
    );
    check.near(
      `roots of the polynomial from (3.13), n = ${n}`,
      rootsOf(closure(moments, { polynomial: "derivatives" }).polynomial),
      found.speeds,
      1e-4,
      "exact",
    );

    const { weights, abscissas } = invert(moments.slice(0, -1)),
      least = atomMoments(weights, abscissas, 2 * n + 1).at(-1);
    const sweep = [1e-3, 0.1, 1, 10].map((share) => closure(moments.with(-1, least * (1 + share))).speeds);
    check.near(
      `roots of Q_${n} while H_${2 * n} is swept`,
      sweep.flatMap(odd),
      sweep.flatMap(() => inner),
      1e-8,
      "exact",
    );
    check.above(
      `least gap between speeds in that sweep, n = ${n}`,
      Math.min(...sweep.flatMap((speeds) => speeds.slice(1).map((speed, i) => speed - speeds[i]))),
      0,
      "exact",
    );
  }
});

validation("hyqmom-roots", "Gaussian, raw and boundary moments", (check) => {
  for (const [n, polynomial] of [
    [-3, 0, 1],
    [0, -6, 0, 1],
    [7, 0, -10, 0, 1],
    [0, 30, 0, -15, 0, 1],
  ].entries()) {
    check.near(
      `Gaussian, roots of R_${n + 2}`,
      even(closure(gaussian(n + 1)).speeds),
      rootsOf(polynomial),
      1e-10,
      "exact",
    );
  }
  check.near(
    "Gaussian, largest root for n = 10",
    closure(gaussian(10)).speeds.at(-1),
    5.845000912,
    1e-6,
    "independent",
  );
  check.near(
    "Gaussian, largest root for n = 20",
    closure(gaussian(20)).speeds.at(-1),
    8.470222077,
    1e-6,
    "independent",
  );

  const moments = [2, 0.55, 1.935, 0.9745, 4.00415, 3.030105, 12.0293735],
    raw = closure(moments);
  check.near(
    "raw moments: M_7 and the extreme speeds",
    [raw.next, raw.speeds[0], raw.speeds[6]],
    [12.74128131442, -2.00168571695, 2.44452432087],
    1e-9,
    "independent",
  );
  check.near(
    "raw moments: the polynomial from (3.13)",
    closure(moments, { polynomial: "derivatives" }).polynomial,
    raw.polynomial,
    1e-6,
    "exact",
  );
  const { weights, abscissas } = invert(moments, { method: "hyqmom" });
  check.relative(
    "raw moments: M_0..M_7 of the four nodes",
    atomMoments(weights, abscissas, 8),
    [...moments, raw.next],
    1e-12,
    "exact",
  );

  const atoms = (count: number) => atomMoments([0.2, 0.5, 0.3], [-1, 0.5, 2], count);
  check.relative(
    "three atoms: M_7, M_9 and M_11",
    [7, 9, 11].map((count) => closure(atoms(count)).next),
    [38.20390625, 153.4009765625, 614.200244140625],
    1e-8,
    "exact",
  );
  const qmom = closure(atoms(6), { method: "qmom" });
  check.near(
    "three atoms: the QMOM closure and its double speeds",
    [qmom.next, ...qmom.speeds],
    [atoms(7)[6], -1, -1, 0.5, 0.5, 2, 2],
    1e-10,
    "exact",
  );
});

validation("hyqmom-n2-family", "the variants for five moments", (check) => {
  const table = [
    [{ gamma: 1 }, -3.791796068, [-2.575100501, -1.618033989, -0.107593221, 0.618033989, 3.4187617]],
    [{ gamma: 2.4 }, 5.599689438, [-1.663738576, -1.618033989, -0.166010723, 0.618033989, 5.696312445]],
    [{ variant: "2018" }, -9, [-3.277427157, -1.3865091, 0, 0.3865091, 2.277427157]],
  ] as const;
  for (const [options, next, speeds] of table) {
    const name = Object.entries(options)[0].join(" "),
      found = closure([1, 0, 1, -1, 5], options),
      raw = [2, 0.55, 1.935, 0.9745, 4.00415];
    check.near(`${name}: S_5`, found.next, next, 1e-8, "paper");
    check.near(`${name}: speeds`, found.speeds, speeds, 1e-8, "independent");
    check.near(
      `${name}: speeds of raw moments against the differenced Jacobian`,
      closure(raw, options).speeds,
      jacobianSpeeds(raw, options),
      1e-6,
      "exact",
    );
  }
});

/** By cells and n: the speed, the errors of M_0..M_4, and M_0 at x = 0. */
const RIEMANN = {
  1000: {
    2: [3.342, 0.0552, 0.0885, 0.0602, 0.1238, 0.0805, 1.7732],
    3: [3.792, 0.0418, 0.0659, 0.0418, 0.0725, 0.0378, 1.8067],
    4: [4.148, 0.025, 0.0429, 0.0282, 0.0495, 0.0275, 1.8442],
    6: [4.556, 0.0136, 0.0222, 0.0133, 0.0236, 0.0137, 1.8698],
    10: [5.124, 0.0083, 0.0132, 0.0081, 0.0143, 0.0079, 1.8877],
  },
  4000: {
    2: [3.342, 0.0717, 0.122, 0.0763, 0.1407, 0.0854, 1.7709],
    3: [3.798, 0.0597, 0.0959, 0.0563, 0.0968, 0.0534, 1.8109],
    4: [4.187, 0.0423, 0.0711, 0.0448, 0.0808, 0.0454, 1.845],
    10: [5.315, 0.0133, 0.0208, 0.0122, 0.021, 0.0115, 1.8918],
    20: [6.489, 0.0033, 0.0053, 0.0032, 0.0057, 0.0031, 1.9055],
  },
};
const PAPER_SPEEDS = { 2: [3.34, 0.01], 10: [5.32, 0.02], 20: [6.5, 0.1] };
const lowErrors = (result) => range(5).map((k) => result.errors[`moment_${k}`]);

async function checkRiemann(check: Check, full: boolean) {
  for (const [n, [speed, ...rest]] of Object.entries<number[]>(RIEMANN[full ? 4000 : 1000])) {
    const result = await runCase("hyqmom-riemann", { "method.n": Number(n) }, { full, exact: true });
    const { max_speed, mass, boundary_states } = result.diagnostics,
      rough = n === "20";
    check.near(`n = ${n}: speed`, max_speed, speed, rough ? 0.1 : 0.01, "independent");
    if (PAPER_SPEEDS[n] && (full || n === "2"))
      check.near(`n = ${n}: speed as printed`, max_speed, PAPER_SPEEDS[n][0], PAPER_SPEEDS[n][1], "paper");
    check.relative(
      `n = ${n}: L2 errors of M_0..M_4`,
      lowErrors(result),
      rest.slice(0, 5),
      rough ? 0.2 : 0.03,
      "independent",
    );
    check.near(
      `n = ${n}: M_0 at x = 0`,
      valueAt(result, result.fields.density, 0),
      rest[5],
      rough ? 0.005 : 0.002,
      "independent",
    );
    check.near(`n = ${n}: mass`, mass, 1.2, rough ? 1e-6 : 1e-10, "exact");
    check.equal(`n = ${n}: states with a b_k that is not positive`, boundary_states, 0, "independent");
  }
}

validation("hyqmom-riemann", "1000 cells", (check) => checkRiemann(check, false));
fullValidation("hyqmom-riemann", "4000 cells", (check) => checkRiemann(check, true));

validation("hyqmom-riemann", "the exact solution", async (check) => {
  // Two cells put a centre at x = 0.1. A drift of 1 for both streams brings the solution at x = 0 there.
  const at = async (drift: number) => {
    const set = {
      mesh: { x: [-0.2, 0.2], cells: [2] },
      "initial[0].velocity": 1 + drift,
      "initial[1].velocity": drift - 1,
    };
    const { exact } = await runCase("hyqmom-riemann", set, { exact: true });
    return affineMoments(
      range(5).map((k) => exact[`moment_${k}`][1]),
      -drift,
    );
  };
  check.near("M_0..M_4 at x = 0", await at(1), [1.916735483, 0, 2.658434198, 0, 6.663216642], 1e-8, "exact");
  check.near(
    "M_0..M_4 at x = 0.1",
    await at(0),
    [1.499733997, -0.269975494, 2.460304196, -0.15587829, 6.535023497],
    1e-8,
    "exact",
  );
});

async function checkConvergence(check: Check, orders: number[], full: boolean) {
  const results = {};
  for (const n of orders) results[n] = await runCase("hyqmom-convergence", { "method.n": n }, { full, exact: true });
  const listed = [2, 3, 4, 6, 10, 15, 20].filter((n) => results[n]);
  for (const [index, n] of listed.entries()) {
    const errors = lowErrors(results[n]);
    if (index > 0)
      check.below(
        `error of M_0, n = ${n} over n = ${listed[index - 1]}`,
        errors[0] / lowErrors(results[listed[index - 1]])[0],
        0.999,
        "paper",
      );
    check.above(
      `n = ${n}: least odd error over largest even one, M_0..M_4`,
      Math.min(...odd(errors)) / Math.max(...even(errors)),
      1,
      "paper",
    );
  }
  return results;
}

validation(
  "hyqmom-convergence",
  "n = 2 to 10 on 1000 cells",
  async (check) => void (await checkConvergence(check, [2, 3, 4, 6, 10], false)),
);
fullValidation("hyqmom-convergence", "n = 2 to 20 on 4000 cells", async (check) => {
  const results = await checkConvergence(
    check,
    range(19).map((i) => i + 2),
    true,
  );
  check.relative(
    "errors of M_0 for n = 6 and 15",
    [results[6].errors.density, results[15].errors.density],
    [0.0281, 0.0055],
    0.03,
    "independent",
  );
  const worst = (n: number) => largest(range(21).map((k) => results[n].errors[`moment_${k}`]));
  check.below("largest error of M_0..M_20, n = 20 over n = 10", worst(20) / worst(10), 0.999, "paper");
});

validation("hyqmom-riemann-2018", "the peak of the kurtosis", async (check) => {
  const old = await runCase("hyqmom-riemann-2018", {}, { exact: true }),
    present = await runCase("hyqmom-riemann-2018", { "method.variant": "2022" });
  check.near("largest S_4, exact solution", largest(old.exact.standardized_4), 9.345, 0.001, "exact");
  check.near("largest S_4, closure of 2022", largest(present.fields.standardized_4), 8.76, 0.05, "independent");
  check.near("largest S_4, closure of 2018", largest(old.fields.standardized_4), 5.03, 0.05, "independent");
  check.near("final speed, closure of 2018", old.diagnostics.max_speed, 2.571, 0.01, "independent");
});

validation("hyqmom-cold-beams", "boundary states inside the solver", async (check) => {
  for (const n of [2, 3, 4, 6]) {
    const result = await runCase("hyqmom-cold-beams", { "method.n": n });
    const { moment_0: m0, moment_1: m1, moment_2: m2 } = result.fields;
    const exact = centres(result).map((x) => (x < 0.2 ? 1 : 0) + (x > -0.1 ? 0.5 : 0));
    check.near(
      `n = ${n}: M_0..M_2 at x = 0.0525`,
      [m0, m1, m2].map((field) => valueAt(result, field, 0.0525)),
      [1.5, 0.75, 1.125],
      1e-4,
      "exact",
    );
    check.below(`n = ${n}: largest M_0`, largest(m0), 1.5 + 1e-6, "exact");
    check.below(
      `n = ${n}: largest trace of a third velocity`,
      largest(m2.map((value, i) => Math.abs(value - (m0[i] + m1[i]) / 2))),
      1e-8,
      "exact",
    );
    check.near(
      `n = ${n}: mean error of M_0`,
      sum(exact.map((value, i) => Math.abs(m0[i] - value))) / 200,
      0.026,
      0.003,
      "independent",
    );
    check.below(`n = ${n}: final speed`, result.diagnostics.max_speed, 1.5, "independent");
  }
});
