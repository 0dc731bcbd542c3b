import type { Curve } from "../mesh/chart.js";
import { type Interval, PALETTE, type Scale } from "../output/axes.js";
import { brief } from "../runtime/words.js";
import type { Painter } from "./painters.js";

function trace(context: CanvasRenderingContext2D, { x: xs, y: ys, style }: Curve, x: Scale, y: Scale): void {
  const isLine = style !== "points" && style !== "stems",
    foot = y(Math.max(0, y.domain()[0]!));
  context.beginPath();
  for (let i = 0; i < xs.length; i++) {
    const px = x(xs[i]!),
      py = y(ys[i]!);
    if (!Number.isFinite(px + py)) continue;
    if (isLine) {
      context[Number.isFinite(ys[i - 1]) ? "lineTo" : "moveTo"](px, py);
      continue;
    }
    context.moveTo(px, style === "stems" ? foot : py + 2);
    context.arc(px, py, 2, Math.PI / 2, 2.5 * Math.PI);
  }
  context.stroke();
}

/** The curves of a chart, with a legend in the upper right corner. */
export function curvePainter(curves: Curve[]): Painter {
  return {
    paint(context, x, y, ink) {
      const [, right] = x.range() as Interval,
        [, top] = y.range() as Interval;
      let turn = 0,
        line = 0;
      context.textAlign = "right";
      for (const curve of curves) {
        const isReference = curve.style === "reference",
          colour = isReference ? ink : PALETTE[(curve.colour ?? turn++) % PALETTE.length];
        Object.assign(context, {
          strokeStyle: colour,
          fillStyle: colour,
          lineWidth: isReference ? 4 : 1.8,
          globalAlpha: isReference ? 0.3 : 1,
        });
        trace(context, curve, x, y);
        context.globalAlpha = 1;
        if (curve.label) context.fillText(curve.label, right - 6, top + 15 * ++line);
      }
    },
    read(at) {
      const readings = curves
        .filter(({ x }) => x.length > 0)
        .slice(0, 4)
        .map(({ label, x, y }) => {
          const nearest = Array.from(x).reduce(
            (best, own, i) => (Math.abs(own - at) < Math.abs(x[best]! - at) ? i : best),
            0,
          );
          return `${label ? `${label} ` : ""}at ${brief(x[nearest]!, 4)}: ${brief(y[nearest]!, 4)}`;
        });
      return readings.join("; ");
    },
  };
}
