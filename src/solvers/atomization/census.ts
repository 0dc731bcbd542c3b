// The account of the liquid, and the statistics of its drops.
import { Total } from "../../generated/solvers.js";
import type { Fields } from "../../mesh/fields.js";
import { AXES } from "../../mesh/grid.js";
import { keptWhile } from "../../mesh/simplex/dual.js";
import { brief } from "../../runtime/words.js";
import { diameterOf } from "./bodies.js";
import { type Drop, dropColumns } from "./drops.js";
import type { TwoPhaseFlow } from "./flow.js";

/** A Sauter diameter of fewer cells than this is the mesh's, not the flow's. */
const RESOLVED = 5;
/** Liquid in no body is worth a warning from this share of all. */
const MUCH_RESIDUE = 0.02;
const CLASSES = 20;

const sumOver = <T>(items: T[], of: (item: T) => number): number => items.reduce((sum, item) => sum + of(item), 0);

export class Census {
  readonly bodies;
  private readonly skewness;
  private readonly firstProfile;

  constructor(private readonly flow: TwoPhaseFlow) {
    const { mesh } = flow.state;
    this.bodies = keptWhile(
      () => flow.finder.version,
      () => flow.bodies.find(),
    );
    this.skewness = keptWhile(
      () => mesh.version,
      () => mesh.skewness(),
    );
    this.firstProfile = keptWhile(
      () => mesh.version,
      () => flow.firstProfile(),
    );
  }

  /** Every point drop as it was made, and then the free bodies as they are now. */
  population(): (Drop & { time: number; isResolved: boolean })[] {
    const time = this.flow.numbers.clock;
    return [
      ...(this.flow.drops?.births() ?? []).map((drop) => ({ ...drop, isResolved: false })),
      ...this.bodies()
        .filter(({ isFree, volume }) => isFree && volume > 0)
        .map((body) => ({ ...body, time, isResolved: true })),
    ];
  }

  diagnostics(): Record<string, number> {
    const { flow } = this,
      { numbers, drops } = flow,
      { mesh, problem } = flow.state,
      density = problem.fluids.liquidDensity,
      bodies = this.bodies(),
      totals = flow.totals(),
      liquid = totals[Total.liquid]!,
      flying = drops?.list() ?? [];
    const inDrops = sumOver(flying, ({ volume }) => volume),
      gone = numbers.volume_out + sumOver(drops?.list(true) ?? [], ({ volume }) => volume),
      given = numbers.first_volume + numbers.volume_in,
      isWet = given > 1e-30 * totals[Total.volume]!,
      byAxis = (name: string, of: (axis: number) => number): Record<string, number> =>
        Object.fromEntries(AXES.slice(0, problem.dimensions).map((own, axis) => [`${name}_${own}`, of(axis)]));
    return {
      mass: density * liquid,
      particle_mass: density * inDrops,
      mass_in: density * numbers.volume_in,
      mass_out: density * gone,
      mass_error: isWet ? (liquid + inDrops + gone - given) / given : 0,
      residue_mass: density * (liquid - sumOver(bodies, ({ volume }) => volume)),
      enclosed_volume: sumOver(bodies, ({ enclosed }) => enclosed),
      surface_area: sumOver(bodies, ({ area }) => area),
      ...byAxis("centre", (axis) => (isWet && liquid > 0 ? totals[Total.momentX + axis]! / liquid : 0)),
      ...byAxis(
        "momentum",
        (axis) =>
          density * (totals[Total.flowX + axis]! + sumOver(flying, (drop) => drop.volume * drop.velocity[axis]!)),
      ),
      energy: totals[Total.energy]!,
      max_speed: totals[Total.entries]!,
      volume_flow_in: totals[Total.entering]!,
      volume_flow_out: totals[Total.leaving]!,
      structures: bodies.length,
      particles: flying.length,
      ...this.sauter(),
      ...(problem.isGiven && { shape_error: this.shapeError() }),
      overshoot: numbers.overshoot,
      bound_error: numbers.bound_error,
      nodes: mesh.nodes,
      skewness: this.skewness(),
      stiffened_nodes: mesh.stiffened,
      adaptations: numbers.adaptations,
      pressure_iterations: numbers.pressure_iterations,
      node_steps: numbers.node_steps,
    };
  }

  tables(): Record<string, Fields> {
    const { dimensions } = this.flow.state.problem,
      bodies = this.bodies(),
      population = this.population(),
      column = <T>(items: T[], of: (item: T) => number | boolean): Float64Array =>
        Float64Array.from(items, (item) => Number(of(item)));
    return {
      drops: {
        ...dropColumns(population, dimensions),
        time: column(population, ({ time }) => time),
        resolved: column(population, ({ isResolved }) => isResolved),
      },
      structures: {
        ...dropColumns(bodies, dimensions),
        volume: column(bodies, ({ volume }) => volume),
        enclosed_volume: column(bodies, ({ enclosed }) => enclosed),
        enclosed_diameter: column(bodies, ({ enclosed }) => diameterOf(enclosed, dimensions)),
        area: column(bodies, ({ area }) => area),
        roundness: column(bodies, ({ roundness }) => roundness),
        free: column(bodies, ({ isFree }) => isFree),
      },
      sizes: this.histogram(),
    };
  }

  /** In equal classes, from 0 to the largest drop. */
  histogram(): Fields {
    const population = this.population(),
      width = population.reduce((most, { diameter }) => Math.max(most, diameter), 0) / CLASSES,
      whole = sumOver(population, ({ volume }) => volume),
      [count, shares] = [0, 1].map(() => new Float64Array(population.length > 0 ? CLASSES : 0)) as [
        Float64Array,
        Float64Array,
      ];
    for (const { diameter, volume } of population) {
      const own = Math.min(Math.floor(diameter / width), CLASSES - 1);
      count[own]!++;
      shares[own]! += volume / whole;
    }
    const edges = (first: number): Float64Array => count.map((_, own) => (own + first) * width);
    return { lower_diameter: edges(0), upper_diameter: edges(1), count, volume_share: shares };
  }

  warnings(): string[] {
    const { drops, state, numbers } = this.flow,
      { d32, d32_over_h: cells } = this.sauter(),
      given = numbers.first_volume + numbers.volume_in,
      totals = this.flow.totals(),
      residue = (totals[Total.liquid]! - sumOver(this.bodies(), ({ volume }) => volume)) / given;
    return [
      cells > 0 &&
        cells < RESOLVED &&
        `d32 = ${brief(d32, 3)} m is only ${brief(cells, 2)} cells: the mesh sets it, and it is no prediction.`,
      residue > MUCH_RESIDUE &&
        given > 1e-30 * totals[Total.volume]! &&
        `${brief(100 * residue, 2)} % of the liquid is spread too thin to have a surface. It is kept as residue_mass; a finer mesh, or conversion, leaves less.`,
      state.problem.config.conversion &&
        drops!.room === 0 &&
        "budget.drops is used up, so no more liquid is converted to point drops.",
    ].filter((warning) => typeof warning === "string");
  }

  /** Equation 6.2; in the plane, the disks' area over their perimeter likewise. Both are 0 without drops. */
  private sauter(): { d32: number; d32_over_h: number } {
    const { sizing, smallest } = this.flow.state.problem,
      population = this.population(),
      bodies = this.bodies().filter(({ area }) => area > 0),
      d32 =
        sumOver(population, ({ volume }) => volume) /
        (sumOver(population, ({ volume, diameter }) => volume / diameter) || 1);
    const meanSize = sumOver(bodies, ({ area, cellSize }) => area * cellSize) / sumOver(bodies, ({ area }) => area);
    return { d32, d32_over_h: d32 / (sizing?.finest ?? (meanSize || smallest)) };
  }

  /** Equation 3.6. */
  private shapeError(): number {
    const { mesh, surface } = this.flow.state,
      first = this.firstProfile(),
      [fractions, volumes] = [surface.fractions.values, mesh.arrays.volumes.values];
    return first.reduce((sum, own, node) => sum + Math.abs(fractions[node]! - own) * volumes[node]!, 0);
  }
}
