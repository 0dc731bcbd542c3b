import { Tally } from "../lanes/tally";
import { encloseSpectra } from "../linear/extreme-eigenvalues";
import { sortPairs } from "../linear/jacobi";
import { expectCell, newRows, rowsOf, setCell } from "../testing/tiles";
import { chebyshev, reverseChebyshev } from "./chebyshev";
import { gaussRule } from "./gauss";
import { Hyqmom, NEXT, NODES, OUTSIDE, STATE_ROWS, closeHyqmom } from "./hyqmom";

describe("Chebyshev's algorithm", () => {
  it("gives Hermite's recurrence for a symmetric set", () => {
    const a = newRows(4),
      b = newRows(4);
    chebyshev(7, rowsOf([2, 0, 2, 0, 6, 0, 30], 16), a, b);
    expectCell(a, 5, [0, 0, 0], 1e-15);
    expectCell(b, 5, [2, 1, 2, 3], 1e-14);
  });

  it("is undone by the reverse algorithm", () => {
    const moments = newRows(6);
    reverseChebyshev(6, rowsOf([1, 3, 5], 3), rowsOf([1, 1, 4], 3), moments, newRows(5));
    expectCell(moments, 0, [1, 1, 2, 6, 24, 120], 0);
  });
});

describe("the Gauss rule", () => {
  it("solves matrices of different sizes in one tile", () => {
    const a = rowsOf([0, 0, 0, 9], 4),
      b = rowsOf([6, 1, 2, 0], 4);
    setCell(a, 1, [5, 5, 8, 9]);
    setCell(b, 1, [2, 4, 0, 0]);
    gaussRule(4, a, b, newRows(19));
    sortPairs(4, a, b);
    expectCell(a, 0, [-sqrt(3.0), 0, sqrt(3.0), 9], 1e-14);
    expectCell(b, 0, [1, 4, 1, 0], 1e-14);
    expectCell(a, 1, [3, 7, 8, 9], 1e-14);
    expectCell(b, 1, [1, 1, 0, 0], 1e-14);
  });
});

describe("extreme eigenvalues", () => {
  it("are those of the cells that count, rounded outward", () => {
    const a = rowsOf([0, 0], 2),
      b = rowsOf([1, 1], 2),
      counts = rowsOf([1], 1),
      tally = changetype<Tally>(newRows(1));
    setCell(a, 6, [2, 2]);
    setCell(a, 9, [50, 50]);
    counts.cell(9)[0] = 0;
    encloseSpectra(2, a, b, counts, 0.125, 0, tally);
    expect(tally.highest).toBe(3.125);
    expect(tally.lowest).toBe(-1.125);
  });
});

describe("the HyQMOM closure", () => {
  it("treats interior, boundary, empty and unrealizable cells side by side", () => {
    const p = changetype<Hyqmom>(newRows(1)),
      table = rowsOf([1, 0, 1, -1, 5], 14),
      state = newRows(STATE_ROWS);
    p.n = 2;
    setCell(table, 1, [3, 6, 12, 24, 48]);
    setCell(table, 2, [0, 0, 0, 0, 0]);
    setCell(table, 3, [1, 0, 1, 0, 0.5]);
    expect(closeHyqmom(p, table, newRows(4), newRows(4), state)).toBe(false);
    expect(state.cell(0)[NEXT]).toBeCloseTo(-10.5, 12);
    expect(state.cell(1)[NEXT]).toBeCloseTo(96, 12);
    expect(state.cell(1)[NODES]).toBe(1);
    expect(state.cell(2)[NEXT]).toBe(0);
    expect(state.cell(1)[OUTSIDE]).toBe(0);
    expect(state.cell(3)[OUTSIDE]).toBe(1);
  });
});
