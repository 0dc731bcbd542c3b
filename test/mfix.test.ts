import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { SpumeError, run } from "spume";
import { loadCase } from "spume/node";
import { describe, expect, test } from "vitest";
import { readDeck } from "../src/case/mfix/deck.js";
import { resolveCase } from "../src/run/resolve.js";
import { ROOT, scratch, spume } from "./support/command.js";

const DECK = readFileSync(join(ROOT, "test/fixtures/bidisperse.dat"), "utf8");
const read = (text: string) => readDeck(text, "mfix.dat");
const edited = (from: string | RegExp, to: string) => {
  expect(DECK).toMatch(from);
  return DECK.replace(from, to);
};
const lineOf = (text: string) => DECK.slice(0, DECK.indexOf(text)).split("\n").length;

/** One species in a box with a lid and a heap, in three dimensions. */
const box = (units: string, cm: number, g: number) => `
  units = '${units}', qmomk = T, tstop = 0.002, e = 0.95, e_w = 0.9, ep_star = 0.4, gravity = ${981 * cm}
  momentum_x_eq = T F  momentum_y_eq(1) = .f.  momentum_z_eq(1:) = .false.
  xlength = ${4 * cm} ylength = ${2 * cm} zlength = ${cm} imax = 8 jmax = 4 kmax = 2
  cyclic_z_pd = .t.  delp_z = ${(5 * g) / cm}
  mu_g0 = ${(2e-4 * g) / cm}  ro_g0 = ${(1e-3 * g) / cm ** 3}  d_p0 = ${0.01 * cm}  ro_s0 = ${(2 * g) / cm ** 3}
  ic_x_w = 0 ${cm}  ic_x_e = ${4 * cm} ${2 * cm}  ic_y_s = 2*0  ic_y_n = ${2 * cm}
     ${cm}
  ic_z_b = 0, 0  ic_z_t = 2*${cm}  ic_ep_g = 0.999 0.99  ic_u_g(2) = ${10 * cm}
  ic_v_s(2,1) = ${20 * cm}  ic_theta_m(1:2,1) = ${cm * cm} ${4 * cm * cm}
  bc_type(3) = 'NSW'  bc_x_w(3) = 0  bc_x_e(3) = ${4 * cm}  bc_y_s(3) = ${2 * cm}  bc_y_n(3) = ${2 * cm}
  bc_z_b(3) = 0  bc_z_t(3) = ${cm}  bc_uw_g(3) = ${50 * cm}
`;

describe("an MFIX deck", () => {
  test("gives one case in SI and in CGS, in which later regions replace earlier ones", async () => {
    const rounded = (text) =>
      JSON.parse(JSON.stringify(read(text).input), (_, value) =>
        typeof value === "number" ? Number(value.toPrecision(12)) : value,
      );
    const input = rounded(box("cgs", 1, 1));
    expect(input).toEqual(rounded(box("SI", 0.01, 0.001)));
    expect(input).toMatchObject({
      gas: { density: 1, viscosity: 2e-5, pressure_drop: { z: 0.5 } },
      particles: { diameter: 1e-4, density: 2000 },
      boundaries: { ymax: { gas_velocity: [0.5, 0, 0], restitution: 0.9 }, zmin: "periodic" },
      collisions: { model: "es-bgk", restitution: 0.95 },
      initial: [{ variance: 1e-4 }, { variance: 4e-4, velocity: [0, 0.2, 0] }],
      gravity: [0, -9.81, 0],
      packing_limit: 0.6,
    });
    const { diagnostics } = await run(input, { threads: 1 });
    expect(diagnostics.mass).toBeCloseTo((7 * 0.001 + 0.01) * 1e-6, 18);
    expect(diagnostics.pressure_gradient_z).toBeCloseTo(50, 10);
  });

  test("lists what it ignores, and what it changes", () => {
    expect(read(edited("'Boltzmann'", "'BGK'") + "IMAX = 30").notes).toEqual([
      expect.stringMatching(/^Ignored keywords: DETECT_STALL, MAX_NIT, DISCRETIZE, LEQ_IT, PHI, .*NODESK\.$/),
      expect.stringMatching(/^IMAX is given twice/),
      expect.stringContaining("whatever QMOMK_COLLISIONS says"),
      expect.stringContaining("500 snapshots"),
    ]);
  });

  test.each([
    ["'cartesian'", "'cylindrical'", /COORDINATES: "CYLINDRICAL" is not supported/],
    ["'Boltzmann'", "'Enskog'", /QMOMK_COLLISIONS: "ENSKOG" is not supported; give 'BGK' or 'BOLTZMANN'/],
    ["MOMENTUM_Y_EQ(2) = .FALSE.", "MOMENTUM_Y_EQ(2) = .TRUE.", /MOMENTUM_Y_EQ\(2\): the moments replace/],
    ["ENERGY_EQ = .F.", "ENERGY_EQ = .T.", /ENERGY_EQ: .*\.FALSE\./],
    ["IC_EP_g(1) = 0.975", "IC_EP_g(1) = 0.97", /IC_EP_G\(1\): .*add up to 0.995, not 1/],
    ["QMOMK = .TRUE.", "QMOMK = .FALSE.", /QMOMK: /],
    ["RUN_NAME", "RUNNAME", /"RUNNAME" is not supported. Did you mean "RUN_NAME"/],
    ["D_p0(1)", "D-p0(1)", /Did you mean "D_P0"/],
    ["MAX_NIT = 200", "CARTESIAN_GRID = .TRUE.", /"CARTESIAN_GRID" is not supported/],
    ["XLENGTH = 0.032", "XLENGTH = 0,032", /XLENGTH has 2 values for 1 place. The decimal mark is a point/],
    ["RO_s(2) = 2400", "RO_s(2) = 2400,5", /RO_S\(3\): there is no such species/],
    ["IMAX = 25", "IMAX = 2.5", /IMAX: must be a whole number/],
    ["MU_g0 = 1.8E-5", "MU_g0 = -1", /MU_G0: must be positive/],
    ["MU_g0 = 1.8E-5", "MU_g0 1.8E-5", /expected KEYWORD = value/],
    ["RO_g0 = 1.2", "RO_g0 =", /RO_G0 has no value/],
    ["NO_K = .TRUE.", "NO_K = 1", /NO_K: expected .TRUE. or .FALSE./],
    ["'SI'", "'SI", /a quote is not closed/],
    ["IC_ROP_s(1,2)", "IC_ROP_s(2)", /IC_ROP_S takes two indices/],
    ["IC_X_w(1) = 0.0", "IC_X_w(1) = 0.01", /no initial region covers \(0.005, 0.15\)/],
    ['2*"NSW"', "'NSW' 'MI'", /BC_TYPE\(2\): "MI" is not supported/],
    ["BC_Uw_g(2) = 0.0", "BC_Uw_g(2) = 1", /a wall can move only along itself/],
    ["9*2 ", "999999999*2 ", /1000 values at most/],
  ])("refuses %s changed to %s, with its line", (from, to, message) => {
    expect(() => read(edited(from, to))).toThrow(message);
    expect(() => read(edited(from, to))).toThrow(`mfix.dat:${lineOf(from)}: `);
  });

  test("names a keyword that is missing", () => {
    expect(() => read(edited("JMAX = 60", ""))).toThrow("mfix.dat: JMAX: this keyword is required");
    expect(() => read(edited("MOMENTUM_X_EQ(2) = .FALSE.", ""))).toThrow(/MOMENTUM_X_EQ\(2\): .*on by default/);
  });

  test("that is damaged anywhere gives a case or a SpumeError", () => {
    const piece = fc.oneof(
      fc.string({ maxLength: 3 }),
      fc.constantFrom("=", "(", ":", ",", "*", "\n", "'", "1e999", "0*", "(:,:)", "__proto__="),
    );
    const check = (at, cut, text) => {
      try {
        resolveCase(read(DECK.slice(0, at) + text + DECK.slice(at + cut)).input);
      } catch (error) {
        expect(error).toBeInstanceOf(SpumeError);
      }
    };
    fc.assert(fc.property(fc.nat(DECK.length), fc.nat(12), piece, check), { seed: 5, numRuns: 800 });
  });

  test("runs from the command line, restarts, and becomes a case by init", () => {
    const folder = scratch(),
      deck = join(folder, "mfix.dat"),
      short = edited("TSTOP = 20.0", "TSTOP = 1e-4").replace("JMAX = 60", "JMAX = 2");
    writeFileSync(deck, Buffer.from(`\ufeff${short.replaceAll("\n", "\r\n")}`, "utf16le"));
    const first = spume(["run", "mfix.dat", "--json"], folder);
    expect(first).toMatchObject({ status: 0, stderr: expect.stringContaining("note: Ignored keywords: DETECT_STALL") });
    expect(existsSync(join(folder, "runs/Channel.QMOM.Bidisperse/report.html"))).toBe(true);

    expect(spume(["init", "mfix.dat"], folder).stdout).toContain("Wrote mfix.yaml");
    expect(loadCase(join(folder, "mfix.yaml"))).toEqual(loadCase(deck));
    expect(spume(["init", "mfix.yaml", "again.yaml"], folder)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("is a case already"),
    });

    writeFileSync(deck, short.replace("'NEW'", "'RESTART_1'").replace("1e-4", "2e-4"));
    const { time, folder: again } = JSON.parse(spume(["run", "mfix.dat", "--json"], folder).stdout);
    expect([time, again]).toEqual([2e-4, JSON.parse(first.stdout).folder]);
  });
});
