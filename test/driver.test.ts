import { readFileSync } from "node:fs";
import { SpumeError, createSimulation, run } from "spume";
import { describe, expect, test } from "vitest";
import { crc32 } from "../src/runtime/crc32.js";
import { OWN_CASE } from "./support/cases.js";

describe("a run", () => {
  test("takes snapshots at exactly the times asked for", async () => {
    const times = [];
    const result = await run(
      { ...OWN_CASE, time: { end: 0.3 }, output: { every: 0.1, times: [0.123, 9] } },
      { onSnapshot: ({ time }) => void times.push(time) },
    );
    expect(times).toEqual([0, 0.1, 0.123, 0.2, 0.3]);
    expect([result.time, result.history.time[0], result.history.time.at(-1), result.history.mass.at(-1)]).toEqual([
      0.3,
      0,
      0.3,
      result.diagnostics.mass,
    ]);
  });

  test("with a fixed step leaves no sliver, and stops with the limit if the step is unstable", async () => {
    expect((await run({ ...OWN_CASE, time: { end: 0.1, dt: 1e-4 } })).steps).toBe(1000);
    await expect(run({ ...OWN_CASE, time: { end: 0.1, dt: 0.01 } })).rejects.toThrow(
      /t = 0, .* above the stable limit of 0.00\d+, set by a wave of speed 3/,
    );
  });

  test("reports progress, and when cancelled leaves a checkpoint that resumes to the same bits", async () => {
    const input = { ...OWN_CASE, mesh: { x: [0, 2], cells: [8000] }, time: { end: 0.3 } },
      controller = new AbortController();
    let checkpoint, fraction;
    const onProgress = (progress) => {
      fraction = progress.fraction;
      controller.abort();
    };
    const stopped = run(input, {
      threads: 1,
      signal: controller.signal,
      onProgress,
      onCheckpoint: (bytes) => void (checkpoint = bytes),
    });
    await expect(stopped).rejects.toMatchObject({ code: "cancelled" });
    expect(fraction > 0 && fraction < 1).toBe(true);
    expect(await run(input, { resume: checkpoint })).toEqual(await run(input));
  });

  test("stops when its step collapses", async () => {
    const initial = [{ where: "x > 1.5", density: 1, velocity: 1e12 }];
    await expect(run({ ...OWN_CASE, initial })).rejects.toThrow(
      /collapsed to 1e-14, because of a wave of speed 1e\+12 in cell \d+ at x = 1.[5-9]/,
    );
  });

  test("that overflows names time and place, and keeps its last good state", async () => {
    const initial = [
      { where: "x < 1", density: 1e308, velocity: 0.3, variance: 0.001 },
      { where: "x > 1", density: 1e308, velocity: -0.3, variance: 0.001 },
    ];
    const simulation = await createSimulation({ ...OWN_CASE, method: { name: "hyqmom", n: 1 }, initial });
    let last;
    const steps = () => {
      for (let step = 0; step < 500; step++) {
        last = simulation.fields.density;
        simulation.step();
      }
    };
    expect(steps).toThrow(/stopped at t = .* no longer finite in cell \d+ at x = /);
    expect(simulation.snapshot().fields.density).toEqual(last);
  });
});

describe("a simulation", () => {
  test("stepped by hand lands on the end and equals the run", async () => {
    const simulation = await createSimulation(OWN_CASE),
      first = simulation.fields.density;
    while (simulation.time < 0.05) simulation.step();
    expect(simulation.time).toBe(0.05);
    expect({ ...simulation.fields }).toEqual((await run(OWN_CASE)).fields);
    expect(first[49]).toBe(3);
    expect(simulation.step(1e-6)).toBe(1e-6);
    expect(() => simulation.step(0)).toThrow("maxDt must be positive");
    simulation.dispose();
    expect(() => simulation.step()).toThrow("disposed");
  });
});

describe("a checkpoint", () => {
  async function checkpointOf(input) {
    const simulation = await createSimulation(input);
    simulation.step();
    return simulation.checkpoint();
  }

  test("is refused if any byte is wrong or missing", async () => {
    const bytes = await checkpointOf(OWN_CASE);
    for (const at of [0, 9, 13, 40, bytes.length >> 1, bytes.length - 1]) {
      for (const resume of [bytes.with(at, bytes[at] ^ 4), bytes.subarray(0, at)]) {
        await expect(run(OWN_CASE, { resume })).rejects.toMatchObject({
          code: "checkpoint",
          message: expect.stringContaining("damaged"),
        });
      }
    }
  });

  test("of a later format asks for an upgrade", async () => {
    const bytes = (await checkpointOf(OWN_CASE)).with(8, 2);
    new DataView(bytes.buffer).setUint32(bytes.length - 4, crc32(bytes.subarray(0, -4)), true);
    await expect(run(OWN_CASE, { resume: bytes })).rejects.toThrow("has format 2");
  });

  test("goes on to a later end, but not with other physics", async () => {
    const input = { ...OWN_CASE, initial: [{ density: (x) => 1 + x, variance: 1 }] },
      resume = await checkpointOf(input);
    expect((await run({ ...input, title: "Longer", time: { end: 0.2 } }, { resume })).time).toBe(0.2);
    const error = await run({ ...input, initial: [{ density: (x) => 2 + x, variance: 1 }] }, { resume }).catch(
      (caught) => caught,
    );
    expect(error).toBeInstanceOf(SpumeError);
    expect(error.message).toContain("belongs to another case: initial[0].density");
  });

  test("of format 1, as first written, still opens", async () => {
    const resumed = await run(OWN_CASE, { resume: readFileSync(new URL("fixtures/format-1.spume", import.meta.url)) }),
      fresh = await run(OWN_CASE);
    for (const [i, density] of fresh.fields.density.entries())
      expect(resumed.fields.density[i]).toBeCloseTo(density, 8);
  });
});
