// New parcels, of equal mass flow, from a table of classes.
import { lane, real } from "lanes";
import { normals, uniforms } from "../lanes/random";
import { Doubles, Rows } from "../lanes/tile";
import { cos, sin } from "../lanes/trigonometric";
import { Particle } from "../particles/store";
import { searchRecords } from "../stochastic/records";
import { PdfCell, PdfDraw } from "./gas";
import { AREA, OWN_STEP, PdfSpray, SEEN_U, TEMPERATURE } from "./spray";

/** The record of the droplets of one size from one ring. In a cone, u and v are the speed and the angle to the axis. */
export enum PdfClass {
  /** Its share of the mass, with those before it. */
  total,
  diameter,
  temperature,
  innerRadius,
  outerRadius,
  u,
  v,
  spreadU,
  spreadV,
  spreadW,
  entries,
}


@unmanaged
export class PdfInjection extends PdfSpray {
  classes: Doubles;
  classCount: i32;
  x: f64;
  isCone: bool;
  /** From a cone's tip to x. */
  distance: f64;
  /** The first new parcel's place and id, their number, and the mass flow of each. */
  first: i32;
  firstId: f64;
  count: i32;
  flow: f64;
}

/** Scratch: a row. */
export function injectPdfSpray(p: PdfInjection, from: i32, to: i32, scratch: Rows): void {
  const parcels = p.parcels,
    shares = changetype<Doubles>(scratch),
    draws = shares.after(4);
  for (let item = from; item < to; item++) {
    const parcel = p.first + item,
      id = p.firstId + item;
    uniforms(p.seed, id, 0, PdfDraw.parcel, shares);
    normals(p.seed, id, 0, PdfDraw.parcelVelocity, draws);
    const own = searchRecords(p.classes, PdfClass.entries, p.classCount, (item + shares[0]) / p.count),
      diameter = own[PdfClass.diameter],
      inner = own[PdfClass.innerRadius],
      outer = own[PdfClass.outerRadius];
    let u = own[PdfClass.u] + own[PdfClass.spreadU] * draws[0],
      v = own[PdfClass.v] + own[PdfClass.spreadV] * draws[1],
      y = sqrt(inner * inner + shares[1] * (outer * outer - inner * inner));
    if (p.isCone) {
      const cosine = lane(cos(real(v)), 0),
        sine = abs(lane(sin(real(v)), 0));
      y += (p.distance * sine) / max(abs(cosine), 1e-3);
      v = abs(u) * sine;
      u = abs(u) * cosine;
    }
    y = min(max(y, p.alongY.low), p.alongY.high);
    parcels.array(Particle.id)[parcel] = id;
    parcels.array(Particle.x)[parcel] = p.x;
    parcels.array(Particle.y)[parcel] = y;
    parcels.array(Particle.u)[parcel] = u;
    parcels.array(Particle.v)[parcel] = v;
    parcels.array(Particle.w)[parcel] = own[PdfClass.spreadW] * draws[2];
    parcels.array(Particle.weight)[parcel] =
      p.flow / ((Math.PI / 6) * p.film.liquidDensity * diameter * diameter * diameter);
    parcels.array(AREA)[parcel] = diameter * diameter;
    parcels.array(TEMPERATURE)[parcel] = own[PdfClass.temperature];

    const cell = p.cellOf(p.x, y),
      record = p.record(cell),
      drawn = p.pick(cell, shares[2]),
      pace =
        (abs(u) + abs(record[PdfCell.centreU])) * record[PdfCell.inverseWidth] + abs(v) * record[PdfCell.inverseHeight];
    // A first step of any length up to the full one, or all parcels would fall on the same few points.
    parcels.array(OWN_STEP)[parcel] = (shares[3] * p.cfl) / (pace + record[PdfCell.rate]);
    normals(p.seed, id, 0, PdfDraw.parcelSeen, draws);
    draws[2] *= record[PdfCell.spreadZ];
    draws[1] = record[PdfCell.spreadXy] * draws[0] + record[PdfCell.spreadY] * draws[1];
    draws[0] *= record[PdfCell.spreadX];
    for (let k = 0; k < 3; k++)
      parcels.array(SEEN_U + k)[parcel] = drawn < 0 ? draws[k] : p.sorted.array(Particle.u + k)[drawn];
  }
}
