import { spawn, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { caseFile } from "./support/cases.js";
import { CLI, scratch, spume, until } from "./support/command.js";
import { MPIRUN, hasMpi, mpirun } from "./support/mpi.js";
import { python, readSeries } from "./support/vtk.js";

const sides = (dimensions, type) =>
  Object.fromEntries(
    ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"].slice(0, 2 * dimensions).map((side) => [side, type]),
  );
const cloud = { density: "1 + 0.5*sin(2*pi*x)*cos(2*pi*y) + z", velocity: ["0.4 - y", "x - 0.8"], variance: 0.05 };
const PLANE = {
  solver: "kinetic",
  method: "chyqmom",
  scheme: { order: 2 },
  mesh: { x: [0, 1], y: [0, 1], cells: [14, 19] },
  initial: [cloud],
  gas: { velocity: ["sin(2*pi*y)", "cos(2*pi*x + t)"] },
  drag: { law: "stokes", time: 0.5 },
  boundaries: {
    xmin: { type: "inflow", density: "1 + y", velocity: [1, 0] },
    xmax: "outflow",
    ymin: "wall",
    ymax: "wall",
  },
  time: { end: 0.02, dt: 0.005 },
  output: { every: 0.01 },
};
const BOX = {
  solver: "kinetic",
  method: "thirteen-moment",
  mesh: { x: [0, 1], y: [0, 1], z: [0, 1], cells: [5, 4, 11] },
  initial: [{ ...cloud, velocity: [0.1, "z", -0.7] }],
  boundaries: { ...sides(3, "periodic"), xmin: "wall", xmax: "wall" },
  time: { end: 0.2 },
};
const periodic = (method, more = {}) => ({
  ...PLANE,
  method,
  scheme: undefined,
  boundaries: sides(2, "periodic"),
  ...more,
});

const CASES = {
  "CHyQMOM between walls, with an inflow": [PLANE, 2, 3, 4],
  "thirteen moments in a box": [BOX, 3],
  "two nodes, periodic": [periodic("two-node"), 2],
  "third order with collisions": [periodic("third-order", { collisions: { model: "bgk", time: 0.1 } }), 3],
  Gaussians: [periodic("multi-gaussian"), 2],
  relaxation: [periodic("relaxation"), 3],
  "HyQMOM on a line": [caseFile("hyqmom-riemann", { "mesh.cells": [1301], "time.end": 0.005 }), 3],
  "a dusty shock tube": [caseFile("hsp-dilute-shock-tube", { "mesh.cells": [90] }), 3],
  "dust lifted from a layer": [caseFile("hsp-dust-lifting", { "mesh.cells": [24, 21], "time.end": 6e-5 }), 3],
};

function folderWith(input) {
  const folder = scratch();
  writeFileSync(join(folder, "own.yaml"), JSON.stringify(input));
  return folder;
}

function succeeds({ status, stderr, stdout }) {
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

const command = (out, ...more) => ["run", "own.yaml", "--json", "--out", out, ...more];
const bytes = (folder, ...path) => readFileSync(join(folder, ...path));

describe.skipIf(!hasMpi && !process.env.CI)("under Open MPI", () => {
  test.for(Object.keys(CASES))("any number of ranks gives the same bits: %s", (name) => {
    const [input, ...counts] = CASES[name],
      folder = folderWith(input),
      alone = succeeds(spume(command("1"), folder));
    expect(alone.steps).toBeGreaterThan(2);
    for (const count of counts) {
      const split = succeeds(mpirun(count, command(`${count}`, "--mpi"), folder));
      expect(split).toMatchObject({ ranks: count, diagnostics: alone.diagnostics, warnings: alone.warnings });
      expect(split.errors).toEqual(alone.errors);
      for (const file of readdirSync(join(folder, "1")).filter((own) => /\.(csv|spume|html)$/.test(own)))
        expect(bytes(folder, `${count}`, file).equals(bytes(folder, "1", file)), file).toBe(true);
    }
  });

  test.for([PLANE, BOX])("VTK's parallel reader joins the ranks' parts: $method", (input, { skip }) => {
    skip(!python && !process.env.CI, "needs Python with VTK (Debian: python3-vtk9)");
    const folder = folderWith(input);
    succeeds(spume(command("whole"), folder));
    succeeds(mpirun(3, command("parts", "--mpi"), folder));
    expect(readdirSync(join(folder, "parts"))).toContain("fields-part-2.vti");
    expect(readSeries(join(folder, "parts/fields.pvd"))).toEqual(readSeries(join(folder, "whole/fields.pvd")));
  });

  test("a checkpoint resumes on other ranks, on threads, and on one process", () => {
    const folder = folderWith({ ...PLANE, time: { end: 0.03, dt: 0.005 } }),
      until = (end) => ["--set", `time.end=${end}`];
    succeeds(spume(command("unbroken"), folder));
    succeeds(mpirun(3, command("out", "--mpi", ...until(0.01)), folder));
    succeeds(mpirun(2, command("out", "--mpi", "--resume", "--threads", "2", ...until(0.02)), folder));
    const { snapshots } = succeeds(spume(command("out", "--resume"), folder));
    expect(bytes(folder, "out/fields.vti").equals(bytes(folder, "unbroken/fields.vti"))).toBe(true);
    expect(snapshots.map(({ file }) => file)).toEqual([
      "fields-0000.pvti",
      "fields-0001.pvti",
      "fields-0002.pvti",
      "fields-0003.vti",
    ]);
  });

  test("each of two ranks holds little more than half of the memory", () => {
    const folder = folderWith({
      ...PLANE,
      mesh: { ...PLANE.mesh, cells: [200, 200] },
      time: { end: 1e-4, dt: 1e-4 },
      output: undefined,
    });
    const [alone, split] = [spume(command("1"), folder), mpirun(2, command("2", "--mpi"), folder)].map(succeeds);
    expect(split.memoryBytes / alone.memoryBytes).toBeLessThan(0.6);
  });

  test("a failure in one slab is told once, as a lone process tells it, and the last good state is kept", () => {
    const folder = folderWith({ ...PLANE, gas: { velocity: ["sqrt(0.9 - y*t*100)", 0] } }),
      [alone, split] = [spume(command("1"), folder), mpirun(3, command("3", "--mpi"), folder)];
    expect([alone.status, split.status]).toEqual([1, 1]);
    expect(JSON.parse(split.stdout).message).toBe(JSON.parse(alone.stdout).message);
    expect(split.stderr.match(/spume: The run stopped/g)).toHaveLength(1);
    expect(bytes(folder, "3/checkpoint.spume").equals(bytes(folder, "1/checkpoint.spume"))).toBe(true);
  });

  test("bad data in one slab is refused as a lone process refuses it", () => {
    const folder = folderWith({ ...PLANE, initial: [{ ...cloud, density: "0.9 - y" }] }),
      [alone, split] = [spume(command("1"), folder), mpirun(3, command("3", "--mpi"), folder)];
    expect([alone.status, split.status]).toEqual([2, 2]);
    expect(split.stderr).toContain(alone.stderr);
  });

  test("a rank that cannot write its part, or read the case, ends the job with its message", () => {
    const folder = folderWith(PLANE);
    succeeds(mpirun(2, command("out", "--mpi", "--set", "time.end=0.01"), folder));
    const checkpoint = bytes(folder, "out/checkpoint.spume");
    mkdirSync(join(folder, "out/fields-0002-part-1.vti"));
    expect(mpirun(2, command("out", "--mpi", "--resume"), folder)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("fields-0002-part-1.vti: it is a folder"),
    });
    expect(bytes(folder, "out/checkpoint.spume").equals(checkpoint)).toBe(true);

    const second = [":", "-n", "1", process.execPath, CLI, "run", "absent.yaml", "--mpi"];
    expect(mpirun(1, [...command("other", "--mpi"), ...second], folder)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("Rank 1 failed: Cannot read absent.yaml"),
    });
  });

  test.for(["SIGKILL", "SIGTERM"])("%s to one rank ends the job, and its checkpoint resumes", async (signal) => {
    const folder = folderWith({ ...PLANE, time: { end: 1e4, dt: 0.005 }, output: undefined }),
      job = spawn(
        "mpirun",
        [...MPIRUN, "-n", "2", process.execPath, CLI, ...command("out", "--mpi", "--checkpoint-every", "0")],
        { cwd: folder },
      ),
      ended = new Promise((resolve) => job.on("close", resolve));
    onTestFinished(() => void job.kill());
    await until(() => existsSync(join(folder, "out/checkpoint.spume")));
    const ranks = readFileSync(`/proc/${job.pid}/task/${job.pid}/children`, "utf8").trim().split(" ");
    process.kill(Number(ranks[1]), signal);
    expect(await ended).toBe(signal === "SIGKILL" ? 137 : 130);
    expect(succeeds(spume(command("out", "--resume", "--set", "time.end=1e-9"), folder)).steps).toBeGreaterThan(0);
  });

  test.for([
    ["its solver is vicsek", caseFile("poisson-eqmom-vortex")],
    ["particles", { ...PLANE, method: "particles", scheme: undefined }],
    ["too few for 2 ranks", { ...PLANE, mesh: { ...PLANE.mesh, cells: [8, 3] } }],
  ])("what cannot be split says so: %s", ([words, input]) => {
    const folder = folderWith(input);
    expect(mpirun(2, command("out", "--mpi"), folder)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(words),
    });
    expect(existsSync(join(folder, "out"))).toBe(false);
  });

  test("a sweep takes its shard from the rank", () => {
    const folder = folderWith(PLANE);
    expect(mpirun(2, ["sweep", "own.yaml", "--vary", "drag.time=1,2,3", "--out", "out"], folder).status).toBe(0);
    expect(readdirSync(join(folder, "out"))).toEqual(
      expect.arrayContaining(["journal-0-of-2.jsonl", "journal-1-of-2.jsonl"]),
    );
    expect(JSON.parse(bytes(folder, "out/sweep.json")).rows.map(({ status }) => status)).toEqual([
      "done",
      "done",
      "done",
    ]);
  });
});

test("without MPI, --mpi says what to install", () => {
  const folder = folderWith(PLANE),
    env = { ...process.env, SPUME_MPI_LIBRARY: join(folder, "libmpi.so") };
  expect(
    spawnSync(process.execPath, [CLI, ...command("out", "--mpi")], { cwd: folder, env, encoding: "utf8" }),
  ).toMatchObject({ status: 2, stderr: expect.stringContaining("apt install openmpi-bin") });
});
