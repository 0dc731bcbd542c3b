import { Closure, ClosureKind, Nodes } from "../closures/closure";
import { expectCell, newRows, rowsOf } from "../testing/tiles";
import { outflowAlong } from "./kinetic-flux";
import { Limiter, reconstruct } from "./limiter";

describe("the kinetic flux", () => {
  it("carries the nodes that move along a slanted normal, and no others", () => {
    const c = changetype<Closure>(newRows(2)),
      flux = newRows(8);
    c.kind = ClosureKind.thirteenMoment;
    c.components = 2;
    c.nodes = 2;
    // No repair, the weights 2 and 3, and the velocities (1, 2) and (1, -2).
    const nodes = changetype<Nodes>(rowsOf([0, 2, 3, 1, 2, 0, 1, -2, 0], 9));
    outflowAlong(c, nodes, rowsOf([0.6, 0.8], 2), 2, flux, newRows(2));
    expectCell(flux, 7, [4.4, 4.4, 8.8, 4.4, 8.8, 17.6, 4.4, 35.2], 1e-14);
    outflowAlong(c, nodes, rowsOf([-0.6, -0.8], 2), 2, flux, newRows(2));
    expectCell(flux, 7, [3, 3, -6, 3, -6, 12, 3, -24], 1e-14);
  });

  it("limits slopes, and gives an extremum none", () => {
    const behind = rowsOf([0, 0, 9], 3),
      own = rowsOf([1, 2, 6], 3),
      ahead = rowsOf([4, 1, 4], 3),
      low = newRows(3),
      high = newRows(3);
    reconstruct(Limiter.minmod, 3, behind, own, ahead, low, high);
    expectCell(high, 0, [1.5, 2, 5], 0);
    reconstruct(Limiter.superbee, 3, behind, own, ahead, low, high);
    expectCell(low, 0, [0, 2, 7.5], 0);
  });
});
