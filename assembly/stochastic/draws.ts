// The draws of lanes/random.ts for a tile of items at once. The SIMD build runs four Philox generators in a vector.
import { real, root } from "lanes";
import { philox } from "../lanes/random";
import { ROW, Rows, STEP, TILE } from "../lanes/tile";
import { tameLog } from "./tame";

/** 2^52: a double of this size has a whole number in its low word, and this in its high one. */
const MAGIC: f64 = 4503599627370496;
const MAGIC_WORD = 0x43300000;

/** Numbers a row of items from `first` on. */
export function numberItems(first: i32, items: Rows): void {
  for (let i = 0; i < TILE; i++) items.cell(i)[0] = first + i;
}

/** Four rows of the numbers that `uniforms` gives for a row of items below 2^52. A fifth row is scratch. */
export function uniformRows(seed: u32, items: Rows, step: u32, purpose: u32, values: Rows): void {
  if (ASC_FEATURE_SIMD) {
    for (let at: usize = 0; at < ROW; at += 32) drawForFour(seed, items.from(at), step, purpose, values.from(at));
  } else {
    const words = values.after(4).start;
    for (let i = 0; i < TILE; i++) {
      const item = reinterpret<u64>(items.cell(i)[0] + MAGIC);
      philox(<u32>item, (<u32>(item >> 32)) ^ MAGIC_WORD, step, purpose, seed, 0, words);
      for (let k = 0; k < 4; k++) values.cell(i)[k] = (<f64>load<u32>(words + 4 * k) + 0.5) * (1.0 / 4294967296.0);
    }
  }
}


@inline function lowWords(a: v128, b: v128): v128 {
  return i32x4.shuffle(a, b, 0, 2, 4, 6);
}


@inline function highWords(a: v128, b: v128): v128 {
  return i32x4.shuffle(a, b, 1, 3, 5, 7);
}

/** A word in every lane, as a load: V8 would build a constant anew each time. */
const WORDS = memory.data<u32>([0xd2511f53, 0xcd9e8d57, 0x9e3779b9, 0xbb67ae85, MAGIC_WORD]);


@inline function drawForFour(seed: u32, items: Rows, step: u32, purpose: u32, values: Rows): void {
  const first = v128.load32_splat(WORDS),
    second = v128.load32_splat(WORDS, 4),
    bump0 = v128.load32_splat(WORDS, 8),
    bump1 = v128.load32_splat(WORDS, 12),
    magic = v128.load32_splat(WORDS, 16);
  const front = items.get(0, 0) + real(MAGIC),
    back = items.get(0, 16) + real(MAGIC);
  let c0 = lowWords(front, back),
    c1 = v128.xor(highWords(front, back), magic),
    c2 = i32x4.splat(step),
    c3 = i32x4.splat(purpose),
    key0 = i32x4.splat(seed),
    key1 = i32x4.splat(0);
  for (let round = 0; round < 10; round++) {
    const front0 = i64x2.extmul_low_i32x4_u(c0, first),
      back0 = i64x2.extmul_high_i32x4_u(c0, first),
      front2 = i64x2.extmul_low_i32x4_u(c2, second),
      back2 = i64x2.extmul_high_i32x4_u(c2, second);
    c0 = v128.xor(highWords(front2, back2), v128.xor(c1, key0));
    c1 = lowWords(front2, back2);
    c2 = v128.xor(highWords(front0, back0), v128.xor(c3, key1));
    c3 = lowWords(front0, back0);
    key0 = i32x4.add(key0, bump0);
    key1 = i32x4.add(key1, bump1);
  }
  storeShares(c0, magic, values);
  storeShares(c1, magic, values.after(1));
  storeShares(c2, magic, values.after(2));
  storeShares(c3, magic, values.after(3));
}

/** (word + 1/2)/2^32. */
@inline function storeShares(words: v128, magic: v128, row: Rows): void {
  row.set(0, 0, (i32x4.shuffle(words, magic, 0, 4, 1, 5) - real(MAGIC - 0.5)) * real(1.0 / 4294967296.0));
  row.set(0, 16, (i32x4.shuffle(words, magic, 2, 6, 3, 7) - real(MAGIC - 0.5)) * real(1.0 / 4294967296.0));
}

/**
 * `count` rows of standard normal numbers, four to a purpose from `purpose` on. They are those of `normals` to 1e-10,
 * which is as fine as the 32 bits that they come from. It needs `count` rounded up to fours, and one row more.
 */
export function normalRows(seed: u32, items: Rows, step: u32, purpose: u32, count: i32, values: Rows): void {
  for (let k = 0; k < count; k += 4) uniformRows(seed, items, step, purpose + k / 4, values.after(k));
  for (let k = 0; k < count; k += 2) takeLogarithms(values.after(k));
  for (let k = 0; k < count; k += 2) turnRadii(values.after(k));
}

/** The radius's root is left to `turnRadii`, where it runs beside the sine instead of lengthening this chain. */
@inline function takeLogarithms(row: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) row.set(0, at, tameLog(row.get(0, at)));
}

/** The radius times the cosine and the sine of 2 pi u: the series of a quarter of 2 pi u - pi, doubled twice. */
@inline function turnRadii(pair: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const rows = pair.from(at),
      angle = (rows.get(1, 0) - real(0.5)) * real(Math.PI / 2),
      z = angle * angle,
      z2 = z * z;
    const high = real(1.0 / 362880) + z * real(-1.0 / 39916800) + z2 * real(1.0 / 6227020800.0),
      sine = angle * (real(1) + z * real(-1.0 / 6) + z2 * (real(1.0 / 120) + z * real(-1.0 / 5040) + z2 * high));
    const square = sine * sine,
      rest = real(1) - square,
      radius = root(real(-2) * rows.get(0, 0));
    rows.set(0, 0, radius * (real(8) * square * rest - real(1)));
    rows.set(1, 0, radius * real(4) * sine * (square - rest) * root(rest));
  }
}
