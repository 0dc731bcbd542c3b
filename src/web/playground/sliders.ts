import { brief } from "../../runtime/words.js";
import { element } from "../dom.js";

/** A slider for each parameter that is a plain number. */
export class Sliders {
  private readonly inputs = new Map<string, { slider: HTMLInputElement; shown: HTMLOutputElement }>();

  constructor(
    private readonly parent: HTMLElement,
    private readonly onChange: (name: string, value: string) => void,
  ) {}

  /** A slider keeps its range while its value is inside, so that it does not move under the hand. */
  show(parameters: [name: string, value: number][], afresh: boolean): void {
    if (afresh || parameters.map(([name]) => name).join() !== [...this.inputs.keys()].join()) {
      this.inputs.clear();
      this.parent.replaceChildren(...parameters.map(([name]) => this.row(name)));
    }
    for (const [name, value] of parameters) {
      const { slider, shown } = this.inputs.get(name)!;
      if (slider.max === "" || value > Number(slider.max) || value < Number(slider.min)) {
        // Shares such as a restitution end at 1, and most other parameters must stay above 0.
        const size = Math.abs(value) > 0.3 && Math.abs(value) < 1 ? 1 : 3 * Math.abs(value) || 1,
          step = 10 ** Math.floor(Math.log10(size / 100));
        Object.assign(slider, {
          step: brief(step),
          min: brief(value < 0 ? -size : value > 0 ? step : 0),
          max: brief(size),
        });
      }
      slider.value = shown.value = brief(value);
    }
  }

  private row(name: string): HTMLElement {
    const shown = element("output"),
      slider = element("input", { type: "range", oninput: () => this.onChange(name, (shown.value = slider.value)) });
    this.inputs.set(name, { slider, shown });
    return element("label", {}, element("span", {}, name), slider, shown);
  }
}
