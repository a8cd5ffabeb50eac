// Whether one object comes down. Averaging clears most objects at once, and only the rest are sampled.
import { InputError } from "../../astro/errors.js";
import { present } from "../../astro/statistics.js";
import { formatUtc, parseUtc } from "../../astro/time.js";
import type { Orbit } from "../../orbit/orbit.js";
import { LongArc } from "../../propagate/averaged/long-arc.js";
import { latest, movedTo } from "../../propagate/epoch.js";
import { drawOrbits } from "../forecast/monte-carlo.js";
import { predictReentry, runInline } from "../reentry/reentry.js";

/** The median of the samples, and their 95% window. `latest` is null if it lies past the end of the search. */
export interface ReentryWindow {
  readonly time: string;
  readonly earliest: string;
  readonly latest: string | null;
}

export interface ObjectForecast {
  /** Null if most samples stay up. */
  readonly window: ReentryWindow | null;
  /** When each sample that came down did so. */
  readonly downTtS: readonly number[];
  readonly samples: number;
}

const SAMPLES = 40;
const SEED = 1;
/** One sigma of a drag that was not fitted. */
const ROUGH_DRAG_FACTOR = 3;
/** The screen raises drag by about two sigmas of what the years ahead may bring. */
const SCREEN_DRAG_FACTORS = { fit: 2.5, rough: ROUGH_DRAG_FACTOR ** 2 };
const REENTRY_KM = 100;
/** More drag also changes how the Sun moves perigee, so one that gets this low is sampled though it stayed up. */
const NEAR_MISS_KM = 130;

const STAYS_UP: ObjectForecast = { window: null, downTtS: [], samples: 1 };

function mayComeDown(start: Orbit, dragFactor: number, untilTtS: number): boolean {
  const model = { ...start.model, dragM2Kg: start.model.dragM2Kg * dragFactor };
  const { downTtS, lowestPerigeeKm, lost } = new LongArc({ ...start, model }, untilTtS, REENTRY_KM);
  return downTtS !== null || lost !== null || lowestPerigeeKm < NEAR_MISS_KM;
}

async function sampled(orbit: Orbit, untilTtS: number, dragFactor?: number): Promise<ObjectForecast> {
  const options = { until: formatUtc(untilTtS), samples: SAMPLES, seed: SEED, dragFactor };
  const { reentry, points, samples } = await predictReentry(orbit, options, runInline);
  return {
    window: reentry && { time: reentry.time, earliest: reentry.earliest, latest: reentry.latest },
    downTtS: points.map(({ time }) => parseUtc(time)),
    samples: Math.max(1, samples),
  };
}

/** `lastTtS` is the epoch of the object's last element set. */
export async function forecastFitted(
  orbit: Orbit,
  lastTtS: number,
  untilTtS: number,
): Promise<ObjectForecast> {
  // Drag is raised only from where the data end.
  const start = orbit.history ? latest(orbit) : movedTo(orbit, formatUtc(lastTtS));
  return start && !mayComeDown(start, SCREEN_DRAG_FACTORS.fit, untilTtS)
    ? STAYS_UP
    : sampled(orbit, untilTtS);
}

export async function forecastRough(orbit: Orbit, untilTtS: number): Promise<ObjectForecast> {
  return mayComeDown(orbit, SCREEN_DRAG_FACTORS.rough, untilTtS)
    ? sampled(orbit, untilTtS, ROUGH_DRAG_FACTOR)
    : STAYS_UP;
}

/** For an orbit with no perigee to time, which `reentry` may refuse: by averaging alone. */
export function forecastUntimed(orbit: Orbit, untilTtS: number): ObjectForecast {
  if (!mayComeDown(orbit, SCREEN_DRAG_FACTORS.rough, untilTtS)) return STAYS_UP;
  const arcs = drawOrbits(orbit, SAMPLES, SEED, ROUGH_DRAG_FACTOR).map((drawn) => {
    const { downTtS, lost } = new LongArc(drawn, untilTtS, REENTRY_KM);
    if (lost) throw new InputError(lost);
    return downTtS;
  });
  const downTtS = present(arcs).sort((a, b) => a - b);
  const timeAt = (share: number): string | null => {
    const ttS = downTtS.at(Math.round(share * (SAMPLES - 1)));
    return ttS === undefined ? null : formatUtc(ttS);
  };
  const [earliest, time] = [timeAt(0.025), timeAt(0.5)];
  return {
    window: earliest && time ? { time, earliest, latest: timeAt(0.975) } : null,
    downTtS,
    samples: SAMPLES,
  };
}
