// A fit, as the terminal shows it.
import type { Fit } from "../fit/fit.js";
import { paragraphs } from "./format.js";
import { manoeuvresOf, notesBesideTable } from "./manoeuvres.js";
import { terminalTable, type Table } from "./table.js";
import {
  alternativesInWords,
  alternativeTable,
  elementTable,
  iterationTable,
  manoeuvreTable,
  modelInWords,
  residualTable,
} from "./tables.js";
import { terminalPlot } from "./terminal-plot.js";
import { stationTable, trackingTable } from "./tracking.js";
import { verdictText, type Verdict } from "./verdict.js";

const MOST_ROWS_SHOWN = 20;

function shortTable<Row>(
  heading: string,
  rows: readonly Row[],
  tableOf: (rows: Row[]) => Table,
): string | null {
  if (rows.length === 0) return null;
  const unshown = rows.length - MOST_ROWS_SHOWN;
  const more = unshown > 0 ? `\n... and ${unshown} more; --out or --json lists them all.` : "";
  return `${heading}:\n${terminalTable(tableOf(rows.slice(0, MOST_ROWS_SHOWN)))}${more}`;
}

export function fitText(result: Fit, verdict: Verdict): string {
  const { orbit, residuals } = result;
  return paragraphs(
    terminalTable(iterationTable(result)),
    `${orbit.name ? `${orbit.name}: e` : "E"}poch ${orbit.epoch}, frame ${orbit.frame}\n${modelInWords(orbit.model)}`,
    terminalTable(elementTable(result)),
    residuals.length > 0 && terminalPlot(residuals),
    result.stations && terminalTable(stationTable(result.stations)),
    shortTable("Rejected", result.tracking?.filter((row) => row.role === "rejected") ?? [], trackingTable),
    shortTable("Other solutions", result.alternatives, alternativeTable),
    alternativesInWords(result.alternatives.slice(0, MOST_ROWS_SHOWN)).join("\n"),
    shortTable("Manoeuvres", manoeuvresOf(result), (rows) => manoeuvreTable(rows, residuals)),
    shortTable(
      "Rejected",
      residuals.filter((row) => row.role === "rejected"),
      residualTable,
    ),
    notesBesideTable(result)
      .filter((line) => !verdict.cautions.includes(line))
      .join("\n"),
    verdictText(verdict),
  );
}
