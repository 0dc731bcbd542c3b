// Where results go. Nothing is replaced unless the user asks.
import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { Document, visit } from "yaml";
import { withoutPackedMesh } from "../case/document.js";
import type { CaseInput } from "../case/overrides.js";
import { isBlock } from "../case/schema.js";
import { SpumeError } from "../runtime/errors.js";
import { PARTIAL_SUFFIX, fileError, makeFolder, writeWhole } from "./files.js";

export const RUNS = "runs";
const RESULT_FILE = new RegExp(
  `^(${[
    /case\.yaml|(summary|sweep)\.json|report\.html|checkpoint\.spume|journal-\d+-of-\d+\.jsonl/,
    /(history|exact|comparison|boundaries|sweep|means|orders)\.csv/,
    /(fields|particles|surface|table-\w+)(-\d+)?(-part-\d+)?\.(csv|p?vti|vtu|vtp|pvd)/,
  ]
    .map(({ source }) => source)
    .join("|")})$`,
);

const numbered = (id: string, number: number): string => join(RUNS, number === 1 ? id : `${id}-${number}`);

/** Makes `runs/ID`, or the first of `runs/ID-2`, `runs/ID-3` ... that does not exist. */
export function claimFolder(id: string): string {
  makeFolder(RUNS);
  for (let number = 1; ; number++) {
    try {
      mkdirSync(numbered(id, number));
      return numbered(id, number);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST")
        throw fileError("create the folder", numbered(id, number), error);
    }
  }
}

/** Of the folders that `claimFolder` makes, the one whose `file` was written last. */
export function latestFolder(id: string, file: string): string {
  const ours = (name: string): boolean => name === id || (name.startsWith(id) && /^-\d+$/.test(name.slice(id.length)));
  const folders = (existsSync(RUNS) ? readdirSync(RUNS) : []).filter(ours).map((name) => join(RUNS, name));
  const written = (folder: string): number => statSync(join(folder, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return folders.sort((a, b) => written(b) - written(a))[0] ?? numbered(id, 1);
}

export function filesIn(folder: string): string[] {
  try {
    return existsSync(folder) ? readdirSync(folder) : [];
  } catch (error) {
    throw fileError("use the folder", folder, error);
  }
}

export function refuseUsedFolder(folder: string, advice: string): void {
  const used = filesIn(folder).find((name) => RESULT_FILE.test(name));
  if (used) throw new SpumeError("file", `${folder} already holds ${used}. ${advice}`);
}

/** Makes the folder, and clears it of half-written files and, if asked, of earlier results other than `spared`. */
export function prepareFolder(folder: string, clear: boolean, spared?: string): void {
  makeFolder(folder);
  for (const name of filesIn(folder)) {
    const whole = name.replace(PARTIAL_SUFFIX, ""),
      path = join(folder, name);
    if (!RESULT_FILE.test(whole) || (whole === name && !clear) || (spared && resolve(path) === resolve(spared)))
      continue;
    try {
      rmSync(path);
    } catch (error) {
      throw fileError("replace", path, error);
    }
  }
}

export function caseText(plain: CaseInput): string {
  const document = new Document(plain, { aliasDuplicateObjects: false });
  visit(document, { Seq: (_, list) => void (list.flow = list.toJSON().every((item) => !isBlock(item))) });
  return document.toString({ flowCollectionPadding: false, lineWidth: 120 });
}

/** Writes `case.yaml`, unless that is the very file that the case came from. Returns its text, for a report. */
export function writeResolvedCase(folder: string, plain: CaseInput, caseFile = ""): string {
  const text = caseText(plain),
    path = join(folder, "case.yaml");
  if (resolve(path) !== resolve(caseFile)) writeWhole(path, text);
  return withoutPackedMesh(text);
}
