// The Riemann problem of the barotropic gas p = S rho^3, with vacuum. Its sound speed is c = sqrt(3 S) rho. Across a fan
// U + c or U - c stays, and across a shock [U]^2 = -[p][1/rho]. Shocks do not heat it, so it is no ideal gas.
import type { Fields } from "../../mesh/fields.js";
import { type Grid, cellCentres } from "../../mesh/grid.js";

interface State {
  density: number;
  velocity: number;
}

function solve(stiffness: number, left: State, right: State): (speed: number) => State {
  const slope = Math.sqrt(3 * stiffness);
  /** The velocity that a wave into this side takes from it, towards the other. */
  const loss = ({ density: own }: State, density: number): number =>
    density <= own
      ? slope * (density - own)
      : (density - own) * Math.sqrt((stiffness * (density * density + density * own + own * own)) / (density * own));
  const closes = (density: number): boolean =>
    loss(left, density) + loss(right, density) < left.velocity - right.velocity;
  let low = 0,
    high = Math.max(left.density, right.density);
  while (closes(high)) high *= 2;
  for (let middle = high / 2; closes(0) && low < middle && middle < high; middle = (low + high) / 2) {
    if (closes(middle)) low = middle;
    else high = middle;
  }
  /** As seen from the left. */
  const sample = (side: State, speed: number): State => {
    const star = { density: low, velocity: side.velocity - loss(side, low) };
    if (low > side.density) return speed < side.velocity - (low * loss(side, low)) / (low - side.density) ? side : star;
    const density = Math.min(Math.max((side.velocity + slope * side.density - speed) / (2 * slope), low), side.density);
    return { density, velocity: density && side.velocity + slope * (side.density - density) };
  };
  const mirrored = ({ density, velocity }: State): State => ({ density, velocity: 0 - velocity });
  return (speed) =>
    speed < left.velocity - loss(left, low) ? sample(left, speed) : mirrored(sample(mirrored(right), -speed));
}

/** From the first fields, if those are two uniform states. */
export function riemannSolution(
  grid: Grid,
  stiffness: number,
  density: Float64Array,
  velocity: Float64Array,
): ((time: number) => Fields) | undefined {
  const jumps = [...density.keys()].filter(
    (i) => i > 0 && (density[i] !== density[i - 1] || velocity[i] !== velocity[i - 1]),
  );
  if (jumps.length !== 1) return undefined;
  const [left, right] = [0, -1].map((i) => ({ density: density.at(i)!, velocity: velocity.at(i)! })),
    solution = solve(stiffness, left!, right!),
    centres = cellCentres(grid, 0),
    diaphragm = (centres[jumps[0]! - 1]! + centres[jumps[0]!]!) / 2;
  return (time) => {
    const states = Array.from(centres, (x) => solution((x - diaphragm) / time));
    return {
      density: Float64Array.from(states, (state) => state.density),
      velocity_x: Float64Array.from(states, (state) => state.velocity),
    };
  };
}
