import type { Arrays } from "../../mesh/cartesian.js";
import type { Block } from "../../runtime/heap.js";
import type { Model } from "../solver.js";
import type { CellClosure } from "./node-closure.js";
import type { Domain, Parts, Scheme } from "./schemes.js";

/** One species under a moment method. Its model may be used once it has been started. */
export interface Phase {
  model: Model;
  parts: Parts<CellClosure, Domain>;
  scheme: Scheme<CellClosure, Domain>;
  /** Computes the initial state. Call it when all else is allocated. */
  start(): void;
  /** All that a step changes. After writing to these, call `resume`. */
  blocks(): Block[];
  numbers: Record<string, number>[];
  resume(time: number): void;
}

/** What a species shares with the others, and with a solved gas. */
export interface Coupling {
  /** The volume fraction of all species. */
  solids: Block;
  /** The velocity of a solved gas in the cells. */
  gas?: Arrays;
  /** Loses what drag gives to the first moments, times `loading`: the density of the material over that of the gas. */
  impulse?: Arrays;
  loading?: number;
  /** Of a compressible gas: what `impulse` is to the energy, and its density over `gas.density`. */
  heat?: Block;
  gasDensities?: Block;
}
