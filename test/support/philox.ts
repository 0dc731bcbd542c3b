/** Philox4x32-10 in whole numbers of any size, apart from the kernels. */
export function philox(counter: number[], key: number[]) {
  let [a, b, c, d] = counter.map(BigInt),
    [first, second] = key.map(BigInt);
  const low = (value: bigint) => BigInt.asUintN(32, value);
  for (let round = 0; round < 10; round++) {
    const [one, other] = [a * 0xd2511f53n, c * 0xcd9e8d57n];
    [a, b, c, d] = [(other >> 32n) ^ b ^ first, low(other), (one >> 32n) ^ d ^ second, low(one)];
    [first, second] = [low(first + 0x9e3779b9n), low(second + 0xbb67ae85n)];
  }
  return [a, b, c, d].map(Number);
}

/** The four normal numbers of an item's first step. */
export function normalsOf(seed: number, item: number) {
  const shares = philox([item, 0, 0, 0], [seed, 0]).map((word) => (word + 0.5) / 2 ** 32);
  return [0, 2].flatMap((k) =>
    [Math.cos, Math.sin].map((turn) => Math.sqrt(-2 * Math.log(shares[k])) * turn(2 * Math.PI * shares[k + 1])),
  );
}
