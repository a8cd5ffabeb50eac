import { YEAR_S } from "../../astro/constants.js";
import { InputError } from "../../astro/errors.js";
import { geodeticFromJ2000 } from "../../astro/geodesy.js";
import { LAST_TT_S, requireSupportedDate } from "../../astro/sky.js";
import { present } from "../../astro/statistics.js";
import { formatUtc, parseUtc } from "../../astro/time.js";
import { roughPeriodS } from "../../orbit/energy.js";
import { epochTtS, initialStateJ2000, MIN_ECCENTRICITY, type Orbit } from "../../orbit/orbit.js";
import { floorKmOf } from "../../propagate/break-up.js";
import { apogeeBefore, latest, movedTo } from "../../propagate/epoch.js";
import { COARSE_TOLERANCE, DEFAULT_TOLERANCE, Propagator } from "../../propagate/propagator.js";
import { assumedCovariance, dragWasSolved, drawOrbits, withOwnWeather } from "../forecast/monte-carlo.js";
import {
  SAMPLE_TOLERANCE,
  samplingStartOfBatch,
  samplingStartOfFilter,
  type SamplingStart,
} from "../forecast/sampling-epoch.js";
import { follow, followAll, mayAverage, type Descent, type DescentJob, type Outcome } from "./descent.js";
import { averagingFactor, retimed } from "./sample-times.js";
import { fallOf, reentryWarnings, withWindow, type FallPoint, type Reentry } from "./summary.js";

export interface ReentryOptions {
  /** The geodetic height that counts as re-entry: 100 km unless given. */
  readonly altitudeKm?: number;
  /** How far to look, as a UTC time: 25 years past the epoch, or the end of a sequential fit, unless given. */
  readonly until?: string;
  /** 500 unless given, or 100 for an orbit that has over five years left. */
  readonly samples?: number;
  /** A whole number; the same seed gives the same answer on any number of threads. */
  readonly seed?: number;
  /** The factor by which drag is uncertain at one sigma, unless it was solved for: 2 unless given. */
  readonly dragFactor?: number;
  readonly onProgress?: (done: number, total: number) => void;
}

export interface ReentryPrediction {
  /** Null if the nominal orbit does not come down before `until`. */
  readonly reentry: Reentry | null;
  /** The share of the samples that come down before `until`. */
  readonly probability: number;
  readonly altitudeKm: number;
  readonly until: string;
  /** How many samples were run: few if all stay far above the atmosphere. */
  readonly samples: number;
  /** Null if drag is off, or was solved for. */
  readonly dragFactor: number | null;
  readonly points: Descent[];
  readonly fall: FallPoint[];
  readonly warnings: string[];
}

/** Runs jobs anywhere, and returns their results in order. */
export type Runner = (jobs: readonly DescentJob[], onDone: (job: DescentJob) => void) => Promise<Outcome[][]>;

export const runInline: Runner = async (jobs, onDone) =>
  jobs.map((job) => {
    const outcomes = followAll(job);
    onDone(job);
    return outcomes;
  });

const USUAL_ALTITUDE_KM = 100;
const DEFAULT_YEARS = 25;
const SAMPLES = { usual: 500, forLongLives: 100, longLifeS: 5 * YEAR_S };
const JOB_SIZE = 10;
/** The nominal orbit is integrated for so many revolutions before it is averaged. Its samples are averaged if it lasts over `forSamples`. */
const NUMERICAL_ORBITS = { own: 3000, forSamples: 150 };
const FALL_POINTS = 60;
/** If this many samples all stay this far above the altitude, the rest are not run. */
const SCOUTS = { count: 20, clearanceKm: 1000 };

const renumbered = (outcome: Outcome, offset: number): Outcome => ({
  ...outcome,
  descent: outcome.descent && { ...outcome.descent, orbit: outcome.descent.orbit + offset },
});

/** The orbit's own outcome, where its samples start, and the times at which their heights are wanted. */
function prepare(
  orbit: Orbit,
  start: Orbit,
  goal: Pick<DescentJob, "altitudeKm" | "untilTtS">,
): SamplingStart & { nominal: Outcome; timesTtS: number[] } {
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
  const timesTtS = Array.from({ length: FALL_POINTS }, (_, k) => fromTtS + (spanS * (k + 0.5)) / FALL_POINTS);
  if (orbit.history) {
    const samplingStart = samplingStartOfFilter(orbit, orbit.history, endTtS);
    const { outcome } = follow(samplingStart.orbit, { ...job, timesTtS, tolerance: COARSE_TOLERANCE });
    const early = follow(start, { ...rough, timesTtS, untilTtS: epochTtS(samplingStart.orbit) }).outcome
      .heights;
    const heights = outcome.heights.map((own, k) => own ?? early[k]);
    return { ...samplingStart, timesTtS, nominal: renumbered({ ...outcome, heights }, samplingStart.offset) };
  }
  const { outcome, perigees } = follow(orbit, { ...job, timesTtS });
  const covariance = orbit.covariance ?? assumedCovariance(orbit);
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
  return (
    (isGrazing &&
      !orbit.covariance &&
      !orbit.history &&
      movedTo(orbit, apogeeBefore(ttS, roughPeriodS(orbit)))) ||
    orbit
  );
}

/** The orbit that is followed, and its latest state. It is refused if that is below the altitude. */
export function orbitAbove(given: Orbit, altitudeKm = USUAL_ALTITUDE_KM): { orbit: Orbit; start: Orbit } {
  const orbit = clearOf(given, altitudeKm);
  const start = latest(orbit);
  new Propagator(start, { floorKm: altitudeKm });
  return { orbit, start };
}

export async function predictReentry(
  given: Orbit,
  options: ReentryOptions,
  run: Runner,
): Promise<ReentryPrediction> {
  const { altitudeKm = USUAL_ALTITUDE_KM, seed = 1, dragFactor = 2 } = options;
  const { orbit, start } = orbitAbove(given, altitudeKm);
  const untilTtS =
    options.until === undefined
      ? Math.min(LAST_TT_S - 1, epochTtS(start) + DEFAULT_YEARS * YEAR_S)
      : requireSupportedDate(parseUtc(options.until));
  if (untilTtS <= epochTtS(start))
    throw new InputError(
      `--until must be after the ${orbit.history ? "end of the fitted arc" : "orbit's epoch"}, ${start.epoch}.`,
    );

  const { nominal, orbit: centre, offset, timesTtS } = prepare(orbit, start, { altitudeKm, untilTtS });
  const isLong = (nominal.descent?.ttS ?? untilTtS) - epochTtS(start) > SAMPLES.longLifeS;
  const count = options.samples ?? (isLong ? SAMPLES.forLongLives : SAMPLES.usual);
  const dragVaries = centre.model.dragM2Kg > 0 && dragFactor > 1 && !dragWasSolved(centre);
  const orbits = withOwnWeather(drawOrbits(centre, count, seed, dragFactor), seed, epochTtS(start));
  const isShort = (nominal.descent?.orbit ?? Infinity) - offset < NUMERICAL_ORBITS.forSamples;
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
    const results = await run(jobs, (job) =>
      options.onProgress?.((done += job.orbits.length), orbits.length),
    );
    return results.flat().map((outcome) => renumbered(outcome, offset));
  };
  const staysHigh = (outcome: Outcome): boolean =>
    !outcome.descent && outcome.lowestPerigeeKm > altitudeKm + SCOUTS.clearanceKm;
  const scouts = staysHigh(nominal) ? await sample(orbits.slice(0, SCOUTS.count)) : [];
  const plain =
    scouts.length > 0 && scouts.every(staysHigh)
      ? scouts
      : [...scouts, ...(await sample(orbits.slice(scouts.length)))];

  const [averaged] = isShort ? [nominal] : followAll({ ...settings, orbits: [centre] });
  const outcomes = retimed(
    plain,
    averagingFactor(nominal, averaged, epochTtS(centre)),
    epochTtS(centre),
    untilTtS,
    seed,
  );
  const points = present(outcomes.map((outcome) => outcome.descent)).map(
    ({ orbit: number, time, latitudeDeg, longitudeDeg }) => ({
      orbit: number,
      time,
      latitudeDeg,
      longitudeDeg,
    }),
  );
  const until = formatUtc(untilTtS);
  return {
    reentry: nominal.descent && withWindow(nominal.descent, outcomes),
    probability: points.length / outcomes.length,
    altitudeKm,
    until,
    samples: outcomes.length,
    dragFactor: dragVaries ? dragFactor : null,
    points,
    fall: fallOf(timesTtS, nominal, outcomes),
    warnings: present([
      options.dragFactor !== undefined && dragWasSolved(centre)
        ? "--drag-factor is not used: the fit measured drag, and the samples take its uncertainty from there."
        : null,
      ...reentryWarnings(orbit, nominal, outcomes, altitudeKm, until),
    ]),
  };
}
