// What the output needs of a state, and what the set-up needs of the kernels.
import { real } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { momentsOfNodes } from "../moments/stages";
import { invertMoments, spreadNodes } from "./closure";
import { SizeForm, SizePlan } from "./plan";
import { placePivots, tabulatePairs } from "./sections";
import { readSpray } from "./spray";
import { openWork } from "./work";

/** The moments of the diameter that the mean diameters need. */
const DIAMETER_MOMENTS = 5;


@unmanaged
export class SizeSurvey {
  plan: SizePlan;
  state: usize;
  stride: usize;
  /** Arrays for the moments of the diameter, and then for `count` moments of the size. */
  moments: usize;
  count: i32;
  /** Arrays for the nodes' weights and then their diameters, or 0. */
  nodes: usize;
}

export function surveySizes(p: SizeSurvey, from: i32, to: i32, scratch: Rows): void {
  const plan = p.plan,
    nodes = plan.nodes,
    w = openWork(plan, scratch),
    sums = w.take(DIAMETER_MOMENTS + p.count);
  if (plan.form == SizeForm.sections) placePivots(w);
  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    w.state.read(plan.count, p.state + tile, p.stride);
    if (plan.form == SizeForm.sections) w.weights.copy(nodes, w.state);
    else if (plan.form == SizeForm.spray) readSpray(w, w.state);
    else {
      invertMoments(w, w.state);
      spreadNodes(w);
    }
    momentsOfNodes(nodes, w.weights, w.diameters, DIAMETER_MOMENTS, sums);
    momentsOfNodes(nodes, w.weights, w.sizes, p.count, sums.after(DIAMETER_MOMENTS));
    // Moments that the state holds itself are taken from there.
    if (plan.form <= SizeForm.direct) {
      sums.after(DIAMETER_MOMENTS).copy(p.count, w.state);
      for (let k = 0, scale = 1.0; k < DIAMETER_MOMENTS; k++, scale *= plan.unit) {
        if (k % plan.power != 0 || k / plan.power >= plan.count) continue;
        for (let at: usize = 0; at < ROW; at += STEP) sums.set(k, at, w.state.get(k / plan.power, at) * real(scale));
      }
    }
    sums.write(DIAMETER_MOMENTS + p.count, p.moments + tile, p.stride);
    if (!p.nodes) continue;
    w.weights.write(nodes, p.nodes + tile, p.stride);
    w.diameters.write(nodes, p.nodes + <usize>nodes * p.stride + tile, p.stride);
  }
}

export function tabulateSections(p: SizeSurvey, _from: i32, _to: i32, scratch: Rows): void {
  tabulatePairs(openWork(p.plan, scratch));
}
