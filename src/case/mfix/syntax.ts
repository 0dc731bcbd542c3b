// The syntax of an MFIX deck, which is that of a Fortran namelist: assignments, with the line of each.
import { SpumeError } from "../../runtime/errors.js";
import { quoted } from "../../runtime/words.js";

/** No array of MFIX is longer. */
export const MAX_INDEX = 1000;

export interface Assignment {
  /** In upper case. */
  keyword: string;
  /** For each index in the brackets: the first and last that it covers. An open end is undefined. */
  indices?: { first?: number; last?: number; isRange: boolean }[];
  /** Text in quotes keeps its opening quote, as a mark. */
  values: string[];
  line: number;
}

export class DeckError extends SpumeError {
  constructor(
    readonly line: number | undefined,
    problem: string,
  ) {
    super("invalid-case", problem);
  }
}

const SKIPPED = String.raw`[!#].*|[\s,\u001a]+|&\w+|/`,
  KEYWORD = String.raw`(?<keyword>[a-z][\w-]*)[ \t]*(?:\((?<indices>[^()\n]*)\)[ \t]*)?=`,
  VALUE = String.raw`(?:(?<repeats>\d+)\*)?(?:['‘’](?<single>(?:''|[^'‘’\n])*)['‘’]|["“”](?<double>[^"“”\n]*)["“”]|(?<bare>[^\s,!#='"‘’“”]+))`;

/** Whether the first thing in a text is an assignment. */
export function startsAsDeck(text: string): boolean {
  const first = text.split("\n").find((line) => !/^\s*([!#&]|$)/.test(line)) ?? "";
  return new RegExp(`^\\s*${KEYWORD}`, "i").test(first);
}

function indicesOf(text: string, keyword: string, line: number): Assignment["indices"] {
  return text.split(",").map((index) => {
    const [whole, first, colon, last] = /^(\d{1,9})?(:)?(\d{1,9})?$/.exec(index.trim().replace(/\s*:\s*/, ":")) ?? [];
    if (!whole || (last && !colon))
      throw new DeckError(line, `${keyword}: ${quoted(index)} is not an index, or a range such as 1:2`);
    const end = (digits?: string): number | undefined => (digits === undefined ? undefined : Number(digits));
    return { first: end(first), last: end(colon ? last : first), isRange: colon !== undefined };
  });
}

export function parseDeck(text: string): Assignment[] {
  const token = new RegExp(`${SKIPPED}|${KEYWORD}|${VALUE}`, "iy"),
    assignments: Assignment[] = [];
  for (const [index, content] of text.split("\n").entries()) {
    const line = index + 1;
    if (content.length > 2000) throw new DeckError(line, "a line of a deck may have 2000 characters at most");
    for (token.lastIndex = 0; token.lastIndex < content.length;) {
      const rest = content.slice(token.lastIndex),
        groups = token.exec(content)?.groups;
      if (!groups)
        throw new DeckError(
          line,
          /^['"‘’“”]/.test(rest) ? "a quote is not closed" : `expected a keyword before ${quoted(rest)}`,
        );
      const { indices, repeats = "1", single, double, bare } = groups,
        keyword = groups.keyword?.toUpperCase();
      if (keyword)
        assignments.push({
          keyword,
          indices: indices === undefined ? undefined : indicesOf(indices, keyword, line),
          values: [],
          line,
        });
      const inQuotes = single?.replaceAll("''", "'") ?? double,
        value = inQuotes === undefined ? bare : `'${inQuotes}`;
      if (value === undefined) continue;
      const open = assignments.at(-1);
      // A list may go on in the next line, but a word there is a keyword that has lost its equals sign.
      if (!open || (open.line < line && /^[a-z]\w/i.test(value)))
        throw new DeckError(line, `expected KEYWORD = value, found ${quoted(rest)}`);
      if (open.values.length + Number(repeats) > MAX_INDEX)
        throw new DeckError(line, `${open.keyword} may have ${MAX_INDEX} values at most`);
      open.values.push(...Array<string>(Number(repeats)).fill(value));
    }
  }
  if (assignments.length === 0) throw new DeckError(undefined, "the deck is empty");
  return assignments;
}
