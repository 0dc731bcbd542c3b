// The keywords of MFIX that Spume knows, and a deck's values by keyword and index, in SI units.
import { listed, quoted, suggestion } from "../../runtime/words.js";
import { readNumeral } from "../numerals.js";
import { type Range, rangeProblem } from "../schema.js";
import { type Assignment, DeckError, MAX_INDEX } from "./syntax.js";

interface Keyword {
  type: "number" | "flag" | "text";
  /** The first value of each index. */
  bases: number[];
  range?: Range;
  /** The SI value of the CGS unit. */
  unit?: number;
}

const POSITIVE = { above: 0, most: 1e50 },
  AMOUNT = { least: 0, most: 1e50 },
  ANY = { least: -1e50, most: 1e50 },
  SHARE = { least: 0, most: 1 };
const LENGTH = 0.01,
  DENSITY = 1000;
const number = (range: Range, unit = 1, ...bases: number[]): Keyword => ({ type: "number", range, unit, bases });
const flag = (...bases: number[]): Keyword => ({ type: "flag", bases });
const text = (...bases: number[]): Keyword => ({ type: "text", bases });
const all = (names: string, keyword: Keyword): Record<string, Keyword> =>
  Object.fromEntries(names.split(" ").map((name) => [name, keyword]));

const KEYWORDS: Record<string, Keyword> = {
  ...all(
    "QMOMK QMOMK_COUPLED NO_K GRANULAR_ENERGY ENERGY_EQ CYCLIC_X CYCLIC_Y CYCLIC_Z CYCLIC_X_PD CYCLIC_Y_PD CYCLIC_Z_PD",
    flag(),
  ),
  ...all("MOMENTUM_X_EQ MOMENTUM_Y_EQ MOMENTUM_Z_EQ SPECIES_EQ", flag(0)),
  ...all("QMOMK_COLLISIONS QMOMK_WALL_BC_TYPE UNITS RUN_NAME DESCRIPTION RUN_TYPE COORDINATES", text()),
  QMOMK_COLLISIONS_ORDER: number({ whole: true, least: 0, most: 1 }),
  ...all("QMOMK_CFL DT_FAC", number({ above: 0, most: 1 })),
  ...all("TIME TSTOP DT_MIN", number(AMOUNT)),
  ...all("DT DT_MAX", number(POSITIVE)),
  SPX_DT: number(POSITIVE, 1, 1),
  ...all("XLENGTH YLENGTH ZLENGTH", number(POSITIVE, LENGTH)),
  ...all("IMAX JMAX KMAX", number({ whole: true, least: 1 })),
  ...all("DELP_X DELP_Y DELP_Z", number(ANY, 0.1)),
  FLUX_G: number(ANY, 10),
  GRAVITY: number(ANY, LENGTH),
  MU_G0: number(POSITIVE, 0.1),
  RO_G0: number(POSITIVE, DENSITY),
  MMAX: number({ whole: true, least: 1, most: 10 }),
  D_P0: number(POSITIVE, LENGTH, 1),
  RO_S: number(POSITIVE, DENSITY, 1),
  ...all("E E_W", number(SHARE)),
  EP_STAR: number({ above: 0, below: 1 }),
  ...all("IC_X_W IC_X_E IC_Y_S IC_Y_N IC_Z_B IC_Z_T IC_U_G IC_V_G IC_W_G", number(ANY, LENGTH, 1)),
  IC_EP_G: number(SHARE, 1, 1),
  IC_EP_S: number(SHARE, 1, 1, 1),
  IC_ROP_S: number(AMOUNT, DENSITY, 1, 1),
  ...all("IC_U_S IC_V_S IC_W_S", number(ANY, LENGTH, 1, 1)),
  IC_THETA_M: number(AMOUNT, LENGTH * LENGTH, 1, 1),
  ...all("BC_X_W BC_X_E BC_Y_S BC_Y_N BC_Z_B BC_Z_T BC_UW_G BC_VW_G BC_WW_G", number(ANY, LENGTH, 1)),
  BC_TYPE: text(1),
};

const SYNONYMS: Record<string, string> = { C_E: "E", RO_S0: "RO_S" };

/** The settings of MFIX's own numerics, files and two-fluid model. */
const IGNORED = (
  "DISCRETIZE LEQ_IT LEQ_SWEEP UR_FAC NORM_G NORM_S TOL_RESID_TH MAX_NIT DETECT_STALL NLOG FULL_LOG CALL_USR " +
  "NODESI NODESJ NODESK PHI PHI_W PHIP C_F IC_P_STAR RES_DT OUT_DT"
).split(" ");

interface Entry {
  keyword: string;
  at: number[];
  value: number | boolean | string;
  line: number;
}

export const entryName = (keyword: string, at: number[]): string =>
  at.length > 0 ? `${keyword}(${at.join(",")})` : keyword;

/** The places that an assignment's values go to: through its ranges, the first index fastest, or else along the first. */
function placesOf({ keyword, indices, values, line }: Assignment, bases: number[]): number[][] {
  const refuse = (problem: string): DeckError => new DeckError(line, `${keyword} ${problem}`);
  if (values.length === 0) throw refuse("has no value");
  if (indices && indices.length !== bases.length)
    throw refuse(`takes ${["no index", "one index", "two indices"][bases.length]}`);
  const hasRange = indices?.some(({ isRange }) => isRange);
  const spans = bases.map((base, k) => {
    const { first = base, last = MAX_INDEX } = indices?.[k] ?? {};
    if (first < base || first > last || last > MAX_INDEX) throw refuse(`takes indices from ${base} to ${MAX_INDEX}`);
    return { first, count: (hasRange ? last : k === 0 ? MAX_INDEX : first) - first + 1 };
  });
  const room = spans.reduce((product, { count }) => product * count, 1);
  if (values.length > room)
    throw refuse(`has ${values.length} values for ${room} place${room > 1 ? "s" : ""}. The decimal mark is a point`);
  return values.map((_, n) =>
    spans.map(({ first, count }, k) => first + (Math.floor(n / (k ? spans[0]!.count : 1)) % count)),
  );
}

function valueOf(word: string, { type, range }: Keyword, name: string, line: number): Entry["value"] {
  const bare = word.replace(/^'/, "");
  if (type === "text") return bare.trim();
  if (type === "flag") {
    if (/^\.?(t|true|f|false)\.?$/i.test(word)) return /t/i.test(word);
    throw new DeckError(line, `${name}: expected .TRUE. or .FALSE., found ${quoted(bare)}`);
  }
  const value = word.endsWith("%") ? undefined : readNumeral(word)?.value;
  const problem = value === undefined ? `expected a number, found ${quoted(bare)}` : rangeProblem(value, range!);
  if (problem) throw new DeckError(line, `${name}: ${problem}`);
  return value!;
}

export class Deck {
  /** What the user should know about how it was read. */
  readonly notes: string[] = [];
  private readonly entries = new Map<string, Entry>();
  private readonly isCgs: boolean;

  constructor(assignments: Assignment[]) {
    const ignored = new Set<string>();
    for (const assignment of assignments) {
      const { line, values } = assignment,
        keyword = SYNONYMS[assignment.keyword] ?? assignment.keyword,
        known = KEYWORDS[keyword];
      if (IGNORED.includes(keyword)) {
        ignored.add(keyword);
        continue;
      }
      if (!known) {
        const hint = suggestion(keyword, [...Object.keys(KEYWORDS), ...Object.keys(SYNONYMS), ...IGNORED], "");
        throw new DeckError(line, `the keyword ${quoted(keyword)} is not supported. ${hint}`.trim());
      }
      for (const [n, at] of placesOf(assignment, known.bases).entries()) {
        const name = entryName(keyword, at),
          value = valueOf(values[n]!, known, name, line),
          before = this.entries.get(name);
        if (before && before.value !== value && this.notes.length < 20)
          this.notes.push(`${name} is given twice; line ${line} holds.`);
        this.entries.set(name, { keyword, at, value, line });
      }
      if (this.entries.size > 100 * MAX_INDEX)
        throw new DeckError(line, `a deck may hold ${100 * MAX_INDEX} values at most`);
    }
    if (ignored.size > 0) this.notes.unshift(`Ignored keywords: ${[...ignored].join(", ")}.`);
    this.isCgs = this.choice("UNITS", ["SI", "CGS"]) === "CGS";
  }

  number(keyword: string, ...at: number[]): number | undefined {
    const value = this.value(keyword, at) as number | undefined;
    return value && this.isCgs ? Number((value * KEYWORDS[keyword]!.unit!).toPrecision(15)) : value;
  }

  required(keyword: string, ...at: number[]): number {
    const value = this.number(keyword, ...at);
    if (value === undefined) throw this.refuse(keyword, at, "this keyword is required");
    return value;
  }

  flag(keyword: string, ...at: number[]): boolean | undefined {
    return this.value(keyword, at) as boolean | undefined;
  }

  text(keyword: string, ...at: number[]): string | undefined {
    return this.value(keyword, at) as string | undefined;
  }

  /** One of some words in upper case. It is required unless there is a `usual` one. */
  choice(keyword: string, words: string[], usual?: string, ...at: number[]): string {
    const word = this.text(keyword, ...at)?.toUpperCase() ?? usual,
      expected = listed(words.map((one) => `'${one}'`));
    if (word !== undefined && words.includes(word)) return word;
    throw this.refuse(
      keyword,
      at,
      word === undefined
        ? `this keyword is required; give ${expected}`
        : `${quoted(word)} is not supported; give ${expected}`,
    );
  }

  /** The entries whose keyword matches. */
  matching(pattern: RegExp): Entry[] {
    return [...this.entries.values()].filter(({ keyword }) => pattern.test(keyword));
  }

  /** The first indices that such entries use, ascending. */
  numbers(pattern: RegExp): number[] {
    return [...new Set(this.matching(pattern).map(({ at }) => at[0]!))].sort((a, b) => a - b);
  }

  refuse(keyword: string, at: number[], problem: string): DeckError {
    const name = entryName(keyword, at);
    return new DeckError(this.entries.get(name)?.line, `${name}: ${problem}`);
  }

  private value(keyword: string, at: number[]): Entry["value"] | undefined {
    return this.entries.get(entryName(keyword, at))?.value;
  }
}
