import { real, root } from "lanes";
import { Tally } from "../lanes/tally";
import { ROW, Rows, STEP, TILE } from "../lanes/tile";
import { Particle, Store } from "../particles/store";
import { rowOf } from "./records";

/** What each particle gives, of the arrays x and y less their centres. */
export enum WeightedTerm {
  value,
  root,
  product,
}


@unmanaged
export class WeightedSum {
  store: Store;
  term: i32;
  first: i32;
  second: i32;
  firstCentre: f64;
  secondCentre: f64;
}

/**
 * Sums over a store, as one item, each column of a tile on its own. The tally's highest is the sum of the weights times the
 * term, and its lowest that of the weights. Scratch: two rows.
 */
export function sumWeighted(p: WeightedSum, _from: i32, _to: i32, scratch: Rows, tally: Tally): void {
  const store = p.store,
    term = p.term,
    weights = rowOf(store, Particle.weight, 0),
    x = rowOf(store, p.first, 0),
    y = rowOf(store, p.second, 0),
    firstCentre = real(p.firstCentre),
    secondCentre = real(p.secondCentre),
    end = <usize>((store.count + TILE - 1) / TILE) * ROW;
  scratch.fill(2, 0);
  for (let at: usize = 0; at < end; at += STEP) {
    const sums = scratch.from(at % ROW),
      weight = weights.get(0, at);
    let value = x.get(0, at) - firstCentre;
    if (term == WeightedTerm.product) value *= y.get(0, at) - secondCentre;
    else if (term == WeightedTerm.root) value = root(value);
    sums.add(0, 0, weight * value);
    sums.add(1, 0, weight);
  }
  tally.highest = tally.lowest = 0;
  for (let i = 0; i < TILE; i++) {
    tally.highest += scratch.cell(i)[0];
    tally.lowest += scratch.cell(i)[1];
  }
}
