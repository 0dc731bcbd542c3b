// Kinetic fluxes on an unstructured mesh: see assembly/transport/unstructured.ts.
import type { Arrays } from "../../../mesh/cartesian.js";
import type { LinkedMesh } from "../../../mesh/unstructured/linked.js";
import type { Job } from "../../../runtime/runtime.js";
import { TILE } from "../../../runtime/wasm.js";
import { brief } from "../../../runtime/words.js";
import { Inlets } from "../inlets.js";
import type { NodeClosure } from "../node-closure.js";
import type { Domain, Parts, Transport } from "../schemes.js";

export class UnstructuredTransport implements Transport {
  stable = Infinity;
  speed = 0;
  repairs = 0;
  readonly sides = new Inlets();
  private fastestAt = -1;
  private readonly permutations: number;
  private readonly inverting: Job<"invertCells">;
  private readonly emitting: Job<"emitFromCells">;
  private readonly entering: Job<"enterAtBoundary">[];
  private readonly collecting: Job<"collectInCells">;

  constructor(
    private readonly mesh: LinkedMesh,
    { problem, closure, sides: records }: Parts<NodeClosure, Domain>,
    readonly rates: Arrays,
  ) {
    const { runtime, cells, sides } = mesh,
      { nodes, nodeRows, workRows, nanoseconds } = closure,
      { count } = closure.set;
    const store = (tiles: number, rows: number): number => runtime.allocate(tiles * rows * TILE).pointer;
    this.permutations = closure.method.name === "chyqmom" ? problem.components : 1;
    // The three jobs share this object.
    const parameters = {
      closure: closure.block.pointer,
      links: mesh.pointer,
      permutation: 0,
      hasSlopes: problem.config.scheme.order === 2,
      moments: 0,
      projected: 0,
      rates: rates.pointer,
      stride: cells.stride,
      nodes: store(cells.tiles, nodeRows),
      carried: store(cells.tiles * sides, nodes),
      fluxes: store(cells.tiles * sides + mesh.boundaryTiles, count),
    };
    const work = {
      items: cells.tiles,
      scratchRows: sides * (count + nodes) + nodes + 2 * nodeRows + workRows,
      nanoseconds: 2 * nanoseconds,
    };
    this.inverting = runtime.job("invertCells", parameters, work);
    this.emitting = runtime.job("emitFromCells", parameters, work);
    this.collecting = runtime.job("collectInCells", parameters, work);

    const shared = runtime.block("NodeTransfer", { ...parameters }).pointer;
    this.entering = [...mesh.boundaries].map(
      ([
        name,
        {
          pointer: faces,
          tiles: items,
          arrays: { stride },
        },
      ]) => {
        const { returned, normal, tangential, ghost } = problem.sides.find((side) => side.name === name)!,
          record = records.faces.find(({ side }) => side.name === name);
        const streamJob = (moments: Arrays, fluxes: Arrays): Job<"addBoundaryStream"> =>
          runtime.job(
            "addBoundaryStream",
            { closure: parameters.closure, faces, moments: moments.pointer, fluxes: fluxes.pointer, stride },
            { ...work, items },
          );
        return runtime.job(
          "enterAtBoundary",
          {
            ...{ cells: shared, faces, permutation: 0, returned, normal, tangential, stride, kept: 0, added: 1 },
            continues: ghost === "copy",
            inflow: record ? this.sides.add(record, closure, streamJob) : 0,
            arriving: record?.arriving.pointer ?? 0,
          },
          { ...work, items },
        );
      },
    );
  }

  evaluate(moments: Arrays, projected: Arrays, isSecondStage: boolean): void {
    const { parameters } = this.inverting,
      earlier = isSecondStage ? 0.5 : 0;
    let emptying = this.sides.highest();
    this.fastestAt = -1;
    this.speed = this.repairs = 0;
    parameters.moments = moments.pointer;
    parameters.projected = projected.pointer;
    for (let permutation = 0; permutation < this.permutations; permutation++) {
      parameters.permutation = permutation;
      this.repairs += this.inverting.run().repairs;
      const { highest, highestAt, lowest } = this.emitting.run();
      if (highest > emptying) [emptying, this.fastestAt] = [highest, highestAt];
      this.speed = Math.max(this.speed, -lowest);
      for (const job of this.entering) {
        job.parameters.permutation = permutation;
        job.parameters.kept = permutation > 0 ? 1 : earlier;
        job.parameters.added = (1 - earlier) / this.permutations;
        job.run();
      }
      this.collecting.run();
    }
    this.stable = 1 / emptying;
  }

  describeLimit(): string {
    return this.fastestAt < 0
      ? "the speed of the inflow"
      : `nodes of speeds up to ${brief(this.speed)} in ${this.mesh.cells.describeCell(this.fastestAt)}`;
  }
}
