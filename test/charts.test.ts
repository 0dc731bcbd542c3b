import { expect, test } from "vitest";
import { trendChart } from "../src/mesh/chart.js";
import { chartPlot } from "../src/output/chart-plot.js";

const labelsOf = ({ text }) => [...text.matchAll(/<text[^>]*>([^<]*)/g)].map(([, words]) => words);
const SIZE = { name: "d", unit: "m", log: true };

test("a logarithmic chart has ticks at powers of ten, and leaves out what is not positive", () => {
  const curves = [
    { label: "<sand>", x: [0, 1e-6, 1e-5, 1e-4, 1e-3], y: [1, 1e4, 0, 1e2, 1] },
    { x: [1e-5, 1e-4], y: [-1, 10], style: "points" },
  ];
  const plot = chartPlot({ name: "sizes", x: SIZE, y: { name: "n", unit: "", log: true }, curves });
  expect(labelsOf(plot)).toEqual([
    "sizes",
    "1e-6",
    "1e-5",
    "0.0001",
    "0.001",
    "1",
    "10",
    "100",
    "1000",
    "10000",
    "d (m)",
    "n",
    "&lt;sand&gt;",
  ]);
  expect(plot.text).not.toMatch(/NaN|Infinity/);
});

test("a trend is drawn from the history, even before there is one", () => {
  const trend = { name: "diameters", y: SIZE, diagnostics: ["d10", "d32"] };
  expect(trendChart(trend, { time: [0, 1], d10: [1, 2], d32: [2, 3] }).curves[1]).toEqual({
    label: "d32",
    x: [0, 1],
    y: [2, 3],
  });
  expect(chartPlot(trendChart(trend, {})).text).not.toMatch(/NaN|Infinity/);
});
