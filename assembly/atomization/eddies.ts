// The eddy viscosity rho C^2 Delta^2 |S| of Smagorinsky, with Delta = V^(1/D). The dynamic form, Germano's
// and Lilly's, takes C^2 = <L:M>/<M:M>, where <> is the mean by volume over a node and its neighbours, and
//
//     L = <u u> - <u><u> without its trace,   M = 2 Delta^2 (<|S| S> - 4 |<S>| <S>).
import { Doubles, Rows } from "../lanes/tile";
import { Triples, clearDoubles } from "../simplex/mesh";
import { TwoFluids } from "./fluids";
import { Surface } from "./surface";

const MOST_CONSTANT = 0.23;
/** A node's record: S as xx, yy, zz, xy, xz and yz; |S|; and L:M and M:M. */
const RATE = 6,
  MATCH = 7,
  NORM = 8,
  RECORD = 9;


@unmanaged
export class EddyModel {
  surface: Surface;
  fluids: TwoFluids;
  velocities: Triples;
  gradients: Triples;
  /** C, or 0 for the dynamic form. */
  constant: f64;
  records: Doubles;
  eddies: Doubles;


  @inline widthSquared(node: i32): f64 {
    const mesh = this.surface.mesh,
      width = mesh.sizeOf(mesh.volumes[node]);
    return width * width;
  }
}


@inline function contracted(a: Doubles, b: Doubles): f64 {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + 2 * (a[3] * b[3] + a[4] * b[4] + a[5] * b[5]);
}

/** Over nodes, as all of these are. */
export function findStrains(p: EddyModel, from: i32, to: i32): void {
  for (let node = from; node < to; node++) {
    const strain = p.records.after(RECORD * node),
      u = p.gradients.at(3 * node),
      v = p.gradients.at(3 * node + 1),
      w = p.gradients.at(3 * node + 2);
    strain[0] = u.x;
    strain[1] = v.y;
    strain[2] = w.z;
    strain[3] = 0.5 * (u.y + v.x);
    strain[4] = 0.5 * (u.z + w.x);
    strain[5] = 0.5 * (v.z + w.y);
    strain[RATE] = sqrt(2 * contracted(strain, strain));
  }
}

/** Scratch: two rows. */
export function compareScales(p: EddyModel, from: i32, to: i32, scratch: Rows): void {
  const mesh = p.surface.mesh,
    stress = changetype<Doubles>(scratch),
    strain = stress.after(6),
    model = stress.after(12);
  for (let node = from; node < to; node++) {
    const own = p.velocities.at(node),
      end = mesh.linkStarts[node + 1];
    // Velocities count from the node's own, so that a fast uniform flow costs no digits.
    let total = 0.0,
      u = 0.0,
      v = 0.0,
      w = 0.0,
      uu = 0.0,
      vv = 0.0,
      ww = 0.0,
      uv = 0.0,
      uw = 0.0,
      vw = 0.0;
    clearDoubles(strain, 12);
    for (let link = mesh.linkStarts[node]; link <= end; link++) {
      const other = link < end ? mesh.neighbours[link] : node,
        volume = mesh.volumes[other],
        record = p.records.after(RECORD * other),
        rated = volume * record[RATE],
        x = p.velocities.at(other).x - own.x,
        y = p.velocities.at(other).y - own.y,
        z = p.velocities.at(other).z - own.z;
      total += volume;
      u += volume * x;
      v += volume * y;
      w += volume * z;
      uu += volume * x * x;
      vv += volume * y * y;
      ww += volume * z * z;
      uv += volume * x * y;
      uw += volume * x * z;
      vw += volume * y * z;
      for (let k = 0; k < 6; k++) {
        strain[k] += volume * record[k];
        model[k] += rated * record[k];
      }
    }
    const share = 1 / total;
    stress[0] = share * (uu - share * u * u);
    stress[1] = share * (vv - share * v * v);
    stress[2] = share * (ww - share * w * w);
    stress[3] = share * (uv - share * u * v);
    stress[4] = share * (uw - share * u * w);
    stress[5] = share * (vw - share * v * w);
    const pressure = (stress[0] + stress[1] + stress[2]) / mesh.dimensions,
      rate = share * sqrt(2 * contracted(strain, strain)),
      scale = 2 * share * p.widthSquared(node);
    for (let k = 0; k < mesh.dimensions; k++) stress[k] -= pressure;
    for (let k = 0; k < 6; k++) model[k] = scale * (model[k] - 4 * rate * strain[k]);
    p.records[RECORD * node + MATCH] = mesh.volumes[node] * contracted(stress, model);
    p.records[RECORD * node + NORM] = mesh.volumes[node] * contracted(model, model);
  }
}

export function findEddyViscosities(p: EddyModel, from: i32, to: i32): void {
  const mesh = p.surface.mesh,
    records = p.records;
  for (let node = from; node < to; node++) {
    let square = p.constant * p.constant;
    if (square == 0) {
      let match = records[RECORD * node + MATCH],
        norm = records[RECORD * node + NORM];
      for (let link = mesh.linkStarts[node], end = mesh.linkStarts[node + 1]; link < end; link++) {
        match += records[RECORD * mesh.neighbours[link] + MATCH];
        norm += records[RECORD * mesh.neighbours[link] + NORM];
      }
      if (match > 0) square = min(match / norm, MOST_CONSTANT * MOST_CONSTANT);
    }
    p.eddies[node] =
      p.fluids.density(p.surface.fractions[node]) * square * p.widthSquared(node) * records[RECORD * node + RATE];
  }
}
