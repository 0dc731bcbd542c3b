// Synthetic turbulence for an inlet: random Fourier modes without divergence, which the mean flow carries through it.
import { cross, dot } from "../../mesh/simplex/base.js";
import { cos, pow, sin } from "../../runtime/math.js";
import { scrambled } from "../../runtime/scramble.js";
import { unit } from "./faces.js";
import type { State } from "./state.js";

const TURN = 2 * Math.PI;
/** The wave numbers, times the length scale, are spread evenly in their logarithm from the first over this factor. */
const LOWEST = 0.5,
  RANGE = 16;

interface Mode {
  wave: number[];
  phase: number;
  amplitude: number[];
}

/** With von Kármán's spectrum, k^4/(1 + k^2)^(17/6), and a mean variance of 1 a component. */
function modesOf(count: number, length: number, dimensions: number, ...seeds: number[]): Mode[] {
  const modes = Array.from({ length: count }, (_, index) => {
    const draw = (purpose: number): number => scrambled(...seeds, index, purpose);
    const direction = (purpose: number): number[] => {
      const [angle, z] = [TURN * draw(purpose), dimensions === 3 ? 2 * draw(purpose + 1) - 1 : 0],
        across = Math.sqrt(1 - z * z);
      return [across * cos(angle), across * sin(angle), z];
    };
    const k = LOWEST * pow(RANGE, (index + 0.5) / count),
      size = Math.sqrt(pow(k, 5) * pow(1 + k * k, -17 / 6)),
      along = direction(0);
    return {
      wave: along.map((part) => (part * k) / length),
      phase: TURN * draw(4),
      amplitude: unit(cross(along, dimensions === 3 ? direction(2) : [0, 0, 1])).map((part) => size * part),
    };
  });
  const variance = modes.reduce((sum, { amplitude }) => sum + dot(amplitude, amplitude) / 2, 0) / dimensions;
  return modes.map((mode) => ({ ...mode, amplitude: mode.amplitude.map((part) => part / Math.sqrt(variance)) }));
}

/** The function gives the three components at the sampler's points, after the stream has moved by `drift`. */
export function stirringOf(
  { runtime, sampler, problem }: State,
  side: number,
  config: { modes: number; length: number },
) {
  const modes = modesOf(config.modes, config.length, problem.dimensions, problem.config.seed, side),
    table = runtime.allocate(7 * modes.length),
    { length, results } = sampler;
  const job = runtime.job(
    "sumInletModes",
    {
      modes: table.pointer,
      count: modes.length,
      places: sampler.places.pointer,
      sums: results.pointer,
      stride: 8 * length,
    },
    { items: 1, nanoseconds: 100 * modes.length },
  );
  return (drift: number[]): Float64Array[] => {
    table.values.set(modes.flatMap(({ wave, phase, amplitude }) => [...wave, phase - dot(wave, drift), ...amplitude]));
    job.items = sampler.tiles;
    job.run();
    return [0, 1, 2].map((axis) => results.values.subarray(axis * length));
  };
}
