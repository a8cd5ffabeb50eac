// Whether one object comes down. Averaging clears most objects at once, and only the rest are sampled.
import { InputError } from "../../astro/errors.js";
import { present } from "../../astro/statistics.js";
import { formatUtc } from "../../astro/time.js";
import { roughPeriodS } from "../../orbit/energy.js";
import { epochTtS, type Orbit } from "../../orbit/orbit.js";
import { LongArc } from "../../propagate/averaged/long-arc.js";
import { DepartureError } from "../../propagate/endings.js";
import { movedTo, orbitAtArcEnd } from "../../propagate/epoch.js";
import { forecast, orbitAbove, runInline, USUAL_ALTITUDE_KM } from "../forecast/forecast.js";
import { windowOf, type ReentryWindow } from "../forecast/monte-carlo.js";
import { dragPriorOf, withDragPrior } from "../forecast/priors.js";

export interface ObjectForecast {
  /** Null if the nominal orbit stays up. */
  readonly window: ReentryWindow | null;
  /** When each sample that came down did so. */
  readonly downTtS: readonly number[];
  readonly samples: number;
}

const SAMPLES = 40;
/** The screen raises drag by about two sigmas of what the years ahead may bring, and of its own prior. */
const SCREEN_DRAG_FACTOR = 2.5;
/** More drag also changes how the Sun moves perigee, so one that gets this low is sampled though it stayed up. */
const NEAR_MISS_KM = 130;

const STAYS_UP: ObjectForecast = { window: null, downTtS: [], samples: 1 };

function mayComeDown(start: Orbit, dragFactor: number, untilTtS: number): boolean {
  const model = { ...start.model, dragM2Kg: start.model.dragM2Kg * dragFactor };
  const { downTtS, lowestPerigeeKm, lost } = new LongArc({ ...start, model }, untilTtS, USUAL_ALTITUDE_KM);
  return downTtS !== null || lost !== null || lowestPerigeeKm < NEAR_MISS_KM;
}

/** `lastSeenTtS` is the epoch of the object's last element set. */
export async function forecastObject(
  stated: Orbit,
  lastSeenTtS: number,
  untilTtS: number,
  mayAssumeDrag: boolean,
): Promise<ObjectForecast> {
  const drag = dragPriorOf(stated, mayAssumeDrag);
  const orbit = withDragPrior(stated, drag);
  // Drag is raised only from where the data end.
  const isEarlier = !orbit.history && epochTtS(orbit) < lastSeenTtS - roughPeriodS(orbit);
  const start = isEarlier ? movedTo(orbit, formatUtc(lastSeenTtS)) : orbitAtArcEnd(orbit);
  if (start && !mayComeDown(start, SCREEN_DRAG_FACTOR * drag.factor ** 1.5, untilTtS)) return STAYS_UP;
  const task = { untilTtS, samples: SAMPLES, dragFactor: drag.factor, lastSeenTtS, timesTtS: [] };
  const { nominal, outcomes } = await forecast(orbitAbove(orbit).orbit, task, runInline);
  if (nominal.lost) throw new InputError(nominal.lost);
  if (nominal.departure) throw new DepartureError(nominal.departure.kind, nominal.departure.ttS);
  return {
    window: nominal.descent && windowOf(nominal.descent.ttS, outcomes),
    downTtS: present(outcomes.map(({ descent }) => descent?.ttS)),
    samples: Math.max(1, outcomes.length),
  };
}
