import { existsSync, mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "spume";
import { loadCase, runToFolder } from "spume/node";
import { expect, test } from "vitest";
import { decodeCheckpoint } from "./support/checkpoint.js";
import { OWN_CASE } from "./support/cases.js";
import { scratch, spume, startSpume, until } from "./support/command.js";

const read = (...parts: string[]) => readFileSync(join(...parts), "utf8");
const LONG = ["run", "hyqmom-riemann", "--set", "mesh.cells=[12000]", "--set", "output.every=0.05", "--threads", "1"];

test("run writes a folder whose resolved case gives the same result again", async () => {
  const cwd = scratch(),
    { status, stdout, stderr } = spume(["run", "hyqmom-riemann", "--set", "method.n=2"], cwd);
  const folder = join(cwd, "runs", "hyqmom-riemann");
  expect(status).toBe(0);
  expect(stdout).toContain(`Report: ${join("runs", "hyqmom-riemann", "report.html")}`);
  expect(stderr).toContain("100%");
  expect(readdirSync(folder).sort()).toEqual([
    "case.yaml",
    "checkpoint.spume",
    "exact.csv",
    "fields.csv",
    "history.csv",
    "report.html",
    "summary.json",
  ]);
  expect(JSON.parse(read(folder, "summary.json"))).toMatchObject({
    format: 1,
    status: "done",
    time: 0.1,
    kernels: "simd",
    errors: { density: expect.closeTo(0.055, 3) },
  });
  expect(read(folder, "report.html")).toMatch(/<svg.*exact/s);

  const [header, ...rows] = read(folder, "fields.csv")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  expect(header.slice(0, 3)).toEqual(["x", "density", "velocity_x"]);
  expect(rows.map((row) => Number(row[1]))).toEqual([
    ...(await run(loadCase(join(folder, "case.yaml")))).fields.density,
  ]);
});

test("earlier results are replaced only on request", () => {
  const cwd = scratch(),
    args = ["run", "hyqmom-cold-beams", "--json"];
  expect([1, 2].map(() => JSON.parse(spume(args, cwd).stdout).folder)).toEqual(
    ["hyqmom-cold-beams", "hyqmom-cold-beams-2"].map((name) => join("runs", name)),
  );
  expect(spume([...args, "--out", "o", "--set", "output.every=0.1"], cwd).status).toBe(0);
  writeFileSync(join(cwd, "o", "notes.txt"), "mine");
  expect(spume([...args, "--out", "o"], cwd)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--overwrite"),
  });
  expect(spume([...args, "--out", "o", "--overwrite", "--set", "mesh.cells=0"], cwd).status).toBe(2);
  expect(existsSync(join(cwd, "o", "fields-0002.csv"))).toBe(true);
  expect(spume([...args, "--out", "o", "--overwrite"], cwd).status).toBe(0);
  expect([existsSync(join(cwd, "o", "fields-0002.csv")), read(cwd, "o", "notes.txt")]).toEqual([false, "mine"]);
});

test("list names the cases, and init copies one without replacing a file", () => {
  const cwd = scratch();
  expect(spume(["list"]).stdout).toMatch(/^hyqmom-riemann +kinetic +Two warm streams crossing$/m);
  expect(spume(["init", "hyqmom-riemann"], cwd).status).toBe(0);
  expect(loadCase(join(cwd, "hyqmom-riemann.yaml"))).toEqual(loadCase("hyqmom-riemann"));
  expect(spume(["init", "hyqmom-riemann"], cwd)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("already exists"),
  });
});

test.each([
  [["run", "hyqmom-reimann"], 'Did you mean "hyqmom-riemann"?'],
  [["run", "none.yaml"], "Cannot read none.yaml: no such file"],
  [["run", "bad.json"], /^spume: bad.json:\d+: initial\[0\].variance: must not be negative, but is -0.01 in cell 50/],
  [["run", "hyqmom-riemann", "--set", "mesh.cells=[1e12]"], "cannot fit"],
  [["run", "hyqmom-riemann", "--set", "oops"], "path=value"],
  [["run", "hyqmom-riemann", "--set", "output.every=1e-9"], "snapshots"],
  [["run", "hyqmom-riemann", "--out", "bad.json/inside"], "part of the path is a file"],
  [["run", "hyqmom-riemann", "--resume"], "no checkpoint"],
  [["run", "hyqmom-riemann", "--threads", "two"], "positive whole number"],
])("%j gets one line and status 2, and leaves nothing behind", (args, message) => {
  const cwd = scratch();
  writeFileSync(
    join(cwd, "bad.json"),
    JSON.stringify({ ...OWN_CASE, initial: [{ density: 1, variance: "1 - x" }] }, null, 1),
  );
  const { status, stdout, stderr } = spume(args, cwd);
  expect(stderr).toMatch(message);
  expect([status, stdout, stderr.trim().split("\n").length, readdirSync(cwd)]).toEqual([2, "", 1, ["bad.json"]]);
});

test("a run that fails has status 1 and keeps its last good state", () => {
  const cwd = scratch(),
    { status, stderr } = spume(["run", "hyqmom-riemann", "--set", "time.dt=3.2e-4", "--out", "o"], cwd);
  expect([status, stderr]).toEqual([1, expect.stringContaining("above the stable limit")]);
  expect(JSON.parse(read(cwd, "o", "summary.json"))).toMatchObject({
    status: "failed",
    steps: decodeCheckpoint(readFileSync(join(cwd, "o", "checkpoint.spume"))).steps,
  });
  expect(read(cwd, "o", "report.html")).toContain("above the stable limit");
});

test("after Ctrl-C and after being killed while writing, --resume reaches the bits of an unbroken run", async () => {
  const cwd = scratch(),
    checkpoint = join(cwd, "runs", "hyqmom-riemann", "checkpoint.spume");
  const interrupted = startSpume(LONG, cwd);
  await until(() => interrupted.output.stderr.includes("%"));
  interrupted.child.kill("SIGINT");
  expect(await interrupted.ended).toBe(130);
  expect(interrupted.output.stderr).toContain("--resume");
  const { steps } = decodeCheckpoint(readFileSync(checkpoint)),
    written = statSync(checkpoint).mtimeMs;

  const killed = startSpume([...LONG, "--resume", "--checkpoint-every", "0"], cwd);
  await until(() => statSync(checkpoint).mtimeMs > written);
  killed.child.kill("SIGKILL");
  await killed.ended;
  expect(decodeCheckpoint(readFileSync(checkpoint)).steps).toBeGreaterThan(steps);
  writeFileSync(`${checkpoint}.123.partial`, readFileSync(checkpoint).subarray(0, 5000));

  expect(spume([...LONG, "--resume"], cwd).status).toBe(0);
  expect(spume([...LONG, "--out", "whole"], cwd).status).toBe(0);
  expect(readdirSync(join(checkpoint, ".."))).toEqual(readdirSync(join(cwd, "whole")));
  for (const name of ["fields.csv", "fields-0001.csv", "history.csv"])
    expect(read(checkpoint, "..", name) === read(cwd, "whole", name), name).toBe(true);

  writeFileSync(checkpoint, readFileSync(checkpoint).fill(0, 9000, 9008));
  expect(spume([...LONG, "--resume"], cwd)).toMatchObject({ status: 2, stderr: expect.stringContaining("checksum") });
});

test("a title stays text in the report", async () => {
  const out = join(scratch(), "a", "b");
  mkdirSync(out, { recursive: true });
  await runToFolder({ ...OWN_CASE, title: "<script>alert(1)</script>", description: '"><img src=x>' }, { out });
  expect(read(out, "report.html")).not.toMatch(/<script|<img/);
  expect(read(out, "report.html")).toContain("&lt;script&gt;");
});
