import { only, real } from "lanes";
import { GAS_PRESSURE, GAS_ROWS } from "../fluid/gas-state";
import { Tally } from "../lanes/tally";
import { ROW, Rows, STEP } from "../lanes/tile";
import { CELL_ROWS, RelaxationPass, markPressure, stateOf, toPrimitive } from "./spray";


@unmanaged
export class RelaxationOutput extends RelaxationPass {
  state: usize;
}

/**
 * Writes 2C + 4 arrays in place of the primitives: the moments 1, u_i and u_i^2 of an isotropic Maxwellian, then the
 * pressure, the specific internal energy and Y. Scratch: 25 rows, and the equation of state's.
 */
export function relaxationFields(p: RelaxationOutput, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const spray = p.spray,
    components = spray.components,
    share = real(2.0 / components);
  const primitive = scratch,
    fields = primitive.after(CELL_ROWS),
    extras = fields.after(1 + 2 * components),
    state = fields.after(2 * CELL_ROWS);
  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    fields.read(components + 2, p.state + tile, p.stride);
    toPrimitive(spray, fields, primitive);
    markPressure(spray, primitive, state, tile, tally);
    stateOf(spray, primitive, state, state.after(GAS_ROWS));
    for (let at: usize = 0; at < ROW; at += STEP) {
      const warm = primitive.get(spray.warmRow, at),
        energy = warm * primitive.get(spray.energyRow, at);
      for (let k = 1; k <= components; k++) {
        const velocity = primitive.get(k, at);
        fields.set(components + k, at, primitive.get(0, at) * (velocity * velocity + share * energy));
      }
      extras.set(0, at, only(warm > real(0), state.get(GAS_PRESSURE, at)));
      extras.set(1, at, energy);
      extras.set(2, at, warm);
    }
    fields.write(2 * components + 4, p.primitives + tile, p.stride);
  }
}
