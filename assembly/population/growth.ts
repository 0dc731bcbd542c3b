// Growth and evaporation of moments: the nodes move, and the moments are built anew.
//
// Dropping the nodes that reach size 0 makes m_0 a staircase. An EQMOM mixture has a density, so its flux through 0 is
// smooth: only its part above the size that vanishes within the step is kept, and the Gauss rule of that part is moved.
import { lane, larger, real } from "lanes";
import { erfc } from "../lanes/error-function";
import { log } from "../lanes/exponential";
import { Doubles, ROW, STEP, TILE } from "../lanes/tile";
import { addKernelMoments } from "../moments/eqmom-kernels";
import { Family } from "../moments/gqmom";
import { invertTile } from "../moments/inversion";
import { Report } from "../moments/inversion-plan";
import { momentsOfNodes } from "../moments/stages";
import { anySet, isSet } from "../ode/adaptive";
import { hasLostMoment, invertMoments, isOutside, spreadNodes } from "./closure";
import { betaAbove, gammaAbove } from "./incomplete";
import { moveDiameters, moveNodes } from "./motion";
import { SizeLedger } from "./plan";
import { SizeWork, UNDERFLOW } from "./work";

/** The share of a kernel's moment k that lies above `cut`. The beta kernel lives on [0, 1]. */
function shareAbove(family: Family, x: f64, sigma: f64, k: i32, cut: f64): f64 {
  if (sigma == 0 || x == 0 || (family == Family.beta && x >= 1)) return f64(x > cut);
  if (family == Family.gamma) return gammaAbove(x / sigma + k, cut / sigma);
  if (family == Family.beta) return betaAbove(x / sigma + k, (1 - x) / sigma, cut);
  return 0.5 * lane(erfc((log(real(cut / x)) / real(sigma) - real(k * sigma)) * real(Math.SQRT1_2)), 0);
}

/** The moments of one cell's mixture above `cut`. */
function cutMixture(w: SizeWork, cell: i32, cut: f64): void {
  const closure = w.plan.closure,
    count = w.plan.remnant.count,
    family = closure.family;
  const width = family == Family.beta ? closure.upper : 1,
    sigma = w.inversion.report.cell(cell)[Report.sigma],
    kept = w.remnant.moments.cell(cell),
    whole = changetype<Doubles>(w.spare);
  for (let kernel = 0; kernel < closure.nodes; kernel++) {
    const x = w.inversion.abscissas(closure).cell(cell)[kernel] / width;
    for (let k = 0; k < count; k++) whole[k] = 0;
    addKernelMoments(family, count, x, sigma, w.inversion.weights(closure).cell(cell)[kernel], whole);
    for (let k = 0, scale = 1.0; k < count; k++, scale *= width)
      kept[k] += scale * whole[k] * shareAbove(family, x, sigma, k, cut / width);
  }
}

/** Into `w.kernel`: the size that reaches 0 at the end of the span, or 0. */
function findVanishingSize(w: SizeWork): void {
  w.weights.fill(1, 1);
  w.diameters.fill(1, 0);
  moveDiameters(w, 1, -1);
  for (let at: usize = 0; at < ROW; at += STEP)
    w.kernel.set(0, at, w.plan.coordinateOf(larger(w.diameters.get(0, at), real(0))));
}

/** In the cells where some size vanishes, the nodes become those of what remains. */
function keepRemnant(w: SizeWork): void {
  const p = w.plan,
    remnant = p.remnant;
  w.remnant.moments.fill(remnant.count, 0);
  for (let cell = 0; cell < TILE; cell++) if (w.kernel.cell(cell)[0] > 0) cutMixture(w, cell, w.kernel.cell(cell)[0]);
  invertTile(remnant, w.remnant);
  for (let node = 0; node < p.nodes; node++) {
    for (let at: usize = 0; at < ROW; at += STEP) {
      const isCut = isSet(w.kernel, 0, at),
        isUsed = node < remnant.nodes;
      w.weights.update(node, at, isCut, isUsed ? w.remnant.weights(remnant).get(node, at) : real(0));
      w.sizes.update(node, at, isCut, isUsed ? w.remnant.abscissas(remnant).get(node, at) : real(0));
    }
  }
  w.measure(p.nodes);
}

export function growMoments(w: SizeWork): void {
  const p = w.plan,
    isMixture = p.secondary > 0,
    isReported = invertMoments(w, w.state);
  if (isMixture) findVanishingSize(w);
  spreadNodes(w);
  if (isMixture && anySet(w.kernel, 0)) keepRemnant(w);
  moveNodes(w);
  momentsOfNodes(p.nodes, w.weights, w.sizes, p.count, w.spare);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const moves = isSet(w.span, 0, at) & (w.state.get(0, at) >= real(UNDERFLOW));
    if (isReported) w.count(SizeLedger.repaired, at, moves & isOutside(w, at));
    if (isMixture) w.count(SizeLedger.reduced, at, moves & hasLostMoment(w, at));
    for (let k = 0; k < p.count; k++) w.state.update(k, at, moves, w.spare.get(k, at));
  }
}
