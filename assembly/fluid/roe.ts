// Roe's flux of an ideal gas along any normal in the plane, and the Newtonian stress.
import { Real, magnitude, pick, real, root } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { FaceGeometry } from "../mesh/links";

/** The rows of a state: density, pressure and velocity. Conserved, they are mass, total energy and momentum. */
export const RHO = 0,
  PRESSURE = 1,
  ENERGY = 1,
  VELOCITY = 2;
/** Harten's entropy fix rounds off the speed of a sound wave below this share of the speed of sound. */
const SONIC = 0.2;


@inline function fixed(speed: Real, least: Real, inverse: Real): Real {
  return pick(magnitude(speed) < least, real(0.5) * (speed * speed * inverse + least), magnitude(speed));
}

/** Through the whole area of a tile of faces, from `left` to `right`. `has3` tells of a third component, and is a constant. */
@inline export function roeFlux(has3: bool, gamma: f64, geometry: Rows, left: Rows, right: Rows, flux: Rows): void {
  const zero = real(0),
    half = real(0.5),
    enthalpic = real(gamma / (gamma - 1)),
    cooled = real(gamma - 1);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const l = left.from(at),
      r = right.from(at),
      out = flux.from(at),
      nx = geometry.get(FaceGeometry.normalX, at),
      ny = geometry.get(FaceGeometry.normalY, at);
    const rhoL = l.get(RHO, 0),
      pL = l.get(PRESSURE, 0),
      uL = l.get(VELOCITY, 0),
      vL = l.get(VELOCITY + 1, 0),
      wL = has3 ? l.get(VELOCITY + 2, 0) : zero;
    const rhoR = r.get(RHO, 0),
      pR = r.get(PRESSURE, 0),
      uR = r.get(VELOCITY, 0),
      vR = r.get(VELOCITY + 1, 0),
      wR = has3 ? r.get(VELOCITY + 2, 0) : zero;
    const qL = uL * nx + vL * ny,
      qR = uR * nx + vR * ny;
    // Total enthalpies of a unit of volume.
    const hL = enthalpic * pL + half * rhoL * squared(has3, uL, vL, wL),
      hR = enthalpic * pR + half * rhoR * squared(has3, uR, vR, wR);

    // Roe's means, weighted by the roots of the densities.
    const rho = root(rhoL * rhoR),
      inverse = real(1) / (rho * (rhoL + rhoR + rho + rho)),
      perLeft = (rho + rhoR) * inverse,
      perRight = (rho + rhoL) * inverse;
    const a = perLeft * rhoL,
      b = perRight * rhoR;
    const u = a * uL + b * uR,
      v = a * vL + b * vR,
      w = a * wL + b * wR,
      h = perLeft * hL + perRight * hR;
    const q = u * nx + v * ny,
      kinetic = half * squared(has3, u, v, w),
      c = root(cooled * (h - kinetic)),
      slowness = real(1) / c;

    // Each wave's strength times its speed. The two sound waves enter by their sum and their difference.
    const dq = qR - qL,
      acoustic = (pR - pL) * slowness * slowness,
      compression = rho * dq * slowness;
    const least = real(SONIC) * c,
      inverseLeast = real(1 / SONIC) * slowness;
    const slow = half * fixed(q - c, least, inverseLeast) * (acoustic - compression),
      fast = half * fixed(q + c, least, inverseLeast) * (acoustic + compression);
    const sound = fast + slow,
      push = c * (fast - slow),
      entropy = magnitude(q) * (rhoR - rhoL - acoustic),
      shear = magnitude(q) * rho;
    const du = shear * (uR - uL - dq * nx),
      dv = shear * (vR - vL - dq * ny),
      dw = shear * (wR - wL);

    const scale = half * geometry.get(FaceGeometry.area, at),
      massL = rhoL * qL,
      massR = rhoR * qR,
      mass = sound + entropy,
      force = pL + pR - push;
    out.set(RHO, 0, scale * (massL + massR - mass));
    out.set(VELOCITY, 0, scale * (massL * uL + massR * uR + force * nx - mass * u - du));
    out.set(VELOCITY + 1, 0, scale * (massL * vL + massR * vR + force * ny - mass * v - dv));
    if (has3) out.set(VELOCITY + 2, 0, scale * (massL * wL + massR * wR - mass * w - dw));
    const sheared = has3 ? u * du + v * dv + w * dw : u * du + v * dv;
    out.set(ENERGY, 0, scale * (hL * qL + hR * qR - sound * h - push * q - entropy * kinetic - sheared));
  }
}


@inline function squared(has3: bool, u: Real, v: Real, w: Real): Real {
  return has3 ? u * u + v * v + w * w : u * u + v * v;
}

/**
 * Takes the stress and its work from `flux`. `own` and `other` hold the two cells' velocities, then the gradient of each
 * component. The mean of their gradients does not see a chequerboard, so along the line between the centres the direct
 * difference replaces it; `own` is left with the result. A wall that `slips` keeps only the normal stress.
 */
export function addViscousFlux(
  components: i32,
  viscosity: f64,
  slips: bool,
  geometry: Rows,
  own: Rows,
  other: Rows,
  flux: Rows,
): void {
  const half = real(0.5),
    mu = real(viscosity),
    gradients = own.after(components);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const dx = geometry.get(FaceGeometry.acrossX, at),
      dy = geometry.get(FaceGeometry.acrossY, at),
      inverse = real(1) / (dx * dx + dy * dy);
    for (let i = 0; i < components; i++) {
      const mine = gradients.after(2 * i).from(at),
        theirs = other.after(components + 2 * i).from(at);
      const x = half * (mine.get(0, 0) + theirs.get(0, 0)),
        y = half * (mine.get(1, 0) + theirs.get(1, 0)),
        missing = (other.get(i, at) - own.get(i, at) - x * dx - y * dy) * inverse;
      mine.set(0, 0, x + missing * dx);
      mine.set(1, 0, y + missing * dy);
      own.set(i, at, half * (own.get(i, at) + other.get(i, at)));
    }
  }
  for (let at: usize = 0; at < ROW; at += STEP) {
    const g = gradients.from(at),
      nx = geometry.get(FaceGeometry.normalX, at),
      ny = geometry.get(FaceGeometry.normalY, at),
      scale = mu * geometry.get(FaceGeometry.area, at);
    const swelling = real(2.0 / 3) * (g.get(0, 0) + g.get(3, 0)),
      shear = g.get(1, 0) + g.get(2, 0);
    let x = scale * ((g.get(0, 0) + g.get(0, 0) - swelling) * nx + shear * ny),
      y = scale * ((g.get(3, 0) + g.get(3, 0) - swelling) * ny + shear * nx);
    if (slips) {
      const normal = x * nx + y * ny;
      x = normal * nx;
      y = normal * ny;
    }
    let work = x * own.get(0, at) + y * own.get(1, at);
    if (components == 3 && !slips) {
      const z = scale * (g.get(4, 0) * nx + g.get(5, 0) * ny);
      work += z * own.get(2, at);
      flux.add(VELOCITY + 2, at, -z);
    }
    flux.add(VELOCITY, at, -x);
    flux.add(VELOCITY + 1, at, -y);
    flux.add(ENERGY, at, -work);
  }
}
