// npm run pictures [-- filter]: draws docs/pictures. Each file of pictures/sheets gives the drawings of some, by name.
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { ISOLATION, host, launch } from "./chromium.js";
import { sheet } from "./pictures/drawing.js";

const PICTURES = {};
for (const file of readdirSync("scripts/pictures/sheets"))
  Object.assign(PICTURES, (await import(`./pictures/sheets/${file}`)).default);

mkdirSync("docs/pictures", { recursive: true });
for (const [name, draw] of Object.entries(PICTURES)) {
  if (process.argv[2] && !name.includes(process.argv[2])) continue;
  const drawings = await draw();
  writeFileSync(`docs/pictures/${name}.svg`, sheet(drawings, drawings.length % 3 === 0 ? 3 : 2).text);
}

if ("playground".includes(process.argv[2] ?? "")) {
  const server = await host("dist/playground", ISOLATION),
    browser = await launch();
  const page = await browser.newPage({ viewport: { width: 1280, height: 740 } });
  await page.goto(server.url);
  await page.waitForFunction(() => globalThis.document.getElementById("progress").value > 0.75);
  await page.click("#toggle");
  await page.screenshot({ path: "docs/pictures/playground.png" });
  await browser.close();
  server.close();
}
