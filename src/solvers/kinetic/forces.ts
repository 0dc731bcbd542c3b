// Drag towards the gas, and gravity.
import type { Arrays } from "../../mesh/cartesian.js";
import type { Cells } from "../../mesh/cells.js";
import { caseError } from "../../runtime/errors.js";
import type { Problem } from "./problem.js";

export class Forces {
  /** The kernels' `Forces`, or 0 if there are none. */
  readonly pointer: number = 0;
  /** The largest component of the gas velocity so far, along each axis. */
  readonly gasSpeeds: Float64Array;
  readonly usesTime: boolean;
  private readonly gas?: Arrays;
  private readonly samplers: ((time: number) => void)[] = [];

  constructor(
    private readonly mesh: Cells,
    private readonly problem: Problem,
  ) {
    const { gas, gravity, drag, components, coupling } = problem;
    this.gasSpeeds = new Float64Array(components);
    this.usesTime = gas.some((field) => field.usesTime);
    if (!problem.hasForces) return;
    if (drag.rate > 0) this.gas = coupling?.gas;
    if (gas.some((field) => field.constant !== 0)) {
      this.gas = mesh.allocate(components);
      this.samplers = gas.map((field, i) => mesh.sampler(field, this.gas!.array(i), true));
    }
    const [gravityX = 0, gravityY = 0, gravityZ = 0] = gravity;
    this.pointer = mesh.runtime.block("Forces", {
      ...drag,
      gravityX,
      gravityY,
      gravityZ,
      gas: this.gas?.pointer ?? 0,
      solids: coupling?.solids.pointer ?? 0,
      impulse: (drag.rate > 0 && coupling?.impulse?.pointer) || 0,
      loading: coupling?.loading ?? 0,
    }).pointer;
  }

  /** Evaluates a given gas in the cells, or takes note of a solved one. */
  sample(time: number): void {
    for (let i = 0; i < (this.gas?.count ?? 0); i++) {
      this.samplers[i]?.(time);
      const array = this.gas!.array(i),
        { integral, min, max } = this.mesh.measure(array);
      if (!Number.isFinite(integral))
        throw caseError(
          ["gas", "velocity", i],
          `is not finite in ${this.mesh.describeCell(this.mesh.firstNotFinite(array))}`,
        );
      this.gasSpeeds[i] = Math.max(this.gasSpeeds[i]!, -min, max);
    }
  }

  /** The most that a component of any velocity can be by this time, if none was above `speed` at first. */
  reachable(speed: number, time: number): number {
    const { gravity, drag } = this.problem;
    return Math.max(speed, ...this.gasSpeeds) + Math.max(...gravity.map(Math.abs)) * Math.min(time, 1 / drag.rate);
  }

  /** The time in which the forces move a particle from rest by one cell. Speeds alone would not bound the first steps. */
  crossingTime(): number {
    const { gravity, drag } = this.problem;
    let time = Infinity;
    for (let axis = 0; axis < this.mesh.dimensions; axis++) {
      const spacing = this.mesh.spacing[axis]!,
        acceleration = drag.rate * this.gasSpeeds[axis]! + Math.abs(gravity[axis]!);
      if (acceleration > 0)
        time = Math.min(time, Math.max(Math.sqrt((2 * spacing) / acceleration), (spacing * drag.rate) / acceleration));
    }
    return time;
  }
}
