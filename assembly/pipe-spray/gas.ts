// The barotropic gas among the drops: finite volumes with characteristic fluxes (FVCF), and the sources of eq. 29.
import { Real, lane, real } from "lanes";
import { exp, log } from "../lanes/exponential";
import { Tally } from "../lanes/tally";
import { Doubles, Rows, STEP } from "../lanes/tile";
import { Pipe, PipeGas, PipeShape, PipeSum } from "./pipe";

export enum PipeEnd {
  /** The mass flux into the pipe is given. */
  inflow,
  /** The pressure is given. */
  outflow,
  periodic,
}

/** A fault is this, plus the cell times `kinds`. */
export enum PipeFault {
  filled,
  emptied,
  supersonic,
  choked,
  kinds,
}

/** Of each cell, its speed of sound; and of the face before it, the fluxes and alpha times the jump in the pressure. */
export enum PipeWork {
  sound,
  massFlux,
  momentumFlux,
  pressureJump,
  rows,
}


@unmanaged
export class PipeGasStep {
  pipe: Pipe;
  work: Doubles;
  /** p = constant rho^gamma. */
  constant: f64;
  gamma: f64;
  /** Whether the momentum has alpha dp/ds in place of d(alpha p)/ds - p d(alpha)/ds. */
  isDirect: bool;
  lowEnd: i32;
  highEnd: i32;
  lowValue: f64;
  highValue: f64;
}


@inline function row(table: Doubles, p: Pipe, index: i32): Doubles {
  return table.after(index * p.length);
}


@inline function blame(tally: Tally, cell: i32, fault: i32): void {
  tally.fault = min(tally.fault, cell * PipeFault.kinds + fault);
}

/** The density, the velocity and the pressure of the next gas, from its unknowns. */
function derive(step: PipeGasStep): void {
  const p = step.pipe,
    gas = changetype<usize>(p.nextGas),
    stride = <usize>p.length * 8,
    stretch = changetype<usize>(row(p.shape, p, PipeShape.stretch));
  for (let at: usize = 0; at < <usize>p.cells * 8; at += STEP) {
    const own = gas + at,
      mass = load<Real>(own),
      density = (load<Real>(stretch + at) * mass) / load<Real>(own + stride * PipeGas.voidage);
    store<Real>(own + stride * PipeGas.density, density);
    store<Real>(own + stride * PipeGas.velocity, load<Real>(own + stride * PipeGas.momentum) / mass);
    store<Real>(own + stride * PipeGas.pressure, real(step.constant) * exp(real(step.gamma) * log(density)));
  }
}

/**
 * (f_L + f_R)/2 - S (f_R - f_L)/2, with the sign matrix S of the Jacobian (eq. 20) at the mean state of the face. One
 * matrix for both faces of a cell, as in the paper, would not conserve mass.
 */
function solveFace(step: PipeGasStep, left: i32, right: i32, face: i32): void {
  const p = step.pipe,
    velocity = row(p.nextGas, p, PipeGas.velocity),
    voidage = row(p.nextGas, p, PipeGas.voidage),
    pressure = row(p.nextGas, p, PipeGas.pressure),
    u = 0.5 * (velocity[left] + velocity[right]),
    c = 0.5 * (step.work[left] + step.work[right]);
  const massLeft = flowOf(p, left),
    massRight = flowOf(p, right),
    jump = step.isDirect ? 0.5 * (voidage[left] + voidage[right]) * (pressure[right] - pressure[left]) : 0,
    pushLeft = massLeft * velocity[left] + (step.isDirect ? 0 : voidage[left] * pressure[left]),
    pushRight = massRight * velocity[right] + (step.isDirect ? 0 : voidage[right] * pressure[right]);
  const fast = Math.sign(u + c),
    slow = Math.sign(u - c),
    perSound = 0.5 / c,
    diagonal = (abs(u + c) - abs(u - c)) * perSound,
    mixed = (fast - slow) * perSound,
    first = massRight - massLeft,
    second = pushRight - pushLeft + jump;
  row(step.work, p, PipeWork.massFlux)[face] =
    0.5 * (massLeft + massRight - ((fast + slow - diagonal) * first + mixed * second));
  row(step.work, p, PipeWork.momentumFlux)[face] =
    0.5 * (pushLeft + pushRight - ((c * c - u * u) * mixed * first + diagonal * second));
  row(step.work, p, PipeWork.pressureJump)[face] = jump;
}


@inline function flowOf(p: Pipe, cell: i32): f64 {
  return p.shapeAt(PipeShape.stretch, cell) * row(p.nextGas, p, PipeGas.momentum)[cell];
}

/**
 * The flux through an end is the last cell's plus y (1, lambda), the one wave that comes in. For a given pressure y solves
 * f_2 = f_1^2/(alpha rho) + alpha p, by the root that has no cancellation. `side` points out of the pipe.
 */
function solveEnd(step: PipeGasStep, side: i32, kind: i32, value: f64, tally: Tally): void {
  const p = step.pipe,
    cell = side < 0 ? 0 : p.cells - 1,
    face = side < 0 ? 0 : p.cells,
    voidage = row(p.nextGas, p, PipeGas.voidage)[cell],
    u = row(p.nextGas, p, PipeGas.velocity)[cell],
    c = step.work[cell],
    wave = u - side * c,
    own = voidage * row(p.nextGas, p, PipeGas.pressure)[cell],
    flow = flowOf(p, cell);
  let y = 0.0;
  if (abs(u) >= c) {
    if (kind == PipeEnd.inflow || side * u < 0) blame(tally, cell, PipeFault.supersonic);
  } else if (kind == PipeEnd.inflow) y = -side * value - flow;
  else {
    const outside = voidage * lane(exp(log(real(value / step.constant)) / real(step.gamma)), 0),
      b = 2 * flow - outside * wave,
      k = flow * flow + outside * (voidage * value - (flow * u + own)),
      discriminant = b * b - 4 * k;
    if (discriminant < 0) blame(tally, cell, PipeFault.choked);
    else y = (-2 * k) / (b + side * sqrt(discriminant));
  }
  row(step.work, p, PipeWork.massFlux)[face] = flow + y;
  row(step.work, p, PipeWork.momentumFlux)[face] = flow * u + (step.isDirect ? 0 : own) + y * wave;
  row(step.work, p, PipeWork.pressureJump)[face] = 0;
}

/**
 * One item: the gas's step, with the new drops. The tally's highest is 1 over the step that its waves allow, in the cell that it names, and its
 * lowest minus the rate at which the drops drag it.
 */
export function advancePipeGas(step: PipeGasStep, _from: i32, _to: i32, _scratch: Rows, tally: Tally): void {
  const p = step.pipe,
    cells = p.cells,
    mass = row(p.nextGas, p, PipeGas.mass),
    momentum = row(p.nextGas, p, PipeGas.momentum),
    voidage = row(p.nextGas, p, PipeGas.voidage),
    density = row(p.nextGas, p, PipeGas.density),
    velocity = row(p.nextGas, p, PipeGas.velocity),
    pressure = row(p.nextGas, p, PipeGas.pressure),
    liquid = ((4.0 / 3) * Math.PI * p.weight) / p.spacing;
  for (let cell = 0; cell < cells; cell++) {
    mass[cell] = p.gasAt(PipeGas.mass, cell);
    momentum[cell] = p.gasAt(PipeGas.momentum, cell);
    voidage[cell] = 1 - p.shapeAt(PipeShape.stretch, cell) * liquid * row(p.sums, p, PipeSum.volume)[cell];
    if (!(voidage[cell] > 0)) return blame(tally, cell, PipeFault.filled);
  }
  derive(step);
  for (let cell = 0; cell < cells; cell++) step.work[cell] = sqrt((step.gamma * pressure[cell]) / density[cell]);

  for (let face = 1; face < cells; face++) solveFace(step, face - 1, face, face);
  if (p.isPeriodic) {
    solveFace(step, cells - 1, 0, 0);
    solveFace(step, cells - 1, 0, cells);
  } else {
    solveEnd(step, -1, step.lowEnd, step.lowValue, tally);
    solveEnd(step, 1, step.highEnd, step.highValue, tally);
  }
  const massFlux = row(step.work, p, PipeWork.massFlux),
    momentumFlux = row(step.work, p, PipeWork.momentumFlux),
    jump = row(step.work, p, PipeWork.pressureJump),
    ratio = p.dt / p.spacing;
  for (let cell = 0; cell < cells; cell++) {
    mass[cell] -= ratio * (massFlux[cell + 1] - massFlux[cell]);
    momentum[cell] -= ratio * (momentumFlux[cell + 1] - momentumFlux[cell] + 0.5 * (jump[cell] + jump[cell + 1]));
    if (!(mass[cell] > 0 && isFinite(momentum[cell]))) return blame(tally, cell, PipeFault.emptied);
  }
  derive(step);

  for (let cell = 0; cell < cells; cell++) {
    const drag = liquid * p.liquidDensity * row(p.sums, p, PipeSum.drag)[cell],
      dragFlow = liquid * p.liquidDensity * row(p.sums, p, PipeSum.dragFlow)[cell],
      nozzling = step.isDirect ? 0 : pressure[cell] * p.gradient(voidage, cell);
    momentum[cell] += p.dt * (nozzling + mass[cell] * p.shapeAt(PipeShape.along, cell) + dragFlow);
    // The implicit form takes from the gas exactly what `relaxPipeDrops` then gives to the drops.
    if (p.isImplicit) momentum[cell] /= 1 + (p.dt * drag) / mass[cell];
    else momentum[cell] -= p.dt * drag * velocity[cell];
    velocity[cell] = momentum[cell] / mass[cell];

    const speed = abs(velocity[cell]) + sqrt((step.gamma * pressure[cell]) / density[cell]),
      rate = (speed * p.shapeAt(PipeShape.stretch, cell)) / p.spacing;
    if (!isFinite(rate)) return blame(tally, cell, PipeFault.emptied);
    if (rate > tally.highest) {
      tally.highest = rate;
      tally.highestAt = cell;
    }
    tally.lowest = min(tally.lowest, -drag / mass[cell]);
  }
}
