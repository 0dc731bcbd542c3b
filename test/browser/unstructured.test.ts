import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findBundledCase } from "../../src/case/bundled.js";
import { encodeLink } from "../../src/web/playground/link.js";
import { eventually, inChromium } from "../support/browser.js";
import { ROOT } from "../support/command.js";

inChromium("an unstructured mesh in the playground", (visit) => {
  test("runs from a link, and gives its cells and deposits as files", async () => {
    const text = findBundledCase("cylinder-deposition").text.replace(/end: \d+/, "end: 0.05");
    const page = await visit(join(ROOT, "dist/playground"), { hash: encodeLink({ text }) }),
      files = new Map();
    await eventually(() => page.locator("#progress").evaluate((bar) => bar.value)).toBe(1);
    page.on("download", async (file) =>
      files.set(file.suggestedFilename().split(".").at(-1), readFileSync(await file.path(), "latin1")),
    );
    await page.click("#save-data");
    await eventually(() => files.size).toBe(2);
    expect(files.get("vtu")).toContain("UnstructuredGrid");
    expect(files.get("csv")).toMatch(/^side,.*,deposit\n.*\ncylinder,/s);
  });
});
