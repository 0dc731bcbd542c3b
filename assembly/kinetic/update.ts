// The end of a stage: the transported moments, then drag and gravity on the nodes, then collisions on the moments.
import { Real, not, only, real } from "lanes";
import { CENTRAL_ROWS, centre } from "../closures/central";
import { Closure, ClosureKind, Nodes, pairIndex } from "../closures/closure";
import { hasGroups } from "../closures/groups";
import { invertMoments, project, projectInverted } from "../closures/index";
import { accelerateMixtures } from "../gaussian/forces";
import { MixtureSettings } from "../gaussian/settings";
import { finite } from "../lanes/exact";
import { exp } from "../lanes/exponential";
import { Tally } from "../lanes/tally";
import { Integers, ROW, Rows, STEP, fetchAhead, rowAt } from "../lanes/tile";
import { gaussianMoments } from "../moments/gaussian";
import { COLLIDING, Collisions, aimCollisions } from "../sources/bgk";
import { Forces, velocityGain } from "../sources/drag";
import { GAS_ROWS, compressGas, readGas, relaxNode } from "../sources/relax";
import { holdsParticles } from "../transport/ring";


@unmanaged
export class Update {
  closure: Closure;
  /** The result is start + dt rates or, with `earlier`, the mean of that and `earlier`. `rates` may be 0 too. */
  start: usize;
  rates: usize;
  earlier: usize;
  result: usize;
  inside: usize;
  stride: usize;
  /** The middle of the step. */
  time: f64;
  dt: f64;
  /** Either may be 0. */
  forces: Forces;
  collisions: Collisions;
  recipe: Integers;
  /** Of a compressible gas, else 0: its density over the one that the drag law was given; and what `Forces.impulse` is to energy. */
  gasDensities: usize;
  heat: usize;
}

/**
 * Ghost cells come out empty. Cells that are not finite are blamed, and so are those whose collision time makes no sense.
 * Scratch: 3 count + node rows + the inversion's work + 9, and the depth of the collision time's program.
 */
export function update(p: Update, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const c = p.closure,
    count = c.count,
    moments = scratch,
    work = moments.after(count),
    dt = real(p.dt);
  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    const inside = rowAt(p.inside + tile);
    fetchAhead(count, p.start, p.stride, <i32>(tile / ROW), to, work);
    if (p.rates) fetchAhead(count, p.rates, p.stride, <i32>(tile / ROW), to, work);
    if (p.earlier) fetchAhead(count, p.earlier, p.stride, <i32>(tile / ROW), to, work);
    for (let k = 0; k < count; k++) {
      const place = <usize>k * p.stride + tile,
        start = rowAt(p.start + place);
      if (p.earlier)
        advanceRow(moments.after(k), inside, start, true, rowAt(p.rates + place), dt, true, rowAt(p.earlier + place));
      else if (p.rates) advanceRow(moments.after(k), inside, start, true, rowAt(p.rates + place), dt, false, start);
      else advanceRow(moments.after(k), inside, start, false, start, dt, false, start);
    }
    if ((p.forces || p.collisions) && holdsParticles(c, moments)) {
      if (p.forces) applyForces(p, tile, moments, work);
      if (p.collisions) collide(p, tile, moments, work, tally);
    }
    for (let at: usize = 0; at < ROW; at += STEP) {
      let sum = real(0);
      for (let row = at; row < <usize>count * ROW; row += ROW) sum += moments.get(0, row);
      tally.blame(not(finite(sum)), tile + at);
    }
    moments.write(count, p.result + tile, p.stride);
  }
}


@inline function advanceRow(
  result: Rows,
  inside: Rows,
  start: Rows,
  moves: bool,
  rate: Rows,
  dt: Real,
  averages: bool,
  earlier: Rows,
): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    let moment = start.get(0, at);
    if (moves) moment += dt * rate.get(0, at);
    if (averages) moment = real(0.5) * (moment + earlier.get(0, at));
    result.set(0, at, only(inside.get(0, at) > real(0), moment));
  }
}

/** The gas loses exactly what the particles have gained beyond gravity, whatever the closure and the law. */
function applyForces(p: Update, tile: usize, moments: Rows, scratch: Rows): void {
  const c = p.closure,
    forces = p.forces,
    before = scratch,
    energy = before.after(3),
    gas = energy.after(1);
  if (forces.impulse) before.copy(c.components, moments.after(1));
  for (let at: usize = 0; at < ROW && p.heat; at += STEP) energy.set(0, at, kineticEnergy(c, moments.from(at)));
  readGas(forces, c.components, tile, p.stride, moments, gas);
  if (p.gasDensities) compressGas(rowAt(p.gasDensities + tile), gas);
  accelerate(p, gas, moments, gas.after(GAS_ROWS));
  for (let i = 0; i < c.components && forces.impulse; i++) {
    const impulse = rowAt(forces.impulse + <usize>i * p.stride + tile),
      fall = real(p.dt * forces.gravity(i));
    for (let at: usize = 0; at < ROW; at += STEP) {
      const density = moments.get(0, at),
        gained = real(c.scale) * (moments.get(1 + i, at) - before.get(i, at)) - density * fall;
      impulse.add(0, at, only(density > real(c.vacuum), real(-forces.loading) * gained));
    }
  }
  for (let at: usize = 0; at < ROW && p.heat; at += STEP) {
    let gained = kineticEnergy(c, moments.from(at)) - energy.get(0, at);
    for (let i = 0; i < c.components; i++)
      gained -= real(0.5 * p.dt * forces.gravity(i)) * (moments.get(1 + i, at) + before.get(i, at));
    rowAt(p.heat + tile).add(0, at, only(moments.get(0, at) > real(c.vacuum), real(-forces.loading) * gained));
  }
}

/** Of a closure with nodes in several components. */
function kineticEnergy(c: Closure, moments: Rows): Real {
  const d = c.components;
  let sum = real(0);
  for (let i = 0; i < d; i++) {
    if (c.nodes == 1) sum += (moments.get(1 + i, 0) * moments.get(1 + i, 0)) / moments.get(0, 0);
    else sum += moments.get(1 + d + (c.kind == ClosureKind.twoNode ? i : pairIndex(i, i, d)), 0);
  }
  return real(0.5) * sum;
}

/** Each permutation's nodes relax on their own, and the moments are their mean (Li and Marchisio 2022, equation 26). */
function accelerate(p: Update, gas: Rows, moments: Rows, scratch: Rows): void {
  const c = p.closure,
    count = c.count,
    forces = p.forces,
    sum = scratch,
    own = sum.after(count);
  const nodes = changetype<Nodes>(own.after(count)),
    central = nodes.rows.after(c.nodeRows),
    work = central.after(CENTRAL_ROWS),
    velocities = c.velocities(nodes);

  if (c.isMixture) return accelerateMixtures(changetype<MixtureSettings>(c), forces, p.dt, gas, moments, central);
  for (let permutation = 0; permutation < c.permutations; permutation++) {
    invertMoments(c, permutation, moments, nodes, central, permutation > 0);
    if (forces.isLinear) relaxLinearly(forces, c, p.dt, gas, velocities);
    else
      for (let node = 0; node < c.nodes; node++)
        relaxNode(forces, c.components, real(p.dt), gas, velocities.after(3 * node), work.after(node));
    if (forces.isLinear) projectInverted(c, permutation, nodes, permutation == 0 ? sum : own, work);
    else project(c, c.weights(nodes), velocities, permutation == 0 ? sum : own);
    if (c.alternative && hasGroups(c) && !forces.isLinear)
      removeExcess(c, permutation, p.dt, work, velocities, permutation == 0 ? sum : own);
    if (permutation > 0) own.addTo(count, sum.start, ROW);
  }
  const share = real(1.0 / c.permutations),
    vacuum = real(c.vacuum);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const occupied = moments.get(0, at) > vacuum;
    // The density is left as it is, to the last bit.
    for (let row = at + ROW; row < <usize>count * ROW; row += ROW)
      moments.update(0, row, occupied, share * sum.get(0, row));
  }
}

/** `projectInverted` does this itself. Here the excess decays at the rate of the middle node. */
function removeExcess(c: Closure, permutation: i32, dt: f64, rates: Rows, velocities: Rows, moments: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const left = moments.get(0, at) * exp(real(-4 * dt) * rates.get(c.nodes / 2, at));
    for (let level = 1; level < c.components; level++)
      moments.add(
        c.count - c.components + c.axis(level, permutation),
        at,
        -left * c.excess(velocities).get(level - 1, at),
      );
  }
}

function relaxLinearly(forces: Forces, c: Closure, dt: f64, gas: Rows, velocities: Rows): void {
  const rate = real(forces.rate),
    gain = real(dt) * velocityGain(rate * real(dt)),
    kept = real(1) - rate * gain,
    end = <usize>(3 * c.nodes) * ROW;
  for (let i = 0; i < c.components; i++) {
    const component = velocities.after(i),
      gravity = real(forces.gravity(i));
    for (let at: usize = 0; at < ROW; at += 2 * STEP) {
      const first = (rate * gas.get(i, at) + gravity) * gain,
        second = (rate * gas.get(i, at + STEP) + gravity) * gain;
      for (let row = at; row < end; row += 3 * ROW) {
        const own = component.from(row);
        own.set(0, 0, kept * own.get(0, 0) + first);
        own.set(0, STEP, kept * own.get(0, STEP) + second);
      }
    }
  }
  for (let at: usize = 0; at < 2 * ROW && c.alternative && hasGroups(c); at += STEP)
    c.excess(velocities).set(0, at, kept * kept * kept * kept * c.excess(velocities).get(0, at));
}

/** The Gaussian is that of the state after drag. Taken before it, collisions would undo the momentum that drag has given. */
function collide(p: Update, tile: usize, moments: Rows, scratch: Rows, tally: Tally): void {
  const c = p.closure,
    target = scratch,
    central = target.after(c.count),
    work = central.after(CENTRAL_ROWS);
  centre(c, 2, moments, central);
  aimCollisions(p.collisions, c.components, c.scale, p.time, p.dt, tile, central, work, tally);
  gaussianMoments(c.count, p.recipe, central, target);
  for (let k = 1 + c.components; k < c.count; k++) {
    for (let at: usize = 0; at < ROW; at += STEP)
      moments.add(k, at, work.get(COLLIDING, at) * (target.get(k, at) - moments.get(k, at)));
  }
}


@unmanaged
export class NodeField {
  closure: Closure;
  moments: usize;
  stride: usize;
  /** Of the first permutation's weights, then of its velocities, three to a node. */
  row: i32;
  values: usize;
}

/** One weight or velocity of every cell, for output. Scratch: count + node rows + the inversion's work. */
export function readNodes(p: NodeField, from: i32, to: i32, scratch: Rows): void {
  const c = p.closure,
    nodes = changetype<Nodes>(scratch.after(c.count));
  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    scratch.read(c.count, p.moments + tile, p.stride);
    invertMoments(c, 0, scratch, nodes, nodes.rows.after(c.nodeRows));
    rowAt(p.values + tile).copy(1, c.weights(nodes).after(p.row));
  }
}
