import { Real, real, root } from "lanes";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { Forces, crowding, loneRate, seenVoidage, velocityGain } from "./drag";

// The rows of a tile's gas: its velocity, and then these.
const VOIDAGE = 3,
  CROWDING = 4;
export const GAS_ROWS = 5;

/** Fetches the gas of the tile at `tile`, whose own particles have these densities. */
export function readGas(forces: Forces, components: i32, tile: usize, stride: usize, densities: Rows, gas: Rows): void {
  if (forces.gas) gas.read(components, forces.gas + tile, stride);
  else gas.fill(3, 0);
  const fractions = forces.solids ? rowAt(forces.solids + tile) : densities;
  for (let at: usize = 0; at < ROW && !forces.isLinear; at += STEP) {
    const voidage = seenVoidage(forces, fractions.get(0, at));
    gas.set(VOIDAGE, at, voidage);
    gas.set(CROWDING, at, crowding(forces, voidage));
  }
}

/** The voidage's row is only a factor on the Reynolds number. In a compressible gas, alpha rho over its reference takes that place. */
@inline export function compressGas(densities: Rows, gas: Rows): void {
  gas.after(VOIDAGE).copy(1, densities);
}

/**
 * A step of nonlinear drag and gravity on one node in each cell. The Reynolds number is that of the node's own slip,
 * not of the mean. `rates` is a row that takes the node's rate of relaxation.
 */
export function relaxNode(forces: Forces, components: i32, dt: Real, gas: Rows, velocity: Rows, rates: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    let square = real(0);
    for (let i = 0; i < components; i++) {
      const slip = gas.get(i, at) - velocity.get(i, at);
      square += slip * slip;
    }
    rates.set(0, at, root(square));
  }
  for (let at: usize = 0; at < ROW; at += STEP)
    rates.set(0, at, loneRate(forces, rates.get(0, at), gas.get(VOIDAGE, at)) * gas.get(CROWDING, at));
  for (let at: usize = 0; at < ROW; at += STEP) {
    const rate = rates.get(0, at),
      gain = dt * velocityGain(rate * dt);
    for (let i = 0; i < components; i++)
      velocity.add(i, at, (rate * (gas.get(i, at) - velocity.get(i, at)) + real(forces.gravity(i))) * gain);
  }
}
