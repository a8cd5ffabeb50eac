import { YEAR_S } from "../astro/constants.js";
import { InputError, requireCount, requireInRange } from "../astro/errors.js";
import { LAST_TT_S, requireSupportedDate } from "../astro/sky.js";
import { groupBy, median, present, quantile } from "../astro/statistics.js";
import { formatUtc, parseUtc } from "../astro/time.js";
import { ELEMENT_NAMES, QUANTITIES } from "../correct/parameters.js";
import { epochTtS, parseOrbit, type Orbit, type OrbitFile } from "../orbit/orbit.js";
import { listInWords } from "../orbit/words.js";
import { latest } from "../propagate/epoch.js";
import { missingDragWarning } from "../propagate/forces/drag.js";
import { COARSE_TOLERANCE, DEFAULT_TOLERANCE, Trajectory } from "../propagate/trajectory.js";
import {
  follow,
  followAll,
  mayAverage,
  type Descent,
  type DescentJob,
  type Fate,
  type Heights,
} from "./descent.js";
import {
  ASSUMED_IN_WORDS,
  assumedCovariance,
  dragWasSolved,
  drawOrbits,
  withOwnWeather,
} from "./ensemble.js";
import { handOverOfConstant, handOverOfDrifting, SAMPLE_TOLERANCE, type HandOver } from "./hand-over.js";
import { averagingFactor, retimed } from "./sample-times.js";

export interface ReentryOptions {
  /** The geodetic height that counts as re-entry: 100 km unless given. */
  readonly altitudeKm?: number;
  /** How far to look, as a UTC time: 25 years past the epoch, or the end of a drifting fit, unless given. */
  readonly until?: string;
  /** 500 unless given, or 100 for an orbit that has over five years left. */
  readonly samples?: number;
  /** A whole number; the same seed gives the same answer on any number of threads. */
  readonly seed?: number;
  /** The factor by which drag is uncertain at one sigma, unless it was solved for: 2 unless given. */
  readonly dragFactor?: number;
  readonly onProgress?: (done: number, total: number) => void;
}

/** The orbit's own last descent, with what the samples say round it. */
export interface Reentry extends Descent {
  /** The 95% window. `latest` is null if it lies past the end of the search. */
  readonly earliest: string;
  readonly latest: string | null;
  /** Each revolution on which a sample came down, with their median time. */
  readonly candidates: { readonly orbit: number; readonly time: string; readonly probability: number }[];
}

export interface ReentryPrediction {
  /** Null if the orbit itself does not come down before `until`. */
  readonly reentry: Reentry | null;
  /** The share of the samples that come down before `until`. */
  readonly probability: number;
  readonly altitudeKm: number;
  readonly until: string;
  /** How many samples were run: few if all stay far above the air. */
  readonly samples: number;
  /** Null if drag is off, or was solved for. */
  readonly dragFactor: number | null;
  readonly points: Descent[];
  /** The heights on the way down: of each, the samples' 2.5th percentile, their median and their 97.5th. */
  readonly fall: { readonly time: string; readonly perigeeKm: number[]; readonly apogeeKm: number[] }[];
  readonly warnings: string[];
}

/** Runs jobs anywhere, and returns their results in order. */
export type Runner = (jobs: readonly DescentJob[], onDone: (job: DescentJob) => void) => Promise<Fate[][]>;

export const runInline: Runner = async (jobs, onDone) =>
  jobs.map((job) => {
    const fates = followAll(job);
    onDone(job);
    return fates;
  });

const DEFAULT_YEARS = 25;
const FEW_SAMPLES = 100;
const SAMPLES = { usual: 500, forLongLives: 100, longLifeS: 5 * YEAR_S };
const JOB_SIZE = 10;
/** The orbit itself is integrated for so many revolutions before it is averaged. Its samples are averaged if it lasts over `forSamples`. */
const NUMERICAL_ORBITS = { own: 3000, forSamples: 150 };
const FALL_POINTS = 60;
/** If this many samples all stay this far above the altitude, the rest are not run. */
const SCOUTS = { count: 20, clearanceKm: 1000 };

function summarise(nominal: NonNullable<Fate["descent"]>, fates: readonly Fate[]): Reentry {
  const { ttS, ...descent } = nominal;
  const times = fates.map((fate) => fate.descent?.ttS ?? Number.MAX_VALUE);
  const [earliestTtS, latestTtS] = [
    Math.min(ttS, quantile(times, 0.025)),
    Math.max(ttS, quantile(times, 0.975)),
  ];
  const candidates = [...groupBy(present(fates.map((fate) => fate.descent)), ({ orbit }) => orbit)]
    .map(([orbit, members]) => ({
      orbit,
      time: formatUtc(median(members.map((member) => member.ttS))),
      probability: members.length / fates.length,
    }))
    .sort((a, b) => a.orbit - b.orbit);
  return {
    ...descent,
    earliest: formatUtc(earliestTtS),
    latest: latestTtS > LAST_TT_S ? null : formatUtc(latestTtS),
    candidates,
  };
}

function warningsOn(
  orbit: Orbit,
  nominal: Fate,
  fates: readonly Fate[],
  altitudeKm: number,
  until: string,
): string[] {
  const share = fates.filter((fate) => fate.descent).length / fates.length;
  const lost = fates.filter((fate) => fate.lost);
  const held = ELEMENT_NAMES.filter(
    (name) => orbit.covariance?.parameters.includes(QUANTITIES[name].key) === false,
  );
  const lowest = Number.isFinite(nominal.lowestPerigeeKm)
    ? ` Its lowest perigee is at ${Math.round(nominal.lowestPerigeeKm)} km.`
    : "";
  return present([
    nominal.descent || nominal.lost
      ? null
      : `There is no re-entry through ${altitudeKm} km before ${until.slice(0, 10)}.${lowest}`,
    nominal.lost && `The search ended early: ${nominal.lost}`,
    share > 0 && share < 1
      ? `${Number((100 * share).toPrecision(3))}% of the samples come down before ${until.slice(0, 10)}. A later --until would show the rest.`
      : null,
    lost.length > 0
      ? `${lost.length} samples could not be followed to the end; for the first, ${lost[0].lost}`
      : null,
    orbit.covariance || orbit.history
      ? null
      : `The orbit has no covariance, so the samples assume ${ASSUMED_IN_WORDS}. A fit writes one if it converges and determines all that it solves for.`,
    held.length > 0 && nominal.descent
      ? `The fit held ${listInWords(held)} fixed, so the window leaves out any error in ${held.length > 1 ? "them" : "it"}.`
      : null,
    nominal.descent && fates.length < FEW_SAMPLES
      ? `With fewer than ${FEW_SAMPLES} samples, the window's edges are rough.`
      : null,
    missingDragWarning(orbit.model, nominal.lowestPerigeeKm),
    ...(orbit.cautions ?? []),
  ]);
}

function fallOf(
  timesTtS: readonly number[],
  nominal: Fate,
  fates: readonly Fate[],
): ReentryPrediction["fall"] {
  return timesTtS.flatMap((ttS, k) => {
    const sampled = present(fates.map((fate) => fate.heights[k]));
    const heights = sampled.length > fates.length / 20 ? sampled : present([nominal.heights[k]]);
    const band = (key: keyof Heights): number[] =>
      [0.025, 0.5, 0.975].map((share) =>
        Number(
          quantile(
            heights.map((own) => own[key]),
            share,
          ).toFixed(1),
        ),
      );
    return heights.length > 0
      ? { time: formatUtc(ttS), perigeeKm: band("perigeeKm"), apogeeKm: band("apogeeKm") }
      : [];
  });
}

const renumbered = (fate: Fate, offset: number): Fate => ({
  ...fate,
  descent: fate.descent && { ...fate.descent, orbit: fate.descent.orbit + offset },
});

/** The orbit's own fate, where its samples start, and the times at which their heights are wanted. */
function prepare(
  orbit: Orbit,
  start: Orbit,
  goal: Pick<DescentJob, "altitudeKm" | "untilTtS">,
): HandOver & { nominal: Fate; timesTtS: number[] } {
  const job = {
    ...goal,
    orbits: [],
    timesTtS: [],
    tolerance: DEFAULT_TOLERANCE,
    numericalOrbits: NUMERICAL_ORBITS.own,
  };
  const rough = { ...job, tolerance: SAMPLE_TOLERANCE, numericalOrbits: 0 };
  const [fromTtS, endTtS] = [epochTtS(start), follow(start, rough).fate.descent?.ttS ?? goal.untilTtS];
  const spanS = Math.min(goal.untilTtS - fromTtS, 1.5 * (endTtS - fromTtS));
  const timesTtS = Array.from({ length: FALL_POINTS }, (_, k) => fromTtS + (spanS * (k + 0.5)) / FALL_POINTS);
  if (orbit.history) {
    const handOver = handOverOfDrifting(orbit, orbit.history, endTtS);
    const { fate } = follow(handOver.orbit, { ...job, timesTtS, tolerance: COARSE_TOLERANCE });
    const early = follow(start, { ...rough, timesTtS, untilTtS: epochTtS(handOver.orbit) }).fate.heights;
    const heights = fate.heights.map((own, k) => own ?? early[k]);
    return { ...handOver, timesTtS, nominal: renumbered({ ...fate, heights }, handOver.offset) };
  }
  const { fate, perigees } = follow(orbit, { ...job, timesTtS });
  const covariance = orbit.covariance ?? assumedCovariance(orbit);
  // Averaged samples cost less than the runs that would carry the covariance.
  const carried = mayAverage(orbit, goal.altitudeKm)
    ? perigees.slice(0, NUMERICAL_ORBITS.forSamples)
    : perigees;
  return { ...handOverOfConstant({ ...orbit, covariance }, covariance, carried), timesTtS, nominal: fate };
}

export async function predictReentry(
  orbitFile: OrbitFile,
  options: ReentryOptions,
  run: Runner,
): Promise<ReentryPrediction> {
  const orbit = parseOrbit(orbitFile);
  const altitudeKm = requireInRange("--altitude", options.altitudeKm ?? 100, 0, 10000);
  const asked = options.samples === undefined ? null : requireCount("--samples", options.samples);
  const start = latest(orbit);
  const seed = requireInRange("--seed", options.seed ?? 1, 0, 2 ** 32 - 1);
  if (!Number.isInteger(seed)) throw new InputError(`--seed must be a whole number, not ${seed}.`);
  const dragFactor = requireInRange("--drag-factor", options.dragFactor ?? 2, 1, 100);
  const untilTtS =
    options.until === undefined
      ? Math.min(LAST_TT_S - 1, epochTtS(start) + DEFAULT_YEARS * YEAR_S)
      : requireSupportedDate(parseUtc(options.until));
  if (untilTtS <= epochTtS(start))
    throw new InputError(
      `--until must be after the ${orbit.history ? "end of the fitted arc" : "orbit's epoch"}, ${start.epoch}.`,
    );
  // Refuses an orbit that starts below the altitude.
  new Trajectory(start, { floorKm: altitudeKm });

  const { nominal, orbit: centre, offset, timesTtS } = prepare(orbit, start, { altitudeKm, untilTtS });
  const isLong = (nominal.descent?.ttS ?? untilTtS) - epochTtS(start) > SAMPLES.longLifeS;
  const count = asked ?? (isLong ? SAMPLES.forLongLives : SAMPLES.usual);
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
  const sample = async (batch: Orbit[]): Promise<Fate[]> => {
    const jobs = Array.from({ length: Math.ceil(batch.length / JOB_SIZE) }, (_, k) => ({
      ...settings,
      orbits: batch.slice(k * JOB_SIZE, (k + 1) * JOB_SIZE),
    }));
    const results = await run(jobs, (job) =>
      options.onProgress?.((done += job.orbits.length), orbits.length),
    );
    return results.flat().map((fate) => renumbered(fate, offset));
  };
  const staysHigh = (fate: Fate): boolean =>
    !fate.descent && fate.lowestPerigeeKm > altitudeKm + SCOUTS.clearanceKm;
  const scouts = staysHigh(nominal) ? await sample(orbits.slice(0, SCOUTS.count)) : [];
  const plain =
    scouts.length > 0 && scouts.every(staysHigh)
      ? scouts
      : [...scouts, ...(await sample(orbits.slice(scouts.length)))];

  const [averaged] = isShort ? [nominal] : followAll({ ...settings, orbits: [centre] });
  const fates = retimed(
    plain,
    averagingFactor(nominal, averaged, epochTtS(centre)),
    epochTtS(centre),
    untilTtS,
    seed,
  );
  const points = present(fates.map((fate) => fate.descent)).map(
    ({ orbit: number, time, latitudeDeg, longitudeDeg }) => ({
      orbit: number,
      time,
      latitudeDeg,
      longitudeDeg,
    }),
  );
  const until = formatUtc(untilTtS);
  return {
    reentry: nominal.descent && summarise(nominal.descent, fates),
    probability: points.length / fates.length,
    altitudeKm,
    until,
    samples: fates.length,
    dragFactor: dragVaries ? dragFactor : null,
    points,
    fall: fallOf(timesTtS, nominal, fates),
    warnings: warningsOn(orbit, nominal, fates, altitudeKm, until),
  };
}
