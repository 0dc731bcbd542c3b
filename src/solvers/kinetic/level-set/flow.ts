// The level set's state, and its steps by Heun's method: Liu, Wang and Fox (2011), (3.1) and (3.2).
import { LevelSetForm } from "../../../generated/solvers.js";
import type { Arrays, CartesianMesh } from "../../../mesh/cartesian.js";
import type { Fields } from "../../../mesh/fields.js";
import { SpumeError } from "../../../runtime/errors.js";
import type { Job } from "../../../runtime/runtime.js";
import { PhaseSpace } from "../../phase-space.js";
import { StepRule, runFailure } from "../../step-rule.js";
import type { OpenSides } from "../faces.js";
import type { Problem } from "../problem.js";
import { LEAST_LOOKS } from "../schemes.js";
import { type Beam, alongSide } from "./beams.js";
import { Burgers, type Carrier, type Shares, forcesAreUniform } from "./carrier.js";
import type { LevelSetOptions } from "./keys.js";
import { COURANT, type Data, type Plan } from "./plan.js";
import { approach } from "./reach.js";
import { NodeSums, edgeNodes } from "./readers.js";
import { LevelSetSides } from "./sides.js";
import { writeBeams } from "./start.js";

interface Parts {
  problem: Problem;
  options: LevelSetOptions;
  mesh: CartesianMesh;
  plan: Plan;
  data: Data;
  carrier: Carrier;
  open: OpenSides;
}

export class Flow {
  readonly space: PhaseSpace;
  /** The kernels' `LevelSet`. */
  readonly set: number;
  readonly state: Arrays;
  readonly sides: LevelSetSides;
  readonly burgers?: Burgers;
  /** The most mass that has lain on the rim of the velocity grid. */
  edgeMass = 0;
  /** The first stage. The second is written over the state, so these are the only arrays of their size. */
  private readonly predicted: Arrays;
  private readonly stages: Job<"transportPhase" | "advectLevelSet">[];
  private readonly fraction?: NodeSums;
  private readonly edge?: NodeSums;
  private readonly rule: StepRule;

  constructor(private readonly parts: Parts) {
    const { problem, options, mesh, plan, data, carrier, open } = parts,
      space = (this.space = new PhaseSpace(mesh, plan.nodes));
    const set = (this.set = mesh.runtime.block("LevelSet", {
      space: space.block.pointer,
      form: LevelSetForm[plan.form],
      width: plan.width,
    }).pointer);
    this.state = space.allocate(plan.fields);
    this.predicted = space.allocate(plan.fields);
    this.stages = Array.from({ length: plan.fields }, (_, field) =>
      field === 0 ? space.stage("transportPhase", plan.form === "conservative") : space.stage("advectLevelSet"),
    );
    this.sides = new LevelSetSides({ problem, plan, space, set, open, inlets: data.inlets }, options.periodic_phi);
    if (carrier.isSolved) this.burgers = new Burgers(mesh, problem, carrier, set, space.count);
    if (problem.config.drag?.law === "wen-yu") this.fraction = new NodeSums(space, set);
    if (problem.hasForces) this.edge = new NodeSums(space, set, undefined, edgeNodes(space));
    Object.assign(space.block.values, {
      forces: problem.hasForces ? carrier.forces.pointer : 0,
      fraction: this.fraction?.moments.pointer ?? 0,
      isUniform: forcesAreUniform(problem),
    });
    this.rule = new StepRule(
      problem.config.time,
      1,
      () => `the level set's speeds${problem.hasForces ? " and accelerations" : ""}`,
    );
  }

  /** Writes the state of t = 0. A node that no particle is announced for gets a phi of 0. */
  start(): void {
    const { problem, mesh, plan, data } = this.parts,
      periodic = mesh.spacing.map((_, axis) => problem.sides[2 * axis]!.ghost === "wrap");
    const entering = data.inlets.flatMap((inlet) =>
      inlet.at(0).map((beam) => alongSide(problem, inlet.faces.side, beam)),
    );
    writeBeams(
      plan,
      { grid: problem.grid, periodic },
      [...data.initial, ...entering, ...this.rebounds()],
      Math.max(...mesh.spacing),
      (field, node, values) =>
        mesh.write(
          this.state.array(field * this.space.count + node),
          field > 0 && values[0] === Infinity ? values.fill(0) : values,
        ),
    );
    for (const inlet of data.inlets) this.sides.hold(inlet, 0);
  }

  advance(time: number, maxDt: number): number {
    const { problem, mesh, carrier, data } = this.parts,
      { end } = problem.config.time,
      isTimed = carrier.usesTime || data.inlets.some((inlet) => inlet.usesTime);
    const gasRate = this.prepare(this.state, time, false),
      { crossing, fault } = this.space.acceleration();
    if (fault < Infinity) throw runFailure(`the drag is no longer finite in ${mesh.describeCell(fault)}`);
    const stable = COURANT / Math.max(this.space.crossing + crossing, gasRate),
      dt = this.rule.next(stable, maxDt, isTimed && end > 0 ? end / LEAST_LOOKS : Infinity);

    const runaway = this.runStage({ baseShare: 0, sourceShare: 1, dt }, false);
    if (runaway < Infinity)
      throw runFailure(
        `the level set's weight has overflowed in ${mesh.describeCell(runaway)}. Drag makes it grow like exp(t/τ): use method.form: conservative`,
      );
    this.prepare(this.predicted, time + dt, true);
    this.runStage({ baseShare: 0.5, sourceShare: 0.5, dt: dt / 2 }, true);
    this.sides.commit(dt);
    if (this.edge) this.edgeMass = Math.max(this.edgeMass, mesh.measure(this.edge.of(this.state.pointer)).integral);
    return dt;
  }

  save(): Fields {
    const { mesh, plan } = this.parts;
    return {
      velocity_nodes: Float64Array.from(plan.nodes.velocities.flat()),
      phase_space: mesh.read(this.state, this.state.count),
      edge_mass: Float64Array.of(this.edgeMass),
      ...(this.burgers && { gas_velocity: mesh.read(this.burgers.velocity) }),
      ...this.sides.save(),
    };
  }

  restore(arrays: Fields): void {
    const { mesh, plan } = this.parts;
    if (arrays.velocity_nodes!.join() !== plan.nodes.velocities.flat().join())
      throw new SpumeError(
        "checkpoint",
        "The checkpoint has other velocity nodes, because in this case the default ones follow time.end. Resume it with the end that it had.",
      );
    mesh.write(this.state, arrays.phase_space!);
    this.edgeMass = arrays.edge_mass![0]!;
    if (this.burgers) mesh.write(this.burgers.velocity, arrays.gas_velocity!);
    this.sides.restore(arrays);
  }

  /** In the distance form, beams without particles that announce each rebound along its wall. */
  private rebounds(): Beam[] {
    const { problem, plan, open } = this.parts,
      walls = plan.form === "distance" ? open.faces.filter(({ side }) => side.returned > 0) : [];
    return walls.flatMap(({ side, parameters: { along } }) =>
      plan.nodes.velocities
        .filter((velocity) => approach(side, velocity) < 0)
        .map((velocity) =>
          alongSide(problem, side, {
            density: new Float64Array(along),
            velocity: velocity.map((value) => new Float64Array(along).fill(value)),
            present: new Uint8Array(along).fill(1),
          }),
        ),
    );
  }

  /** Readies what a stage reads beside the state. Returns 1 over the time in which a solved gas changes. */
  private prepare({ pointer }: Arrays, time: number, isSecond: boolean): number {
    if (this.parts.carrier.usesTime) this.parts.carrier.sample(time);
    this.sides.fill(pointer, time, isSecond);
    this.fraction?.of(pointer);
    return this.burgers?.prepare(pointer, isSecond) ?? 0;
  }

  /** Returns the first cell whose values have run away. */
  private runStage(shares: Shares, isSecond: boolean): number {
    const [source, target] = isSecond ? [this.predicted, this.state] : [this.state, this.predicted];
    let fault = Infinity;
    for (const [field, stage] of this.stages.entries()) {
      const offset = field * this.space.fieldBytes;
      Object.assign(stage.parameters, shares, {
        source: source.pointer + offset,
        base: this.state.pointer + offset,
        target: target.pointer + offset,
      });
      fault = Math.min(fault, stage.run().fault);
    }
    this.burgers?.advance(shares, isSecond);
    return fault;
  }
}
