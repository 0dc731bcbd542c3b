/** The faces of one side: `along` by `across` of them, and their places in the mesh's arrays and in the side's own. */
@unmanaged
export class Faces {
  along: i32;
  across: i32;
  firstCell: i32;
  cellAlong: i32;
  cellAcross: i32;
  /** From a cell to its ghost. */
  outward: i32;
  firstFace: i32;
  faceAcross: i32;
  faceStride: usize;
  spacing: f64;
}
