// The gas particles' local time steps, and what follows from them: their weights, and how many enter.
import { type MeanGeometry, centresOf, widthsOf } from "../mean-flow/mean-flow.js";
import type { Source } from "./gas-particles.js";
import { overCells, volumesOf } from "./geometry.js";
import type { Opening } from "./inlets.js";

/** A part of the pace changes by at most this factor from face to face. A rough step would bias the particles' density. */
const SMOOTHNESS = 1.15;
/** The least radial speed to reckon with, as a share of the axial one. */
const LEAST_RADIAL = 0.08;

/** 1 over the time step is a sum of two parts, linear between the faces along x and along y. */
export interface Pace {
  /** The arrays `pace`, `paceX` and `paceY` of the kernels. */
  arrays: Float64Array[];
  targets: Float64Array;
  inflow: Source[];
}

function paceOnFaces(faces: number[], speed: number): number[] {
  const widths = widthsOf(faces),
    paces = faces.map((_, i) => speed / Math.min(widths[i - 1] ?? Infinity, widths[i] ?? Infinity));
  for (let i = 1; i < paces.length; i++) paces[i] = Math.max(paces[i]!, paces[i - 1]! / SMOOTHNESS);
  for (let i = paces.length - 2; i >= 0; i--) paces[i] = Math.max(paces[i]!, paces[i + 1]! / SMOOTHNESS);
  return paces;
}

/** The steps are fixed by the cells and the inlets' speeds, since a step that followed the flow would change each particle's mass. */
export function paceOf(geometry: MeanGeometry, openings: Opening[], cfl: number, perCell: number): Pace {
  const { faces } = geometry,
    axial = Math.max(...openings.map((own) => Math.max(own.velocity_x, 3 * own.rms_x))),
    radial = Math.max(LEAST_RADIAL * axial, ...openings.map((own) => Math.abs(own.velocity_y) + own.rms_y)),
    paces = [paceOnFaces(faces[0], axial / cfl), paceOnFaces(faces[1], radial / cfl)],
    [alongX, alongY] = paces.map(centresOf) as [number[], number[]],
    [slopeX, slopeY] = paces.map((own, axis) =>
      widthsOf(own).map((rise, i) => rise / (faces[axis]![i + 1]! - faces[axis]![i]!)),
    ) as [number[], number[]],
    [xs, ys] = faces.map(centresOf) as [number[], number[]],
    volumes = volumesOf(geometry),
    targets = overCells(geometry, (i, j) => (volumes[i + j * xs.length]! * (alongX[i]! + alongY[j]!)) / perCell);
  const inflow = openings.map((own): Source => {
    const count = Math.max(Math.round(own.flow / targets[own.face * xs.length]!), 1),
      spreadXy = own.rms_x && own.covariance_xy / own.rms_x;
    return {
      ...{ count, weight: own.flow / count, cell: 0, x: faces[0][0]!, width: 1 / (paces[0]![0]! + alongY[own.face]!) },
      ...{
        innerRadius: own.inner,
        outerRadius: own.outer,
        speed: own.velocity_x,
        frequency: own.frequency,
        vapour: own.vapour,
      },
      ...{
        spreadX: own.rms_x,
        spreadXy,
        spreadY: Math.sqrt(Math.max(own.rms_y * own.rms_y - spreadXy * spreadXy, 0)),
        spreadZ: own.rms_z,
      },
    };
  });
  const arrays = [
    overCells(geometry, (i, j) => alongX[i]! + alongY[j]! - slopeX[i]! * xs[i]! - slopeY[j]! * ys[j]!),
    overCells(geometry, (i) => slopeX[i]!),
    overCells(geometry, (_, j) => slopeY[j]!),
  ];
  return { arrays, targets, inflow };
}
