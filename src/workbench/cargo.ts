import type { Topology } from "topojson-specification";

/** What the build packs into the page, in place of the files that the command reads from its package. */
export interface Cargo {
  readonly version: string;
  readonly workerScript: string;
  readonly skyTableBase64: string;
  /** The text of each file, by its name. */
  readonly examples: Record<string, string>;
  readonly coastlines: Topology;
}

export const cargo: Cargo = JSON.parse(document.getElementById("cargo")?.textContent ?? "");

const bytes = atob(cargo.skyTableBase64);
export const skyTable = new Uint8Array(bytes.length);
for (let k = 0; k < bytes.length; k++) skyTable[k] = bytes.charCodeAt(k);
