// Small pieces of messages.
import { distance } from "fastest-levenshtein";

/** `a, b or c`. */
export function listed(words: readonly string[], conjunction = "or"): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} ${conjunction} ${words.at(-1)}`;
}

/** The known name of which `name` may be a misspelling. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  const typed = name.slice(0, 100).toLowerCase();
  const gap = (word: string): number => distance(typed, word.toLowerCase());
  const nearest = [...known].sort((a, b) => gap(a) - gap(b))[0];
  if (nearest === undefined) return undefined;
  const isNear =
    gap(nearest) <= Math.max(2, nearest.length / 3) && gap(nearest) < Math.max(typed.length, nearest.length);
  return isNear ? nearest : undefined;
}

/** A sentence that offers the nearest known name or, if none is near, `otherwise`: by default, all of them. */
export function suggestion(name: string, known: readonly string[], otherwise = `Expected ${listed(known)}.`): string {
  const nearest = nearestName(name, known);
  return nearest === undefined ? otherwise : `Did you mean "${nearest}"?`;
}

/** A number to at most `digits` significant digits. */
export function brief(value: number, digits = 6): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size >= 1e7 || (size < 1e-4 && size > 0) ? rounded.toExponential() : String(rounded);
}

/** A user's value inside a message: short, and free of control characters. */
export function quoted(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return "a block of keys";
  if (value === null || value === undefined) return "nothing";
  return typeof value === "string"
    ? JSON.stringify(value.length > 60 ? `${value.slice(0, 57)}...` : value)
    : String(value);
}

export function formatBytes(bytes: number): string {
  if (bytes >= 1e9) return `${brief(bytes / 1e9, 3)} GB`;
  return bytes >= 1e6 ? `${brief(bytes / 1e6, 3)} MB` : `${Math.ceil(bytes / 1e3)} kB`;
}
