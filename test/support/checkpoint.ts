import { arraysOf, openCheckpoint, sourceOf, verifyCheckpoint } from "../../src/run/checkpoint.js";

export function decodeCheckpoint(bytes: Uint8Array) {
  const source = sourceOf(bytes);
  verifyCheckpoint(source);
  const opened = openCheckpoint(source),
    { lengths, read, ...header } = opened;
  return { ...header, arrays: arraysOf(opened) };
}
