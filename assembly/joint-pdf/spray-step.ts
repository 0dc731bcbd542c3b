// The step of the droplets (Anand and Jenny 2009, equations 16 to 28). The gas that a droplet sees takes the step of a gas particle.
// Then it forgets, as far as the droplet has slipped through an eddy of the size sqrt(k)/Omega:
//
//     u_s <- e^(-alpha dt) u_s + sqrt(1 - e^(-2 alpha dt)) u_g,     alpha = |U + u_s - U_p| Omega/sqrt(k),
//
// where u_g is the fluctuation of a gas particle drawn from the same cell.
import { Real, larger, magnitude, only, real, root, smaller } from "lanes";
import { expm1 } from "../lanes/exponential";
import { Tally } from "../lanes/tally";
import { ROW, Rows, STEP, TILE } from "../lanes/tile";
import { Particle } from "../particles/store";
import { dragRate, positionGain, velocityGain } from "../sources/drag";
import { PureRow, areaPerMass, findPureRates, pureHeating } from "../sources/pure-film";
import { normalRows, uniformRows } from "../stochastic/draws";
import { blockStart, clearTail, gatherRecords, placeAt, rowOf } from "../stochastic/records";
import { axialAt, radialAt, radiusOf, stepFluctuation, turnVelocity } from "./fluctuation";
import { PdfCell, PdfDraw, locatePdfTile } from "./gas";
import { AREA, OWN_STEP, PdfSpray, SEEN_U, TEMPERATURE } from "./spray";
import { PdfDropRow, depositTile } from "./spray-sums";

/** A droplet whose area falls below this share in one step has gone. */
const LAST_AREA = 1e-3;
const HEAT_ROUNDS = 1;

/** Advances blocks of parcels. The tally counts those that are marked to leave. Scratch: a record, `PdfDropRow` and `PureRow`. */
export function stepPdfSpray(p: PdfSpray, from: i32, to: i32, cells: Rows, tally: Tally): void {
  const parcels = p.parcels,
    own = cells.after(PdfCell.entries),
    film = own.after(PdfDropRow.rows);
  film.after(PureRow.gasTemperature).fill(1, p.gasTemperature);
  film.after(PureRow.pressure).fill(1, p.pressure);
  for (let block = from; block < to; block++) {
    for (
      let tile = blockStart(parcels, block, p.blocks), end = blockStart(parcels, block + 1, p.blocks);
      tile < end;
      tile++
    ) {
      readTile(p, tile, cells);
      findSlip(p, cells);
      evaporate(p, cells);
      moveDroplets(p, cells);
      stepSeen(p, tile, cells);
      finish(p, tile, cells);
      tally.count += depositTile(p, tile, own, block);
      clearTail(parcels, tile);
    }
  }
}

/** Reads a tile, and the records at the middle of its ways. */
function readTile(p: PdfSpray, tile: i32, cells: Rows): void {
  const parcels = p.parcels,
    own = cells.after(PdfCell.entries),
    places = own.after(PdfDropRow.place);
  own.after(PdfDropRow.x).read(2, rowOf(parcels, Particle.x, tile).start, parcels.stride);
  own.after(PdfDropRow.u).read(3, rowOf(parcels, Particle.u, tile).start, parcels.stride);
  own.after(PdfDropRow.seenU).read(6, rowOf(parcels, SEEN_U, tile).start, parcels.stride);
  if (p.dt > 0) own.after(PdfDropRow.dt).fill(1, p.dt);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const r = own.from(at),
      half = real(0.5) * r.get(PdfDropRow.dt, 0),
      across = r.get(PdfDropRow.y, 0) + half * r.get(PdfDropRow.v, 0);
    r.set(PdfDropRow.middleX, 0, p.alongX.clamp(r.get(PdfDropRow.x, 0) + half * r.get(PdfDropRow.u, 0)));
    r.set(PdfDropRow.middleY, 0, p.alongY.clamp(radiusOf(across, half * r.get(PdfDropRow.w, 0))));
  }
  locatePdfTile(p, own.after(PdfDropRow.middleX), own.after(PdfDropRow.middleY), places);
  gatherRecords(p.records, PdfCell.entries, places, 0, PdfCell.meanFrequency, cells);
  gatherRecords(p.records, PdfCell.entries, places, PdfCell.gasU, PdfCell.spreadX - PdfCell.gasU, cells);
}

function findSlip(p: PdfSpray, cells: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const fit = cells.from(at).after(PdfCell.gasU),
      r = cells.from(at).after(PdfCell.entries),
      sheared = cells.get(PdfCell.dUdy, at) * r.get(PdfDropRow.middleY, 0),
      u = axialAt(fit, r.get(PdfDropRow.middleX, 0)) + sheared + r.get(PdfDropRow.seenU, 0) - r.get(PdfDropRow.u, 0),
      v = radialAt(fit, r.get(PdfDropRow.middleY, 0)) + r.get(PdfDropRow.seenV, 0) - r.get(PdfDropRow.v, 0),
      w = r.get(PdfDropRow.seenW, 0) - r.get(PdfDropRow.w, 0),
      slip = root(u * u + v * v + w * w),
      area = r.get(PdfDropRow.area, 0),
      diameter = root(area),
      reynolds = (real(p.reynolds) + real(p.sizeReynolds) * diameter) * slip;
    r.set(PdfDropRow.slipU, 0, u);
    r.set(PdfDropRow.slipV, 0, v);
    r.set(PdfDropRow.slipW, 0, w);
    r.after(PdfDropRow.rows).set(PureRow.slip, 0, slip);
    r.set(PdfDropRow.mass, 0, real((Math.PI / 6) * p.film.liquidDensity) * area * diameter);
    r.set(PdfDropRow.rate, 0, (real(p.rate) + real(p.areaRate) / area) * dragRate(p.drag, reynolds, real(0)));
  }
}

/**
 * A small droplet's temperature is stiff. So it relaxes exponentially, with the slope that conduction and evaporation give it,
 * and the square of the diameter takes the flow at the mean temperature of the step.
 */
function evaporate(p: PdfSpray, cells: Rows): void {
  const own = cells.after(PdfCell.entries),
    film = own.after(PdfDropRow.rows);
  if (!p.evaporates) return own.after(PdfDropRow.nextArea).copy(2, own.after(PdfDropRow.area));
  film.copy(2, own.after(PdfDropRow.area));
  film.after(PureRow.farVapour).copy(1, cells.after(PdfCell.meanVapour));
  findPureRates(p.film, HEAT_ROUNDS, film);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const r = own.from(at),
      f = film.from(at),
      dt = r.get(PdfDropRow.dt, 0),
      span = dt / (real(p.film.liquidCapacity) * f.get(PureRow.mass, 0)),
      stiffness = span * (f.get(PureRow.conductance, 0) + f.get(PureRow.flowSlope, 0) * f.get(PureRow.latentHeat, 0)),
      gain = velocityGain(stiffness),
      temperature = f.get(PureRow.temperature, 0),
      // The slope understates the evaporation of a droplet that warms, so a step goes at most halfway to the boiling point.
      rise = smaller(span * pureHeating(f, 0) * gain, real(0.5) * (real(p.hottest) - temperature)),
      flow = f.get(PureRow.flow, 0) + (f.get(PureRow.flowSlope, 0) * rise * positionGain(stiffness, gain)) / gain,
      area = f.get(PureRow.area, 0) - dt * flow * areaPerMass(f, 0);
    r.set(PdfDropRow.nextArea, 0, only(area > real(LAST_AREA) * f.get(PureRow.area, 0), area));
    r.set(PdfDropRow.nextTemperature, 0, temperature + rise);
  }
}

/** Equation 16 with a frozen drag rate, exactly; and what the gas gains by it (equations 27 and 28). */
function moveDroplets(p: PdfSpray, cells: Rows): void {
  const buoyancy = real(p.density / p.film.liquidDensity);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const cell = cells.from(at),
      r = cell.after(PdfCell.entries),
      dt = r.get(PdfDropRow.dt, 0),
      rate = r.get(PdfDropRow.rate, 0),
      gain = velocityGain(rate * dt),
      reach = dt * positionGain(rate * dt, gain),
      mass = r.get(PdfDropRow.mass, 0),
      area = r.get(PdfDropRow.nextArea, 0),
      nextMass = real((Math.PI / 6) * p.film.liquidDensity) * area * root(area);
    r.set(PdfDropRow.nextMass, 0, nextMass);
    for (let i = 0; i < 3; i++) {
      const body = i == 2 ? real(0) : real(i == 0 ? p.gravity : 0) - buoyancy * cell.get(PdfCell.pressureX + i, 0),
        one = r.after(i),
        velocity = one.get(PdfDropRow.u, 0),
        acceleration = rate * one.get(PdfDropRow.slipU, 0) + body,
        next = velocity + acceleration * dt * gain;
      one.set(PdfDropRow.nextU, 0, next);
      one.set(PdfDropRow.wayX, 0, dt * (velocity + acceleration * reach));
      if (i < 2)
        one.set(PdfDropRow.pushX, 0, mass * velocity - nextMass * next + real(0.5) * (mass + nextMass) * body * dt);
    }
  }
}

function stepSeen(p: PdfSpray, tile: i32, cells: Rows): void {
  const own = cells.after(PdfCell.entries),
    ids = rowOf(p.parcels, Particle.id, tile),
    noise = own.after(PdfDropRow.noiseU),
    c0 = real(p.c0);
  normalRows(p.seed, ids, p.step, PdfDraw.seen, 4, noise);
  own.after(PdfDropRow.lot).copy(1, noise.after(3));
  for (let at: usize = 0; at < ROW; at += STEP) {
    const r = own.from(at);
    stepFluctuation(
      c0,
      r.get(PdfDropRow.dt, 0),
      cells.from(at),
      noise.from(at),
      r.after(PdfDropRow.seenU),
      r.after(PdfDropRow.seenU),
    );
  }
  if (!p.decorrelates) return;
  drawGasVelocities(p, ids, cells);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const cell = cells.from(at),
      r = own.from(at),
      way = r.after(PdfDropRow.rows).get(PureRow.slip, 0) * r.get(PdfDropRow.dt, 0),
      lost = -expm1(-(way * cell.get(PdfCell.rate, 0)) / root(cell.get(PdfCell.k, 0))),
      fresh = root(lost * (real(2) - lost));
    for (let i = 0; i < 3; i++)
      r.set(
        PdfDropRow.seenU + i,
        0,
        (real(1) - lost) * r.get(PdfDropRow.seenU + i, 0) + fresh * r.get(PdfDropRow.noiseU + i, 0),
      );
  }
}

/** Into the rows of the noise. A cell without gas particles gives a normal velocity with its stress. */
function drawGasVelocities(p: PdfSpray, ids: Rows, cells: Rows): void {
  const own = cells.after(PdfCell.entries),
    places = own.after(PdfDropRow.place),
    noise = own.after(PdfDropRow.noiseU),
    shares = own.after(PdfDropRow.spare),
    sorted = p.sorted;
  let empty = 0;
  for (let i = 0; i < TILE; i++) empty += i32(p.starts[placeAt(places, i) + 1] == p.starts[placeAt(places, i)]);
  if (empty < TILE) {
    uniformRows(p.seed, ids, p.step, PdfDraw.sample, noise);
    shares.copy(1, noise);
  }
  if (empty > 0) {
    normalRows(p.seed, ids, p.step, PdfDraw.standIn, 4, noise);
    gatherRecords(p.records, PdfCell.entries, places, PdfCell.spreadX, 4, cells);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const cell = cells.from(at),
        first = noise.get(0, at);
      noise.set(0, at, cell.get(PdfCell.spreadX, 0) * first);
      noise.set(1, at, cell.get(PdfCell.spreadXy, 0) * first + cell.get(PdfCell.spreadY, 0) * noise.get(1, at));
      noise.set(2, at, cell.get(PdfCell.spreadZ, 0) * noise.get(2, at));
    }
  }
  for (let i = 0; empty < TILE && i < TILE; i++) {
    const drawn = p.pick(placeAt(places, i), shares.cell(i)[0]);
    for (let k = 0; drawn >= 0 && k < 3; k++) noise.cell(i)[k] = sorted.array(Particle.u + k)[drawn];
  }
}

/** A step in which neither the droplet nor the gas that it sees crosses more than `cfl` of a cell, or of an eddy's life. */
@inline function ownStep(p: PdfSpray, cell: Rows, alongX: Real, alongY: Real): Real {
  const inverse = cell.get(PdfCell.inverseWidth, 0),
    pace = alongX * inverse + alongY * cell.get(PdfCell.inverseHeight, 0) + root(real(abs(p.gravity)) * inverse);
  return real(p.cfl) / (pace + cell.get(PdfCell.rate, 0));
}

/** Turns the tile back into the meridian plane, and writes it. In a homogeneous gas the droplets have no place. */
function finish(p: PdfSpray, tile: i32, cells: Rows): void {
  const parcels = p.parcels,
    own = cells.after(PdfCell.entries);
  for (let at: usize = 0; p.dt == 0 && at < ROW; at += STEP) {
    const r = own.from(at),
      across = r.get(PdfDropRow.y, 0) + r.get(PdfDropRow.wayY, 0),
      aside = r.get(PdfDropRow.wayZ, 0),
      radius = radiusOf(across, aside),
      inverse = real(1) / radius;
    turnVelocity(r.after(PdfDropRow.nextU), across * inverse, aside * inverse);
    turnVelocity(r.after(PdfDropRow.seenU), across * inverse, aside * inverse);
    const alongX = larger(
        magnitude(r.get(PdfDropRow.nextU, 0)),
        magnitude(r.get(PdfDropRow.u, 0) + r.get(PdfDropRow.slipU, 0)),
      ),
      alongY = larger(
        magnitude(r.get(PdfDropRow.nextV, 0)),
        magnitude(r.get(PdfDropRow.v, 0) + r.get(PdfDropRow.slipV, 0)),
      );
    rowOf(parcels, Particle.x, tile).set(0, at, r.get(PdfDropRow.x, 0) + r.get(PdfDropRow.wayX, 0));
    rowOf(parcels, Particle.y, tile).set(0, at, radius);
    rowOf(parcels, OWN_STEP, tile).set(0, at, ownStep(p, cells.from(at), alongX, alongY));
  }
  own.after(PdfDropRow.nextU).write(3, rowOf(parcels, Particle.u, tile).start, parcels.stride);
  own.after(PdfDropRow.seenU).write(3, rowOf(parcels, SEEN_U, tile).start, parcels.stride);
  own.after(PdfDropRow.nextArea).write(TEMPERATURE + 1 - AREA, rowOf(parcels, AREA, tile).start, parcels.stride);
}
