import { largest, smallest } from "../astro/statistics.js";
import type { Residual } from "../measure/residual-report.js";
import { robustExtent } from "./figures/extent.js";
import { rounded } from "./format.js";

const COLUMNS = 64;
const ROWS = 9;
const MARKS = { fitted: "o", predicted: "+", rejected: "x" };

/** The time residuals against orbit number, in plain characters. Null if there are none. */
export function terminalPlot(residuals: readonly Residual[]): string | null {
  const rows = residuals.flatMap(({ orbit, dtS, role }) => (dtS === null ? [] : [{ orbit, dtS, role }]));
  if (rows.length < 2) return null;
  const trusted = rows.filter((row) => row.role !== "rejected");
  const [low, high] = robustExtent((trusted.length > 0 ? trusted : rows).map((row) => row.dtS));
  const [bottom, top] = [Math.min(low, 0), Math.max(high, 1e-3)];
  const [first, last] = [smallest, largest].map((extreme) => extreme(rows.map((row) => row.orbit)));
  const lineOf = (dtS: number): number => Math.round(((top - dtS) / (top - bottom)) * (ROWS - 1));
  const grid = Array.from({ length: ROWS }, (_, line) =>
    Array<string>(COLUMNS).fill(line === lineOf(0) ? "." : " "),
  );
  for (const { orbit, dtS, role } of rows) {
    const column = Math.round(((orbit - first) / Math.max(1, last - first)) * (COLUMNS - 1));
    if (dtS > top) grid[0][column] = "^";
    else if (dtS < bottom) grid[ROWS - 1][column] = "v";
    else grid[lineOf(dtS)][column] = MARKS[role];
  }
  const label = (line: number): string =>
    line === lineOf(0) ? "0" : line === 0 ? rounded(top, 2) : line === ROWS - 1 ? rounded(bottom, 2) : "";
  const key = Object.entries(MARKS)
    .filter(([role]) => rows.some((row) => row.role === role))
    .map(([role, mark]) => `${mark} ${role}`);
  if (rows.some(({ dtS }) => dtS > top || dtS < bottom)) key.push("^ v off scale");
  return [
    `Time residual (s) by orbit: ${key.join(", ")}`,
    ...grid.map((cells, line) => `${label(line).padStart(9)} |${cells.join("")}`.trimEnd()),
    `${" ".repeat(11)}${String(first).padEnd(COLUMNS - String(last).length)}${last}`,
  ].join("\n");
}
