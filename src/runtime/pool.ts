import * as crew from "./crew.js";
import { SpumeError, messageOf } from "./errors.js";

/** What a platform provides so that kernels can run on several threads. */
export interface WorkerHost {
  readonly cores: number;
  /** If its workers do not start, the run goes on with one thread. */
  readonly isOptional?: boolean;
  /** The thread that runs the simulation may not sleep. */
  readonly spins?: boolean;
  /** Starts a worker that calls `serve`, and resolves once it is ready. `onLoss` hears of its unasked end. */
  spawn(briefing: crew.Briefing, onLoss: (reason: string) => void): Promise<{ stop(): void }>;
}

let host: WorkerHost | undefined;

export function setWorkerHost(value: WorkerHost | undefined): void {
  host = value;
}

export function workerHost(): WorkerHost | undefined {
  return host;
}

/** The main thread gives a worker this many seconds beyond a hundred times its own share, then calls it lost. */
const PATIENCE_SECONDS = 30;

/** The main thread's side of the workers. */
export class Pool {
  private readonly control: Int32Array;
  private readonly workers: { stop(): void }[] = [];
  private closed = false;
  private spins = false;

  /** With `fair`, the main thread leaves the workers' parts to them, so that tests know that they took part. */
  constructor(
    private readonly kernels: crew.Kernel[],
    private readonly threads: number,
    private readonly fair: boolean,
  ) {
    this.control = new Int32Array(new SharedArrayBuffer(4 * crew.controlWords(threads)));
    for (let thread = 0; thread < threads; thread++) this.control[crew.nextPart(thread)] = crew.PARTS_PER_THREAD;
  }

  async start(platform: WorkerHost, shared: Pick<crew.Briefing, "module" | "memory" | "kernels">): Promise<void> {
    const { control, threads } = this;
    this.spins = platform.spins ?? false;
    const startOne = async (thread: number): Promise<void> => {
      const worker = await platform.spawn({ ...shared, control, thread, threads }, (reason) =>
        crew.reportFailure(control, reason),
      );
      if (this.closed) worker.stop();
      else this.workers.push(worker);
    };
    await Promise.all(Array.from({ length: threads - 1 }, (_, index) => startOne(index + 1))).catch(
      (error: unknown) => {
        throw new SpumeError("run-failed", `A worker thread did not start: ${messageOf(error)}. Try one thread.`);
      },
    );
  }

  run(
    kernel: number,
    parameters: number,
    items: number,
    scratch: number,
    scratchStride: number,
    tallies: number,
  ): void {
    const { control, threads } = this;
    this.checkWorkers();
    control[crew.KERNEL] = kernel;
    control[crew.PARAMETERS] = parameters;
    control[crew.ITEMS] = items;
    control[crew.SCRATCH] = scratch;
    control[crew.SCRATCH_STRIDE] = scratchStride;
    control[crew.TALLIES] = tallies;
    Atomics.store(control, crew.DONE, 0);
    for (let thread = 0; thread < threads; thread++) Atomics.store(control, crew.nextPart(thread), 0);
    Atomics.add(control, crew.ROUND, 1);
    if (Atomics.load(control, crew.SLEEPERS) > 0) Atomics.notify(control, crew.ROUND);

    const start = performance.now();
    crew.doParts(control, this.kernels, 0, threads, this.fair ? 1 : threads);
    const parts = threads * crew.PARTS_PER_THREAD;
    for (let spin = 0; spin < crew.SPINS && Atomics.load(control, crew.DONE) < parts; spin++);
    // Waits are counted, not timed, so that a suspended process does not blame its workers when it wakes.
    let waits = 10 * PATIENCE_SECONDS + performance.now() - start;
    for (let done; (done = Atomics.load(control, crew.DONE)) < parts;) {
      this.checkWorkers();
      if (!this.waitForChange(done) && --waits < 0) crew.reportFailure(control, "it stopped answering");
    }
  }

  close(): void {
    this.closed = true;
    for (const worker of this.workers.splice(0)) worker.stop();
  }

  /** Whether the count of parts that are done has moved on within a tenth of a second. */
  private waitForChange(done: number): boolean {
    if (!this.spins) return Atomics.wait(this.control, crew.DONE, done, 100) !== "timed-out";
    for (const end = performance.now() + 100; performance.now() < end;)
      if (Atomics.load(this.control, crew.DONE) !== done) return true;
    return false;
  }

  private checkWorkers(): void {
    if (Atomics.load(this.control, crew.FAILED)) {
      throw new SpumeError("run-failed", `a worker thread failed: ${crew.readFailure(this.control)}`);
    }
  }
}
