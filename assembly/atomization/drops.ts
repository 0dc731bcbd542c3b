// Point drops under drag and gravity (equations 5.5 to 5.12). They do not act on the gas, slide along walls, and leave by
// inlets and outflows. Drag is integrated exponentially, so a drop may be far quicker than the step.
import { lane, real } from "lanes";
import { Tally } from "../lanes/tally";
import { Integers, Rows } from "../lanes/tile";
import { Store } from "../particles/store";
import { Lineage } from "../simplex/bisection";
import { HAIR, Location } from "../simplex/locate";
import { SimplexMesh, Triple, Triples, sideOf } from "../simplex/mesh";
import { positionGain, velocityGain } from "../sources/drag";
import { DropDrag, dropRate } from "../sources/drop-drag";
import { TwoFluids } from "./fluids";

/** The arrays of the store. A drop that has left stays in it, for the record of its birth. */
export enum PointDrop {
  x,
  y,
  z,
  u,
  v,
  w,
  volume,
  diameter,
  /** Its cell, or -1 once it has left. While the mesh changes, a node of the base mesh near it. */
  cell,
  birthX,
  birthY,
  birthZ,
  birthU,
  birthV,
  birthW,
  birthTime,
}

const MOST_SUBSTEPS = 200;


@unmanaged
export class DropFlight {
  mesh: SimplexMesh;
  store: Store;
  fluids: TwoFluids;
  drag: DropDrag;
  velocities: Triples;
  /** For each side, counted from 1: whether drops leave through it. */
  isOpen: Integers;
  dt: f64;
}


@inline function read(store: Store, first: PointDrop, drop: i32, vector: Triple): void {
  vector.set(store.array(first)[drop], store.array(first + 1)[drop], store.array(first + 2)[drop]);
}


@inline function write(store: Store, first: PointDrop, drop: i32, vector: Triple): void {
  for (let axis = 0; axis < 3; axis++) store.array(first + axis)[drop] = vector.parts[axis];
}

/** Turns the gas's velocity into the slip, and returns 1 over the drag time. */
function rateOf(p: DropFlight, radius: f64, velocity: Triple, gas: Triple): f64 {
  gas.addScaled(-1, velocity);
  return lane(dropRate(p.drag, real(radius), real(p.fluids.gasDensity * sqrt(gas.square))), 0);
}

/** Moves a place and a velocity, which follow each other in `state`, with the rate and the gas frozen. It spoils `slip`. */
function glide(p: DropFlight, state: Triples, slip: Triple, rate: f64, dt: f64): void {
  const gain = velocityGain(real(rate * dt));
  slip.setScaled(rate, slip);
  slip.add(p.fluids.gravityX, p.fluids.gravityY, p.fluids.gravityZ);
  state.at(0).addScaled(dt, state.at(1));
  state.at(0).addScaled(dt * dt * lane(positionGain(real(rate * dt), gain), 0), slip);
  state.at(1).addScaled(dt * lane(gain, 0), slip);
}

/** Finds the drop's cell, and puts it back on any wall that it has passed. Returns -1 if it has left. */
function settle(p: DropFlight, location: Location, cell: i32, place: Triple, velocity: Triple): i32 {
  const mesh = p.mesh;
  for (let wall = 0; ; wall++) {
    cell = location.walk(mesh, cell, place);
    const corner = location.weigh(mesh, cell, place),
      depth = location.shares[corner],
      side = sideOf(mesh.labels[cell], corner),
      inward = location.inward(corner);
    if (!(depth < -HAIR) || side == 0 || wall == 8) break;
    if (p.isOpen[side]) return -1;
    place.addScaled(-depth / inward.square, inward);
    velocity.addScaled(-min(velocity.dot(inward), 0) / inward.square, inward);
  }
  return cell;
}

/** The midpoint rule, in sub-steps that cross half a cell at most. Over drops; the tally counts those that leave. Scratch: five rows. */
export function flyDrops(p: DropFlight, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const mesh = p.mesh,
    store = p.store,
    location = changetype<Location>(scratch),
    state = changetype<Triples>(scratch.after(3)),
    middle = state.after(2),
    slip = state.at(4);
  for (let drop = from; drop < to; drop++) {
    let cell = <i32>store.array(PointDrop.cell)[drop];
    if (cell < 0) continue;
    const radius = store.array(PointDrop.diameter)[drop] / 2;
    read(store, PointDrop.x, drop, state.at(0));
    read(store, PointDrop.u, drop, state.at(1));
    for (let left = p.dt; left > 0 && cell >= 0;) {
      const size = mesh.sizeOf(mesh.frameOf(cell, location.frame));
      location.weigh(mesh, cell, state.at(0));
      location.interpolate(mesh, cell, p.velocities, slip);
      const speed = sqrt(max(slip.square, state.at(1).square)),
        rate = rateOf(p, radius, state.at(1), slip),
        wanted = max((2 * speed * left) / size, min(4 * rate * left, (4 * left) / p.dt)),
        dt = left / max(ceil(min(wanted, (MOST_SUBSTEPS * left) / p.dt) - 1e-9), 1);
      for (let k = 0; k < 2; k++) middle.at(k).copy(state.at(k));
      glide(p, middle, slip, rate, dt / 2);
      location.weigh(mesh, cell, middle.at(0));
      location.interpolate(mesh, cell, p.velocities, slip);
      const midRate = rateOf(p, radius, middle.at(1), slip);
      slip.addScaled(1, middle.at(1));
      slip.addScaled(-1, state.at(1));
      glide(p, state, slip, midRate, dt);
      mesh.enclose(state.at(0));
      cell = settle(p, location, cell, state.at(0), state.at(1));
      left -= dt;
    }
    write(store, PointDrop.x, drop, state.at(0));
    write(store, PointDrop.u, drop, state.at(1));
    store.array(PointDrop.cell)[drop] = cell;
    if (cell < 0) tally.count += 1;
  }
}


@unmanaged
export class DropSearch {
  mesh: SimplexMesh;
  lineage: Lineage;
  store: Store;
  /** `findDrops` leaves out those before this one. */
  first: i32;
}

/** Before the mesh changes: each drop notes an ancestor of its cell. Over drops. */
export function anchorDrops(p: DropSearch, from: i32, to: i32): void {
  const cells = p.store.array(PointDrop.cell);
  for (let drop = from; drop < to; drop++) {
    if (cells[drop] < 0) continue;
    let node = p.mesh.corners[4 * <i32>cells[drop]];
    while (node >= 0) node = p.lineage.parents[2 * node];
    cells[drop] = -1 - node;
  }
}

/** Each drop looks for its cell from that ancestor. The tally's fault is a drop far outside the mesh. Over drops; scratch: four rows. */
export function findDrops(p: DropSearch, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const mesh = p.mesh,
    cells = p.store.array(PointDrop.cell),
    location = changetype<Location>(scratch),
    place = changetype<Triple>(scratch.after(3));
  for (let drop = p.first + from; drop < p.first + to; drop++) {
    if (cells[drop] < 0) continue;
    read(p.store, PointDrop.x, drop, place);
    const cell = location.find(mesh, mesh.around[mesh.aroundStarts[p.lineage.births[<i32>cells[drop]]]], place);
    cells[drop] = cell;
    mesh.frameOf(cell, location.frame);
    if (location.shares[location.weigh(mesh, cell, place)] < -1e-3) tally.fault = min(tally.fault, drop);
  }
}
