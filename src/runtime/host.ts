// The one way back from a kernel into JavaScript, for rates that a user gives as functions: see assembly/expression/host.ts.
import type { Exports } from "./wasm.js";

/** `variables` and `values` point to the rows of a tile. */
export type HostCall = (index: number, variables: number, values: number) => void;

function refuse(): never {
  throw new Error("A job that calls a function of the host must be serial.");
}

/** A worker has no functions of the user's, and gives no `callHost`. */
export function instantiateSolver(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
  callHost: HostCall = refuse,
): Exports {
  return new WebAssembly.Instance(module, { env: { memory }, host: { callHost } }).exports as Exports;
}
