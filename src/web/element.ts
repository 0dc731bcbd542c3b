// The public surface of `spume/element`: importing it defines <spume-view>.
import { workerUrls } from "./worker-script.js";
import { findBundledCase } from "../case/bundled.js";
import { MAX_CASE_BYTES, parseCaseText } from "../case/document.js";
import { decodeText } from "../case/text.js";
import type { Case, Snapshot } from "../run/types.js";
import { SpumeError, messageOf } from "../runtime/errors.js";
import type { Variant } from "../runtime/wasm.js";
import { brief } from "../runtime/words.js";
import { element, fillMenu } from "./dom.js";
import { Player } from "./player.js";
import { Plot } from "./plot.js";
import { fieldNames, sceneOf } from "./scene.js";

const STYLE = `
:host { display: flex; flex-direction: column; height: 420px; min-width: 240px; font: 13px system-ui, sans-serif }
:host([hidden]), [hidden] { display: none !important }
canvas { flex: 1; min-height: 0; width: 100% }
p { margin: 4px 8px } [role=alert] { color: #d1493f }
div { display: flex; flex-wrap: wrap; gap: 8px; align-items: center; padding: 4px 8px; font-variant-numeric: tabular-nums }
button, select { font: inherit } button { min-width: 5em } output { margin-left: auto }`;

/** `source` is a bundled id, or the URL of a YAML or JSON file. */
async function fetchCase(source: string): Promise<Case> {
  let text = findBundledCase(source)?.text;
  if (text === undefined) {
    const response = await fetch(source).catch((error: unknown) => ({ ok: false as const, status: messageOf(error) }));
    if (!response.ok)
      throw new SpumeError("file", `${source} is not a bundled case, and cannot be fetched (${response.status}).`);
    text = decodeText(new Uint8Array(await response.arrayBuffer()).subarray(0, 4 * MAX_CASE_BYTES));
  }
  return parseCaseText(text, source).value as Case;
}

/** Outside a browser the module can be imported, and defines nothing. */
const Base = globalThis.HTMLElement ?? class {};

/**
 * A case that runs in a worker and is drawn as it goes. See docs/browser.md for its attributes.
 * It fires `load`, `play`, `pause`, `frame`, `end`, and `error` with a `SpumeError` as its `detail`.
 */
export class SpumeView extends Base {
  static readonly observedAttributes = ["case", "src", "method", "field", "slice", "threads", "kernels"];
  /** Why the case could not be loaded or go on, if it could not. */
  error?: SpumeError;

  #source?: string | Case;
  #loading?: Promise<void>;
  readonly #plot = new Plot();
  readonly #heading = element("p");
  readonly #alert = element("p", { role: "alert", hidden: true });
  readonly #toggle = element("button", { onclick: () => (this.playing ? this.pause() : void this.play()) }, "Play");
  readonly #menu = element("select", { label: "field", onchange: () => (this.field = this.#menu.value) });
  readonly #clock = element("span");
  readonly #player = new Player(workerUrls, {
    onLoad: ([setup]) => {
      if (!setup) return;
      this.#heading.textContent = setup.title ?? "";
      this.#player.field = fillMenu(this.#menu, fieldNames(setup), this.field);
      this.dispatchEvent(new Event("load"));
    },
    onFrame: () => {
      this.#draw();
      this.dispatchEvent(new Event("frame"));
      if (this.#player.ended && this.playing) this.dispatchEvent(new Event("end"));
    },
    onError: (error) => this.#fail(error),
    onState: () => {
      this.#toggle.textContent = this.playing ? "Pause" : "Play";
      this.dispatchEvent(new Event(this.playing ? "play" : "pause"));
    },
  });

  constructor() {
    super();
    const root = this.attachShadow({ mode: "open" }),
      sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLE);
    root.adoptedStyleSheets = [sheet];
    const controls = element(
      "div",
      {},
      this.#toggle,
      element("button", { onclick: () => void this.reset() }, "Reset"),
      this.#menu,
      this.#clock,
      this.#plot.readout,
    );
    controls.part.add("controls");
    this.#heading.part.add("title");
    root.append(this.#heading, this.#alert, this.#plot.canvas, controls);
    // A property that was set before this class was defined hides its accessor.
    for (const name of ["case", "field"] as const) {
      const early = Object.getOwnPropertyDescriptor(this, name);
      if (early && Reflect.deleteProperty(this, name)) queueMicrotask(() => Reflect.set(this, name, early.value));
    }
  }

  /** A bundled id, a URL, or a case as plain data. */
  get case(): string | Case | undefined {
    return this.#source;
  }

  set case(source: string | Case | undefined) {
    this.#source = source;
    void this.reset();
  }

  /** The field that is drawn. */
  get field(): string {
    return this.getAttribute("field") ?? "density";
  }

  set field(name: string) {
    this.setAttribute("field", name);
  }

  get playing(): boolean {
    return this.#player.playing;
  }

  get time(): number {
    return this.#player.time;
  }

  get diagnostics(): Record<string, number> {
    return this.#player.frames[0]?.diagnostics ?? {};
  }

  /** The threads in use. */
  get threads(): number {
    return this.#player.setups[0]?.threads ?? 0;
  }

  /** The build of the kernels in use. */
  get kernels(): Variant | undefined {
    return this.#player.setups[0]?.kernels;
  }

  /** Goes on or, at the end, starts again. */
  async play(): Promise<void> {
    if (this.#player.ended || this.error) await this.reset();
    this.#player.duration = Number(this.getAttribute("duration") ?? 6) || 1e-9;
    this.#player.play();
  }

  pause(): void {
    this.#player.pause();
  }

  /** Loads the case afresh. Changes that are made together cause one load. */
  reset(): Promise<void> {
    return (this.#loading ??= Promise.resolve().then(() => {
      this.#loading = undefined;
      return this.#load();
    }));
  }

  /** All the fields at the present time. */
  async snapshot(): Promise<Pick<Snapshot, "time" | "steps" | "grid" | "fields" | "diagnostics">> {
    const [setup] = this.#player.setups,
      [frame] = await this.#player.everything();
    if (!setup || !frame) throw this.error ?? new SpumeError("invalid-argument", "No case is loaded.");
    return {
      time: frame.time,
      steps: frame.steps,
      grid: frame.grid ?? setup.grid,
      fields: frame.fields,
      diagnostics: frame.diagnostics,
    };
  }

  connectedCallback(): void {
    void this.reset();
    if (!this.hasAttribute("paused")) void this.play();
  }

  disconnectedCallback(): void {
    this.#player.close();
    this.pause();
  }

  attributeChangedCallback(name: string, _before: string | null, value: string | null): void {
    if (name === "case" || name === "src") this.case = value ?? undefined;
    else if (name === "slice") this.#draw();
    else if (name !== "field") void this.reset();
    else if (this.#player.setups[0]) {
      this.#player.field = fillMenu(this.#menu, fieldNames(this.#player.setups[0]), this.field);
      void this.#player.refresh();
    }
  }

  async #load(): Promise<void> {
    const source = this.#source;
    this.error = undefined;
    this.#alert.hidden = true;
    if (source === undefined || !this.isConnected) return this.#player.close();
    try {
      const input = typeof source === "string" ? await fetchCase(source) : source;
      if (source !== this.#source || !this.isConnected) return;
      const [method, threads, kernels] = ["method", "threads", "kernels"].map(
        (name) => this.getAttribute(name) ?? undefined,
      );
      await this.#player.load([method ? { ...input, method } : input], {
        threads: threads ? Number(threads) : undefined,
        kernels: kernels as Variant | undefined,
      });
    } catch (error) {
      if (source !== this.#source) return;
      this.#player.close();
      this.#plot.show(undefined);
      this.#fail(error instanceof SpumeError ? error : new SpumeError("file", messageOf(error)));
    }
  }

  #fail(error: SpumeError): void {
    this.error = error;
    this.#alert.textContent = error.message;
    this.#alert.hidden = false;
    this.dispatchEvent(new CustomEvent("error", { detail: error }));
  }

  #draw(): void {
    const [setup] = this.#player.setups,
      [frame] = this.#player.frames;
    if (!setup || !frame) return;
    this.#plot.show(
      sceneOf(setup, frame, {
        field: this.#player.field,
        slice: Math.max(Number(this.getAttribute("slice") ?? 0.5) || 0, 0),
      }),
    );
    this.#clock.textContent = setup.iterates ? `iteration ${frame.steps}` : `t = ${brief(frame.time, 3)} s`;
  }
}

if (globalThis.customElements && !customElements.get("spume-view")) customElements.define("spume-view", SpumeView);

declare global {
  interface HTMLElementTagNameMap {
    "spume-view": SpumeView;
  }
}
