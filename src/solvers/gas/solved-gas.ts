import type { Block } from "../../runtime/heap.js";
import type { IncompressibleGas } from "./incompressible.js";

type Common =
  | "centred"
  | "impulse"
  | "quantities"
  | "usesTime"
  | "state"
  | "crossing"
  | "crossingAt"
  | "diffusion"
  | "start"
  | "resume"
  | "step"
  | "crossingTime"
  | "field"
  | "diagnostics"
  | "save"
  | "restore";

/** What particles ask of the gas that they move in. The incompressible gas explains the common part; the rest is a compressible one's. */
export interface SolvedGas extends Pick<IncompressibleGas, Common> {
  /** Takes energy, as `impulse` takes momentum. */
  readonly heat?: Block;
  /** Its density in the cells over that of the case, and 1 over the least of these. */
  readonly densities?: Block;
  readonly thinning?: number;
  /** The step that it asks for. */
  readonly freeStep?: number;
  describeCrossing?(): string;
}
