// A case's powder, as the nodes that the method starts from.
import { power } from "../../moments/binomial.js";
import { type Distribution, momentsOf } from "../../moments/distributions.js";
import { invert } from "../../moments/invert.js";
import { SpumeError, caseError } from "../../runtime/errors.js";
import { pow } from "../../runtime/math.js";
import type { Runtime } from "../../runtime/runtime.js";
import { brief } from "../../runtime/words.js";
import { type DustyConfig, MOST_NODES } from "./schema.js";

const USUAL_NODES = 3;
/** A distribution becomes its Gauss rule of this many sizes, from which the moments of fractional order are taken. */
const CLASSES = 10;
/** An unbounded distribution's tail is cut off where it holds less than this share of the volume. */
const TAIL = 1e-4;
/** The default `max_diameter` over the largest size: of a distribution with an upper end, and of any other. */
const MARGIN = 1.1,
  HEADROOM = 3;

/** Diameters, ascending, with their shares of the volume. */
export interface SizeClasses {
  diameters: number[];
  shares: number[];
}

type Particles = NonNullable<DustyConfig["particles"]>;

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

function classesOf(diameters: ArrayLike<number>, volumes: ArrayLike<number>): SizeClasses {
  const merged = new Map<number, number>();
  for (let k = 0; k < diameters.length; k++)
    if (volumes[k]! > 0) merged.set(diameters[k]!, (merged.get(diameters[k]!) ?? 0) + volumes[k]!);
  const sorted = [...merged].sort(([a], [b]) => a - b),
    total = sum([...merged.values()]);
  return { diameters: sorted.map(([diameter]) => diameter), shares: sorted.map(([, volume]) => volume / total) };
}

function weightedMoments(weights: number[], points: number[], count: number): number[] {
  return Array.from({ length: count }, (_, k) => sum(weights.map((weight, i) => weight * power(points[i]!, k))));
}

function discretized(sizes: Distribution): SizeClasses {
  const path = ["particles", "sizes"];
  try {
    const { weights, abscissas } = invert(momentsOf(sizes, 2 * CLASSES), { method: "qmom" }),
      volumes = Array.from(weights, (weight, k) => weight * power(abscissas[k]!, 3));
    if (sum(Array.from(weights, (weight, k) => (abscissas[k]! > 0 ? 0 : weight))) > 0.01)
      throw caseError(path, "over 1 % of the particles have no positive size; use a lognormal or a gamma distribution");
    const { diameters, shares } = classesOf(abscissas, volumes),
      count = shares.filter((_, k) => sum(shares.slice(k)) > TAIL).length;
    return classesOf(diameters.slice(0, count), shares);
  } catch (error) {
    throw error instanceof SpumeError && !error.path ? caseError(path, error.message) : error;
  }
}

function givenClasses({ sizes, diameter, shares }: Particles): SizeClasses {
  if (!sizes === !diameter) throw caseError(["particles"], "give either sizes or diameter");
  const wanted = diameter?.length ?? 0;
  if (shares ? shares.length !== wanted : wanted > 1)
    throw caseError(["particles", "shares"], "give one share of the volume for each entry of particles.diameter");
  return diameter ? classesOf(diameter, shares ?? [1]) : discretized(sizes!);
}

/** The largest size that a distribution is known to hold. */
function upperEnd(sizes: Distribution | undefined): number {
  if (sizes?.name === "mixture") return sizes.parts.reduce((most, part) => Math.max(most, upperEnd(part)), 0);
  if (sizes?.name !== "table") return sizes && "max" in sizes ? (sizes.max ?? 0) : 0;
  const values = Array.from(sizes.values),
    cumulative = values.length === sizes.edges.length;
  return Math.max(
    ...values.map((value, k) =>
      (cumulative ? (values[k + 1] ?? value) !== value : value > 0) ? sizes.edges[k + 1]! : 0,
    ),
  );
}

export class Powder {
  readonly nodes: number;
  /** q, and the number of moments of (m/m_max)^(1/q). */
  readonly root: number;
  readonly moments: number;
  readonly largest: number;
  readonly density: number;
  readonly packed: number;
  /** As the case gives it. */
  readonly classes: SizeClasses;
  readonly label: string;
  readonly binned: boolean;
  readonly pointer: number;

  constructor(runtime: Runtime, { method, particles: given, friction, collisions, vacuum }: DustyConfig) {
    // A gas alone carries one node, which stays empty.
    const particles = given ?? { density: 1, heat_capacity: 1, diameter: [1], packing_limit: 0.65 };
    this.classes = givenClasses(particles);
    const { diameters, shares } = this.classes,
      listed = particles.diameter && diameters.length <= MOST_NODES ? diameters.length : USUAL_NODES,
      coarsest = Math.max(diameters.at(-1)!, upperEnd(particles.sizes));
    this.largest = particles.max_diameter ?? (coarsest > diameters.at(-1)! ? MARGIN : HEADROOM) * coarsest;
    if (!(coarsest < this.largest))
      throw caseError(
        ["particles", "max_diameter"],
        `must be above every size, but the powder reaches ${brief(coarsest, 4)} m`,
      );
    this.density = particles.density;
    this.packed = particles.packing_limit;
    if (!(friction.critical_fraction < this.packed))
      throw caseError(["friction", "critical_fraction"], `must be below particles.packing_limit, ${this.packed}`);

    const wanted =
      method.name === "monodisperse" ? 1 : (method.nodes ?? (method.name === "bins" ? listed : USUAL_NODES));
    // A powder of few sizes never has more.
    const most = Math.min(wanted, diameters.length);
    this.root = method.name === "gqmom" && most > 1 ? method.q : 1;
    const start =
      most === diameters.length
        ? this.classes
        : method.name === "gqmom" && most > 1
          ? this.closed(most)
          : this.gauss(most);
    this.nodes = start.diameters.length;
    if (this.nodes === 1) this.root = 1;
    this.binned = method.name === "bins" && this.nodes > 1;
    this.moments = this.binned ? this.nodes : Math.max(2 * this.nodes - 1, 1 + this.root * (this.nodes - 1), 2);
    this.label =
      method.name === "monodisperse"
        ? method.name
        : `${method.name} (${this.nodes} ${this.nodes > 1 ? "nodes" : "node"}${this.root !== 2 && !this.binned && this.nodes > 1 ? `, q = ${this.root}` : ""})`;

    // 1e5 particles in a cubic metre is next to nothing of a fine dust, but a thick cloud of gravel.
    const perVolume = sum(shares.map((share, k) => share / volumeOf(diameters[k]!))),
      leastNumber = vacuum.number_density ?? Math.min(1e5, 10 * vacuum.volume_fraction * perVolume);
    this.pointer = runtime.block("DustyPowder", {
      nodes: this.nodes,
      root: this.root,
      moments: this.moments,
      binned: this.binned,
      start: runtime.doubles([...start.diameters.map((diameter) => this.sizeOf(diameter)), ...start.shares]).pointer,
      largestDiameter: this.largest,
      density: this.density,
      capacity: particles.heat_capacity,
      leastFraction: vacuum.volume_fraction,
      leastWeight: leastNumber * volumeOf(this.largest),
      packed: this.packed,
      critical: friction.critical_fraction,
      friction: friction.pressure,
      rise: friction.exponents[0]!,
      divergence: friction.exponents[1]!,
      restitution: collisions.restitution ?? -1,
      impactSpeed: collisions.impact_speed,
      plasticSpeed: collisions.plastic_speed,
    }).pointer;
  }

  /** Beta-GQMOM with any number of `nodes`, from the moments that `known` nodes carry of some sizes x = (m/m_max)^(1/q). */
  continued(numbers: number[], sizes: number[], known: number, nodes: number): SizeClasses {
    const moments = weightedMoments(numbers, sizes, Math.max(2 * known - 1, this.root + 1)),
      { weights, abscissas } = invert(moments, { method: "gqmom-beta", support: [0, 1], nodes });
    return classesOf(
      abscissas.map((size) => this.largest * pow(size, this.root / 3)),
      weights.map((weight, k) => weight * power(abscissas[k]!, this.root)),
    );
  }

  private sizeOf(diameter: number): number {
    return pow(diameter / this.largest, 3 / this.root);
  }

  /** The nodes of the powder's own moments. */
  private closed(nodes: number): SizeClasses {
    const sizes = this.classes.diameters.map((diameter) => this.sizeOf(diameter)),
      weights = this.classes.shares.map((share, k) => share / power(sizes[k]!, this.root));
    return this.continued(weights, sizes, nodes, nodes);
  }

  /** The Gauss rule of the distribution by volume, which keeps d43 with any number of bins. */
  private gauss(nodes: number): SizeClasses {
    const { weights, abscissas } = invert(weightedMoments(this.classes.shares, this.classes.diameters, 2 * nodes));
    return classesOf(abscissas, weights);
  }
}

function volumeOf(diameter: number): number {
  return (Math.PI / 6) * power(diameter, 3);
}
