// The two half steps of Peaceman and Rachford for the temperature of the gas. With h = dt/2, the operators A_x and A_y,
// and the sink S:  (1 - h A_x) T' = (1 + h A_y) T - h S,  then  (1 - h A_y) T_new = (1 + h A_x) T' - h S_new.
import { larger, magnitude, not, only, real } from "lanes";
import { finite } from "../lanes/exact";
import { Tally } from "../lanes/tally";
import { Doubles, ROW, Rows, STEP, TILE, rowAt } from "../lanes/tile";
import { solveTridiagonals } from "../linear/thomas";
import { NodeLattice } from "./lattice";


@unmanaged
export class NodeSweep {
  lattice: NodeLattice;
  /** The bands below, on and above the diagonal of -h A_x and of -h A_y, each as long as its line. */
  axial: Doubles;
  radial: Doubles;
  /** For each radius, h times what the inlet adds to its first node. */
  inflow: Doubles;
  half: f64;
  /** Arrays over the nodes, which hold 0 around them. */
  temperature: Doubles;
  heating: Doubles;
  sink: Doubles;
  /** (1 + h A_x) T'. */
  carried: Doubles;
  /** The sink's derivative by the temperature, or 0; and the temperature at which both were taken, which becomes the new one. */
  slope: Doubles;
  guess: Doubles;
}

/** Over groups of 16 lines along the axis. Scratch: two rows for each node of a line. */
export function sweepAlongAxis(p: NodeSweep, from: i32, to: i32, scratch: Rows): void {
  const lattice = p.lattice,
    size = lattice.axialCells + 1,
    lines = lattice.radialCells + 1,
    pitch = lattice.pitch,
    values = scratch.after(size);
  for (let group = from; group < to; group++) {
    const count = min(TILE, lines - group * TILE);
    for (let i = 0; i < size; i++) scratch.after(i).fill(1, 1 + p.axial[size + i]);
    if (count < TILE) values.fill(size, 0);
    for (let k = 0; k < count; k++) {
      const line = group * TILE + k,
        first = lattice.origin + line * pitch,
        own = p.temperature.after(first),
        carried = p.carried.after(first),
        inner = p.radial[line],
        centre = 1 - p.radial[lines + line],
        outer = p.radial[2 * lines + line];
      for (let i = 0; i < size; i++) {
        const source = p.half * (p.heating[first + i] - p.sink[first + i]);
        values.cell(k)[i] = carried[i] = centre * own[i] - inner * own[i - pitch] - outer * own[i + pitch] + source;
      }
      values.cell(k)[0] += p.inflow[line];
    }
    solveTridiagonals(size, p.axial, p.axial.after(2 * size), scratch, values);
    // (1 + h A_x) T' is 2 T' less the right-hand side.
    for (let k = 0; k < count; k++) {
      const carried = p.carried.after(lattice.origin + (group * TILE + k) * pitch);
      for (let i = 0; i < size; i++) carried[i] = 2 * values.cell(k)[i] - carried[i];
    }
  }
}

/**
 * Over the tiles of a row, with S_new = S + S' (T_new - guess). The tally's highest is the largest change of the guess;
 * values that are not finite are blamed. Scratch: two rows for each node of a line.
 */
export function sweepAlongRadius(p: NodeSweep, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const lattice = p.lattice,
    size = lattice.radialCells + 1,
    pitch = <usize>lattice.pitch * 8,
    start = ((<usize>lattice.origin * 8) / pitch) * pitch,
    half = real(p.half),
    values = scratch.after(size);
  for (let tile = from; tile < to; tile++) {
    const first = start + <usize>tile * ROW;
    for (let j = 0, place = first; j < size; j++, place += pitch) {
      const guess = rowAt(changetype<usize>(p.guess) + place),
        sink = rowAt(changetype<usize>(p.sink) + place),
        slopes = rowAt(changetype<usize>(p.slope) + place),
        heating = rowAt(changetype<usize>(p.heating) + place),
        carried = rowAt(changetype<usize>(p.carried) + place),
        centre = real(1 + p.radial[size + j]);
      for (let at: usize = 0; at < ROW; at += STEP) {
        const slope = p.slope ? slopes.get(0, at) : real(0);
        scratch.set(j, at, centre + half * slope);
        values.set(
          j,
          at,
          carried.get(0, at) + half * (heating.get(0, at) - sink.get(0, at) + slope * guess.get(0, at)),
        );
      }
    }
    solveTridiagonals(size, p.radial, p.radial.after(2 * size), scratch, values);
    let change = real(0);
    for (let j = 0, place = first; j < size; j++, place += pitch) {
      const guess = rowAt(changetype<usize>(p.guess) + place);
      for (let at: usize = 0; at < ROW; at += STEP) {
        const value = values.get(j, at);
        change = larger(change, only(finite(value), magnitude(value - guess.get(0, at))));
        tally.blame(not(finite(value)), place + at);
        guess.set(0, at, value);
      }
    }
    tally.raise(change);
  }
}
