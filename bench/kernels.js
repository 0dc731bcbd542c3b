// Builds a file of bench/kernels, and makes a variant of each function that it exports.
import asc from "assemblyscript/asc";

const TILE = 16,
  FIRST_FREE_BYTE = 65536,
  WORK_ROWS = 4096;

async function compile(name, target) {
  let binary;
  const { error } = await asc.main(
    [`bench/kernels/${name}.ts`, "--baseDir", process.cwd(), "--target", target, "--outFile", "module.wasm"],
    { stderr: process.stderr, writeFile: (_, bytes) => void (binary = bytes) },
  );
  if (error) throw error;
  return binary;
}

/**
 * Each function takes `(count, moments, result, work)`, for one tile. `sets` are lists of moments, a whole number of tiles
 * of them. `errorOf(results, index)` judges the `outputs` numbers that a set has got.
 */
export async function kernelVariants(name, { sets, outputs, errorOf, passes = 20, target = "simd" }) {
  const count = sets[0].length,
    rows = count + outputs,
    memory = new WebAssembly.Memory({
      initial: 2 + Math.ceil((8 * (rows * sets.length + TILE * WORK_ROWS)) / 65536),
      maximum: 65536,
    }),
    { instance } = await WebAssembly.instantiate(await compile(name, target), { env: { memory } }),
    values = new Float64Array(memory.buffer, FIRST_FREE_BYTE),
    placeOf = (set, row) => (Math.floor(set / TILE) * rows + row) * TILE + (set % TILE),
    addressOf = (set, row) => FIRST_FREE_BYTE + 8 * placeOf(set, row);
  for (const [set, moments] of sets.entries())
    for (const [row, moment] of moments.entries()) values[placeOf(set, row)] = moment;

  const variantOf = (kernel) => () => {
    const start = performance.now();
    for (let pass = 0; pass < passes; pass++) {
      for (let set = 0; set < sets.length; set += TILE)
        kernel(count, addressOf(set, 0), addressOf(set, count), addressOf(sets.length, 0));
    }
    const value = (1e6 * (performance.now() - start)) / passes / sets.length,
      results = sets.map((_, set) => Array.from({ length: outputs }, (_, row) => values[placeOf(set, count + row)]));
    return { value, result: results.flat(), error: Math.max(...results.map(errorOf)) };
  };
  return Object.fromEntries(
    Object.entries(instance.exports).map(([own, kernel]) => [
      own.replace(/[A-Z]/g, " $&").toLowerCase(),
      variantOf(kernel),
    ]),
  );
}
