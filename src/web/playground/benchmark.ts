// The third page: the builds of the kernels on the visitor's own machine.
import { findBundledCase } from "../../case/bundled.js";
import { parseCaseText } from "../../case/document.js";
import type { Case } from "../../run/types.js";
import { messageOf } from "../../runtime/errors.js";
import type { RuntimeOptions } from "../../runtime/runtime.js";
import { brief } from "../../runtime/words.js";
import { Session } from "../session.js";
import { ENGINE, byId, fillTable, say } from "./page.js";

const ROUNDS = 3,
  MILLISECONDS = 200;
const PROBLEMS: [title: string, id: string, changes: Case][] = [
  ["HyQMOM, 21 moments, 16,000 cells", "hyqmom-convergence", { mesh: { x: [-0.5, 0.5], cells: [16_000] } }],
  [
    "CHyQMOM with drag, 200² cells",
    "chyqmom-tgv-symmetric",
    { mesh: { x: [0, 1], y: [0, 1], cells: [200, 200] }, time: { end: 10, max_dt: 1e-3 } },
  ],
  ["400,000 particles with drag", "chyqmom-tgv-symmetric", { method: "particles", time: { end: 10, max_dt: 1e-3 } }],
];
const VARIANTS: RuntimeOptions[] = [
  { kernels: "scalar", threads: 1 },
  { kernels: "simd", threads: 1 },
  { kernels: "simd" },
];

/** The median milliseconds of a step, and what ran it. The first round lets the engine optimize. */
async function measure(
  input: Case,
  options: RuntimeOptions,
): Promise<{ time: number; threads: number; kernels: string }> {
  const session = new Session(ENGINE),
    times: number[] = [];
  try {
    const { threads, kernels } = await session.request("load", { input, options });
    for (let round = 0, last = { steps: 0, seconds: 0 }; round <= ROUNDS; round++) {
      const frame = await session.request("advance", {
        until: Infinity,
        lands: false,
        milliseconds: MILLISECONDS,
        field: "density",
      });
      if (round > 0 && frame.steps > last.steps)
        times.push((1000 * (frame.seconds - last.seconds)) / (frame.steps - last.steps));
      last = frame;
    }
    return { time: times.sort((a, b) => a - b)[times.length >> 1]!, threads, kernels };
  } finally {
    session.close();
  }
}

async function measureAll(): Promise<void> {
  const rows: string[][] = [];
  for (const [title, id, changes] of PROBLEMS) {
    const input = { ...(parseCaseText(findBundledCase(id)!.text, id).value as Case), ...changes },
      row = [title];
    rows.push(row);
    let first: number | undefined;
    for (const [index, options] of VARIANTS.entries()) {
      say("benchmark-status", `Measuring: ${title}`);
      const { time, threads, kernels } = await measure(input, options);
      first ??= time;
      const note = index === 0 ? "" : ` (${brief(first / time, 2)} ×${index === 2 ? `, ${threads} threads` : ""})`;
      row.push(
        kernels !== options.kernels
          ? "no SIMD here"
          : index === 2 && threads === 1
            ? "no threads here"
            : `${brief(time, 3)} ms${note}`,
      );
      fillTable("benchmark-table", ["a step of", "scalar", "SIMD", "SIMD and threads"], rows);
    }
  }
  say(
    "benchmark-status",
    crossOriginIsolated ? "Done." : "Done. Threads need a page that is cross-origin isolated, as spume serve makes it.",
  );
}

export function startBenchmarkPage(): void {
  const button = byId<HTMLButtonElement>("measure");
  button.onclick = async () => {
    button.disabled = true;
    await measureAll().catch((error: unknown) => say("benchmark-status", messageOf(error)));
    button.disabled = false;
  };
}
