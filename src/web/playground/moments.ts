// The second page: typed moments, or a sieve table, and what they stand for.
import { readSizeColumns } from "../../case/size-table.js";
import { TableReader } from "../../case/table.js";
import { decodeText } from "../../case/text.js";
import { type Support, badData } from "../../moments/arguments.js";
import { momentsOf } from "../../moments/distributions.js";
import { invert } from "../../moments/invert.js";
import { UNIVARIATE_METHODS, type UnivariateMethod } from "../../moments/methods.js";
import { type Realizability, realizability } from "../../moments/realizability.js";
import { reconstruct } from "../../moments/reconstruct.js";
import { type SizeTable, TABLE_BASES, TABLE_FORMS } from "../../moments/size-table.js";
import { statistics } from "../../moments/statistics.js";
import { inversionPlot } from "../../output/inversion-plot.js";
import { messageOf } from "../../runtime/errors.js";
import { brief } from "../../runtime/words.js";
import { fillMenu } from "../dom.js";
import { byId, fillTable, say } from "./page.js";

const SUPPORTS: Record<string, Support | undefined> = {
  "as the method implies": undefined,
  "the real line": "real",
  "positive sizes": "positive",
  "0 to 1": [0, 1],
};
const MAX_FILE_BYTES = 1_000_000;
const menu = (id: string): HTMLSelectElement => byId<HTMLSelectElement>(id);

function describe({ status, realizable, atoms }: Realizability): string {
  return {
    interior: "Realizable: these are the moments of a density.",
    boundary: `Realizable, on the boundary: these are the moments of ${atoms} atom${atoms === 1 ? "" : "s"}, and of nothing else.`,
    limited: `Realizable as far as the digits reach, which is to order ${realizable - 1}.`,
    outside: `Not realizable: order ${realizable} is the first that fails. The nodes are those of the orders below it.`,
    vacuum: "Empty: every moment is 0.",
    invalid: "A moment is not a finite number.",
  }[status];
}

/** One row of numbers is a set of moments, and so is one column. Anything wider is a sieve table. */
function readMoments(text: string): number[] {
  const bytes = new TextEncoder().encode(text),
    table = new TableReader("The text"),
    rows = table.push(bytes, true);
  const isTable = rows.length > 1 && table.width > 1;
  byId("table-options").hidden = !isTable;
  if (isTable) {
    const form = menu("form").value as SizeTable["form"],
      columns = readSizeColumns(bytes, "line", form === "passing" || form === "retained");
    return momentsOf(
      { name: "table", ...columns, form, basis: menu("basis").value as SizeTable["basis"] },
      byId<HTMLInputElement>("count").valueAsNumber,
    );
  }
  return rows
    .flatMap((row) => row.cells.map((_, column) => table.number(row, column)))
    .map((value) => {
      if (typeof value === "string") throw badData(value);
      return value;
    });
}

function update(): void {
  try {
    const moments = readMoments(byId<HTMLTextAreaElement>("moments-text").value),
      method = menu("inversion").value as UnivariateMethod;
    const options = { method, support: SUPPORTS[menu("support").value] ?? UNIVARIATE_METHODS[method].support };
    const verdict = realizability(moments, { support: options.support }),
      mixture = method.startsWith("eqmom") ? reconstruct(moments, options) : undefined;
    const result = mixture ?? invert(moments, options),
      isSound = ["interior", "boundary", "limited"].includes(verdict.status) && moments.length > 1;
    say("moments-problem");
    say(
      "verdict",
      `${describe(verdict)} ${method} gives back ${result.momentsUsed} of the ${moments.length} moments${result.sigma ? `, with σ = ${brief(result.sigma, 4)}` : ""}.`,
    );
    // The plot's markup is made by a template that escapes all text.
    byId("moments-plot").innerHTML = result.weights.length > 0 ? inversionPlot(method, result, mixture).text : "";
    fillTable(
      "nodes",
      ["abscissa", "weight"],
      result.weights.map((weight, node) => [brief(result.abscissas[node]!), brief(weight)]),
    );
    const means = isSound ? Object.entries<number>({ ...statistics(moments) }) : [];
    fillTable(
      "statistics",
      ["statistic", "value"],
      means.map(([name, value]) => [name, brief(value)]),
    );
    fillTable(
      "moment-list",
      ["order", "moment"],
      moments.map((moment, k) => [String(k), brief(moment)]),
    );
  } catch (error) {
    say("moments-problem", messageOf(error));
    for (const id of ["verdict", "moments-plot", "nodes", "statistics", "moment-list"]) byId(id).replaceChildren();
  }
}

async function take(file: File | undefined): Promise<void> {
  if (!file) return;
  if (file.size > MAX_FILE_BYTES) return say("moments-problem", `${file.name} is too large for a sieve table.`);
  byId<HTMLTextAreaElement>("moments-text").value = decodeText(new Uint8Array(await file.arrayBuffer()));
  update();
}

export function startMomentsPage(): void {
  const page = byId("moments"),
    picker = byId<HTMLInputElement>("sieve-file");
  fillMenu(menu("inversion"), Object.keys(UNIVARIATE_METHODS), "eqmom-lognormal");
  fillMenu(menu("support"), Object.keys(SUPPORTS), "");
  fillMenu(menu("basis"), TABLE_BASES, "mass");
  fillMenu(menu("form"), TABLE_FORMS, "fraction");
  page.oninput = update;
  page.ondragover = (event) => event.preventDefault();
  page.ondrop = (event) => {
    event.preventDefault();
    void take(event.dataTransfer?.files[0]);
  };
  picker.onchange = () => void take(picker.files?.[0]);
  update();
}
