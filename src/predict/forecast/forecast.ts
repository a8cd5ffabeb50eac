// The one forecast of an orbit's end: the nominal orbit, and Monte Carlo samples round it. `reentry`, `lifetime` and
// `survey` differ only in how they report it.
import { YEAR_S } from "../../astro/constants.js";
import { InputError } from "../../astro/errors.js";
import { geodeticFromJ2000 } from "../../astro/geodesy.js";
import { LAST_TT_S, requireSupportedDate } from "../../astro/sky.js";
import { parseUtc } from "../../astro/time.js";
import { roughPeriodS } from "../../orbit/energy.js";
import { epochTtS, initialStateJ2000, MIN_ECCENTRICITY, type Orbit } from "../../orbit/orbit.js";
import { floorKmOf } from "../../propagate/break-up.js";
import { apogeeBefore, movedTo, orbitAtArcEnd } from "../../propagate/epoch.js";
import { COARSE_TOLERANCE, DEFAULT_TOLERANCE, Propagator } from "../../propagate/propagator.js";
import { follow, followAll, mayAverage, type DescentJob, type Outcome } from "./descent.js";
import { drawOrbits } from "./monte-carlo.js";
import { assumedCovariance, densityErrorOver, dragWasSolved } from "./priors.js";
import {
  SAMPLE_TOLERANCE,
  samplingStartAfterBurns,
  samplingStartOfBatch,
  samplingStartOfFilter,
  type SamplingStart,
} from "./sampling-epoch.js";

export interface ForecastTask {
  readonly altitudeKm?: number;
  readonly untilTtS: number;
  readonly samples?: number;
  readonly seed?: number;
  readonly dragFactor: number;
  /** When the samples' heights are wanted. Unless given, through the fall. */
  readonly timesTtS?: readonly number[];
  /** The object was seen then, so a sample that is down sooner is not the truth. */
  readonly lastSeenTtS?: number;
  readonly onProgress?: (done: number, total: number) => void;
}

export interface Forecast {
  readonly nominal: Outcome;
  readonly outcomes: Outcome[];
  /** The orbit that each of `outcomes` was drawn as. */
  readonly samples: Orbit[];
  readonly timesTtS: readonly number[];
}

/** Runs jobs anywhere, and returns their results in order. */
export type Runner = (jobs: readonly DescentJob[], onDone: (job: DescentJob) => void) => Promise<Outcome[][]>;

export const runInline: Runner = async (jobs, onDone) =>
  jobs.map((job) => {
    const outcomes = followAll(job);
    onDone(job);
    return outcomes;
  });

export const USUAL_ALTITUDE_KM = 100;
export const DEFAULT_YEARS = 25;
const SAMPLES = { usual: 500, forLongLives: 100, longLifeS: 5 * YEAR_S };
const JOB_SIZE = 10;
/** The nominal orbit is integrated for so many revolutions before it is averaged. Its samples are averaged if it lasts over `forSamples`. */
const NUMERICAL_ORBITS = { own: 3000, forSamples: 150 };
const FALL_POINTS = 60;
/** If this many samples all stay this far above the altitude, the rest are not run. */
const PILOT_SAMPLES = { count: 20, clearanceKm: 1000 };

const renumbered = (outcome: Outcome, offset: number): Outcome => ({
  ...outcome,
  descent: outcome.descent && { ...outcome.descent, orbit: outcome.descent.orbit + offset },
});

/** The nominal outcome, where its samples start, and the times at which their heights are wanted. */
function prepare(
  orbit: Orbit,
  start: Orbit,
  goal: Pick<DescentJob, "altitudeKm" | "untilTtS">,
  { timesTtS: wantedTtS, lastSeenTtS }: ForecastTask,
): SamplingStart & { nominal: Outcome; timesTtS: readonly number[] } {
  const job = {
    ...goal,
    orbits: [],
    timesTtS: [],
    tolerance: DEFAULT_TOLERANCE,
    numericalOrbits: NUMERICAL_ORBITS.own,
  };
  const rough = { ...job, tolerance: SAMPLE_TOLERANCE, numericalOrbits: 0 };
  const [fromTtS, endTtS] = [epochTtS(start), follow(start, rough).outcome.descent?.ttS ?? goal.untilTtS];
  const spanS = Math.min(goal.untilTtS - fromTtS, 1.5 * (endTtS - fromTtS));
  const timesTtS =
    wantedTtS ?? Array.from({ length: FALL_POINTS }, (_, k) => fromTtS + (spanS * (k + 0.5)) / FALL_POINTS);
  const burnt = samplingStartAfterBurns(orbit);
  if (burnt)
    return {
      ...burnt,
      timesTtS,
      nominal: renumbered(
        follow(start, { ...job, timesTtS }).outcome,
        (orbit.history?.perigees.at(-1)?.orbit ?? 1) - 1,
      ),
    };
  if (orbit.history) {
    const samplingStart = samplingStartOfFilter(orbit, orbit.history, endTtS);
    const { outcome } = follow(samplingStart.orbit, { ...job, timesTtS, tolerance: COARSE_TOLERANCE });
    const early = follow(start, { ...rough, timesTtS, untilTtS: epochTtS(samplingStart.orbit) }).outcome
      .heights;
    const heights = outcome.heights.map((own, k) => own ?? early[k]);
    return { ...samplingStart, timesTtS, nominal: renumbered({ ...outcome, heights }, samplingStart.offset) };
  }
  const { outcome, perigees } = follow(orbit, { ...job, timesTtS });
  const covariance = orbit.covariance ?? assumedCovariance(orbit, lastSeenTtS !== undefined);
  // A covariance is carried from perigee to perigee, which a round orbit does not have.
  if (orbit.elements.e < MIN_ECCENTRICITY)
    return { orbit: { ...orbit, covariance }, offset: 0, timesTtS, nominal: outcome };
  // Averaged samples cost less than the runs that would carry the covariance.
  const carried = mayAverage(orbit, goal.altitudeKm)
    ? perigees.slice(0, NUMERICAL_ORBITS.forSamples)
    : perigees;
  return {
    ...samplingStartOfBatch({ ...orbit, covariance }, covariance, carried),
    timesTtS,
    nominal: outcome,
  };
}

/** An element set's orbit starts at a perigee, which may graze below the altitude. It is then taken from the apogee before. */
function clearOf(orbit: Orbit, altitudeKm: number): Orbit {
  const ttS = epochTtS(orbit);
  const { heightKm } = geodeticFromJ2000(initialStateJ2000(orbit).positionKm, ttS, orbit.model);
  const isGrazing = heightKm < altitudeKm && heightKm > floorKmOf(orbit) && mayAverage(orbit, altitudeKm);
  const moved =
    isGrazing &&
    !orbit.covariance &&
    !orbit.history &&
    movedTo(orbit, apogeeBefore(ttS, roughPeriodS(orbit)));
  return moved ? { ...moved, ...(orbit.cautions && { cautions: orbit.cautions }) } : orbit;
}

/** The orbit that is followed, and its latest state. It is refused if that is below the altitude. */
export function orbitAbove(given: Orbit, altitudeKm = USUAL_ALTITUDE_KM): { orbit: Orbit; start: Orbit } {
  const orbit = clearOf(given, altitudeKm);
  const start = orbitAtArcEnd(orbit);
  requireAbove(start, altitudeKm);
  return { orbit, start };
}

/** @throws InputError, from the propagator, for an orbit that starts below that height. */
export const requireAbove = (orbit: Orbit, floorKm: number): void => void new Propagator(orbit, { floorKm });

/** Where a forecast of the orbit ends: at a date, or so many years after its start. */
export function forecastEndTtS(orbit: Orbit, { until, years }: { until?: string; years?: number }): number {
  if (until !== undefined && years !== undefined)
    throw new InputError("give one of --until and --years, not both.");
  const start = orbitAtArcEnd(orbit);
  const usualTtS = Math.min(LAST_TT_S - 1, epochTtS(start) + DEFAULT_YEARS * YEAR_S);
  const untilTtS =
    until !== undefined ? parseUtc(until) : years !== undefined ? epochTtS(start) + years * YEAR_S : usualTtS;
  if (untilTtS <= epochTtS(start))
    throw new InputError(
      `--until must be after the ${orbit.history ? "end of the fitted arc" : "orbit's epoch"}, ${start.epoch}.`,
    );
  return requireSupportedDate(untilTtS);
}

/** `orbit` is as `orbitAbove` gives it. */
export async function forecast(orbit: Orbit, task: ForecastTask, run: Runner): Promise<Forecast> {
  const { altitudeKm = USUAL_ALTITUDE_KM, untilTtS, seed = 1, lastSeenTtS = -Infinity } = task;
  const start = orbitAtArcEnd(orbit);
  const { nominal, orbit: centre, offset, timesTtS } = prepare(orbit, start, { altitudeKm, untilTtS }, task);
  const spanS = ((nominal.descent ?? nominal.departure)?.ttS ?? untilTtS) - epochTtS(start);
  const isLong = spanS > SAMPLES.longLifeS;
  // A sequential fit's covariance has been given the density's error already.
  const densityError =
    (!orbit.history || orbit.model.burns) && dragWasSolved(orbit) ? densityErrorOver(spanS) : 0;
  const dragFactor = Math.exp(Math.hypot(Math.log(task.dragFactor), densityError));
  const count = task.samples ?? (isLong ? SAMPLES.forLongLives : SAMPLES.usual);
  const orbits = drawOrbits(centre, count, seed, dragFactor, epochTtS(start));
  const isShort =
    nominal.departure !== undefined ||
    (nominal.descent?.orbit ?? Infinity) - offset < NUMERICAL_ORBITS.forSamples;
  const settings = {
    altitudeKm,
    untilTtS,
    timesTtS,
    tolerance: isShort ? SAMPLE_TOLERANCE / 100 : SAMPLE_TOLERANCE,
    numericalOrbits: isShort ? NUMERICAL_ORBITS.own : 0,
  };
  let done = 0;
  const sample = async (batch: Orbit[]): Promise<Outcome[]> => {
    const jobs = Array.from({ length: Math.ceil(batch.length / JOB_SIZE) }, (_, k) => ({
      ...settings,
      orbits: batch.slice(k * JOB_SIZE, (k + 1) * JOB_SIZE),
    }));
    const results = await run(jobs, (job) => task.onProgress?.((done += job.orbits.length), orbits.length));
    return results.flat().map((outcome) => renumbered(outcome, offset));
  };
  const staysHigh = (outcome: Outcome): boolean =>
    !outcome.descent &&
    !outcome.departure &&
    outcome.lowestPerigeeKm > altitudeKm + PILOT_SAMPLES.clearanceKm;
  const pilots = staysHigh(nominal) ? await sample(orbits.slice(0, PILOT_SAMPLES.count)) : [];
  const all =
    pilots.length > 0 && pilots.every(staysHigh)
      ? pilots
      : [...pilots, ...(await sample(orbits.slice(pilots.length)))];

  const isPossible = (_: unknown, k: number): boolean => !(Number(all[k].descent?.ttS) < lastSeenTtS);
  return {
    nominal,
    // Until the sampling epoch, the samples are the nominal orbit.
    outcomes: all.filter(isPossible).map((outcome) => ({
      ...outcome,
      heights: outcome.heights.map((own, k) => (timesTtS[k] < epochTtS(centre) ? nominal.heights[k] : own)),
    })),
    samples: orbits.slice(0, all.length).filter(isPossible),
    timesTtS,
  };
}
