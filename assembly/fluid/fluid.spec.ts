import { Rows } from "../lanes/tile";
import { expectCell, newRows, rowsOf } from "../testing/tiles";
import { EquationOfState, GAS_ROWS, GAS_VELOCITY, applyEquationOfState } from "./gas-state";
import { suliciuFlux } from "./suliciu";

function airFlux(left: f64[], right: f64[]): Rows {
  const air = changetype<EquationOfState>(newRows(1)),
    states = [rowsOf(left, GAS_ROWS), rowsOf(right, GAS_ROWS)],
    flux = newRows(GAS_ROWS);
  air.gamma = 1.4;
  for (let i = 0; i < 2; i++) applyEquationOfState(air, states[i], flux);
  suliciuFlux(1.2, 1e-5, 2, states[0], states[1], flux);
  return flux;
}

describe("Suliciu's flux", () => {
  it("carries a contact with shear as the exact solution does", () => {
    const flux = airFlux([1, 2.5, 0, 0, -0.5, 7], [4, 0.625, 0, 0, -0.5, 3]);
    expectCell(flux, 3, [-2, -11, 1], 1e-14);
    expectCell(flux.after(GAS_VELOCITY), 3, [2, -6], 1e-14);
  });

  it("is nothing between two vacua, whatever their velocities", () => {
    expectCell(airFlux([0, 0, 0, 0, 5, 1], [0, 0, 0, 0, -5, 1]), 0, [0, 0, 0, 0, 0, 0], 0);
  });
});
