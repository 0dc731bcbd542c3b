// Between particles and cells: the sort, the scatter of their moments, and the gather of a field.
import { Doubles, Integers, Rows, TILE } from "../lanes/tile";
import { Box, Particle, Store } from "./store";


@unmanaged
export class CellSort {
  store: Store;
  box: Box;
  /** The particles of cell c are `order[starts[c]]` up to `order[starts[c + 1]]`, as they stand in the store. */
  order: Integers;
  starts: Integers;
  /** Room for an integer a particle. */
  cells: Integers;
}

/** A counting sort, as one item. It moves no particle, so looking at a run does not change it. */
export function sortIntoCells(p: CellSort): void {
  const count = p.store.count,
    length = p.box.length,
    starts = p.starts;
  memory.fill(changetype<usize>(starts), 0, 4 * <usize>(length + 1));
  for (let i = 0; i < count; i++) starts[(p.cells[i] = p.box.cellOf(p.store, i))] += 1;
  for (let cell = 0; cell < length; cell++) starts[cell + 1] += starts[cell];
  for (let i = count - 1; i >= 0; i--) p.order[(starts[p.cells[i]] -= 1)] = i;
}


@unmanaged
export class Scatter extends CellSort {
  count: i32;
  /** Each moment after the first is an earlier one times a velocity: the recipe of moments/gaussian.ts tells which. */
  recipe: Integers;
  /** 1 over the volume of a cell. */
  scale: f64;
  moments: usize;
}

/** The velocity moments of tiles of cells. Each cell sums its own particles, in their order. Scratch: count/4 + 2 rows. */
export function scatterMoments(p: Scatter, from: i32, to: i32, scratch: Rows): void {
  const count = p.count,
    terms = changetype<Doubles>(scratch),
    sums = terms.after(count),
    store = p.store;
  for (let cell = from * TILE; cell < to * TILE; cell++) {
    for (let k = 0; k < count; k++) sums[k] = 0;
    for (let place = p.starts[cell]; place < p.starts[cell + 1]; place++) {
      const i = p.order[place];
      sums[0] += terms[0] = store.array(Particle.weight)[i];
      for (let k = 1, entry = 0; k < count; k++, entry += 11)
        sums[k] += terms[k] = terms[p.recipe[entry]] * store.array(Particle.u + p.recipe[entry + 1])[i];
    }
    for (let k = 0; k < count; k++) changetype<Doubles>(p.moments + <usize>k * p.box.stride)[cell] = sums[k] * p.scale;
  }
}

/** A field at a tile of positions, linearly between the cell centres. Its first layer of ghost cells must be filled. */
export function gatherField(box: Box, field: Doubles, positions: Rows, values: Rows): void {
  for (let i = 0; i < TILE; i++) {
    const position = positions.cell(i),
      shares = values.after(1).cell(i);
    let first = box.origin;
    for (let axis = 0; axis < box.dimensions; axis++) {
      const place = (position[axis] - box.low(axis)) / box.spacing(axis) - 0.5;
      const below = place > -1 ? min(floor(place), box.cells(axis) - 1) : -1;
      shares[axis] = min(max(place - below, 0), 1);
      first += <i32>below * box.step(axis);
    }
    let sum = 0.0;
    for (let corner = 0; corner < 1 << box.dimensions; corner++) {
      let cell = first,
        share = 1.0;
      for (let axis = 0; axis < box.dimensions; axis++) {
        const upper = (corner >> axis) & 1;
        cell += upper * box.step(axis);
        share *= upper ? shares[axis] : 1 - shares[axis];
      }
      sum += share * field[cell];
    }
    values.cell(i)[0] = sum;
  }
}
