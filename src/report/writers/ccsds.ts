// CCSDS Orbit Data Messages (502.0-B-3) in the KVN notation.
import { present, smallest } from "../../astro/statistics.js";
import { formatUtc, parseUtc } from "../../astro/time.js";
import { COVARIANCE_KEYS, opmModelKey, STATE_KEYS, stateCovariance } from "../../orbit/cartesian.js";
import { epochTtS, initialStateJ2000, type Identity, type Orbit } from "../../orbit/orbit.js";
import type { ElementSetSeries } from "../../predict/element-sets/element-sets.js";
import { bendTimeS, sampleStates, type StatesOptions } from "../../predict/ephemeris/ephemeris.js";
import { orbitAtArcEnd } from "../../propagate/epoch.js";
import type { Passage } from "../../propagate/propagator.js";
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

function metadata({ name = "", designator = "UNKNOWN" }: Identity, frame = "EME2000"): string {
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
    OBJECT_ID: designator,
    CENTER_NAME: "EARTH",
    REF_FRAME: frame,
    TIME_SYSTEM: "UTC",
  });
}

/** The orbit as a CCSDS OPM: its J2000 state and covariance, with its force model as user-defined keywords. That of a sequential fit is at the arc's end. */
export function formatOpm(given: Orbit, options: MessageOptions = {}): string {
  const orbit = orbitAtArcEnd(given);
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
  if (orbit.model.accelerationMS2)
    model.unshift("COMMENT The constant acceleration of the fit is left out.\n");
  const burns = (orbit.model.burns ?? []).map(({ time, frame, deltaVMS }) =>
    entries({
      MAN_EPOCH_IGNITION: ccsdsTime(formatUtc(parseUtc(time), 6)),
      MAN_DURATION: 0,
      MAN_DELTA_MASS: 0,
      MAN_REF_FRAME: frame === "J2000" ? "EME2000" : frame,
      ...Object.fromEntries(deltaVMS.map((part, k) => [`MAN_DV_${k + 1}`, part / 1000])),
    }),
  );
  const epoch = entry("EPOCH", ccsdsTime(formatUtc(epochTtS(orbit), 6)));
  return (
    header("OPM", creationOf(orbit, options)) +
    [[metadata(orbit)], [epoch, ...state], covariance, burns, model]
      .filter((block) => block.length > 0)
      .map((block) => block.join(""))
      .join("\n")
  );
}

/** Some readers take the degree for the number of rows that they need. */
const INTERPOLATION = { degree: 7, leastRows: 8 };
/** A segment that starts at a burn starts this much after it, where the state is the one after. */
const AFTER_BURN_S = 1e-6;

/** The trajectory as a CCSDS OEM in J2000, a few lines at a time. A burn starts a segment, since no polynomial holds across it. */
export function* oemAcross(
  orbit: Orbit,
  [fromTtS, toTtS]: readonly [number, number],
  options: StatesOptions & MessageOptions & { readonly comment?: string },
): Generator<string> {
  const timeOf = (ttS: number): string => ccsdsTime(formatUtc(ttS, 6));
  const burnsTtS = [...(orbit.history?.manoeuvres ?? []), ...(orbit.model.burns ?? [])].map(({ time }) =>
    parseUtc(time),
  );
  const edges = [
    fromTtS,
    ...[...new Set(burnsTtS)].filter((ttS) => ttS > fromTtS && ttS < toTtS).sort((a, b) => a - b),
    toTtS,
  ];
  yield header("OEM", creationOf(orbit, options)).trimEnd() + "\n";
  for (let k = 1; k < edges.length; k++) {
    const isAtBurn = burnsTtS.includes(edges[k - 1]);
    const span = [edges[k - 1] + (isAtBurn && toTtS > fromTtS ? AFTER_BURN_S : 0), edges[k]] as const;
    const comments = present([
      `Computed with ${modelInWords(orbit.model)}`.slice(0, 240),
      options.comment,
      isAtBurn ? "This segment starts at a manoeuvre." : null,
    ]);
    yield `\nMETA_START\n${metadata(orbit)}${entry("START_TIME", timeOf(span[0]))}${entry("STOP_TIME", timeOf(span[1]))}`;
    yield `${entry("INTERPOLATION", "HERMITE")}${entry("INTERPOLATION_DEGREE", INTERPOLATION.degree)}META_STOP\n\n${comments.map((text) => `COMMENT ${text}\n`).join("")}`;
    for (const { ttS, stateJ2000 } of sampleStates(orbit, span, options, INTERPOLATION)) {
      const numbers = [
        ...stateJ2000.positionKm.map((value) => value.toFixed(6)),
        ...stateJ2000.velocityKmS.map((value) => value.toFixed(10)),
      ];
      yield `${timeOf(ttS)} ${numbers.join(" ")}\n`;
    }
  }
}

/** Past this share of the time in which the path bends by a radian, Hermite interpolation is 10 m out. */
const COARSEST_STEP = 0.28;

/** The warning for a step at which an OEM cannot be interpolated to 10 m round its lowest perigee. */
export function coarseStepWarning(perigees: readonly Passage[], stepS: number | undefined): string | null {
  const mostS = COARSEST_STEP * smallest(perigees.map(({ ttS, stateJ2000 }) => bendTimeS(ttS, stateJ2000)));
  return Number(stepS) > mostS
    ? `A --step of ${stepS} s is too coarse: near perigee this OEM interpolates to worse than 10 m. Use ${Math.floor(mostS / 10) * 10} s or less, or leave --step out.`
    : null;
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
