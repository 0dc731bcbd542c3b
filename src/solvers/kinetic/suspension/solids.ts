// All species together: they take steps of one length, collide with each other, and must stay below packing.
import type { Cells } from "../../../mesh/cells.js";
import type { Block } from "../../../runtime/heap.js";
import type { Job } from "../../../runtime/runtime.js";
import { brief } from "../../../runtime/words.js";
import { Vectors } from "../../linear/vectors.js";
import { runFailure } from "../../step-rule.js";
import { collisionBlock } from "../collisions.js";
import type { Phase } from "../phase.js";
import type { Problem } from "../problem.js";
import { DEFAULT_CFL } from "../schemes.js";
import { Spheres } from "./spheres.js";

export class Solids {
  /** Part of the state: the particles' steps so far, and the most cells that they crossed in unit time in the last. */
  readonly numbers = { particle_steps: 0, crossing: 0 };
  /** Of the last `survey`: the longest step that resolves drag and collisions, and the rate at which drag relaxes the gas. */
  resolved = Infinity;
  stiffness = 0;
  private readonly vectors: Vectors;
  private readonly spheres?: Spheres;
  private readonly stiffnesses: Block;
  private readonly surveys: Job<"findRelaxationRates">[];

  /** `total` takes the sum of the species' densities. */
  constructor(
    private readonly mesh: Cells,
    private readonly problem: Problem,
    private readonly phases: Phase[],
    readonly total: Block,
  ) {
    const { runtime, stride, inside } = mesh,
      { scheme } = problem.config;
    this.vectors = new Vectors(runtime, mesh.tiles);
    this.spheres = problem.spheres && new Spheres(mesh, phases, problem.spheres);
    this.stiffnesses = mesh.allocate(1);
    this.surveys = phases.flatMap(({ parts: { closure, forces, problem: own } }) => {
      const collisions = scheme.steps_per_collision_time ? own.collisions : undefined;
      if (!collisions && !scheme.steps_per_drag_time && !own.coupling!.impulse) return [];
      const parameters = {
        ...{ closure: closure.block.pointer, moments: 0, inside: inside.pointer, stride, time: 0 },
        forces: forces.pointer,
        collisions: collisions ? collisionBlock(mesh, collisions) : 0,
        stiffness: this.stiffnesses.pointer,
      };
      const scratchRows = closure.set.count + 25 + (collisions?.time.depth ?? 0);
      return runtime.job("findRelaxationRates", parameters, { items: mesh.tiles, scratchRows, nanoseconds: 700 });
    });
  }

  /** For the state at the start, when no step has shown the nodes' speeds yet. */
  guessSpeeds(): void {
    const speed = Math.max(...this.phases.map(({ parts }) => parts.scale.speed));
    this.numbers.crossing = this.mesh.spacing.reduce((sum, spacing) => sum + speed / spacing, 0);
  }

  /** Renews `total`, and says where it has reached packing, if it has. */
  sum(): string | undefined {
    const { total, mesh } = this,
      { packing } = this.problem;
    let densest = 0;
    for (const [index, { scheme }] of this.phases.entries())
      densest = this.vectors.add(total, 1, scheme.state, index && 1, total);
    if (densest < packing) return undefined;
    const cell = mesh.findCell(total, (value) => value === densest);
    return `a volume fraction of ${brief(densest, 4)} in ${mesh.describeCell(cell)}, and packing is at ${brief(packing)}`;
  }

  survey(time: number): void {
    const { steps_per_drag_time: perDrag = 0, steps_per_collision_time: perCollision = 0 } = this.problem.config.scheme;
    if (this.surveys.length === 0) return;
    let rate = 0;
    this.stiffnesses.values.fill(0);
    for (const [index, job] of this.surveys.entries()) {
      job.parameters.moments = this.phases[index]!.scheme.state.pointer;
      job.parameters.time = time;
      const { highest, lowest } = job.run();
      rate = Math.max(rate, perDrag * Math.max(highest, 0), perCollision * Math.max(-lowest, 0));
    }
    this.resolved = 1 / rate;
    this.stiffness = this.mesh.measure(this.stiffnesses).max;
  }

  /** The longest step of the particles that the case asks for. */
  get wanted(): number {
    return Math.min((this.problem.config.time.cfl ?? DEFAULT_CFL) / this.numbers.crossing, this.resolved);
  }

  /** Takes `count` steps to cover `span`. A species whose nodes have sped up too much takes several for one. */
  advance(time: number, span: number, count: number): void {
    const dt = span / count,
      { numbers } = this;
    for (let step = 0; step < count; step++) {
      numbers.crossing = 0;
      for (const { model, scheme } of this.phases) {
        for (let left = dt; left > 0;) left -= model.advance(time + (step + 1) * dt - left, left);
        numbers.crossing = Math.max(numbers.crossing, 1 / scheme.stable);
      }
      this.spheres?.collide(dt);
      const packed = this.sum();
      if (packed) throw runFailure(`the particles would reach ${packed}. They are points, so nothing holds them apart`);
      numbers.particle_steps++;
    }
  }
}
