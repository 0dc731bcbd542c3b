// The shell of every report: one HTML file with no script and nothing to fetch.
import { brief } from "../runtime/words.js";
import { type Content, Markup, markup } from "./markup.js";

const STYLE = new Markup(`
:root { color-scheme: light dark; --text: #1c2330; --soft: #5b6576; --page: #fbfcfd; --line: #dfe3ea; --note: #fff4dc }
@media (prefers-color-scheme: dark) { :root { --text: #e3e7ee; --soft: #9aa4b5; --page: #14181f; --line: #2c333f; --note: #3a2f14 } }
body { margin: 0 auto; max-width: 1360px; padding: 24px 20px 48px; font: 15px/1.5 system-ui, sans-serif; color: var(--text); background: var(--page) }
h1 { font-size: 24px; margin: 0 0 4px } h2 { font-size: 17px; margin: 28px 0 8px } p { margin: 4px 0; max-width: 80ch }
.soft, th, summary { color: var(--soft) } .note { background: var(--note); padding: 8px 12px; border-radius: 6px; margin: 12px 0 }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 400px), 1fr)); gap: 12px } svg { max-width: 100%; height: auto }
.table { overflow-x: auto } table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { text-align: left; padding: 3px 20px 3px 0; border-bottom: 1px solid var(--line) } th { font-weight: 500 }
details { margin: 12px 0 } summary { cursor: pointer } pre { overflow-x: auto; font-size: 13px }
`);

export function page(title: string, body: Content): string {
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>${title}</title><style>${STYLE}</style></head>
<body><h1>${title}</h1>
${body}
</body></html>
`.text;
}

export function table(header: string[], rows: (string | number | undefined)[][]): Markup {
  const cell = (value: string | number | undefined): Markup =>
    markup`<td>${typeof value === "number" ? brief(value) : value}</td>`;
  const body = rows.map((row) => markup`<tr>${row.map(cell)}</tr>`);
  return markup`<div class="table"><table><tr>${header.map((name) => markup`<th>${name}</th>`)}</tr>${body}</table></div>`;
}

export function plots(drawings: Markup[]): Markup {
  return markup`<div class="plots">${drawings}</div>`;
}

export function folded(summary: string, content: Content): Markup {
  return markup`<details><summary>${summary}</summary>${content}</details>`;
}

export function notes(texts: readonly string[]): Markup {
  return markup`${texts.map((text) => markup`<p class="note">${text}</p>`)}`;
}
