// Runs cases one after another on a worker thread, which is replaced if it is lost.
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { type Outcome, failure, outcomeOf } from "../../run/sweep/outcome.js";
import type { Case } from "../../run/types.js";
import { messageOf } from "../../runtime/errors.js";
import type { RuntimeOptions } from "../../runtime/runtime.js";

/** A program that has bundled Spume may have left this file behind. */
export function workerScript(): string | undefined {
  try {
    const path = join(createRequire(import.meta.url).resolve("spume/package.json"), "../dist/sweep-worker.js");
    return existsSync(path) ? path : undefined;
  } catch {
    return undefined;
  }
}

export class Runner {
  private worker?: Worker;

  /** Without a script, the cases run on this thread. */
  constructor(
    private readonly script: string | undefined,
    private readonly options: RuntimeOptions,
    private readonly signal?: AbortSignal,
  ) {}

  async run(input: Case): Promise<Outcome> {
    const { script, options, signal } = this;
    if (script === undefined) return setImmediate().then(() => outcomeOf(input, options, signal));
    try {
      this.worker ??= new Worker(script, { workerData: options, execArgv: [] });
      this.worker.postMessage(input);
      return (await once(this.worker, "message", { signal }))[0] as Outcome;
    } catch (error) {
      await this.stop();
      return failure(`Its worker was lost: ${messageOf(error)}`);
    }
  }

  async stop(): Promise<void> {
    await this.worker?.on("error", () => {}).terminate();
    this.worker = undefined;
  }
}
