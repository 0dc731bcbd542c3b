import { ROW, Rows } from "../lanes/tile";

/** The head of a kernel's scratch, which hands out the rows after it. A subclass may have three rows of fields. */
@unmanaged
export class Arena {
  free: Rows;
  end: usize;

  /** `rows` is what the scratch has. */
  open(rows: i32): void {
    this.free = changetype<Rows>(this).after(3);
    this.end = changetype<usize>(this) + <usize>rows * ROW;
  }

  take(rows: i32): Rows {
    const taken = this.free;
    this.free = taken.after(rows);
    if (this.free.start > this.end) unreachable();
    return taken;
  }
}
