import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { nodeWorker } from "../generated/workers.js";
import type { WorkerHost } from "../runtime/pool.js";

export const nodeWorkers: WorkerHost = {
  cores: availableParallelism(),
  spawn: (briefing, onLoss) =>
    new Promise((resolve, reject) => {
      // Flags such as --input-type or a loader are meant for the user's program, not for this script.
      const worker = new Worker(nodeWorker, { eval: true, workerData: briefing, execArgv: [] });
      const lose = (reason: string): void => {
        reject(new Error(reason));
        onLoss(reason);
      };
      worker.on("error", (error) => lose(String(error)));
      worker.on("exit", (status) => lose(`it ended with status ${status}`));
      worker.once("message", () => {
        worker.unref();
        resolve({ stop: () => void worker.terminate() });
      });
    }),
};
