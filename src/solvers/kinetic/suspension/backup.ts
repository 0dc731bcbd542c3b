import type { Block } from "../../../runtime/heap.js";
import type { Runtime } from "../../../runtime/runtime.js";

/** A copy of the state, for a step of several parts that may fail between them. */
export class Backup {
  private readonly copies: Block[];
  private readonly records: Record<string, number>[];

  /** `blocks` is asked each time, since arrays take turns as the state. */
  constructor(
    runtime: Runtime,
    private readonly blocks: () => Block[],
    private readonly numbers: Record<string, number>[],
  ) {
    this.copies = blocks().map(({ length }) => runtime.allocate(length));
    this.records = numbers.map((record) => ({ ...record }));
  }

  take(): void {
    for (const [index, block] of this.blocks().entries()) this.copies[index]!.values.set(block.values);
    for (const [index, record] of this.numbers.entries()) Object.assign(this.records[index]!, record);
  }

  giveBack(): void {
    for (const [index, block] of this.blocks().entries()) block.values.set(this.copies[index]!.values);
    for (const [index, record] of this.numbers.entries()) Object.assign(record, this.records[index]);
  }
}
