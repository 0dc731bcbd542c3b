// A case's fields at the nodes of a simplex mesh, or at some of them.
import type { Field } from "../../case/field.js";
import { type Path, caseError } from "../../runtime/errors.js";
import type { Block } from "../../runtime/heap.js";
import { TILE } from "../../runtime/wasm.js";
import { brief } from "../../runtime/words.js";
import { describePlace } from "../unstructured/geometry.js";
import type { DualMesh } from "./dual.js";

export class NodeSampler {
  /** An array for each axis, `length` values apart, in the mesh's work space; and three more for results. */
  readonly places: Block;
  readonly results: Block;
  readonly length: number;
  private count = 0;

  constructor(private readonly mesh: DualMesh) {
    const work = mesh.carve();
    this.length = mesh.room.nodes;
    this.places = work.doubles(3 * this.length);
    this.results = work.doubles(3 * this.length);
  }

  get tiles(): number {
    return Math.ceil(this.count / TILE);
  }

  /** Chooses the nodes for the samples that follow at once. */
  choose(nodes?: ArrayLike<number>): void {
    const { length } = this,
      from = this.mesh.arrays.places.values,
      to = this.places.values;
    this.count = nodes?.length ?? this.mesh.nodes;
    for (let axis = 0; axis < 3; axis++) {
      for (let i = 0; i < this.count; i++) to[axis * length + i] = from[3 * (nodes?.[i] ?? i) + axis]!;
      to.fill(0, axis * length + this.count, axis * length + this.tiles * TILE);
    }
  }

  /** Moves the chosen points. */
  shift(axis: number, by: number): void {
    const { values } = this.places;
    for (let at = axis * this.length, end = at + this.count; at < end; at++) values[at]! += by;
  }

  /** The function gives a view that the next sample overwrites. It refuses a value that is not finite. */
  prepare(field: Field, path: Path): (time: number) => Float64Array {
    const fill = this.fillerOf(field);
    return (time) => {
      const values = this.results.values.subarray(0, this.count);
      fill(values, time);
      for (let i = 0; i < values.length; i++) {
        if (Number.isFinite(values[i])) continue;
        const place = describePlace(this.pointOf(i).slice(0, this.mesh.dimensions));
        throw caseError(path, `must be a finite number, but is ${values[i]} at ${place}, t = ${brief(time)}`);
      }
      return values;
    };
  }

  private pointOf(index: number): [number, number, number] {
    const { values } = this.places;
    return [values[index]!, values[this.length + index]!, values[2 * this.length + index]!];
  }

  private fillerOf(field: Field): (values: Float64Array, time: number) => void {
    const { source, constant } = field,
      { runtime } = this.mesh;
    if (constant !== undefined) return (values) => void values.fill(constant);
    if (typeof source === "function")
      return (values, time) => values.forEach((_, i) => (values[i] = Number(source(...this.pointOf(i), time))));
    const { code, depth } = field.programFor([0, 1, 2], []);
    const job = runtime.job(
      "evaluate",
      {
        program: runtime.doubles(code).pointer,
        time: 0,
        variables: this.places.pointer,
        variableCount: 3,
        stride: 8 * this.length,
        values: this.results.pointer,
      },
      { items: this.length / TILE, scratchRows: 3 + depth, nanoseconds: 3 * code.length },
    );
    return (_, time) => {
      job.items = this.tiles;
      job.parameters.time = time;
      job.run();
    };
  }
}
