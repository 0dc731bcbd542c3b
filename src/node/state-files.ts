// The files of a snapshot, and the series that list them.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Grid, dimensionsOf } from "../mesh/grid.js";
import { slabOfFields } from "../mesh/slab.js";
import { csvTable } from "../output/csv.js";
import { fieldsContent, fieldsEnding } from "../output/field-files.js";
import { vtkImage, vtkImageParts, vtkPoints, vtkSeries, vtkSurface } from "../output/vtk.js";
import type { Snapshot } from "../run/types.js";
import { type Ranks, onFirst, together } from "../runtime/ranks.js";
import { writeWhole } from "./files.js";

const suffixOf = (index?: number): string => (index === undefined ? "" : `-${String(index).padStart(4, "0")}`);

export class StateFiles {
  constructor(
    private readonly folder: string,
    private readonly ranks?: Ranks,
  ) {}

  /** The file that has a snapshot's fields. A run may have written it in parts, or whole, before it was resumed. */
  writtenFields(grid: Grid, index?: number): string {
    const [own, other] = (
      slabOfFields(grid, this.ranks) ? ["pvti", fieldsEnding(grid)] : [fieldsEnding(grid), "pvti"]
    ).map((ending) => `fields${suffixOf(index)}.${ending}`);
    return !existsSync(join(this.folder, own!)) && existsSync(join(this.folder, other!)) ? other! : own!;
  }

  /** Writes the snapshot with this index or, without one, the final state. `times` are those of the snapshots before it. */
  write({ grid, time, fields, particles, surface, tables = {} }: Snapshot, times: number[], index?: number): void {
    const write = (name: string, content: Parameters<typeof writeWhole>[1]): void =>
        writeWhole(join(this.folder, name), content),
      slab = slabOfFields(grid, this.ranks),
      stem = `fields${suffixOf(index)}`,
      partOf = (rank: number): string => `${stem}-part-${rank}.vti`;
    const writeSeries = (name: string, file: (index?: number) => string): void => {
      const entries = times.map((earlier, own) => ({ time: earlier, file: file(own) }));
      write(`${name}.pvd`, vtkSeries(times.at(-1) === time ? entries : [...entries, { time, file: file(index) }]));
    };
    const writeInSeries = (name: string, ending: string, content: Parameters<typeof writeWhole>[1]): void => {
      const file = (own?: number): string => `${name}${suffixOf(own)}.${ending}`;
      write(file(index), content);
      writeSeries(name, file);
    };

    if (slab)
      together(this.ranks, () =>
        write(partOf(this.ranks!.own), vtkImage(grid, time, fields, [slab.first, slab.first + slab.count])),
      );
    onFirst(this.ranks, () => {
      const parts = slab?.starts.slice(1).map((_, rank) => partOf(rank));
      if (slab) write(`${stem}.pvti`, vtkImageParts(grid, Object.keys(fields), slab.starts, parts!));
      else write(`${stem}.${fieldsEnding(grid)}`, fieldsContent(grid, time, fields));
      if (dimensionsOf(grid) > 1) writeSeries("fields", (own) => this.writtenFields(grid, own));
      for (const [name, columns] of Object.entries(tables))
        write(`table-${name}${suffixOf(index)}.csv`, csvTable(columns));
      if (surface) writeInSeries("surface", "vtu", vtkSurface(grid, time, surface));
      if (particles) writeInSeries("particles", "vtp", vtkPoints(time, particles));
    });
  }
}
