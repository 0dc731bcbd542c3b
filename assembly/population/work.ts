// The scratch of one tile of a population balance.
import { Mask, Real, any, not, only, real } from "lanes";
import { runRate } from "../expression/host";
import { finite } from "../lanes/exact";
import { Doubles, ROW, Rows, STEP } from "../lanes/tile";
import { gaussRows } from "../moments/gauss";
import { Workspace, inversionRows } from "../moments/inversion-workspace";
import { StepRow, insist, isSet, stepperRows } from "../ode/adaptive";
import { Arena } from "../ode/arena";
import { SizeFault, SizeForm, SizeLedger, SizePlan, SizeVariable } from "./plan";

/** Below this a number of particles has no moments left in the doubles. Such a cell keeps them, and does nothing. */
export const UNDERFLOW = 1e-250;


@unmanaged
export class SizeWork extends Arena {
  plan: SizePlan;
  /** The cells' own. */
  state: Rows;
  ledger: Rows;
  gas: Rows;
  /** The stretch of time that a process is to cover in each cell. */
  start: Rows;
  span: Rows;

  // A row for each node. Diameters and volumes are in metres.
  weights: Rows;
  sizes: Rows;
  diameters: Rows;
  volumes: Rows;
  /** The slip correction over the diameter, and the settling speed. */
  mobilities: Rows;
  speeds: Rows;
  losses: Rows;
  velocities: Rows;

  variables: Rows;
  stack: Rows;
  /** Of one pair of nodes. */
  kernel: Rows;
  term: Rows;
  approach: Rows;

  inversion: Workspace;
  remnant: Workspace;
  stepper: Rows;
  mover: Rows;
  /** For the length of one function. */
  spare: Rows;
  /** For step doubling. */
  trials: Rows;


  @inline load(node: i32, variable: i32): void {
    this.variables.after(variable).copy(1, this.diameters.after(node));
    this.variables.after(variable + 1).copy(1, this.volumes.after(node));
  }

  /** Gives the row of a program's values. */
  @inline evaluate(program: Doubles): Rows {
    runRate(program, this.variables, this.stack);
    return this.stack;
  }


  @inline count(row: SizeLedger, at: usize, mask: Mask): void {
    this.ledger.add(row, at, only(mask, real(1)));
  }

  /** A rate, or 0 where it is not `needed`. One that is negative or not finite refuses the stage, and is noted. */
  @inline checked(rate: Real, needed: Mask, fault: SizeFault, diameter: Real, at: usize): Real {
    const bad = needed & not((rate >= real(0)) & finite(rate));
    if (any(bad)) this.blame(this.stepper, bad, fault, diameter, rate, at);
    return only(needed, rate);
  }

  blame(stepper: Rows, mask: Mask, fault: SizeFault, diameter: Real, value: Real, at: usize): void {
    const bad = mask & isSet(stepper, StepRow.ok, at);
    insist(stepper, at, not(bad));
    this.ledger.update(SizeLedger.fault, at, bad, real(fault));
    this.ledger.update(SizeLedger.faultSize, at, bad, diameter);
    this.ledger.update(SizeLedger.faultValue, at, bad, value);
  }

  /** A cell that a stepper has failed in gets a time of failure, and takes no further part. */
  noteFailures(stepper: Rows): void {
    for (let at: usize = 0; at < ROW; at += STEP) {
      const failed = isSet(stepper, StepRow.failed, at),
        reached = this.start.get(0, at) + stepper.get(StepRow.elapsed, at);
      this.ledger.update(SizeLedger.faultTime, at, failed, reached);
    }
  }


  @inline isSound(at: usize): Mask {
    return this.ledger.get(SizeLedger.faultTime, at) < real(0);
  }

  /** Has a stepper cover the present stretch of time. */
  schedule(stepper: Rows): void {
    stepper.after(StepRow.start).copy(1, this.start);
    for (let at: usize = 0; at < ROW; at += STEP)
      stepper.set(StepRow.span, at, only(this.isSound(at), this.span.get(0, at)));
  }

  /** From the nodes' sizes, their diameters and volumes. */
  measure(nodes: i32): void {
    const p = this.plan;
    for (let at: usize = 0; at < <usize>nodes * ROW; at += STEP) {
      const diameter = p.diameterOf(this.sizes.get(0, at));
      this.diameters.set(0, at, diameter);
      this.volumes.set(0, at, p.volumeOf(diameter));
    }
  }
}

export function openWork(p: SizePlan, scratch: Rows): SizeWork {
  const w = changetype<SizeWork>(scratch),
    nodes = p.nodes + 1,
    hasMoments = p.form <= SizeForm.direct;
  w.open(p.scratchRows);
  w.plan = p;
  w.state = w.take(p.count + SizeLedger.rows);
  w.ledger = w.state.after(p.count);
  w.gas = w.take(3);
  w.start = w.take(1);
  w.span = w.take(1);
  w.weights = w.take(nodes);
  w.sizes = w.take(nodes);
  w.diameters = w.take(nodes);
  w.volumes = w.take(nodes);
  w.mobilities = w.take(nodes);
  w.speeds = w.take(nodes);
  w.losses = w.take(nodes);
  w.velocities = w.take(p.components * nodes);
  w.variables = w.take(SizeVariable.rows);
  w.variables.fill(SizeVariable.rows, 0);
  w.stack = w.take(p.depth);
  w.kernel = w.take(1);
  w.term = w.take(1);
  w.approach = w.take(1);
  if (hasMoments) w.inversion = changetype<Workspace>(w.take(inversionRows(p.closure.count, p.closure.nodes)));
  if (p.secondary > 0) w.remnant = changetype<Workspace>(w.take(inversionRows(p.remnant.count, p.remnant.nodes)));
  w.stepper = w.take(stepperRows(p.count));
  w.mover = w.take(stepperRows(nodes));
  w.spare = w.take(2 * p.count + gaussRows(p.secondary) + 16);
  w.trials = w.take(2 * p.count);
  return w;
}
