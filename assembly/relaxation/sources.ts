// Drag, gravity and the sources of internal energy, integrated exactly with their rates frozen.
import { lane, larger, not, only, real, root } from "lanes";
import { runProgram } from "../expression/program";
import { finite } from "../lanes/exact";
import { exp } from "../lanes/exponential";
import { Tally } from "../lanes/tally";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { Collisions } from "../sources/bgk";
import { Forces, dragRate, velocityGain } from "../sources/drag";
import {
  CELL_ROWS,
  RelaxationMode,
  RelaxationPass,
  RelaxedSpray,
  isPositiveAnywhere,
  markPressure,
  toPrimitive,
} from "./spray";


@unmanaged
export class RelaxationSources extends RelaxationPass {
  start: usize;
  result: usize;
  /** The middle of the step, and the length of this part of it. */
  time: f64;
  dt: f64;
  /** Any of these three may be 0. */
  forces: Forces;
  collisions: Collisions;
  /** The internal energy e_t that drag leads to. */
  agitation: usize;
}

/**
 * Writes the result and, unless `primitives` is 0, its primitives. Cells that are not finite are blamed, as are those whose
 * collision time makes no sense. Scratch: 19 rows, and the depth of the collision time or the equation of state's.
 */
export function relaxationSources(p: RelaxationSources, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const spray = p.spray,
    count = spray.components + 2,
    forces = p.forces,
    linearGain = forces ? p.dt * lane(velocityGain(real(forces.rate * p.dt)), 0) : 0;
  const cells = scratch,
    primitive = cells.after(CELL_ROWS),
    work = primitive.after(CELL_ROWS);
  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    cells.read(count, p.start + tile, p.stride);
    toPrimitive(spray, cells, primitive);
    if ((forces || p.collisions || spray.mode == RelaxationMode.pgd) && isPositiveAnywhere(primitive)) {
      if (forces) accelerate(p, tile, linearGain, primitive, work);
      if (p.collisions) cool(p, tile, primitive, work, tally);
      toConserved(spray, primitive, cells, tile, tally);
    }
    markPressure(spray, primitive, work, tile, tally);
    cells.write(count, p.result + tile, p.stride);
    if (p.primitives) primitive.write(count + 1, p.primitives + tile, p.stride);
  }
}

/** With q = exp(-dt/tau): u <- U + g tau + (u - U - g tau) q, and e <- e_t + (e - e_t) q^2. Tau is that of the mean slip. */
function accelerate(p: RelaxationSources, tile: usize, linearGain: f64, primitive: Rows, work: Rows): void {
  const forces = p.forces,
    components = p.spray.components,
    dt = real(p.dt);
  const gas = work,
    rates = gas.after(3),
    gains = rates.after(1),
    target = gains.after(1),
    energy = primitive.after(components + 1);
  if (forces.gas) gas.read(components, forces.gas + tile, p.stride);
  else gas.fill(components, 0);
  if (p.agitation) target.copy(1, rowAt(p.agitation + tile));
  else target.fill(1, 0);
  rates.fill(1, forces.rate);
  gains.fill(1, linearGain);
  for (let at: usize = 0; !forces.isLinear && at < ROW; at += STEP) {
    let square = real(0);
    for (let i = 0; i < components; i++) {
      const slip = gas.get(i, at) - primitive.get(1 + i, at);
      square += slip * slip;
    }
    rates.set(0, at, dragRate(forces, root(square), primitive.get(0, at)));
    gains.set(0, at, dt * velocityGain(rates.get(0, at) * dt));
  }
  for (let i = 0; i < components; i++) {
    const velocity = primitive.after(1 + i),
      own = gas.after(i),
      gravity = real(forces.gravity(i));
    for (let at: usize = 0; at < ROW; at += STEP) {
      const change = (rates.get(0, at) * (own.get(0, at) - velocity.get(0, at)) + gravity) * gains.get(0, at);
      velocity.add(0, at, only(primitive.get(0, at) > real(0), change));
    }
  }
  for (let at: usize = 0; at < ROW; at += STEP) {
    const kept = real(1) - rates.get(0, at) * gains.get(0, at),
      relaxed = target.get(0, at) + (energy.get(0, at) - target.get(0, at)) * kept * kept;
    energy.set(0, at, only(primitive.get(0, at) > real(0), relaxed));
  }
}

/** The spray is a Maxwellian already, so collisions change only its temperature: dT/dt = cooling (fixed - T)/tau_c. */
function cool(p: RelaxationSources, tile: usize, primitive: Rows, variables: Rows, tally: Tally): void {
  const collisions = p.collisions,
    components = <f64>p.spray.components,
    energy = primitive.after(p.spray.energyRow),
    times = variables.after(5),
    target = real((collisions.fixed * components) / 2);
  variables.copy(1, primitive);
  for (let at: usize = 0; at < ROW; at += STEP) variables.set(1, at, energy.get(0, at) * real(2 / components));
  variables.after(2).read(collisions.dimensions, collisions.points + tile, p.stride);
  runProgram(collisions.timeProgram, variables, p.time, times);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const occupied = primitive.get(0, at) > real(0),
      kept = exp(real(-collisions.cooling * p.dt) / larger(times.get(0, at), real(1e-300)));
    tally.blame(occupied & not(times.get(0, at) >= real(0)), tile + at);
    energy.set(0, at, only(occupied, target + (energy.get(0, at) - target) * kept));
  }
}

/** The density stays as it is to the last bit, and so does all of a cell that counts as vacuum. */
function toConserved(spray: RelaxedSpray, primitive: Rows, cells: Rows, tile: usize, tally: Tally): void {
  const components = spray.components;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const density = primitive.get(0, at),
      occupied = density > real(0);
    let square = real(0);
    for (let k = 1; k <= components; k++) {
      const velocity = primitive.get(k, at);
      square += velocity * velocity;
      cells.update(k, at, occupied, density * velocity);
    }
    const total = density * (primitive.get(components + 1, at) + real(0.5) * square);
    cells.update(components + 1, at, occupied, total);
    tally.blame(not(finite(total)), tile + at);
  }
}
