// The velocities that coexist in a cell, and the density of each.
import { Cell, Doubles, ROW, Rows, TILE } from "../lanes/tile";
import { PhaseSpace } from "../phase-space/space";
import { LevelSet, LevelSetForm, nodeMasses } from "./delta";

/** A branch is its density and two components of velocity. */
const ENTRIES = 3;
/** In steps of velocity: a zero on an edge is found from both sides, and counts once. */
const SAME_ZERO = 1e-6;


@unmanaged
export class BranchSearch {
  set: LevelSet;
  state: usize;
  /** Lighter branches are dropped. */
  negligible: f64;
  /** An array for the number of branches; then, for the `listed` heaviest, one for the density and each component. */
  results: usize;
  listed: i32;
}

/** The square of the distance from a branch to a velocity, in steps. */
@inline function gap(space: PhaseSpace, branch: Doubles, u: f64, v: f64): f64 {
  const x = (branch[1] - u) / space.stepX,
    y = (branch[2] - v) / space.stepY;
  return x * x + y * y;
}

/** Returns the new count. */
function addBranch(space: PhaseSpace, branches: Doubles, count: i32, density: f64, u: f64, v: f64): i32 {
  for (let k = 0; k < count; k++)
    if (gap(space, branches.after(ENTRIES * k), u, v) < SAME_ZERO * SAME_ZERO) return count;
  const branch = branches.after(ENTRIES * count);
  branch[0] = density;
  branch[1] = u;
  branch[2] = v;
  return count + 1;
}

function signChanges(space: PhaseSpace, phi: usize, branches: Doubles): i32 {
  let count = 0;
  for (let node = 0; node < space.nodes - 1; node++) {
    const own = load<f64>(phi + space.offset(node)),
      next = load<f64>(phi + space.offset(node + 1));
    if (own < 0 != next < 0)
      count = addBranch(space, branches, count, 0, space.velocity(node, 0) + (space.stepX * own) / (own - next), 0);
  }
  return count;
}

/** Both functions are taken as linear on the two triangles of each square of nodes. */
function commonZeros(space: PhaseSpace, first: usize, second: usize, branches: Doubles): i32 {
  let count = 0;
  for (let node = 0; node < space.nodes; node++) {
    const own = space.offset(node),
      f = load<f64>(first + own),
      g = load<f64>(second + own);
    for (let way = -1; way <= 1; way += 2) {
      const alongX = own + space.toNeighbour(node, 0, way),
        alongY = own + space.toNeighbour(node, 1, way);
      const fx = load<f64>(first + alongX) - f,
        fy = load<f64>(first + alongY) - f,
        gx = load<f64>(second + alongX) - g,
        gy = load<f64>(second + alongY) - g,
        determinant = fx * gy - fy * gx;
      if (determinant == 0) continue;
      const x = (fy * g - gy * f) / determinant,
        y = (gx * f - fx * g) / determinant;
      if (min(min(x, y), 1 - x - y) < -SAME_ZERO / 8) continue;
      count = addBranch(
        space,
        branches,
        count,
        0,
        space.velocity(node, 0) + x * space.stepX * way,
        space.velocity(node, 1) + y * space.stepY * way,
      );
    }
  }
  return count;
}

/** Each node's density goes to the nearest zero. rho/|dphi/dxi| at the zeros would lose much of it at a fold. */
function shareOut(space: PhaseSpace, masses: Cell, branches: Doubles, count: i32): void {
  for (let node = 0; count > 0 && node < space.nodes; node++) {
    if (masses[node] == 0) continue;
    const u = space.velocity(node, 0),
      v = space.velocity(node, 1);
    let nearest = branches;
    for (let k = 1; k < count; k++)
      if (gap(space, branches.after(ENTRIES * k), u, v) < gap(space, nearest, u, v))
        nearest = branches.after(ENTRIES * k);
    nearest[0] += masses[node];
  }
}

function branchesOf(set: LevelSet, cell: usize, masses: Cell, branches: Doubles): i32 {
  const space = set.space,
    phi = cell + set.toFunction(0);
  let count = 0;
  if (set.form == LevelSetForm.distance) {
    for (let node = 0; node < space.nodes; node++)
      if (masses[node] > 0)
        count = addBranch(space, branches, count, masses[node], space.velocity(node, 0), space.velocity(node, 1));
    return count;
  }
  count =
    space.components == 1
      ? signChanges(space, phi, branches)
      : commonZeros(space, phi, cell + set.toFunction(1), branches);
  shareOut(space, masses, branches, count);
  return count;
}

function report(p: BranchSearch, cell: usize, branches: Doubles, count: i32): void {
  const space = p.set.space,
    entries = 1 + space.components;
  let found = 0;
  for (let k = 0; k < count; k++) if (branches[ENTRIES * k] > p.negligible) found++;
  store<f64>(p.results + cell, found);
  for (let rank = 0; rank < p.listed; rank++) {
    let heaviest = branches;
    for (let k = 1; k < count; k++) if (branches[ENTRIES * k] > heaviest[0]) heaviest = branches.after(ENTRIES * k);
    for (let i = 0; i < entries; i++)
      store<f64>(p.results + space.offset(1 + rank * entries + i) + cell, rank < found ? heaviest[i] : 0);
    heaviest[0] = 0;
  }
}

/** Over the tiles that hold real cells. Scratch: a row for each node, and half as many again. */
export function findBranches(p: BranchSearch, from: i32, to: i32, scratch: Rows): void {
  const space = p.set.space,
    branches = changetype<Doubles>(scratch.after(space.nodes));
  for (let tile = from; tile < to; tile++) {
    const start = <usize>(space.firstTile + tile) * ROW;
    let occupied = false;
    for (let node = 0; node < space.nodes; node++) {
      if (nodeMasses(p.set, node, p.state + start, ROW, scratch.after(node))) occupied = true;
      else scratch.after(node).fill(1, 0);
    }
    for (let i = 0; i < TILE; i++) {
      const cell = start + 8 * <usize>i;
      report(p, cell, branches, occupied ? branchesOf(p.set, p.state + cell, scratch.cell(i), branches) : 0);
    }
  }
}
