// Builds and runs the C baselines.
import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";

const programs = new Map();

function compile(name, libraries) {
  mkdirSync("build/native", { recursive: true });
  const program = `build/native/${name}`;
  const { status, stderr } = spawnSync(
    process.env.CC ?? "cc",
    ["-O3", "-march=native", "-o", program, `bench/native/${name}.c`, ...libraries, "-lm"],
    { encoding: "utf8" },
  );
  if (status === 0) return program;
  console.error(`No C baseline ${name}: ${stderr?.trim().split("\n")[0] ?? "there is no compiler"}`);
}

/** A variant that runs a baseline on `input`, or nothing if it cannot be built. `items` is what one run does. */
export function native(name, { args, input, items, libraries = [] }) {
  if (!programs.has(name)) programs.set(name, compile(name, libraries));
  if (!programs.get(name)) return undefined;
  return () => {
    const { status, stdout } = spawnSync(programs.get(name), args.map(String), {
      input: new Uint8Array(input.buffer),
      maxBuffer: 2 ** 30,
    });
    if (status !== 0) throw new Error(`The baseline ${name} failed.`);
    const numbers = new Float64Array(new Uint8Array(stdout).buffer);
    return { value: (1e9 * numbers[0]) / items, result: numbers.subarray(1) };
  };
}
