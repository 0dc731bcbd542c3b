// Ways from a tile of 2n + 1 moments to the sigma of lognormal EQMOM.
import { Rows } from "../../assembly/lanes/tile";
import { KERNELS, LOW, Search, searchSigma } from "../../assembly/moments/eqmom";
import { Family } from "../../assembly/moments/gqmom";

function search(count: i32, moments: Rows, result: Rows, work: Search, onlyBisects: bool): void {
  work.state.after(KERNELS).fill(1, count / 2);
  searchSigma(Family.lognormal, count, moments, work, onlyBisects);
  result.copy(1, work.state.after(LOW));
}

/** What the product does. */
export function ridders(count: i32, moments: Rows, result: Rows, work: Search): void {
  search(count, moments, result, work, false);
}

export function bisection(count: i32, moments: Rows, result: Rows, work: Search): void {
  search(count, moments, result, work, true);
}
