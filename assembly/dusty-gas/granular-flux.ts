// The dust's side of a tile of faces: a modified AUSM+-up problem for each node (eqs. 114-129), or Rusanov's flux where
// the reconstruction fell to first order (eqs. 134-141). Both come down to the same few numbers for each side of a
// node, from which the fluxes of all moments follow.
import { Real, any, larger, magnitude, only, pick, real, root } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { WENO_ORDER } from "../transport/fifth-order";
import { Cloud, Node, addMoments, addPowers, nodeOf } from "./cloud";
import { findEdges, findLooseness } from "./edges";
import { DustFace, Face, dustOf } from "./face";
import { DustyFlow, DustyPowder, squared } from "./model";
import { findPressures, pressureOf } from "./pressure";

/** Keeps the Mach number of cold dust finite, in m/s. */
const LEAST_SPEED = 1e-10;

// The rows of a node's solution. The first three are pairs, for the lower and the upper side.
/** The flux of volume that carries this side's sizes and values. */
const FLUX = 0;
/** The part of the face's pressure that is spread over the moments by this side's mass. */
const PUSH = 2;
/** The volume fraction on the face that has this side's values. */
const HELD = 4;
const SPEED = 6,
  LOOSENESS = 7,
  /** Rusanov's wave speed, or -1 on the faces that are AUSM's. */
  FASTEST = 8,
  AMOUNT = 9,
  STENCILS = 10;

/** M_4^+ and P_5^+ (eqs. 121 and 124). Their minus twins follow by symmetry. */
@inline function splitMach(m: Real): Real {
  const up = m + real(1),
    down = m - real(1);
  return pick(magnitude(m) < real(1), real(0.25) * up * up * (real(1) + real(0.5) * down * down), larger(m, real(0)));
}


@inline function splitPressure(m: Real): Real {
  const up = m + real(1),
    down = m - real(1),
    inner = real(0.25) * up * up * (real(2) - m + real(0.75) * m * down * down);
  return pick(magnitude(m) < real(1), inner, only(m > real(0), real(1)));
}

function solveAusm(powder: DustyPowder, axis: i32, node: i32, lower: Rows, upper: Rows, solution: Rows): void {
  const normal = Node.VELOCITY + axis,
    halfPerPacked = real(0.5 / powder.packed);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const cloudL = lower.from(at),
      cloudR = upper.from(at),
      l = nodeOf(cloudL, node),
      r = nodeOf(cloudR, node),
      out = solution.from(at);
    const bL = l.get(Node.FRACTION, 0),
      bR = r.get(Node.FRACTION, 0),
      holds = bL + bR > real(0),
      perSum = only(holds, real(1) / (bL + bR));
    const sound = root((bL * l.get(Node.COMPACTION, 0) + bR * r.get(Node.COMPACTION, 0)) * perSum),
      perSound = real(1) / (sound + real(LEAST_SPEED));
    const uL = l.get(normal, 0),
      uR = r.get(normal, 0),
      machL = uL * perSound,
      machR = uR * perSound,
      pL = pressureOf(cloudL, l),
      pR = pressureOf(cloudR, r);
    const loose = out.get(LOOSENESS, 0),
      tight = real(1) - loose,
      slow = larger(real(1) - real(0.375) * loose * squared(machL, machR), real(0)),
      diffusion = (real(0.5) + real(1.5) * tight) * slow * (pR - pL) * perSum * perSound * perSound;
    const mach = splitMach(machL) - splitMach(-machR) - diffusion,
      speed = (sound + real(LEAST_SPEED)) * mach,
      upwardly = speed > real(0);

    const fullness = larger(cloudL.get(Cloud.FRACTION, 0), cloudR.get(Cloud.FRACTION, 0)) * halfPerPacked,
      flux = sound * (real(1) + magnitude(mach) * tight) * fullness * (bL - bR) + speed * pick(upwardly, bL, bR);
    // The donor goes by the sign of the flux, which next to vacuum need not be that of the speed.
    out.set(FLUX, 0, larger(flux, real(0)));
    out.set(FLUX + 1, 0, only(flux < real(0), flux));
    out.set(HELD, 0, only(upwardly, bL));
    out.set(HELD + 1, 0, only(speed <= real(0), bR));
    out.set(SPEED, 0, pick(holds, speed, real(NaN)));

    const fromL = splitPressure(machL),
      fromR = splitPressure(-machR),
      drag = (real(0.75) + real(0.25) * tight) * sound * (fromL * fromR) * (bR * uR - bL * uL),
      pressure = fromL * pL + fromR * pR - drag,
      shareL = only(bL > real(0), pick(bR > real(0), real(0.5), real(1)));
    out.set(PUSH, 0, shareL * pressure);
    out.set(PUSH + 1, 0, only(bR > real(0), (real(1) - shareL) * pressure));
  }
}

/** Eq. 135, on the faces with a side of first order. Tells whether there are any. */
function findFastest(n: i32, axis: i32, lower: Rows, upper: Rows, solution: Rows): bool {
  const stencils = solution.after(STENCILS);
  let found = false;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const fell = (stencils.get(WENO_ORDER, at) < real(2)) | (stencils.get(2 + WENO_ORDER, at) < real(2));
    let fastest = real(0);
    if (any(fell)) {
      found = true;
      for (let a = 0; a < n; a++)
        fastest = larger(
          fastest,
          larger(waveOf(nodeOf(lower, a).from(at), axis), waveOf(nodeOf(upper, a).from(at), axis)),
        );
    }
    solution.set(FASTEST, at, pick(fell, fastest, real(-1)));
  }
  return found;
}


@inline function waveOf(node: Rows, axis: i32): Real {
  const speed = magnitude(node.get(Node.VELOCITY + axis, 0)) + root(node.get(Node.COMPACTION, 0));
  return only(node.get(Node.FRACTION, 0) > real(0), speed);
}

/** (F_L + F_R)/2 - S (U_R - U_L)/2, and the state between the two waves, node by node. */
function solveRusanov(axis: i32, node: i32, lower: Rows, upper: Rows, solution: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const out = solution.from(at),
      fastest = out.get(FASTEST, 0),
      fell = fastest >= real(0);
    if (!any(fell)) continue;
    const l = nodeOf(lower, node).from(at),
      r = nodeOf(upper, node).from(at),
      uL = l.get(Node.VELOCITY + axis, 0),
      uR = r.get(Node.VELOCITY + axis, 0);
    const pL = real(0.5) * pressureOf(lower.from(at), l),
      pR = real(0.5) * pressureOf(upper.from(at), r),
      wave = fastest + real(LEAST_SPEED);
    const fromL = real(0.5) * l.get(Node.FRACTION, 0) * (wave + uL),
      fromR = real(0.5) * r.get(Node.FRACTION, 0) * (wave - uR),
      speed = (fromL * uL + fromR * uR + (pL - pR)) / (fromL + fromR);
    out.update(FLUX, 0, fell, real(0.5) * l.get(Node.FRACTION, 0) * (uL + fastest));
    out.update(FLUX + 1, 0, fell, real(0.5) * r.get(Node.FRACTION, 0) * (uR - fastest));
    out.update(PUSH, 0, fell, pL);
    out.update(PUSH + 1, 0, fell, pR);
    out.update(HELD, 0, fell, fromL / wave);
    out.update(HELD + 1, 0, fell, fromR / wave);
    out.update(SPEED, 0, fell, speed);
  }
}

/** Adds one side of a node to the fluxes of the moments, and to the sums of eqs. 112 and 113. */
function addSide(flow: DustyFlow, axis: i32, side: i32, node: Rows, solution: Rows, face: Rows): void {
  const n = flow.powder.nodes,
    dust = dustOf(flow, face),
    pressures = dust.after(DustFace.NODES + n),
    own = solution.after(side),
    along = 1 - axis;
  let flows = false;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const sums = dust.from(at),
      mass = node.get(Node.MASS, at),
      perMass = real(1) / mass,
      flux = own.get(FLUX, at),
      held = own.get(HELD, at);
    if (any(magnitude(flux) > real(0))) flows = true;
    solution.set(AMOUNT, at, flux * perMass);
    addPowers(n, own.get(PUSH, at) * perMass, mass, pressures.from(at));
    sums.add(DustFace.FRACTION, 0, held);
    sums.add(DustFace.VOLUME_FLUX, 0, flux);
    sums.add(DustFace.VELOCITY + axis, 0, only(held > real(0), held * solution.get(SPEED, at)));
    sums.add(DustFace.VELOCITY + along, 0, held * node.get(Node.VELOCITY + along, at));
    sums.add(DustFace.VARIANCE, 0, held * node.get(Node.VARIANCE, at));
  }
  if (flows) addMoments(flow.powder, node, solution.after(AMOUNT), face.after(Face.FLUXES + flow.gasArrays));
}

/** For the lower faces along `axis` of the cells at `offset`. `work` needs two clouds and 14 rows. */
export function findDustFluxes(flow: DustyFlow, axis: i32, offset: usize, step: isize, face: Rows, work: Rows): void {
  const powder = flow.powder,
    n = powder.nodes,
    dust = dustOf(flow, face);
  const lower = work,
    upper = lower.after(Cloud.ROWS),
    solution = upper.after(Cloud.ROWS),
    looseness = solution.after(LOOSENESS);
  findLooseness(flow, offset, step, looseness);
  findEdges(flow, offset - step, step, looseness, solution.after(STENCILS), lower);
  findEdges(flow, offset, -step, looseness, solution.after(STENCILS + 2), upper);
  findPressures(powder, lower);
  findPressures(powder, upper);
  const anyFell = findFastest(n, axis, lower, upper, solution);

  face.after(Face.FLUXES + flow.gasArrays).fill(flow.dustArrays + DustFace.NODES + 2 * n, 0);
  for (let a = 0; a < n; a++) {
    solveAusm(powder, axis, a, lower, upper, solution);
    if (anyFell) solveRusanov(axis, a, lower, upper, solution);
    dust.after(DustFace.NODES + a).copy(1, solution.after(SPEED));
    addSide(flow, axis, 0, nodeOf(lower, a), solution, face);
    addSide(flow, axis, 1, nodeOf(upper, a), solution, face);
  }
  for (let at: usize = 0; at < ROW; at += STEP) {
    const sums = dust.from(at),
      fraction = sums.get(DustFace.FRACTION, 0),
      inverse = pick(fraction > real(0), real(1) / fraction, real(NaN));
    for (let k = DustFace.VELOCITY; k <= DustFace.VARIANCE; k++) sums.set(k, 0, inverse * sums.get(k, 0));
  }
}
