// Conforming bisection of triangles and tetrahedra. Each new mesh is drafted from the base mesh, so that refining and
// coarsening are one thing. A node is known by its two parents, and so is recognised in the old mesh.
//
// A cell is cut at the middle of its longest edge , and so is every cell with a cut edge, until none is left.
// On Kuhn's simplices that is Maubach's newest-vertex bisection. On other meshes it makes far fewer flat cells.
import { Tally } from "../lanes/tally";
import { Doubles, Integers, Rows } from "../lanes/tile";
import { SimplexMesh, Triple, Triples, fillIntegers, sideOf } from "./mesh";

/** Where the nodes of a mesh come from. */
@unmanaged
export class Lineage {
  /** Two a node. Node b of the base mesh has -1 - b for both. */
  parents: Integers;
  /** The nodes in the order of their making, so those of the base mesh first. */
  births: Integers;
  /** Each node's number before the last adaptation, or -1. */
  origins: Integers;
  /** How far each was from the feet then. */
  gaps: Doubles;
}


@unmanaged
export class MeshDraft {
  mesh: SimplexMesh;
  lineage: Lineage;
  baseNodes: i32;
  baseCells: i32;
  baseCorners: Integers;
  baseLabels: Integers;
  mostNodes: i32;
  /** Half of the boundary's faces count as cells. By Euler's formula, that bounds the pairs too. */
  mostCells: i32;
  /** Cells are to be no larger than `finest` + `growth` times their distance beyond `zone` from the feet. */
  finest: f64;
  zone: f64;
  growth: f64;
  /** From each node of the old mesh to the nearest point that draws refinement. */
  oldFeet: Triples;
  /** Of the draft: its numbers of nodes and of cells. */
  counts: Integers;

  // For each node of the old mesh, lists of children by the higher parent; and its number in the draft, or -1.
  oldFirsts: Integers;
  oldSiblings: Integers;
  survivors: Integers;
  // For each node of the draft.
  places: Triples;
  feet: Triples;
  gaps: Doubles;
  parents: Integers;
  firsts: Integers;
  siblings: Integers;
  /** Its youngest child. */
  latest: Integers;
  origins: Integers;
  // For each cell of the draft.
  corners: Integers;
  labels: Integers;
  bulks: Doubles;
  /** The number of nodes when the cell was last found whole, or 0. */
  checked: Integers;
  /** The next along the curve that the bisections trace, or -1. */
  nexts: Integers;
}


@inline function childOf(a: i32, b: i32, firsts: Integers, siblings: Integers, parents: Integers): i32 {
  const lower = min(a, b);
  let child = firsts[max(a, b)];
  while (child >= 0 && min(parents[2 * child], parents[2 * child + 1]) != lower) child = siblings[child];
  return child;
}

function admit(p: MeshDraft, node: i32, origin: i32): void {
  p.origins[node] = origin;
  p.firsts[node] = -1;
  p.latest[node] = -1;
  if (origin >= 0) {
    p.survivors[origin] = node;
    p.places.at(node).copy(p.mesh.places.at(origin));
    p.feet.at(node).copy(p.oldFeet.at(origin));
  }
  p.gaps[node] = sqrt(p.feet.at(node).square);
}

/** The middle of an edge, made if it is new; or -1 if there is no room for it. */
function middleOf(p: MeshDraft, a: i32, b: i32, frame: Triples): i32 {
  const known = childOf(a, b, p.firsts, p.siblings, p.parents);
  if (known >= 0) return known;
  const node = p.counts[0];
  if (node == p.mostNodes) return -1;
  p.counts[0] += 1;
  p.parents[2 * node] = a;
  p.parents[2 * node + 1] = b;
  p.siblings[node] = p.firsts[max(a, b)];
  p.firsts[max(a, b)] = node;
  p.latest[a] = node;
  p.latest[b] = node;

  const isOld = p.origins[a] >= 0 && p.origins[b] >= 0,
    origin = isOld ? childOf(p.origins[a], p.origins[b], p.oldFirsts, p.oldSiblings, p.lineage.parents) : -1;
  if (origin < 0) {
    const edge = frame.at(0),
      place = p.places.at(node),
      foot = p.feet.at(node),
      other = frame.at(1);
    p.mesh.between(p.places.at(a), p.places.at(b), edge);
    place.copy(p.places.at(a));
    place.addScaled(0.5, edge);
    p.mesh.enclose(place);
    foot.copy(p.feet.at(a));
    foot.addScaled(-0.5, edge);
    other.copy(p.feet.at(b));
    other.addScaled(0.5, edge);
    if (other.square < foot.square) foot.copy(other);
  }
  admit(p, node, origin);
  return node;
}

/** Whether a cell is too large, or a neighbour has cut one of its edges. */
@inline function mustSplit(p: MeshDraft, cell: i32, last: i32): bool {
  const corners = p.corners,
    latest = p.latest,
    checked = p.checked[cell];
  if (checked == 0) {
    let gaps = 0.0;
    for (let k = 0; k <= last; k++) gaps += p.gaps[corners[4 * cell + k]];
    const size = p.finest + p.growth * max(gaps / (last + 1) - p.zone, 0);
    if (p.bulks[cell] > size * size * (last == 3 ? size : 1) * (1 + 1e-6)) return true;
  }
  for (let a = 0; a < last; a++) {
    const i = corners[4 * cell + a];
    if (latest[i] < checked) continue;
    for (let b = a + 1; b <= last; b++) {
      const k = corners[4 * cell + b];
      if (latest[k] >= checked && childOf(i, k, p.firsts, p.siblings, p.parents) >= 0) return true;
    }
  }
  return false;
}

/** The two corners of a cell's longest edge, as 4 a + b. */
function longestEdge(p: MeshDraft, cell: i32, edge: Triple): i32 {
  const last = p.mesh.dimensions;
  let found = 0,
    longest = 0.0;
  for (let a = 0; a < last; a++) {
    for (let b = a + 1; b <= last; b++) {
      p.mesh.between(p.places.at(p.corners[4 * cell + a]), p.places.at(p.corners[4 * cell + b]), edge);
      // Of equal edges, the one that lies nearer to an odd direction: so all cells agree, however their nodes are numbered.
      const bias = edge.along(7.548776662e-5, 5.698402909e-5, 3.24717957e-5),
        length = edge.square + bias * bias;
      if (!(length > longest)) continue;
      longest = length;
      found = 4 * a + b;
    }
  }
  return found;
}

/** One child takes the cell's place. Tells whether there was room. */
function split(p: MeshDraft, cell: i32, frame: Triples): bool {
  const corners = p.corners,
    second = p.counts[1],
    edge = longestEdge(p, cell, frame.at(0)),
    a = edge >> 2,
    b = edge & 3,
    middle = second < p.mostCells ? middleOf(p, corners[4 * cell + a], corners[4 * cell + b], frame) : -1;
  if (middle < 0) return false;
  p.counts[1] += 1;
  for (let k = 0; k < 4; k++) corners[4 * second + k] = k == a ? middle : corners[4 * cell + k];
  corners[4 * cell + b] = middle;
  p.labels[second] = p.labels[cell] & ~(255 << (8 * b));
  p.labels[cell] &= ~(255 << (8 * a));
  p.bulks[cell] /= 2;
  p.bulks[second] = p.bulks[cell];
  p.checked[cell] = 0;
  p.checked[second] = 0;
  p.nexts[second] = p.nexts[cell];
  p.nexts[cell] = second;
  return true;
}

function startFromBase(p: MeshDraft, frame: Triples): void {
  const mesh = p.mesh,
    parents = p.lineage.parents;
  fillIntegers(p.oldFirsts, mesh.nodes, 255);
  fillIntegers(p.survivors, mesh.nodes, 255);
  for (let node = 0; node < mesh.nodes; node++) {
    const higher = max(parents[2 * node], parents[2 * node + 1]);
    if (higher < 0) continue;
    p.oldSiblings[node] = p.oldFirsts[higher];
    p.oldFirsts[higher] = node;
  }
  for (let node = 0; node < p.baseNodes; node++) admit(p, node, p.lineage.births[node]);
  memory.copy(changetype<usize>(p.corners), changetype<usize>(p.baseCorners), <usize>p.baseCells * 16);
  for (let cell = 0; cell < p.baseCells; cell++) {
    p.labels[cell] = p.baseLabels[cell];
    p.bulks[cell] = abs(mesh.edgesOf(p.corners, cell, p.places, frame));
    p.checked[cell] = 0;
    p.nexts[cell] = cell + 1 < p.baseCells ? cell + 1 : -1;
  }
  p.counts[0] = p.baseNodes;
  p.counts[1] = p.baseCells;
}

/** Leaves the mesh as it is. The tally has a fault if the draft does not fit. Serial; scratch: two rows. */
export function draftMesh(p: MeshDraft, _from: i32, _to: i32, scratch: Rows, tally: Tally): void {
  const frame = changetype<Triples>(scratch),
    counts = p.counts,
    last = p.mesh.dimensions;
  startFromBase(p, frame);
  for (let before = 0; before < counts[0];) {
    before = counts[0];
    for (let cell = 0; cell < counts[1]; cell++) {
      while (mustSplit(p, cell, last)) {
        if (split(p, cell, frame)) continue;
        tally.fault = 0;
        return;
      }
      p.checked[cell] = counts[0];
    }
  }
  let faces = 0;
  for (let cell = 0; cell < counts[1]; cell++)
    if (p.labels[cell]) for (let k = 0; k <= last; k++) faces += <i32>(sideOf(p.labels[cell], k) != 0);
  if (counts[1] + faces / 2 > p.mostCells) tally.fault = 0;
}

/** The draft becomes the mesh, with cells and nodes in the order of its curve. Serial. */
export function adoptDraft(p: MeshDraft): void {
  const mesh = p.mesh,
    lineage = p.lineage,
    numbers = lineage.births,
    last = mesh.dimensions;
  fillIntegers(numbers, p.counts[0], 255);
  for (let cell = 0, place = 0, next = 0; cell >= 0; cell = p.nexts[cell], place++) {
    mesh.labels[place] = p.labels[cell];
    for (let k = 0; k <= last; k++) {
      const node = p.corners[4 * cell + k];
      if (numbers[node] < 0) numbers[node] = next++;
      mesh.corners[4 * place + k] = numbers[node];
    }
  }
  for (let node = 0; node < p.counts[0]; node++) {
    const number = numbers[node];
    mesh.places.at(number).copy(p.places.at(node));
    lineage.origins[number] = p.origins[node];
    lineage.gaps[number] = p.gaps[node];
    for (let k = 0; k < 2; k++)
      lineage.parents[2 * number + k] = node < p.baseNodes ? -1 - node : numbers[p.parents[2 * node + k]];
  }
}
