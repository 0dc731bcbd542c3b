import { randomInt } from "node:crypto";
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { SpumeError, messageOf } from "../runtime/errors.js";
import { formatBytes } from "../runtime/words.js";

const PIECE_BYTES = 1 << 16;
const REASONS: Record<string, string> = {
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  ENOENT: "no such file or folder",
  ENOTDIR: "part of the path is a file, not a folder",
  EEXIST: "a file of that name is in the way",
  EISDIR: "it is a folder",
  ENOSPC: "the disk is full",
  ENAMETOOLONG: "the name is too long",
};

export function fileError(doing: string, path: string, error: unknown): SpumeError {
  if (error instanceof SpumeError) return error;
  return new SpumeError(
    "file",
    `Cannot ${doing} ${path}: ${REASONS[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error)}.`,
  );
}

/** Reads a file, or a pipe, that may not be larger than `limit` bytes. */
export function readSmallFile(path: string, limit: number): Uint8Array {
  const pieces: Uint8Array[] = [];
  let length = 0,
    file: number | undefined;
  try {
    file = openSync(path, "r");
    for (let count = 1; length <= limit && count > 0; length += count) {
      const piece = new Uint8Array(PIECE_BYTES);
      count = readSync(file, piece);
      pieces.push(piece.slice(0, count));
    }
  } catch (error) {
    throw fileError("read", path, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
  if (length > limit) throw new SpumeError("too-large", `${path} is larger than the limit of ${formatBytes(limit)}.`);
  return new Uint8Array(Buffer.concat(pieces));
}

/** One level at a time: Node's recursive form spins for ever where a parent exists but admits no children. */
export function makeFolder(path: string): void {
  const make = (folder: string): void => {
    if (existsSync(folder)) return;
    if (dirname(folder) !== folder) make(dirname(folder));
    try {
      mkdirSync(folder);
    } catch (error) {
      if (!existsSync(folder)) throw error;
    }
  };
  try {
    make(path);
  } catch (error) {
    throw fileError("create the folder", path, error);
  }
}

export const PARTIAL_SUFFIX = /\.\d+\.partial$/;

/** Writes beside `path` and renames, so that a reader, or a crash, finds the old file or the new one but never half. */
export function writeWhole(path: string, content: string | Uint8Array | Iterable<string | Uint8Array>): void {
  // Processes on several machines may share a folder, and have the same id.
  const partial = `${path}.${randomInt(2 ** 40)}.partial`;
  let file: number | undefined;
  try {
    file = openSync(partial, "w");
    for (const piece of typeof content === "string" || content instanceof Uint8Array ? [content] : content)
      writeFileSync(file, piece);
    fsyncSync(file);
    closeSync(file);
    file = undefined;
    renameSync(partial, path);
  } catch (error) {
    if (file !== undefined) closeSync(file);
    if (existsSync(partial)) rmSync(partial);
    throw fileError("write", path, error);
  }
}
