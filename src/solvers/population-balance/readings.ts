// The fields and totals of a state.
import type { Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import type { Quantity } from "../../mesh/fields.js";
import { AXES } from "../../mesh/grid.js";
import { power } from "../../moments/binomial.js";
import type { Job } from "../../runtime/runtime.js";
import type { Form } from "./forms.js";
import type { Kernels } from "./plan.js";
import type { Problem } from "./problem.js";

/** The moments of the diameter that come first among the survey's arrays. */
const DIAMETER_MOMENTS = 5;
const MEAN_DIAMETERS = { d10: 0, d32: 2, d43: 3 };

const ratio = (top: number, bottom: number): number => (bottom > 0 ? top / bottom : 0);

export class Readings {
  readonly quantities: Quantity[] = [];
  readonly survey: Job<"surveySizes">;
  private readonly readers = new Map<string, () => Float64Array>();
  private readonly moments: Arrays;
  private readonly shown: number;
  /** The size of 1 in the kernels' coordinate. */
  private readonly sizeUnit: number;
  private isFresh = false;

  constructor(
    private readonly problem: Problem,
    private readonly form: Form,
    private readonly mesh: CartesianMesh,
    private readonly state: Arrays,
    [kernels, unit]: [Kernels, number],
  ) {
    const { config, geometry } = problem,
      { nodes, width, components = 0 } = form;
    this.shown = components > 0 ? 2 * nodes : problem.moments;
    this.sizeUnit = power(unit, geometry.power) * (geometry.power === 3 ? geometry.shape : 1);
    this.moments = mesh.allocate(DIAMETER_MOMENTS + this.shown);
    const listed = config.output.nodes && !form.pivots ? mesh.allocate(2 * nodes) : undefined;
    this.survey = mesh.runtime.job(
      "surveySizes",
      {
        plan: kernels.pointer,
        state: state.pointer,
        stride: mesh.stride,
        moments: this.moments.pointer,
        count: this.shown,
        nodes: listed?.pointer ?? 0,
      },
      { items: mesh.tiles, scratchRows: kernels.scratchRows, nanoseconds: 300 * form.count },
    );

    const add = (name: string, own: string, featured: boolean, read: () => Float64Array): void => {
      this.quantities.push({ name, unit: own, featured });
      this.readers.set(name, read);
    };
    const moment = (k: number, factor = 1): Float64Array =>
        mesh.read(this.moments.array(k)).map((value) => factor * value),
      quotient = (top: Float64Array, bottom: Float64Array): Float64Array =>
        top.map((value, i) => ratio(value, bottom[i]!));
    const summed = (row: number, first: number, end: number): Float64Array => {
      const sums = mesh.read(state.array(first * width + row));
      for (let node = first + 1; node < end; node++)
        for (const [i, value] of mesh.read(state.array(node * width + row)).entries()) sums[i]! += value;
      return sums;
    };
    const addVelocities = (prefix: string, first: number, end: number): void => {
      for (const [c, axis] of AXES.slice(0, components).entries())
        add(`${prefix}velocity_${axis}`, "m/s", !prefix, () =>
          quotient(summed(2 + c, first, end), summed(1, first, end)),
        );
    };
    add("density", "1/m³", true, () => moment(0));
    add("volume_fraction", "", true, () => moment(3, geometry.shape));
    for (const [name, k] of Object.entries(MEAN_DIAMETERS))
      add(name, "m", name !== "d10", () => quotient(moment(k + 1), moment(k)));
    addVelocities("", 0, nodes);
    for (let k = 0; (config.output.moments ?? true) && k < this.shown; k++)
      add(`moment_${k}`, "", false, () => moment(DIAMETER_MOMENTS + k, power(this.sizeUnit, k)));
    for (let node = 0; listed && node < nodes; node++) {
      add(`node_${node + 1}_weight`, "1/m³", false, () => mesh.read(listed.array(node)));
      add(`node_${node + 1}_diameter`, "m", false, () => mesh.read(listed.array(nodes + node)));
      addVelocities(`node_${node + 1}_`, node, node + 1);
    }
  }

  /** Call it when the state has changed. */
  forget(): void {
    this.isFresh = false;
  }

  field(name: string): Float64Array {
    this.refresh();
    return this.readers.get(name)!();
  }

  /** Over the mesh, or in unit volume if there is none. */
  totals(): Record<string, number> {
    this.refresh();
    const { mesh, form, problem } = this,
      { width, components = 0 } = form,
      sums = this.integrals(this.moments, this.moments.count),
      totals: Record<string, number> = { number: sums[0]!, volume: problem.geometry.shape * sums[3]! };
    for (const [name, k] of Object.entries(MEAN_DIAMETERS)) totals[name] = ratio(sums[k + 1]!, sums[k]!);
    for (const [k, sum] of sums.slice(DIAMETER_MOMENTS).entries())
      totals[`moment_${k}`] = sum * power(this.sizeUnit, k);
    const rows = components > 0 ? this.integrals(this.state, form.count) : [];
    for (const [c, axis] of AXES.slice(0, components).entries())
      totals[`momentum_${axis}`] =
        this.sizeUnit * rows.reduce((sum, own, row) => sum + (row % width === 2 + c ? own : 0), 0);
    if (problem.grid.cells.length === 0) return totals;
    const { min, max } = mesh.measure(this.moments.array(0));
    return { ...totals, min_density: min, max_density: max };
  }

  /** The sections' numbers or the moments, in the kernels' unit, averaged over the domain. */
  means(): number[] {
    this.refresh();
    const { min, max } = this.mesh.grid,
      volume = min.reduce((product, low, axis) => product * (max[axis]! - low), 1);
    const sums = this.form.pivots
      ? this.integrals(this.state, this.form.count)
      : this.integrals(this.moments, this.moments.count).slice(DIAMETER_MOMENTS);
    return sums.map((sum) => sum / volume);
  }

  /** At one place of the arrays: the number of particles, and the mean size that the highest moments give. */
  probe(place: number): { number: number; size: number } {
    this.survey.run();
    this.isFresh = false;
    const moment = (k: number): number => this.moments.array(DIAMETER_MOMENTS + k).values[place]!;
    return { number: moment(0), size: ratio(moment(this.shown - 1), moment(this.shown - 2)) };
  }

  private integrals(arrays: Arrays, count: number): number[] {
    return Array.from({ length: count }, (_, k) => this.mesh.measure(arrays.array(k)).integral);
  }

  private refresh(): void {
    if (!this.isFresh) this.survey.run();
    this.isFresh = true;
  }
}
