/**
 * - `invalid-case`, `invalid-argument`, `invalid-data`: input that was refused before any work.
 * - `too-large`: input past a stated limit, or a problem that does not fit in memory.
 * - `file`: a file or folder that cannot be read or written.
 * - `checkpoint`: a checkpoint that is damaged or belongs to another case.
 * - `run-failed`: a run that went wrong on the way.
 * - `cancelled`: a run that its signal stopped.
 */
export type ErrorCode =
  | "invalid-case"
  | "invalid-argument"
  | "invalid-data"
  | "too-large"
  | "file"
  | "checkpoint"
  | "run-failed"
  | "cancelled";

/** The keys and list positions that lead to a value in a case. */
export type Path = readonly (string | number)[];

/** Every failure that Spume can explain. */
export class SpumeError extends Error {
  override readonly name: string = "SpumeError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    /** The place in the case that is at fault, if there is one. */
    readonly path?: Path,
  ) {
    super(message);
  }
}

/** A path as people write it: `initial[0].variance`. */
export function formatPath(path: Path): string {
  return path.map((key, index) => (typeof key === "number" ? `[${key}]` : index === 0 ? key : `.${key}`)).join("");
}

export function caseError(path: Path, problem: string, code: ErrorCode = "invalid-case"): SpumeError {
  return new SpumeError(code, path.length > 0 ? `${formatPath(path)}: ${problem}` : problem, path);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
