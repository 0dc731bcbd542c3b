// The playground: its pages, by the address, and its theme.
import { byId } from "./page.js";
import { SimulatePage } from "./simulate.js";

const simulate = new SimulatePage();
/** The other pages' code is fetched when they are first opened. */
const starters = new Map([
  ["moments", async () => (await import("./moments.js")).startMomentsPage()],
  ["benchmark", async () => (await import("./benchmark.js")).startBenchmarkPage()],
]);
const PAGES = ["simulate", ...starters.keys()];

function route(): void {
  const page = PAGES.find((name) => location.hash === `#${name}`) ?? "simulate";
  for (const name of PAGES) {
    byId(name).hidden = name !== page;
    byId(`to-${name}`).ariaCurrent = name === page ? "page" : null;
  }
  if (page === "simulate") return void simulate.open(location.hash);
  simulate.pause();
  void starters.get(page)?.();
  starters.delete(page);
}

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
function setTheme(dark: boolean): void {
  document.documentElement.dataset.theme = dark ? "dark" : "light";
  byId("theme").textContent = dark ? "Light" : "Dark";
  simulate.redraw();
}

byId("theme").onclick = () => setTheme(document.documentElement.dataset.theme !== "dark");
prefersDark.onchange = () => setTheme(prefersDark.matches);
setTheme(prefersDark.matches);
addEventListener("hashchange", route);
route();
