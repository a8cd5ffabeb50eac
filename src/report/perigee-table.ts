import { parseUtc } from "../astro/time.js";
import type { ObservedPerigee } from "../ingest/perigees.js";
import { fixed, rounded } from "./format.js";
import { tableOf, type Table } from "./table.js";

/** A perigee, observed or computed. */
export type PerigeeRow = Omit<ObservedPerigee, "file" | "line"> & { readonly sigmaS?: number };

/** Perigee conditions, as in the paper's Tables I and III. `previous` is the time before the first row, or null if that is unknown. */
export function perigeeTable(rows: readonly PerigeeRow[], previous?: string | null): Table {
  const sinceH = (index: number): number | null => {
    const [before, time] = [index > 0 ? rows[index - 1].time : previous, rows[index].time];
    return previous !== undefined && before && time
      ? Math.abs(parseUtc(time) - parseUtc(before)) / 3600
      : null;
  };
  return tableOf(rows, [
    ["orbit", (row) => row.orbit],
    ["time (UTC)", (row) => row.time ?? "-"],
    ["sigma (s)", (row) => rounded(row.sigmaS)],
    ["hours since last", (_, index) => fixed(sinceH(index), 3)],
    ["radius (km)", (row) => fixed(row.radiusKm, 3)],
    ["height (km)", (row) => fixed(row.heightKm, 3)],
    ["lat (deg)", (row) => fixed(row.latitudeDeg, 3)],
    ["lon (deg)", (row) => fixed(row.longitudeDeg, 3)],
    ["book", (row) => row.book ?? "-"],
  ]);
}
