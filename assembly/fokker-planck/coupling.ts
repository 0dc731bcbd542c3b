// The drag between particles and fluid, shared between the viscous step and the projection: Goudon, Jin, Liu and Yan
// (2013), (18) to (23) and (27) to (29). It must be implicit in both. Then a drag time of 0 gives the projection method
// of a mixture whose density is 1 + kappa n.
import { Real, real } from "lanes";
import { STEP } from "../lanes/tile";
import { CentredMesh } from "./centred";


@unmanaged
export class SplitDrag {
  mesh: CentredMesh;
  /** kappa: the mass of a unit of the particles' density, over the fluid's. */
  loading: f64;
  dragTime: usize;
  /** The step that multiplies the implicit terms, and the share alpha of the drag that the projection takes. */
  dt: f64;
  share: f64;
  /** Three arrays: the new density, and the momentum before drag. */
  particles: usize;
  /** Two arrays: the earlier velocities' part of the new one; after the viscous step, its result. */
  velocity: usize;
  convection: usize;
  /** The pressure that acts in the viscous step, or 0. */
  pressure: usize;
  /** Two arrays: the viscous force of moving walls on a fluid at rest. */
  pull: usize;
  /** The viscous step's term without derivatives, and its two right sides. */
  shift: usize;
  sides: usize;
  mobility: usize;
}

/** (1/h + kappa b n - nu Laplace) u* = u_b/h - C - grad p + kappa b J, with b = (1 - alpha)/(epsilon + (1 - alpha) h). */
export function startViscousStep(p: SplitDrag, from: i32, to: i32): void {
  const mesh = p.mesh,
    rest = 1 - p.share,
    rate = real(1 / p.dt);
  for (let at = mesh.start(from); at < mesh.start(to); at += STEP) {
    const drag = real(p.loading * rest) / (load<Real>(p.dragTime + at) + real(rest * p.dt));
    mesh.set(p.shift, 0, at, rate + drag * mesh.get(p.particles, 0, at));
    for (let axis = 0; axis < 2; axis++) {
      let side = rate * mesh.get(p.velocity, axis, at) - mesh.get(p.convection, axis, at) + mesh.get(p.pull, axis, at);
      if (p.pressure) side -= mesh.gradient(p.pressure, axis, at);
      mesh.set(p.sides, axis, at, side + drag * mesh.get(p.particles, 1 + axis, at));
    }
  }
}

/** The velocity becomes (u* + theta kappa J*)/r, with theta = alpha h/(epsilon + alpha h) and r = 1 + theta kappa n. */
export function startProjection(p: SplitDrag, from: i32, to: i32): void {
  const mesh = p.mesh,
    early = real((1 - p.share) * p.dt),
    late = real(p.share * p.dt);
  for (let at = mesh.start(from); at < mesh.start(to); at += STEP) {
    const time = load<Real>(p.dragTime + at),
      density = mesh.get(p.particles, 0, at),
      bound = (real(p.loading) * late) / (time + late),
      mobility = real(1) / (real(1) + bound * density);
    mesh.set(p.mobility, 0, at, mobility);
    for (let axis = 0; axis < 2; axis++) {
      const velocity = mesh.get(p.velocity, axis, at),
        momentum = (time * mesh.get(p.particles, 1 + axis, at) + early * density * velocity) / (time + early);
      mesh.set(p.velocity, axis, at, mobility * (velocity + bound * momentum));
    }
  }
}
