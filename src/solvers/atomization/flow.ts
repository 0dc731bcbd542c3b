// The two fluids in time: the order of a step, the changes of the mesh, and the hand-over to point drops.
import { Derived, Total } from "../../generated/solvers.js";
import type { Fields } from "../../mesh/fields.js";
import { Adaptation, NO_FOOT } from "../../mesh/simplex/adaptation.js";
import { dot } from "../../mesh/simplex/base.js";
import type { NodeKernel } from "../../mesh/simplex/dual.js";
import { SpumeError, caseError } from "../../runtime/errors.js";
import type { Block } from "../../runtime/heap.js";
import type { Job } from "../../runtime/runtime.js";
import { restoreNumbers, savedNumbers } from "../saved-numbers.js";
import { runFailure } from "../step-rule.js";
import { Averages, SUMS } from "./averages.js";
import { Bodies } from "./bodies.js";
import { PointDrops } from "./drops.js";

import { Projection } from "./projection.js";
import { FAR, Regions } from "./regions.js";
import { Sides } from "./sides.js";
import type { State } from "./state.js";
import { type Stepper, givenStepper, solvedStepper } from "./stepping.js";
import { SurfaceFinder } from "./surface.js";
import { transportOf } from "./transport.js";

/** A mesh that does not adapt is searched for drops this often. */
const CONVERSION_STEPS = 10;

export class TwoPhaseFlow {
  readonly finder: SurfaceFinder;
  readonly regions: Regions;
  readonly bodies: Bodies;
  readonly stepper: Stepper;
  readonly drops?: PointDrops;
  readonly averages?: Averages;
  /** Volumes are those of the liquid. */
  readonly numbers = {
    clock: 0,
    step: 0,
    first_volume: 0,
    volume_in: 0,
    volume_out: 0,
    overshoot: 0,
    bound_error: 0,
    adaptations: 0,
    pressure_iterations: 0,
    node_steps: 0,
    /** 1 if the mesh was last adapted to nothing. */
    is_bare: 0,
  };
  private readonly sides: Sides;
  private readonly adaptation?: Adaptation;
  private readonly transport;
  private readonly earlier: Block;
  private readonly reading: Block;
  private readonly laying: NodeKernel<"layProfile">;
  private readonly sloping: NodeKernel<"scalarGradients">;
  private readonly deriving: NodeKernel<"deriveField">;
  private readonly summing: Job<"sumFlow">;

  constructor(readonly state: State) {
    const { mesh, surface, pointers, velocities } = state,
      { config, sizing, isGiven } = state.problem;
    this.finder = new SurfaceFinder(state);
    this.sides = new Sides(state);
    this.regions = new Regions(state);
    this.bodies = new Bodies(state, this.finder);
    this.transport = transportOf(state);
    this.stepper = (isGiven ? givenStepper : solvedStepper)({
      state,
      finder: this.finder,
      sides: this.sides,
      projection: new Projection(state),
    });
    if (sizing) this.adaptation = new Adaptation(mesh, surface.feet, sizing);
    if (config.conversion || config.drops.length > 0) this.drops = new PointDrops(state);
    if (config.averages) this.averages = new Averages(state, config.averages);
    this.earlier = mesh.doubles(mesh.room.nodes);
    this.reading = mesh.carve().doubles(mesh.room.nodes);
    this.laying = mesh.overNodes("layProfile", { surface: pointers.surface }, 10);
    this.sloping = mesh.overNodes(
      "scalarGradients",
      { mesh: mesh.pointer, values: surface.distances.pointer, gradients: surface.feet.pointer },
      15,
    );
    const reading = {
      surface: pointers.surface,
      fluids: pointers.fluids,
      velocities: velocities.pointer,
      which: 0,
      dt: 0,
      result: this.reading.pointer,
    };
    this.deriving = mesh.overNodes("deriveField", reading, 40, 1);
    this.summing = mesh.serial("sumFlow", reading);
  }

  start(): void {
    const { state, numbers } = this,
      { conversion } = state.problem.config;
    state.mesh.start();
    if (this.adaptation) this.refineAtStart(this.adaptation);
    this.settleIn();
    this.sides.fixPressures();
    state.surface.distances.values.set(this.regions.distances());
    this.laying();
    this.finder.find();
    this.regions.setVelocities(this.derived(Derived.cellSize));
    this.stepper.start();
    this.drops?.start();
    numbers.first_volume = (this.drops?.list() ?? []).reduce(
      (sum, { volume }) => sum + volume,
      this.totals()[Total.liquid]!,
    );
    numbers.is_bare = Number(this.finder.markers === 0);
    if (conversion?.at_start) this.maintain(true);
  }

  advance(time: number, maxDt: number): number {
    const { state, numbers, finder, stepper } = this,
      { mesh, surface } = state,
      { conversion } = state.problem.config,
      every = conversion?.steps ?? (this.adaptation ? Infinity : CONVERSION_STEPS);
    this.maintain(numbers.step > 0 && numbers.step % every === 0);

    const dt = stepper.begin(time, maxDt),
      [entering, leaving] = this.sides.liquidFlows();
    this.earlier.values.set(surface.fractions.values.subarray(0, mesh.nodes));
    try {
      const { overshoot, boundError } = this.transport(dt);
      finder.find();
      stepper.end(time, dt);
      numbers.overshoot = Math.max(numbers.overshoot, overshoot);
      numbers.bound_error = Math.max(numbers.bound_error, boundError);
    } catch (error) {
      surface.fractions.values.set(this.earlier.values.subarray(0, mesh.nodes));
      state.runtime.stopWorkers();
      finder.find();
      throw error;
    }
    this.drops?.fly(dt);
    this.averages?.add(time, dt);
    numbers.volume_in += dt * entering;
    numbers.volume_out += dt * leaving;
    numbers.pressure_iterations += state.problem.isGiven ? 0 : state.solver.iterations;
    numbers.node_steps += mesh.nodes;
    numbers.step++;
    numbers.clock = time + dt;
    return dt;
  }

  derived(which: number): Float64Array {
    this.deriving({ which });
    return this.reading.values.slice(0, this.state.mesh.nodes);
  }

  /** The entries of `Total`, and then the largest speed. */
  totals(): number[] {
    const { highest } = this.summing.run();
    return [...this.reading.values.subarray(0, Total.entries), Math.sqrt(highest)];
  }

  /** What the profile would be on the present mesh, had nothing moved. */
  firstProfile(): Float64Array {
    const { fractions, distances } = this.state.surface,
      kept = [fractions, distances].map(({ values }) => values.slice(0, this.state.mesh.nodes));
    distances.values.set(this.regions.distances());
    this.laying();
    const profile = fractions.values.slice(0, this.state.mesh.nodes);
    for (const [k, { values }] of [fractions, distances].entries()) values.set(kept[k]!);
    return profile;
  }

  save(): Fields {
    const arrays = Object.entries(this.stateArrays()).map(([name, values]) => [name, values.slice()] as const);
    return {
      ...this.state.mesh.save(),
      ...Object.fromEntries(arrays),
      ...this.drops?.store.save(),
      ...savedNumbers(...this.records),
    };
  }

  restore(arrays: Fields): void {
    const { mesh } = this.state;
    if (!mesh.restore(arrays))
      throw new SpumeError(
        "checkpoint",
        `The checkpoint has ${arrays.mesh_births!.length} nodes, which is too many for budget.nodes.`,
      );
    restoreNumbers(arrays, ...this.records);
    this.settleIn();
    for (const [name, values] of Object.entries(this.stateArrays())) values.set(arrays[name]!);
    this.drops?.store.restore(arrays);
    this.finder.find();
  }

  private get records(): Record<string, number>[] {
    return [this.numbers, this.stepper.numbers, this.averages?.numbers ?? {}];
  }

  private stateArrays(): Fields {
    const { mesh, surface, velocities, flows, pressures, kicks, borders } = this.state,
      { averages } = this,
      atNodes = ({ values }: Block, count = 1): Float64Array => values.subarray(0, count * mesh.nodes);
    return {
      fractions: atNodes(surface.fractions),
      velocities: atNodes(velocities, 3),
      pressures: atNodes(pressures),
      kicks: atNodes(kicks, 3),
      gaps: atNodes(mesh.arrays.gaps),
      outlets: atNodes(borders.outlets),
      flows: flows.values.subarray(0, mesh.pairs),
      ...(averages && { sums: atNodes(averages.sums, SUMS) }),
      ...(averages?.jet && { shadow: averages.jet.times.values }),
    };
  }

  /** What follows from a new mesh alone. */
  private settleIn(): void {
    this.state.solver.regroup();
    this.sides.rebuild(this.numbers.clock);
    this.finder.thicken();
  }

  /** The cells are halved in turn, because a coarse mesh sees the direction of the surface but roughly. */
  private refineAtStart(adaptation: Adaptation): void {
    const { surface, problem } = this.state,
      { finest } = adaptation.sizing;
    for (let size = problem.coarsest / 2; size > finest / 5; size /= 2) {
      const distances = this.regions.distances(),
        dry = this.sides.wetInflows().filter((node) => distances[node]! <= 0);
      surface.distances.values.set(distances);
      this.sloping();
      const feet = surface.feet.values;
      for (const [node, distance] of distances.entries()) {
        const slope = feet.subarray(3 * node, 3 * node + 3),
          length = Math.sqrt(dot(slope, slope));
        if (length > 0 && Math.abs(distance) < FAR)
          for (let axis = 0; axis < 3; axis++) slope[axis]! *= -distance / length;
        else slope.set([Math.abs(distance) < FAR ? distance : NO_FOOT, 0, 0]);
      }
      if (dry.length > 0) {
        const toSurface = feet.slice(0, 3 * distances.length);
        feet.fill(NO_FOOT, 0, toSurface.length);
        for (const node of dry) feet.fill(0, 3 * node, 3 * node + 3);
        adaptation.spreadFeet();
        for (const [node, distance] of distances.entries()) {
          const toInlet = feet.subarray(3 * node, 3 * node + 3);
          if (distance * distance < dot(toInlet, toInlet)) toInlet.set(toSurface.subarray(3 * node, 3 * node + 3));
        }
      }
      if (!adaptation.draft(Math.max(size, finest)))
        throw caseError(["adaptation", "size"], `the first mesh ${this.overBudget()}`, "too-large");
      adaptation.adopt();
    }
  }

  private overBudget(): string {
    return `would have more than the ${this.state.mesh.mostNodes} nodes of budget.nodes. Raise that, or adaptation.size`;
  }

  /** Before a step: adapts the mesh if the surface asks for it, and converts drops then or when `converts`. The time stays. */
  private maintain(converts: boolean): void {
    const { state, finder, numbers, adaptation, drops, averages } = this,
      { mesh, surface, problem } = state,
      { conversion } = problem.config;
    const fractions = surface.fractions.values,
      gaps = mesh.arrays.gaps.values,
      // An inlet of liquid that still holds gas draws the finest cells as a surface does.
      dry = this.sides.wetNodes.filter((node) => fractions[node]! <= 0.5),
      isBare = (): boolean => finder.markers === 0 && dry.length === 0;
    const isDue =
        adaptation &&
        (finder.isExposed ||
          dry.some((node) => gaps[node]! > adaptation.sizing.zone / 2) ||
          (isBare() && !numbers.is_bare)),
      taken = conversion && (converts || isDue) ? this.bodies.take(conversion, drops!.room) : [];
    if (taken.length > 0) {
      drops!.add(taken, numbers.clock);
      finder.find();
    }
    if (!isDue && taken.length === 0) return;

    if (adaptation) {
      const [levels, feet] = [surface.levels.integers, surface.feet.values];
      for (let node = 0; node < mesh.nodes; node++) if (levels[node] === 0) feet[3 * node] = NO_FOOT;
      for (const node of dry) feet.fill(0, 3 * node, 3 * node + 3);
      adaptation.spreadFeet();
      if (!adaptation.draft()) {
        finder.find();
        if (taken.length > 0) this.stepper.renew();
        throw runFailure(`the mesh ${this.overBudget()}; the run can then go on from its checkpoint`);
      }
      const carried = [
        { values: state.velocities, count: 3 },
        { values: state.kicks, count: 3 },
        { values: state.pressures, count: 1 },
        ...(averages ? [{ values: averages.sums, count: SUMS }] : []),
      ];
      const adopt = (): void => adaptation.adopt(surface.fractions, carried);
      numbers.is_bare = Number(isBare());
      numbers.adaptations++;
      if (drops) drops.across(adopt);
      else adopt();
      this.settleIn();
      this.sides.fixPressures();
      finder.find();
    }
    this.stepper.renew();
  }
}
