// The nodes of the axisymmetric spray (Aggarwal, Fix, Lee and Sirignano 1983): x runs along the axis, and y is the radius.

@unmanaged
export class NodeLattice {
  /** The cells between the nodes. */
  axialCells: i32;
  radialCells: i32;
  inlet: f64;
  axialSpacing: f64;
  radialSpacing: f64;
  /** In an array over the nodes: the place of the first, and the values from a node to the next one outward. */
  origin: i32;
  pitch: i32;
}
