// Raw tracking, in tables and in words.
import { median, present, rms } from "../astro/statistics.js";
import { RESIDUAL_KEYS, type StationStatistics, type TrackingResidual } from "../measure/tracking-report.js";
import { TRACKING_TYPES, TRACKING_UNITS, type TrackingType } from "../orbit/tracking.js";
import { fixed, plural, rounded } from "./format.js";
import { tableOf, type Table } from "./table.js";
import { sourceOf } from "./tables.js";
import type { Verdict } from "./verdict.js";

export const TYPE_NAMES: Record<TrackingType, string> = {
  radec: "RA, Dec",
  azel: "azimuth, elevation",
  range: "range",
  rangeRate: "range rate",
};

const listed = (values: readonly (number | null | undefined)[]): string =>
  values.map((value) => rounded(value)).join(", ");

export const stationTable = (stations: readonly StationStatistics[]): Table =>
  tableOf(stations, [
    ["station", (row) => row.station],
    ["measures", (row) => TYPE_NAMES[row.type]],
    ["count", (row) => row.count],
    ["rejected", (row) => row.rejected || "-"],
    ["bias", (row) => listed(row.bias)],
    ["rms", (row) => listed(row.rms)],
    ["unit", (row) => TRACKING_UNITS[row.type]],
  ]);

export const trackingTable = (rows: readonly TrackingResidual[]): Table =>
  tableOf(rows, [
    ["time (UTC)", (row) => row.time],
    ["station", (row) => row.station],
    ["measures", (row) => TYPE_NAMES[row.type]],
    ["residual", (row) => listed(RESIDUAL_KEYS[row.type].map((key) => row[key]))],
    ["unit", (row) => TRACKING_UNITS[row.type]],
    ["sigmas", (row) => fixed(row.mahalanobis, 1)],
    ["role", (row) => row.role],
    ["source", sourceOf],
  ]);

/** Such as "74 pairs of RA and Dec, to 0.3 and 0.22 arcsec (rms)"; null if no row has that role. */
function scatterInWords(all: readonly TrackingResidual[], role: TrackingResidual["role"]): string | null {
  const parts = TRACKING_TYPES.flatMap((type) => {
    const rows = all.filter((row) => row.type === type && row.role === role && row.mahalanobis !== null);
    const what =
      RESIDUAL_KEYS[type].length > 1
        ? `${plural(rows.length, "pair")} of ${TYPE_NAMES[type].replace(",", " and")}`
        : plural(rows.length, TYPE_NAMES[type]);
    const sizes = RESIDUAL_KEYS[type].map((key) => rounded(rms(rows.map((row) => Number(row[key]))), 2));
    return rows.length > 0 ? `${what} to ${sizes.join(" and ")} ${TRACKING_UNITS[type]}` : [];
  });
  return parts.length > 0 ? `${parts.join("; ")} (rms)` : null;
}

/** Of two Gaussian errors, 95.6% lie within this many sigmas. */
const USUAL_SIGMAS = 2.5;

/** What a verdict says of the rows: `verbs` are for those in the arc, and for those beyond it. */
export function trackingInWords(
  rows: readonly TrackingResidual[],
  verbs: readonly [string, string],
): Pick<Verdict, "findings" | "cautions"> {
  const [fitted, predicted] = [scatterInWords(rows, "fitted"), scatterInWords(rows, "predicted")];
  const sigmas = present(rows.map((row) => (row.role === "predicted" ? row.mahalanobis : null)));
  const rejected = rows.filter((row) => row.role === "rejected").length;
  return {
    findings: present([
      fitted && `${verbs[0]} ${fitted}.`,
      predicted &&
        `${verbs[1]} ${predicted}. Of those, ${sigmas.filter((own) => own <= USUAL_SIGMAS).length} are within ${USUAL_SIGMAS} sigmas.`,
    ]),
    cautions: present([
      rejected > 0
        ? `${plural(rejected, "measurement")} did not fit and ${rejected === 1 ? "was" : "were"} rejected.`
        : null,
      sigmas.length > 0 && median(sigmas) > 3
        ? `The predictions are out by ${rounded(median(sigmas), 2)} sigmas at the median: more than the stations and the orbit's covariance, if it has one, allow.`
        : null,
    ]),
  };
}
