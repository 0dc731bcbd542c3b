// From the cells' averaged sums to what the mean flow and the particles take of them. The items are rows of cells.
import { Doubles } from "../lanes/tile";
import { MeanArray, MeanGrid } from "../mean-flow/grid";
import { PdfArray, PdfCell, PdfGas, PdfSum } from "./gas";

/** A viscosity of this times k/Omega damps the mean flow about its own time average, so it is gone at convergence. */
const DAMPING = 0.09;
/** The shares of a cell's mean fluctuation, and of its excess of particles, that an iteration removes. */
const VELOCITY_CORRECTION = 0.1,
  POSITION_CORRECTION = 0.02;

/** The stresses, k and Omega (equations 10 and 11), the droplets' sources, and the divergence that the position correction needs. */
export function closePdfCells(p: PdfGas, from: i32, to: i32): void {
  const g = p.grid,
    length = <i32>(g.stride / 8);
  for (let j = from; j < to; j++)
    for (let cell = g.origin + j * g.pitch, end = cell + g.cellsX; cell < end; cell++) {
      const sums = changetype<Doubles>(p.averages).after(cell),
        mean = g.array(0).after(cell),
        own = p.array(0).after(cell),
        record = p.record(cell),
        inverse = 1 / max(sums[PdfSum.mass], 1e-300);
      for (let k = 0; k < 3; k++) mean[(MeanArray.xx + k) * length] = sums[(PdfSum.xx + k) * length] * inverse;
      mean[MeanArray.xy * length] = sums[PdfSum.xy * length] * inverse;
      const k = max(
          0.5 * (mean[MeanArray.xx * length] + mean[MeanArray.yy * length] + mean[MeanArray.zz * length]),
          p.leastK,
        ),
        frequency = max(sums[PdfSum.frequency * length] * inverse, p.leastFrequency),
        high = sums[PdfSum.highMass * length],
        rate = high > 0 ? max((p.cOmega * sums[PdfSum.highFrequency * length]) / high, p.leastFrequency) : frequency;
      record[PdfCell.k] = k;
      record[PdfCell.rate] = rate;
      record[PdfCell.meanFrequency] = frequency;
      record[PdfCell.meanVapour] = sums[PdfSum.vapour * length] * inverse;
      if (p.dt > 0) continue;

      const volume = mean[MeanArray.radius * length] * mean[MeanArray.width * length] * mean[MeanArray.height * length],
        perRadian = 1 / (2 * Math.PI * p.density),
        expansion = own[PdfArray.evaporated * length] * perRadian,
        weight = own[PdfArray.weight * length],
        recent = changetype<Doubles>(p.recent).after(cell),
        flow = p.perCell * own[PdfArray.target * length];
      mean[MeanArray.viscosity * length] = (DAMPING * k) / rate;
      mean[MeanArray.expansion * length] = expansion;
      mean[MeanArray.forceX * length] = (own[PdfArray.pushX * length] * perRadian) / volume;
      mean[MeanArray.forceY * length] = (own[PdfArray.pushY * length] * perRadian) / volume;
      own[PdfArray.crowding * length] = POSITION_CORRECTION * (recent[PdfSum.mass] - 1) * flow;
      record[PdfCell.gain] = weight > 0 ? max(expansion / weight, -0.5) : 0;
      record[PdfCell.halfStep] = (0.5 * volume) / flow;

      for (let k = 0; k < 3; k++) record[PdfCell.pace + k] = own[(PdfArray.pace + k) * length];
      correctVelocity(recent, changetype<Doubles>(p.sample).after(cell), length, record);
    }
}

/**
 * Most of a cell's mean fluctuation is the noise of its few particles, so taking it out would drain k, the more the shorter the
 * step. What is left of the velocities is stretched to keep their energy.
 */
function correctVelocity(recent: Doubles, sample: Doubles, length: i32, record: Doubles): void {
  let energy = 0.0,
    lost = 0.0;
  for (let k = 0; k < 3; k++) {
    const offset = (VELOCITY_CORRECTION * recent[(PdfSum.u + k) * length]) / max(recent[PdfSum.mass], 1e-300);
    record[PdfCell.offsetU + k] = offset;
    energy += sample[(PdfSum.xx + k) * length];
    lost += offset * (2 * sample[(PdfSum.u + k) * length] - offset * sample[PdfSum.mass]);
  }
  record[PdfCell.stretch] = 2 * lost < energy ? sqrt(energy / (energy - lost)) - 1 : 0;
}

/** An array on the face below a cell, along x or y. */
@inline function onFace(g: MeanGrid, array: i32, axis: i32, cell: i32): f64 {
  const values = g.array(array),
    widths = g.array(MeanArray.width + axis),
    below = cell - (axis ? g.pitch : 1);
  return (values[cell] * widths[below] + values[below] * widths[cell]) / (widths[cell] + widths[below]);
}


@inline function slope(g: MeanGrid, array: i32, axis: i32, cell: i32): f64 {
  return (
    (onFace(g, array, axis, cell + (axis ? g.pitch : 1)) - onFace(g, array, axis, cell)) /
    g.array(MeanArray.width + axis)[cell]
  );
}

/** Writes u, uSlope, v and vSlope for the velocities on a cell's faces. `x` is its low face. */
@inline function fitVelocity(
  g: MeanGrid,
  cell: i32,
  x: f64,
  left: f64,
  right: f64,
  below: f64,
  above: f64,
  into: Doubles,
): void {
  const inner = g.array(MeanArray.faceRadius)[cell],
    outer = g.array(MeanArray.faceRadius)[cell + g.pitch];
  into[1] = (right - left) / g.array(MeanArray.width)[cell];
  into[0] = left - into[1] * x;
  into[3] = (outer * above - inner * below) / (outer * outer - inner * inner);
  into[2] = inner * (below - into[3] * inner);
}

/** After the mean flow's step: the coefficients of equations 9 and 12, and the velocities within each cell. */
export function preparePdfCells(p: PdfGas, from: i32, to: i32): void {
  const g = p.grid,
    pitch = g.pitch,
    u = g.array(MeanArray.u),
    v = g.array(MeanArray.v),
    extraU = p.array(PdfArray.correctionU),
    extraV = p.array(PdfArray.correctionV);
  for (let j = from; j < to; j++)
    for (let i = 0, cell = g.origin + j * pitch; i < g.cellsX; i++, cell++) {
      const record = p.record(cell),
        xx = g.array(MeanArray.xx)[cell],
        yy = g.array(MeanArray.yy)[cell],
        zz = g.array(MeanArray.zz)[cell],
        xy = g.array(MeanArray.xy)[cell],
        curvature = g.array(MeanArray.curvature)[cell];
      for (let k = 0; k < 4; k++) record[PdfCell.dUdx + k] = g.array(MeanArray.dUdx + k)[cell];
      record[PdfCell.hoop] = curvature * g.array(MeanArray.centreV)[cell];
      const shear = record[PdfCell.dUdy] + record[PdfCell.dVdx],
        production = -(xx * record[PdfCell.dUdx] + yy * record[PdfCell.dVdy] + zz * record[PdfCell.hoop] + xy * shear);
      // (C3 + S_omega) Omega, by equation 13.
      record[PdfCell.frequencyLoss] =
        (p.c3 + p.cOmega2) * record[PdfCell.rate] - (p.cOmega1 * max(production, 0)) / record[PdfCell.k];
      record[PdfCell.spreadX] = sqrt(xx);
      record[PdfCell.spreadXy] = xx > 0 ? xy / sqrt(xx) : 0;
      record[PdfCell.spreadY] = sqrt(max(yy - record[PdfCell.spreadXy] * record[PdfCell.spreadXy], 0));
      record[PdfCell.spreadZ] = sqrt(zz);
      if (p.dt > 0) {
        record[PdfCell.gasU] = g.array(MeanArray.centreU)[cell];
        continue;
      }

      const height = g.array(MeanArray.height)[cell],
        radii = g.array(MeanArray.faceRadius),
        ring =
          radii[cell + pitch] * onFace(g, MeanArray.xy, 1, cell + pitch) -
          radii[cell] * onFace(g, MeanArray.xy, 1, cell);
      record[PdfCell.driftX] = slope(g, MeanArray.xx, 0, cell) + (curvature * ring) / height;
      record[PdfCell.driftY] =
        slope(g, MeanArray.xy, 0, cell) + slope(g, MeanArray.yy, 1, cell) + curvature * (yy - zz);
      record[PdfCell.pressureX] = slope(g, MeanArray.pressure, 0, cell);
      record[PdfCell.pressureY] = slope(g, MeanArray.pressure, 1, cell);
      record[PdfCell.inverseWidth] = 1 / g.array(MeanArray.width)[cell];
      record[PdfCell.inverseHeight] = 1 / height;

      const x = i > 0 ? p.alongX.ends[i - 1] : p.alongX.low,
        left = u[cell] + extraU[cell],
        right = u[cell + 1] + extraU[cell + 1],
        below = v[cell] + extraV[cell],
        above = v[cell + pitch] + extraV[cell + pitch];
      fitVelocity(g, cell, x, u[cell], u[cell + 1], v[cell], v[cell + pitch], record.after(PdfCell.gasU));
      record[PdfCell.gasU] -= record[PdfCell.dUdy] * g.array(MeanArray.radius)[cell];
      fitVelocity(g, cell, x, left, right, below, above, record.after(PdfCell.u));
      record[PdfCell.centreU] = 0.5 * (left + right);
      record[PdfCell.centreV] = 0.5 * (below + above);
      record[PdfCell.exitU] = right;
    }
}
