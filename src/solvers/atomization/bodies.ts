// The separate bodies of liquid, and which of them become point drops (Janodet 2022, section 5.2).
import { Body } from "../../generated/solvers.js";
import { type NodeKernel, pointersOf } from "../../mesh/simplex/dual.js";
import type { Block } from "../../runtime/heap.js";
import type { Job } from "../../runtime/runtime.js";
import type { AtomizationConfig } from "./keys.js";
import { rootOf } from "./problem.js";
import type { State } from "./state.js";
import type { SurfaceFinder } from "./surface.js";

export interface LiquidBody {
  /** The integral of the profile, which is what is conserved, and the smaller volume within its surface. */
  volume: number;
  enclosed: number;
  area: number;
  /** Of the sphere or disk of that integral. */
  diameter: number;
  place: number[];
  velocity: number[];
  /** The least distance of its surface from its centroid, over the largest. */
  roundness: number;
  /** Means along its surface. */
  cellSize: number;
  thickness: number;
  isAtInlet: boolean;
  isEndless: boolean;
  /** Whether it touches no side. */
  isFree: boolean;
}

const ballOf = (dimensions: number): number => Math.PI / (dimensions === 2 ? 4 : 6);
export const diameterOf = (volume: number, dimensions: number): number =>
  rootOf(Math.max(volume, 0) / ballOf(dimensions), dimensions);
export const volumeOf = (diameter: number, dimensions: number): number =>
  ballOf(dimensions) * diameter * diameter * (dimensions === 3 ? diameter : 1);

export class Bodies {
  private readonly rows: Block;
  private readonly finding: Job<"findBodies">;
  private readonly intruding: Job<"countIntruders">;
  private readonly removing: NodeKernel<"removeBodies">;

  constructor(
    private readonly state: State,
    private readonly finder: SurfaceFinder,
  ) {
    const { mesh, velocities } = state,
      { nodes } = mesh.room,
      { doubles, integers } = mesh.carve(),
      mostBodies = nodes / 2;
    this.rows = doubles(Body.entries * mostBodies);
    const arrays = pointersOf({
        velocities,
        rows: this.rows,
        owners: integers(nodes),
        queue: integers(nodes),
        places: doubles(3 * nodes),
      }),
      parameters = { surface: state.pointers.surface, markers: 0, mostBodies, clearance: 0, ...arrays };
    this.finding = mesh.serial("findBodies", parameters, 3);
    this.intruding = mesh.serial("countIntruders", parameters, 1);
    this.removing = mesh.overNodes("removeBodies", parameters, 2);
  }

  find(): LiquidBody[] {
    const { dimensions } = this.state.problem;
    this.finding.parameters.markers = this.finder.markers;
    return Array.from({ length: this.finding.run().count }, (_, body) => {
      const row = [...this.rows.values.subarray(Body.entries * body, Body.entries * (body + 1))],
        volume = row[Body.volume]!;
      return {
        volume,
        enclosed: row[Body.enclosed]!,
        area: row[Body.area]!,
        diameter: diameterOf(volume, dimensions),
        place: row.slice(Body.x, Body.x + 3),
        velocity: row.slice(Body.u, Body.u + 3),
        roundness: row[Body.farthest]! > 0 ? row[Body.nearest]! / row[Body.farthest]! : 0,
        cellSize: rootOf(row[Body.bulk]!, dimensions),
        thickness: row[Body.thickness]!,
        isAtInlet: row[Body.isAtInlet]! > 0,
        isEndless: row[Body.isEndless]! > 0,
        isFree: row[Body.isAtSide] === 0 && row[Body.isEndless] === 0,
      };
    });
  }

  /** Takes the bodies that meet equations 5.28 to 5.33 out of the profile, `most` at most. The surface must then be found anew. */
  take(
    { small, medium, roundness, clearance }: NonNullable<AtomizationConfig["conversion"]>,
    most: number,
  ): LiquidBody[] {
    const isAlone = (body: LiquidBody, index: number): boolean => {
      this.intruding.parameters.clearance = clearance * body.diameter + 4 * body.thickness;
      return this.intruding.runAt(index).count === 0;
    };
    let count = 0;
    const taken = this.find().filter((body, index) => {
      const cells = body.diameter / body.cellSize,
        isDue = cells < small || (cells < medium && 1 - body.roundness < roundness && isAlone(body, index));
      if (!isDue || body.isAtInlet || body.isEndless || !(body.volume > 0) || count === most) return false;
      this.rows.values[Body.entries * index + Body.isTaken] = 1;
      return ++count;
    });
    if (count > 0) this.removing();
    return taken;
  }
}
