import { appendFileSync, cpSync, existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "spume";
import { sweep } from "spume/node";
import { expect, test } from "vitest";
import { readRunTable } from "../src/case/run-table.js";
import { shardOfJob } from "../src/node/sweep/shard.js";
import { studentFactor } from "../src/run/sweep/means.js";
import { runsOf } from "../src/run/sweep/plan.js";
import { tablesOf } from "../src/run/sweep/tables.js";
import { OWN_CASE } from "./support/cases.js";
import { ROOT, scratch, spume, startSpume, until } from "./support/command.js";

const WAVE = {
  solver: "kinetic",
  method: { name: "hyqmom", n: 2 },
  mesh: { x: [0, 1], cells: [50] },
  initial: [{ density: "1 + 0.2*sin(2*pi*x)", velocity: [1], variance: 0.01 }],
  boundaries: { xmin: "periodic", xmax: "periodic" },
  time: { end: 0.1 },
};
const text = (...path) => readFileSync(join(...path), "utf8");
const results = ({ rows }) => rows.map(({ seconds, ...row }) => row);

function folderWith(input) {
  const folder = scratch();
  writeFileSync(join(folder, "own.yaml"), JSON.stringify(input));
  return folder;
}

test("lists, ranges, a table and seeds combine, the last fastest", () => {
  const values = (range) => runsOf({ vary: { a: range } }, 1).map(({ a }) => a);
  expect(values({ from: -0.3, to: 0.3, count: 7 })).toEqual([-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]);
  expect(values({ from: 100, to: 1600, count: 5, log: true })).toEqual([100, 200, 400, 800, 1600]);
  expect(runsOf({ table: [{ "a.0": 1 }, { b: 2 }], vary: { c: [3, 3] }, seeds: 2 }, 7)).toEqual([
    { "a[0]": 1, c: 3, seed: 7 },
    { "a[0]": 1, c: 3, seed: 8 },
    { b: 2, c: 3, seed: 7 },
    { b: 2, c: 3, seed: 8 },
  ]);
});

test.for([
  [{}, /what to sweep/],
  [{ vary: { "time.end": [] } }, /list of values/],
  [{ vary: { "time.end": [NaN] } }, /finite/],
  [{ vary: { "time.end": { from: 0, to: 1, count: 3, log: true } } }, /logarithmic/],
  [{ vary: { seed: [1, 2] }, seeds: 2 }, /seed is varied twice/],
  [{ vary: { "time.end": { from: 1, to: 2, count: 1000 } }, seeds: 1000 }, /limit is 100000/],
  [{ vary: { "time.ned": [1, 2] } }, /No run .* time\.ned.*"?end/],
  [{ seeds: 2, shard: { index: 3, count: 2 } }, /shard's index/],
  [{ seeds: 2, shard: { index: 0, count: 2 }, overwrite: true }, /cannot overwrite/],
  [{ seeds: 2, worker: 2 }, /workers/],
])("a bad plan is refused before any work: %j", async ([options, message]) => {
  const out = join(scratch(), "out");
  await expect(sweep(OWN_CASE, { ...options, out })).rejects.toThrow(message);
  expect(existsSync(out)).toBe(false);
});

test("each row is what run gives, and a failure is a row that stops no other", async () => {
  const out = scratch(),
    { rows } = await sweep(OWN_CASE, { vary: { "time.dt": [1e-3, 0.04, -1, 2e-3] }, workers: 2, out });
  expect(rows.map(({ status }) => status)).toEqual(["done", "failed", "failed", "done"]);
  expect(rows[1].reason).toMatch(/The run stopped/);
  expect(rows[2].reason).toMatch(/time\.dt/);
  const alone = await run({ ...OWN_CASE, time: { end: 0.05, dt: 2e-3 } }, { exact: true });
  expect(rows[3].diagnostics).toMatchObject({ ...alone.diagnostics, density_error: alone.errors.density });
  expect(JSON.parse(text(out, "sweep.json")).rows).toEqual(rows);
  expect(text(out, "sweep.csv").split("\n")[4]).toContain(`0.002,done,${alone.diagnostics.mass},`);
  expect(text(out, "report.html")).toContain("<svg");
});

test("a case with a function runs too", async () => {
  const input = { ...WAVE, initial: [{ ...WAVE.initial[0], density: (x) => 2 * x }] },
    { rows } = await sweep(input, { vary: { "mesh.cells": [[10], [20]] }, out: scratch() });
  for (const { diagnostics } of rows) expect(diagnostics.mass).toBeCloseTo(1, 12);
});

test("Student's factors are those of the tables", () => {
  for (const [freedom, factor] of [
    [1, 12.706],
    [2, 4.303],
    [5, 2.571],
    [30, 2.042],
    [1001, 1.962],
  ])
    expect(studentFactor(freedom)).toBeCloseTo(factor, 3);
});

test("seeds give a mean and its confidence interval", async () => {
  const out = scratch(),
    input = { ...OWN_CASE, method: { name: "particles", per_cell: 3 } },
    { rows, means } = await sweep(input, { vary: { "time.end": [0.05, 0.1] }, seeds: 3, out });
  const values = rows.slice(3).map(({ diagnostics }) => diagnostics.density_error),
    mean = (values[0] + values[1] + values[2]) / 3;
  expect(new Set(values).size).toBe(3);
  expect(means[1]).toMatchObject({ parameters: { "time.end": 0.1 }, runs: 3 });
  expect(means[1].diagnostics.density_error).toBeCloseTo(mean, 14);
  expect(means[1].intervals.density_error).toBeCloseTo(
    (4.30265 * Math.hypot(...values.map((value) => value - mean))) / Math.sqrt(6),
    6,
  );
  expect(text(out, "means.csv")).toContain("density_error,density_error_ci95");
});

test("refining the mesh gives each scheme's order", async () => {
  const { orders } = await sweep(WAVE, {
      vary: { "scheme.order": [1, 2], "mesh.cells": [[200], [100]] },
      out: scratch(),
    }),
    [first, second] = orders.filter(({ diagnostic }) => diagnostic === "density_error");
  expect(first).toMatchObject({
    parameters: { "scheme.order": 1, "mesh.cells": [200] },
    refined: "mesh",
    from: "errors",
  });
  expect(first.order).toBeCloseTo(1, 1);
  expect(second.order).toBeGreaterThan(1.5);
});

test("three uneven steps give the order of a value whose limit is unknown, unless it wavers or stands still", () => {
  const rows = [0.5, 0.3, 0.1].map((dt, k) => ({
    parameters: { "time.dt": dt },
    status: "done",
    diagnostics: { settles: 7 - 3 * dt ** 1.7, wavers: 7 + (-dt) ** k, stands: 7 + dt * 1e-14 },
  }));
  expect(tablesOf(rows).orders).toMatchObject([
    { refined: "step", diagnostic: "settles", order: expect.closeTo(1.7, 9) },
  ]);
});

test("after kill -9, the same command redoes only what is missing", async () => {
  const folder = folderWith({ ...OWN_CASE, mesh: { x: [0, 2], cells: [1000] } }),
    command = ["sweep", "own.yaml", "--vary", "initial[0].density=1:3:30", "--workers", "1", "--json"],
    { child, ended } = startSpume(command, folder),
    journal = () => join(folder, "runs", readdirSync(join(folder, "runs"))[0], "journal-0-of-1.jsonl"),
    lines = () => text(journal()).split("\n");
  await until(
    () =>
      existsSync(join(folder, "runs")) &&
      readdirSync(join(folder, "runs")).length > 0 &&
      existsSync(journal()) &&
      lines().length > 2,
  );
  child.kill("SIGKILL");
  await ended;
  const done = lines().length - 1;
  appendFileSync(journal(), '\n{"parameters":{"initial[0].den');
  const second = JSON.parse(spume(command, folder).stdout);
  expect(second.ran).toBe(30 - done);
  expect(second.ran).toBeGreaterThan(0);
  expect(second.rows.every(({ status }) => status === "done")).toBe(true);
  expect(JSON.parse(spume(command, folder).stdout)).toEqual({ ...second, ran: 0 });
});

test("a cancelled sweep keeps its runs, and a longer one takes them up", async () => {
  const out = scratch(),
    controller = new AbortController(),
    vary = { "time.end": [0.01, 0.02, 0.03] };
  await expect(
    sweep(OWN_CASE, { vary, out, workers: 1, signal: controller.signal, onProgress: () => controller.abort() }),
  ).rejects.toMatchObject({ code: "cancelled" });
  expect(JSON.parse(text(out, "sweep.json")).rows.map(({ status }) => status)).toEqual(["done", "missing", "missing"]);
  expect((await sweep(OWN_CASE, { vary: { "time.end": [0.01, 0.02, 0.03, 0.04] }, out })).ran).toBe(3);
});

test("a changed case, another plan and a run's folder are not mixed in", async () => {
  const out = scratch(),
    vary = { "time.end": [0.01, 0.02] },
    changed = { ...OWN_CASE, method: { name: "hyqmom", n: 2 } };
  await sweep(OWN_CASE, { vary, out });
  await expect(sweep(changed, { vary, out })).rejects.toThrow(/another case: method\.n differs/);
  await expect(sweep(OWN_CASE, { vary: { "time.end": [0.01] }, out })).rejects.toThrow(/not in this sweep/);
  expect((await sweep({ ...OWN_CASE, title: "Renamed" }, { vary, out })).ran).toBe(0);
  expect((await sweep(changed, { vary, out, overwrite: true })).ran).toBe(2);
  const other = scratch();
  writeFileSync(join(other, "report.html"), "a run's");
  await expect(sweep(OWN_CASE, { vary, out: other })).rejects.toThrow(/already holds report\.html/);
});

test("a varied value may name a file, and a change to that is noticed", () => {
  const folder = folderWith({
      solver: "population-balance",
      initial: [{ sizes: { file: "a.csv", basis: "number" }, density: 1e9 }],
      time: { end: 1 },
    }),
    write = (name, share) => writeFileSync(join(folder, name), `lower,upper,share\n1e-6,2e-6,1\n2e-6,3e-6,${share}\n`),
    command = ["sweep", "own.yaml", "--vary", "initial[0].sizes.file=a.csv,b.csv,c.csv", "--json"];
  write("a.csv", 1);
  write("b.csv", 3);
  const { status, stdout, stderr } = spume(command, folder);
  expect(status, stderr).toBe(1);
  const { rows } = JSON.parse(stdout);
  expect(rows[1].diagnostics.d32).toBeGreaterThan(rows[0].diagnostics.d32);
  expect(rows[2].reason).toMatch(/c\.csv: no such file/);
  write("b.csv", 4);
  expect(spume(command, folder)).toMatchObject({ status: 2, stderr: expect.stringContaining("b.csv differs") });
});

test("shards that run side by side make the table of one process", async () => {
  const [shared, out] = [scratch(), scratch()],
    vary = { "time.end": { from: 0.01, to: 0.05, count: 5 } },
    shard = (index) => sweep(OWN_CASE, { vary, out: shared, workers: 1, shard: { index, count: 3 } });
  expect((await shard(1)).rows.map(({ status }) => status)).toEqual(["missing", "done", "missing", "missing", "done"]);
  await Promise.all([shard(2), shard(3)]);
  expect(results(JSON.parse(text(shared, "sweep.json")))).toEqual(results(await sweep(OWN_CASE, { vary, out })));
});

test("the shard comes from a Slurm array, from the MPI rank, or from both", () => {
  const array = (ID, MIN, MAX, STEP, COUNT) =>
    Object.fromEntries(
      Object.entries({ ID, MIN, MAX, STEP, COUNT }).map(([name, value]) => [`SLURM_ARRAY_TASK_${name}`, `${value}`]),
    );
  const rank = { OMPI_COMM_WORLD_RANK: "1", OMPI_COMM_WORLD_SIZE: "2" };
  expect(shardOfJob({})).toEqual({ index: 0, count: 1 });
  expect(shardOfJob(array(7, 1, 10, 3, 4))).toEqual({ index: 2, count: 4 });
  expect(shardOfJob(rank)).toEqual({ index: 1, count: 2 });
  expect(shardOfJob({ ...rank, ...array(3, 0, 3, 1, 4) })).toEqual({ index: 7, count: 8 });
  expect(() => shardOfJob(array(1, 1, 9, 1, 3))).toThrow(/not evenly numbered/);
});

test("a table has words, lists and gaps, however it was saved", () => {
  const read = (content) =>
    readRunTable(Buffer.from(content), "runs.csv", { method: 0, mesh: 0, parameters: { St: 1 } });
  const rows = [{ method: "two-node", "parameters.St": 0.5, "mesh.cells": [10, 20] }, { method: "hyqmom" }];
  expect(read('method,parameters.St,mesh.cells\ntwo-node,0.5,"[10, 20]"\nhyqmom,,\n')).toEqual(rows);
  expect(
    read("\ufeffThe mesh study\r\n\r\nMETHOD;Parameters.st;Mesh.Cells\r\ntwo-node;0,5;[10, 20]\r\nhyqmom\r\n"),
  ).toEqual(rows);
  expect(read("method\nhyqmom")).toEqual([{ method: "hyqmom" }]);
  expect(() => read("method,label\nhyqmom,a")).toThrow(/column 2, "label"/);
  expect(() => read("method,mesh.cells\nhyqmom,10,20")).toThrow(/runs\.csv:2: expected 2 cells/);
  expect(() => read("method,mesh.cells\nhyqmom,NaN")).toThrow(/:2: column mesh.cells holds NaN/);
  expect(read("method,mesh.cells\n---,---\nhyqmom,4\nTotal,4")).toEqual([{ method: "hyqmom", "mesh.cells": 4 }]);
  expect(() => read("1,2\n3,4")).toThrow(/no header/);
});

test("the command runs a table, and text stays text", () => {
  const folder = folderWith(OWN_CASE);
  writeFileSync(join(folder, "runs.csv"), "title,time.end\n=1+1,0.01\n<script>,0.02\n");
  expect(spume(["sweep", "own.yaml", "--table", "runs.csv", "--out", "out"], folder).stdout).toContain(
    "2 runs: 2 done",
  );
  expect(text(folder, "out/sweep.csv")).toContain("\n'=1+1,0.01,done");
  expect(text(folder, "out/report.html")).not.toContain("<script>");
});

test("a stored journal of format 1 goes on", async () => {
  const out = scratch();
  cpSync(join(ROOT, "test/fixtures/sweep-format-1.jsonl"), join(out, "journal-0-of-1.jsonl"));
  const { ran, rows } = await sweep(OWN_CASE, { vary: { "time.end": [0.01, 0.02] }, out });
  expect(ran).toBe(1);
  expect(rows.map(({ status }) => status)).toEqual(["done", "done"]);
});
