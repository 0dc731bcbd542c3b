// What users see of a cell's mixture.
import { only, real, root } from "lanes";
import { CENTRAL_ROWS, ENERGY, FOURTH, THIRD, centre, variance } from "../closures/central";
import { Nodes } from "../closures/closure";
import { NodeField } from "../kinetic/update";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { listKernels } from "./kernel-list";
import { MASS, MIXTURE_ROWS, projectMixture } from "./mixture";
import { SECOND, SHARE, WIDTH, leastVariance } from "./pair";
import { LEVEL, TABLE_ROWS } from "./table";

/** The rows that can be read. Each Gaussian's weight, then three velocities each, then three covariances each follow `nodes`. */
export enum MixtureField {
  kernelShare,
  fifthMoment,
  skewnessX,
  skewnessY,
  kurtosisX,
  kurtosisY,
  repaired,
  nodes,
}

/** Scratch: 2 count + the central rows + 6 + node rows + the inversion's work. */
export function readMixtures(p: NodeField, from: i32, to: i32, scratch: Rows): void {
  const c = p.closure,
    moments = scratch,
    projected = moments.after(c.count),
    central = projected.after(c.count),
    fields = central.after(CENTRAL_ROWS);
  const nodes = changetype<Nodes>(fields.after(MixtureField.repaired)),
    work = nodes.rows.after(c.nodeRows),
    mixture = work.after(3 * c.nodes),
    fifth = mixture.after(MIXTURE_ROWS + 5 * LEVEL);
  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    moments.read(c.count, p.moments + tile, p.stride);
    listKernels(c, moments, nodes, work);
    projectMixture(c, 0, mixture, mixture.after(MIXTURE_ROWS), projected);
    centre(c, 4, moments, central);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const own = mixture.from(at),
        e = own.get(SECOND, 0);
      const sum = own.get(SHARE, 0) * fifth.get(0, at) + own.get(SHARE + 1, 0) * fifth.get(TABLE_ROWS, at);
      fields.set(MixtureField.kernelShare, at, only(e > real(0), own.get(WIDTH, 0) / e));
      fields.set(MixtureField.fifthMoment, at, own.get(MASS, 0) * sum);
      for (let i = 0; i < c.components; i++) {
        const c2 = variance(central, i).get(0, at),
          warm = c2 > leastVariance(c, central.get(ENERGY, at));
        fields.set(MixtureField.skewnessX + i, at, only(warm, central.get(THIRD + i, at) / (c2 * root(c2))));
        fields.set(MixtureField.kurtosisX + i, at, only(warm, central.get(FOURTH + i, at) / (c2 * c2)));
      }
    }
    rowAt(p.values + tile).copy(1, fields.after(p.row));
  }
}
