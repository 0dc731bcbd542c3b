// The point drops: see assembly/atomization/drops.ts.
import { PointDrop } from "../../generated/solvers.js";
import type { Fields } from "../../mesh/fields.js";
import { AXES } from "../../mesh/grid.js";
import { caseError } from "../../runtime/errors.js";
import type { Job } from "../../runtime/runtime.js";
import { dropDragOf } from "../drag.js";
import { ParticleArrays } from "../particle-arrays.js";
import { type LiquidBody, volumeOf } from "./bodies.js";
import { vectorOf } from "./problem.js";
import type { State } from "./state.js";

export type Drop = Pick<LiquidBody, "place" | "velocity" | "diameter" | "volume">;

export class PointDrops {
  readonly store: ParticleArrays;
  private readonly flying: Job<"flyDrops">;
  private readonly anchoring: Job<"anchorDrops">;
  private readonly finding: Job<"findDrops">;

  constructor(private readonly state: State) {
    const { runtime, mesh, velocities, pointers } = state,
      { config, fluids, sides } = state.problem,
      capacity = config.drops.length + (config.conversion ? config.budget.drops : 0);
    if (config.drag.law !== "none" && fluids.gasViscosity === 0)
      throw caseError(["gas", "viscosity"], "point drops need it for their drag. Give it, or set drag: none");
    this.store = new ParticleArrays(runtime, capacity, Object.keys(PointDrop));
    const store = this.store.pointer,
      drag = dropDragOf(runtime, {
        drag: config.drag,
        gas: { viscosity: fluids.gasViscosity },
        particles: { density: fluids.liquidDensity },
      }),
      isOpen = runtime.integers([
        0,
        ...sides.map(({ type }) => Number(type === "outflow" || type === "inflow")),
      ]).pointer,
      search = { mesh: mesh.pointer, lineage: mesh.lineage, store, first: 0 },
      work = { items: 0, scratchRows: 5, nanoseconds: 500 };
    this.flying = runtime.job(
      "flyDrops",
      { mesh: mesh.pointer, fluids: pointers.fluids, store, drag, isOpen, velocities: velocities.pointer, dt: 0 },
      work,
    );
    this.anchoring = runtime.job("anchorDrops", search, work);
    this.finding = runtime.job("findDrops", search, work);
  }

  get room(): number {
    return this.store.capacity - this.store.count;
  }

  /** The case's own. */
  start(): void {
    const { config, dimensions } = this.state.problem;
    const drops = config.drops.map(({ position, velocity, diameter }, index) => ({
      place: vectorOf(position, dimensions, ["drops", index, "position"], 0),
      velocity: velocity ? vectorOf(velocity, dimensions, ["drops", index, "velocity"], 0) : [0, 0, 0],
      diameter,
      volume: volumeOf(diameter, dimensions),
    }));
    const outside = this.add(drops, 0);
    if (outside < Infinity) throw caseError(["drops", outside, "position"], "this lies outside the mesh");
  }

  /** Returns the first that lies outside the mesh, or Infinity. */
  add(drops: Drop[], time: number): number {
    const { store } = this,
      first = store.count;
    for (const [index, { place, velocity, volume, diameter }] of drops.entries())
      for (const [array, value] of [...place, ...velocity, volume, diameter, 0, ...place, ...velocity, time].entries())
        store.array(array)[first + index] = value;
    store.recount(first + drops.length);
    return this.locate(first);
  }

  /** Lets `change` replace the mesh under the drops. */
  across(change: () => void): void {
    this.anchoring.items = this.store.count;
    this.anchoring.run();
    change();
    this.locate(0);
  }

  fly(dt: number): void {
    this.flying.items = this.store.count;
    this.flying.parameters.dt = dt;
    this.flying.run();
  }

  /** Those still in the mesh, as they are now; or those that have left, as they were then. */
  list(haveLeft = false): Drop[] {
    const cells = this.store.array(PointDrop.cell);
    return this.read(PointDrop.x, PointDrop.u).filter((_, drop) => cells[drop]! < 0 === haveLeft);
  }

  /** All that there have been, each as it was made. */
  births(): (Drop & { time: number })[] {
    const times = this.store.array(PointDrop.birthTime);
    return this.read(PointDrop.birthX, PointDrop.birthU).map((drop, index) => ({ ...drop, time: times[index]! }));
  }

  private read(place: number, velocity: number): Drop[] {
    const { store } = this,
      arrays = Object.values(PointDrop).map((array) => store.array(array)),
      triple = (first: number, drop: number): number[] => [0, 1, 2].map((axis) => arrays[first + axis]![drop]!);
    return Array.from({ length: store.count }, (_, drop) => ({
      place: triple(place, drop),
      velocity: triple(velocity, drop),
      diameter: arrays[PointDrop.diameter]![drop]!,
      volume: arrays[PointDrop.volume]![drop]!,
    }));
  }

  private locate(first: number): number {
    this.finding.parameters.first = first;
    this.finding.items = this.store.count - first;
    return this.finding.run().fault;
  }
}

/** Places, velocities and diameters, in the columns that the spray solvers read. */
export function dropColumns(drops: Drop[], dimensions: number): Fields {
  const axes = AXES.slice(0, dimensions),
    column = (of: (drop: Drop) => number): Float64Array => Float64Array.from(drops, of);
  return {
    ...Object.fromEntries(axes.map((name, axis) => [name, column(({ place }) => place[axis]!)])),
    ...Object.fromEntries(axes.map((name, axis) => [`velocity_${name}`, column(({ velocity }) => velocity[axis]!)])),
    diameter: column(({ diameter }) => diameter),
  };
}
