// Every object of the catalogue, with a result or a reason.
import { WGS84 } from "../../astro/geodesy.js";
import { formatUtc, parseUtc } from "../../astro/time.js";
import { meanAxisKm } from "../../estimate/first-orbit/last-element-set.js";
import { decayInWords } from "../../ingest/formats/element-sets.js";
import type { ElementSet } from "../../ingest/formats/sgp4.js";
import type { Manoeuvre } from "../../orbit/history.js";
import type { ReentryWindow } from "../forecast/monte-carlo.js";
import type { CensusEntry } from "./census.js";
import { failedSolution, type Assessment } from "./object-job.js";
import { countOf, lastSetOf } from "./packed-sets.js";
import type { SurveyPlan } from "./survey-plan.js";

export interface SurveyedObject {
  /** The catalogue number. */
  readonly object: string;
  readonly name: string | null;
  readonly converged: boolean;
  /** How the fit ended, or why there is no fit or no forecast. */
  readonly reason: string;
  /** Null unless the nominal orbit is down by the survey's `until`. */
  readonly reentry: ReentryWindow | null;
  /** The share of the samples that are down by then; null if there is no forecast. */
  readonly probability: number | null;
  /** Whether the forecast is from the last element set alone. */
  readonly rough: boolean;
  /** Whether its element sets stop long before the others'. */
  readonly stale: boolean;
  /** How many different element sets were used: none if it was passed over. */
  readonly sets: number;
  /** The epoch and mean elements of its last set. Heights are above the equatorial radius. */
  readonly lastSet: {
    readonly epoch: string;
    readonly e: number;
    readonly iDeg: number;
    readonly perigeeHeightKm: number;
    readonly apogeeHeightKm: number;
  } | null;
  readonly manoeuvres: readonly Manoeuvre[];
  /** What its fit said to distrust. */
  readonly cautions: readonly string[];
}

export interface Survey {
  /** The catalogue's last epoch, and the end of the forecasts. */
  readonly lastEpoch: string;
  readonly until: string;
  /** By catalogue number. */
  readonly objects: SurveyedObject[];
}

function shapeOf(set: ElementSet): SurveyedObject["lastSet"] {
  const { epochTtS, e, iDeg } = set;
  const aKm = meanAxisKm(set);
  const heightKm = (radiusKm: number): number => Math.round(10 * (radiusKm - WGS84.earthRadiusKm)) / 10;
  return {
    epoch: formatUtc(epochTtS),
    e,
    iDeg,
    perigeeHeightKm: heightKm(aKm * (1 - e)),
    apogeeHeightKm: heightKm(aKm * (1 + e)),
  };
}

function rowOf(
  plan: SurveyPlan,
  entry: CensusEntry,
  assessment: Assessment | undefined,
  tooRound: string,
): SurveyedObject {
  const last = entry.fault === null ? lastSetOf(entry.id, entry.sets) : null;
  const { converged, reason, basis, manoeuvres, cautions } =
    assessment?.solution ??
    failedSolution(last ? tooRound : `none of its records can be read: ${entry.fault}`);
  const outlook = assessment?.forecast;
  const forecast = typeof outlook === "object" ? outlook : null;
  const window = forecast?.window;
  const row = {
    object: entry.id,
    name: entry.name,
    converged,
    reason: typeof outlook === "string" ? `${reason}; no forecast: ${outlook}` : reason,
    reentry: window && parseUtc(window.time) <= plan.untilTtS ? window : null,
    probability: forecast && forecast.downTtS.filter((ttS) => ttS <= plan.untilTtS).length / forecast.samples,
    rough: forecast !== null && basis !== "fit",
    stale: last !== null && last.epochTtS < plan.staleBeforeTtS,
    sets: entry.isEccentric ? countOf(entry.sets) : 0,
    lastSet: last && shapeOf(last),
    manoeuvres,
    cautions,
  };
  const { decayDate } = entry;
  if (!decayDate) return row;
  const [earliest, time, latest] = ["00:00:00.000", "12:00:00.000", "23:59:59.999"].map(
    (clock) => `${decayDate}T${clock}Z`,
  );
  return {
    ...row,
    reentry: { time, earliest, latest },
    probability: 1,
    stale: true,
    cautions: [decayInWords(decayDate), ...cautions],
  };
}

export function surveyResult(plan: SurveyPlan, assessments: ReadonlyMap<string, Assessment>): Survey {
  const tooRound = `not eccentric enough: e is below ${plan.minEccentricity} in every element set`;
  return {
    lastEpoch: formatUtc(plan.lastTtS),
    until: formatUtc(plan.untilTtS),
    objects: plan.entries.map((entry) => rowOf(plan, entry, assessments.get(entry.id), tooRound)),
  };
}
