import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { loadCase } from "spume/node";
import { ISOLATION, chromiumPath, host, launch } from "../../scripts/chromium.js";
import { stepping } from "../variants.js";

async function inPage(folder, use) {
  const server = await host(folder, ISOLATION),
    browser = await launch();
  try {
    return await use(await browser.newPage(), server);
  } finally {
    await browser.close();
    server.close();
  }
}

/** As `stepping`. Each browser is new, so the first two passes only let it optimize. */
function steppingInChromium(input, steps) {
  const measure = async ([input, steps]) => {
    const { createSimulation } = await import("/index.js");
    for (let pass = 0; ; pass++) {
      const simulation = await createSimulation(input, { threads: 1 }),
        start = performance.now();
      for (let step = 0; step < steps; step++) simulation.step();
      const milliseconds = performance.now() - start,
        result = [...simulation.fields.density];
      simulation.dispose();
      if (pass === 2) return { value: (1e6 * milliseconds) / steps / result.length, result };
    }
  };
  return () =>
    inPage("dist", async (page, { url }) => {
      await page.goto(`${url}playground/#moments`);
      return page.evaluate(measure, [input, steps]);
    });
}

/** Kilobytes of all that is fetched until the opening case has moved. */
const firstLoad = () =>
  inPage("dist/playground", async (page, { url, served }) => {
    await page.goto(url);
    await page.waitForFunction(() => globalThis.document.getElementById("progress").value > 0);
    return { value: [...new Set(served)].reduce((sum, path) => sum + gzipSync(readFileSync(path)).length, 0) / 1000 };
  });

const step = (name, id, cells, steps) => ({
  name: `browser, ${name}`,
  unit: "ns a cell and step",
  rounds: 5,
  targets: { chromium: [0, 1.25] },
  variants() {
    const input = loadCase(id, { set: { "mesh.cells": cells } });
    return { node: stepping(input, steps), chromium: steppingInChromium(input, steps) };
  },
});

export default chromiumPath
  ? [
      step("hyqmom step, 4000 cells", "hyqmom-riemann", [4000], 2000),
      step("chyqmom step with drag, 128²", "chyqmom-tgv-symmetric", [128, 128], 50),
      {
        name: "browser, first load of the playground, gzipped",
        unit: "kB",
        rounds: 1,
        most: 600,
        variants: () => ({ size: firstLoad }),
      },
    ]
  : [];
