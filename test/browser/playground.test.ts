import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deflateRawSync } from "node:zlib";
import { expect, test } from "vitest";
import { bundledCases } from "../../src/case/bundled.js";
import { encodeLink } from "../../src/web/playground/link.js";
import { eventually, inChromium } from "../support/browser.js";
import { ROOT, scratch, spume, startSpume, until } from "../support/command.js";

const STATIC = join(ROOT, "dist/playground");
const TEXT = `title: <img src=x> Mine
solver: kinetic
parameters: { warmth: 0.25 }
method: hyqmom
mesh: { x: [0, 1], cells: [50] }
initial: [{ density: 2, velocity: [1], variance: warmth }]
boundaries: { xmin: periodic, xmax: periodic }
time: { end: 0.1 }
`;
const hash = encodeLink({ text: TEXT });

async function served() {
  const { output } = startSpume(["serve", "--port", "0"], ROOT);
  await until(() => output.stdout.includes("http"));
  return /http\S+/.exec(output.stdout)[0];
}

async function type(page, text: string) {
  await page.click(".cm-content");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

const shows = (page, selector: string, text) =>
  eventually(() => page.locator(selector).first().textContent()).toMatch(text);

async function saved(page, button: string) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  return readFileSync(await file.path());
}

test("spume serve gives its own files only, on loopback, with the isolation headers", async () => {
  const url = await served(),
    { status, headers } = await fetch(url);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect([status, headers.get("cross-origin-embedder-policy")]).toEqual([200, "require-corp"]);
  for (const path of ["cli.js", "..%2fcli.js", "package.json"]) expect((await fetch(url + path)).status).toBe(404);
  expect((await fetch(url, { method: "POST" })).status).toBe(405);
  expect(spume(["serve", "--port", new URL(url).port])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Cannot listen"),
  });
});

inChromium("the playground", (visit) => {
  test("fetches a long bundled case when it is chosen", async () => {
    await shows(await visit(STATIC, { hash: "#gallery=cylinder-deposition" }), "#title", /cylinder/i);
  });

  test("opens on a running 2-D case, with no kernel on the main thread, and its gallery has every case", async () => {
    const page = await visit(await served());
    await shows(page, "figcaption", /particles t = [\d.]*[1-9]/);
    await page.addInitScript(() => delete window.WebAssembly);
    await page.reload();
    await shows(page, "figcaption", /particles t = [\d.]*[1-9]/);
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
    await page.selectOption("#field", "particles");
    await eventually(() => page.getAttribute("canvas", "aria-label")).toContain("speed of the particles");

    await page.click("#open-gallery");
    expect(await page.locator(".cards a").count()).toBe(bundledCases.length);
    await page.fill("#search", "beams-3d");
    await page.click(".cards a");
    await eventually(() => page.getAttribute("canvas", "aria-label")).toContain("at z =");
    const middle = await page.getAttribute("canvas", "aria-label");
    await page.fill("#slice", "0");
    expect(await page.getAttribute("canvas", "aria-label")).not.toBe(middle);
  });

  test("as an exported folder it edits, compares, shares and saves, at phone width", async () => {
    const folder = join(scratch(), "site");
    expect(spume(["serve", "--export", folder]).status).toBe(0);
    expect(spume(["serve", "--export", folder]).status).toBe(2);
    const page = await visit(folder, { hash, viewport: { width: 360, height: 740 } });
    await shows(page, "figcaption", /hyqmom.*1 thread/);
    expect([await page.textContent("#title"), await page.locator("#title img").count()]).toEqual([
      "<img src=x> Mine",
      0,
    ]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    await page.locator("canvas").first().press("ArrowRight");
    await shows(page, "figure output", /: 2 /);

    await type(page, TEXT.replace("variance", "varience"));
    await shows(page, "#problem", /^Line 6: .*variance/);
    await type(page, TEXT.replace("density: 2", "density: 5"));
    await shows(page, "#diagnostics", /mass5/);
    await page.fill("#sliders input", "0.5");
    await page.selectOption("#method", "chyqmom");
    await page.selectOption("#beside", "two-node");
    await eventually(async () => (await page.locator("figcaption").allTextContents()).join()).toMatch(
      /^chyqmom t = (0\.\d+) s.*,two-node t = \1 s/,
    );

    const edited = TEXT.replace("density: 2", "density: 5").replace("0.25", "0.5").replace("hyqmom", "chyqmom");
    expect(String(await saved(page, "#save-case"))).toBe(edited);
    expect(String(await saved(page, "#save-picture"))).toContain("PNG");
    expect(String(await saved(page, "#save-data"))).toMatch(/^x,density.*\n0\.01\d*,(5|4\.9999)/);
    await page.click("#share");
    const other = await visit(page.url());
    await eventually(() => other.locator("figcaption").nth(1).textContent()).toContain("two-node");
    expect(String(await saved(other, "#save-case"))).toBe(edited);
  });

  test("a stored link of format 1 opens whole", async () => {
    const page = await visit(STATIC, { hash: readFileSync(join(ROOT, "test/fixtures/format-1.link"), "utf8").trim() });
    await shows(page, "#diagnostics", /hyqmom.*two-node.*mass22/);
    expect(await page.inputValue("#field")).toBe("velocity_x");
    expect(String(await saved(page, "#save-case"))).toBe(TEXT);
  });

  test.each([
    ["a link cut short", hash.slice(0, -30), /broken/],
    ["a link from a later version", hash.replace("=1.", "=2."), /newer version/],
    ["an overlong link", `#case=1.${"A".repeat(70_000)}`, /too large/],
    [
      "a link that inflates too far",
      `#case=1.${deflateRawSync(Buffer.alloc(3e7, 32)).toString("base64url")}`,
      /too large/,
    ],
  ])("%s gets a message, and the opening case runs", async (_, bad, message) => {
    const page = await visit(STATIC, { hash: bad });
    await shows(page, "#notice", message);
    await shows(page, "figcaption", /t = [\d.]*[1-9]/);
  });

  test("a case too large for memory and a run that fails get a message, and the next case runs", async () => {
    const page = await visit(STATIC, { hash: encodeLink({ text: TEXT.replace("[50]", "[90000000]") }) });
    await shows(page, "#problem", /GB/);
    await type(page, `${TEXT}gas: { velocity: [sqrt(0.02 - t)] }\ndrag: { law: stokes, time: 1 }\n`);
    await shows(page, "#problem", /t = 0\.02/);
    await type(page, TEXT);
    await shows(page, "#problem", /^$/);
    await shows(page, "figcaption", /t = 0\.0[5-9]|t = 0\.1 /);
  });

  test("the moments page takes typed moments and a sieve table", async () => {
    const page = await visit(STATIC, { hash: "#moments" });
    await shows(page, "#verdict", /^Realizable/);
    await page.fill("#moments-text", "1 2 3");
    await shows(page, "#verdict", /^Not realizable: order 2/);
    await page.fill("#moments-text", "1 2 five");
    await shows(page, "#moments-problem", /five/);
    const buffer = Buffer.from("Sieb (µm);Rückstand %\n250;0\n180;10\n125;25\n90;35\n63;22\n45;8\n", "latin1");
    await page.setInputFiles("#sieve-file", { name: "sieves.csv", mimeType: "text/csv", buffer });
    await shows(page, "#statistics", /d32101\.90/);
    expect(await page.textContent("#moments-plot")).toContain("density");
  });

  test("the benchmark page fills its table", async () => {
    const page = await visit(await served(), { hash: "#benchmark" });
    await page.click("#measure");
    await eventually(() => page.textContent("#benchmark-status")).toBe("Done.");
    expect((await page.textContent("#benchmark-table")).match(/\d ms/g).length).toBeGreaterThanOrEqual(6);
  });
});
