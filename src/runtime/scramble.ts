/** A number from 0 up to 1 that looks random, and depends on nothing but these whole numbers. It is for set-up, not for sampling. */
export function scrambled(...words: number[]): number {
  let bits = 0;
  for (const word of [...words, 0]) {
    bits = Math.imul(bits + word + 0x9e3779b9, 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 15), 0xc2b2ae35);
    bits ^= bits >>> 16;
  }
  return (bits >>> 0) / 0x100000000;
}
