import { zlibSync } from "fflate";
import { crc32 } from "../runtime/crc32.js";

const bigEndian = (value: number): number[] => [value >>> 24, (value >>> 16) & 255, (value >>> 8) & 255, value & 255];

function chunk(type: string, data: ArrayLike<number>): number[] {
  const body = new Uint8Array(4 + data.length);
  body.set(new TextEncoder().encode(type));
  body.set(data, 4);
  return [...bigEndian(data.length), ...body, ...bigEndian(crc32(body))];
}

/** A picture as a data URL. `colourAt` gives places in the palette, whose first colour is transparent. Row 0 is the top. */
export function pngUrl(
  width: number,
  height: number,
  palette: number[],
  colourAt: (column: number, row: number) => number,
): string {
  const rows = new Uint8Array((width + 1) * height);
  for (let row = 0; row < height; row++)
    for (let column = 0; column < width; column++) rows[row * (width + 1) + 1 + column] = colourAt(column, row);
  const header = [...bigEndian(width), ...bigEndian(height), 8, 3, 0, 0, 0];
  const bytes = [137, 80, 78, 71, 13, 10, 26, 10].concat(
    chunk("IHDR", header),
    chunk("PLTE", palette),
    chunk("tRNS", [0]),
    chunk("IDAT", zlibSync(rows)),
    chunk("IEND", []),
  );
  return `data:image/png;base64,${btoa(bytes.map((byte) => String.fromCharCode(byte)).join(""))}`;
}
