// What a plot draws inside its axes. Each painter also tells the value under a point.
import type { Fields } from "../mesh/fields.js";
import { type Grid, type Polygons, cellCentres } from "../mesh/grid.js";
import { ARROW_STROKES, type Vectors, arrowPath } from "../output/arrows.js";
import { type Interval, PALETTE, type Scale, extentOf } from "../output/axes.js";
import type { ColourScale } from "../output/colour-scale.js";
import { EDGE_COLOUR, edgePath } from "../output/section-plot.js";
import { brief } from "../runtime/words.js";

export interface Painter {
  paint(context: CanvasRenderingContext2D, x: Scale, y: Scale, ink: string): void;
  /** Words for the point, in the data's coordinates. */
  read(x: number, y: number): string;
}

const indexAlong = (grid: Grid, axis: number, position: number): number =>
  Math.max(
    0,
    Math.min(
      Math.floor(((position - grid.min[axis]!) / (grid.max[axis]! - grid.min[axis]!)) * grid.cells[axis]!),
      grid.cells[axis]! - 1,
    ),
  );
const NO_VALUE = "no particles";
const valueText = (value: number | undefined): string => (Number.isFinite(value) ? brief(value!, 4) : NO_VALUE);
const placeText = (x: number, y: number): string => `x = ${brief(x, 3)}, y = ${brief(y, 3)}`;

export function colourText({ palette }: ColourScale, colour: number): string {
  return `rgb(${palette.slice(3 * colour, 3 * colour + 3).join(" ")})`;
}

export function linePainter(grid: Grid, values: Float64Array, exact?: Float64Array): Painter {
  const centres = cellCentres(grid, 0);
  return {
    paint(context, x, y, ink) {
      for (const line of exact ? [exact, values] : [values]) {
        Object.assign(
          context,
          line === values
            ? { strokeStyle: PALETTE[0], lineWidth: 1.8, globalAlpha: 1 }
            : { strokeStyle: ink, lineWidth: 4, globalAlpha: 0.3 },
        );
        context.beginPath();
        for (let i = 0; i < line.length; i++)
          if (!Number.isNaN(line[i]))
            context[Number.isFinite(line[i - 1]) ? "lineTo" : "moveTo"](x(centres[i]!), y(line[i]!));
        if (line.length === 1) context.lineTo(x(grid.max[0]!), y(line[0]!));
        context.stroke();
      }
    },
    read(x) {
      const cell = indexAlong(grid, 0, x);
      return `x = ${brief(centres[cell]!, 4)}: ${valueText(values[cell])}${exact ? ` (exact ${valueText(exact[cell])})` : ""}`;
    },
  };
}

/** `values` is one plane of cells. */
export function imagePainter(grid: Grid, values: Float64Array, scale: ColourScale, arrows?: Vectors): Painter {
  const [nx, ny] = grid.cells as Interval;
  return {
    paint(context, x, y) {
      const image = new ImageData(nx, ny),
        canvas = new OffscreenCanvas(nx, ny),
        { data } = image,
        { palette } = scale;
      for (let cell = 0; cell < values.length; cell++) {
        const colour = scale.colourOf(values[cell]!),
          at = 4 * ((cell % nx) + nx * (ny - 1 - Math.floor(cell / nx)));
        for (let channel = 0; channel < 3; channel++) data[at + channel] = palette[3 * colour + channel]!;
        data[at + 3] = colour > 0 ? 255 : 20;
      }
      canvas.getContext("2d")!.putImageData(image, 0, 0);
      const [left, right] = x.range() as Interval,
        [bottom, top] = y.range() as Interval;
      context.imageSmoothingEnabled = right - left < nx;
      context.drawImage(canvas, left, top, right - left, bottom - top);
      if (!arrows) return;
      const path = new Path2D(arrowPath(grid, arrows, [left, right], [bottom, top]));
      for (const { colour, width, opacity } of ARROW_STROKES) {
        Object.assign(context, { strokeStyle: colour, lineWidth: width, globalAlpha: opacity, lineCap: "round" });
        context.stroke(path);
      }
    },
    read: (x, y) => `${placeText(x, y)}: ${valueText(values[indexAlong(grid, 0, x) + nx * indexAlong(grid, 1, y)])}`,
  };
}

/** Another painter's picture, with the edges of a mesh over it. */
export function withEdges(painter: Painter, edges: number[]): Painter {
  return {
    paint(context, x, y, ink) {
      painter.paint(context, x, y, ink);
      Object.assign(context, { strokeStyle: EDGE_COLOUR, lineWidth: 0.5, globalAlpha: 1 });
      context.stroke(new Path2D(edgePath(edges, x, y)));
    },
    read: (x, y) => painter.read(x, y).replace(NO_VALUE, "outside the mesh"),
  };
}

export function polygonPainter({ points, corners, ends }: Polygons, values: Float64Array, scale: ColourScale): Painter {
  const outline = (cell: number): Interval[] =>
    Array.from(corners.subarray(ends[cell - 1] ?? 0, ends[cell]), (corner) => [
      points[2 * corner]!,
      points[2 * corner + 1]!,
    ]);
  // A ray from a point inside crosses the outline an odd number of times.
  const holds = (cell: number, x: number, y: number): boolean =>
    outline(cell).filter(([ax, ay], i, all) => {
      const [bx, by] = all.at(i - 1)!;
      return ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay);
    }).length %
      2 ===
    1;
  return {
    paint(context, x, y) {
      context.lineWidth = 0.5;
      for (let cell = 0; cell < ends.length; cell++) {
        if (Number.isNaN(values[cell])) continue;
        context.beginPath();
        for (const [px, py] of outline(cell)) context.lineTo(x(px), y(py));
        context.closePath();
        context.fillStyle = colourText(scale, scale.colourOf(values[cell]!));
        context.strokeStyle = ends.length < 20_000 ? "rgb(128 128 128 / 50%)" : context.fillStyle;
        context.fill();
        context.stroke();
      }
    },
    read(x, y) {
      const cell = ends.findIndex((_, own) => holds(own, x, y));
      return `${placeText(x, y)}: ${cell < 0 ? "outside the mesh" : valueText(values[cell])}`;
    },
  };
}

export function speedsOf(particles: Fields): Float64Array {
  return particles.velocity_x!.map((u, i) =>
    Math.hypot(u, particles.velocity_y?.[i] ?? 0, particles.velocity_z?.[i] ?? 0),
  );
}

/** Dots, coloured by their `values`. */
export function dotPainter(across: Float64Array, up: Float64Array, values: Float64Array, scale: ColourScale): Painter {
  return {
    paint(context, x, y) {
      const size = across.length > 10_000 ? 1.2 : 2.5,
        paths = new Map<number, Path2D>();
      for (let i = 0; i < across.length; i++) {
        // A few dozen colours, so that each is set once.
        const colour = scale.colourOf(values[i]!) | 7;
        if (!paths.has(colour)) paths.set(colour, new Path2D());
        paths.get(colour)!.rect(x(across[i]!) - size / 2, y(up[i]!) - size / 2, size, size);
      }
      for (const [colour, path] of paths) {
        context.fillStyle = colourText(scale, colour);
        context.fill(path);
      }
    },
    read(x, y) {
      const [width, height] = [across, up]
        .map((places) => extentOf([places]))
        .map(([low, high]) => high - low) as Interval;
      const distances = across.map((own, i) => Math.hypot((own - x) / width, (up[i]! - y) / height));
      const nearest = distances.reduce((best, distance, i) => (distance < distances[best]! ? i : best), 0);
      return across.length === 0
        ? "no particles"
        : `the nearest particle, at ${brief(across[nearest]!, 3)}, ${brief(up[nearest]!, 3)}: ${valueText(values[nearest])}`;
    },
  };
}
