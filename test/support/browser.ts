import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { chromiumPath, host, launch } from "../../scripts/chromium.js";

/** A suite in Chromium. `visit` hosts a folder and opens it; an error that the page does not catch fails the test. */
export function inChromium(title: string, body) {
  if (!chromiumPath) {
    if (process.env.CI) return test(title, () => expect.fail("CI needs Chromium, and it is not on the path."));
    process.stderr.write(`Skipped "${title}": install Chromium, or name it in CHROMIUM.\n`);
    return test.skip(title);
  }
  describe(title, () => {
    let browser;
    beforeAll(async () => void (browser = await launch()));
    afterAll(() => browser.close());
    body(async function visit(place: string, { headers = {}, hash = "", ...options } = {}) {
      const server = place.startsWith("http:") ? undefined : await host(place, headers);
      const page = await browser.newPage(options),
        errors = [];
      page.on("pageerror", (error) => errors.push(error.message));
      onTestFinished(async () => {
        await page.close();
        server?.close();
        expect(errors).toEqual([]);
      });
      await page.goto((server?.url ?? place) + hash);
      return page;
    });
  });
}

export const eventually = (read) => expect.poll(read, { timeout: 60_000 });
