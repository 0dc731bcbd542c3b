// What the playground's three pages share.
import { element } from "../dom.js";

export const ENGINE = [new URL("engine.js", document.baseURI).href];

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** Shows a message in its place, or with none clears it. */
export function say(id: string, message = ""): void {
  if (byId(id).textContent !== message) byId(id).textContent = message;
}

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function fillTable(id: string, header: string[], rows: string[][]): void {
  const row = (tag: "th" | "td", cells: string[]): HTMLElement =>
    element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  byId(id).replaceChildren(...(rows.length > 0 ? [row("th", header), ...rows.map((cells) => row("td", cells))] : []));
}
