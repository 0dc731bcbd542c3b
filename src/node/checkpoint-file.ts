// The checkpoint in a run's folder. It is read and written piece by piece, as it may be larger than a process's memory.
import { closeSync, existsSync, fstatSync, openSync, readSync } from "node:fs";
import { join } from "node:path";
import type { CheckpointSource } from "../run/checkpoint.js";
import type { LiveSimulation } from "../run/simulation.js";
import { SpumeError } from "../runtime/errors.js";
import { onFirst } from "../runtime/ranks.js";
import { fileError, writeWhole } from "./files.js";

export const CHECKPOINT = "checkpoint.spume";
/** One call of the system reads less than 2 GB. */
const MOST_BYTES = 1 << 30;

export async function withCheckpoint<T>(folder: string, use: (source: CheckpointSource) => Promise<T>): Promise<T> {
  const path = join(folder, CHECKPOINT);
  if (!existsSync(path)) throw new SpumeError("checkpoint", `There is no checkpoint to resume in ${folder}.`);
  const reading = <Result>(work: () => Result): Result => {
    try {
      return work();
    } catch (error) {
      throw fileError("read", path, error);
    }
  };
  const file = reading(() => openSync(path, "r"));
  const read = (offset: number, bytes: Uint8Array): void => {
    for (let done = 0, count; done < bytes.length; done += count) {
      count = reading(() => readSync(file, bytes, done, Math.min(bytes.length - done, MOST_BYTES), offset + done));
      if (count === 0) throw new SpumeError("checkpoint", "The checkpoint is damaged: it ends too soon.");
    }
  };
  try {
    return await use({ length: fstatSync(file).size, read });
  } finally {
    closeSync(file);
  }
}

export function writeCheckpoint(folder: string, simulation: LiveSimulation): void {
  const { ranks } = simulation.runtime,
    pieces = simulation.checkpointPieces()[Symbol.iterator](),
    runThrough = (): void => {
      while (!pieces.next().done);
    };
  if (ranks?.own) runThrough();
  onFirst(ranks, () => {
    try {
      writeWhole(join(folder, CHECKPOINT), { [Symbol.iterator]: () => ({ next: () => pieces.next() }) });
    } finally {
      // Even when the disk is full, the other ranks wait until their parts have been taken.
      if (ranks) runThrough();
    }
  });
}
