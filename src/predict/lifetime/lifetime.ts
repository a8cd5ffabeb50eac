// The paper's section VII, methods b and c: the evolution of perigee, with no timing of each passage.
import { DAY_S, YEAR_S } from "../../astro/constants.js";
import { elementsFromState } from "../../astro/elements.js";
import { InputError } from "../../astro/errors.js";
import { frameFromJ2000 } from "../../astro/frames.js";
import { formatUtc, parseUtc } from "../../astro/time.js";
import { rotateState } from "../../astro/vector.js";
import { hasThermosphere } from "../../orbit/model.js";
import { epochTtS, type Orbit } from "../../orbit/orbit.js";
import { stateOnEllipse } from "../../propagate/averaged/conversion.js";
import { LongArc } from "../../propagate/averaged/long-arc.js";
import { floorKmOf } from "../../propagate/break-up.js";
import { orbitAtArcEnd } from "../../propagate/epoch.js";
import { withBurnAt, withoutBurns } from "../forecast/burns.js";
import type { ForecastStart } from "../forecast/forecast-start.js";
import { forecast, forecastEndTtS, orbitAbove, type Runner } from "../forecast/forecast.js";
import { windowOf } from "../forecast/monte-carlo.js";
import { dragPriorOf, withDragPrior, type DragPrior } from "../forecast/priors.js";
import type { CampaignEntry } from "../reentry/reentry.js";
import { cheapestDisposal, type Disposal, type DisposalBurn, type DisposalCost } from "./disposal.js";
import { oddsByYear, perigeeBandOf, type PerigeeRange, type ReentryOdds } from "./odds.js";
import { DRAG_FREE_KM, lifetimeWarnings } from "./warnings.js";

export interface LifetimeOptions {
  /** How far to look, as a UTC time or in years from the epoch, or from a sequential fit's end: 25 years unless one is given. */
  readonly until?: string;
  readonly years?: number;
  /** 100 unless given; 30 for an orbit that is too near the Moon to be averaged. 0 follows the nominal orbit alone. */
  readonly samples?: number;
  /** A whole number; the same seed gives the same answer on any number of threads. */
  readonly seed?: number;
  /** The factor by which drag is uncertain at one sigma. Unless given: 2 if stated, 3 if assumed, and as the fit says if fitted. */
  readonly dragFactor?: number;
  /** False leaves an orbit with no drag as it is. */
  readonly assumeDrag?: boolean;
  /** Finds the smallest burn of the coming year that brings it down within so many years, and follows the orbit with that burn. */
  readonly downWithinYears?: number;
  /** The odds that the burn must give: 0.9 unless given. */
  readonly probability?: number;
  readonly onProgress?: (done: number, total: number) => void;
}

/** Mean elements, in the orbit's frame as of its epoch. */
export interface EvolutionRow {
  readonly time: string;
  readonly aKm: number;
  readonly e: number;
  readonly iDeg: number;
  readonly raanDeg: number;
  readonly argpDeg: number;
  /** The least distance really reached on a revolution near that time. It is not a(1 - e). */
  readonly perigeeRadiusKm: number;
}

export interface Lifetime {
  /** Of the nominal orbit, until it comes down. */
  readonly evolution: EvolutionRow[];
  /** Null if the nominal orbit stays up. The window holds 95% of the samples; `latest` is null if that is past the end. */
  readonly reentry: {
    readonly time: string;
    readonly earliest: string;
    readonly latest: string | null;
  } | null;
  /** For each whole year from the epoch, and for the end. */
  readonly reenteredBy: ReentryOdds[];
  readonly perigeeBand: PerigeeRange[];
  /** How many were run: none if nothing that matters is uncertain. */
  readonly samples: number;
  /** The Cd A/m that was used, and the factor by which the samples' differ at one sigma. */
  readonly dragM2Kg: number;
  readonly dragFactor: number;
  /** With `downWithinYears`: the burn, or null if none is needed; and roughly what each date would cost. */
  readonly burn?: DisposalBurn | null;
  readonly burnCosts?: DisposalCost[];
  /** With a burn: the nominal orbit as it would be without. */
  readonly evolutionWithoutBurns?: EvolutionRow[];
  /** With several dates in `asOf`: the forecast of each. The rest of this result is the last one's. */
  readonly campaign?: CampaignEntry[];
  readonly warnings: string[];
}

const DEFAULT_SAMPLES = { averaged: 100, numerical: 30 };
/** Rows are whole days apart, and this many days at most, which shows the Sun's half-yearly wave well. */
const LONGEST_ROW_DAYS = 10;
const FEWEST_ROWS = 200;
/** The band has at most so many rows, and so many values from all its samples. */
const BAND = { rows: 2000, values: 500_000 };

/** Both ends, and even steps from the first. */
function instants(fromTtS: number, toTtS: number, stepDays: number): number[] {
  const count = Math.ceil((toTtS - fromTtS - 1) / (stepDays * DAY_S));
  return [...Array.from({ length: Math.max(0, count) }, (_, k) => fromTtS + k * stepDays * DAY_S), toTtS];
}

function evolutionOf(orbit: Orbit, arc: LongArc, timesTtS: readonly number[]): EvolutionRow[] {
  const { muKm3S2 } = orbit.model;
  const frame = frameFromJ2000(orbit.frame, epochTtS(orbit));
  return timesTtS.map((ttS) => {
    const { mean, perigeeRadiusKm } = arc.shapeAt(ttS);
    const { aKm, e, iDeg, raanDeg, argpDeg } = elementsFromState(
      rotateState(frame, stateOnEllipse(mean, muKm3S2)),
      muKm3S2,
    );
    return { time: formatUtc(ttS), aKm, e, iDeg, raanDeg, argpDeg, perigeeRadiusKm };
  });
}

const USUAL_PROBABILITY = 0.9;

async function disposalFor(
  orbit: Orbit,
  drag: DragPrior,
  options: LifetimeOptions,
  run: Runner,
): Promise<Disposal | null> {
  const { downWithinYears, probability = USUAL_PROBABILITY } = options;
  if (downWithinYears === undefined) {
    if (options.probability !== undefined) throw new InputError("--probability goes with --down-within.");
    return null;
  }
  const untilTtS = forecastEndTtS(orbit, { years: downWithinYears });
  return cheapestDisposal(orbit, { ...options, untilTtS, probability, dragFactor: drag.factor }, run);
}

export async function predictLifetime(
  stated: Orbit,
  options: LifetimeOptions & ForecastStart,
  run: Runner,
): Promise<Lifetime> {
  const drag = dragPriorOf(stated, options.assumeDrag ?? true, options.dragFactor);
  const unburnt = orbitAbove(withDragPrior(stated, drag)).orbit;
  const disposal = await disposalFor(unburnt, drag, options, run);
  const orbit = disposal?.burn
    ? withBurnAt(unburnt, parseUtc(disposal.burn.time), disposal.burn.deltaVMS)
    : unburnt;
  const start = orbitAtArcEnd(orbit);
  const years = options.years ?? (options.until === undefined ? options.downWithinYears : undefined);
  const [fromTtS, untilTtS] = [epochTtS(start), forecastEndTtS(orbit, { ...options, years })];
  const arc = new LongArc(start, untilTtS, floorKmOf(start));
  const coasting = orbit.model.burns && new LongArc(withoutBurns(start), untilTtS, floorKmOf(start));
  const count = options.samples ?? DEFAULT_SAMPLES[arc.nearMoonS > YEAR_S ? "numerical" : "averaged"];
  const rowDays = Math.max(
    1,
    Math.min(LONGEST_ROW_DAYS, Math.floor((arc.endTtS - fromTtS) / DAY_S / FEWEST_ROWS)),
  );
  const bandRows = Math.min(BAND.rows, BAND.values / count);
  const timesTtS = instants(
    fromTtS,
    untilTtS,
    rowDays * Math.ceil((untilTtS - fromTtS) / DAY_S / rowDays / bandRows),
  );

  const dragMatters = drag.dragM2Kg > 0 && (arc.lowestPerigeeKm < DRAG_FREE_KM || arc.downTtS !== null);
  const dragVaries = drag.factor > 1 || hasThermosphere(orbit.model);
  const samples = start.covariance || arc.downTtS !== null || (dragMatters && dragVaries) ? count : 0;
  const { nominal, outcomes } = await forecast(
    orbit,
    { ...options, untilTtS, samples, dragFactor: drag.factor, timesTtS },
    run,
  );
  const lives = outcomes.length > 0 ? outcomes : [nominal];
  return {
    evolution: evolutionOf(
      start,
      arc,
      instants(fromTtS, Math.min(arc.endTtS, nominal.descent?.ttS ?? Infinity), rowDays),
    ),
    reentry: nominal.descent && windowOf(nominal.descent.ttS, lives),
    reenteredBy: oddsByYear(lives, outcomes.length > 0, fromTtS, untilTtS),
    perigeeBand: perigeeBandOf(lives, timesTtS, orbit.model.earthRadiusKm),
    samples: outcomes.length,
    dragM2Kg: drag.dragM2Kg,
    dragFactor: drag.factor,
    ...(disposal && { burn: disposal.burn, burnCosts: disposal.costs }),
    ...(coasting && {
      evolutionWithoutBurns: evolutionOf(
        start,
        coasting,
        instants(
          fromTtS,
          coasting.endTtS,
          Math.max(
            rowDays,
            Math.min(LONGEST_ROW_DAYS, Math.floor((coasting.endTtS - fromTtS) / DAY_S / FEWEST_ROWS)),
          ),
        ),
      ),
    }),
    warnings: lifetimeWarnings(start, drag, arc, outcomes),
  };
}
