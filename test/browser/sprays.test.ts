import { join } from "node:path";
import { expect, test } from "vitest";
import { findBundledCase } from "../../src/case/bundled.js";
import { encodeLink } from "../../src/web/playground/link.js";
import { eventually, inChromium } from "../support/browser.js";
import { ROOT } from "../support/command.js";

inChromium("a spray without a mesh in the playground", (visit) => {
  test("shows its drops", async () => {
    const page = await visit(join(ROOT, "dist/playground"), {
      hash: encodeLink({ text: findBundledCase("jet-transport").text }),
    });
    await eventually(() => page.locator("#progress").evaluate((bar) => bar.value)).toBe(1);
    const coloured = await page
      .locator("canvas")
      .first()
      .evaluate((canvas) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width * 0.8, canvas.height);
        return data.filter((red, i) => i % 4 === 0 && Math.abs(red - data[i + 2]) > 20).length;
      });
    expect(coloured).toBeGreaterThan(500);
  });
});
