// Chooses the picture for a frame, from what the simulation exposes and nothing else.
import type { Chart } from "../mesh/chart.js";
import { cellCentre } from "../mesh/grid.js";
import { vectorsOf } from "../output/arrows.js";
import { type Interval, extentOf, labelOf } from "../output/axes.js";
import { type ColourScale, colourScale } from "../output/colour-scale.js";
import { withoutThinCells } from "../output/field-plots.js";
import { domainsOf, visible } from "../output/line-plot.js";
import { sectionPlot } from "../output/section-plot.js";
import { brief } from "../runtime/words.js";
import { curvePainter } from "./curve-painter.js";
import {
  type Painter,
  dotPainter,
  imagePainter,
  linePainter,
  polygonPainter,
  speedsOf,
  withEdges,
} from "./painters.js";
import { type Frame, PARTICLES, type Setup } from "./protocol.js";

export interface Scene {
  title: string;
  labels: [string, string];
  domains: [Interval, Interval];
  /** Whether both axes are lengths, to be drawn to one scale. */
  isPlane: boolean;
  logs?: [boolean | undefined, boolean | undefined];
  scale?: ColourScale;
  painter: Painter;
}

export interface Choice {
  field: string;
  /** In 3-D, where the slice lies along z: from 0 to 1. */
  slice: number;
}

export function fieldNames({ grid, quantities, hasParticles, charts }: Setup): string[] {
  const fields = grid.min.length > 0 ? quantities.map(({ name }) => name) : [];
  return [...fields, ...(hasParticles ? [PARTICLES] : []), ...charts];
}

function chartScene(chart: Chart): Scene {
  const { name: title, x, y } = chart,
    labels: Scene["labels"] = [labelOf(x.name, x.unit), labelOf(y.name, y.unit)];
  if ("curves" in chart) {
    const logs: Scene["logs"] = [x.log, y.log],
      curves = chart.curves.map((curve) => visible(curve, logs));
    return { title, labels, logs, domains: domainsOf(curves, logs), isPlane: false, painter: curvePainter(curves) };
  }
  const { grid, values } = chart,
    scale = colourScale(values);
  const domains = [0, 1].map((axis) => [grid.min[axis]!, grid.max[axis]!]) as Scene["domains"];
  return { title, labels, domains, isPlane: false, scale, painter: imagePainter(grid, values, scale) };
}

/** `like` is a scene whose scales to take over, so that two can be compared. */
export function sceneOf(
  { grid, quantities }: Setup,
  frame: Frame,
  { field, slice }: Choice,
  like?: Scene,
): Scene | undefined {
  if (frame.chart) return chartScene(frame.chart);
  const isMeshless = grid.min.length === 0;
  if (field === PARTICLES ? isMeshless && !frame.particles : isMeshless || Object.keys(frame.fields).length === 0)
    return undefined;
  const domain = (axis: number): Interval => [grid.min[axis]!, grid.max[axis]!],
    isLine = grid.min.length === 1;
  const plane: Pick<Scene, "labels" | "domains" | "isPlane"> = {
    labels: ["x (m)", "y (m)"],
    domains: [domain(0), domain(isLine ? 0 : 1)],
    isPlane: true,
  };
  const padded = ([low, high]: Interval): Interval => [low - 0.05 * (high - low), high + 0.05 * (high - low)];

  if (field === PARTICLES && frame.particles) {
    const { x, y, velocity_x: u } = frame.particles,
      speeds = speedsOf(frame.particles),
      scale = like?.scale ?? colourScale(speeds);
    const dots = { title: "speed of the particles (m/s)", scale, painter: dotPainter(x!, y ?? u!, speeds, scale) };
    if (isMeshless)
      return { ...dots, ...plane, domains: [padded(extentOf([x!])), padded(extentOf([y!]))], isPlane: false };
    return isLine
      ? { ...dots, labels: ["x (m)", "velocity_x (m/s)"], domains: [domain(0), padded(extentOf([u!]))], isPlane: false }
      : { ...dots, ...plane };
  }
  const name = field in frame.fields ? field : Object.keys(frame.fields)[0]!,
    quantity = quantities.find((own) => own.name === name) ?? { name, unit: "", featured: false },
    title = labelOf(name, quantity.unit);
  const shared = like?.title.startsWith(title) ? like : undefined;
  if (frame.grid?.simplices) {
    const section = sectionPlot(frame.grid, quantity, frame.fields, slice),
      scale = shared?.scale ?? colourScale(section.values),
      painter = withEdges(imagePainter(section.grid, section.values, scale, section.arrows), section.edges());
    return { ...plane, title: title + section.note, scale, painter };
  }
  const all = withoutThinCells(quantity, frame.fields[name]!, frame.fields.density);
  if (isLine) {
    const exact = frame.exact?.[name] && withoutThinCells(quantity, frame.exact[name], frame.exact.density);
    const range = shared?.domains[1] ?? padded(extentOf(exact ? [all, exact] : [all]));
    return {
      title: exact ? `${title}, over the exact solution` : title,
      labels: ["x (m)", title],
      domains: [domain(0), range],
      isPlane: false,
      painter: linePainter(grid, all, exact),
    };
  }
  const layers = grid.cells[2] ?? 1,
    layer = Math.min(Math.floor(slice * layers), layers - 1),
    size = all.length / layers;
  const values = all.subarray(layer * size, (layer + 1) * size),
    scale = shared?.scale ?? colourScale(values);
  const painter = grid.polygons
    ? polygonPainter(grid.polygons, values, scale)
    : imagePainter(grid, values, scale, vectorsOf(quantity, frame.fields));
  return {
    ...plane,
    title: grid.cells.length > 2 ? `${title} at z = ${brief(cellCentre(grid, 2, layer), 3)}` : title,
    scale,
    painter,
  };
}
