// Rates that a user gives from code, as functions. This file's name is that of the import: see src/runtime/host.ts.
import { Doubles, Rows } from "../lanes/tile";
import { runProgram } from "./program";

declare function callHost(index: i32, variables: usize, values: usize): void;

/** `runProgram`, with the time among the variables. A negative length, -1 - index, stands for a function of the host. */
export function runRate(program: Doubles, variables: Rows, stack: Rows): void {
  if (program[0] < 0) callHost(-1 - <i32>program[0], variables.start, stack.start);
  else runProgram(program, variables, 0, stack);
}
