// Bytes as part of one word of a case: base 64 of the bytes and of their CRC-32, low byte first.
import { crc32 } from "../runtime/crc32.js";
import { decodeBase64 } from "../runtime/wasm.js";

const CHUNK = 3 * 4096;

export function sealed(content: Uint8Array): string {
  const bytes = new Uint8Array(content.length + 4);
  bytes.set(content);
  new DataView(bytes.buffer).setUint32(content.length, crc32(content), true);
  let text = "";
  for (let at = 0; at < bytes.length; at += CHUNK) text += btoa(String.fromCharCode(...bytes.subarray(at, at + CHUNK)));
  return text;
}

/** Throws if the text is cut off or damaged. */
export function unsealed(text: string): Uint8Array<ArrayBuffer> {
  const bytes = decodeBase64(text),
    content = bytes.subarray(0, -4);
  if (new DataView(bytes.buffer).getUint32(content.length, true) !== crc32(content)) throw new RangeError("damaged");
  return content;
}
