import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { invert, momentsOf } from "spume/moments";
import { loadSizeTable } from "spume/node";
import { expect, test } from "vitest";
import { ROOT, scratch, spume, startSpume, until } from "./support/command.js";

const inverted = (input: string, ...args: string[]) => spume(["invert", "-", ...args], ROOT, input);
const json = (input: string, ...args: string[]) => JSON.parse(inverted(input, "--json", ...args).stdout);

test("--json prints what invert returns", () => {
  const rows = [
      [1, 0.39, 0.211, 0.1347, 0.09475],
      [0, 0, 0, 0, 0],
    ],
    text = rows.join("\n");
  expect(json(text)).toEqual(rows.map((row) => invert(row)));
  expect(json(text, "--method", "gqmom-beta", "--support", "0,2", "--nodes", "7")).toEqual(
    rows.map((row) => invert(row, { method: "gqmom-beta", support: [0, 2], nodes: 7 })),
  );
  expect(json("m00,m10,m01\n2,4,6\n", "--method", "cqmom", "--nodes", "1,1")).toEqual([
    { status: "ok", weights: [2], abscissas: [[2, 3]], momentsUsed: 3 },
  ]);
});

test("each row gets a status, and bad ones are named by their line", () => {
  const { status, stdout, stderr } = inverted(
    "Probe 7\nname,M1,M0,M2,M3\n\na,0,1,1,0\nb,0,1,oops,0\nc,0,1,-1,0\nd,0,1\ne,6,2,18,54\nf,0,0,0,0\n",
  );
  expect(stdout.split("\n").map((line) => line.split(",").slice(0, 4).join(" "))).toEqual([
    "line status nodes moments_used",
    "4 ok 2 4",
    "5 invalid 0 0",
    "6 unrealizable 1 2",
    "7 invalid 0 0",
    "8 reduced 1 4",
    "9 empty 0 0",
    "",
  ]);
  expect(
    new Set(
      stdout
        .trim()
        .split("\n")
        .map((line) => line.split(",").length),
    ),
  ).toEqual(new Set([8]));
  expect(stderr).toMatch(
    /input:5: column M2: "oops" is not a number\n.*input:6: .*order 2.*\n.*input:7: expected 5 cells, found 3\n.*3 of 6 rows failed/,
  );
  expect(status).toBe(1);
});

test("rows come out while standard input is still open", async () => {
  const { child, output, ended } = startSpume(["invert", "-"], ROOT);
  child.stdin.write("1 0 1 0\n");
  await until(() => output.stdout.includes("1,ok"));
  child.stdin.end("2 2 2 2\n");
  expect([await ended, output.stdout.includes("2,reduced")]).toEqual([0, true]);
});

test("--with and --correct add their columns", () => {
  const [row] = json(
    "1 2 5 12 60\n",
    "--method",
    "eqmom-gamma",
    "--correct",
    "gqmom-gamma",
    "--with",
    "statistics,percentiles,secondary,closure,zeta,realizability",
  );
  expect(row).toMatchObject({
    corrected: [1, 2, 5, 15, 52.5].map((value) => expect.closeTo(value, 9)),
    d32: expect.closeTo(3, 9),
    place: "interior",
    dn50: expect.closeTo(1.836, 3),
  });
  expect([row.secondaryWeights.length, row.speeds.length, row.zeta.length]).toEqual([4, 5, 5]);
  const lines = inverted(
    "1 2 5 15 52.5\n0 0 0 0 0\n",
    "--method",
    "eqmom-gamma",
    "--with",
    "secondary,closure,central,statistics",
  )
    .stdout.trim()
    .split("\n");
  expect(new Set(lines.map((line) => line.split(",").length)).size).toBe(1);
});

test("a sieve table goes through moments and invert to a plot", () => {
  const cwd = scratch();
  writeFileSync(
    join(cwd, "sieves.csv"),
    "Sieb (µm);Rückstand %\n250;0\n180;10\n125;25\n90;35\n63;22\n45;8\n",
    "latin1",
  );
  const { stdout } = spume(["moments", "sieves.csv", "--basis", "mass", "--unit", "1e-6", "--count", "5"], cwd);
  const [header, values] = stdout
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  expect(Number(values[header.indexOf("d32")])).toBeCloseTo(101.9007201e-6, 12);
  expect(values.slice(0, 5).map(Number)).toEqual(
    momentsOf(loadSizeTable(join(cwd, "sieves.csv"), { basis: "mass", unit: 1e-6 }), 5),
  );

  const args = ["invert", "-", "--method", "eqmom-lognormal", "--plot", "fit.svg"];
  expect(spume(args, cwd, stdout).status).toBe(0);
  expect(readFileSync(join(cwd, "fit.svg"), "utf8")).toMatch(/^<svg.*density.*nodes/s);
  expect(spume(args, cwd, stdout)).toMatchObject({ status: 2, stderr: expect.stringContaining("already exists") });
});

test.each([
  [["invert", "none.csv"], "no such file"],
  [["invert", "-", "--method", "eqmom"], "--method cannot be"],
  [["invert", "-", "--support", "all"], "Expected real, positive"],
  [["invert", "-", "--nodes", "3"], "from 1 to 2"],
  [["invert", "-", "--with", "percentiles"], "need an eqmom method"],
  [["moments", "{name: lognormal, mean: 1}"], "is given by"],
  [["moments", "sieves.csv"], "--basis"],
])("%j is refused with status 2", (args, message) => {
  expect(spume(args, ROOT, "1,0,1,0\n")).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});
