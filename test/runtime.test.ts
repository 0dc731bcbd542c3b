import { Worker } from "node:worker_threads";
import { createSimulation, run } from "spume";
import { afterEach, expect, test } from "vitest";
import { nodeWorker } from "../src/generated/workers.js";
import { nodeWorkers } from "../src/node/workers.js";
import { setWorkerHost } from "../src/runtime/pool.js";
import { Runtime } from "../src/runtime/runtime.js";
import { OWN_CASE } from "./support/cases.js";
import { ROOT, node } from "./support/command.js";

const SPLIT = { threads: 2, alwaysSplit: true };
const LARGE = JSON.stringify({ ...OWN_CASE, mesh: { x: [0, 2], cells: [200_000] }, time: { end: 2e-6 } });
const script = (text: string, flags: string[] = []) => node([...flags, "--input-type=module", "-e", text], ROOT);

afterEach(() => setWorkerHost(nodeWorkers));

test("memory is counted before it is taken", async () => {
  const runtime = await Runtime.create("kinetic", { threads: 1, memoryLimit: 5e6 });
  const block = runtime.allocate(1e5);
  runtime.allocate(1e6);
  expect(() => block.values).toThrow("needs 8.87 MB of memory, and the limit is 5 MB");
  expect(runtime.heap.memory.buffer.byteLength).toBeLessThan(2e5);
});

test("kernels reach memory past 2 GB, also from a worker", async () => {
  const runtime = await Runtime.create("kinetic", SPLIT);
  runtime.allocate(3e8);
  const values = runtime.allocate(16 * 8),
    program = runtime.doubles([1, 0, 0, 7]);
  const job = runtime.job(
    "evaluate",
    { program: program.pointer, time: 0, variables: 0, variableCount: 0, stride: 0, values: values.pointer },
    { items: 8, scratchRows: 3, nanoseconds: 1 },
  );
  await runtime.startWorkers();
  job.run();
  expect(values.pointer).toBeGreaterThan(2 ** 31);
  expect(new Set(values.values)).toEqual(new Set([7]));
  runtime.dispose();
});

test.each([1, 2])("memory is given back after runs on %i threads", (threads) => {
  const { stdout, stderr } = script(`
    import { run } from "spume";
    let most = 0;
    for (let i = 0; i < 30; i++) {
      await run(${LARGE}, { threads: ${threads} });
      most = Math.max(most, process.memoryUsage().rss);
    }
    console.log(most);`);
  expect(stderr).toBe("");
  // Each run takes some 50 MB, and as much again for its result.
  expect(Number(stdout)).toBeLessThan(700e6);
});

test("a small problem starts no worker, and a large one does", async () => {
  for (const [input, threads] of [
    [OWN_CASE, 1],
    [JSON.parse(LARGE), 2],
  ]) {
    const simulation = await createSimulation(input, { threads: 2 });
    expect(simulation.runtime.threads).toBe(threads);
    simulation.dispose();
  }
});

test("workers do not keep the process alive", () => {
  const { status, stdout } = script(`
    import { createSimulation } from "spume";
    const simulation = await createSimulation(${LARGE}, { threads: 3 });
    simulation.step();
    console.log(simulation.runtime.threads);`);
  expect([status, stdout.trim()]).toEqual([0, "3"]);
});

test("a kernel that fails in a worker ends the run with an error and a checkpoint", async () => {
  setWorkerHost({ cores: 2, spawn: (briefing, onLoss) => nodeWorkers.spawn({ ...briefing, kernels: [] }, onLoss) });
  let checkpoint;
  await expect(run(OWN_CASE, { ...SPLIT, onCheckpoint: (bytes) => void (checkpoint = bytes) })).rejects.toThrow(
    /a worker thread failed: TypeError/,
  );
  expect((await run(OWN_CASE, { threads: 1, resume: checkpoint })).fields).toEqual(
    (await run(OWN_CASE, { threads: 1 })).fields,
  );
});

test("a worker that is lost ends the run with an error", async () => {
  let worker;
  setWorkerHost({
    cores: 2,
    spawn(briefing, onLoss) {
      worker = new Worker(nodeWorker, { eval: true, workerData: briefing, execArgv: [] }).on("exit", () =>
        onLoss("it was killed"),
      );
      return new Promise((resolve) => worker.once("message", () => resolve({ stop: () => worker.terminate() })));
    },
  });
  const simulation = await createSimulation(OWN_CASE, SPLIT);
  simulation.step();
  await worker.terminate();
  expect(() => simulation.step()).toThrow("a worker thread failed: it was killed");
});

test.each([{ threads: 0 }, { threads: 1.5 }, { kernels: "avx" }, { memoryLimit: -1 }])(
  "the option %o is refused",
  async (options) => {
    await expect(run(OWN_CASE, options)).rejects.toMatchObject({ code: "invalid-argument" });
  },
);
