import { YEAR_S } from "../astro/constants.js";
import { InputError, requireCount, requireInRange } from "../astro/errors.js";
import { LAST_TT_S, requireSupportedDate } from "../astro/sky.js";
import { groupBy, median, present, quantile } from "../astro/statistics.js";
import { formatUtc, parseUtc } from "../astro/time.js";
import { ELEMENT_NAMES, QUANTITIES } from "../correct/parameters.js";
import { epochTtS, parseOrbit, type Orbit, type OrbitFile } from "../orbit/orbit.js";
import { listInWords } from "../orbit/words.js";
import { missingDragWarning } from "../propagate/forces/drag.js";
import { COARSE_TOLERANCE, DEFAULT_TOLERANCE, Trajectory } from "../propagate/trajectory.js";
import { followAll, type Descent, type DescentJob, type Fate } from "./descent.js";
import { dragWasSolved, drawOrbits } from "./ensemble.js";

export interface ReentryOptions {
  /** The geodetic height that counts as re-entry: 100 km unless given. */
  readonly altitudeKm?: number;
  /** How far to look, as a UTC time: 25 years past the epoch unless given. */
  readonly until?: string;
  /** 500 unless given. */
  readonly samples?: number;
  /** A whole number; the same seed gives the same answer on any number of threads. */
  readonly seed?: number;
  /** The factor by which drag is uncertain at one sigma, unless it was solved for: 2 unless given. */
  readonly dragFactor?: number;
  readonly onProgress?: (done: number, total: number) => void;
}

/** The orbit's own descent, with what the samples say round it. */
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
  /** How many samples were run: none if nothing is uncertain, and few if all stay far above the air. */
  readonly samples: number;
  /** Null if drag is off, or was solved for. */
  readonly dragFactor: number | null;
  readonly points: Descent[];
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
const JOB_SIZE = 4;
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
  const lost = fates.filter((fate) => fate.lost && fate !== nominal);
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
    orbit.covariance
      ? null
      : "The orbit has no covariance, so its own uncertainty is left out of the window. A fit writes one if it converges and determines all that it solves for.",
    held.length > 0 && nominal.descent
      ? `The fit held ${listInWords(held)} fixed, so the window leaves out any error in ${held.length > 1 ? "them" : "it"}.`
      : null,
    nominal.descent && fates[0] !== nominal && fates.length < FEW_SAMPLES
      ? `With fewer than ${FEW_SAMPLES} samples, the window's edges are rough.`
      : null,
    missingDragWarning(orbit.model, nominal.lowestPerigeeKm),
  ]);
}

export async function predictReentry(
  orbitFile: OrbitFile,
  options: ReentryOptions,
  run: Runner,
): Promise<ReentryPrediction> {
  const orbit = parseOrbit(orbitFile);
  const altitudeKm = requireInRange("--altitude", options.altitudeKm ?? 100, 0, 10000);
  const count = requireCount("--samples", options.samples ?? 500);
  const seed = requireInRange("--seed", options.seed ?? 1, 0, 2 ** 32 - 1);
  if (!Number.isInteger(seed)) throw new InputError(`--seed must be a whole number, not ${seed}.`);
  const dragFactor = requireInRange("--drag-factor", options.dragFactor ?? 2, 1, 100);
  const untilTtS =
    options.until === undefined
      ? Math.min(LAST_TT_S - 1, epochTtS(orbit) + DEFAULT_YEARS * YEAR_S)
      : requireSupportedDate(parseUtc(options.until));
  if (untilTtS <= epochTtS(orbit))
    throw new InputError(`--until must be after the orbit's epoch, ${orbit.epoch}.`);
  // Refuses an orbit that starts below the altitude.
  new Trajectory(orbit, { floorKm: altitudeKm });

  const [nominal] = followAll({ orbits: [orbit], altitudeKm, untilTtS, tolerance: DEFAULT_TOLERANCE });
  const dragVaries = orbit.model.dragM2Kg > 0 && dragFactor > 1 && !dragWasSolved(orbit);
  const orbits = orbit.covariance || dragVaries ? drawOrbits(orbit, count, seed, dragFactor) : [];
  let done = 0;
  const sample = async (batch: Orbit[]): Promise<Fate[]> => {
    const jobs = Array.from({ length: Math.ceil(batch.length / JOB_SIZE) }, (_, k) => ({
      orbits: batch.slice(k * JOB_SIZE, (k + 1) * JOB_SIZE),
      altitudeKm,
      untilTtS,
      tolerance: COARSE_TOLERANCE,
    }));
    return (
      await run(jobs, (job) => options.onProgress?.((done += job.orbits.length), orbits.length))
    ).flat();
  };
  const staysHigh = (fate: Fate): boolean =>
    !fate.descent && fate.lowestPerigeeKm > altitudeKm + SCOUTS.clearanceKm;
  const scouts = staysHigh(nominal) ? await sample(orbits.slice(0, SCOUTS.count)) : [];
  const sampled =
    scouts.length > 0 && scouts.every(staysHigh)
      ? scouts
      : [...scouts, ...(await sample(orbits.slice(scouts.length)))];

  const fates = sampled.length > 0 ? sampled : [nominal];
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
    samples: sampled.length,
    dragFactor: dragVaries ? dragFactor : null,
    points,
    warnings: warningsOn(orbit, nominal, fates, altitudeKm, until),
  };
}
