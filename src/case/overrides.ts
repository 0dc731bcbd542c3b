// Changes to a case before it is checked: its `full` block, and `path=value` assignments.
import { type Path, SpumeError, caseError, formatPath } from "../runtime/errors.js";
import { quoted } from "../runtime/words.js";
import { isBlock } from "./schema.js";

/** A case as plain data, not yet checked. */
export type CaseInput = Record<string, unknown>;

/** The key that a bare name stands for, as in `method: hyqmom`, by the key that holds it. */
function nameKey(holder: Path[number] | undefined): string {
  return holder === "method" ? "name" : holder === "drag" ? "law" : holder === "collisions" ? "model" : "type";
}

function asBlock(value: unknown, holder: Path[number] | undefined): Record<string, unknown> {
  return isBlock(value) ? value : typeof value === "string" ? { [nameKey(holder)]: value } : {};
}

/** Blocks merge key by key; lists and single values are replaced. */
function merged(base: unknown, changes: unknown, holder?: string): unknown {
  if (!isBlock(changes)) return changes;
  const own = asBlock(base, holder);
  const entries = Object.entries(changes).map(([key, value]) => [
    key,
    merged(Object.hasOwn(own, key) ? own[key] : undefined, value, key),
  ]);
  return { ...own, ...Object.fromEntries(entries) };
}

export function withFull(input: CaseInput): CaseInput {
  const { full = {}, ...base } = input;
  if (!isBlock(full)) throw caseError(["full"], `expected the keys to change, found ${quoted(full)}`);
  return merged(base, full) as CaseInput;
}

/** `initial[0].density` or `initial.0.density`. */
export function parsePath(text: string): Path {
  if (text.length > 500 || !/^[^.[\]]+(\.[^.[\]]+|\[\d+\])*$/.test(text)) {
    throw new SpumeError(
      "invalid-argument",
      `${quoted(text)} is not a path to a key, such as mesh.cells or initial[0].density.`,
    );
  }
  return text.match(/[^.[\]]+/g)!.map((key) => (/^\d+$/.test(key) ? Number(key) : key.trim()));
}

/** A copy of the case with `value` at `path`. `null` removes the key. */
export function withValue(input: CaseInput, path: Path, value: unknown): CaseInput {
  const replace = (holder: unknown, depth: number): unknown => {
    const key = path[depth];
    if (key === undefined) return value;
    const removes = value === null && depth === path.length - 1;
    if (typeof key === "number") {
      const items: unknown[] = Array.isArray(holder)
        ? [...(holder as unknown[])]
        : holder === undefined
          ? []
          : [holder];
      if (key > items.length)
        throw caseError(path, `${formatPath(path.slice(0, depth))} has ${items.length} entries, counted from 0`);
      items.splice(key, 1, ...(removes ? [] : [replace(items[key], depth + 1)]));
      return items;
    }
    if (Array.isArray(holder))
      throw caseError(path, `${formatPath(path.slice(0, depth))} is a list; name an entry, such as [0]`);
    const own = asBlock(holder, path[depth - 1]);
    if (removes) return Object.fromEntries(Object.entries(own).filter(([name]) => name !== key));
    return { ...own, [key]: replace(Object.hasOwn(own, key) ? own[key] : undefined, depth + 1) };
  };
  return replace(input, 0) as CaseInput;
}
