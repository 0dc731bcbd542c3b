import type { Reconstruction } from "../moments/reconstruct.js";
import type { Nodes } from "../moments/recurrence.js";
import { type Series, linePlot } from "./line-plot.js";
import type { Markup } from "./markup.js";

const SAMPLES = 400;

/** The nodes as stems and, if there is one, the density. The stems are scaled to share its axis. */
export function inversionPlot(title: string, nodes: Nodes, mixture?: Reconstruction): Markup {
  const stems: Series = { label: "nodes", x: nodes.abscissas, y: nodes.weights, style: "stems", colour: 1 };
  if (!mixture?.sigma || mixture.atoms.weights.length === mixture.weights.length)
    return linePlot({ title, xLabel: "abscissa", yLabel: "weight", series: [stems] });
  const low = mixture.percentile(1e-4),
    high = mixture.percentile(1 - 1e-3);
  const x = Array.from({ length: SAMPLES }, (_, i) => low + ((high - low) * (i + 0.5)) / SAMPLES),
    y = x.map((at) => mixture.density(at));
  const scale = Math.max(...y.filter(Number.isFinite)) / Math.max(...nodes.weights);
  const scaled: Series = {
    ...stems,
    label: "nodes (heights in proportion)",
    y: nodes.weights.map((weight) => weight * scale),
  };
  return linePlot({ title, xLabel: "abscissa", yLabel: "density", series: [{ label: "density", x, y }, scaled] });
}
