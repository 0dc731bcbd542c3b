// The fields and integrals that users see, as formulas over the stored moments m0, m1 ..., run by the expression kernel.
// Their `t` is the density of vacuum, which may change during a run.
import { compileExpression } from "../../case/expression.js";
import type { Cells } from "../../mesh/cells.js";
import type { Quantity } from "../../mesh/fields.js";
import { AXES } from "../../mesh/grid.js";
import { binomials, power } from "../../moments/binomial.js";
import type { MomentSet } from "../../moments/moment-set.js";
import { caseError } from "../../runtime/errors.js";
import type { Block } from "../../runtime/heap.js";

/** The stored moments are those of (u - velocity)/scale. Only sets of one component have a frame of their own. */
export interface Frame {
  velocity: number;
  scale: number;
}

export const LAB_FRAME: Frame = { velocity: 0, scale: 1 };

/** A variance below this share of the second moment is round-off, and standardized moments have no meaning. */
const COLD = 1e-12;

/** sum_i (k over i) shift^(k - i) term_i, by Horner's rule. */
function shifted(terms: string[], shift: string): string {
  const factors = binomials(terms.length - 1);
  return terms.reduce((sum, term, i) => `(${sum} * ${shift} + ${factors[i]} * ${term})`);
}

interface Formula extends Quantity {
  text: string;
}

function formulas(set: MomentSet, frame: Frame, withMoments: boolean): Formula[] {
  const axes = AXES.slice(0, set.dimensions);
  const mean = (...factors: number[]): string => `(m${set.product(...factors)} / m0)`;
  const covariance = (i: number, j: number): string => `(${mean(i, j)} - ${mean(i)} * ${mean(j)})`;
  const list: Formula[] = [{ name: "density", unit: "", featured: true, text: "m0" }];
  const add = (name: string, unit: string, featured: boolean, text: string): void =>
    void list.push({ name, unit, featured, text });
  const addMean = (name: string, unit: string, featured: boolean, text: string): void =>
    add(name, unit, featured, `m0 > t ? ${text} : 0`);

  for (const [i, axis] of axes.entries()) addMean(`velocity_${axis}`, "m/s", true, `frame + scale * ${mean(i)}`);
  if (set.product(0, 0) !== undefined) {
    const variances = axes.map((_, i) => `scale^2 * max(${covariance(i, i)}, 0)`);
    for (const [i, axis] of axes.entries()) addMean(`variance_${axis}`, "m²/s²", axes.length === 1, variances[i]!);
    addMean("temperature", "m²/s²", axes.length > 1, `(${variances.join(" + ")}) / ${axes.length}`);
    for (const [i, j] of [
      [0, 1],
      [0, 2],
      [1, 2],
    ] as const) {
      if (j < axes.length && set.product(i, j) !== undefined)
        addMean(`covariance_${axes[i]}${axes[j]}`, "m²/s²", false, covariance(i, j));
    }
  }
  if (!withMoments) return list;
  if (set.dimensions > 1) {
    for (let index = 0; index < set.count; index++) add(set.name(index), "", false, `m${index}`);
    return list;
  }
  const upTo = (k: number, term: (i: number) => string): string[] => Array.from({ length: k + 1 }, (_, i) => term(i));
  for (let k = 0; k < set.count; k++) {
    const scaled = upTo(k, (i) => `m${i} * ${power(frame.scale, i)}`);
    add(set.name(k), "", k >= 1 && k <= 4, frame.velocity === 0 ? scaled[k]! : shifted(scaled, "frame"));
  }
  for (let k = 3; k < set.count; k++) {
    const central = `${shifted(
      upTo(k, (i) => `m${i}`),
      `-${mean(0)}`,
    )} / m0`;
    addMean(
      `standardized_${k}`,
      "",
      k <= 4,
      `(${covariance(0, 0)} > ${COLD} * ${mean(0, 0)} ? ${central} / ${covariance(0, 0)}^${k / 2} : 0)`,
    );
  }
  return list;
}

/** Derives fields from any arrays that hold one set of moments. */
export class MomentFields {
  readonly quantities: Quantity[];
  /** Densities up to this have no velocity. */
  vacuum = 0;
  private readonly texts: Map<string, string>;
  private readonly evaluators = new Map<string, (variables: number, time: number) => void>();
  /** Holds the field that was derived last. */
  readonly values: Block;

  constructor(
    private readonly mesh: Cells,
    readonly set: MomentSet,
    readonly frame: Frame,
    withMoments = mesh.dimensions < 3,
  ) {
    const list = formulas(set, frame, withMoments);
    this.quantities = list.map(({ name, unit, featured }) => ({ name, unit, featured }));
    this.texts = new Map(list.map(({ name, text }) => [name, text]));
    this.values = mesh.allocate(1);
  }

  field(name: string, moments: Block): Float64Array {
    return this.mesh.read(this.evaluate(this.texts.get(name)!, moments));
  }

  /** Mass, momentum, kinetic energy and the extremes of the density. */
  totals(moments: Block): Record<string, number> {
    const { set, mesh, frame } = this;
    const integral = (...axes: number[]): number =>
      mesh.measure(moments.part((set.product(...axes)! * mesh.stride) / 8, 0)).integral;
    const { integral: mass, min, max } = mesh.measure(moments);
    const totals: Record<string, number> = { mass };
    const axes = AXES.slice(0, set.dimensions);
    for (const [i, axis] of axes.entries())
      totals[`momentum_${axis}`] = frame.velocity * mass + frame.scale * integral(i);
    if (set.product(0, 0) === undefined) {
      const squares = axes.map((_, i) => `m${set.product(i)}^2`).join(" + ");
      totals.energy = mesh.measure(this.evaluate(`m0 > t ? (${squares}) / m0 : 0`, moments)).integral / 2;
    } else {
      const own = axes.reduce((sum, _, i) => sum + integral(i, i), 0) * frame.scale * frame.scale;
      totals.energy = own / 2 + frame.velocity * (totals.momentum_x! - (frame.velocity * mass) / 2);
    }
    return {
      ...totals,
      min_density: min,
      max_density: max,
      ...(this.texts.has("standardized_3") && { cold_cells: this.coldCells(moments) }),
    };
  }

  requireFinite(moments: Block): void {
    const sum = this.evaluate(this.set.exponents.map((_, k) => `0 * m${k}`).join(" + "), moments);
    if (Number.isNaN(this.mesh.measure(sum).integral))
      throw caseError(["initial"], `the moments overflow in ${this.mesh.describeCell(this.mesh.firstNotFinite(sum))}`);
  }

  /** How many cells hold particles of one velocity only, so that their standardized moments are undefined. */
  private coldCells(moments: Block): number {
    const cold = this.evaluate(`m0 > t and m2 / m0 - (m1 / m0)^2 <= ${COLD} * m2 / m0`, moments);
    return Math.round(this.mesh.measure(cold).integral / this.mesh.cellVolume);
  }

  /** The largest ratio of the mean velocity, in the moments' frame, to the deviation. Cold cells are left out. */
  largestDrift(moments: Block): number {
    const variance = "(m2 / m0 - (m1 / m0)^2)";
    return this.mesh.measure(
      this.evaluate(`m0 > t and ${variance} > ${COLD} * m2 / m0 ? abs(m1 / m0) / sqrt${variance} : 0`, moments),
    ).max;
  }

  private evaluate(text: string, moments: Block): Block {
    if (!this.evaluators.has(text)) {
      const variables = this.set.exponents.map((_, index) => `m${index}`);
      const constants = new Map([
        ["frame", this.frame.velocity],
        ["scale", this.frame.scale],
      ]);
      const program = compileExpression(text, { variables, timed: true, constants });
      this.evaluators.set(text, this.mesh.evaluator(program, this.set.count, this.values));
    }
    this.evaluators.get(text)!(moments.pointer, this.vacuum);
    return this.values;
  }
}
