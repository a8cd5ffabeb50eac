import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { ReentryPrediction } from "../predict/reentry.js";
import type { Figure } from "../report/figures/svg.js";
import type { Files } from "./out-folder.js";

export function figureFiles(figures: readonly Figure[]): Files {
  return Object.fromEntries(
    figures.map(({ name, svg }) => [
      `${name}.svg`,
      `<?xml version="1.0" encoding="UTF-8"?>\n${svg.source}\n`,
    ]),
  );
}

export async function drawReentryMap(prediction: ReentryPrediction): Promise<Figure> {
  const { reentryMap } = await import("../report/figures/reentry-map.js");
  const coastlines = createRequire(import.meta.url).resolve("world-atlas/land-110m.json");
  return reentryMap(prediction, JSON.parse(readFileSync(coastlines, "utf8")));
}
