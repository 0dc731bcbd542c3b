// What a sweep has done so far: a file for each shard, to which a line is added after each run. docs/batches.md has the format.
import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { CaseInput } from "../../case/overrides.js";
import { isBlock } from "../../case/schema.js";
import { firstDifference, refreshed } from "../../run/resolve.js";
import type { SweepRow } from "../../run/sweep/outcome.js";
import { keyOf } from "../../run/sweep/plan.js";
import { SpumeError, formatPath } from "../../runtime/errors.js";
import { fileError, makeFolder, writeWhole } from "../files.js";
import { filesIn, refuseUsedFolder } from "../folders.js";
import type { Shard } from "./shard.js";

const FORMAT = 1;
const JOURNAL = /^journal-\d+-of-\d+\.jsonl$/;
export const ADVICE = "Choose another folder, or add --overwrite.";

/** What all runs of a folder have in common. */
export interface Subject {
  case: CaseInput;
  /** The CRC-32 of each file that a varied value names. */
  files: Record<string, number>;
}

/** A line that a crash has cut short gives nothing. */
function parsed(line: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(line);
    return isBlock(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

const withoutWords = (input: CaseInput): CaseInput => ({ ...input, title: undefined, description: undefined });

export class Journal {
  private readonly path: string;

  constructor(
    private readonly folder: string,
    private readonly subject: Subject,
    { index, count }: Shard,
  ) {
    this.path = join(folder, `journal-${index}-of-${count}.jsonl`);
  }

  /** The rows of all shards, by their keys. */
  read(): Map<string, SweepRow> {
    const rows = new Map<string, SweepRow>(),
      checked = new Set<string>();
    for (const name of filesIn(this.folder).filter((own) => JOURNAL.test(own))) {
      const path = join(this.folder, name);
      let lines: string[];
      try {
        lines = readFileSync(path, "utf8").split("\n");
      } catch (error) {
        throw fileError("read", path, error);
      }
      if (!checked.has(lines[0]!)) this.check(path, parsed(lines[0]!));
      checked.add(lines[0]!);
      for (const row of lines.slice(1).map(parsed)) {
        if (
          row &&
          isBlock(row.parameters) &&
          isBlock(row.diagnostics) &&
          (row.status === "done" || row.status === "failed")
        )
          rows.set(keyOf(row.parameters), row as unknown as SweepRow);
      }
    }
    return rows;
  }

  /** A shard writes its journal before any other file, so results without a journal are those of something else. */
  open(mayReplace: boolean): void {
    try {
      if (!mayReplace) refuseUsedFolder(this.folder, ADVICE);
    } catch (error) {
      if (!filesIn(this.folder).some((name) => JOURNAL.test(name))) throw error;
    }
    makeFolder(this.folder);
    if (!existsSync(this.path)) writeWhole(this.path, JSON.stringify({ format: FORMAT, ...this.subject }));
  }

  add(row: SweepRow): void {
    try {
      // The break comes first, so that a line which was cut short spoils no other.
      appendFileSync(this.path, `\n${JSON.stringify(row)}`);
    } catch (error) {
      throw fileError("write", this.path, error);
    }
  }

  private check(path: string, header?: Record<string, unknown>): void {
    const refuse = (problem: string): SpumeError => new SpumeError("file", `${path} ${problem}. ${ADVICE}`);
    if (Number(header?.format) > FORMAT)
      throw refuse(`has format ${header!.format}, which needs a later version of Spume`);
    let saved: CaseInput;
    try {
      saved = refreshed(header!.case as CaseInput);
    } catch {
      throw refuse("is damaged: its first line is no case");
    }
    const key = firstDifference(withoutWords(saved), withoutWords(this.subject.case)),
      file = Object.entries(header!.files ?? {}).find(([name, sum]) => (this.subject.files[name] ?? sum) !== sum)?.[0];
    if (key || file) throw refuse(`holds runs of another case: ${key ? formatPath(key) : file} differs`);
  }
}
