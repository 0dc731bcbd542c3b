import { cos, sin } from "../lanes/trigonometric";
import { Doubles, ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { Operation, operate } from "./operations";
import { sumWaves } from "./waves";

/**
 * Runs a compiled expression on one tile and leaves its values in row 0 of `stack`.
 * A program is its length, then three numbers an instruction: the operation, the stack row that holds its first
 * operand and takes its result, and a constant, the row of a variable or the place of a table that follows the instructions. `stack` needs the program's depth + 2 rows.
 */
export function runProgram(program: Doubles, variables: Rows, time: f64, stack: Rows): void {
  for (let i = 0, length = <i32>program[0]; i < length; i++) {
    const operation = <i32>program[3 * i + 1],
      top = stack.after(<i32>program[3 * i + 2]),
      argument = program[3 * i + 3];
    switch (operation) {
      case Operation.constant:
        top.fill(1, argument);
        break;
      case Operation.time:
        top.fill(1, time);
        break;
      case Operation.variable:
        top.copy(1, variables.after(<i32>argument));
        break;
      // The commonest operations get a loop of their own, without a call for each lane.
      case Operation.add:
        for (let at: usize = 0; at < ROW; at += STEP) top.set(0, at, top.get(0, at) + top.get(1, at));
        break;
      case Operation.subtract:
        for (let at: usize = 0; at < ROW; at += STEP) top.set(0, at, top.get(0, at) - top.get(1, at));
        break;
      case Operation.multiply:
        for (let at: usize = 0; at < ROW; at += STEP) top.set(0, at, top.get(0, at) * top.get(1, at));
        break;
      case Operation.sin:
        for (let at: usize = 0; at < ROW; at += STEP) top.set(0, at, sin(top.get(0, at)));
        break;
      case Operation.cos:
        for (let at: usize = 0; at < ROW; at += STEP) top.set(0, at, cos(top.get(0, at)));
        break;
      case Operation.waves:
        sumWaves(program.after(<i32>argument), top);
        break;
      default:
        for (let at: usize = 0; at < ROW; at += STEP)
          top.set(0, at, operate(operation, top.get(0, at), top.get(1, at), top.get(2, at)));
    }
  }
}


@unmanaged
export class Evaluation {
  program: Doubles;
  time: f64;
  /** The program's variables, one array each, `stride` bytes apart. */
  variables: usize;
  variableCount: i32;
  stride: usize;
  values: usize;
}

/** Evaluates an expression on tiles. Scratch: a row for each variable, and the program's depth + 2. */
export function evaluate(p: Evaluation, from: i32, to: i32, scratch: Rows): void {
  const stack = scratch.after(p.variableCount);
  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    scratch.read(p.variableCount, p.variables + tile, p.stride);
    runProgram(p.program, scratch, p.time, stack);
    rowAt(p.values + tile).copy(1, stack);
  }
}
