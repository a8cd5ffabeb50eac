// CCSDS Orbit Data Messages (502.0-B-3) in the KVN notation.
import { formatUtc } from "../../astro/time.js";
import { COVARIANCE_KEYS, opmModelKey, STATE_KEYS, stateCovariance } from "../../orbit/cartesian.js";
import { epochTtS, initialStateJ2000, type Orbit } from "../../orbit/orbit.js";
import type { ElementSetSeries } from "../../predict/element-sets/element-sets.js";
import { sampleStates, type StatesOptions } from "../../predict/ephemeris/ephemeris.js";
import { latest } from "../../propagate/epoch.js";
import { modelInWords } from "../tables.js";

export interface MessageOptions {
  /** The CREATION_DATE, as ISO 8601 UTC. The orbit's epoch unless given. */
  readonly created?: string;
}

const entry = (key: string, value: string | number): string => `${key.padEnd(20)} = ${value}\n`;
const ccsdsTime = (time: string): string => time.replace(/Z$/, "");

function header(type: string, created: string): string {
  return `${entry(`CCSDS_${type}_VERS`, "2.0")}${entry("CREATION_DATE", ccsdsTime(created))}${entry("ORIGINATOR", "LONGARC")}\n`;
}

const creationOf = (orbit: Orbit, { created }: MessageOptions): string =>
  created ?? formatUtc(epochTtS(orbit));

const entries = (values: Record<string, string | number>): string =>
  Object.entries(values)
    .map(([key, value]) => entry(key, value))
    .join("");

function metadata({ name = "" }: { name?: string }, frame = "EME2000"): string {
  // The standard allows only printable ASCII, on lines of bounded length.
  const plainName =
    name
      .replace(/[^ -~]/g, "?")
      // A reader takes square brackets for a unit.
      .replaceAll("[", "(")
      .replaceAll("]", ")")
      .slice(0, 200)
      .trim() || "UNKNOWN";
  return entries({
    OBJECT_NAME: plainName,
    OBJECT_ID: "UNKNOWN",
    CENTER_NAME: "EARTH",
    REF_FRAME: frame,
    TIME_SYSTEM: "UTC",
  });
}

/** The orbit as a CCSDS OPM: its J2000 state and covariance, with its force model as user-defined keywords. That of a sequential fit is at the arc's end. */
export function formatOpm(given: Orbit, options: MessageOptions = {}): string {
  const orbit = latest(given);
  const { positionKm, velocityKmS } = initialStateJ2000(orbit);
  const unit = (i: number): string => (i < 3 ? "km" : "km/s");
  const state = [...positionKm, ...velocityKmS].map((value, i) =>
    entry(STATE_KEYS[i], `${value.toExponential(15)} [${unit(i)}]`),
  );
  const covariance = (orbit.covariance ? stateCovariance(orbit, orbit.covariance) : []).flatMap((row, i) =>
    row.slice(0, i + 1).map((value, j) => entry(COVARIANCE_KEYS[i][j], value.toExponential(15))),
  );
  // A series of indices would not fit the standard's lines.
  const model = Object.entries(orbit.model)
    .filter(([, value]) => value !== undefined && typeof value !== "object")
    .map(([key, value]) => entry(opmModelKey(key), String(value)));
  if (orbit.model.spaceWeather)
    model.unshift("COMMENT The space weather is left out: give it again with --space-weather.\n");
  const epoch = entry("EPOCH", ccsdsTime(formatUtc(epochTtS(orbit), 6)));
  return (
    header("OPM", creationOf(orbit, options)) +
    [[metadata(orbit)], [epoch, ...state], covariance, model]
      .filter((block) => block.length > 0)
      .map((block) => block.join(""))
      .join("\n")
  );
}

/** The trajectory as a CCSDS OEM in J2000, a few lines at a time. */

export function* oemAcross(
  orbit: Orbit,
  span: readonly [number, number],
  options: StatesOptions & MessageOptions,
): Generator<string> {
  const [start, stop] = span.map((ttS) => ccsdsTime(formatUtc(ttS, 6)));
  yield `${header("OEM", creationOf(orbit, options))}META_START\n${metadata(orbit)}${entry("START_TIME", start)}${entry("STOP_TIME", stop)}`;
  yield `${entry("INTERPOLATION", "HERMITE")}${entry("INTERPOLATION_DEGREE", 7)}META_STOP\n\nCOMMENT Computed with ${modelInWords(orbit.model)}\n`;
  for (const { ttS, stateJ2000 } of sampleStates(orbit, span, options)) {
    const numbers = [
      ...stateJ2000.positionKm.map((value) => value.toFixed(6)),
      ...stateJ2000.velocityKmS.map((value) => value.toFixed(10)),
    ];
    yield `${ccsdsTime(formatUtc(ttS, 6))} ${numbers.join(" ")}\n`;
  }
}

/** Element sets as CCSDS OMMs, one after another. `created` is the first set's epoch unless given. */
export function formatOmm(series: ElementSetSeries, options: MessageOptions = {}): string {
  const { elementSets, catalogueNumber } = series;
  const messages = elementSets.map((set, index) =>
    [
      header("OMM", options.created ?? elementSets[0].epoch) +
        metadata(series, "TEME") +
        entry("MEAN_ELEMENT_THEORY", "SGP4"),
      `COMMENT Fitted from ${ccsdsTime(set.from)} to ${ccsdsTime(set.to)}, to within ${set.worstMissKm} km\n` +
        entries({
          EPOCH: ccsdsTime(set.epoch),
          MEAN_MOTION: set.revolutionsPerDay.toFixed(8),
          ECCENTRICITY: set.e.toFixed(7),
          INCLINATION: set.iDeg.toFixed(4),
          RA_OF_ASC_NODE: set.raanDeg.toFixed(4),
          ARG_OF_PERICENTER: set.argpDeg.toFixed(4),
          MEAN_ANOMALY: set.meanAnomalyDeg.toFixed(4),
        }),
      entries({
        EPHEMERIS_TYPE: 0,
        CLASSIFICATION_TYPE: "U",
        NORAD_CAT_ID: catalogueNumber,
        ELEMENT_SET_NO: (index % 9999) + 1,
        REV_AT_EPOCH: 0,
        BSTAR: set.bstar.toExponential(4),
        MEAN_MOTION_DOT: "0.0",
        MEAN_MOTION_DDOT: "0.0",
      }),
    ].join("\n"),
  );
  return messages.join("\n");
}
