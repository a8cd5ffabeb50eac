import type { Topology } from "topojson-specification";

/** What the build packs into the page, in place of the files that the command reads from its package. */
export interface EmbeddedAssets {
  readonly version: string;
  readonly workerScript: string;
  readonly skyTableBase64: string;
  /** The text of each file, by its name. */
  readonly examples: Record<string, string>;
  readonly coastlines: Topology;
}

export const assets: EmbeddedAssets = JSON.parse(document.getElementById("assets")?.textContent ?? "");

const bytes = atob(assets.skyTableBase64);
export const skyTable = new Uint8Array(bytes.length);
for (let k = 0; k < bytes.length; k++) skyTable[k] = bytes.charCodeAt(k);
