// What has arrived along the named boundaries of an unstructured mesh, and what has stayed there.
import type { Fields } from "../../../mesh/fields.js";
import type { CellList } from "../../../mesh/unstructured/cell-list.js";
import type { LinkedMesh } from "../../../mesh/unstructured/linked.js";
import { FaceRecord, SideRecords } from "../faces.js";
import type { Problem, Side } from "../problem.js";

const stickingOf = ({ isWall, returned }: Side): number => (isWall ? 1 - returned : 0);

class BoundaryRecord extends FaceRecord<CellList> {
  constructor(
    private readonly linked: LinkedMesh,
    side: Side,
  ) {
    super(linked.boundaries.get(side.name)!.arrays, side, `boundary ${side.name}`);
  }

  override fields(): Fields {
    const { midpoints, areas } = this.linked.geometry,
      { faces } = this.linked.boundaries.get(this.side.name)!,
      arrived = super.fields();
    const length = Float64Array.from(faces, (face) => areas[face]!);
    let passed = 0;
    return {
      x: Float64Array.from(faces, (face) => midpoints[2 * face]!),
      y: Float64Array.from(faces, (face) => midpoints[2 * face + 1]!),
      distance: length.map((own) => (passed += own) - own / 2),
      length,
      ...arrived,
      deposit: arrived.mass!.map((mass) => stickingOf(this.side) * mass),
    };
  }
}

export class Deposits extends SideRecords {
  constructor(mesh: LinkedMesh, { sides }: Problem) {
    const open = sides.filter(({ name, ghost }) => ghost === "empty" && mesh.boundaries.has(name));
    super(open.map((side) => new BoundaryRecord(mesh, side)));
  }

  override diagnostics(): Record<string, number> {
    const sticky = this.faces.filter(({ side }) => stickingOf(side) > 0);
    const deposits = sticky.map(
      (faces) => [`deposit_${faces.side.name}`, stickingOf(faces.side) * faces.totals()[1]] as const,
    );
    return { ...super.diagnostics(), ...Object.fromEntries(deposits) };
  }
}
