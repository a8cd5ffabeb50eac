// The one place below cli/ that reads a file. A browser build would replace this module.
import { readFileSync } from "node:fs";

let table: Int32Array | undefined;

export function loadSkyTable(): Int32Array {
  if (!table) {
    const bytes = readFileSync(new URL("../../fixtures/sky-table.bin", import.meta.url));
    table = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / Int32Array.BYTES_PER_ELEMENT);
  }
  return table;
}
