// The viscous stress mu (grad u + grad u^T), with the compact gradient on each pair.
//
// Its implicit form keeps that force and filters the step's whole acceleration a, the last pressure's included:
//     (rho V/dt + L) change = rho V a,  with L the two-point Laplacian of the viscosity.
// So a steady flow does not depend on the step.
import { GraphLevel } from "../linear/graph";
import { Tally } from "../lanes/tally";
import { Doubles, Rows } from "../lanes/tile";
import { Triples } from "../simplex/mesh";
import { meanAlong } from "../simplex/operators";
import { Border, has } from "./borders";
import { TwoFluids } from "./fluids";
import { gatherFours } from "./momentum";
import { Surface, isLiquid } from "./surface";

/** The whole stress is up to twice as stiff as L. Above 1, the stiffest modes are damped and not merely bounded. */
const IMPLICIT_SHARE = 1.25;


@unmanaged
export class ViscousStep {
  surface: Surface;
  fluids: TwoFluids;
  velocities: Triples;
  gradients: Triples;
  /** The eddy viscosity, or 0. */
  eddies: Doubles;
  /** Four a pair: the force, and the pair's coefficient in L. */
  fluxes: Doubles;
  accelerations: Triples;
  dt: f64;
  predicted: Triples;
  // For the implicit form: what the last pressure added to the velocity, and its share in this step; one component's system.
  kicks: Triples;
  kickShare: f64;
  level: GraphLevel;
  axis: i32;
  /** rho V/dt. */
  masses: Doubles;
  right: Doubles;
  change: Doubles;


  @inline massAt(node: i32): f64 {
    return this.fluids.density(this.surface.fractions[node]) * this.surface.mesh.volumes[node];
  }
}

/** Over nodes, as all of these are. */
export function findViscousFluxes(p: ViscousStep, from: i32, to: i32): void {
  const mesh = p.surface.mesh,
    fractions = p.surface.fractions,
    eddies = p.eddies;
  for (let node = from; node < to; node++) {
    const u = p.velocities.at(node),
      lower = p.gradients.after(3 * node);
    for (let index = mesh.pairStarts[node], end = mesh.pairStarts[node + 1]; index < end; index++) {
      const other = mesh.ends[index],
        pair = mesh.pairs.at(index),
        area = pair.area,
        span = pair.span,
        v = p.velocities.at(other),
        higher = p.gradients.after(3 * other),
        fluxes = p.fluxes.after(4 * index);
      let viscosity = p.fluids.viscosity(0.5 * (fractions[node] + fractions[other]));
      if (changetype<usize>(eddies)) {
        const isCut = isLiquid(fractions[node]) != isLiquid(fractions[other]);
        viscosity += isCut ? min(eddies[node], eddies[other]) : 0.5 * (eddies[node] + eddies[other]);
      }
      // What the difference along the pair has beyond the nodes' mean gradient.
      const x = v.x - u.x - meanAlong(lower.at(0), higher.at(0), span),
        y = v.y - u.y - meanAlong(lower.at(1), higher.at(1), span),
        z = v.z - u.z - meanAlong(lower.at(2), higher.at(2), span),
        across = area.along(x, y, z) * pair.inverse;
      const xx = lower.at(0).x + higher.at(0).x,
        yy = lower.at(1).y + higher.at(1).y,
        zz = lower.at(2).z + higher.at(2).z,
        xy = 0.5 * (lower.at(0).y + higher.at(0).y + lower.at(1).x + higher.at(1).x),
        xz = 0.5 * (lower.at(0).z + higher.at(0).z + lower.at(2).x + higher.at(2).x),
        yz = 0.5 * (lower.at(1).z + higher.at(1).z + lower.at(2).y + higher.at(2).y);
      fluxes[0] = viscosity * (area.along(xx, xy, xz) + x * pair.weight + across * span.x);
      fluxes[1] = viscosity * (area.along(xy, yy, yz) + y * pair.weight + across * span.y);
      fluxes[2] = viscosity * (area.along(xz, yz, zz) + z * pair.weight + across * span.z);
      fluxes[3] = viscosity * pair.weight;
    }
  }
}

/** The tally's highest is the largest diagonal of L over the mass, which limits an explicit step. */
export function findViscousAccelerations(p: ViscousStep, from: i32, to: i32, _scratch: Rows, tally: Tally): void {
  const borders = p.surface.borders;
  for (let node = from; node < to; node++) {
    const acceleration = p.accelerations.at(node),
      inverse = 1 / p.massAt(node),
      stiffness = inverse * gatherFours(p.surface, p.fluxes, node, acceleration.parts, 1);
    acceleration.setScaled(inverse, acceleration);
    borders.mirror(node, acceleration);
    if (!(stiffness > tally.highest) || has(borders.flags[node], Border.held)) continue;
    tally.highest = stiffness;
    tally.highestAt = node;
  }
}

export function addViscousChange(p: ViscousStep, from: i32, to: i32): void {
  for (let node = from; node < to; node++) {
    p.predicted.at(node).addScaled(p.dt, p.accelerations.at(node));
    p.surface.borders.restrain(node, p.predicted.at(node));
  }
}

/** A held node is no unknown. */
export function assembleViscous(p: ViscousStep, from: i32, to: i32): void {
  const mesh = p.surface.mesh,
    flags = p.surface.borders.flags;
  for (let node = from; node < to; node++) {
    const isHeld = has(flags[node], Border.held);
    let shift = p.massAt(node) / p.dt;
    p.masses[node] = shift;
    for (let link = mesh.linkStarts[node], end = mesh.linkStarts[node + 1]; link < end; link++) {
      const coefficient = IMPLICIT_SHARE * p.fluxes[4 * mesh.linkPairs[link] + 3],
        isFree = !isHeld && !has(flags[mesh.neighbours[link]], Border.held);
      p.level.coefficients[link] = isFree ? coefficient : 0;
      if (!isFree) shift += coefficient;
    }
    p.level.shifts[node] = isHeld ? 0 : shift;
  }
}

/** `predicted` has had the explicit change. The tally's highest is the largest whole change. */
export function loadViscous(p: ViscousStep, from: i32, to: i32, _scratch: Rows, tally: Tally): void {
  const axis = p.axis;
  for (let node = from; node < to; node++) {
    const whole =
        p.predicted.at(node).parts[axis] -
        p.velocities.at(node).parts[axis] +
        p.kickShare * p.kicks.at(node).parts[axis],
      isHeld = has(p.surface.borders.flags[node], Border.held);
    p.right[node] = isHeld ? 0 : whole * p.masses[node];
    p.change[node] = 0;
    if (!isHeld && abs(whole) > tally.highest) tally.highest = abs(whole);
  }
}

export function unloadViscous(p: ViscousStep, from: i32, to: i32): void {
  const axis = p.axis;
  for (let node = from; node < to; node++) {
    p.predicted.at(node).parts[axis] =
      p.velocities.at(node).parts[axis] + p.change[node] - p.kickShare * p.kicks.at(node).parts[axis];
    if (axis == p.surface.mesh.dimensions - 1) p.surface.borders.restrain(node, p.predicted.at(node));
  }
}
