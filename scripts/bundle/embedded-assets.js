// Stands in for src/node/assets.ts in the library, so that a user's bundle carries the data with it.
import orbit from "../../fixtures/explorer28/orbit.json" with { type: "text" };
import published from "../../fixtures/explorer28/published-perigees.csv" with { type: "text" };
import rough from "../../fixtures/explorer28/rough-orbit.json" with { type: "text" };
import worldMap from "../../fixtures/explorer28/world-map.txt" with { type: "text" };
import skyTableBase64 from "../../fixtures/sky-table.bin";
import { version } from "../../package.json";

const TEXTS = {
  "explorer28/orbit.json": orbit,
  "explorer28/published-perigees.csv": published,
  "explorer28/rough-orbit.json": rough,
  "explorer28/world-map.txt": worldMap,
};

function skyTable() {
  const characters = atob(skyTableBase64);
  const bytes = new Uint8Array(characters.length);
  for (let k = 0; k < bytes.length; k++) bytes[k] = characters.charCodeAt(k);
  return bytes;
}

export const readAsset = (path) =>
  path === "sky-table.bin" ? skyTable() : new TextEncoder().encode(TEXTS[path]);

export const packageVersion = () => version;
