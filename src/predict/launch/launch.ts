// The launch window: the lifetime of one injection, made on each of many days and at each of many hours.
import { DAY_S, YEAR_S } from "../../astro/constants.js";
import { InputError, MAX_COUNT } from "../../astro/errors.js";
import { fixedFromJ2000 } from "../../astro/frames.js";
import { requireSupportedDate } from "../../astro/sky.js";
import { present, smallest } from "../../astro/statistics.js";
import { formatUtc, parseUtc, ttFromDay, utcDayFromTt } from "../../astro/time.js";
import { apply, compose, rotateState, transpose } from "../../astro/vector.js";
import { bareOrbit, epochTtS, initialStateJ2000, restartedAt, type Orbit } from "../../orbit/orbit.js";
import { weatherMissWarning } from "../../propagate/atmosphere/weather-warnings.js";
import { dragWarning } from "../../propagate/forces/drag.js";
import { coarsened, follow } from "../forecast/descent.js";
import type { ForecastStart } from "../forecast/forecast-start.js";
import { DEFAULT_YEARS, requireAbove, USUAL_ALTITUDE_KM } from "../forecast/forecast.js";
import { assumedDragWarning, dragPriorOf, withDragPrior } from "../forecast/priors.js";
import { SAMPLE_TOLERANCE } from "../forecast/sampling-epoch.js";

export interface LaunchOptions {
  /** The first and the last day of injection, as UTC dates. */
  readonly from: string;
  readonly to: string;
  /** 1 unless given. */
  readonly stepDays?: number;
  readonly stepHours?: number;
  /** How long each injection is followed: 25 unless given. */
  readonly years?: number;
  readonly onProgress?: (done: number, total: number) => void;
}

export interface LaunchCell {
  readonly injection: string;
  /** Null if it is still up at the end. */
  readonly lifetimeDays: number | null;
  /** Above the equatorial radius, after the injection. For one that comes down it is at most the 100 km of re-entry. */
  readonly lowestPerigeeHeightKm: number;
  /** Set if it hit the Moon or escaped. `lifetimeDays` then runs to that. */
  readonly end?: "lunarImpact" | "escape";
}

export interface LaunchMap {
  /** Day by day, and hour by hour within each. */
  readonly cells: LaunchCell[];
  readonly hoursPerDay: number;
  readonly years: number;
  readonly warnings: string[];
}

/** A cell is one nominal orbit among thousands, and needs no more. */
const TOLERANCE = SAMPLE_TOLERANCE;
const CELLS_PER_JOB = 24;

/** The same place and velocity over the ground, at another instant. */
export function injectedAt(orbit: Orbit, ttS: number): Orbit {
  const turn = compose(transpose(fixedFromJ2000(ttS)), fixedFromJ2000(epochTtS(orbit)));
  const delayS = ttS - epochTtS(orbit);
  const burns = orbit.model.burns?.map((burn) => ({
    ...burn,
    time: formatUtc(parseUtc(burn.time) + delayS),
    deltaVMS: burn.frame === "J2000" ? apply(turn, burn.deltaVMS) : burn.deltaVMS,
  }));
  return restartedAt(
    { ...orbit, model: { ...orbit.model, burns } },
    ttS,
    rotateState(turn, initialStateJ2000(orbit)),
  );
}

function injectionsOf({ from, to, stepDays = 1, stepHours = 1 }: LaunchOptions): {
  timesTtS: number[];
  hoursPerDay: number;
} {
  if (from === undefined || to === undefined)
    throw new InputError("`launch` needs the first and last days of injection: --from DATE --to DATE.");
  const [first, last] = [from, to].map((date) => utcDayFromTt(requireSupportedDate(parseUtc(date))).dayMjd);
  if (last < first) throw new InputError(`--from ${from} is after --to ${to}.`);
  const [days, hoursPerDay] = [Math.floor((last - first) / stepDays) + 1, Math.ceil(24 / stepHours - 1e-9)];
  if (days * hoursPerDay > MAX_COUNT)
    throw new InputError(
      `that map has ${days * hoursPerDay} cells; the limit is 100,000. Use a longer --step-days or --step-hours, or an earlier --to.`,
    );
  const timesTtS = Array.from({ length: days * hoursPerDay }, (_, k) =>
    ttFromDay(
      "UTC",
      first + stepDays * Math.floor(k / hoursPerDay),
      Math.round(3600 * stepHours * (k % hoursPerDay)),
    ),
  );
  return { timesTtS, hoursPerDay };
}

/** Plain data, so that it can be sent to another thread. */
export interface LaunchJob {
  readonly orbit: Orbit;
  readonly timesTtS: readonly number[];
  readonly years: number;
}

export function launchCells({ orbit, timesTtS, years }: LaunchJob): LaunchCell[] {
  return timesTtS.map((ttS) => {
    const job = {
      orbits: [],
      altitudeKm: USUAL_ALTITUDE_KM,
      untilTtS: ttS + years * YEAR_S,
      tolerance: TOLERANCE,
      numericalOrbits: 0,
      timesTtS: [],
    };
    const { descent, departure, lost, lowestPerigeeKm } = follow(
      coarsened(injectedAt(orbit, ttS)),
      job,
    ).outcome;
    if (lost) throw new InputError(`for the injection of ${formatUtc(ttS, 0)}, ${lost}`);
    const end = descent ?? departure;
    const { aKm, e } = orbit.elements;
    const lowestKm = Math.min(
      Number.isFinite(lowestPerigeeKm) ? lowestPerigeeKm : aKm * (1 - e) - orbit.model.earthRadiusKm,
      descent ? USUAL_ALTITUDE_KM : Infinity,
    );
    return {
      injection: formatUtc(ttS),
      lifetimeDays: end ? Number(((end.ttS - ttS) / DAY_S).toFixed(2)) : null,
      lowestPerigeeHeightKm: Number(lowestKm.toFixed(1)),
      ...(departure && { end: departure.kind }),
    };
  });
}

export async function mapLaunches(
  stated: Orbit,
  options: LaunchOptions & ForecastStart,
  run: (jobs: readonly LaunchJob[], onDone: (job: LaunchJob) => void) => Promise<LaunchCell[][]>,
): Promise<LaunchMap> {
  const { years = DEFAULT_YEARS } = options;
  const { timesTtS, hoursPerDay } = injectionsOf(options);
  requireSupportedDate(timesTtS[timesTtS.length - 1] + years * YEAR_S);
  const drag = dragPriorOf(stated, options.assumeDrag ?? false);
  const orbit = withDragPrior(bareOrbit(stated), drag);
  requireAbove(orbit, USUAL_ALTITUDE_KM);

  const jobs = Array.from({ length: Math.ceil(timesTtS.length / CELLS_PER_JOB) }, (_, k) => ({
    orbit,
    years,
    timesTtS: timesTtS.slice(k * CELLS_PER_JOB, (k + 1) * CELLS_PER_JOB),
  }));
  let done = 0;
  const cells = (
    await run(jobs, (job) => options.onProgress?.((done += job.timesTtS.length), timesTtS.length))
  ).flat();
  const warnings = present([
    ...(stated.cautions ?? []),
    assumedDragWarning({ ...drag, factor: 1 }, orbit.model),
    dragWarning(orbit.model, smallest(cells.map((cell) => cell.lowestPerigeeHeightKm))),
    weatherMissWarning(orbit.model, timesTtS[0], timesTtS[0] + years * YEAR_S),
    "Each cell is one nominal orbit. Near an edge of the window a small error changes the lifetime by years: `longarc lifetime` gives the odds.",
  ]);
  return { cells, hoursPerDay, years, warnings };
}
