// Finds every numeric key of a solver's schema, and for each a small case in which to try it.
import { createSimulation } from "spume";
import { loadCase } from "spume/node";
import { bundledCases } from "../../src/case/bundled.js";
import { withValue } from "../../src/case/overrides.js";
import { isBlock, rangeProblem } from "../../src/case/schema.js";
import { plainCase, resolveCase } from "../../src/run/resolve.js";
import { SpumeError } from "../../src/runtime/errors.js";

/** "done", or the refusal's message. Anything else throws. */
export async function attempt(input, steps = 2) {
  let simulation;
  try {
    simulation = await createSimulation(input, { threads: 1, memoryLimit: 3e8 });
    for (let step = 0; step < steps; step++) simulation.step();
    const { fields, diagnostics, particles } = simulation.snapshot(),
      all = [
        ...Object.entries({ ...fields, ...particles }),
        ...Object.entries(diagnostics).map(([name, value]) => [name, [value]]),
      ],
      hasGaps = (name) => simulation.quantities.find((own) => own.name === name)?.hasGaps,
      odd = all.find(
        ([name, values]) => !values.every((value) => Number.isFinite(value) || (Number.isNaN(value) && hasGaps(name))),
      );
    if (odd) throw new Error(`${odd[0]} is not finite`);
    simulation.charts();
    return "done";
  } catch (error) {
    if (!(error instanceof SpumeError) || /unreachable|out of bounds|undefined/.test(error.message)) throw error;
    return error.message;
  } finally {
    simulation?.dispose();
  }
}

const requiredOf = (shape) =>
  Object.fromEntries(
    Object.entries(shape).flatMap(([key, own]) => (own.kind === "optional" ? [] : [[key, sampleOf(own)]])),
  );

/** A plain value that the outline takes. */
function sampleOf({ kind, range, names, item, least, shape, shapes, key, inner, preset, options }) {
  if (range)
    return [1, 0.5, range.least, range.most, range.above + 0.5].find(
      (value) => Number.isFinite(value) && !rangeProblem(value, range),
    );
  if (kind === "list") return Array.from({ length: Math.max(least, 1) }, () => sampleOf(item));
  if (kind === "kinds") return { [key]: Object.keys(shapes)[0], ...requiredOf(Object.values(shapes)[0]) };
  if (kind === "optional") return preset ?? sampleOf(inner);
  return shape ? requiredOf(shape) : options ? sampleOf(options[0]) : (names?.[0] ?? 1);
}

const fits = ({ kind, shape, key, others }, value) =>
  kind === "list"
    ? Array.isArray(value) && value.length > 0
    : isBlock(value) && (shape ? others || Object.keys(value).every((own) => own in shape) : key in value);

/** `isOwn` tells that the case has the key's block as it stands; else one is made up. Blocks of one outline share their ids. */
function* keysOf(outline, value, { path, id, input, isOwn }) {
  const { kind, range, item, shape, others, shapes, key, inner, options } = outline,
    here = { path, id, input, isOwn },
    madeUp = (made) => ({ ...here, isOwn: false, input: () => withValue(input(), path, made) });
  if (range) yield { ...here, range };
  else if (inner) yield* keysOf(inner, value, here);
  else if (options)
    for (const [k, option] of options.entries()) yield* keysOf(option, value, { ...here, id: `${id}|${k}` });
  else if (shapes) {
    for (const [name, own] of Object.entries(shapes)) {
      const made = { [key]: name, ...requiredOf(own) };
      yield* keysWithin(own, ...(value?.[key] === name ? [value, here] : [made, madeUp(made)]));
    }
  } else if (item || shape) {
    const [held, place] = fits(outline, value) ? [value, here] : [sampleOf(outline), madeUp(sampleOf(outline))];
    if (kind === "list") yield* keysOf(item, held[0], { ...place, path: [...path, 0] });
    else yield* keysWithin({ ...shape, ...(others && { [Object.keys(held)[0] ?? "name"]: others }) }, held, place);
  }
}

const ids = new Map();

function* keysWithin(shape, value, place) {
  const text = JSON.stringify(shape);
  if (!ids.has(text)) ids.set(text, ids.size);
  for (const [name, own] of Object.entries(shape))
    yield* keysOf(own, value[name], { ...place, path: [...place.path, name], id: `${ids.get(text)}.${name}` });
}

/** The bundled cases of a solver that run on a mesh of a few cells, the cheapest first. */
async function hostsOf(solver) {
  const hosts = [];
  for (const { id } of bundledCases.filter((own) => own.solver === solver)) {
    const plain = plainCase(resolveCase(loadCase(id))),
      small = plain.mesh?.x
        ? withValue(
            plain,
            ["mesh", "cells"],
            plain.mesh.cells.map((count) => Math.min(count, 8)),
          )
        : plain;
    for (const input of new Set([small, plain])) {
      if ((await attempt(input, 0)) !== "done" || (input !== small && plain.mesh.cells.reduce((a, b) => a * b) > 2000))
        continue;
      const simulation = await createSimulation(input, { threads: 1 });
      hosts.push({ input, bytes: simulation.runtime.bytes });
      simulation.dispose();
      break;
    }
  }
  return hosts.sort((a, b) => a.bytes - b.bytes).map(({ input }) => input);
}

/** For each key: its `path`, and an `input` whose block for it is accepted, if a few tries find one. */
export async function numericKeys(solver, outline) {
  const found = new Map();
  for (const host of await hostsOf(solver)) {
    for (const key of keysOf(outline, host, { path: [], id: "", input: () => host, isOwn: true })) {
      if (!found.get(key.id)?.push(key)) found.set(key.id, [key]);
    }
  }
  const accepted = new Map(),
    chosen = [];
  const isAccepted = async (input) => {
    const text = JSON.stringify(input);
    if (!accepted.has(text)) accepted.set(text, (await attempt(input, 0)) === "done");
    return accepted.get(text);
  };
  for (const places of found.values()) {
    const isSet = ({ path, input, isOwn }) => isOwn && path.reduce((value, key) => value?.[key], input()) !== undefined;
    let place = places.find(isSet) ?? places.find(({ isOwn }) => isOwn);
    for (const other of places.filter((_, k) => k % Math.ceil(places.length / 6) === 0))
      if (!place && (await isAccepted(other.input()))) place = other;
    place ??= places[0];
    chosen.push({ path: place.path, input: place.input() });
  }
  return chosen;
}
