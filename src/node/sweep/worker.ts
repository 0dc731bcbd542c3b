// The entry of a sweep's worker thread.
import "../library.js";
import { parentPort, workerData } from "node:worker_threads";
import { outcomeOf } from "../../run/sweep/outcome.js";
import type { Case } from "../../run/types.js";
import type { RuntimeOptions } from "../../runtime/runtime.js";

parentPort!.on("message", async (input: Case) =>
  parentPort!.postMessage(await outcomeOf(input, workerData as RuntimeOptions)),
);
