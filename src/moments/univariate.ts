// Runs the inversion kernel over a table of sets in one variable.
import { Place, Report, Status as StatusCode, layouts } from "../generated/moments.js";
import { FIRST_FREE_BYTE, ROW_BYTES, TILE, type Variant, blockWriter } from "../runtime/wasm.js";
import { momentKernels } from "./kernels.js";
import type { Plan } from "./methods.js";
import type { Status } from "./results.js";

export const STATUSES = Object.keys(StatusCode) as Status[];
export const PLACES = Object.keys(Place) as (keyof typeof Place)[];

/** Numbers that pass through the kernel's memory at a time: few enough to stay in the cache. */
const PIECE = 8192;
const writeParameters = blockWriter(layouts.invertSets, FIRST_FREE_BYTE);

/** Reads one row of a set's report. */
export type ReportReader = (row: number) => number;

/**
 * Inverts the sets of `table`, which are `width` numbers apart, into `weights` and `abscissas`. `onReport` hears of
 * each set that may be anything other than interior and `ok`, with all its nodes.
 */
export function invertTable(
  plan: Plan,
  table: Float64Array,
  width: number,
  { weights, abscissas }: { weights: Float64Array; abscissas: Float64Array },
  onReport: (set: number, read: ReportReader) => void,
  variant?: Variant,
): void {
  const kernels = momentKernels(variant),
    { nodes, count } = plan,
    sets = table.length / width;
  const most = Math.min(Math.ceil(sets / TILE), Math.ceil(PIECE / TILE / Math.max(width, nodes)));
  const [parameters, workspace, input, weightsAt, abscissasAt, reports] = kernels.reserve(
    layouts.invertSets.bytes,
    kernels.call.inversionRows!(count, nodes) * ROW_BYTES,
    most * width * ROW_BYTES,
    most * nodes * ROW_BYTES,
    most * nodes * ROW_BYTES,
    most * (Report.rows + 1) * ROW_BYTES,
  );
  const { doubles, view } = kernels;
  const { rule, family, lower, upper, tolerance, fixed, exponent } = plan;
  const values = {
    rule,
    family,
    count,
    nodes,
    lower,
    upper,
    tolerance,
    fixed,
    exponent,
    moments: input,
    width,
    tiles: 0,
    weights: weightsAt,
    abscissas: abscissasAt,
    reports,
  };
  let cell = 0;
  const read: ReportReader = (row) => doubles[cell + row * TILE]!;

  for (let first = 0; first < sets; first += most * TILE) {
    const size = Math.min(most * TILE, sets - first);
    values.tiles = Math.ceil(size / TILE);
    doubles.set(table.subarray(first * width, (first + size) * width), input / 8);
    // Copies of the last set fill its tile. Zeros would send it down the slow path.
    const last = input / 8 + (size - 1) * width;
    for (let at = last + width; at < input / 8 + values.tiles * TILE * width; at++) doubles[at] = doubles[at - width]!;
    writeParameters(view, values);
    kernels.call.invertSets!(parameters, workspace);
    weights.set(doubles.subarray(weightsAt / 8, weightsAt / 8 + size * nodes), first * nodes);
    abscissas.set(doubles.subarray(abscissasAt / 8, abscissasAt / 8 + size * nodes), first * nodes);

    for (let start = 0, flag = reports / 8; start < size; start += TILE, flag += (Report.rows + 1) * TILE) {
      for (let i = 0; doubles[flag] !== 0 && i < Math.min(TILE, size - start); i++) {
        cell = flag + TILE + i;
        onReport(first + start + i, read);
      }
    }
  }
}
