// The fields and the totals that users see.
import { DustyOutput } from "../../generated/solvers.js";
import type { Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import type { Quantity } from "../../mesh/fields.js";
import { type GhostRule, ghostFiller } from "../../mesh/ghosts.js";
import { AXES } from "../../mesh/grid.js";
import { power } from "../../moments/binomial.js";
import type { Block } from "../../runtime/heap.js";
import { exp, log } from "../../runtime/math.js";
import type { Job } from "../../runtime/runtime.js";
import { type Flow, SCRATCH_ROWS } from "./flow.js";
import { fieldName } from "./gases.js";
import type { DustyConfig } from "./schema.js";

/** Schlieren is exp(-this |grad ln rho| / the largest such slope). */
const CONTRAST = 15;

/** Of the logarithm, so that a shock in air shows beside the edge of a bed that is a thousand times as dense. */
function schlieren(
  mesh: CartesianMesh,
  density: Float64Array,
  work: Block,
  fillGhosts: (arrays: number) => void,
): Float64Array {
  const { grid, held, spacing, steps, slab } = mesh,
    slopes = new Float64Array(work.length);
  mesh.write(
    work,
    density.map((value) => log(value)),
  );
  fillGhosts(work.pointer);
  const logarithm = work.values;
  // The ghost cells are copies, so at a side the difference spans one cell.
  const slope = (cell: number, axis: number, index: number): number => {
    const whole = index + (axis === held.length - 1 ? slab.first : 0),
      span = Math.min(whole, 1) + Math.min(grid.cells[axis]! - 1 - whole, 1);
    return span > 0 ? (logarithm[cell + steps[axis]!]! - logarithm[cell - steps[axis]!]!) / (span * spacing[axis]!) : 0;
  };
  mesh.forEachRow((start, compact) => {
    for (let i = 0; i < held[0]!; i++) {
      const x = slope(start + i, 0, i),
        y = held.length > 1 ? slope(start + i, 1, compact / held[0]!) : 0;
      slopes[start + i] = Math.sqrt(x * x + y * y);
    }
  });
  work.values.set(slopes);
  // The floor keeps round-off in a uniform gas from filling the picture.
  const steepest = Math.max(mesh.measure(work).max, 1e-6 / spacing[0]!);
  return mesh.read(work).map((value) => exp((-CONTRAST * value) / steepest));
}

export class DustyFields {
  readonly quantities: Quantity[] = [];
  private readonly readers = new Map<string, () => Float64Array>();
  private readonly results: Arrays;
  private readonly reading: Job<"readDusty">;
  private isFresh = false;

  constructor(
    private readonly flow: Flow,
    conserved: Arrays,
    config: DustyConfig,
  ) {
    const { mesh, materials } = flow,
      { powder, gases } = materials,
      axes = AXES.slice(0, mesh.dimensions),
      dusty = config.particles !== undefined;
    this.results = mesh.allocate(DustyOutput.count);
    this.reading = mesh.runtime.job(
      "readDusty",
      { flow: flow.pointer, conserved: conserved.pointer, results: this.results.pointer },
      { items: flow.tiles, scratchRows: SCRATCH_ROWS, nanoseconds: 500 },
    );
    const work = mesh.allocate(1),
      fillGhosts = ghostFiller(mesh, 1, Array<GhostRule>(2 * mesh.dimensions).fill("copy"));
    const stored = (array: Block) => (): Float64Array => mesh.read(array),
      derived = (output: number) => (): Float64Array => mesh.read(this.derived(output)),
      fraction = stored(flow.array("fraction"));

    this.add("density", "kg/m³", dusty, () => fraction().map((value) => value * powder.density));
    this.add("volume_fraction", "", false, fraction, true);
    for (const [k, axis] of axes.entries())
      this.add(`velocity_${axis}`, "m/s", dusty, derived(DustyOutput.velocityX + k));
    this.add("d43", "m", dusty && powder.nodes > 1, derived(DustyOutput.d43));
    this.add("temperature", "m²/s²", false, derived(DustyOutput.variance));
    this.add("material_temperature", "K", false, derived(DustyOutput.heat));
    this.add("pressure", "Pa", false, derived(DustyOutput.pressure));
    this.add("gas_pressure", "Pa", true, stored(flow.array("pressure")));
    this.add("gas_density", "kg/m³", !dusty, stored(flow.array("density")));
    for (const [k, axis] of axes.entries()) this.add(`gas_velocity_${axis}`, "m/s", k === 0, stored(flow.velocity(k)));
    this.add("gas_temperature", "K", !dusty, stored(flow.array("temperature")));
    for (const [k, { name }] of gases.species.entries())
      if (gases.species.length > 1) this.add(fieldName(name), "", false, stored(flow.array("species", k)));
    this.add("mixture_density", "kg/m³", dusty, () => {
      const gas = this.field("gas_density");
      return fraction().map((value, i) => value * powder.density + (1 - value) * gas[i]!);
    });
    this.add(
      "schlieren",
      "",
      axes.length > 1,
      () => schlieren(mesh, this.field("mixture_density"), work, fillGhosts),
      true,
    );
    for (let node = 0; config.output.nodes && node < powder.nodes; node++) this.addNode(node);
  }

  /** Call it when the state has changed. */
  expire(): void {
    this.isFresh = false;
  }

  field(name: string): Float64Array {
    return this.readers.get(name)!();
  }

  /** The array of a `DustyOutput`. */
  derived(output: number): Block {
    if (!this.isFresh) this.reading.run();
    this.isFresh = true;
    return this.results.array(output);
  }

  totals(): Record<string, number> {
    const { flow } = this,
      { mesh } = flow,
      total = (output: number): number => mesh.measure(this.derived(output)).integral,
      pressure = mesh.measure(flow.array("pressure"));
    const momenta = mesh.grid.cells.map((_, k) => [`momentum_${AXES[k]}`, total(DustyOutput.momentumX + k)] as const);
    return {
      mass: total(DustyOutput.mass),
      gas_mass: total(DustyOutput.gasMass),
      ...Object.fromEntries(momenta),
      energy: total(DustyOutput.energy),
      max_volume_fraction: mesh.measure(flow.array("fraction")).max,
      min_gas_pressure: pressure.min,
      max_gas_pressure: pressure.max,
    };
  }

  private add(name: string, unit: string, featured: boolean, read: () => Float64Array, everywhere = false): void {
    this.quantities.push({ name, unit, featured, ...(everywhere && { everywhere }) });
    this.readers.set(name, read);
  }

  private addNode(node: number): void {
    const { flow } = this,
      { mesh, materials } = flow,
      { root, density } = materials.powder;
    const add = (name: string, unit: string, array: Block, shown = (value: number, _weight: number) => value): void =>
      this.add(`node_${node + 1}_${name}`, unit, false, () => {
        const weights = mesh.read(flow.array("weights", node));
        return mesh.read(array).map((value, i) => (weights[i]! > 0 ? shown(value, weights[i]!) : 0));
      });
    add("volume_fraction", "", flow.array("sizes", node), (size, weight) => weight * power(size, root));
    add("diameter", "m", flow.array("diameters", node));
    for (let k = 0; k < mesh.dimensions; k++) add(`velocity_${AXES[k]}`, "m/s", flow.velocity(k, node));
    add("temperature", "m²/s²", flow.array("variances", node));
    add("material_temperature", "K", flow.array("heats", node));
    this.add(`node_${node + 1}_pressure`, "Pa", false, () => {
      const fractions = this.field(`node_${node + 1}_volume_fraction`),
        agitations = mesh.read(flow.array("agitations", node)),
        friction = mesh.read(this.derived(DustyOutput.friction));
      return fractions.map((fraction, i) => (fraction > 0 ? density * fraction * (agitations[i]! + friction[i]!) : 0));
    });
    add("compaction_speed", "m/s", flow.array("compactions", node), Math.sqrt);
  }
}
