// From cells to pairs and median-dual volumes (Janodet 2022, section 1.2.4). A cell of volume v, whose barycentric
// coordinates have the gradients g, gives v/(D + 1) to each of its nodes and v (g_k - g_i)/(D + 1) to dA_ik.
import { Tally } from "../lanes/tally";
import { Doubles, Integers, Rows } from "../lanes/tile";
import { SimplexMesh, Triples, clearDoubles, fillIntegers, sortRange } from "./mesh";

/** See `measureExcesses`. */
const MOST_EXCESS = 1.8;


@unmanaged
export class DualBuild {
  mesh: SimplexMesh;
  /** Work: one a node each. */
  marks: Integers;
  cursors: Integers;
}

function listCellsAround(mesh: SimplexMesh, cursors: Integers): void {
  const starts = mesh.aroundStarts,
    around = mesh.around,
    corners = mesh.corners,
    last = mesh.dimensions;
  fillIntegers(starts, mesh.nodes + 1, 0);
  for (let cell = 0, cells = mesh.cells; cell < cells; cell++)
    for (let k = 0; k <= last; k++) starts[corners[4 * cell + k] + 1]++;
  for (let node = 0; node < mesh.nodes; node++) {
    cursors[node] = starts[node];
    starts[node + 1] += starts[node];
  }
  for (let cell = 0, cells = mesh.cells; cell < cells; cell++) {
    for (let k = 0; k <= last; k++) {
      const node = corners[4 * cell + k];
      around[cursors[node]] = cell;
      cursors[node] += 1;
    }
  }
}

function listLinks(mesh: SimplexMesh, marks: Integers, cursors: Integers): void {
  const corners = mesh.corners,
    around = mesh.around,
    neighbours = mesh.neighbours,
    last = mesh.dimensions;
  let link = 0,
    pair = 0;
  fillIntegers(marks, mesh.nodes, 255);
  for (let node = 0; node < mesh.nodes; node++) {
    const start = link;
    marks[node] = node;
    for (let at = mesh.aroundStarts[node], end = mesh.aroundStarts[node + 1]; at < end; at++) {
      for (let k = 0, first = 4 * around[at]; k <= last; k++) {
        const other = corners[first + k];
        if (marks[other] == node) continue;
        marks[other] = node;
        neighbours[link++] = other;
      }
    }
    sortRange(neighbours, start, link);
    let at = start;
    for (; at < link && neighbours[at] < node; at++) {
      mesh.linkPairs[at] = cursors[neighbours[at]];
      cursors[neighbours[at]] += 1;
    }
    mesh.linkStarts[node] = start;
    mesh.linkMiddles[node] = at;
    mesh.pairStarts[node] = pair;
    cursors[node] = pair;
    for (; at < link; at++) {
      mesh.linkPairs[at] = pair;
      mesh.ends[pair++] = neighbours[at];
    }
  }
  mesh.linkStarts[mesh.nodes] = link;
  mesh.pairStarts[mesh.nodes] = pair;
}

/** Serial. Scratch: two rows. */
export function buildDual(p: DualBuild, _from: i32, _to: i32, scratch: Rows): void {
  const mesh = p.mesh,
    frame = changetype<Triples>(scratch),
    corners = mesh.corners,
    last = mesh.dimensions,
    toShare = 1 / (mesh.factorial * (last + 1));
  listCellsAround(mesh, p.cursors);
  listLinks(mesh, p.marks, p.cursors);
  clearDoubles(changetype<Doubles>(mesh.pairs), 8 * mesh.pairStarts[mesh.nodes]);
  clearDoubles(mesh.volumes, mesh.nodes);

  for (let cell = 0; cell < mesh.cells; cell++) {
    const share = mesh.frameOf(cell, frame) * toShare;
    for (let a = 0; a <= last; a++) {
      const i = corners[4 * cell + a],
        own = frame.at(3 + a);
      mesh.volumes[i] += share;

      for (let b = a + 1; b <= last; b++) {
        const k = corners[4 * cell + b],
          other = frame.at(3 + b),
          signed = k > i ? share : -share;
        mesh.pairs
          .at(mesh.pairOf(i, k))
          .area.add(signed * (other.x - own.x), signed * (other.y - own.y), signed * (other.z - own.z));
      }
    }
  }
  for (let node = 0; node < mesh.nodes; node++) {
    for (let index = mesh.pairStarts[node]; index < mesh.pairStarts[node + 1]; index++) {
      const pair = mesh.pairs.at(index);
      mesh.between(mesh.places.at(node), mesh.places.at(mesh.ends[index]), pair.span);
      pair.inverse = 1 / pair.span.square;
      pair.weight = pair.area.dot(pair.span) * pair.inverse;
    }
  }
}


@unmanaged
export class OnSimplices {
  mesh: SimplexMesh;
}

/**
 * A gradient is M^-1 sum (f_k - f_i) dA, with M = sum dA dx^T. Inside, M is twice the volume, which gives equation 2.22;
 * on the boundary it keeps the gradient exact for a linear field. Over nodes; scratch: two rows.
 */
export function weighLinks(p: OnSimplices, from: i32, to: i32, scratch: Rows): void {
  const mesh = p.mesh,
    columns = changetype<Triples>(scratch),
    inverse = columns.after(3);
  for (let node = from; node < to; node++) {
    const start = mesh.linkStarts[node],
      middle = mesh.linkMiddles[node],
      end = mesh.linkStarts[node + 1];
    clearDoubles(changetype<Doubles>(columns), 9);
    if (mesh.dimensions == 2) columns.at(2).z = 1;
    for (let link = start; link < end; link++) {
      const pair = mesh.pairs.at(mesh.linkPairs[link]);
      for (let axis = 0; axis < 3; axis++) columns.at(axis).addScaled(pair.span.parts[axis], pair.area);
    }
    for (let row = 0; row < 3; row++) inverse.at(row).setCross(columns.at((row + 1) % 3), columns.at((row + 2) % 3));
    const scale = 1 / inverse.at(0).dot(columns.at(0));
    for (let link = start; link < end; link++) {
      const area = mesh.pairs.at(mesh.linkPairs[link]).area,
        signed = link < middle ? -scale : scale;
      mesh.weights
        .at(link)
        .set(signed * inverse.at(0).dot(area), signed * inverse.at(1).dot(area), signed * inverse.at(2).dot(area));
    }
  }
}


@unmanaged
export class PairStiffening {
  mesh: SimplexMesh;
  /** Work: one a node. */
  excesses: Doubles;
}

/**
 * A projection corrects the fluxes with the two-point Laplacian, but the nodes with the gradient. Where dA and dx point
 * far apart the second correction can be more than twice the first, and the velocity then grows in every step, however
 * short. This bounds that ratio at each node: by the largest eigenvalue of 2 V sum g g^T/w. Over nodes; scratch: one row.
 */
export function measureExcesses(p: PairStiffening, from: i32, to: i32, scratch: Rows): void {
  const mesh = p.mesh,
    rows = changetype<Triples>(scratch),
    count = <f64>mesh.dimensions;
  for (let node = from; node < to; node++) {
    clearDoubles(changetype<Doubles>(rows), 9);
    for (let link = mesh.linkStarts[node]; link < mesh.linkStarts[node + 1]; link++) {
      const weight = mesh.weights.at(link),
        scale = (2 * mesh.volumes[node]) / mesh.pairs.at(mesh.linkPairs[link]).weight;
      for (let axis = 0; axis < 3; axis++) rows.at(axis).addScaled(scale * weight.parts[axis], weight);
    }
    const mean = (rows.at(0).x + rows.at(1).y + rows.at(2).z) / count,
      spread = rows.at(0).square + rows.at(1).square + rows.at(2).square - count * mean * mean;
    p.excesses[node] = (mean + sqrt((max(spread, 0) * (count - 1)) / count)) / MOST_EXCESS;
  }
}

/** Raises the weights of the pairs at such nodes, and counts those. No flux of a linear field changes by that. Over nodes. */
export function stiffenPairs(p: PairStiffening, from: i32, to: i32, _scratch: Rows, tally: Tally): void {
  const mesh = p.mesh;
  for (let node = from; node < to; node++) {
    if (p.excesses[node] > 1) tally.count += 1;
    for (let pair = mesh.pairStarts[node]; pair < mesh.pairStarts[node + 1]; pair++)
      mesh.pairs.at(pair).weight *= max(max(p.excesses[node], p.excesses[mesh.ends[pair]]), 1);
  }
}

/** Equation 1.60: what a cell lacks of the regular one in the same sphere. The tally's highest is the worst. Over cells; scratch: two rows. */
export function measureSkewness(p: OnSimplices, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const mesh = p.mesh,
    frame = changetype<Triples>(scratch),
    centre = frame.at(7);
  for (let cell = from; cell < to; cell++) {
    const bulk = mesh.frameOf(cell, frame);
    centre.set(0, 0, 0);
    for (let k = 0; k < mesh.dimensions; k++) centre.addScaled(frame.at(k).square / 2, frame.at(4 + k));
    const square = centre.square,
      regular = mesh.dimensions == 2 ? 1.5 * sqrt(3.0) * square : (16 * square * sqrt(square)) / sqrt(27.0);
    tally.highest = max(tally.highest, 1 - bulk / regular);
  }
}
