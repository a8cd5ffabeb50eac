// Small simulated catalogues, cut from the simulated satellite's history or made up set by set.
import { readFileSync } from "node:fs";
import { overwritten, recordsOf, renumbered } from "../../scripts/validation/tle-records.js";

const HISTORY = recordsOf(readFileSync("fixtures/simulated/history.tle", "utf8"));

/** A stretch of its 40 sets, under another number. They end in May 2023, and it comes down on 2023-10-02. */
export const stretch = (number: number, from: number, to?: number): string[][] =>
  HISTORY.slice(from, to).map((record) => renumbered(record, number));

/** One set, with its fields as a TLE writes them. */
export function madeUp(
  number: number,
  { epoch = "23140.50000000", e = "0010000", motion = "14.50000000", bstar = " 10000-3" } = {},
): string[][] {
  const [, first, second] = HISTORY[0];
  const lines = [
    overwritten(overwritten(first, 18, epoch), 53, bstar),
    overwritten(overwritten(second, 26, e), 52, motion),
  ];
  return [renumbered([`MADE UP ${number}`, ...lines], number)];
}

export const catalogueText = (...objects: string[][][]): string => `${objects.flat(2).join("\n")}\n`;
