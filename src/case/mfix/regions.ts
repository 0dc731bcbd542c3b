// The boxes of a deck: its initial regions and its walls.
import { brief } from "../../runtime/words.js";
import type { CaseInput } from "../overrides.js";
import type { Deck } from "./keywords.js";

const AXES = ["x", "y", "z"],
  ENDS = [
    ["X_W", "X_E"],
    ["Y_S", "Y_N"],
    ["Z_B", "Z_T"],
  ],
  COMPONENTS = ["U", "V", "W"];
/** Boxes are at most this many, so that their conditions stay short. */
const MOST_REGIONS = 30;

type Box = [low: number, high: number][];

/** Ends within round-off of the mesh's are moved onto them. */
function boxOf(deck: Deck, prefix: string, index: number, lengths: number[]): Box {
  return lengths.map((length, axis) => {
    const [low, high] = ENDS[axis]!.map((end) => {
      const place = deck.required(`${prefix}_${end}`, index);
      if (Math.abs(place / length - 0.5) > 0.5 + 1e-6)
        throw deck.refuse(`${prefix}_${end}`, [index], "this lies outside the mesh");
      return Math.abs(place) < 1e-6 * length ? 0 : Math.abs(place - length) < 1e-6 * length ? length : place;
    }) as [number, number];
    if (low > high) throw deck.refuse(`${prefix}_${ENDS[axis]![1]}`, [index], "this end lies below the other");
    return [low, high];
  });
}

/** Empty for the whole mesh. */
function conditionOf(box: Box, lengths: number[]): string {
  const bounds = box.flatMap(([low, high], axis) => [
    ...(low > 0 ? [`${AXES[axis]} >= ${low}`] : []),
    ...(high < lengths[axis]! ? [`${AXES[axis]} < ${high}`] : []),
  ]);
  return bounds.join(" and ");
}

/** A point of the mesh that no box holds. */
function gapIn(boxes: Box[], lengths: number[], point: number[] = []): number[] | undefined {
  const axis = point.length;
  if (axis === lengths.length) return boxes.length === 0 ? point : undefined;
  const cuts = [...new Set([0, lengths[axis]!, ...boxes.flatMap((box) => box[axis]!)])].sort((a, b) => a - b);
  for (let k = 1; k < cuts.length; k++) {
    const middle = (cuts[k - 1]! + cuts[k]!) / 2,
      over = boxes.filter((box) => box[axis]![0] < middle && middle < box[axis]![1]);
    const gap = gapIn(over, lengths, [...point, middle]);
    if (gap) return gap;
  }
  return undefined;
}

function fractionsOf(deck: Deck, region: number, densities: number[]): number[] {
  const voidage = deck.required("IC_EP_G", region);
  const fractions = densities.map((density, m) => {
    const bulk = deck.number("IC_ROP_S", region, m + 1),
      fraction = deck.number("IC_EP_S", region, m + 1);
    if (bulk !== undefined && fraction !== undefined && Math.abs(bulk / density - fraction) > 1e-6)
      throw deck.refuse("IC_EP_S", [region, m + 1], "this does not agree with IC_ROP_S");
    return fraction ?? (bulk === undefined ? (densities.length === 1 ? 1 - voidage : 0) : bulk / density);
  });
  const total = fractions.reduce((sum, fraction) => sum + fraction, voidage);
  if (Math.abs(total - 1) > 1e-6)
    throw deck.refuse(
      "IC_EP_G",
      [region],
      `the fractions of the gas and the solids (IC_ROP_S or IC_EP_S) add up to ${brief(total, 8)}, not 1`,
    );
  return fractions.map((fraction) => Number(fraction.toPrecision(12)));
}

/** The populations and the gas velocity. As in MFIX, a region replaces those with lower numbers. */
export function initialState(
  deck: Deck,
  lengths: number[],
  densities: number[],
): { initial: CaseInput[]; velocity: (number | string)[] } {
  const regions = deck.numbers(/^IC_/);
  if (regions.length > MOST_REGIONS)
    throw deck.refuse("IC_X_W", [regions[MOST_REGIONS]!], `a deck may have ${MOST_REGIONS} initial regions at most`);
  const boxes = regions.map((region) => boxOf(deck, "IC", region, lengths)),
    gap = gapIn(boxes, lengths);
  if (gap)
    throw deck.refuse(
      "IC_X_W",
      [regions[0] ?? 1],
      `no initial region covers (${gap.map((x) => brief(x)).join(", ")}) m`,
    );
  const conditions = boxes.map((box) => conditionOf(box, lengths));

  const initial = regions.flatMap((region, k) => {
    const later = conditions.slice(k + 1),
      where = [conditions[k], ...later.map((other) => `not (${other})`)].filter(Boolean).join(" and ");
    return fractionsOf(deck, region, densities).flatMap((density, m) =>
      density === 0 || later.includes("")
        ? []
        : {
            ...(densities.length > 1 && { species: m + 1 }),
            ...(where && { where }),
            density,
            velocity: COMPONENTS.map((name) => deck.number(`IC_${name}_S`, region, m + 1) ?? 0),
            variance: deck.number("IC_THETA_M", region, m + 1) ?? 0,
          },
    );
  });
  const velocity = COMPONENTS.map((name) =>
    regions.reduce((below: number | string, region, k) => {
      const own = deck.number(`IC_${name}_G`, region) ?? 0;
      return k === 0 || !conditions[k] || own === below ? own : `if(${conditions[k]}, ${own}, ${below})`;
    }, 0),
  );
  return { initial, velocity };
}

/** As in MFIX, a side is a no-slip wall unless it is cyclic. */
export function boundariesOf(deck: Deck, lengths: number[], cyclic: boolean[]): CaseInput {
  const wall = { type: "wall", restitution: deck.number("E_W") ?? 1 },
    sides: CaseInput = {};
  for (const [axis, wraps] of cyclic.entries())
    for (const end of ["min", "max"]) sides[AXES[axis] + end] = wraps ? "periodic" : { ...wall };
  for (const index of deck.numbers(/^BC_/)) {
    const type = deck.choice("BC_TYPE", ["NSW", "NO_SLIP_WALL", "FSW", "FREE_SLIP_WALL"], undefined, index);
    const refuse = (problem: string): Error => deck.refuse("BC_TYPE", [index], problem);
    const box = boxOf(deck, "BC", index, lengths),
      axis = box.findIndex(([low, high], k) => low === high && (low === 0 || low === lengths[k]));
    if (axis < 0) throw refuse("a wall must lie on a side of the mesh; obstacles inside it are not supported");
    if (cyclic[axis]) throw refuse(`this wall lies on a cyclic side`);
    const velocity = COMPONENTS.map((name) => deck.number(`BC_${name}W_G`, index) ?? 0),
      slips = type.startsWith("F");
    if (velocity[axis] !== 0)
      throw deck.refuse(`BC_${COMPONENTS[axis]}W_G`, [index], "a wall can move only along itself");
    if (!slips && velocity.every((speed) => speed === 0)) continue;
    if (box.some(([low, high], k) => k !== axis && (low > 0 || high < lengths[k]!)))
      throw refuse("a moving or free-slip wall must cover its whole side");
    sides[AXES[axis] + (box[axis]![0] === 0 ? "min" : "max")] = {
      ...wall,
      ...(slips ? { gas_slip: true } : { gas_velocity: velocity }),
    };
  }
  return sides;
}
