// How threads share one kernel call. Everything here runs on the main thread and in the workers alike.
import { instantiateSolver } from "./host.js";
import type { Exports } from "./wasm.js";

/**
 * Each thread owns an equal share of a range, cut at these places. One that has finished its own parts takes the others',
 * so nobody idles for longer than a part takes: hence the last are small.
 */
const CUTS = [0, 0.5, 0.75, 0.9, 1];
export const PARTS_PER_THREAD = CUTS.length - 1;
export const TALLY_BYTES = 128;
/** Looks at a flag before a thread goes to sleep. Waking one costs more than a small kernel does. */
export const SPINS = 100000;

// Places in the control block, in 32-bit words. Those that different threads write lie on separate cache lines.
export const ROUND = 0,
  KERNEL = 1,
  PARAMETERS = 2,
  ITEMS = 3,
  SCRATCH = 4,
  SCRATCH_STRIDE = 5,
  TALLIES = 6,
  SLEEPERS = 7;
export const DONE = 16,
  FAILED = 17,
  MESSAGE = 32,
  MESSAGE_LENGTH = 224;
export const nextPart = (thread: number): number => 256 + 16 * thread;
export const controlWords = (threads: number): number => nextPart(threads);

/** All that a worker is sent. */
export interface Briefing {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  control: Int32Array;
  kernels: string[];
  thread: number;
  threads: number;
}

export type Kernel = Exports[string];

/** Does what is left of the parts of `owners` threads, beginning with the thread's own. */
export function doParts(control: Int32Array, kernels: Kernel[], thread: number, threads: number, owners: number): void {
  const parts = threads * PARTS_PER_THREAD;
  for (let turn = 0; turn < owners; turn++) {
    const owner = (thread + turn) % threads;
    for (let own; (own = Atomics.add(control, nextPart(owner), 1)) < PARTS_PER_THREAD;) {
      // The call is read only after a part is won. Until that part is done, the main thread cannot post another.
      const items = control[ITEMS]!;
      const from = Math.floor((items * (owner + CUTS[own]!)) / threads),
        to = Math.floor((items * (owner + CUTS[own + 1]!)) / threads);
      const scratch = control[SCRATCH]! + thread * control[SCRATCH_STRIDE]!;
      if (from < to)
        kernels[control[KERNEL]!]!(control[PARAMETERS]!, from, to, scratch, control[TALLIES]! + thread * TALLY_BYTES);
      if (Atomics.add(control, DONE, 1) === parts - 1 && thread > 0) Atomics.notify(control, DONE);
    }
  }
}

export function reportFailure(control: Int32Array, message: string): void {
  for (let i = 0; i < MESSAGE_LENGTH; i++) control[MESSAGE + i] = message.charCodeAt(i) || 0;
  Atomics.store(control, FAILED, 1);
  Atomics.notify(control, DONE);
}

export function readFailure(control: Int32Array): string {
  return String.fromCharCode(...control.slice(MESSAGE, MESSAGE + MESSAGE_LENGTH).filter((code) => code > 0));
}

/** A worker's whole life. It ends when the main thread terminates it, or with the failure of a kernel. */
export function serve({ module, memory, control, kernels: names, thread, threads }: Briefing, ready: () => void): void {
  const exports = instantiateSolver(module, memory);
  const kernels = names.map((name) => exports[name]!);
  let round = Atomics.load(control, ROUND);
  ready();
  try {
    for (;;) {
      for (let spin = 0; spin < SPINS && Atomics.load(control, ROUND) === round; spin++);
      if (Atomics.load(control, ROUND) === round) {
        Atomics.add(control, SLEEPERS, 1);
        Atomics.wait(control, ROUND, round);
        Atomics.sub(control, SLEEPERS, 1);
      }
      round = Atomics.load(control, ROUND);
      doParts(control, kernels, thread, threads, threads);
    }
  } catch (error) {
    reportFailure(control, String(error));
  }
}
