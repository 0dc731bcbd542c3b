// A compressible gas on a plane unstructured mesh, after Vikas, Wang, Passalacqua and Fox (2010), equations 1 to 7 and 30.
// Its density and pressure are those of the gas times its volume fraction, in which the equations are a single phase's.
import { any, magnitude, not, only, pick, real, root } from "lanes";
import { finite } from "../lanes/exact";
import { Tally, countOf } from "../lanes/tally";
import { ROW, Rows, STEP, TILE, rowAt } from "../lanes/tile";
import { CellGeometry, CellLinks, FaceLinks, SideGeometry, extrapolate, fetch, slotsOf, tileOf } from "../mesh/links";
import { ENERGY, PRESSURE, RHO, VELOCITY, addViscousFlux, roeFlux } from "./roe";


@unmanaged
export class NavierStokes {
  links: CellLinks;
  components: i32;
  gamma: f64;
  viscosity: f64;
  gravityX: f64;
  gravityY: f64;
  gravityZ: f64;
  hasSlopes: bool;
  limits: bool;
  /** Stores: each cell's and ghost's state and velocity gradients; the state at each side of a cell; each face's flux. */
  cells: usize;
  sides: usize;
  fluxes: usize;

  /** Of a state. */
  @inline get rows(): i32 {
    return VELOCITY + this.components;
  }


  @inline get cellRows(): i32 {
    return VELOCITY + 3 * this.components;
  }


  @inline gravity(axis: i32): f64 {
    return axis == 0 ? this.gravityX : axis == 1 ? this.gravityY : this.gravityZ;
  }
}

/** A side whose density or pressure would not be positive gets the cell's state; the tally counts these. Scratch: sides times 5, and 2. */
export function reconstructCompressible(p: NavierStokes, from: i32, to: i32, around: Rows, tally: Tally): void {
  const links = p.links,
    rows = p.rows,
    unused = around.after(links.sides * rows);
  for (let tile = from; tile < to; tile++) {
    const cell = tileOf(p.cells, p.cellRows, tile),
      sides = tileOf(p.sides, links.sides * rows, tile);
    if (p.hasSlopes || p.viscosity > 0) {
      for (let side = 0; side < links.sides; side++)
        fetch(around.after(side * rows), rows, p.cells, p.cellRows, links.slots(links.neighboursOrGhosts, tile, side));
      for (let k = p.hasSlopes ? 0 : VELOCITY; k < rows; k++) {
        const gradient = k < VELOCITY ? unused : cell.after(rows + 2 * (k - VELOCITY));
        extrapolate(links, tile, p.limits, cell.after(k), around.after(k), rows, gradient, sides.after(k));
      }
    }
    for (let side = 0; side < links.sides; side++) {
      const state = sides.after(side * rows);
      if (!p.hasSlopes) state.copy(rows, cell);
      for (let at: usize = 0; at < ROW; at += STEP) {
        const fails = not((state.get(RHO, at) > real(0)) & (state.get(PRESSURE, at) > real(0)));
        if (!any(fails)) continue;
        tally.repairs += countOf(only(fails, real(1)));
        for (let k = 0; k < rows; k++) state.update(k, at, fails, cell.get(k, at));
      }
    }
  }
}

/** The flux of a tile of faces, from the states on their two sides. At a boundary the ghosts take the cells' gradients. Scratch: 18. */
export function findFaceFlux(
  gas: NavierStokes,
  faces: FaceLinks,
  tile: i32,
  left: Rows,
  right: Rows,
  atBoundary: bool,
  slips: bool,
  own: Rows,
): void {
  const geometry = faces.face(tile),
    flux = tileOf(gas.fluxes, gas.rows, faces.first + tile),
    d = gas.components;
  if (d == 2) roeFlux(false, gas.gamma, geometry, left, right, flux);
  else roeFlux(true, gas.gamma, geometry, left, right, flux);
  if (gas.viscosity == 0) return;
  const other = own.after(3 * d),
    velocities = gas.cells + <usize>VELOCITY * ROW;
  fetch(own, 3 * d, velocities, gas.cellRows, slotsOf(faces.cells, tile));
  fetch(other, atBoundary ? d : 3 * d, velocities, gas.cellRows, slotsOf(faces.otherCells, tile));
  if (atBoundary) other.after(d).copy(2 * d, own.after(d));
  addViscousFlux(d, gas.viscosity, slips, geometry, own, other, flux);
}


@unmanaged
export class CompressibleFaces {
  gas: NavierStokes;
  faces: FaceLinks;
}

/** Scratch: 28. */
export function findInteriorFluxes(p: CompressibleFaces, from: i32, to: i32, left: Rows): void {
  const gas = p.gas,
    faces = p.faces,
    rows = gas.rows,
    right = left.after(rows);
  for (let tile = from; tile < to; tile++) {
    fetch(left, rows, gas.sides, rows, slotsOf(faces.sides, tile));
    fetch(right, rows, gas.sides, rows, slotsOf(faces.otherSides, tile));
    findFaceFlux(gas, faces, tile, left, right, false, false, right.after(rows));
  }
}


@unmanaged
export class CompressibleStage {
  gas: NavierStokes;
  /** Conserved arrays. The result is start + dt rates or, with `earlier`, the mean of that and `earlier`. */
  start: usize;
  earlier: usize;
  result: usize;
  dt: f64;
  /** Unless 0: the energy and then the momentum from the particles, over `density`. They are added, and cleared. */
  exchange: usize;
  density: f64;
  /** Takes the result's density over `density`, then its velocity, for the particles. May be 0. */
  seen: usize;
  inside: usize;
  stride: usize;
}

/**
 * With a `dt` of 0 this only takes up `start`. It blames the cells that are no gas. With `seen`, the tally's highest is 1
 * over the stable step, and its lowest the least density. Scratch: 10.
 */
export function advanceCompressible(p: CompressibleStage, from: i32, to: i32, state: Rows, tally: Tally): void {
  const gas = p.gas,
    rows = gas.rows;
  for (let tile = from; tile < to; tile++) {
    const place = <usize>tile * ROW,
      cell = tileOf(gas.cells, gas.cellRows, tile);
    state.read(rows, p.start + place, p.stride);
    if (p.dt > 0) addRates(gas, tile, p.dt, state, state.after(rows));
    for (let k = 0; k < rows && p.earlier; k++) {
      const earlier = rowAt(p.earlier + <usize>k * p.stride + place),
        own = state.after(k);
      for (let at: usize = 0; at < ROW; at += STEP) own.set(0, at, real(0.5) * (own.get(0, at) + earlier.get(0, at)));
    }
    for (let k = ENERGY; k < rows && p.exchange; k++) {
      const given = rowAt(p.exchange + <usize>(k - ENERGY) * p.stride + place);
      for (let at: usize = 0; at < ROW; at += STEP) state.add(k, at, real(p.density) * given.get(0, at));
      given.fill(1, 0);
    }
    state.write(rows, p.result + place, p.stride);
    findPrimitives(gas, place, rowAt(p.inside + place), state, cell, tally);
    if (!p.seen) continue;
    for (let at: usize = 0; at < ROW; at += STEP) rowAt(p.seen + place).set(0, at, cell.get(RHO, at) / real(p.density));
    cell.after(VELOCITY).write(gas.components, p.seen + p.stride + place, p.stride);
    measureWaves(gas, tile, rowAt(p.inside + place), cell, tally);
  }
}

function addRates(gas: NavierStokes, tile: i32, dt: f64, state: Rows, fluxes: Rows): void {
  const links = gas.links,
    end = <usize>gas.rows * ROW,
    volumes = links.cell(tile),
    step = real(dt);
  for (let i = 0; i < gas.components; i++) {
    const fall = real(dt * gas.gravity(i));
    for (let at: usize = 0; at < ROW && gas.gravity(i) != 0; at += STEP) {
      state.add(ENERGY, at, fall * state.get(VELOCITY + i, at));
      state.add(VELOCITY + i, at, fall * state.get(RHO, at));
    }
  }
  for (let side = 0; side < links.sides; side++) {
    const geometry = links.side(tile, side);
    fetch(fluxes, gas.rows, gas.fluxes, gas.rows, links.slots(links.faces, tile, side));
    for (let at: usize = 0; at < ROW; at += STEP) {
      const factor = -step * volumes.get(CellGeometry.inverseVolume, at) * geometry.get(SideGeometry.sign, at);
      for (let row = at; row < end; row += ROW) state.add(0, row, factor * fluxes.get(0, row));
    }
  }
}

/** The padding gets a gas at rest, so that nothing there is NaN. */
function findPrimitives(gas: NavierStokes, place: usize, inside: Rows, state: Rows, cell: Rows, tally: Tally): void {
  const zero = real(0),
    one = real(1),
    cooled = real(gas.gamma - 1),
    rows = gas.rows;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const isReal = inside.get(0, at) > zero,
      density = pick(isReal, state.get(RHO, at), one),
      inverse = one / density;
    let kinetic = zero;
    for (let k = VELOCITY; k < rows; k++) {
      const velocity = only(isReal, state.get(k, at) * inverse);
      cell.set(k, at, velocity);
      kinetic += velocity * state.get(k, at);
    }
    const pressure = pick(isReal, cooled * (state.get(ENERGY, at) - real(0.5) * kinetic), one);
    cell.set(RHO, at, density);
    cell.set(PRESSURE, at, pressure);
    tally.blame(not((density > zero) & (pressure > zero) & finite(density + pressure)), place + at);
  }
}

/** 1/dt = sum over the faces of ((|u.normal| + c) area/2 + 2 nu area^2/vol)/vol. */
function measureWaves(gas: NavierStokes, tile: i32, inside: Rows, cell: Rows, tally: Tally): void {
  const links = gas.links,
    sides = links.sides,
    volumes = links.cell(tile);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const inverse = real(1) / cell.get(RHO, at),
      perVolume = volumes.get(CellGeometry.inverseVolume, at);
    const sound = root(real(gas.gamma) * cell.get(PRESSURE, at) * inverse),
      diffusion = real(4 * gas.viscosity) * inverse * perVolume;
    let sum = real(0);
    for (let side = 0; side < sides; side++) {
      const g = links.side(tile, side).from(at),
        area = g.get(SideGeometry.area, 0);
      const swept =
        cell.get(VELOCITY, at) * g.get(SideGeometry.areaX, 0) +
        cell.get(VELOCITY + 1, at) * g.get(SideGeometry.areaY, 0);
      sum += magnitude(swept) + (sound + diffusion * area) * area;
    }
    tally.raiseAt(real(0.5) * sum * perVolume, tile * TILE + <i32>(at / 8));
    tally.lower(pick(inside.get(0, at) > real(0), cell.get(RHO, at), real(Infinity)));
  }
}
