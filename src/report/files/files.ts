import type { Figure } from "../figures/svg.js";

/** File names, and their text whole or in pieces. */
export type Files = Record<string, string | Iterable<string>>;

export function figureFiles(figures: readonly Figure[]): Files {
  return Object.fromEntries(
    figures.map(({ name, svg }) => [
      `${name}.svg`,
      `<?xml version="1.0" encoding="UTF-8"?>\n${svg.source}\n`,
    ]),
  );
}
