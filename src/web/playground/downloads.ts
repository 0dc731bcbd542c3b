import { csvProfiles } from "../../output/csv.js";
import { vtkImage } from "../../output/vtk.js";
import type { Player } from "../player.js";
import type { Plot } from "../plot.js";
import { download } from "./page.js";

/** The fields of each method that is running: CSV in 1-D, else VTK. */
export async function downloadData(name: string, player: Player): Promise<void> {
  const { setups } = player,
    frames = await player.everything();
  for (const [index, frame] of frames.entries()) {
    if (!frame) continue;
    const { grid, method } = setups[index]!,
      isLine = grid.cells.length === 1;
    const pieces = [
      ...(isLine ? csvProfiles(grid, frame.fields) : vtkImage(grid, frame.time, frame.fields)),
    ] as BlobPart[];
    download(`${name}-${method.split(",")[0]}.${isLine ? "csv" : "vti"}`, new Blob(pieces));
  }
}

/** The plots side by side, on the page's colour. */
export async function downloadPicture(name: string, plots: Plot[]): Promise<void> {
  const canvases = plots.filter(({ scene }) => scene).map(({ canvas }) => canvas);
  if (canvases.length === 0) return;
  const { width, height } = canvases[0]!,
    sheet = new OffscreenCanvas(width * canvases.length, height),
    context = sheet.getContext("2d")!;
  context.fillStyle = getComputedStyle(document.body).backgroundColor;
  context.fillRect(0, 0, sheet.width, height);
  for (const [index, canvas] of canvases.entries()) context.drawImage(canvas, index * width, 0);
  download(`${name}.png`, await sheet.convertToBlob());
}
