import { join } from "node:path";
import { test } from "vitest";
import { findBundledCase } from "../../src/case/bundled.js";
import { encodeLink } from "../../src/web/playground/link.js";
import { eventually, inChromium } from "../support/browser.js";
import { ROOT } from "../support/command.js";

inChromium("atomization in the playground", (visit) => {
  test("draws the mesh as it adapts", async () => {
    const page = await visit(join(ROOT, "dist/playground"), {
      hash: encodeLink({ text: findBundledCase("acls-adaptation").text }),
    });
    await page.evaluate(() => {
      globalThis.edgeCounts = new Set();
      globalThis.Path2D = class extends Path2D {
        constructor(path) {
          super(path);
          if (path?.length > 10_000) edgeCounts.add(path.split("M").length);
        }
      };
    });
    await eventually(() => page.evaluate(() => edgeCounts.size)).toBeGreaterThan(1);
  });
});
