// What `propagate` makes besides its table of perigees.
import { largest, present } from "../../astro/statistics.js";
import type { Orbit } from "../../orbit/orbit.js";
import { elementSetsAcross, type ElementSetSeries } from "../../predict/element-sets/element-sets.js";
import type { Sgp4Errors } from "../../predict/element-sets/sgp4-fit.js";
import { elementsOfRun, type TimedElements } from "../../predict/ephemeris/elements-table.js";
import { spanOfRun, statesAcross, type Format, type TimedState } from "../../predict/ephemeris/ephemeris.js";
import { perigeeHistory } from "../../predict/ephemeris/perigee-history.js";
import type { Ephemeris } from "../../predict/ephemeris/run.js";
import { perigeeHistoryFigures } from "../figures/perigee-history.js";
import { fixed, paragraphs, plural, rounded } from "../format.js";
import { tableOf, terminalTable } from "../table.js";
import { coarseStepWarning, formatOmm, formatOpm, oemAcross } from "../writers/ccsds.js";
import { csvOf, perigeesCsv } from "../writers/csv.js";
import { formatTle } from "../writers/tle.js";
import { worldMapAcross, worldMapRows } from "../writers/world-map.js";
import { figureFiles, type Files } from "./files.js";

interface Product {
  /** A long list in it is a generator, so that it is printed as it is computed. */
  readonly json: () => object;
  readonly text: () => string | Iterable<string>;
  readonly files: () => Files;
  /** For standard error, since the text is for another program. */
  readonly summary?: string;
  readonly warnings?: readonly string[];
}

function* statesCsv(rows: Iterable<TimedState>): Generator<string> {
  let heading = "time,x_km,y_km,z_km,vx_km_s,vy_km_s,vz_km_s\n";
  for (const { time, positionKm, velocityKmS } of rows) {
    yield `${heading}${time},${positionKm.map((value) => value.toFixed(6))},${velocityKmS.map((value) => value.toFixed(10))}\n`;
    heading = "";
  }
}

function elementsProduct(orbit: Orbit, elements: readonly TimedElements[]): Product {
  const angles = [
    ["i", "iDeg"],
    ["argp", "argpDeg"],
    ["raan", "raanDeg"],
    ["m", "meanAnomalyDeg"],
  ] as const;
  type Row = (typeof elements)[number];
  const table = tableOf(elements, [
    ["orbit", (row) => row.orbit ?? "-"],
    ["time (UTC)", (row) => row.time],
    ["t (h)", (row) => fixed(row.elapsedH, 4)],
    ["a (km)", (row) => fixed(row.aKm, 3)],
    ["a (radii)", (row) => fixed(row.aEarthRadii, 6)],
    ["e", (row) => fixed(row.e, 8)],
    ...angles.map(([name, key]) => [`${name} (deg)`, (row: Row) => fixed(row[key], 5)] as const),
  ]);
  return {
    json: () => ({ elements }),
    text: () =>
      paragraphs(`Osculating elements in the ${orbit.frame} frame of ${orbit.epoch}.`, terminalTable(table)),
    files: () => ({
      "elements.csv": csvOf(elements, [
        ["orbit", "orbit"],
        ["time", "time"],
        ["elapsed_h", "elapsedH", 6],
        ["a_km", "aKm", 5],
        ["a_earth_radii", "aEarthRadii", 8],
        ["e", "e", 10],
        ...angles.map(([name, key]) => [`${name}_deg`, key, 7] as const),
      ]),
    }),
  };
}

function elementSetProduct(series: ElementSetSeries, file: string, text: string): Product {
  const { elementSets: sets, catalogueNumber, warnings } = series;
  const worst = (key: keyof Sgp4Errors): string => rounded(largest(sets.map((set) => set[key])), 2);
  return {
    json: () => ({ catalogueNumber, elementSets: sets }),
    text: () => text,
    files: () => ({ [file]: text }),
    summary:
      `${plural(sets.length, "element set")}. At worst SGP4 is ${worst("worstMissKm")} km from the trajectory, ` +
      `${worst("worstMissDeg")} degrees as seen from the Earth's centre, and ${worst("perigeeMissS")} s at a perigee.` +
      (sets.length > 1
        ? " That is for a program that takes the nearest set. Gpredict and others keep only one set of a number: for them write just one, with an --every-days as long as the span."
        : ""),
    warnings,
  };
}

export function productOf(
  format: Exclude<Format, "perigees">,
  { orbit, run, options }: Ephemeris,
  created: string,
): Product {
  const span = spanOfRun(run, options);
  const listing = (name: string, text: Product["text"], json: Product["json"]): Product => ({
    json,
    text,
    files: () => ({ [name]: text() }),
  });
  const statesJson = (): object => ({ states: statesAcross(orbit, span, options) });
  switch (format) {
    case "elements":
      return elementsProduct(orbit, elementsOfRun(orbit, run, options));
    case "states":
      return listing("states.csv", () => statesCsv(statesAcross(orbit, span, options)), statesJson);
    case "oem":
      return {
        ...listing("trajectory.oem", () => oemAcross(orbit, span, { ...options, created }), statesJson),
        warnings: present([coarseStepWarning(run.perigees, options.stepS)]),
      };
    case "world-map":
      return listing(
        "world-map.txt",
        () => worldMapAcross(orbit, span, options),
        () => ({ worldMap: worldMapRows(orbit, span, options) }),
      );
    case "tle":
    case "omm": {
      const series = elementSetsAcross(orbit, span, options);
      const text = format === "tle" ? formatTle(series) : formatOmm(series, { created });
      return elementSetProduct(series, `element-sets.${format}`, text);
    }
    case "opm":
      return listing(
        "orbit.opm",
        () => formatOpm(orbit, { created }),
        () => ({ opm: formatOpm(orbit, { created }) }),
      );
  }
}

export function perigeeHistoryFiles({ orbit, run, options, propagation: { perigees } }: Ephemeris): Files {
  const history = perigeeHistory(orbit, options, run);
  return history.perigees.length === 0
    ? {}
    : {
        "perigees.csv": perigeesCsv(perigees),
        ...figureFiles(perigeeHistoryFigures(history, orbit.epoch)),
      };
}
