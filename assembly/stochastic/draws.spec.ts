import { normals, uniforms } from "../lanes/random";
import { Doubles, TILE } from "../lanes/tile";
import { newRows } from "../testing/tiles";
import { normalRows, numberItems, uniformRows } from "./draws";

describe("draws for a tile", () => {
  it("give the known answer of Philox4x32-10", () => {
    const items = newRows(1),
      values = newRows(5);
    numberItems(0, items);
    uniformRows(0, items, 0, 0, values);
    expect(<u32>(values.cell(0)[0] * 4294967296.0)).toBe(0x6627e8d5);
    expect(<u32>(values.cell(0)[1] * 4294967296.0)).toBe(0xe169c58d);
    expect(<u32>(values.cell(0)[2] * 4294967296.0)).toBe(0xbc57ac4c);
    expect(<u32>(values.cell(0)[3] * 4294967296.0)).toBe(0x9b00dbd8);
  });

  it("are those of single items", () => {
    const items = newRows(1),
      shares = newRows(5),
      values = newRows(5),
      single = changetype<Doubles>(newRows(1));
    let worst = 0.0;
    for (let step: u32 = 0; step < 200; step++) {
      for (let i = 0; i < TILE; i++) items.cell(i)[0] = 1e12 * i + step;
      uniformRows(0xfedcba98, items, step, 7, shares);
      normalRows(0xfedcba98, items, step, 7, 4, values);
      for (let i = 0; i < TILE; i++) {
        uniforms(0xfedcba98, items.cell(i)[0], step, 7, single);
        for (let k = 0; k < 4; k++) if (shares.cell(i)[k] != single[k]) worst = 1;
        normals(0xfedcba98, items.cell(i)[0], step, 7, single);
        for (let k = 0; k < 4; k++) worst = max(worst, abs(values.cell(i)[k] - single[k]));
      }
    }
    expect(worst).toBeLessThan(1e-10);
  });
});
