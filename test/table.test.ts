import fc from "fast-check";
import { SpumeError } from "spume";
import { expect, test } from "vitest";
import { readSizeColumns } from "../src/case/size-table.js";
import { TableReader } from "../src/case/table.js";

function read(content: string | Uint8Array, options = {}, pieceSize = Infinity) {
  const bytes = Buffer.from(content),
    table = new TableReader("t.csv", options),
    rows = [];
  for (let at = 0; at < bytes.length; at += pieceSize) rows.push(...table.push(bytes.subarray(at, at + pieceSize)));
  rows.push(...table.push(new Uint8Array(), true));
  return {
    header: table.header,
    lines: rows.map(({ line }) => line),
    values: rows.map((row) => table.widthProblem(row) ?? row.cells.map((_, column) => table.number(row, column))),
  };
}

const VALUES = [
  [1, 0.002, 1500],
  [2.5, -0.25, 3],
];

test.each([
  "a,b,c\n1,0.002,1500\n2.5,-0.25,3\n",
  "1,0.002,1500\r\n\r\n2.5,-0.25,3",
  "\ufeffRun 12, second try\n\na;b;c\n1;0,002;1500\n;;\n2,5;-0,25;3\n",
  "sep=;\n1;2E-3;1.500,0\n2,5;−0,25;3\n",
  "Sample 3 2024\n# a  b  c\n  1.0d0   2.0D-3  1.5d+03\n\t2.5  -.25  3.\n# the end\n",
  "1 0,002 1500\n2,5 -0,25 3\n",
  "a\tb\tc\n[-]\t[m]\t[m2]\n1\t0.2 %\t1,500.0\t\n2.5\t-0.25\t3\t\n",
  'Title,,,\n,"a","b","c"\n,"1","0,002","1500"\n,"2,5","-0,25",3\n',
  "| a | b | c |\n|---|---|---|\n| 1 | 0.002 | 1500 |\n| 2.5 | -0.25 | 3 |\n",
  "1, 0.002, 1500\r2.5, -0.25, 3\r",
])("%j reads as the clean table", (text) => {
  expect(read(text).values).toEqual(VALUES);
});

test("any encoding reads the same, in pieces of any size", () => {
  const text = "Größe;µ–m;€\r\n1;0,002;1500\r\n\r\n2,5;-0,25;3\r\n",
    wide = Buffer.from(`\ufeff${text}`, "utf16le");
  const windows = Buffer.from(text.replace("–", "\x96").replace("€", "\x80"), "latin1");
  for (const bytes of [Buffer.from(text), wide, Buffer.from(wide).swap16(), windows]) {
    for (const size of [1, 2, 3, 7, Infinity])
      expect(read(bytes, {}, size)).toEqual({ header: ["Größe", "µ–m", "€"], lines: [2, 4], values: VALUES });
  }
});

test("an ambiguous number is settled by the other cells or by the option, and never guessed", () => {
  expect(read("1,234\t2,5\n").values).toEqual([[1.234, 2.5]]);
  expect(read("1,234;2\n").values).toEqual([[1.234, 2]]);
  for (const text of ["1,234\t2\n", "1.234;2\n", "1.234;2,5\n"])
    expect(read(text).values[0][0]).toContain("could be 1.234 or a thousand times that");
  expect([",", "."].map((decimal) => read("1,234\t2\n", { decimal }).values[0][0])).toEqual([1.234, 1234]);
});

test("bad rows, the first included, are named and cost no others", () => {
  const { lines, values } = read('1,2\n1,x,3\n1,2,3\n4,5,6,7\n7,,9\n"1,2\n7,NaN,9\n');
  expect(lines).toEqual([1, 2, 3, 4, 5, 6, 7]);
  expect(values).toEqual([
    "expected 3 cells, found 2",
    [1, 'column 2: "x" is not a number', 3],
    [1, 2, 3],
    "expected 3 cells, found 4",
    [7, "column 2: it is empty", 9],
    "expected 3 cells, found 1",
    [7, NaN, 9],
  ]);
});

test.each([
  ["", "no row of numbers"],
  ["a,b\n", "no row of numbers"],
  ["PK\x03\x04\0\0", "is not text"],
  ["1,".repeat(60_000), "characters at most"],
])("a file that is no table is refused (%#)", (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test("any text gives rows or a refusal", () => {
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...'1 2,5 . , ; " \t \n \r # | e - m0 %'.split(" "), " "), { maxLength: 40 }),
      (pieces) => {
        try {
          return read(pieces.join("")).lines.every((line) => line > 0);
        } catch (error) {
          return error instanceof SpumeError;
        }
      },
    ),
    { seed: 1, numRuns: 5000 },
  );
});

const sieves = (text: string, cumulative = false) => readSizeColumns(Buffer.from(text), "s.csv", cumulative);

test("sieve tables read from either end, with two columns or three", () => {
  const expected = { edges: [0, 45, 63, 90], values: [5, 70, 25] };
  expect(sieves("Sieve;Retained\n90;0\n63;25\n45;70\nPan;5\nTotal;100\n")).toEqual(expected);
  expect(sieves("0 5\n45 70\n63 25\n90\n")).toEqual(expected);
  expect(sieves("retained,remark,sieve\n0,top,90\n25,,63\n70,wet,45\n5,,pan\n100,,total\n")).toEqual(expected);
  expect(sieves("from,to,count\n0,45,5\n45,63,70\n63,90,25\n")).toEqual(expected);
  expect(sieves("size,passing\n90,100\n45,0\n", true)).toEqual({ edges: [45, 90], values: [0, 100] });
});

test.each([
  ["45,1\n90,1\n63,0\n", "s.csv:3: the sizes are not in order"],
  ["45,1\n63,-1\n90,0\n", "s.csv:2: sizes and values must be finite and not negative"],
  ["45,1\n63,1\n", "s.csv:2: the coarsest sieve holds material"],
  ["0,45,1\n50,63,1\n", "s.csv:2: this bin starts at 50"],
])("a bad sieve table is named by its line (%#)", (text, message) => {
  expect(() => sieves(text)).toThrow(message);
});
