// The ghost cells of inflows and of non-reflecting sides. They start as copies of the last real cells.
import { lane, real } from "lanes";
import { pow } from "../lanes/exponential";
import { DustyFlow } from "./model";

export enum DustySideKind {
  inflow,
  nonReflecting,
  /** The same, but no dust enters. */
  outflow,
}


@unmanaged
export class DustySide {
  flow: DustyFlow;
  /** The state beyond the side, on a mesh of its faces. */
  outside: DustyFlow;
  kind: i32;
  axis: i32;
  layers: i32;
  /** Places in the arrays, in bytes: of the first face and of its cell, and from a cell to the next and to its ghost. */
  firstFace: usize;
  firstCell: usize;
  along: i32;
  outward: i32;
}


@inline function read(flow: DustyFlow, array: i32, place: usize): f64 {
  return load<f64>(flow.array(array, place).start);
}

function setGhosts(p: DustySide, array: i32, cell: usize, value: f64): void {
  for (let layer = 1; layer <= p.layers; layer++)
    store<f64>(p.flow.array(array, cell + layer * p.outward).start, value);
}

export function fillDustySide(p: DustySide, from: i32, to: i32): void {
  const flow = p.flow,
    bodies = flow.powder.nodes + 1,
    sign = p.outward > 0 ? 1.0 : -1.0;
  for (let i = from; i < to; i++) {
    const face = p.firstFace + 8 * i,
      cell = p.firstCell + i * p.along;
    if (p.kind == DustySideKind.inflow) {
      for (let k = 0; k < flow.layout.density; k++) setGhosts(p, k, cell, read(p.outside, k, face));
      continue;
    }
    letWavesOut(p, face, cell, sign);
    for (let k = p.axis * bodies + 1; p.kind == DustySideKind.outflow && k < (p.axis + 1) * bodies; k++) {
      // A ghost that mirrors the motion makes the face a wall, which nothing crosses.
      const speed = read(flow, k, cell);
      if (sign * speed < 0) setGhosts(p, k, cell, -speed);
    }
  }
}

/**
 * The gas beyond the side goes on for ever in its first state. A wave that runs out into it, a shock or a fan, ties
 * the pressure to the velocity. The ghost keeps the cell's outgoing characteristic, and takes the incoming one that
 * restores that tie. Holding the linear or the isentropic invariant instead would reflect part of a strong shock.
 */
function letWavesOut(p: DustySide, face: usize, cell: usize, sign: f64): void {
  const flow = p.flow,
    outside = p.outside,
    layout = flow.layout,
    bodies = flow.powder.nodes + 1,
    normal = p.axis * bodies;
  const pressure = read(flow, layout.pressure, cell),
    speed = sign * read(flow, normal, cell),
    density = read(flow, layout.density, cell),
    sound = sqrt(read(flow, layout.soundSquared, cell));
  if (speed >= sound) return;
  const farPressure = read(outside, layout.pressure, face),
    farDensity = read(outside, layout.density, face),
    farSound = sqrt(read(outside, layout.soundSquared, face)),
    farSpeed = sign * read(outside, normal, face),
    gamma = (farDensity * farSound * farSound) / farPressure;
  const gain =
    pressure >= farPressure
      ? (pressure - farPressure) / sqrt(0.5 * farDensity * ((gamma + 1) * pressure + (gamma - 1) * farPressure))
      : ((2 * farSound) / (gamma - 1)) * (power(pressure / farPressure, (gamma - 1) / (2 * gamma)) - 1);
  const change = 0.5 * (farSpeed + gain - speed),
    supersonic = speed <= -sound && farSpeed <= -farSound,
    ghostSpeed = supersonic ? farSpeed : speed + change,
    ghostPressure = supersonic
      ? farPressure
      : min(max(pressure - density * sound * change, 0.5 * pressure), 2 * pressure);
  setGhosts(p, layout.pressure, cell, ghostPressure);
  setGhosts(p, normal, cell, sign * ghostSpeed);
  if (ghostSpeed >= 0) {
    const swelling = (ghostPressure - pressure) * (1 / pressure - 1 / (density * sound * sound));
    setGhosts(p, layout.temperature, cell, read(flow, layout.temperature, cell) * (1 + swelling));
    return;
  }
  // What enters is the outer gas, after that wave.
  const ratio = ghostPressure / farPressure,
    shrinking =
      ratio >= 1 ? ((gamma - 1) * ratio + gamma + 1) / ((gamma + 1) * ratio + gamma - 1) : power(ratio, -1 / gamma);
  setGhosts(p, layout.temperature, cell, read(outside, layout.temperature, face) * ratio * shrinking);
  setGhosts(p, bodies - normal, cell, read(outside, bodies - normal, face));
  for (let k = layout.species; k < layout.species + flow.gas.count; k++) setGhosts(p, k, cell, read(outside, k, face));
}


@inline function power(x: f64, y: f64): f64 {
  return lane(pow(real(x), real(y)), 0);
}
