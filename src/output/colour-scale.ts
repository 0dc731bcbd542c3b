import { interpolateRdBu, interpolateViridis } from "d3-scale-chromatic";
import { type Interval, extentOf } from "./axes.js";

/** Colours after the first, which stands for no value. */
export const SHADES = 255;

function paletteOf(interpolate: (share: number) => string): number[] {
  const channels = (colour: string): number[] =>
    colour.startsWith("#") ? colour.match(/\w\w/g)!.map((hex) => parseInt(hex, 16)) : colour.match(/\d+/g)!.map(Number);
  return [0, 0, 0, ...Array.from({ length: SHADES }, (_, shade) => channels(interpolate(shade / (SHADES - 1)))).flat()];
}

export interface ColourScale {
  domain: Interval;
  /** Red, green and blue of each colour. */
  palette: number[];
  /** The colour of a value; 0 for NaN. */
  colourOf(value: number): number;
}

/**
 * Blue to red about zero for values of both signs, else viridis. A spike that is more than twice as high as all but one
 * value in 200 is cut off, or it would leave the rest in one colour.
 */
export function colourScale(values: Float64Array): ColourScale {
  const [low, high] = extentOf([values]),
    size = Math.max(-low, high),
    signed = low < -1e-3 * size && high > 1e-3 * size;
  const stride = Math.ceil(values.length / 50_000);
  const sizes = values
    .filter((value, i) => i % stride === 0 && Math.abs(value) > 1e-6 * size)
    .map(Math.abs)
    .sort();
  const usual = sizes[Math.floor(0.995 * sizes.length)] ?? size,
    top = size > 2 * usual ? usual : size;
  const domain: Interval = signed ? [-top, top] : [Math.max(low, -top), Math.min(high, top)];
  if (!(domain[0] < domain[1])) domain.splice(0, 2, low, high);
  return {
    domain,
    palette: paletteOf(signed ? (share) => interpolateRdBu(1 - share) : interpolateViridis),
    colourOf: (value) =>
      Number.isNaN(value)
        ? 0
        : 1 + Math.round((SHADES - 1) * Math.min(Math.max((value - domain[0]) / (domain[1] - domain[0]), 0), 1)),
  };
}
