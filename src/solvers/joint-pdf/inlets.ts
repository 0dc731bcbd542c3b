// The gas that enters at the low end of x, ring by ring. The rest of that end is a slip wall.
import { bracket } from "../../case/columns.js";
import type { Field } from "../../case/field.js";
import { pointwise } from "../../case/pointwise.js";
import { type Path, caseError } from "../../runtime/errors.js";
import { brief } from "../../runtime/words.js";
import type { MeanGeometry } from "../mean-flow/mean-flow.js";
import { ringOf } from "./geometry.js";
import { INLET_COLUMNS, type InletConfig } from "./keys.js";

type Name = keyof typeof INLET_COLUMNS;
const NAMES = Object.keys(INLET_COLUMNS) as Name[];
/** A face's mean is taken over this many rings. */
const SAMPLES = 16;

/** The part of a face that an inlet covers. Its axial velocity is the mean by area, and the rest are means by flow. */
export type Opening = Record<Name, number> & { face: number; inner: number; outer: number; flow: number };

function profileOf(
  { y: [inner, outer], profile }: InletConfig,
  path: Path,
): Partial<Record<Name, (y: number) => number>> {
  if (!profile) return {};
  const order = [...profile.y!.keys()].sort((a, b) => profile.y![a]! - profile.y![b]!),
    radii = order.map((row) => profile.y![row]!),
    twice = radii.find((radius, k) => radius === radii[k - 1]),
    slack = 1e-6 * (outer! - inner!);
  if (twice !== undefined) throw caseError([...path, "profile", "y"], `the radius ${brief(twice)} comes twice`);
  if (radii[0]! > inner! + slack || radii.at(-1)! < outer! - slack) {
    const ranges = `it runs from y = ${brief(radii[0]!)} to ${brief(radii.at(-1)!)}, and the inlet from ${brief(inner!)} to ${brief(outer!)}`;
    throw caseError([...path, "profile"], `the profile does not cover the inlet: ${ranges}`);
  }
  const between = (column: number[]) => (y: number) => {
    const [k, share] = bracket(radii, y);
    return column[order[k]!]! + Math.min(Math.max(share, 0), 1) * (column[order[k + 1]!]! - column[order[k]!]!);
  };
  return Object.fromEntries(NAMES.flatMap((name) => (profile[name] ? [[name, between(profile[name])]] : [])));
}

/** Each quantity comes from a key or from the profile. The rms in the ring's direction is the radial one unless given, and that the axial. */
function readersOf(inlet: InletConfig, x: number, path: Path): Record<Name, (y: number) => number> {
  const readers = profileOf(inlet, path),
    { velocity, rms, covariance, frequency, vapour } = inlet;
  const keys: [Name, Field | undefined, ...Path][] = [
    ["velocity_x", velocity?.[0], "velocity", 0],
    ["velocity_y", velocity?.[1], "velocity", 1],
    ...(["rms_x", "rms_y", "rms_z"] as const).map((name, i): [Name, Field | undefined, ...Path] => [
      name,
      rms?.[i],
      "rms",
      i,
    ]),
    ["covariance_xy", covariance?.xy, "covariance", "xy"],
    ["frequency", frequency, "frequency"],
    ["vapour", vapour, "vapour"],
  ];
  for (const [name, field, ...key] of keys) {
    const place = [...path, ...key];
    if (field && readers[name]) throw caseError(place, `the profile has the column ${name} too; give one or the other`);
    if (field?.usesTime && typeof field.source !== "function")
      throw caseError(place, "it depends on t, but local time steps and time averages hold only for a steady flow");
    if (field) {
      const read = pointwise(field, place, INLET_COLUMNS[name]);
      readers[name] = (y) => read([x, y], 0);
    } else if (!readers[name] && ["velocity_x", "rms_x", "frequency"].includes(name))
      throw caseError([...path, key[0]!], `give it, or a profile with the column ${name}`);
  }
  readers.rms_y ??= readers.rms_x;
  readers.rms_z ??= readers.rms_y;
  return Object.fromEntries(NAMES.map((name) => [name, readers[name] ?? (() => 0)])) as Required<typeof readers>;
}

function openingOf(
  readers: ReturnType<typeof readersOf>,
  face: number,
  inner: number,
  outer: number,
  path: Path,
): Opening {
  const sums = Object.fromEntries(NAMES.map((name) => [name, 0])) as Record<Name, number>,
    width = (outer - inner) / SAMPLES;
  let flow = 0;
  for (let k = 0; k < SAMPLES; k++) {
    const y = inner + (k + 0.5) * width,
      part = readers.velocity_x(y) * y * width,
      covariance = readers.covariance_xy(y);
    if (Math.abs(covariance) > (1 + 1e-6) * readers.rms_x(y) * readers.rms_y(y))
      throw caseError(
        path,
        `the stress is not positive semi-definite at y = ${brief(y)}: covariance_xy, ${brief(covariance)}, exceeds rms_x times rms_y`,
      );
    flow += part;
    for (const name of NAMES) sums[name] += part * readers[name](y) * (name.startsWith("rms") ? readers[name](y) : 1);
  }
  for (const name of NAMES) sums[name] = name.startsWith("rms") ? Math.sqrt(sums[name] / flow) : sums[name] / flow;
  return { ...sums, velocity_x: flow / ringOf(inner, outer), face, inner, outer, flow };
}

export function openingsOf(inlets: InletConfig[], { faces: [xs, ys] }: MeanGeometry): Opening[] {
  const openings = inlets.flatMap((inlet, index) => {
    const path = ["inlets", index],
      [inner, outer] = inlet.y as [number, number],
      slack = 1e-9 * (outer - inner);
    if (!(inner >= ys[0]! && inner < outer && outer <= ys.at(-1)!))
      throw caseError(
        [...path, "y"],
        `expected an inner and an outer radius within the mesh, from ${brief(ys[0]!)} to ${brief(ys.at(-1)!)}`,
      );
    const other = inlets.findIndex(({ y }, k) => k < index && y[0]! < outer - slack && y[1]! > inner + slack);
    if (other >= 0) throw caseError([...path, "y"], `it overlaps inlets[${other}]`);
    const readers = readersOf(inlet, xs[0]!, path);
    return ys.slice(1).flatMap((high, face) => {
      const [from, to] = [Math.max(ys[face]!, inner), Math.min(high, outer)];
      return to - from > slack ? [openingOf(readers, face, from, to, path)].filter(({ flow }) => flow > 0) : [];
    });
  });
  if (openings.length === 0) throw caseError(["inlets"], "no gas enters: the axial velocity is 0 everywhere");
  if (!openings.some(({ rms_x, rms_y, rms_z }) => rms_x + rms_y + rms_z > 0))
    throw caseError(["inlets"], "the model needs some turbulence, but every rms is 0");
  return openings;
}

/** The mean over all openings, by flow. */
export function meanOver(openings: Opening[], value: (opening: Opening) => number): number {
  return (
    openings.reduce((sum, own) => sum + own.flow * value(own), 0) / openings.reduce((sum, { flow }) => sum + flow, 0)
  );
}
