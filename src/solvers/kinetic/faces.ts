// The faces of the sides that particles can enter or leave by, and the mass that has done so.
import type { Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import type { Cells } from "../../mesh/cells.js";
import type { Fields } from "../../mesh/fields.js";
import { AXES, cellCentre } from "../../mesh/grid.js";
import { MeshSide } from "../../mesh/side.js";
import type { Block } from "../../runtime/heap.js";
import { restoreNumbers, savedNumbers } from "../saved-numbers.js";
import type { Problem, Side } from "./problem.js";

/** What has arrived at the faces of one side, of any kind of mesh. */
export class FaceRecord<Faces extends Cells = Cells> {
  /** The mass flux onto each face in the step under way. */
  readonly arriving: Block;
  /** That of the last step, and its integral over time. */
  readonly record: Arrays;

  /** `key` is its name in a checkpoint. */
  constructor(
    readonly mesh: Faces,
    readonly side: Side,
    readonly key = side.name,
  ) {
    this.arriving = mesh.allocate(1);
    this.record = mesh.allocate(2);
  }

  /** Books `arriving` for a step that has succeeded. */
  commit(dt: number): void {
    const arriving = this.arriving.values,
      record = this.record.values,
      { length } = arriving;
    for (let i = 0; i < length; i++) record[length + i]! += dt * (record[i] = arriving[i]!);
  }

  /** Over the whole side: the present mass flow onto it, and all the mass that has come. */
  totals(): [flow: number, mass: number] {
    return [this.mesh.measure(this.record.array(0)).integral, this.mesh.measure(this.record.array(1)).integral];
  }

  fields(): Fields {
    return { mass_flux: this.mesh.read(this.record.array(0)), mass: this.mesh.read(this.record.array(1)) };
  }

  save(): Float64Array {
    return this.mesh.read(this.record, 2);
  }

  restore(values: Float64Array): void {
    this.mesh.write(this.record, values);
  }
}

export class SideFaces extends FaceRecord<CartesianMesh> {
  readonly parameters: MeshSide["parameters"];
  readonly others: number[];

  constructor(
    private readonly cells: CartesianMesh,
    side: Side,
  ) {
    const { mesh, parameters, others } = new MeshSide(cells, side.axis, side.isHigh);
    super(mesh, side);
    this.parameters = parameters;
    this.others = others;
  }

  override fields(): Fields {
    const arrived = super.fields(),
      { grid } = this.cells,
      along = this.mesh.grid.cells[0]!;
    const coordinate = (axis: number, face: number): number => {
      if (axis === this.side.axis) return (this.side.isHigh ? grid.max : grid.min)[axis]!;
      return cellCentre(grid, axis, axis === this.others[0] ? face % along : Math.floor(face / along));
    };
    const points = grid.cells.map(
      (_, axis) => [AXES[axis]!, arrived.mass!.map((_, face) => coordinate(axis, face))] as const,
    );
    return { ...Object.fromEntries(points), ...arrived };
  }
}

/** All the sides with faces of their own: walls, inflow and outflow. */
export class SideRecords<Faces extends FaceRecord = FaceRecord> {
  /** Part of the state. */
  readonly numbers = { mass_in: 0 };

  constructor(readonly faces: Faces[]) {}

  /** `inflow` is the mass that has entered in unit time. */
  commit(dt: number, inflow: number): void {
    for (const faces of this.faces) faces.commit(dt);
    this.numbers.mass_in += dt * inflow;
  }

  diagnostics(): Record<string, number> {
    if (this.faces.length === 0) return {};
    const result: Record<string, number> = { ...this.numbers, mass_out: 0 };
    for (const faces of this.faces) {
      const [flow, mass] = faces.totals();
      result.mass_out! += (1 - faces.side.returned) * mass;
      result[`mass_flow_${faces.side.name}`] = flow;
    }
    return result;
  }

  fields(): Record<string, Fields> {
    return Object.fromEntries(this.faces.map((faces) => [faces.side.name, faces.fields()]));
  }

  save(): Fields {
    return {
      ...savedNumbers(this.numbers),
      ...Object.fromEntries(this.faces.map((faces) => [faces.key, faces.save()])),
    };
  }

  restore(arrays: Fields): void {
    restoreNumbers(arrays, this.numbers);
    for (const faces of this.faces) faces.restore(arrays[faces.key]!);
  }
}

export class OpenSides extends SideRecords<SideFaces> {
  constructor(mesh: CartesianMesh, { sides }: Problem) {
    super(sides.filter((side) => side.ghost === "empty").map((side) => new SideFaces(mesh, side)));
  }
}

export function idleInletWarning({ name }: Side): string {
  return `Nothing enters through ${name}: its streams point out of the mesh, or their where holds at no face.`;
}
