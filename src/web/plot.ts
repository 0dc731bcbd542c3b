// A live plot on a canvas: axes, a colour bar, and the value under the pointer or under a cursor that the arrow keys move.
import { type Interval, type Scale, labelWidth, linearScale, logScale, tickLabel } from "../output/axes.js";
import { SHADES } from "../output/colour-scale.js";
import { element } from "./dom.js";
import { colourText } from "./painters.js";
import type { Scene } from "./scene.js";

const TOP = 26,
  BOTTOM = 42,
  MOST_SLENDER = 6;
const KEYS: Record<string, Interval> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class Plot {
  readonly canvas = element("canvas", { tabIndex: 0, role: "img" });
  readonly readout = element("output");
  scene?: Scene;
  private scales?: [Scale, Scale];
  /** In CSS pixels from the canvas's corner. */
  private cursor?: Interval;

  constructor() {
    const { canvas } = this,
      point = (cursor?: Interval): void => {
        this.cursor = cursor;
        this.draw();
      };
    canvas.onpointermove = canvas.onpointerdown = (event) => point([event.offsetX, event.offsetY]);
    canvas.onpointerleave = canvas.onblur = () => point();
    canvas.onkeydown = (event) => {
      const move = KEYS[event.key],
        [x, y] = this.cursor ?? [canvas.clientWidth / 2, canvas.clientHeight / 2];
      if (!move) return;
      event.preventDefault();
      point([x + 6 * move[0], y + 6 * move[1]]);
    };
    new ResizeObserver(() => this.draw()).observe(canvas);
  }

  show(scene: Scene | undefined): void {
    this.scene = scene;
    this.canvas.ariaLabel = scene?.title ?? "no picture";
    this.draw();
  }

  /** Also call it when the colours around the canvas have changed. */
  draw(): void {
    const { canvas, scene } = this,
      { clientWidth: width, clientHeight: height } = canvas;
    if (width === 0 || height === 0) return;
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    this.readout.value = "";
    if (!scene) return;
    const context = canvas.getContext("2d")!,
      { color: ink, fontFamily } = getComputedStyle(canvas);
    context.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(context, { font: `12px ${fontFamily}`, fillStyle: ink, strokeStyle: ink, lineJoin: "round" });
    const [x, y] = (this.scales = layOut(scene, width, height)),
      [left, right] = x.range() as Interval,
      [bottom, top] = y.range() as Interval;
    drawAxes(context, scene, x, y);

    context.save();
    context.beginPath();
    context.rect(left, top, right - left, bottom - top);
    context.clip();
    scene.painter.paint(context, x, y, ink);
    context.restore();
    if (scene.scale) drawColourBar(context, scene.scale, right + 12, top, bottom);
    this.drawCursor(context);
  }

  private drawCursor(context: CanvasRenderingContext2D): void {
    const [x, y] = this.scales!,
      [left, right] = x.range() as Interval,
      [bottom, top] = y.range() as Interval,
      [px, py] = this.cursor ?? [NaN, NaN];
    if (!(px >= left && px <= right && py >= top && py <= bottom)) return;
    context.fillStyle = "rgb(150 150 150 / 70%)";
    context.fillRect(px, top, 1, bottom - top);
    if (this.scene!.scale) context.fillRect(left, py, right - left, 1);
    this.readout.value = this.scene!.painter.read(x.invert(px), y.invert(py));
  }
}

function layOut({ domains: [across, up], isPlane, scale, logs }: Scene, width: number, height: number): [Scale, Scale] {
  // Fixed least margins, or the picture would twitch as the labels change.
  const left = 28 + Math.max(labelWidth(up, logs?.[1]), isPlane ? 0 : 35),
    right = width - (scale ? 34 + Math.max(labelWidth(scale.domain), 35) : 16);
  let w = Math.max(right - left, 10),
    h = Math.max(height - TOP - BOTTOM, 10);
  if (isPlane) {
    const aspect = Math.min(Math.max((up[1] - up[0]) / (across[1] - across[0]), 1 / MOST_SLENDER), MOST_SLENDER);
    w = Math.min(w, h / aspect);
    h = w * aspect;
  }
  const x = Math.round((left + right - w) / 2),
    y = Math.round((TOP + height - BOTTOM - h) / 2);
  const scaleOf = (axis: number) => (logs?.[axis] ? logScale : linearScale);
  return [scaleOf(0)(across, [x, x + Math.round(w)]), scaleOf(1)(up, [y + Math.round(h), y])];
}

function drawAxes(
  context: CanvasRenderingContext2D,
  { title, labels, isPlane, logs }: Scene,
  x: Scale,
  y: Scale,
): void {
  const [left, right] = x.range() as Interval,
    [bottom, top] = y.range() as Interval;
  const text = (words: string, px: number, py: number, align: CanvasTextAlign): void => {
    context.textAlign = align;
    context.fillText(words, px, py);
  };
  const rule = (px: number, py: number, w: number, h: number, alpha: number): void => {
    context.globalAlpha = alpha;
    context.fillRect(Math.round(px), Math.round(py), w, h);
    context.globalAlpha = 1;
  };
  for (const tick of x.ticks(Math.min(5, (right - left) / 60))) {
    rule(x(tick), isPlane ? bottom : top, 1, isPlane ? 4 : bottom - top, isPlane ? 0.5 : 0.1);
    text(tickLabel(tick), x(tick), bottom + 17, "center");
  }
  for (const tick of y.ticks(Math.min(5, Math.max(2, (bottom - top) / 40)))) {
    rule(isPlane ? left - 4 : left, y(tick), isPlane ? 4 : right - left, 1, isPlane ? 0.5 : 0.1);
    text(tickLabel(tick), left - 7, y(tick) + 4, "right");
  }
  rule(left - 1, top, 1, bottom - top, 0.5);
  rule(left, bottom, right - left, 1, 0.5);
  text(title, left, top - 9, "left");
  text(labels[0], (left + right) / 2, bottom + 35, "center");
  context.save();
  context.translate(
    left - 16 - Math.max(labelWidth(y.domain() as Interval, logs?.[1]), isPlane ? 0 : 35),
    (top + bottom) / 2,
  );
  context.rotate(-Math.PI / 2);
  text(labels[1], 0, 0, "center");
  context.restore();
}

function drawColourBar(
  context: CanvasRenderingContext2D,
  scale: NonNullable<Scene["scale"]>,
  left: number,
  top: number,
  bottom: number,
): void {
  const level = linearScale(scale.domain, [bottom, top]),
    gradient = context.createLinearGradient(0, bottom, 0, top);
  context.textAlign = "left";
  for (const tick of level.ticks(bottom - top > 120 ? 5 : 2))
    context.fillText(tickLabel(tick), left + 15, level(tick) + 4);
  for (let stop = 0; stop <= 16; stop++)
    gradient.addColorStop(stop / 16, colourText(scale, 1 + Math.round(((SHADES - 1) * stop) / 16)));
  context.fillStyle = gradient;
  context.fillRect(left, top, 10, bottom - top);
}
