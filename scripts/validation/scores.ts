// How the scores of whole populations are reckoned and printed.
import { DAY_S } from "../../src/astro/constants.js";
import { groupBy, mean } from "../../src/astro/statistics.js";
import { sgp4Path, sgp4PerigeeS, type ElementSet } from "../../src/ingest/formats/sgp4.js";
import { rounded } from "../../src/report/format.js";
import { tableOf, terminalTable } from "../../src/report/table.js";

/** No prediction at all counts as six hours wrong. */
export const FAILED_S = 21600;

/** Below 2 s lies the TLEs' own noise. */
export const scoredS = (errorS?: number) => Math.max(2, errorS ?? FAILED_S);

/** How far from a real perigee SGP4's nearest one is. */
export function sgp4ErrorS(set: ElementSet, realTtS: number): number {
  const path = sgp4Path(set);
  const [realS, reachS] = [realTtS - set.epochTtS, (0.45 * DAY_S) / set.revolutionsPerDay];
  const foundS = sgp4PerigeeS(path, realS, reachS);
  return path(foundS) ? Math.min(FAILED_S, Math.abs(foundS - realS)) : FAILED_S;
}

/** The geometric mean of longarc's error over SGP4's. */
export const overSgp4 = (rows: { errorS: number; sgp4S: number }[]) =>
  Math.exp(mean(rows.map((row) => Math.log(scoredS(row.errorS) / scoredS(row.sgp4S)))));

export function printByKind<Row extends { kind: string }>(
  rows: Row[],
  columns: [string, (rows: Row[]) => number][],
  counted = "cases",
): void {
  const groups = [...groupBy(rows, (row) => row.kind), ["all", rows] as const];
  const table = tableOf(groups, [
    ["kind", ([kind]) => kind],
    [counted, ([, own]) => own.length],
    ...columns.map(
      ([name, figure]) => [name, ([, own]: (typeof groups)[number]) => rounded(figure([...own]))] as const,
    ),
  ]);
  console.log(`${terminalTable(table)}\n`);
}
