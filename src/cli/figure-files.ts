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
