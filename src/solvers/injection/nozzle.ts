// An injector that draws its drops from a distribution: a burst, pulses or a stream. See assembly/injection/launch.ts.
import { pointwise } from "../../case/pointwise.js";
import { sizeNodes } from "../../case/size-nodes.js";
import { NozzleCone } from "../../generated/solvers.js";
import type { Distribution } from "../../moments/distributions.js";
import { type Path, caseError } from "../../runtime/errors.js";
import type { Runtime } from "../../runtime/runtime.js";
import { listed } from "../../runtime/words.js";
import { SPHERE } from "../drag.js";
import {
  type Injector,
  type Outlet,
  type Outlook,
  type Placement,
  type Progress,
  isDue,
  placementOf,
} from "./injector.js";
import { MOST_PARCELS, type NozzleConfig, type SprayConfig } from "./schema.js";

const AMOUNTS = ["rate", "mass_flow", "count", "mass"] as const;
/** A burst has a parcel for each drop by default, up to this many. */
const USUAL_BATCH = 1000;
/** A rate or a speed that changes is looked at this often for its peak. */
const LOOKS = 256;
const MOST_PULSES = 1e9;

/** The ascending radii of a distribution, their shares by number, and the means of their squares and cubes. */
function spectrumOf(sizes: Distribution) {
  const { weights, abscissas } = sizeNodes(sizes, 3),
    order = [...weights.keys()].filter((k) => abscissas[k]! > 1e-60).sort((a, b) => abscissas[a]! - abscissas[b]!),
    total = order.reduce((sum, k) => sum + weights[k]!, 0),
    radii = order.map((k) => abscissas[k]! / 2),
    shares = order.map((k) => weights[k]! / total),
    mean = (of: (radius: number) => number): number => radii.reduce((sum, r, k) => sum + shares[k]! * of(r), 0);
  return { radii, shares, square: mean((r) => r * r), cube: mean((r) => r * r * r) };
}

function geometryOf({ radius = [0], cone = [0], length = 0 }: NozzleConfig, path: Path) {
  const [innerRadius, outerRadius] = radius.length > 1 ? radius : [0, radius[0]],
    [innerAngle, outerAngle] = cone.length > 1 ? cone : [0, cone[0]],
    refuse = (key: string, problem: string): Error => caseError([...path, key], problem);
  if (innerRadius! > outerRadius!) throw refuse("radius", "the inner radius comes first");
  if (cone.some((angle) => Math.abs(angle) > Math.PI))
    throw refuse("cone", "angles are in radians from the axis, up to pi. For 20 degrees write 20 * pi / 180");
  if (innerAngle! > outerAngle!)
    throw refuse("cone", cone.length > 1 ? "the smaller angle comes first" : "must not be negative");
  const kind = cone.length > 1 ? NozzleCone.sheet : outerRadius! > 0 ? NozzleCone.apex : NozzleCone.solid;
  if (kind === NozzleCone.apex && outerAngle! >= Math.PI / 2)
    throw refuse("cone", "a solid cone from an orifice must be narrower than pi/2. Give two angles instead");
  return {
    ...{ innerRadius: innerRadius!, outerRadius: outerRadius!, length },
    ...{ cone: kind, innerAngle: innerAngle!, outerAngle: outerAngle! },
  };
}

export class Nozzle implements Injector {
  readonly outlook: Outlook;
  readonly reach: number;
  private readonly placement: Placement;
  private readonly geometry: ReturnType<typeof geometryOf>;
  private readonly spectrum: ReturnType<typeof spectrumOf>;
  private readonly isFlow: boolean;
  private readonly isMass: boolean;
  private readonly end: number;
  /** The drops of a burst, or those in a second. */
  private readonly dropsAt: (time: number) => number;

  constructor(
    private readonly config: NozzleConfig,
    readonly path: Path,
    private readonly spray: SprayConfig,
    origin: number,
  ) {
    const given = AMOUNTS.filter((key) => config[key] !== undefined),
      { period, parcels, sizes, variance = 0 } = config;
    if (given.length !== 1) {
      const found = given.length > 0 ? `, not ${listed(given, "and")}` : "";
      throw caseError(path, `give one of ${listed(AMOUNTS)}${found}; or a list of drops`);
    }
    if (!sizes) throw caseError([...path, "sizes"], "this key is required");
    const key = given[0]!,
      amount = config[key]!,
      { position, start, speedAt } = (this.placement = placementOf(config, path, origin)),
      { cube, square } = (this.spectrum = spectrumOf(sizes));
    this.geometry = geometryOf(config, path);
    this.reach = this.geometry.outerRadius;
    this.isFlow = typeof amount !== "number";
    this.isMass = key.startsWith("mass");
    this.end = config.end ?? Infinity;
    if (this.end <= start) throw caseError([...path, "end"], `must be later than the start, ${start}`);
    if (parcels !== undefined && !this.isStream && !(Number.isInteger(parcels) && parcels <= MOST_PARCELS))
      throw caseError([...path, "parcels"], `a burst or a pulse has a whole number of parcels, up to ${MOST_PARCELS}`);
    if (parcels !== undefined && spray.parcels.weight !== undefined)
      throw caseError(
        [...path, "parcels"],
        "parcels.weight fixes the number of parcels already; give one or the other",
      );
    const span = Math.max(Math.min(this.end, spray.time.end) - start, 0);
    if (span / (period ?? Infinity) > MOST_PULSES)
      throw caseError([...path, "period"], `this gives more than ${MOST_PULSES} pulses`);

    const amountAt = typeof amount === "number" ? () => amount : pointwise(amount, [...path, key], { least: 0 }),
      perUnit = this.isMass ? 1 / (SPHERE * spray.particles.density * cube) : 1;
    this.dropsAt = (time) => perUnit * amountAt(position, time);
    const peakOf = (at: (time: number) => number): number =>
        Math.max(...Array.from({ length: LOOKS }, (_, k) => at(start + ((k + 0.5) * span) / LOOKS))),
      peak = peakOf(this.dropsAt),
      batch = this.isFlow ? peak * (period ?? 0) : peak;
    this.outlook = {
      rate: this.isFlow ? peak : peak / (period ?? Infinity),
      duration: this.end - start,
      batch,
      weight: parcels && peak > 0 ? (batch || peak) / parcels : undefined,
      speed: peakOf(speedAt) + Math.sqrt(variance),
      radius: cube / square,
    };
  }

  places(): number[][] {
    const { position, direction } = this.placement;
    return [position, position.map((place, axis) => place + this.geometry.length * direction[axis]!)];
  }

  parcels(wanted: number): number {
    const { parcels, period } = this.config;
    if (parcels !== undefined || this.isStream) return parcels ?? wanted;
    const usual = this.isFlow ? wanted * period! : this.outlook.batch;
    return Math.min(Math.max(Math.round(usual), 1), USUAL_BATCH);
  }

  prepare(runtime: Runtime, outlet: Outlet, index: number): (progress: Progress, time: number, dt: number) => void {
    const { config, placement, spectrum, isFlow } = this,
      { radii, cube } = spectrum,
      // Parcels of equal mass resolve the few large drops that hold most of it, and inject it exactly.
      isByVolume = this.isMass && !outlet.parcels.areAlike;
    let sum = 0;
    const shares = spectrum.shares.map(
      (share, k) => (sum += isByVolume ? (share * radii[k]! * radii[k]! * radii[k]!) / cube : share),
    );
    const nozzle = runtime.block("Nozzle", {
      ...this.geometry,
      placement: runtime.doubles([...placement.position, ...placement.direction]).pointer,
      deviation: Math.sqrt(config.variance ?? 0),
      radii: runtime.doubles(radii).pointer,
      shares: runtime.doubles(shares).pointer,
      sizes: radii.length,
      isRandom: config.sampling === "random",
      isFlowing: isFlow && this.geometry.length === 0,
      isByVolume,
    });
    const timing = { delay: 0, interval: 0, earliest: 0, latest: 0 },
      amounts = { made: 0, count: 0, batch: 0, skipped: 0, amount: 0, speed: 0 };
    const job = runtime.job(
      "launchParcels",
      {
        nozzle: nozzle.pointer,
        store: outlet.parcels.pointer,
        seed: this.spray.seed,
        injector: index,
        ...amounts,
        ...timing,
      },
      { items: 1, scratchRows: 2, nanoseconds: 0, serial: true },
    );

    /** `drops` are born from `earliest` to `latest` after the step's start, as `parcels` unless all have one weight. */
    const launch = (
      progress: Progress,
      time: number,
      drops: number,
      parcels: number,
      earliest: number,
      latest: number,
    ): void => {
      if (drops === 0) return;
      const owed = progress.weight > 0 ? drops / progress.weight : parcels,
        interval = (latest - earliest) / owed,
        first = earliest + (1 - progress.carry) * interval,
        count = Math.floor(progress.carry + owed);
      progress.carry += owed - count;
      if (count === 0) return;
      const amount = progress.weight || (drops / owed) * (isByVolume ? cube : 1),
        speed = placement.speedAt(time + (earliest + latest) / 2),
        batch = this.isStream ? 0 : count;
      outlet.append(count, (done, piece) => {
        const own = { made: progress.made + done, count: piece, skipped: done, delay: first + done * interval };
        Object.assign(job.parameters, own, { batch, amount, speed, interval, earliest, latest });
        job.run();
      });
      progress.made += count;
    };

    if (this.isStream)
      return (progress, time, dt) => {
        const earliest = Math.max(placement.start - time, 0),
          latest = Math.min(this.end - time, dt),
          span = latest - earliest;
        if (!(span > 0)) return;
        const drops = this.dropsAt(time + earliest + span / 2) * span;
        launch(progress, time, drops, progress.parcels * span, earliest, latest);
      };
    // A pulse of a flow leaves in the middle of the period that it stands for.
    const { period = 0 } = config;
    return (progress, time, dt) => {
      for (; period > 0 || progress.next === 0; progress.next++) {
        const at = placement.start + (progress.next + (isFlow ? 0.5 : 0)) * period,
          delay = Math.max(at - time, 0);
        if (!(at < this.end && isDue(at - time, dt))) return;
        launch(progress, time, this.dropsAt(at) * (isFlow ? period : 1), progress.parcels, delay, delay);
      }
    };
  }

  private get isStream(): boolean {
    return this.isFlow && this.config.period === undefined;
  }
}
