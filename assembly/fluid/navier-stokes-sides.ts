// The boundaries of the compressible gas. Each face has a state beyond it for Roe's flux, and a ghost at the mirror image
// of its cell for the gradients.
import { pick, real } from "lanes";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { FaceGeometry, fetch, slotsOf, tileOf } from "../mesh/links";
import { CompressibleFaces, findFaceFlux } from "./navier-stokes";
import { PRESSURE, RHO, VELOCITY } from "./roe";

export enum CompressibleSide {
  noSlip,
  slip,
  /** The density and the velocity are given. */
  inflow,
  /** So is the pressure. */
  farField,
  /** Only the pressure is, and only while the gas leaves slower than sound. */
  outflow,
  zeroGradient,
}


@unmanaged
export class CompressibleBoundary extends CompressibleFaces {
  kind: i32;
  /** A state's arrays over the faces. */
  given: usize;
  stride: usize;
}

/** Turns `state` into that beyond the faces. A ghost lies twice as far out, so it gets twice the change. */
function lookBeyond(p: CompressibleBoundary, tile: i32, isGhost: bool, state: Rows): void {
  const gas = p.gas,
    // A far field is no value at the face: the waves that leave make the two differ.
    kind = isGhost && p.kind == CompressibleSide.farField ? <i32>CompressibleSide.zeroGradient : p.kind,
    geometry = p.faces.face(tile),
    given = p.given + <usize>tile * ROW;
  const isWall = kind <= CompressibleSide.slip,
    isInlet = kind == CompressibleSide.inflow || kind == CompressibleSide.farField;
  // Roe's flux gets the mirror image at any wall: a reversed tangential velocity would add a shear of its own.
  const mirrors = isWall && !(isGhost && kind == CompressibleSide.noSlip),
    reach = real(isGhost ? 2 : 1);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = state.from(at),
      nx = geometry.get(FaceGeometry.normalX, at),
      ny = geometry.get(FaceGeometry.normalY, at);
    const density = own.get(RHO, 0),
      pressure = own.get(PRESSURE, 0),
      speed = own.get(VELOCITY, 0) * nx + own.get(VELOCITY + 1, 0) * ny;
    const set = rowAt(given + <usize>PRESSURE * p.stride).get(0, at),
      velocity = given + <usize>VELOCITY * p.stride;
    if (mirrors) {
      const change = real(2) * (rowAt(velocity).get(0, at) * nx + rowAt(velocity + p.stride).get(0, at) * ny - speed);
      own.add(VELOCITY, 0, change * nx);
      own.add(VELOCITY + 1, 0, change * ny);
    } else {
      for (let i = 0; i < gas.components && (isWall || isInlet); i++)
        own.add(VELOCITY + i, 0, reach * (rowAt(velocity + <usize>i * p.stride).get(0, at) - own.get(VELOCITY + i, 0)));
    }
    if (isInlet) own.add(RHO, 0, reach * (rowAt(given).get(0, at) - density));
    if (kind == CompressibleSide.farField) own.set(PRESSURE, 0, set);
    else if (kind == CompressibleSide.outflow) {
      const outruns = (speed > real(0)) & (density * speed * speed > real(gas.gamma) * pressure);
      own.set(PRESSURE, 0, pick(outruns, pressure, pressure + reach * (set - pressure)));
    } else if (isGhost) {
      const fall =
        real(gas.gravityX) * geometry.get(FaceGeometry.acrossX, at) +
        real(gas.gravityY) * geometry.get(FaceGeometry.acrossY, at);
      own.add(PRESSURE, 0, density * fall);
    }
  }
}

export function fillCompressibleGhosts(p: CompressibleBoundary, from: i32, to: i32): void {
  const gas = p.gas;
  for (let tile = from; tile < to; tile++) {
    const ghosts = tileOf(gas.cells, gas.cellRows, gas.links.tiles + p.faces.first + tile);
    fetch(ghosts, gas.rows, gas.cells, gas.cellRows, slotsOf(p.faces.cells, tile));
    lookBeyond(p, tile, true, ghosts);
  }
}

/** Scratch: 28. */
export function findBoundaryFluxes(p: CompressibleBoundary, from: i32, to: i32, left: Rows): void {
  const gas = p.gas,
    rows = gas.rows,
    right = left.after(rows);
  for (let tile = from; tile < to; tile++) {
    fetch(left, rows, gas.sides, rows, slotsOf(p.faces.sides, tile));
    right.copy(rows, left);
    lookBeyond(p, tile, false, right);
    findFaceFlux(gas, p.faces, tile, left, right, true, p.kind == CompressibleSide.slip, right.after(rows));
  }
}
