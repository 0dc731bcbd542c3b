// A name in these lists has to keep working in every later release. Add to them with care, and never remove one.
import { expect, test } from "vitest";
import { ROOT, node } from "./support/command.js";

test.each([
  ["spume", "SpumeError compare createDroplets createSimulation run"],
  ["./dist/index.js", "SpumeError compare createDroplets createSimulation run"],
  [
    "spume/moments",
    "SpumeError closure convert correct invert invertBatch meanDiameter momentExponents momentsOf realizability reconstruct statistics",
  ],
  ["spume/node", "loadCase loadSizeTable runToFolder sweep"],
  ["spume/element", "SpumeView"],
])("%s exports what it has promised, and no more", (entry, names) => {
  const program = `console.log(Object.keys(await import("${entry}")).join(" "))`;
  expect(node(["--input-type=module", "-e", program], ROOT).stdout.trim()).toBe(names);
});
