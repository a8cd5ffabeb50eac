import Papa from "papaparse";
import type { Residual } from "../../measure/residual-report.js";
import type { TrackingResidual } from "../../measure/tracking-report.js";
import type { Pass } from "../../predict/passes/pass.js";
import type { PerigeeRow } from "../perigee-table.js";

/** A heading, and the key or function that gives its cell. A number of decimals rounds it. */
export type CsvColumn<T> = readonly [
  heading: string,
  cell: keyof T | ((row: T) => unknown),
  decimals?: number,
];

export function csvOf<T>(rows: readonly T[], columns: readonly CsvColumn<T>[]): string {
  const data = rows.map((row) =>
    columns.map(([, cell, decimals]) => {
      const value = typeof cell === "function" ? cell(row) : row[cell];
      return typeof value === "number" && decimals !== undefined ? Number(value.toFixed(decimals)) : value;
    }),
  );
  // Text that a spreadsheet would run as a formula is marked as text.
  const text = Papa.unparse(
    { fields: columns.map(([heading]) => heading), data },
    { newline: "\n", escapeFormulae: /^[=+\-@\t\r]/ },
  );
  return `${text.trimEnd()}\n`;
}

/** The last column, where any row has a sigma. */
const sigmaColumn = (rows: readonly { sigmaS?: number }[]): CsvColumn<{ sigmaS?: number }>[] =>
  rows.some((row) => row.sigmaS !== undefined) ? [["sigma_time_s", (row) => row.sigmaS]] : [];

export function residualsCsv(residuals: readonly Residual[]): string {
  return csvOf(residuals, [
    ["orbit", "orbit"],
    ["time", "time"],
    ["dt_s", "dtS", 3],
    ["dh_km", "dhKm", 4],
    ["role", "role"],
    ["direction_deg", "directionDeg", 5],
    ["book", "book"],
    ["file", "file"],
    ["line", "line"],
    ...sigmaColumn(residuals),
    ...(
      [
        ["sigma_height_km", "sigmaHeightKm"],
        ["source_orbit", "sourceOrbit"],
      ] as const
    ).filter(([, key]) => residuals.some((row) => key in row)),
  ]);
}

/** A table that `perigees` reads back. */
export function perigeesCsv(perigees: readonly PerigeeRow[]): string {
  return csvOf(perigees, [
    ["orbit", "orbit"],
    ["time", "time"],
    ["radius_km", "radiusKm", 4],
    ["height_km", "heightKm", 4],
    ["latitude_deg", "latitudeDeg", 5],
    ["longitude_deg", "longitudeDeg", 5],
    ...(perigees.some((row) => row.book !== undefined) ? [["book", "book"] as const] : []),
    ...sigmaColumn(perigees),
    ...(
      [
        ["sigma_time_s", "sigmaTimeS"],
        ["sigma_height_km", "sigmaHeightKm"],
        ["sigma_direction_deg", "sigmaDirectionDeg"],
      ] as const
    ).filter(([, key]) => perigees.some((row) => row[key] !== undefined)),
  ]);
}

export function passesCsv(passes: readonly Pass[]): string {
  return csvOf(
    passes.flatMap(({ track, sigmaS }, index) =>
      track.map((point) => ({ pass: index + 1, sigmaS, ...point })),
    ),
    [
      ["pass", "pass"],
      ["time", "time"],
      ["azimuth_deg", "azimuthDeg", 4],
      ["elevation_deg", "elevationDeg", 4],
      ["range_km", "rangeKm", 3],
      ["right_ascension_deg", "rightAscensionDeg", 6],
      ["declination_deg", "declinationDeg", 6],
      ["sunlit", "sunlit"],
      ["sun_elevation_deg", "sunElevationDeg", 2],
      ["visible", "visible"],
      ...sigmaColumn(passes),
      ["ra_rate_arcsec_s", "raRateArcsecS", 4],
      ["dec_rate_arcsec_s", "decRateArcsecS", 4],
      ["phase_angle_deg", "phaseAngleDeg", 2],
      ["moon_distance_deg", "moonDistanceDeg", 2],
      ["sigma_major_arcsec", (point) => point.uncertainty?.semiMajorArcsec],
      ["sigma_minor_arcsec", (point) => point.uncertainty?.semiMinorArcsec],
      ["position_angle_deg", (point) => point.uncertainty?.positionAngleDeg],
    ],
  );
}

export const trackingCsv = (rows: readonly TrackingResidual[]): string =>
  csvOf(rows, [
    ["time", "time"],
    ["station", "station"],
    ["type", "type"],
    ["role", "role"],
    ["mahalanobis", "mahalanobis"],
    ...(
      [
        ["d_ra_arcsec", "dRaArcsec", 3],
        ["d_dec_arcsec", "dDecArcsec", 3],
        ["along_track_arcsec", "alongTrackArcsec", 3],
        ["across_track_arcsec", "acrossTrackArcsec", 3],
        ["d_az_deg", "dAzDeg", 6],
        ["d_el_deg", "dElDeg", 6],
        ["d_range_km", "dRangeKm", 6],
        ["d_range_rate_km_s", "dRangeRateKmS", 9],
        ["sigma_position_km", "sigmaPositionKm", 4],
      ] as const
    ).filter(([, key]) => rows.some((row) => key in row)),
    ["file", "file"],
    ["line", "line"],
  ]);
