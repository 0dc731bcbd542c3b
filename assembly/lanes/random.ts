// Counter-based random numbers: Philox4x32-10 (Salmon et al. 2011). A draw is a pure function of the seed and of what it
// is for, so it depends on neither the threads nor the order of the work, and a checkpoint holds no generator state.
import { lane, real } from "lanes";
import { log } from "./exponential";
import { Doubles } from "./tile";
import { cos, sin } from "./trigonometric";

/** Writes the four words for a counter and a key to `words`. */
export function philox(c0: u32, c1: u32, c2: u32, c3: u32, key0: u32, key1: u32, words: usize): void {
  for (let round = 0; round < 10; round++) {
    const first = <u64>c0 * 0xd2511f53,
      second = <u64>c2 * 0xcd9e8d57;
    c0 = (<u32>(second >> 32)) ^ c1 ^ key0;
    c1 = <u32>second;
    c2 = (<u32>(first >> 32)) ^ c3 ^ key1;
    c3 = <u32>first;
    key0 += 0x9e3779b9;
    key1 += 0xbb67ae85;
  }
  store<u32>(words, c0);
  store<u32>(words, c1, 4);
  store<u32>(words, c2, 8);
  store<u32>(words, c3, 12);
}

/** Four numbers strictly between 0 and 1, for one item (a whole number below 2^53), step and purpose. */
export function uniforms(seed: u32, item: f64, step: u32, purpose: u32, values: Doubles): void {
  const words = changetype<usize>(values);
  philox(<u32>(<u64>item), <u32>((<u64>item) >> 32), step, purpose, seed, 0, words);
  for (let k = 3; k >= 0; k--) values[k] = (<f64>load<u32>(words + 4 * k) + 0.5) / 4294967296.0;
}

/** Four standard normal numbers, by the method of Box and Muller. */
export function normals(seed: u32, item: f64, step: u32, purpose: u32, values: Doubles): void {
  uniforms(seed, item, step, purpose, values);
  for (let k = 0; k < 4; k += 2) {
    const radius = sqrt(-2 * lane(log(real(values[k])), 0)),
      angle = real(2 * Math.PI * values[k + 1]);
    values[k] = radius * lane(cos(angle), 0);
    values[k + 1] = radius * lane(sin(angle), 0);
  }
}
