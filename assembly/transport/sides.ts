// What happens at a side of a Cartesian mesh whose ghost cells are empty: walls, inflow and outflow.
import { Nodes } from "../closures/closure";
import { invertMoments } from "../closures/index";
import { Tally } from "../lanes/tally";
import { Doubles, ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { Faces } from "../mesh/faces";
import { measureSpeeds } from "./emission";
import { outflowAlong } from "./kinetic-flux";
import { Sweep } from "./ring";


@unmanaged
export class SideBalance extends Faces {
  count: i32;
  rates: usize;
  stride: usize;
  /** For each moment: the share of its outflow that comes back. */
  returned: Doubles;
  /** The inflow of each moment through each face, or 0. */
  inflow: usize;
  /** The mass flux onto each face becomes `kept` times itself, and `added` times the present one. */
  arriving: Doubles;
  kept: f64;
  added: f64;
}

/**
 * After a sweep the ghost cells hold what has left. A wall returns it with each velocity component scaled, which scales
 * each moment; unlike a ghost node of weight w/e, that conserves mass for every restitution e, 0 included.
 */
export function balanceSide(p: SideBalance, from: i32, to: i32): void {
  for (let k = from; k < to; k++) {
    const rates = changetype<Doubles>(p.rates + <usize>k * p.stride),
      inflow = changetype<Doubles>(p.inflow + <usize>k * p.faceStride);
    const returned = p.returned[k],
      inverse = 1 / p.spacing;
    for (let j = 0; j < p.across; j++) {
      for (let i = 0; i < p.along; i++) {
        const cell = p.firstCell + i * p.cellAlong + j * p.cellAcross,
          face = p.firstFace + i + j * p.faceAcross,
          leaving = rates[cell + p.outward];
        rates[cell] += returned * leaving + (p.inflow ? inverse * inflow[face] : 0);
        if (k == 0) p.arriving[face] = p.kept * p.arriving[face] + p.added * p.spacing * leaving;
      }
    }
  }
}

/** `moments`, `inside` and `stride` are those of a side's faces, and `rates` takes the fluxes. */
@unmanaged
export class Inflow extends Sweep {
  axis: i32;
  /** The direction along the axis that leads into the mesh: 1 or -1. */
  inward: f64;
}

/**
 * Adds what one stream carries in. Its own nodes do that, not its exact Maxwellian, so a stream in equilibrium with the
 * cells leaves them as they are. The tally is that of `sweep`. Scratch: 2 count + node rows + the inversion's work + 3.
 */
export function addInflow(p: Inflow, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const c = p.closure,
    normal = scratch,
    moments = normal.after(3),
    flux = moments.after(c.count);
  const nodes = changetype<Nodes>(flux.after(c.count)),
    work = nodes.rows.after(c.nodeRows);
  normal.fill(3, 0);
  normal.after(p.axis).fill(1, p.inward);
  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    moments.read(c.count, p.moments + tile, p.stride);
    invertMoments(c, c.permutations > 1 ? p.axis : 0, moments, nodes, work);
    measureSpeeds(p, p.axis, nodes, rowAt(p.inside + tile), 0, tally);
    outflowAlong(c, nodes, normal, p.dimensions, flux, work);
    for (let k = 0; k < c.count; k++) {
      for (let at: usize = 0; at < ROW; at += STEP)
        rowAt(p.rates + <usize>k * p.stride + tile).add(0, at, flux.get(k, at));
    }
  }
}
