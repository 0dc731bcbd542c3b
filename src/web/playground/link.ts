// Share links: `#case=1.` and then the state as JSON, deflated, in URL-safe base64. Every later version must open these.
import { deflateSync, inflateSync } from "fflate";
import { MAX_CASE_BYTES } from "../../case/document.js";
import { SpumeError } from "../../runtime/errors.js";
import { decodeBase64 } from "../../runtime/wasm.js";

export const LINK_PREFIX = "#case=";
const VERSION = "1";
const MAX_LINK_LENGTH = 60_000;

export interface SharedState {
  /** The case, as it stands in the editor. */
  text: string;
  /** The second method. */
  beside?: string;
  field?: string;
}

export function encodeLink(state: SharedState): string {
  const bytes = deflateSync(new TextEncoder().encode(JSON.stringify(state)), { level: 9 });
  const code = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");
  if (code.length > MAX_LINK_LENGTH)
    throw new SpumeError("too-large", "This case is too long for a link. Download it instead.");
  return `${LINK_PREFIX}${VERSION}.${code}`;
}

/** A link is untrusted: its size is bounded before and after inflating, and only these three texts are taken from it. */
export function decodeLink(hash: string): SharedState {
  const [version = "", code = ""] = hash.slice(LINK_PREFIX.length).split(".");
  const tooLarge = new SpumeError("too-large", "This link is too large to open.");
  if (code.length > MAX_LINK_LENGTH) throw tooLarge;
  if (/^\d{1,4}$/.test(version) && version !== VERSION)
    throw new SpumeError("invalid-data", `This link has format ${version}, and needs a newer version of Spume.`);
  try {
    const bytes = inflateSync(decodeBase64(code.replaceAll("-", "+").replaceAll("_", "/")), {
      out: new Uint8Array(MAX_CASE_BYTES + 1),
    });
    if (bytes.length > MAX_CASE_BYTES) throw tooLarge;
    const { text, beside, field } = JSON.parse(new TextDecoder().decode(bytes)) as Record<string, unknown>;
    const optional = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
    if (version === VERSION && typeof text === "string")
      return { text, beside: optional(beside), field: optional(field) };
  } catch (error) {
    if (error === tooLarge || error instanceof RangeError) throw tooLarge;
  }
  throw new SpumeError("invalid-data", "This link is broken. It may have been cut short on its way.");
}
