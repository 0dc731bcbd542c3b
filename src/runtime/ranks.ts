// The processes that share one run. Every rank makes the same calls in the same order, so each call here is made by all.
import { type ErrorCode, type Path, SpumeError } from "./errors.js";

/** Stands for a neighbour that is not there. */
export const NOBODY = -1;

export interface Ranks {
  /** From 0. */
  readonly own: number;
  readonly count: number;
  /** `all` gets each rank's `mine` in turn. */
  gather(mine: Float64Array, all: Float64Array): void;
  broadcast(from: number, data: Float64Array | Uint8Array): void;
  /** Sends to one rank while it receives from another. Only those ranks take part. */
  pass(sent: Float64Array, to: number, received: Float64Array, from: number): void;
  /** Ends all ranks at once, for a failure that the others cannot know of. */
  abort(message: string): never;
  /** For a failure that may be this rank's alone. Returns if all have failed, and else aborts. */
  fail(message: string): void;
}

/** A place in one rank's arrays carries that rank's number times this, so that all ranks can speak of it. */
export const RANK_PLACE = 2 * 2147483648;

/** Each rank's numbers. All give as many. */
export function fromAll(ranks: Ranks | undefined, mine: number[]): number[][] {
  if (!ranks) return [mine];
  const all = new Float64Array(mine.length * ranks.count);
  ranks.gather(Float64Array.from(mine), all);
  return Array.from({ length: ranks.count }, (_, rank) => [
    ...all.subarray(rank * mine.length, (rank + 1) * mine.length),
  ]);
}

/** The ranks' arrays, one after the other. */
export function joined(ranks: Ranks | undefined, mine: Float64Array): Float64Array {
  if (!ranks) return mine;
  const lengths = fromAll(ranks, [mine.length]).flat(),
    most = Math.max(...lengths),
    [padded, all] = [new Float64Array(most), new Float64Array(most * ranks.count)];
  padded.set(mine);
  ranks.gather(padded, all);
  let end = 0;
  for (const [rank, length] of lengths.entries()) {
    all.copyWithin(end, rank * most, rank * most + length);
    end += length;
  }
  return all.slice(0, end);
}

/** One rank's value, as JSON has it. */
function told<T>(ranks: Ranks, from: number, value: () => T): T {
  const mine = new TextEncoder().encode(ranks.own === from ? JSON.stringify([value()]) : ""),
    length = Float64Array.of(mine.length);
  ranks.broadcast(from, length);
  const text = ranks.own === from ? mine : new Uint8Array(length[0]!);
  ranks.broadcast(from, text);
  return (JSON.parse(new TextDecoder().decode(text)) as [T])[0];
}

/** Does work that may fail on some ranks alone. Then all throw what the first of those did. */
export function together<T>(ranks: Ranks | undefined, work: () => T): T {
  if (!ranks) return work();
  let result: T | undefined, failure: SpumeError | undefined;
  try {
    result = work();
  } catch (error) {
    if (!(error instanceof SpumeError)) throw error;
    failure = error;
  }
  const first = fromAll(ranks, [Number(failure !== undefined)]).findIndex(([failed]) => failed);
  if (first < 0) return result as T;
  const { code, message, path } = told<{ code: ErrorCode; message: string; path?: Path }>(ranks, first, () => ({
    ...failure!,
    message: failure!.message,
  }));
  throw new SpumeError(code, message, path);
}

/** Does work on the first rank alone. All get its result, as JSON has it, or its failure. */
export function onFirst<T>(ranks: Ranks | undefined, work: () => T): T {
  if (!ranks) return work();
  const result = together(ranks, () => (ranks.own === 0 ? work() : undefined));
  return told(ranks, 0, () => result as T);
}

/** Lets each rank change `state` in turn, from the first to the last. All get the result. */
export function inTurn(ranks: Ranks | undefined, state: Float64Array, change: () => void): void {
  const nothing = new Float64Array(0);
  if (ranks && ranks.own > 0) ranks.pass(nothing, NOBODY, state, ranks.own - 1);
  change();
  if (ranks && ranks.own < ranks.count - 1) ranks.pass(state, ranks.own + 1, nothing, NOBODY);
  ranks?.broadcast(ranks.count - 1, state);
}
