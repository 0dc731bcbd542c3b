// The closures' inversions on tables of sets, for callers outside the solvers.
import { Mask, any, larger, magnitude, not, only, pick, real, root } from "lanes";
import { listKernels } from "../gaussian/kernel-list";
import { MIXTURE_ROWS, projectMixture } from "../gaussian/mixture";
import { LIMITED, OFFSET, WIDTH } from "../gaussian/pair";
import { finite } from "../lanes/exact";
import { Integers, ROW, Rows, STEP, TILE } from "../lanes/tile";
import { readSets, writeSets } from "../moments/batch";
import { COVARIANCE, isSemidefinite } from "../moments/gaussian";
import { Status } from "../moments/inversion-plan";
import { CENTRAL_ROWS, ENERGY, FOURTH, THIRD, centre, variance } from "./central";
import { Closure, ClosureKind, Nodes } from "./closure";
import { invertMoments, projectInverted } from "./index";


@unmanaged
export class NodeBatch extends Closure {
  /** Whole tiles of sets, `width` numbers each. For two nodes that may be the list with its third moments summed. */
  moments: usize;
  width: i32;
  tiles: i32;
  /** The order of each moment. */
  degrees: Integers;
  nodeWeights: usize;
  abscissas: usize;
  /** For a mixture: those of each Gaussian, 1 or 3. */
  covariances: usize;
  /** For each tile: a row of statuses, and one of the leading moments that the nodes give back. */
  reports: Rows;
}

export function nodeBatchRows(p: NodeBatch): i32 {
  return 2 * p.count + p.nodeRows + p.workRows;
}

export function invertNodeSets(p: NodeBatch, scratch: Rows): void {
  const moments = scratch,
    projected = moments.after(p.count),
    nodes = changetype<Nodes>(projected.after(p.count)),
    work = nodes.rows.after(p.nodeRows);
  const d = p.components,
    weights = p.weights(nodes),
    velocities = p.velocities(nodes);
  for (let tile = 0; tile < p.tiles; tile++) {
    const first = <usize>(tile * TILE) * 8,
      report = p.reports.after(2 * tile);
    readSets(p.width, p.moments + first * <usize>p.width, p.width, moments);
    moments.after(p.width).fill(p.count - p.width, 0);
    if (p.isMixture) invertMixtures(p, first, moments, projected, nodes, work, report);
    else {
      work.after(COVARIANCE).fill(6, 0);
      invertMoments(p, 0, moments, nodes, work);
      projectInverted(p, 0, nodes, projected, work.after(CENTRAL_ROWS));
      for (let k = p.width; k < p.count; k++) {
        for (let at: usize = 0; at < ROW; at += STEP) projected.add(p.width - 1, at, projected.get(k, at));
      }
      judge(p, moments, projected, nodes, work, report);
    }
    writeSets(p.nodes, p.nodeWeights + first * <usize>p.nodes, p.nodes, weights);
    if (d == 3) writeSets(3 * p.nodes, p.abscissas + first * <usize>(3 * p.nodes), 3 * p.nodes, velocities);
    for (let node = 0; d < 3 && node < p.nodes; node++) {
      writeSets(
        d,
        p.abscissas + first * <usize>(d * p.nodes) + <usize>(8 * d * node),
        d * p.nodes,
        velocities.after(3 * node),
      );
    }
  }
}

/** Whether a lane is a pair of Gaussians with some width, of one component. Its flags then tell all that `judge` would. */
@inline function isPlain(p: NodeBatch, moments: Rows, mixture: Rows): Mask {
  const sum = moments.get(3, 0) + moments.get(4, 0) + mixture.get(OFFSET + 1, 0);
  return (real(p.components) < real(2)) & (mixture.get(WIDTH, 0) > real(0)) & finite(sum);
}

function invertMixtures(
  p: NodeBatch,
  first: usize,
  moments: Rows,
  projected: Rows,
  nodes: Nodes,
  work: Rows,
  report: Rows,
): void {
  const entries = (2 * p.components - 1) * p.nodes,
    covariances = work.after(CENTRAL_ROWS),
    mixture = covariances.after(3 * p.nodes);
  listKernels(p, moments, nodes, covariances);
  if (p.components == 1) covariances.after(1).copy(1, covariances.after(3));
  writeSets(entries, p.covariances + first * <usize>entries, entries, covariances);
  for (let at: usize = 0; at < ROW; at += STEP) {
    if (!any(not(isPlain(p, moments.from(at), mixture.from(at))))) continue;
    work.after(COVARIANCE).fill(6, 0);
    centre(p, 4, moments, work);
    projectMixture(p, p.axis(0, 0), mixture, mixture.after(MIXTURE_ROWS), projected);
    judge(p, moments, projected, nodes, work, report);
    break;
  }
  for (let at: usize = 0; at < ROW; at += STEP) {
    const plain = isPlain(p, moments.from(at), mixture.from(at)),
      limited = mixture.get(LIMITED, at);
    report.update(0, at, plain, limited * real(Status.reduced));
    report.update(1, at, plain, real(5) - limited);
  }
}

/** Every inversion leaves its central moments at the start of its work. This also clears the nodes of a set that is not finite, or whose nodes are not. */
function judge(p: NodeBatch, moments: Rows, projected: Rows, nodes: Nodes, central: Rows, report: Rows): void {
  const zero = real(0),
    top = p.kind == ClosureKind.monokinetic ? 1 : p.kind == ClosureKind.chyqmom || p.isMixture ? 4 : 2;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const mass = moments.get(0, at),
      speed = top > 1 ? root(central.get(ENERGY, at)) : zero;
    let check = zero,
      size = zero,
      used = zero,
      allowed = real(1e-9) * mass,
      holds = mass > zero;
    for (let k = 0, degree = 0, width = p.width, degrees = p.degrees; k < width; k++) {
      const moment = magnitude(moments.get(k, at)),
        error = magnitude(projected.get(k, at) - moments.get(k, at));
      for (; degree < degrees[k]; degree++) allowed *= speed;
      for (; degree > degrees[k]; degree--) allowed = only(speed > zero, allowed / speed);
      holds = holds & (error <= allowed + real(1e-9) * moment);
      used += only(holds, real(1));
      check = check + error;
      size = larger(size, moment);
    }
    const possible = top > 1 ? (mass > zero) & isRealizable(p, top, central.from(at)) : mass > zero;
    let status = pick(
      possible,
      only(nodes.repaired.get(0, at) > zero, real(Status.reduced)),
      real(Status.unrealizable),
    );
    status = pick(size > zero, status, real(Status.empty));
    const sound = finite(check);
    report.set(0, at, pick(sound, status, real(Status.invalid)));
    report.set(1, at, only(sound, used));
    for (let row = 0; any(not(sound)) && row < p.nodeRows; row++) nodes.rows.update(row, at, not(sound), zero);
  }
}

/** A covariance that is not indefinite and, with fourth moments, each component's own Hankel determinant. */
function isRealizable(c: Closure, top: i32, central: Rows): Mask {
  const energy = central.get(ENERGY, 0),
    slack = real(1e-10) * energy;
  let possible = energy >= real(0);
  for (let i = 0; i < c.components; i++) {
    const c2 = variance(central, i).get(0, 0) + slack,
      c3 = central.get(THIRD + i, 0);
    variance(central, i).set(0, 0, c2);
    if (top == 4)
      possible = possible & (c2 * (central.get(FOURTH + i, 0) + real(10) * slack * energy - c2 * c2) >= c3 * c3);
  }
  return possible & isSemidefinite(central.after(COVARIANCE));
}
