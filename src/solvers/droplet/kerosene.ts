// Kerosene: the correlations in appendix A of Singer (2016), and a stand-in for its composition.
import type { FuelProperties } from "./types.js";

export const KEROSENE_PROPERTIES: Required<FuelProperties> = {
  latent_heat: [[-3.7607e6, 9.4865e4]],
  molar_mass: [[-123.6, 0.6247]],
  critical_temperature: [[205.95, 0.9046]],
  diffusion_volume: [[-179.26, 0.9113]],
  liquid_concentration: [
    [42.163, -0.13445, 1.2442e-4],
    [-7.1106e-2, 2.5921e-4, -2.5284e-7],
  ],
  liquid_heat_capacity: [
    [-2.2873e5, 825.49],
    [-78.088, 1.6086],
  ],
  liquid_conductivity: [
    [5.355e-2, 5.0987e-4],
    [-2.5251e-4, -7.9625e-7],
    [2.483e-7, 3.2996e-10],
  ],
  vapour_heat_capacity: [
    [1.7478e4, -10.038],
    [-806.48, 3.8658],
    [0.35307, -1.5673e-3],
  ],
  vapour_viscosity: [
    [3.2941e-6, -4.5702e-9],
    [2.4177e-8, -1.9742e-11],
  ],
  vapour_conductivity: [
    [-6.8725e-3, 9.8134e-6],
    [3.5028e-5, -6.401e-8],
    [2.263e-7, -2.557e-10],
  ],
};

/** The boiling points in K over which those have been used. */
export const KEROSENE_RANGE = [331, 560] as const;

/** Each family's first carbon number, boiling points in K, and mole percent. */
const FAMILIES = {
  iso: [
    6,
    [331, 363, 391, 416, 440, 462, 483, 502, 520, 538, 554],
    [0.2, 0.4, 1.4, 3.6, 6, 5.6, 4.2, 3.2, 2, 0.9, 0.3],
  ],
  n: [7, [372, 399, 424, 447, 469, 489, 509, 527, 544, 560], [0.3, 1.3, 4.2, 6.8, 5.8, 4, 2.6, 1.4, 0.5, 0.2]],
  cyclo: [7, [374, 405, 430, 454, 477, 498, 518], [0.6, 2.4, 5, 6.2, 4.8, 3, 1.5]],
  benzene: [7, [384, 412, 438, 456, 478, 499], [0.4, 2.4, 6.4, 5.4, 3.4, 2]],
  naphthalene: [10, [491, 516], [0.6, 1]],
} as const;

/** 36 species in the shape of a Jet A. It is no measured fuel, nor the paper's, which is given only as a figure. */
export const KEROSENE_SURROGATE = {
  names: Object.entries(FAMILIES).flatMap(([family, [first, points]]) =>
    points.map((_, i) => `${family}-C${first + i}`),
  ),
  boiling_points: Object.values(FAMILIES).flatMap(([, points]) => points),
  fractions: Object.values(FAMILIES).flatMap(([, , percent]) => percent),
};
