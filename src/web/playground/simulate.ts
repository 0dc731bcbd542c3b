// The first page: a case in an editor, running beside it.
import { findBundledCase } from "../../case/bundled.js";
import { type CaseDocument, parseCaseText } from "../../case/document.js";
import { isBlock } from "../../case/schema.js";
import type { Case } from "../../run/types.js";
import { SpumeError, messageOf } from "../../runtime/errors.js";
import { brief } from "../../runtime/words.js";
import { element, fillMenu } from "../dom.js";
import { Player } from "../player.js";
import { Plot } from "../plot.js";
import type { Setup } from "../protocol.js";
import { fieldNames, sceneOf } from "../scene.js";
import { downloadData, downloadPicture } from "./downloads.js";
import { Editor } from "./editor.js";
import { BUNDLED_PREFIX, startGallery } from "./gallery.js";
import { LINK_PREFIX, type SharedState, decodeLink, encodeLink } from "./link.js";
import { ENGINE, byId, download, fillTable, say } from "./page.js";
import { Sliders } from "./sliders.js";

const OPENING_CASE = "vortex-caustics";
const TYPING_MILLISECONDS = 400,
  SLIDING_MILLISECONDS = 120;
const NAME = "line";

export class SimulatePage {
  private readonly editor = new Editor(byId("editor"), () => this.reloadSoon(TYPING_MILLISECONDS));
  private readonly sliders = new Sliders(byId("sliders"), (name, value) =>
    this.edit(["parameters", name], value, SLIDING_MILLISECONDS),
  );
  private readonly plots = [new Plot(), new Plot()];
  private readonly captions = this.plots.map(() => element("figcaption"));
  private readonly methodMenu = byId<HTMLSelectElement>("method");
  private readonly besideMenu = byId<HTMLSelectElement>("beside");
  private readonly fieldMenu = byId<HTMLSelectElement>("field");
  private readonly slice = byId<HTMLInputElement>("slice");
  private readonly player = new Player(() => ENGINE, {
    onLoad: (setups) => this.showSetups(setups),
    onFrame: () => this.draw(),
    onError: (error, index) => this.showError(error, index),
    onState: () => say("toggle", this.player.playing ? "Pause" : "Play"),
  });
  private parsed?: CaseDocument;
  private beside = "";
  private name = "case";
  private isNewCase = true;
  private timer?: ReturnType<typeof setTimeout>;

  constructor() {
    const { player, plots } = this;
    byId("plots").append(
      ...plots.map(({ canvas, readout }, index) => element("figure", {}, this.captions[index], canvas, readout)),
    );
    byId("toggle").onclick = () =>
      player.playing ? player.pause() : player.ended || !player.setups.some(Boolean) ? this.reload() : player.play();
    byId("reset").onclick = () => this.reload(player.playing);
    this.methodMenu.onchange = () => this.edit(["method"], this.methodMenu.value, 0);
    this.besideMenu.onchange = () => {
      this.beside = this.besideMenu.value;
      this.reload();
    };
    this.fieldMenu.onchange = () => {
      player.field = this.fieldMenu.value;
      void player.refresh();
    };
    this.slice.oninput = () => this.draw();
    byId("share").onclick = () => void this.share();
    byId("save-case").onclick = () => download(`${this.name}.yaml`, new Blob([this.editor.text]));
    byId("save-data").onclick = () => void downloadData(this.name, player);
    byId("save-picture").onclick = () => void downloadPicture(this.name, plots);
    startGallery();
  }

  /** Opens what the address asks for. A bad one leaves the present case, or the opening one, with a message. */
  async open(hash: string): Promise<void> {
    let state: SharedState | undefined,
      problem = "";
    const id = hash.startsWith(BUNDLED_PREFIX) ? hash.slice(BUNDLED_PREFIX.length) : undefined;
    try {
      if (hash.startsWith(LINK_PREFIX)) state = decodeLink(hash);
      else if (id !== undefined) state = findBundledCase(id);
      if (id !== undefined && !state) problem = "There is no bundled case of that name.";
      if (id !== undefined && state?.text === "") {
        state = undefined;
        state = { text: await fetchedCase(id) };
        if (location.hash !== hash) return;
      }
    } catch (error) {
      problem = messageOf(error);
    }
    say("notice", problem);
    if (!state && this.editor.text !== "") return;
    const { text, beside = "", field = "density" } = state ?? { text: findBundledCase(OPENING_CASE)!.text };
    this.name = state ? (id ?? "case") : OPENING_CASE;
    this.beside = beside;
    this.player.field = field;
    this.isNewCase = true;
    this.editor.replace(text);
    this.reload();
  }

  pause(): void {
    this.player.pause();
  }

  redraw(): void {
    for (const plot of this.plots) plot.draw();
  }

  private edit(path: string[], value: string, delay: number): void {
    const range = this.parse()?.rangeOf(path);
    if (!range) return;
    this.editor.replace(value, range);
    this.reloadSoon(delay);
  }

  private reloadSoon(delay: number): void {
    // The address would otherwise go on naming a case that this no longer is.
    history.replaceState(null, "", location.pathname + location.search);
    say("notice");
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.reload(), delay);
  }

  private parse(): CaseDocument | undefined {
    try {
      return (this.parsed = parseCaseText(this.editor.text, NAME));
    } catch (error) {
      this.player.pause();
      const [, line, message] = new RegExp(`^${NAME}(?::(\\d+))?: (.*)`, "s").exec(messageOf(error)) ?? [];
      this.showProblem(message ?? messageOf(error), line === undefined ? undefined : Number(line));
      return undefined;
    }
  }

  private reload(plays = true): void {
    const input = this.parse()?.value as Case | undefined;
    if (input === undefined) return;
    this.showProblem("");
    const { title, description, parameters } = isBlock(input) ? input : ({} as Case);
    say("title", typeof title === "string" ? title : "Untitled case");
    say("description", typeof description === "string" ? description : "");
    const numbers = Object.entries(isBlock(parameters) ? parameters : {}).filter((entry): entry is [string, number] =>
      Number.isFinite(entry[1]),
    );
    this.sliders.show(numbers.slice(0, 30), this.isNewCase);
    this.isNewCase = false;
    byId("plots").classList.toggle("pair", this.beside !== "");
    void this.player.load(this.beside ? [input, { ...input, method: this.beside }] : [input]);
    if (plays) this.player.play();
  }

  private showSetups(setups: (Setup | undefined)[]): void {
    const setup = setups.find(Boolean),
      own = setups[0]?.methodName ?? this.methodMenu.value;
    for (const [index, plot] of this.plots.entries()) if (!setups[index]) plot.show(undefined);
    if (!setup) return;
    fillMenu(this.methodMenu, [...new Set([...setup.methods, own])], own, (name) => name || setup.method);
    fillMenu(this.besideMenu, ["", ...setup.methods], this.beside, (name) => name || "nothing");
    this.player.field = fillMenu(
      this.fieldMenu,
      [...new Set(setups.flatMap((one) => (one ? fieldNames(one) : [])))],
      this.player.field,
    );
    this.slice.parentElement!.hidden = setup.grid.min.length < 3;
  }

  private showError(error: SpumeError, index: number): void {
    this.captions[index]!.textContent = "";
    if (index > 0) this.captions[index]!.textContent = error.message;
    else this.showProblem(error.message, error.path && this.parsed?.locate(error.path).line);
  }

  private showProblem(message: string, line?: number): void {
    say("problem", line === undefined ? message : `Line ${line}: ${message}`);
    this.editor.mark(line, message);
  }

  private draw(): void {
    const { setups, frames, field, time } = this.player,
      first = setups.find(Boolean);
    for (const [index, plot] of this.plots.entries()) {
      const setup = setups[index],
        frame = frames[index];
      if (!setup || !frame) continue;
      plot.show(
        sceneOf(setup, frame, { field, slice: Number(this.slice.value) }, index > 0 ? this.plots[0]!.scene : undefined),
      );
      const engine = `${setup.kernels === "simd" ? "SIMD" : "scalar"}, ${setup.threads} thread${setup.threads > 1 ? "s" : ""}`;
      this.captions[index]!.replaceChildren(
        element("strong", {}, setup.method),
        `${setup.iterates ? "" : ` t = ${brief(frame.time, 4)} s ·`} ${frame.steps} steps in ${frame.seconds.toFixed(1)} s · ${engine}`,
      );
    }
    byId<HTMLProgressElement>("progress").value = first?.end ? time / first.end : 1;
    const shown = frames.filter((frame) => frame !== undefined),
      names = [...new Set(shown.flatMap(({ diagnostics }) => Object.keys(diagnostics)))];
    say("warnings", [...new Set(shown.flatMap(({ warnings }) => warnings))].join(" "));
    const methods = setups.filter((setup, index) => setup && frames[index]).map((setup) => setup!.method);
    fillTable(
      "diagnostics",
      ["", ...methods],
      names.map((name) => [
        name,
        ...shown.map(({ diagnostics }) => (name in diagnostics ? brief(diagnostics[name]!) : "")),
      ]),
    );
  }

  private async share(): Promise<void> {
    try {
      history.replaceState(
        null,
        "",
        encodeLink({ text: this.editor.text, beside: this.beside || undefined, field: this.player.field }),
      );
      await navigator.clipboard.writeText(location.href);
      say("notice", "The link is on the clipboard, and in the address bar.");
    } catch (error) {
      say("notice", error instanceof SpumeError ? error.message : "The link is in the address bar.");
    }
  }
}

/** The build leaves a long case in a file of its own. */
async function fetchedCase(id: string): Promise<string> {
  const response = await fetch(`${id}.yaml`);
  if (!response.ok) throw new Error(`The case ${id} cannot be fetched (${response.status}).`);
  return response.text();
}
