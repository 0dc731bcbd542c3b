// Keeps the drops in the order of their cells. No drop crosses more than one face in a step, so a cell's new drops are
// three runs: from the left, its own, and from the right. Their places follow from counts, whatever the threads.
import { Parcel } from "../injection/parcels";
import { Tally } from "../lanes/tally";
import { Doubles, Rows } from "../lanes/tile";
import { Store } from "../particles/store";
import { Pipe, PipeCount, PipeDrop, PipeShape } from "./pipe";


@unmanaged
export class PipeSorting {
  pipe: Pipe;
  /** New parcels. They wait in the old store, after its drops, where `waiting` are already. */
  nursery: Store;
  waiting: i32;
  /** Takes the number of the parcels that leave, and the sum of their r^3. */
  lost: Doubles;
}

/** Over cells. */
export function sortPipeMovers(sorting: PipeSorting, from: i32, to: i32): void {
  const p = sorting.pipe,
    places = p.drops.array(PipeDrop.x),
    speeds = p.drops.array(PipeDrop.u),
    order = p.order;
  for (let cell = from; cell < to; cell++) {
    const first = p.count(PipeCount.start, cell),
      end = p.count(PipeCount.start, cell + 1),
      low = p.shapeAt(PipeShape.face, cell),
      high = p.shapeAt(PipeShape.face, cell + 1),
      travel = p.dt * p.shapeAt(PipeShape.stretch, cell);
    // Each drop is written at both ends of what is still open, and the end at which it belongs moves on: no branch.
    let front = first,
      back = end - 1;
    for (let i = first; i < end; i++) {
      const place = places[i] + travel * speeds[i],
        isRight = <i32>(place >= high);
      order[front] = i;
      order[back] = i;
      front += <i32>(place >= low) - isRight;
      back -= isRight;
    }
    p.setCount(PipeCount.leftward, cell, back + 1 - front);
    p.setCount(PipeCount.rightward, cell, end - 1 - back);
    for (let i = first; front <= back; i++) {
      order[front] = i;
      front += <i32>!(places[i] + travel * speeds[i] >= low);
    }
  }
}


@inline function cellAt(p: Pipe, place: f64): i32 {
  return <i32>min(max((place - p.shapeAt(PipeShape.face, 0)) / p.spacing, 0), p.cells - 1);
}


@inline function lose(sorting: PipeSorting, radius: f64): void {
  sorting.lost[0] += 1;
  sorting.lost[1] += radius * radius * radius;
}

/** One item. New parcels fly for the rest of the step, and those that are then inside wait; the tally counts them. */
export function admitPipeDrops(sorting: PipeSorting, _from: i32, _to: i32, _scratch: Rows, tally: Tally): void {
  const p = sorting.pipe,
    nursery = sorting.nursery,
    low = p.shapeAt(PipeShape.face, 0),
    high = p.shapeAt(PipeShape.face, p.cells),
    first = p.drops.count + sorting.waiting;
  let to = first;
  for (let i = 0; i < nursery.count; i++) {
    const speed = nursery.array(Parcel.u)[i],
      radius = nursery.array(Parcel.radius)[i];
    let place = nursery.array(Parcel.x)[i];
    place += (p.dt - nursery.array(Parcel.delay)[i]) * p.shapeAt(PipeShape.stretch, cellAt(p, place)) * speed;
    if (p.isPeriodic) place -= (high - low) * floor((place - low) / (high - low));
    else if (place < low || place > high || (place == high && speed >= 0)) {
      lose(sorting, radius);
      continue;
    }
    p.drops.array(PipeDrop.x)[to] = place;
    for (let k = 0; k < 3; k++) p.drops.array(PipeDrop.u + k)[to] = nursery.array(Parcel.u + k)[i];
    p.drops.array(PipeDrop.radius)[to++] = radius;
  }
  tally.count += to - first;
}

/** One item. Finds where each cell starts in the next store, and puts the waiting drops at the ends of theirs. */
export function planPipeCells(sorting: PipeSorting): void {
  const p = sorting.pipe,
    drops = p.drops,
    places = drops.array(PipeDrop.x),
    last = p.cells - 1,
    born = PipeCount.born * p.length;
  for (let cell = 0; cell <= last; cell++) p.counts[born + cell] = 0;
  for (let i = drops.count; i < drops.count + sorting.waiting; i++) p.counts[born + cellAt(p, places[i])] += 1;

  let start = 0;
  for (let cell = 0; cell <= last; cell++) {
    const before = p.beside(cell, -1),
      after = p.beside(cell, 1);
    p.setCount(PipeCount.nextStart, cell, start);
    start += p.count(PipeCount.start, cell + 1) - p.count(PipeCount.start, cell) + p.counts[born + cell];
    start -= p.count(PipeCount.leftward, cell) + p.count(PipeCount.rightward, cell);
    if (before >= 0) start += p.count(PipeCount.rightward, before);
    if (after >= 0) start += p.count(PipeCount.leftward, after);
  }
  p.setCount(PipeCount.nextStart, p.cells, start);
  for (let i = drops.count; i < drops.count + sorting.waiting; i++) {
    const cell = cellAt(p, places[i]),
      to = p.count(PipeCount.nextStart, cell + 1) - p.counts[born + cell];
    p.counts[born + cell] -= 1;
    for (let k = 0; k < PipeDrop.arrays; k++) p.nextDrops.array(k)[to] = drops.array(k)[i];
  }

  if (p.isPeriodic) return;
  const radii = drops.array(PipeDrop.radius),
    leftEnd = p.count(PipeCount.start, 1) - p.count(PipeCount.rightward, 0);
  for (let k = leftEnd - p.count(PipeCount.leftward, 0); k < leftEnd; k++) lose(sorting, radii[p.order[k]]);
  for (let k = drops.count - p.count(PipeCount.rightward, last); k < drops.count; k++) lose(sorting, radii[p.order[k]]);
}
