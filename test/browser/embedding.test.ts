import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { run } from "spume";
import { expect, test } from "vitest";
import { ISOLATION } from "../../scripts/chromium.js";
import { eventually, inChromium } from "../support/browser.js";
import { ROOT, scratch } from "../support/command.js";
import { bitsOf } from "../support/numbers.js";

const POLICY = { "Content-Security-Policy": "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'" };
const WITH_BLOBS = { "Content-Security-Policy": `${POLICY["Content-Security-Policy"]}; worker-src 'self' blob:` };
const CASE = {
  title: "<img src=x onerror=alert(1)> swirl",
  solver: "kinetic",
  method: "chyqmom",
  mesh: { x: [0, 1], y: [0, 1], cells: [48, 40] },
  initial: [{ density: "1 + exp(-20*(x-0.4)^2)", velocity: ["sin(7*y)", 0], variance: 0.05 }],
  boundaries: { xmin: "wall", xmax: "wall", ymin: "periodic", ymax: "periodic" },
  gas: { velocity: ["cos(2*pi*y)", "x^1.5"] },
  drag: { law: "stokes", time: 0.3 },
  time: { end: 0.1 },
};

/** A user's site with the package installed. Its script is bundled by esbuild with no settings, or served as it is. */
function site(isBundled = false, body = "") {
  const folder = scratch(),
    installed = join(folder, "node_modules/spume");
  mkdirSync(installed, { recursive: true });
  for (const name of ["package.json", "dist"]) cpSync(join(ROOT, name), join(installed, name), { recursive: true });
  const from = (name, file) => JSON.stringify(isBundled ? name : `./node_modules/spume/dist/${file}.js`);
  writeFileSync(
    join(folder, "app.js"),
    `import ${from("spume/element", "element")};
     import { createSimulation, run } from ${from("spume", "index")};
     import { invert } from ${from("spume/moments", "moments")};
     Object.assign(window, { createSimulation, run, invert });
     window.play = (input, attributes = {}) => new Promise((resolve) => {
       const view = document.createElement("spume-view");
       for (const [name, value] of Object.entries({ duration: 0, ...attributes })) view.setAttribute(name, value);
       if (input) view.case = input;
       view.addEventListener("error", ({ detail }) => resolve({ error: detail.message }));
       view.addEventListener("end", async () => {
         const { fields, steps } = await view.snapshot();
         resolve({ steps, density: [...fields.density], threads: view.threads, kernels: view.kernels });
       });
       document.body.append(view);
     });`,
  );
  if (isBundled) buildSync({ entryPoints: [join(folder, "app.js")], bundle: true, outfile: join(folder, "out.js") });
  const script = isBundled ? '<script src="out.js"></script>' : '<script type="module" src="app.js"></script>';
  writeFileSync(join(folder, "index.html"), `<!doctype html><body>${body}${script}`);
  writeFileSync(join(folder, "mine.json"), JSON.stringify(CASE));
  return folder;
}

const play = (page, input, attributes?) => page.evaluate((both) => window.play(...both), [input, attributes]);
const sameBits = (found, expected) => bitsOf(Float64Array.from(found)).equals(bitsOf(expected));

inChromium("embedding in a page", (visit) => {
  for (const isBundled of [false, true]) {
    test.each([
      ["no isolation", POLICY, 1, 1],
      ["isolation", { ...POLICY, ...ISOLATION }, 2, 1],
      ["isolation and blobs", { ...WITH_BLOBS, ...ISOLATION }, 2, 2],
    ])(`${isBundled ? "bundled" : "plain"}, with %s, gives Node's bits`, async (_, headers, inView, inLibrary) => {
      const page = await visit(site(isBundled), { headers }),
        expected = await run(CASE);
      const viewed = await play(page, CASE, { threads: 2 });
      expect(viewed).toMatchObject({ steps: expected.steps, threads: inView, kernels: "simd" });
      expect(sameBits(viewed.density, expected.fields.density)).toBe(true);

      const own = await page.evaluate(async (input) => {
        const { fields } = await window.run(input, { threads: 2 }),
          { threads } = (await window.createSimulation(input, { threads: 2 })).runtime;
        return { density: [...fields.density], threads, nodes: window.invert([1, 0, 4, 0]).abscissas };
      }, CASE);
      expect(own).toMatchObject({ threads: inLibrary, nodes: [-2, 2] });
      expect(sameBits(own.density, expected.fields.density)).toBe(true);
    });
  }

  test("a URL, another method and the scalar build give Node's bits too", async () => {
    const page = await visit(site()),
      expected = await run({ ...CASE, method: "particles" });
    const viewed = await play(page, undefined, { src: "mine.json", method: "particles", kernels: "scalar" });
    expect(viewed.kernels).toBe("scalar");
    expect(sameBits(viewed.density, expected.fields.density)).toBe(true);
    expect(await page.textContent("spume-view [part=title]")).toBe(CASE.title);
    expect(await page.locator("img").count()).toBe(0);
  });

  test("an engine without SIMD gets the scalar build", async () => {
    const page = await visit(site());
    const kernels = await page.evaluate(async (input) => {
      WebAssembly.validate = () => false;
      return (await window.createSimulation(input)).runtime.variant;
    }, CASE);
    expect(kernels).toBe("scalar");
  });

  test("views share a page, play, pause and reset, and a removed one frees its worker", async () => {
    const tags = '<spume-view id=a case="hyqmom-riemann" paused></spume-view><spume-view id=b case="chyqmom-riemann">';
    const page = await visit(site(false, `${tags}</spume-view>`)),
      time = (id) => page.locator(id).evaluate((view) => view.time);
    await eventually(() => time("#b")).toBeGreaterThan(0);
    expect([await time("#a"), page.workers().length]).toEqual([0, 2]);
    await page.click("#a button:has-text('Play')");
    await eventually(() => time("#a")).toBeGreaterThan(0);
    await page.click("#a button:has-text('Pause')");
    await page.click("#a button:has-text('Reset')");
    await eventually(() => page.textContent("#a [part=controls] span")).toBe("t = 0 s");
    await page.locator("#b").evaluate((view) => view.remove());
    await eventually(() => page.workers().length).toBe(1);
  });

  test("a case that cannot be had or run is an error event with its cause", async () => {
    const page = await visit(site());
    expect((await play(page, "none.yaml")).error).toContain("cannot be fetched (404)");
    expect((await play(page, { ...CASE, metod: 1 })).error).toContain("metod");
    expect((await play(page, CASE)).steps).toBeGreaterThan(0);
  });

  test("unstructured cells are drawn, and read under the pointer", async () => {
    const folder = scratch(),
      contents = 'export * from "./src/web/plot.ts"; export * from "./src/web/scene.ts";';
    buildSync({ stdin: { contents, resolveDir: ROOT }, bundle: true, globalName: "web", outfile: `${folder}/web.js` });
    writeFileSync(`${folder}/index.html`, '<!doctype html><body><script src="web.js"></script>');
    const page = await visit(folder);
    await page.evaluate(() => {
      const points = Float64Array.of(0, 0, 1, 0, 1, 1, 0, 1),
        polygons = { points, corners: Uint32Array.of(0, 1, 2, 0, 2, 3), ends: Uint32Array.of(3, 6) };
      const setup = { grid: { cells: [2], min: [0, 0], max: [1, 1], polygons }, quantities: [] },
        plot = new window.web.Plot();
      Object.assign(plot.canvas.style, { width: "500px", height: "400px" });
      document.body.append(plot.canvas, plot.readout);
      plot.show(
        window.web.sceneOf(setup, { fields: { density: Float64Array.of(3, 7) } }, { field: "density", slice: 0 }),
      );
    });
    const colours = [];
    for (const [x, y, value] of [
      [330, 280, 3],
      [170, 100, 7],
    ]) {
      await page.hover("canvas", { position: { x, y } });
      expect(await page.textContent("output")).toMatch(new RegExp(`: ${value}$`));
      colours.push(
        await page.locator("canvas").evaluate(
          (canvas, at) =>
            canvas
              .getContext("2d")
              .getImageData(...at, 1, 1)
              .data.join(),
          [x + 4, y + 4],
        ),
      );
    }
    expect(colours[1]).toBe("253,231,37,255");
    expect(colours[0]).not.toBe(colours[1]);
  });
});
