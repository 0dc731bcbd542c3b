import { BINARIES } from "../generated/modules.js";
import { blockLayouts, layouts } from "../generated/solvers.js";
import { type Kernel, TALLY_BYTES } from "./crew.js";
import { SpumeError, messageOf } from "./errors.js";
import { type Block, Heap, MEMORY_CEILING } from "./heap.js";
import { instantiateSolver } from "./host.js";
import { Pool, workerHost } from "./pool.js";
import { RANK_PLACE, type Ranks } from "./ranks.js";
import {
  type BlockValues,
  ROW_BYTES,
  TILE,
  type Variant,
  bestVariant,
  blockWriter,
  unpackModule,
  withSharedMemory,
} from "./wasm.js";
import { quoted } from "./words.js";

export interface RuntimeOptions {
  /** The most threads to use. The default is one a core, up to 8; small problems stay on one whatever this says. */
  threads?: number;
  /** `"simd"`, the default where the engine has it, or `"scalar"`. Both give the same bits. */
  kernels?: Variant;
  /** Bytes that the run may take. The default, and the most, is 4 GB. */
  memoryLimit?: number;
  /** @internal Splits every kernel call, however small. For tests. */
  alwaysSplit?: boolean;
  /** @internal The processes that share the run, if there are several. */
  ranks?: Ranks;
}

export type KernelName = keyof typeof layouts;
export type KernelParameters<Name extends KernelName> = BlockValues<(typeof layouts)[Name]>;

/** What a kernel reports, merged over the threads and the ranks: see assembly/lanes/tally.ts. `fault` is Infinity if there was none. */
export interface Tally {
  highest: number;
  lowest: number;
  fault: number;
  count: number;
  repairs: number;
  highestAt: number;
  lowestAt: number;
}

export interface Work {
  /** The kernel runs over the range 0 to `items`: tiles, unless it says otherwise. */
  items: number;
  scratchRows?: number;
  /** Roughly what an item costs. It decides only whether the range is worth splitting. */
  nanoseconds: number;
  /** For a kernel that must run on the main thread, in one piece. */
  serial?: boolean;
  /** For a kernel that has nothing in its tally, so that the ranks need not meet after it. */
  silent?: boolean;
}

/** A kernel call, prepared once and run in every step. Change `parameters` and `items` freely between runs. */
export interface Job<Name extends KernelName> {
  readonly parameters: KernelParameters<Name>;
  items: number;
  /** The tally is valid until the next job runs. */
  run(): Readonly<Tally>;
  /** Runs the kernel on one item. */
  runAt(item: number): Readonly<Tally>;
}

/** A parameter block that other blocks point to. */
export interface SharedBlock<Name extends keyof typeof blockLayouts> {
  readonly pointer: number;
  readonly values: BlockValues<(typeof blockLayouts)[Name]>;
  /** Call it after changing `values`. */
  write(): void;
}

/** Reads the rows of a tile at one address, and writes a row at the other. */
type TileFunction = (memory: DataView, variables: number, values: number) => void;

/** @internal A file of assembly/entries/solvers. */
export type ModuleName = keyof typeof BINARIES;

const MAX_THREADS = 256;
const TALLY_VALUES = TALLY_BYTES / 8;
/** Below this a call is not split: handing work over and meeting again costs several microseconds. */
const SPLIT_NANOSECONDS = 60_000;

const modules = new Map<string, Promise<WebAssembly.Module>>();

/** One simulation's kernels, memory and threads. */
export class Runtime {
  private readonly heap: Heap;
  private readonly names: string[];
  private kernels: Kernel[];
  private readonly tallies: Block;
  private readonly tally: Tally = { highest: 0, lowest: 0, fault: 0, count: 0, repairs: 0, highestAt: 0, lowestAt: 0 };
  private readonly rankTallies: Float64Array;
  private readonly functions: TileFunction[] = [];
  private scratch = 0;
  private scratchRows = 0;
  private worthSplitting = false;
  private pool?: Pool;

  /** @internal */
  static async create(module: ModuleName, options: RuntimeOptions = {}): Promise<Runtime> {
    const {
      kernels = bestVariant(),
      threads = Math.min(workerHost()?.cores ?? 1, 8),
      memoryLimit = MEMORY_CEILING,
    } = options;
    const refuse = (problem: string): SpumeError => new SpumeError("invalid-argument", problem);
    if (kernels !== "simd" && kernels !== "scalar")
      throw refuse(`kernels must be "simd" or "scalar", not ${quoted(kernels)}.`);
    if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS) {
      throw refuse(`threads must be a whole number from 1 to ${MAX_THREADS}, not ${quoted(threads)}.`);
    }
    if (!(memoryLimit > 0)) throw refuse(`memoryLimit must be a positive number of bytes, not ${quoted(memoryLimit)}.`);

    const variant = kernels === "simd" ? bestVariant() : kernels;
    const usable = workerHost() ? threads : 1;
    const name = `${module} ${variant} ${usable > 1}`;
    if (!modules.has(name)) {
      const binary = BINARIES[module][variant]().then(({ wasm }) => unpackModule(wasm));
      modules.set(
        name,
        binary.then((bytes) => WebAssembly.compile(usable > 1 ? withSharedMemory(bytes) : bytes)),
      );
    }
    return new Runtime(
      await modules.get(name)!,
      variant,
      usable,
      Math.min(memoryLimit, MEMORY_CEILING),
      options.alwaysSplit ?? false,
      options.ranks,
    );
  }

  private constructor(
    private readonly module: WebAssembly.Module,
    readonly variant: Variant,
    private readonly allowedThreads: number,
    memoryLimit: number,
    private readonly alwaysSplit: boolean,
    readonly ranks?: Ranks,
  ) {
    this.rankTallies = new Float64Array(((ranks?.count ?? 0) + 1) * TALLY_VALUES);
    this.heap = new Heap(allowedThreads > 1, memoryLimit);
    const exports = instantiateSolver(module, this.heap.memory, (index, variables, values) =>
      this.functions[index]!(this.heap.view, variables >>> 0, values >>> 0),
    );
    this.names = Object.keys(exports).filter((name) => name in layouts);
    this.kernels = this.names.map((name) => exports[name]!);
    this.tallies = this.heap.allocate(allowedThreads * TALLY_VALUES);
  }

  /** The threads in use. */
  get threads(): number {
    return this.pool ? this.allowedThreads : 1;
  }

  get bytes(): number {
    return this.heap.bytes;
  }

  /** See `Heap.allocate`. */
  allocate(length: number, fill?: (block: Block) => void): Block {
    return this.heap.allocate(length, fill);
  }

  /** The doubles at an address. */
  at(pointer: number, length: number): Float64Array {
    return new Float64Array(this.heap.commit(), pointer, length);
  }

  /** A block that holds these doubles. */
  doubles(values: ArrayLike<number>): Block {
    return this.allocate(values.length, (block) => block.values.set(values));
  }

  integers(values: ArrayLike<number>): Block {
    return this.allocate(Math.ceil(values.length / 2), (block) => block.integers.set(values));
  }

  /** A program for `runRate` that calls this function. The jobs that run it must be `serial`. */
  hostProgram(evaluate: TileFunction): Block {
    return this.doubles([-this.functions.push(evaluate)]);
  }

  block<Name extends keyof typeof blockLayouts>(name: Name, values: SharedBlock<Name>["values"]): SharedBlock<Name> {
    const write = (): void => store(this.heap.view, values);
    const { pointer } = this.allocate(Math.ceil(blockLayouts[name].bytes / 8), write),
      store = blockWriter(blockLayouts[name], pointer);
    return { pointer, values, write };
  }

  job<Name extends KernelName>(name: Name, parameters: KernelParameters<Name>, work: Work): Job<Name> {
    const { items, scratchRows = 0, nanoseconds } = work;
    if (scratchRows > this.scratchRows) {
      this.scratchRows = scratchRows;
      this.scratch = this.allocate(this.allowedThreads * scratchRows * TILE).pointer;
    }
    const splits = (count: number): boolean =>
      !work.serial && (this.alwaysSplit || count * nanoseconds > SPLIT_NANOSECONDS);
    this.worthSplitting ||= splits(items);

    const kernel = this.names.indexOf(name);
    if (kernel < 0) throw new Error(`The entry of this solver's module does not export ${name}.`);
    const { pointer } = this.allocate(Math.ceil(layouts[name].bytes / 8));
    const write = blockWriter(layouts[name], pointer);
    const call = (from: number, to: number, split: boolean): Tally => {
      write(this.heap.view, parameters);
      if (!this.ranks) return this.call(kernel, pointer, from, to, split);
      try {
        this.call(kernel, pointer, from, to, split);
      } catch (error) {
        this.ranks.abort(messageOf(error));
      }
      return work.silent ? this.tally : this.mergeRanks(this.ranks);
    };
    const job: Job<Name> = {
      parameters,
      items,
      run: () => call(0, job.items, splits(job.items)),
      runAt: (item) => call(item, item + 1, false),
    };
    return job;
  }

  /** Starts the workers, if any job prepared so far is large enough to gain from them. */
  async startWorkers(): Promise<void> {
    const host = workerHost();
    if (!host || this.allowedThreads === 1 || !this.worthSplitting) return;
    this.pool = new Pool(this.kernels, this.allowedThreads, this.alwaysSplit);
    try {
      await this.pool.start(host, { module: this.module, memory: this.heap.memory, kernels: this.names });
    } catch (error) {
      if (!host.isOptional) throw error;
      this.stopWorkers();
    }
  }

  /** Stops the workers. Later jobs run on the main thread, so a failed run can still be read. */
  stopWorkers(): void {
    this.pool?.close();
    this.pool = undefined;
  }

  dispose(): void {
    this.stopWorkers();
    this.kernels = [];
    this.heap.release();
  }

  private call(kernel: number, parameters: number, from: number, items: number, split: boolean): Tally {
    const pool = split ? this.pool : undefined;
    const end = (pool ? this.allowedThreads : 1) * TALLY_VALUES;
    const slots = this.tallies.values;
    for (let at = 0; at < end; at += TALLY_VALUES) {
      slots[at] = -Infinity;
      slots[at + 1] = slots[at + 2] = Infinity;
      slots[at + 3] = slots[at + 4] = 0;
    }
    if (pool) pool.run(kernel, parameters, items, this.scratch, this.scratchRows * ROW_BYTES, this.tallies.pointer);
    else this.kernels[kernel]!(parameters, from, items, this.scratch, this.tallies.pointer);

    return this.merge(slots, end);
  }

  private mergeRanks(ranks: Ranks): Tally {
    const { highest, lowest, fault, count, repairs, highestAt, lowestAt } = this.tally,
      shift = ranks.own * RANK_PLACE,
      end = ranks.count * TALLY_VALUES,
      mine = this.rankTallies.subarray(end);
    mine.set([
      highest,
      lowest,
      fault + shift,
      count,
      repairs,
      (highestAt % RANK_PLACE) + shift,
      (lowestAt % RANK_PLACE) + shift,
    ]);
    ranks.gather(mine, this.rankTallies.subarray(0, end));
    return this.merge(this.rankTallies, end);
  }

  private merge(slots: Float64Array, end: number): Tally {
    const { tally } = this;
    tally.highest = -Infinity;
    tally.lowest = tally.fault = Infinity;
    tally.count = tally.repairs = 0;
    for (let at = 0; at < end; at += TALLY_VALUES) {
      if (slots[at]! > tally.highest) tally.highestAt = slots[at + 5]!;
      if (slots[at + 1]! < tally.lowest) tally.lowestAt = slots[at + 6]!;
      tally.highest = Math.max(tally.highest, slots[at]!);
      tally.lowest = Math.min(tally.lowest, slots[at + 1]!);
      tally.fault = Math.min(tally.fault, slots[at + 2]!);
      tally.count += slots[at + 3]!;
      tally.repairs += slots[at + 4]!;
    }
    return tally;
  }
}
