// The characteristics of the drops (eqs. 7-10) by Heun's method, with S = r^2. They fly in three dimensions, so the axis is
// no boundary to them.
//
//   C = 1 + K4 (S slip^2)^(1/4),  B = 1 + K5 (T - T_l),  dS/dt = -K2 C ln B,  dv/dt = k (U - v),  Q = K1 n C S^(1/2) B ln B.
import { floored, larger, not, only, pick, real, root, smaller } from "lanes";
import { Parcel } from "../injection/parcels";
import { log } from "../lanes/exponential";
import { Tally } from "../lanes/tally";
import { Doubles, ROW, Rows, STEP, TILE } from "../lanes/tile";
import { Store } from "../particles/store";
import { DropDrag, dropRate } from "../sources/drop-drag";
import { NodeLattice } from "./lattice";

/** What a parcel gives to the nodes: its cell's first node, its place in the cell along x and y, and two amounts. */
export enum NodeNote {
  node,
  axial,
  radial,
  heat,
  second,
  arrays,
}


@unmanaged
export class Characteristics {
  store: Store;
  /** Takes the end of the step, so that one that fails leaves the store as it was. */
  moved: Store;
  /** Seven arrays: the place, the velocity and S after Euler's step. */
  predicted: usize;
  notes: usize;
  lattice: NodeLattice;
  temperature: Doubles;
  drag: DropDrag;
  gasSpeed: f64;
  gasDensity: f64;
  gravity: f64;
  /** K1, K2, K4, K5 and T_l. */
  cooling: f64;
  evaporation: f64;
  convection: f64;
  transfer: f64;
  liquidTemperature: f64;
  dt: f64;
}

// Rows of scratch. The first seven are a state: the place, the velocity and S.
const STATE = 7,
  SQUARE = 6,
  RATES = 7,
  NOTES = 14,
  GAS = NOTES + NodeNote.arrays,
  LOGARITHM = GAS + 1,
  RADIUS = GAS + 2,
  SLIP = GAS + 3,
  CORRECTION = GAS + 4,
  SPAN = GAS + 5,
  START = GAS + 6;

/** The temperature at the state's place, held inside the mesh, linearly between four nodes. */
function interpolate(p: Characteristics, rows: Rows): void {
  const lattice = p.lattice,
    pitch = lattice.pitch,
    axialCells = real(<f64>lattice.axialCells),
    radialCells = real(<f64>lattice.radialCells),
    perAxial = real(1 / lattice.axialSpacing),
    perRadial = real(1 / lattice.radialSpacing);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = rows.from(at),
      y = own.get(1, 0),
      z = own.get(2, 0),
      axial = smaller(larger(real(0), (own.get(0, 0) - real(lattice.inlet)) * perAxial), axialCells),
      radial = smaller(larger(real(0), root(y * y + z * z) * perRadial), radialCells),
      i = smaller(floored(axial), axialCells - real(1)),
      j = smaller(floored(radial), radialCells - real(1));
    own.set(NOTES + NodeNote.node, 0, i + j * real(<f64>pitch));
    own.set(NOTES + NodeNote.axial, 0, axial - i);
    own.set(NOTES + NodeNote.radial, 0, radial - j);
  }
  const temperature = p.temperature.after(lattice.origin);
  for (let i = 0; i < TILE; i++) {
    const own = rows.cell(i),
      corner = temperature.after(<i32>own[NOTES + NodeNote.node]),
      along = own[NOTES + NodeNote.axial],
      inner = corner[0] + along * (corner[1] - corner[0]),
      outer = corner[pitch] + along * (corner[pitch + 1] - corner[pitch]);
    own[GAS] = inner + own[NOTES + NodeNote.radial] * (outer - inner);
  }
}

/** B takes the place of the temperature. Parcels at which it is not positive are blamed. */
function expose(p: Characteristics, rows: Rows, tile: usize, tally: Tally): void {
  interpolate(p, rows);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = rows.from(at),
      isReal = own.get(START + Parcel.weight, 0) > real(0),
      b = pick(isReal, real(1) + real(p.transfer) * (own.get(GAS, 0) - real(p.liquidTemperature)), real(1)),
      along = real(p.gasSpeed) - own.get(3, 0),
      slip = root(along * along + own.get(4, 0) * own.get(4, 0) + own.get(5, 0) * own.get(5, 0)),
      radius = root(larger(own.get(SQUARE, 0), real(0)));
    tally.blame(not(b > real(0)), tile + at);
    own.set(GAS, 0, b);
    own.set(RADIUS, 0, radius);
    own.set(SLIP, 0, slip);
    own.set(CORRECTION, 0, real(1) + real(p.convection) * root(radius * slip));
  }
  for (let at: usize = 0; at < ROW; at += STEP) rows.set(LOGARITHM, at, log(rows.get(GAS, at)));
}

/** The rate of drag has no bound as a drop vanishes, so it is held to 1/dt. */
function findRates(p: Characteristics, rows: Rows): void {
  const most = real(p.dt > 0 ? 1 / p.dt : 0);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = rows.from(at),
      radius = larger(own.get(RADIUS, 0), real(1e-100)),
      rate = smaller(most, dropRate(p.drag, radius, real(p.gasDensity) * own.get(SLIP, 0)));
    for (let axis = 0; axis < 3; axis++) own.set(RATES + axis, 0, own.get(3 + axis, 0));
    own.set(RATES + 3, 0, rate * (real(p.gasSpeed) - own.get(3, 0)) + real(p.gravity));
    own.set(RATES + 4, 0, -rate * own.get(4, 0));
    own.set(RATES + 5, 0, -rate * own.get(5, 0));
    own.set(RATES + SQUARE, 0, -real(p.evaporation) * own.get(CORRECTION, 0) * own.get(LOGARITHM, 0));
  }
}

/** Q and its derivative by the temperature, for the share of the step in which the parcel lives. */
function findHeat(p: Characteristics, rows: Rows): void {
  const perStep = real(p.dt > 0 ? 1 / p.dt : 0);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = rows.from(at),
      weight = own.get(START + Parcel.weight, 0),
      present = weight * (real(1) - perStep * own.get(START + Parcel.delay, 0)),
      scale = only(weight > real(0), real(p.cooling) * present * own.get(CORRECTION, 0) * own.get(RADIUS, 0)),
      logarithm = own.get(LOGARITHM, 0);
    own.set(NOTES + NodeNote.heat, 0, scale * own.get(GAS, 0) * logarithm);
    own.set(NOTES + NodeNote.second, 0, scale * real(p.transfer) * (real(1) + logarithm));
  }
}

function fetch(p: Characteristics, rows: Rows, tile: usize): void {
  rows.after(START).read(Parcel.arrays, p.store.data + tile, p.store.stride);
  for (let at: usize = 0; at < ROW; at += STEP) rows.set(SPAN, at, real(p.dt) - rows.get(START + Parcel.delay, at));
}

/**
 * Euler's step, and the heat at its start; the second amount is the parcel's sum of r^3. A drop with a time t left to live
 * draws 2 Q t/3, so its half of the trapezoid is held to that. Scratch: 36 rows.
 */
export function predictParcels(p: Characteristics, from: i32, to: i32, rows: Rows, tally: Tally): void {
  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    fetch(p, rows, tile);
    rows.copy(6, rows.after(START));
    for (let at: usize = 0; at < ROW; at += STEP)
      rows.set(SQUARE, at, rows.get(START + Parcel.radius, at) * rows.get(START + Parcel.radius, at));
    expose(p, rows, tile, tally);
    findRates(p, rows);
    findHeat(p, rows);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const own = rows.from(at),
        square = own.get(SQUARE, 0),
        loss = -own.get(SPAN, 0) * own.get(RATES + SQUARE, 0),
        heat = own.get(NOTES + NodeNote.heat, 0),
        most = real(4.0 / 3) * square;
      own.set(NOTES + NodeNote.heat, 0, pick(loss > most, heat * (most / loss), heat));
      own.set(NOTES + NodeNote.second, 0, own.get(START + Parcel.weight, 0) * square * own.get(RADIUS, 0));
      for (let k = 0; k < STATE; k++) own.add(k, 0, own.get(SPAN, 0) * own.get(RATES + k, 0));
    }
    rows.write(STATE, p.predicted + tile, p.store.stride);
    rows.after(NOTES).write(NodeNote.arrays, p.notes + tile, p.store.stride);
  }
}

/** The end of the step in the new temperature: (start + predicted + dt rates there)/2; and the heat and its derivative then. */
export function correctParcels(p: Characteristics, from: i32, to: i32, rows: Rows, tally: Tally): void {
  const start = rows.after(START);
  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    fetch(p, rows, tile);
    rows.read(STATE, p.predicted + tile, p.store.stride);
    expose(p, rows, tile, tally);
    findRates(p, rows);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const own = rows.from(at),
        radius = own.get(START + Parcel.radius, 0);
      for (let k = 0; k < STATE; k++) {
        const first = k == SQUARE ? radius * radius : own.get(START + k, 0);
        own.set(k, 0, real(0.5) * (first + own.get(k, 0) + own.get(SPAN, 0) * own.get(RATES + k, 0)));
      }
    }
    expose(p, rows, tile, tally);
    findHeat(p, rows);
    rows.after(NOTES).write(NodeNote.arrays, p.notes + tile, p.store.stride);
    start.copy(6, rows);
    start.after(Parcel.radius).copy(1, rows.after(RADIUS));
    start.after(Parcel.delay).fill(1, 0);
    start.write(Parcel.arrays, p.moved.data + tile, p.moved.stride);
  }
}
