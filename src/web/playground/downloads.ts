import { csvSides, csvTable } from "../../output/csv.js";
import { fieldsContent, fieldsEnding } from "../../output/field-files.js";
import { vtkSurface } from "../../output/vtk.js";
import type { Player } from "../player.js";
import type { Plot } from "../plot.js";
import { download } from "./page.js";

/** The fields of each method that is running, as CSV in 1-D and else as VTK; its tables and surface; and the boundaries of an unstructured mesh. */
export async function downloadData(name: string, player: Player): Promise<void> {
  const { setups } = player,
    frames = await player.everything();
  for (const [index, frame] of frames.entries()) {
    if (!frame) continue;
    const { methodName } = setups[index]!,
      grid = frame.grid ?? setups[index]!.grid,
      stem = [name, methodName].filter(Boolean).join("-");
    download(
      `${stem}.${fieldsEnding(grid)}`,
      new Blob([...fieldsContent(grid, frame.time, frame.fields)] as BlobPart[]),
    );
    if (frame.surface)
      download(`${stem}-surface.vtu`, new Blob([...vtkSurface(grid, frame.time, frame.surface)] as BlobPart[]));
    if (grid.polygons && Object.keys(frame.boundaries ?? {}).length > 0)
      download(`${stem}-boundaries.csv`, new Blob([...csvSides(frame.boundaries!)]));
    for (const [table, columns] of Object.entries(frame.tables ?? {}))
      download(`${stem}-${table}.csv`, new Blob([...csvTable(columns)]));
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
