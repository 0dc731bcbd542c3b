import { bundledCases } from "../../case/bundled.js";
import { element } from "../dom.js";
import { byId } from "./page.js";

export const BUNDLED_PREFIX = "#gallery=";

export function startGallery(): void {
  const dialog = byId<HTMLDialogElement>("gallery"),
    search = byId<HTMLInputElement>("search");
  const fill = (): void => {
    const words = search.value.toLowerCase().split(/\s+/);
    const shown = bundledCases.filter(({ id, title, description }) =>
      words.every((word) => `${id} ${title} ${description}`.toLowerCase().includes(word)),
    );
    const sections = [...new Set(shown.map(({ solver }) => solver))].flatMap((solver) => [
      element("h3", {}, solver),
      element(
        "div",
        { className: "cards" },
        ...shown
          .filter((one) => one.solver === solver)
          .map(({ id, title, description }) =>
            element(
              "a",
              { href: BUNDLED_PREFIX + id, onclick: () => dialog.close() },
              element("strong", {}, title),
              element("code", {}, id),
              element("span", {}, description),
            ),
          ),
      ),
    ]);
    byId("cases").replaceChildren(...(sections.length > 0 ? sections : ["No case matches."]));
  };
  search.oninput = fill;
  byId("open-gallery").onclick = () => dialog.showModal();
  byId("close-gallery").onclick = () => dialog.close();
  fill();
}
