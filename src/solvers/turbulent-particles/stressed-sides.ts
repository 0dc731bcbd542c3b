// The sides of the finite volumes: their ghost cells, and what crosses them.
import { StressedCell, StressedState } from "../../generated/solvers.js";
import type { Arrays } from "../../mesh/cartesian.js";
import { type GhostRule, ghostFiller } from "../../mesh/ghosts.js";
import { AXES, cellCount } from "../../mesh/grid.js";
import type { MeshSide } from "../../mesh/side.js";
import type { Block } from "../../runtime/heap.js";
import type { Job } from "../../runtime/runtime.js";
import type { Population } from "./populations.js";
import type { Problem } from "./problem.js";
import { stressEntry } from "./readings.js";

const NET_MOMENTA = AXES.map((axis) => `net_momentum_${axis}_in`);

/** The density, the velocities and the variances of some populations together, as arrays of a `StressedCell`. */
export function merged(populations: Population[], count: number, components: number): Float64Array {
  const all = new Float64Array(StressedCell.xy * count);
  for (const { density, velocity, variance } of populations)
    for (let item = 0; item < count; item++) {
      if (density[item] === 0) continue;
      const share = density[item]! / (all[item]! += density[item]!);
      for (let i = 0; i < components; i++) {
        const mean = (StressedCell.velocityX + i) * count + item,
          stress = (StressedCell.xx + i) * count + item,
          gap = velocity[i]![item]! - all[mean]!;
        all[mean]! += share * gap;
        all[stress] = (1 - share) * (all[stress]! + share * gap * gap) + share * variance[i]![item]!;
      }
    }
  return all;
}

export class StressedSides {
  private readonly fillers: (() => unknown)[] = [];
  private readonly summing: { job: Job<"sumStressedSide">; area: number; isOpen: boolean }[] = [];
  private readonly inflows = new Map<number, Arrays>();
  private readonly sums: Block;

  /** With an `exponent`, the stress of an inflow is that of the last cell at its own density. */
  constructor(
    private readonly problem: Problem,
    private readonly faces: MeshSide[],
    cells: Arrays,
    fluxes: Arrays,
    exponent?: number,
  ) {
    const { mesh, sides, components } = problem,
      { runtime } = mesh;
    // A wall turns whatever has its axis once (equation 4.2.13).
    const add = (array: number, ...axes: number[]): void => {
      const isOdd = (side: number): boolean => axes.filter((axis) => axis === side >> 1).length === 1,
        rules = sides.map(({ type }, side): GhostRule =>
          type === "periodic" ? "wrap" : type === "wall" && isOdd(side) ? "negate" : "mirror",
        ),
        fill = ghostFiller(mesh, 1, rules),
        { pointer } = cells.array(array);
      this.fillers.push(() => fill(pointer));
    };
    add(StressedCell.density);
    for (let i = 0; i < components; i++) {
      add(StressedCell.velocityX + i, i);
      for (let j = 0; j <= i; j++) add(StressedCell.xx + stressEntry(i, j), i, j);
    }

    this.sums = runtime.allocate(StressedState.arrays);
    for (const [side, { type }] of sides.entries()) {
      if (type === "periodic") continue;
      const axis = side >> 1,
        isOpen = type === "inflow" || type === "outflow",
        once = { items: 1, nanoseconds: 0, serial: true };
      if (type === "inflow") this.inflows.set(side, faces[side]!.mesh.allocate(StressedCell.arrays));
      const parameters = {
        ...faces[side]!.parameters,
        ...{
          cells: cells.pointer,
          fluxes: fluxes.array(axis * StressedState.added).pointer,
          length: mesh.stride / 8,
          axis,
        },
        ...{
          inflow: this.inflows.get(side)?.pointer ?? 0,
          hasOwnStress: exponent === undefined,
          exponent: exponent ?? 0,
        },
        sums: this.sums.pointer,
      };
      const area = mesh.cellVolume / mesh.spacing[axis]!;
      this.summing.push({ job: runtime.job("sumStressedSide", parameters, once), area, isOpen });
      if (isOpen) this.fillers.push(runtime.job("openStressedSide", parameters, once).run);
    }
  }

  /** The diagnostics that `count` adds to, at 0. */
  totals(): Record<string, number> {
    const momenta = NET_MOMENTA.slice(0, this.problem.components).map((name) => [name, 0] as const);
    return { mass_in: 0, mass_out: 0, net_mass_in: 0, ...Object.fromEntries(momenta) };
  }

  admit(streams: Population[], leastStress: number): void {
    for (const [side, arrays] of this.inflows) {
      const { mesh } = this.faces[side]!,
        count = cellCount(mesh.grid),
        all = merged(
          streams.filter((own) => own.side === side),
          count,
          this.problem.components,
        );
      mesh.write(
        arrays,
        all.map((value, at) => (at < StressedCell.xx * count ? value : Math.max(value, leastStress))),
      );
    }
  }

  fill(): void {
    for (const fill of this.fillers) fill();
  }

  /** Adds what the present fluxes bring in a step. */
  count(totals: Record<string, number>, dt: number): void {
    for (const { job, area, isOpen } of this.summing) {
      job.run();
      const { values } = this.sums,
        scale = area * dt;
      totals.net_mass_in! += scale * values[StressedState.density]!;
      for (let i = 0; i < this.problem.components; i++)
        totals[NET_MOMENTA[i]!]! += scale * values[StressedState.momentumX + i]!;
      if (!isOpen) continue;
      totals.mass_in! += scale * values[StressedState.added]!;
      totals.mass_out! += scale * (values[StressedState.added]! - values[StressedState.density]!);
    }
  }
}
