// What the droplets leave in the cells: their sources and their statistics; and their fate at the sides.
import { Cell, Doubles, Rows, TILE } from "../lanes/tile";
import { Particle } from "../particles/store";
import { placeAt } from "../stochastic/records";
import { DROP_SUMS, PdfCrossing, PdfDropMoment, PdfDropSum, PdfSpray, SEEN_U } from "./spray";

/** A tile of parcels in a step. */
export enum PdfDropRow {
  place,
  spare,
  x,
  y,
  middleX,
  middleY,
  u,
  v,
  w,
  /** These six are the parcel's traits. */
  seenU,
  seenV,
  seenW,
  area,
  temperature,
  dt,
  mass,
  rate,
  slipU,
  slipV,
  slipW,
  nextU,
  nextV,
  nextW,
  nextArea,
  nextTemperature,
  nextMass,
  wayX,
  wayY,
  wayZ,
  /** The momentum that each droplet gives the gas. */
  pushX,
  pushY,
  /** A number that is as often positive as not. */
  lot,
  noiseU,
  noiseV,
  noiseW,
  noiseFourth,
  noiseScratch,
  rows,
}


@inline function addMoments(sums: Doubles, weight: f64, u: f64, v: f64, diameter: f64, temperature: f64): void {
  sums[PdfDropMoment.weight] += weight;
  sums[PdfDropMoment.u] += weight * u;
  sums[PdfDropMoment.v] += weight * v;
  sums[PdfDropMoment.uu] += weight * u * u;
  sums[PdfDropMoment.vv] += weight * v * v;
  sums[PdfDropMoment.diameter] += weight * diameter;
  sums[PdfDropMoment.area] += weight * diameter * diameter;
  sums[PdfDropMoment.temperature] += weight * temperature;
}

/** Adds a tile that has taken its step to the records of its cells. Returns how many it has marked for `removeLeavers`. */
export function depositTile(p: PdfSpray, tile: i32, rows: Rows, block: i32): i32 {
  const parcels = p.parcels,
    sums = p.sums.after(block * <i32>(p.grid.stride / 8) * DROP_SUMS),
    crossings = p.crossings.after(block * p.sectionCount * PdfCrossing.entries),
    weights = parcels.array(Particle.weight);
  let leavers = 0;
  for (let i = 0, parcel = tile * TILE; i < TILE && parcel < parcels.count; i++, parcel++) {
    const own = rows.cell(i),
      sum = sums.after(placeAt(rows, i) * DROP_SUMS),
      rate = weights[parcel],
      mass = own[PdfDropRow.nextMass];
    if (p.dt == 0) {
      // The start or the end of the step stands for it, by lot: their mean would have less variance than either.
      const late = i32(own[PdfDropRow.lot] > 0) & i32(mass > 0),
        velocity = PdfDropRow.u + late * (PdfDropRow.nextU - PdfDropRow.u),
        size = PdfDropRow.area + late * (PdfDropRow.nextArea - PdfDropRow.area),
        u = own[velocity],
        v = own[velocity + 1],
        diameter = sqrt(own[size]),
        temperature = own[size + 1],
        flow = 0.5 * rate * (own[PdfDropRow.mass] + mass),
        moments = sum.after(PdfDropSum.moments);
      addMoments(moments, rate * own[PdfDropRow.dt], u, v, diameter, temperature);
      addMoments(moments.after(PdfDropMoment.entries), flow * own[PdfDropRow.dt], u, v, diameter, temperature);
      sum[PdfDropSum.momentum] += flow * own[PdfDropRow.wayX];
      sum[PdfDropSum.evaporated] += rate * (own[PdfDropRow.mass] - mass);
      sum[PdfDropSum.pushX] += rate * own[PdfDropRow.pushX];
      sum[PdfDropSum.pushY] += rate * own[PdfDropRow.pushY];
      sum[PdfDropSum.parcels] += 1;
    }
    const remains = mass > 0 && (p.dt > 0 || stays(p, parcel, rate * mass, sum)),
      x = parcels.array(Particle.x)[parcel];
    for (let k = 0; k < p.sectionCount; k++)
      if (own[PdfDropRow.x] <= p.sections[k] != x <= p.sections[k])
        cross(own, rate, p.sections[k], x, crossings.after(k * PdfCrossing.entries));
    if (remains) continue;
    weights[parcel] = -rate;
    leavers++;
  }
  return leavers;
}

/** A parcel that ends its step at `x` has crossed a section on its way. */
function cross(own: Cell, rate: f64, section: f64, x: f64, sums: Doubles): void {
  const way = x - own[PdfDropRow.x],
    share = (section - own[PdfDropRow.x]) / way,
    flow = copysign(rate, way) * along(own, PdfDropRow.mass, PdfDropRow.nextMass, share);
  sums[PdfCrossing.flow] += flow;
  sums[PdfCrossing.velocity] += flow * along(own, PdfDropRow.u, PdfDropRow.nextU, share);
  sums[PdfCrossing.diameter] += flow * sqrt(along(own, PdfDropRow.area, PdfDropRow.nextArea, share));
  sums[PdfCrossing.radius] += flow * abs(along(own, PdfDropRow.y, PdfDropRow.middleY, 2 * share));
  sums[PdfCrossing.temperature] += flow * along(own, PdfDropRow.temperature, PdfDropRow.nextTemperature, share);
}


@inline function along(own: Cell, start: i32, end: i32, share: f64): f64 {
  return (1 - share) * own[start] + share * own[end];
}


@inline function stays(p: PdfSpray, parcel: i32, flow: f64, sum: Doubles): bool {
  const parcels = p.parcels;
  if (parcels.array(Particle.x)[parcel] > p.alongX.high) {
    sum[PdfDropSum.escaped] += flow;
    return false;
  }
  for (let axis = 0; axis < 2; axis++) {
    if (!(axis ? p.alongY : p.alongX).reflect(parcels.array(axis), parcel)) continue;
    if (p.sticks) {
      sum[PdfDropSum.deposited] += flow;
      return false;
    }
    parcels.array(Particle.u + axis)[parcel] *= -1;
    parcels.array(SEEN_U + axis)[parcel] *= -1;
  }
  return true;
}

/** Joins the blocks' records for rows of cells, in their order, and clears them. */
export function joinPdfSpray(p: PdfSpray, from: i32, to: i32): void {
  const g = p.grid,
    length = <i32>(g.stride / 8);
  for (let j = from; j < to; j++)
    for (let cell = g.origin + j * g.pitch, end = cell + g.cellsX; cell < end; cell++) {
      const total = p.sums.after(cell * DROP_SUMS),
        joined = changetype<Doubles>(p.joined).after(cell);
      for (let block = 1; block < p.blocks; block++) {
        const part = total.after(block * length * DROP_SUMS);
        if (part[PdfDropSum.parcels] == 0) continue;
        for (let k = 0; k < DROP_SUMS; k++) {
          total[k] += part[k];
          part[k] = 0;
        }
      }
      if (total[PdfDropSum.parcels] == 0 && joined[PdfDropSum.parcels * length] == 0) continue;
      for (let k = 0; k < DROP_SUMS; k++) {
        joined[k * length] = total[k];
        total[k] = 0;
      }
    }
}
