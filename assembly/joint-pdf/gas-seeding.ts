// New gas particles: in the cells at the start, and through the inlet in each iteration.
import { lane, real } from "lanes";
import { log } from "../lanes/exponential";
import { normals, uniforms } from "../lanes/random";
import { Doubles, Rows } from "../lanes/tile";
import { Particle } from "../particles/store";
import { CELL, COPIES, FREQUENCY, PdfDraw, PdfGas, VAPOUR } from "./gas";
import { settle } from "./gas-step";

/** The record of a cell, or of a part of the inlet. */
export enum PdfSource {
  /** Its particles' first place among the new ones, their number and their weight. */
  first,
  count,
  weight,
  cell,
  x,
  /** Of a cell; on the inlet, the time step. */
  width,
  innerRadius,
  outerRadius,
  /** The mean velocity through the inlet; 0 in a cell. */
  speed,
  /** Cholesky's factor of the stress. */
  spreadX,
  spreadXy,
  spreadY,
  spreadZ,
  frequency,
  vapour,
  entries,
}


@unmanaged
export class PdfSeeding extends PdfGas {
  sources: Doubles;
  /** The place in `moved` of the first new particle. */
  first: i32;
}

/** The items are sources. Scratch: a row. */
export function seedPdfGas(p: PdfSeeding, from: i32, to: i32, scratch: Rows): void {
  const moved = p.moved,
    shares = changetype<Doubles>(scratch),
    draws = shares.after(4);
  for (let item = from; item < to; item++) {
    const source = p.sources.after(item * PdfSource.entries),
      speed = source[PdfSource.speed],
      inner = source[PdfSource.innerRadius],
      outer = source[PdfSource.outerRadius];
    for (let i = p.first + <i32>source[PdfSource.first], end = i + <i32>source[PdfSource.count]; i < end; i++) {
      uniforms(p.seed, i, p.step, PdfDraw.place, shares);
      normals(p.seed, i, p.step, PdfDraw.velocity, draws);
      // The inlet reflects what reaches it from within. What it must add to that has the density f(u) min(U + u, 2U), or none.
      const sign = speed > 0 && 2 * speed * shares[2] > speed + source[PdfSource.spreadX] * draws[0] ? -1.0 : 1.0,
        u = sign * source[PdfSource.spreadX] * draws[0];
      moved.array(Particle.x)[i] =
        source[PdfSource.x] + shares[0] * source[PdfSource.width] * (speed > 0 ? speed + u : 1);
      moved.array(Particle.y)[i] = sqrt(inner * inner + shares[1] * (outer * outer - inner * inner));
      moved.array(Particle.u)[i] = u;
      moved.array(Particle.v)[i] = sign * source[PdfSource.spreadXy] * draws[0] + source[PdfSource.spreadY] * draws[1];
      moved.array(Particle.w)[i] = source[PdfSource.spreadZ] * draws[2];
      moved.array(Particle.weight)[i] = source[PdfSource.weight];
      moved.array(FREQUENCY)[i] = source[PdfSource.frequency] * drawFrequency(p, i, shares);
      moved.array(VAPOUR)[i] = source[PdfSource.vapour];
      moved.array(COPIES)[i] = 1;
      moved.array(CELL)[i] = source[PdfSource.cell];
      if (speed > 0) settle(p, i, p.cellOf(moved.array(Particle.x)[i], moved.array(Particle.y)[i]), shares);
    }
  }
}

/** From the gamma law of mean 1 and variance C4 <= 1, the equilibrium of equation 12, by the method of Marsaglia and Tsang (2000). */
function drawFrequency(p: PdfSeeding, particle: i32, scratch: Doubles): f64 {
  const base = 1 / p.c4 - 1.0 / 3,
    draws = scratch.after(4);
  uniforms(p.seed, particle, p.step, PdfDraw.acceptance, scratch);
  normals(p.seed, particle, p.step, PdfDraw.frequency, draws);
  for (let k = 0; k < 4; k++) {
    const side = 1 + draws[k] / sqrt(9 * base),
      cube = side * side * side;
    if (
      side > 0 &&
      lane(log(real(scratch[k])), 0) < 0.5 * draws[k] * draws[k] + base * (1 - cube + lane(log(real(cube)), 0))
    )
      return p.c4 * base * cube;
  }
  return 1;
}
