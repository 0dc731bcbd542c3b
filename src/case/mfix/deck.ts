// From a deck for MFIX's quadrature solver (Passalacqua and Fox 2012) to a case.
import { SpumeError } from "../../runtime/errors.js";
import { brief } from "../../runtime/words.js";
import { MAX_CASE_BYTES } from "../document.js";
import type { CaseInput } from "../overrides.js";
import { Deck } from "./keywords.js";
import { boundariesOf, initialState } from "./regions.js";
import { DeckError, parseDeck, startsAsDeck } from "./syntax.js";

const AXES = ["X", "Y", "Z"],
  COUNTS = ["IMAX", "JMAX", "KMAX"];
/** MFIX writes one small binary file, where a snapshot here is a file of its own. */
const MOST_SNAPSHOTS = 500;
/** The entries of SPX_DT for the voidage, the pressure, the two velocities, the solids and their temperature. */
const FIELD_FILES = [1, 2, 3, 4, 5, 8];

export interface DeckCase {
  input: CaseInput;
  /** RUN_NAME, as a name for files. */
  id?: string;
  isRestart: boolean;
  notes: string[];
}

export function isDeck(text: string, name: string): boolean {
  return startsAsDeck(text) || (/\.(dat|mfx)$/i.test(name) && !/solver["']?\s*:/.test(text));
}

function checkModel(deck: Deck, species: number, dimensions: number): void {
  if (!deck.flag("QMOMK")) throw deck.refuse("QMOMK", [], "Spume runs the quadrature method only; set this to .TRUE.");
  deck.choice("COORDINATES", ["CARTESIAN"], "CARTESIAN");
  deck.choice("QMOMK_WALL_BC_TYPE", ["SPECULAR_REFLECTIVE"], "SPECULAR_REFLECTIVE");
  for (const axis of AXES.slice(0, dimensions)) {
    const keyword = `MOMENTUM_${axis}_EQ`;
    if (deck.flag(keyword, 0) === false)
      throw deck.refuse(keyword, [0], "the gas's momentum equations cannot be turned off");
    for (let m = 1; m <= species; m++) {
      if (deck.flag(keyword, m) !== false)
        throw deck.refuse(
          keyword,
          [m],
          "the moments replace the solids' momentum equations, which are on by default; set this to .FALSE.",
        );
    }
  }
  for (const { keyword, at, value } of deck.matching(/^(GRANULAR_ENERGY|ENERGY_EQ|SPECIES_EQ)$/))
    if (value && (at[0] ?? 0) <= species)
      throw deck.refuse(keyword, at, "the quadrature method has no such equation; set this to .FALSE.");
  for (const { keyword, at } of deck.matching(/^(D_P0|RO_S|IC_.*_[SM])$/)) {
    const m = keyword.startsWith("IC") ? at[1] : at[0];
    if (m !== undefined && m > species)
      throw deck.refuse(keyword, at, `there is no such species, as MMAX is ${species}`);
  }
}

/** The keys of `gas` that drive it along its cyclic axes. */
function driveOf(deck: Deck, dimensions: number): CaseInput {
  const driven = AXES.slice(0, dimensions).filter((axis) => deck.flag(`CYCLIC_${axis}_PD`)),
    flux = deck.number("FLUX_G");
  for (const axis of AXES)
    if (deck.number(`DELP_${axis}`) && !driven.includes(axis))
      throw deck.refuse(`DELP_${axis}`, [], `this needs CYCLIC_${axis}_PD`);
  if (flux !== undefined) {
    if (driven.length !== 1)
      throw deck.refuse("FLUX_G", [], "this needs one cyclic axis with a pressure drop, such as CYCLIC_Y_PD");
    return { mass_flux: { [driven[0]!.toLowerCase()]: flux } };
  }
  const drops = driven.map((axis) => [axis.toLowerCase(), deck.required(`DELP_${axis}`)]);
  return drops.length > 0 ? { pressure_drop: Object.fromEntries(drops) } : {};
}

function collisionsOf(deck: Deck, species: number): CaseInput {
  const restitution = deck.required("E"),
    model = deck.choice("QMOMK_COLLISIONS", ["BGK", "BOLTZMANN"], species > 1 ? "BOLTZMANN" : "BGK");
  if (model === "BGK" && species === 1) return { model: "es-bgk", time: "dense-spheres", restitution };
  if (model === "BGK")
    deck.notes.push("Several species collide by the Boltzmann integral, whatever QMOMK_COLLISIONS says.");
  return { model: "boltzmann", restitution, order: 1 + (deck.number("QMOMK_COLLISIONS_ORDER") ?? 0) };
}

function outputOf(deck: Deck, end: number): CaseInput {
  const wanted = Math.min(...FIELD_FILES.map((file) => deck.number("SPX_DT", file) ?? Infinity)),
    least = end / MOST_SNAPSHOTS;
  if (wanted < least)
    deck.notes.push(
      `SPX_DT asks for more than ${MOST_SNAPSHOTS} snapshots, so they are ${brief(least)} s apart. output.every sets that.`,
    );
  return { ...(wanted < Infinity && { every: Math.max(wanted, least) }), moments: false };
}

function caseOf(deck: Deck): DeckCase {
  const dimensions = deck.flag("NO_K") ? 2 : 3,
    species = deck.number("MMAX") ?? 1,
    axes = AXES.slice(0, dimensions);
  checkModel(deck, species, dimensions);
  const lengths = axes.map((axis) => deck.required(`${axis}LENGTH`));
  const particles = Array.from({ length: species }, (_, m) => ({
    diameter: deck.required("D_P0", m + 1),
    density: deck.required("RO_S", m + 1),
  }));
  const { initial, velocity } = initialState(
    deck,
    lengths,
    particles.map(({ density }) => density),
  );
  const cyclic = axes.map((axis) => (deck.flag(`CYCLIC_${axis}`) || deck.flag(`CYCLIC_${axis}_PD`)) ?? false);

  const isRestart = deck.choice("RUN_TYPE", ["NEW", "RESTART_1", "RESTART_2"], "NEW") !== "NEW";
  const start = deck.number("TIME") ?? 0,
    end = Number((deck.required("TSTOP") - start).toPrecision(14));
  if (end < 0) throw deck.refuse("TSTOP", [], "this is before TIME");
  if (start > 0) deck.notes.push(`Times count from TIME = ${start} s.`);
  const [first, least, most, packed] = ["DT", "DT_MIN", "DT_MAX", "EP_STAR"].map((keyword) => deck.number(keyword));
  const steps = {
    ...(first && { first_dt: first, dt_growth: 1 / (deck.number("DT_FAC") ?? 0.9) }),
    ...(least && { min_dt: least }),
  };
  const rest = {
    solver: "kinetic",
    method: "third-order",
    scheme: { stages: 2, steps_per_drag_time: 10, steps_per_collision_time: 1 },
    mesh: {
      ...Object.fromEntries(axes.map((axis, k) => [axis.toLowerCase(), [0, lengths[k]]])),
      cells: axes.map((_, k) => deck.required(COUNTS[k]!)),
    },
    components: 3,
    initial,
    boundaries: boundariesOf(deck, lengths, cyclic),
    gas: {
      model: "incompressible",
      density: deck.required("RO_G0"),
      viscosity: deck.required("MU_G0"),
      velocity,
      ...driveOf(deck, dimensions),
      two_way: deck.flag("QMOMK_COUPLED") ?? true,
      ...steps,
    },
    particles: species === 1 ? particles[0] : particles,
    ...(packed && { packing_limit: Number((1 - packed).toPrecision(14)) }),
    drag: "wen-yu",
    gravity: [0, 0 - (deck.number("GRAVITY") ?? 9.80665), 0],
    collisions: collisionsOf(deck, species),
    time: { end, cfl: deck.number("QMOMK_CFL") ?? 0.4, ...(most && { max_dt: most }) },
    output: outputOf(deck, end),
  };
  const { notes } = deck,
    title = deck.text("RUN_NAME"),
    description = [deck.text("DESCRIPTION"), ...notes].filter(Boolean).join("\n");
  return {
    input: { format: 1, ...(title && { title }), ...(description && { description }), ...rest },
    id:
      title
        ?.replace(/[^\w.-]+/g, "-")
        .replace(/^[.-]+/, "")
        .slice(0, 80) || undefined,
    isRestart,
    notes,
  };
}

/** `name` stands in messages for where the text came from. */
export function readDeck(text: string, name: string): DeckCase {
  if (text.length > MAX_CASE_BYTES)
    throw new SpumeError("too-large", `${name}: a deck may have ${MAX_CASE_BYTES} characters at most`);
  try {
    return caseOf(new Deck(parseDeck(text)));
  } catch (error) {
    if (!(error instanceof DeckError)) throw error;
    throw new SpumeError(error.code, `${name}${error.line ? `:${error.line}` : ""}: ${error.message}`);
  }
}
