// An injector that releases the drops of a list, each at its own place and time.
import { Parcel } from "../../generated/solvers.js";
import { AXES } from "../../mesh/grid.js";
import { type Path, caseError } from "../../runtime/errors.js";
import type { Runtime } from "../../runtime/runtime.js";
import {
  type Injector,
  type Outlet,
  type Outlook,
  type Placement,
  type Progress,
  isDue,
  placementOf,
} from "./injector.js";
import type { ListConfig } from "./schema.js";

export class ListedDrops implements Injector {
  readonly outlook: Outlook;
  readonly reach = 0;
  private readonly columns: ListConfig["drops"]["columns"];
  private readonly placement: Placement;
  /** The rows that have drops, by their times. */
  private readonly rows: number[];

  /** The list's places are counted from the injector's, or from `origin` if it has no x. */
  constructor(
    config: ListConfig,
    readonly path: Path,
    origin: number,
  ) {
    const columns = (this.columns = config.drops.columns),
      { diameter, time, count } = columns;
    if (config.speed && AXES.some((axis) => columns[`velocity_${axis}`]))
      throw caseError([...path, "speed"], "the list gives the velocities already");
    if (config.direction && !config.speed)
      throw caseError([...path, "direction"], "it is the direction of speed, and does not turn the list");
    this.placement = placementOf(config, path, columns.x ? 0 : origin);
    this.rows = [...diameter.keys()].filter((row) => count?.[row] !== 0);
    if (time) this.rows.sort((a, b) => time[a]! - time[b]!);

    let [drops, surface, volume, flow] = [0, 0, 0, 0];
    for (const row of this.rows) {
      const size = diameter[row]!,
        area = this.countOf(row) * size * size;
      drops += this.countOf(row);
      surface += area;
      volume += area * size;
      flow += area * size * Math.sqrt(this.velocityOf(row).reduce((sum, part) => sum + part * part, 0));
    }
    const first = this.countOf(this.rows[0]!);
    this.outlook = {
      rate: 0,
      duration: 0,
      batch: drops,
      weight: this.rows.every((row) => this.countOf(row) === first) ? first : undefined,
      speed: flow / volume,
      radius: volume / surface / 2,
    };
  }

  *places(): Generator<number[]> {
    for (const row of this.rows) yield this.placeOf(row);
  }

  parcels(): number {
    return this.rows.length;
  }

  prepare(_: Runtime, outlet: Outlet): (progress: Progress, time: number, dt: number) => void {
    const { parcels } = outlet;
    return (progress, time, dt) => {
      for (; progress.next < this.rows.length; progress.next++) {
        const row = this.rows[progress.next]!,
          delay = this.timeOf(row) - time;
        if (!isDue(delay, dt)) return;
        // Parcels of one weight stand for a row as nearly as they can, and the next row makes up the difference.
        const weight = progress.weight || this.countOf(row),
          owed = this.countOf(row) / weight,
          count = Math.floor(progress.carry + owed),
          values = [...this.placeOf(row), ...this.velocityOf(row)];
        progress.carry += owed - count;
        progress.made += count;
        values[Parcel.weight] = weight;
        values[Parcel.radius] = this.columns.diameter[row]! / 2;
        values[Parcel.delay] = Math.max(delay, 0);
        outlet.append(count, (_, piece) => parcels.add(values, piece));
      }
    };
  }

  private countOf(row: number): number {
    return this.columns.count?.[row] ?? 1;
  }

  private timeOf(row: number): number {
    return this.placement.start + (this.columns.time?.[row] ?? 0);
  }

  private placeOf(row: number): number[] {
    return AXES.map((axis, k) => this.placement.position[k]! + (this.columns[axis]?.[row] ?? 0));
  }

  private velocityOf(row: number): number[] {
    const speed = this.placement.speedAt(this.timeOf(row));
    return AXES.map((axis, k) => this.columns[`velocity_${axis}`]?.[row] ?? speed * this.placement.direction[k]!);
  }
}
