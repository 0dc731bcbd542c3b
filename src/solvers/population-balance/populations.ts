// Particles as a case gives them: at the start, in a feed, through an inlet, or as nuclei.
import { type Field, ONE } from "../../case/field.js";
import { type Pointwise, pointwise } from "../../case/pointwise.js";
import { sizeNodes } from "../../case/size-nodes.js";
import { areMeasured } from "../../case/sizes.js";
import { power } from "../../moments/binomial.js";
import { invert } from "../../moments/invert.js";
import type { Nodes } from "../../moments/recurrence.js";
import { exp, log } from "../../moments/special.js";
import { type Path, caseError } from "../../runtime/errors.js";
import { POWERS, type PopulationConfig } from "./schema.js";

/** How diameters relate to the other sizes. */
export interface Geometry {
  /** Volume over the cube of the diameter. */
  shape: number;
  /** Of the diameter, in the case's coordinate. */
  power: number;
}

export interface Sample {
  density: number;
  /** Weights that sum to 1, and diameters that are still to be multiplied by `scale`. */
  nodes: Nodes;
  scale: number;
  velocity: number[];
}

export function meanPower({ weights, abscissas }: Nodes, order: number, factor = 1): number {
  return weights.reduce((sum, weight, i) => sum + weight * power(factor * abscissas[i]!, order), 0);
}

/** The diameter of a length, an area d^2 or a volume. */
export function diameterOf(size: number, { shape, power }: Geometry): number {
  return power === 1 ? size : power === 2 ? Math.sqrt(size) : exp(log(size / shape) / 3);
}

/** Nodes that have all of these moments. An odd number of them needs a continuation. */
function nodesOfMoments(moments: number[], geometry: Geometry, path: Path): Nodes {
  const { status, weights, abscissas, momentsUsed } = invert(moments, {
    method: moments.length % 2 ? "gqmom-gamma" : "qmom",
    support: "positive",
  });
  if (status === "unrealizable")
    throw caseError(
      path,
      `no distribution of sizes has these moments: that of order ${momentsUsed} is the first to fail`,
    );
  return {
    weights: weights.map((weight) => weight / moments[0]!),
    abscissas: abscissas.map((size) => diameterOf(size, geometry)),
  };
}

export class Population {
  /** The amount as given, and the number of particles in a unit of it. */
  readonly amount: Field;
  readonly givenMoments?: number;
  readonly usesTime: boolean;
  readonly hasVelocity: boolean;
  private readonly nodes?: Nodes;
  private readonly meanVolume?: number;
  private readonly fields: Record<"where" | "amount" | "scale", Pointwise> &
    Record<"velocity" | "moments", Pointwise[]>;

  /** `order` is the highest power of the diameter whose mean must be right. */
  constructor(
    config: Partial<PopulationConfig>,
    readonly path: Path,
    private readonly geometry: Geometry,
    order: number,
  ) {
    const { where = ONE, density, volume_fraction: fraction, sizes, coordinate = "length", scale = ONE } = config,
      { velocity = [], moments = [] } = config;
    if (config.moments && (density || fraction || sizes || config.scale))
      throw caseError(
        [...path, "moments"],
        "the moments take the place of the density and the sizes; give one or the other",
      );
    if (!config.moments && !sizes) throw caseError([...path, "sizes"], "this key is required");
    if (!config.moments && !density === !fraction)
      throw caseError([...path, "density"], "give either density, the number in unit volume, or volume_fraction");
    if (sizes && areMeasured(sizes) && coordinate !== "length")
      throw caseError([...path, "coordinate"], "a table's sizes are diameters");

    this.amount = density ?? fraction ?? moments[0]!;
    this.givenMoments = config.moments?.length;
    this.usesTime = [where, this.amount, scale, ...velocity].some((field) => field.usesTime);
    this.hasVelocity = velocity.length > 0;
    if (sizes) {
      const own = { ...geometry, power: POWERS[coordinate] },
        { weights, abscissas } = sizeNodes(sizes, order / own.power);
      this.nodes = { weights, abscissas: abscissas.map((size) => diameterOf(size, own)) };
      if (fraction) this.meanVolume = geometry.shape * meanPower(this.nodes, 3);
    }
    this.fields = {
      where: pointwise(where, [...path, "where"]),
      amount: pointwise(this.amount, [...path, density ? "density" : fraction ? "volume_fraction" : "moments"], {
        least: 0,
      }),
      scale: pointwise(scale, [...path, "scale"], { above: 0 }),
      velocity: velocity.map((field, axis) => pointwise(field, [...path, "velocity", axis])),
      moments: moments.map((field, k) => pointwise(field, [...path, "moments", k], { least: 0 })),
    };
  }

  /** What a unit of the amount holds. It is missing outside `where`. */
  unitAt(point: readonly number[], time: number): Sample | undefined {
    const { fields } = this;
    if (!fields.where(point, time)) return undefined;
    const scale = fields.scale(point, time),
      moments = fields.moments.map((field) => field(point, time));
    const nodes = this.nodes ?? nodesOfMoments(moments, this.geometry, [...this.path, "moments"]);
    return {
      density: this.meanVolume ? 1 / (this.meanVolume * scale * scale * scale) : 1,
      nodes,
      scale,
      velocity: fields.velocity.map((field) => field(point, time)),
    };
  }

  /** Missing where there are no particles. */
  at(point: readonly number[], time: number): Sample | undefined {
    const unit = this.unitAt(point, time),
      amount = unit ? this.fields.amount(point, time) : 0;
    return amount > 0 ? { ...unit!, density: amount * unit!.density } : undefined;
  }
}
