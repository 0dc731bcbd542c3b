// A case from a file, an MFIX deck or the bundle, with errors that name the line.
import { existsSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, parse } from "node:path";
import { Attachments } from "../case/attachments.js";
import { bundledCases, findBundledCase } from "../case/bundled.js";
import { MAX_CASE_BYTES, MAX_PACKED_BYTES, parseCaseText, withoutPackedMesh } from "../case/document.js";
import { type DeckCase, isDeck, readDeck } from "../case/mfix/deck.js";
import { type CaseInput, parsePath, withFull, withValue } from "../case/overrides.js";
import { isBlock } from "../case/schema.js";
import { decodeText } from "../case/text.js";
import { resolveCase } from "../run/resolve.js";
import { type Changes, withChanges } from "../run/sweep/plan.js";
import { crc32 } from "../runtime/crc32.js";
import { type Path, SpumeError, formatPath } from "../runtime/errors.js";
import { formatBytes, quoted, suggestion } from "../runtime/words.js";
import { readSmallFile } from "./files.js";

export interface CaseSource {
  /** The bundled id, or the file's name without its ending. */
  id: string;
  input: CaseInput;
  /** For an MFIX deck: how it was read, and whether it asks for a restart. */
  deck?: DeckCase;
  /** Puts the file and line, or the assignment, before the message of an error about this case. */
  locate(error: unknown): unknown;
  /** The case with further changes, which may name other files. */
  changed(changes: Changes): CaseInput;
  /** The CRC-32 of each file that these changes or the case name. Each is read once, here or before. */
  files(runs: Changes[]): Record<string, number>;
}

const namesFile = (changes: unknown): boolean => /[."]file"/.test(JSON.stringify(changes));

export function nearestCase(name: string): string {
  return suggestion(
    name,
    bundledCases.map(({ id }) => id),
    "See `spume list`.",
  );
}

function readCaseText(source: string): { id: string; text: string } {
  const bundled = findBundledCase(source);
  if (bundled && !(existsSync(source) && statSync(source).isFile())) return bundled;
  if (!existsSync(source) && !/[./\\]/.test(source)) {
    throw new SpumeError("file", `${quoted(source)} is neither a file nor a bundled case. ${nearestCase(source)}`);
  }
  const limit = 2 * MAX_CASE_BYTES,
    bytes = readSmallFile(source, limit + MAX_PACKED_BYTES),
    text = decodeText(bytes);
  if (bytes.length > limit && withoutPackedMesh(text) === text)
    throw new SpumeError("too-large", `${source} is larger than the limit of ${formatBytes(limit)}.`);
  return { id: parse(source).name, text };
}

/** Reads and checks a case. Its `full` block, if asked for, applies before the changes. */
export function openCase(
  source: string,
  full: boolean,
  changes: readonly (readonly [path: string, value: unknown])[],
): CaseSource {
  const { id, text } = readCaseText(source);
  const deck = isDeck(text, source) ? readDeck(text, source) : undefined;
  const document = parseCaseText(deck ? JSON.stringify(deck.input) : text, source);
  const assignments = changes.map(([path, value]) => ({ path: parsePath(path), value }));
  const placed = (error: SpumeError, place: string): SpumeError =>
    new SpumeError(error.code, `${place}: ${error.message}`, error.path);
  const inFull = (path: Path): { line: number; exact: boolean } => document.locate(["full", ...path]);
  const locate = (error: unknown): unknown => {
    if (!(error instanceof SpumeError) || !error.path) return error;
    const { path } = error;
    const assignment = assignments.findLast(
      (one) => path.length > 0 && one.path.every((key, depth) => depth >= path.length || key === path[depth]),
    );
    if (assignment) return placed(error, `${source}, with ${formatPath(assignment.path)} set`);
    if (deck) return placed(error, `${source}, as a case`);
    return placed(error, `${source}:${(full && inFull(path).exact ? inFull(path) : document.locate(path)).line}`);
  };

  try {
    if (!isBlock(document.value)) resolveCase(document.value);
    const written = document.value as CaseInput;
    const input = assignments.reduce(
      (changed, { path, value }) => withValue(changed, path, value),
      full ? withFull(written) : written,
    );
    const read = new Map<string, { bytes: Uint8Array; name: string }>();
    const open: Attachments["open"] = (file, limit) => {
      const name = isAbsolute(file) ? file : join(dirname(source), file);
      if (!read.has(file)) read.set(file, { bytes: readSmallFile(name, limit), name });
      return read.get(file)!;
    };
    const attachments = new Attachments(open);
    resolveCase(input, attachments);
    if (!full && written.full !== undefined) {
      // A slip in the block must not wait for the day on which it is needed.
      try {
        resolveCase(withFull(written), attachments);
      } catch (error) {
        if (error instanceof SpumeError && error.path && inFull(error.path).exact) {
          throw new SpumeError(error.code, `${source}:${inFull(error.path).line}: full.${error.message}`);
        }
      }
    }
    const changed = (changes: Changes): CaseInput => {
      const own = withChanges(input, changes),
        theirs = new Attachments(open);
      if (read.size > 0 || namesFile(changes)) resolveCase(own, theirs);
      return theirs.inlined(own);
    };
    const files = (runs: Changes[]): Record<string, number> => {
      const namers = runs.map((run) => [JSON.stringify(Object.entries(run).filter(namesFile)), run] as const);
      for (const run of new Map(namers).values()) {
        try {
          changed(run);
        } catch {
          // That run will fail in its turn, and say why.
        }
      }
      return Object.fromEntries(Array.from(read, ([file, { bytes }]) => [file, crc32(bytes)]));
    };
    return { id: deck?.id ?? id, input: attachments.inlined(input), deck, locate, changed, files };
  } catch (error) {
    throw locate(error);
  }
}

/** `path=value` from the command line. The value is YAML. */
export function parseAssignment(text: string): [path: string, value: unknown] {
  const at = text.indexOf("=");
  if (at < 1)
    throw new SpumeError(
      "invalid-argument",
      `--set expects path=value, such as mesh.cells=[400], not ${quoted(text)}.`,
    );
  const path = text.slice(0, at).trim(),
    value = text.slice(at + 1);
  if (value.trim() === "")
    throw new SpumeError("invalid-argument", `--set ${path}= has no value. To remove the key, set it to null.`);
  return [path, parseCaseText(value, `--set ${path}`).value];
}
