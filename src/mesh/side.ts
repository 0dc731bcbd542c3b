import type { KernelParameters } from "../runtime/runtime.js";
import { CartesianMesh } from "./cartesian.js";

/** The kernels' `Faces`. */
type FacesBlock = Pick<
  KernelParameters<"balanceSide">,
  | "along"
  | "across"
  | "firstCell"
  | "cellAlong"
  | "cellAcross"
  | "outward"
  | "firstFace"
  | "faceAcross"
  | "faceStride"
  | "spacing"
>;

/** The faces of one side of a Cartesian mesh. */
export class MeshSide {
  /** The faces as a mesh of their own, with one dimension fewer. */
  readonly mesh: CartesianMesh;
  readonly parameters: FacesBlock;
  /** The axes along which the side runs. */
  readonly others: number[];

  constructor(cells: CartesianMesh, axis: number, isHigh: boolean) {
    const { grid, steps, runtime } = cells,
      position = (isHigh ? grid.max : grid.min)[axis]!;
    this.others = grid.cells.map((_, other) => other).filter((other) => other !== axis);
    const across = (values: number[], point: number): number[] =>
      this.others.length > 0 ? this.others.map((other) => values[other]!) : [point];
    this.mesh = new CartesianMesh(
      runtime,
      { cells: across(grid.cells, 1), min: across(grid.min, 0), max: across(grid.max, 1) },
      { axes: this.others, normal: axis, position, isHigh },
    );
    const [along = 1, acrossCount = 1] = this.mesh.held,
      [cellAlong = 0, cellAcross = 0] = this.others.map((other) => steps[other]!);
    this.parameters = {
      along,
      across: acrossCount,
      cellAlong,
      cellAcross,
      firstCell: cells.origin + (isHigh ? (cells.held[axis]! - 1) * steps[axis]! : 0),
      outward: (isHigh ? 1 : -1) * steps[axis]!,
      firstFace: this.mesh.origin,
      faceAcross: this.mesh.steps[1]!,
      faceStride: this.mesh.stride,
      spacing: cells.spacing[axis]!,
    };
  }
}
