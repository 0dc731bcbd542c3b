// Which cell a point lies in.
import { Doubles } from "../lanes/tile";
import { SimplexMesh, Triple, Triples, sideOf } from "./mesh";

/** A point this far outside a cell, in barycentric coordinates, is still in it. */
export const HAIR = 1e-10;
const MOST_MOVES = 400;

/** A cell's frame, followed by a point's barycentric coordinates in it. It takes three rows of scratch. */
@unmanaged
export class Location {

  @inline get frame(): Triples {
    return changetype<Triples>(this);
  }

  /** The gradient of a corner's coordinate. It points from the opposite face into the cell. */
  @inline inward(corner: i32): Triple {
    return this.frame.at(3 + corner);
  }


  @inline get shares(): Doubles {
    return this.frame.at(8).parts;
  }

  /** For the cell whose frame is there. Returns the corner of the least coordinate. */
  weigh(mesh: SimplexMesh, cell: i32, point: Triple): i32 {
    const offset = this.frame.at(7),
      shares = this.shares;
    mesh.between(mesh.places.at(mesh.corners[4 * cell]), point, offset);
    let least = 0;
    for (let k = 0; k <= mesh.dimensions; k++) {
      shares[k] = <f64>(k == 0) + this.inward(k).dot(offset);
      if (shares[k] < shares[least]) least = k;
    }
    return least;
  }

  /** Walks from a cell towards the point. Returns the cell that holds it, or one beyond whose boundary faces it lies. */
  walk(mesh: SimplexMesh, cell: i32, point: Triple): i32 {
    for (let move = 0; ; move++) {
      mesh.frameOf(cell, this.frame);
      this.weigh(mesh, cell, point);
      let exit = -1,
        depth = -HAIR;
      for (let k = 0; k <= mesh.dimensions; k++) {
        if (!(this.shares[k] < depth) || sideOf(mesh.labels[cell], k)) continue;
        depth = this.shares[k];
        exit = k;
      }
      if (exit < 0 || move == MOST_MOVES) break;
      cell = cellBeyond(mesh, cell, exit);
    }
    return cell;
  }

  /** The same for a point that is known to lie inside. If a wall is in the way, it looks at every cell. */
  find(mesh: SimplexMesh, start: i32, point: Triple): i32 {
    let best = this.walk(mesh, start, point),
      depth = this.shares[this.weigh(mesh, best, point)];
    for (let cell = 0; cell < mesh.cells && depth < -1e4 * HAIR; cell++) {
      mesh.frameOf(cell, this.frame);
      const own = this.shares[this.weigh(mesh, cell, point)];
      if (!(own > depth)) continue;
      depth = own;
      best = cell;
    }
    return best;
  }

  interpolate(mesh: SimplexMesh, cell: i32, values: Triples, result: Triple): void {
    result.set(0, 0, 0);
    for (let k = 0; k <= mesh.dimensions; k++) result.addScaled(this.shares[k], values.at(mesh.corners[4 * cell + k]));
  }
}

/** The other cell of the inner face opposite a corner. */
function cellBeyond(mesh: SimplexMesh, cell: i32, corner: i32): i32 {
  const corners = mesh.corners,
    last = mesh.dimensions,
    pivot = corners[4 * cell + <i32>(corner == 0)];
  for (let at = mesh.aroundStarts[pivot]; at < mesh.aroundStarts[pivot + 1]; at++) {
    const other = mesh.around[at];
    let shared = 0;
    for (let a = 0; a <= last; a++)
      for (let b = 0; b <= last; b++) shared += <i32>(a != corner && corners[4 * cell + a] == corners[4 * other + b]);
    if (shared == last && other != cell) return other;
  }
  return cell;
}
