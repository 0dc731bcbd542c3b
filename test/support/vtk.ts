import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "./command.js";

export const python = ["/usr/bin/python3", "python3"].find(
  (command) => spawnSync(command, ["-c", "import vtkmodules.vtkIOXML"]).status === 0,
);

/** What VTK's own readers find in each file of a series. */
export const readSeries = (path: string) =>
  JSON.parse(
    spawnSync(python, [join(ROOT, "test/support/read-vtk.py"), path], { encoding: "utf8", maxBuffer: 1e8 }).stdout,
  );
