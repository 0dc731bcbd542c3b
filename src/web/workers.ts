// Threads for the kernels, on a page that is cross-origin isolated.
import { type WorkerHost, setWorkerHost } from "../runtime/pool.js";

/** `start` makes a worker that calls `serve` with the first message that has `control`. */
export function offerThreads(start: () => Worker): void {
  if (!globalThis.crossOriginIsolated || typeof Worker === "undefined") return;
  const spawn: WorkerHost["spawn"] = (briefing, onLoss) =>
    new Promise((resolve, reject) => {
      const worker = start();
      worker.onerror = ({ message = "it could not be loaded" }) => {
        reject(new Error(message));
        onLoss(message);
      };
      worker.onmessage = ({ data }) => data === "serving" && resolve({ stop: () => worker.terminate() });
      worker.postMessage(briefing);
    });
  // A page's policy may forbid the workers, and its main thread may not sleep.
  setWorkerHost({
    cores: navigator.hardwareConcurrency,
    spawn,
    isOptional: true,
    spins: typeof document !== "undefined",
  });
}
