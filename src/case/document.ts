// YAML or JSON text to a plain case, with the line of every key.
import {
  type Document,
  Lexer,
  LineCounter,
  type Node,
  Parser,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  parseDocument,
  visit,
} from "yaml";
import { type ErrorCode, type Path, SpumeError, caseError, messageOf } from "../runtime/errors.js";
import { quoted } from "../runtime/words.js";

export const MAX_CASE_BYTES = 1_000_000;
/** A packed mesh is one word, which starts like this. It has a limit of its own. */
export const PACKED_PREFIX = "mesh:";
export const MAX_PACKED_BYTES = 100_000_000;
/** So is a packed list of drops. */
export const DROPS_PREFIX = "drops:";
const PACKED = new RegExp(`(?:${PACKED_PREFIX}|${DROPS_PREFIX})\\d+:[A-Za-z0-9+/=]+`, "g");
const MAX_DEPTH = 40;
const MAX_VALUES = 200_000;
const MAX_ALIASES = 1000;

export interface CaseDocument {
  value: unknown;
  /** The line of the deepest key on the way to `path`, and whether that is `path` itself. */
  locate(path: Path): { line: number; exact: boolean };
  /** Where the value at `path` starts and ends in the text. */
  rangeOf(path: Path): [number, number] | undefined;
}

/** The text of a case with a few words in place of its packed mesh and its packed drops, if it has any. */
export function withoutPackedMesh(text: string): string {
  return text.replace(PACKED, ({ length }) => `(${length} characters, left out here)`);
}

/** `name` stands in messages for where the text came from. */
export function parseCaseText(text: string, name: string): CaseDocument {
  const lines = new LineCounter();
  const refuse = (offset: number | undefined, problem: string, code: ErrorCode = "invalid-case"): SpumeError =>
    new SpumeError(code, `${name}${offset === undefined ? "" : `:${lines.linePos(offset).line}`}: ${problem}`);
  if (text.length > MAX_CASE_BYTES + MAX_PACKED_BYTES || withoutPackedMesh(text).length > MAX_CASE_BYTES)
    throw refuse(undefined, `a case may have ${MAX_CASE_BYTES} characters at most`, "too-large");
  if (nestsTooDeep(text)) throw refuse(undefined, `a case may be nested ${MAX_DEPTH} deep at most`, "too-large");

  // Text pasted from the web brings no-break spaces, and old Windows tools end a file with Ctrl-Z.
  const clean = text.replaceAll("\u00a0", " ").replaceAll("\u001a", "");
  const document = parseDocument(clean, {
    lineCounter: lines,
    prettyErrors: false,
    uniqueKeys: false,
    merge: true,
    stringKeys: false,
    logLevel: "error",
  });
  const [error] = document.errors;
  if (error)
    throw refuse(
      error.pos[0],
      error.code === "MULTIPLE_DOCS" ? "a file holds one case; remove this ---" : `not valid YAML: ${error.message}`,
    );

  let aliases = 0;
  visit(document, {
    Alias(_, alias) {
      if (++aliases > MAX_ALIASES)
        throw refuse(alias.range?.[0], `a case may use ${MAX_ALIASES} aliases at most`, "too-large");
    },
    Map(_, map) {
      const seen = new Set<string>();
      for (const { key } of map.items) {
        if (!isScalar(key)) throw refuse(map.range?.[0], "a key must be a plain name");
        if (seen.has(String(key.source))) throw refuse(key.range?.[0], `the key ${quoted(key.source)} is given twice`);
        seen.add(String(key.source));
      }
    },
  });
  try {
    const value: unknown = document.toJS({ maxAliasCount: 10 * MAX_ALIASES });
    checkSize(value);
    return {
      value,
      locate: (path) => locate(document, lines, path),
      rangeOf: (path) => rangeOf(document, clean, path),
    };
  } catch (error) {
    if (error instanceof SpumeError) throw refuse(undefined, error.message, error.code);
    if (/Excessive alias/.test(messageOf(error)))
      throw refuse(undefined, "its YAML aliases expand to too many values", "too-large");
    throw refuse(undefined, `not valid YAML: ${messageOf(error)}`);
  }
}

/** Only the first pass of the YAML reader is free of recursion, so the depth is measured there. */
function nestsTooDeep(text: string): boolean {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    if (parser.stack.length > MAX_DEPTH + 2) return true;
  }
  return false;
}

/** Refuses data that is too deep or too large once its aliases or shared objects are written out, or that holds itself. */
export function checkSize(value: unknown): void {
  let count = 0;
  const walk = (item: unknown, depth: number): void => {
    if (++count > MAX_VALUES)
      throw caseError([], `a case may hold ${MAX_VALUES} values at most, with its aliases written out`, "too-large");
    if (depth > MAX_DEPTH)
      throw caseError([], `a case may be nested ${MAX_DEPTH} deep at most, and may not contain itself`, "too-large");
    if (typeof item === "object" && item !== null) for (const child of Object.values(item)) walk(child, depth + 1);
  };
  walk(value, 0);
}

function rangeOf(document: Document, text: string, path: Path): [number, number] | undefined {
  const node = document.getIn(path, true);
  if (!isNode(node) || !node.range) return undefined;
  // A block of keys takes its last line break with it.
  const [start, end] = node.range;
  return [start, start + text.slice(start, end).trimEnd().length];
}

function locate(document: Document, lines: LineCounter, path: Path): { line: number; exact: boolean } {
  let node: unknown = document.contents;
  let offset = (node as Node | null)?.range?.[0] ?? 0;
  for (const key of path) {
    if (isAlias(node)) node = node.resolve(document);
    // A single item may stand for a list of one.
    if (key === 0 && !isSeq(node)) continue;
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key))
      : undefined;
    const marker = isSeq(node) ? node.items[Number(key)] : pair?.key;
    if (!isNode(marker)) return { line: lines.linePos(offset).line, exact: false };
    offset = marker.range?.[0] ?? offset;
    node = pair ? pair.value : marker;
  }
  return { line: lines.linePos(offset).line, exact: true };
}
