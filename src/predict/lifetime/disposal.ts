// The cheapest single burn of the coming year that brings an object down in time. The Sun and Moon may do most of the work,
// so its date matters as much as its size.
import { YEAR_S } from "../../astro/constants.js";
import { InputError } from "../../astro/errors.js";
import { smallest, threeFigures } from "../../astro/statistics.js";
import { formatUtc } from "../../astro/time.js";
import { norm, type State } from "../../astro/vector.js";
import { roughPeriodS } from "../../orbit/energy.js";
import type { Model } from "../../orbit/model.js";
import { epochTtS, initialStateJ2000, type Orbit } from "../../orbit/orbit.js";
import { canBeAveraged, LongArc } from "../../propagate/averaged/long-arc.js";
import { movedTo, orbitAtArcEnd } from "../../propagate/epoch.js";
import { nextApsisTtS, nextBurnFromTtS, withBurnAt } from "../forecast/burns.js";
import type { DescentJob } from "../forecast/descent.js";
import { forecast, USUAL_ALTITUDE_KM, type ForecastTask, type Runner } from "../forecast/forecast.js";
import { SAMPLE_TOLERANCE } from "../forecast/sampling-epoch.js";

export interface DisposalBurn {
  readonly time: string;
  /** Along the velocity, as --burn takes it. */
  readonly deltaVMS: number;
}

/** What one date would cost, judged on one orbit with little drag. */
export interface DisposalCost extends DisposalBurn {
  readonly apsis: "apogee" | "perigee";
}

export interface Disposal {
  /** Null if the object comes down in time as it is. */
  readonly burn: DisposalBurn | null;
  readonly costs: DisposalCost[];
}

export interface DisposalTask extends Pick<ForecastTask, "untilTtS" | "dragFactor" | "seed"> {
  readonly onProgress?: (done: number, total: number, stage?: string) => void;
  readonly probability: number;
}

const DATES = 24;
/** Bisection ends when a burn that is enough is within this factor of one that is not. */
const RESOLUTION = 1.04;
/** The burns tried at perigee, as shares of the cheapest at apogee. */
const PERIGEE_SHARES = [1 / 16, 1 / 8, 1 / 4, 1 / 2, 1];
/** A perigee this low comes down on its first pass, whatever the Moon does on the way. */
const DIRECT_ENTRY_KM = -200;
/** Burns under this share of a direct entry's are not told apart from none. */
const LEAST_SHARE = 0.01;
const SAMPLES = 100;
const GROWTH = 1.08;
const MOST_REFINED = 3;

interface Candidate {
  readonly apsis: DisposalCost["apsis"];
  readonly ttS: number;
  /** The orbit just before the burn. */
  readonly before: Orbit;
  /** A burn that is known to be enough, and one that is not. */
  enoughMS: number;
  shortMS: number;
}

/** Vis-viva: the burn at apogee that puts perigee at that height. */
function directEntryMS({ positionKm, velocityKmS }: State, { muKm3S2, earthRadiusKm }: Model): number {
  const [apogeeKm, perigeeKm] = [norm(positionKm), earthRadiusKm + DIRECT_ENTRY_KM];
  return (
    1000 * (Math.sqrt((2 * muKm3S2 * perigeeKm) / (apogeeKm * (apogeeKm + perigeeKm))) - norm(velocityKmS))
  );
}

/** An apsis in each half month of the coming year, as far as the orbit lasts. */
function candidatesAt(
  apsis: Candidate["apsis"],
  start: Orbit,
  fromTtS: number,
  untilTtS: number,
): Candidate[] {
  const found: Candidate[] = [];
  for (let [k, orbit] = [0, start]; k < DATES; k++) {
    const afterTtS = Math.max(fromTtS + (k * YEAR_S) / DATES, (found.at(-1)?.ttS ?? -Infinity) + 60);
    const moved =
      afterTtS < Math.min(untilTtS, fromTtS + YEAR_S) ? movedTo(orbit, formatUtc(afterTtS)) : null;
    if (
      !moved ||
      new LongArc(moved, afterTtS + 1.5 * roughPeriodS(moved), USUAL_ALTITUDE_KM).endTtS <
        afterTtS + roughPeriodS(moved)
    )
      break;
    const ttS = nextApsisTtS(moved, epochTtS(moved), apsis);
    const before = movedTo(moved, formatUtc(ttS));
    if (!before || ttS > Math.min(untilTtS, fromTtS + YEAR_S)) break;
    const enoughMS = directEntryMS(initialStateJ2000(before), before.model);
    found.push({ apsis, ttS, before: (orbit = before), enoughMS, shortMS: LEAST_SHARE * enoughMS });
  }
  return found;
}

/** @throws InputError if no burn of the coming year is enough. */
export async function cheapestDisposal(orbit: Orbit, task: DisposalTask, run: Runner): Promise<Disposal> {
  const { untilTtS, probability, dragFactor } = task;
  const oddsOf = async (own: Orbit): Promise<number> => {
    const { outcomes } = await forecast(
      own,
      { ...task, samples: SAMPLES, timesTtS: [], onProgress: undefined },
      run,
    );
    return outcomes.filter(({ descent }) => descent).length / outcomes.length;
  };
  if ((await oddsOf(orbit)) >= probability) return { burn: null, costs: [] };

  const start = orbitAtArcEnd(orbit);
  const fromTtS = nextBurnFromTtS(orbit);
  // The drag that so large a share of the samples exceed. The logistic curve stands in for the normal one.
  const weakDragM2Kg =
    start.model.dragM2Kg * dragFactor ** (-Math.log(probability / (1 - probability)) / 1.7);
  const areEnough = async (own: readonly Candidate[], sizesMS: readonly number[]): Promise<boolean[]> => {
    const jobs = own.map(({ before, ttS }, k): DescentJob => {
      const burnt = withBurnAt(
        { ...before, model: { ...before.model, dragM2Kg: weakDragM2Kg } },
        ttS,
        sizesMS[k],
      );
      return {
        orbits: [burnt],
        altitudeKm: USUAL_ALTITUDE_KM,
        untilTtS,
        tolerance: SAMPLE_TOLERANCE / 100,
        numericalOrbits: 2,
        timesTtS: [],
      };
    });
    return (await run(jobs, () => undefined)).map(([{ descent }]) => descent !== null);
  };
  const narrow = async (own: readonly Candidate[]): Promise<void> => {
    while (own.some(({ enoughMS, shortMS }) => enoughMS / shortMS > RESOLUTION)) {
      const sizesMS = own.map(({ enoughMS, shortMS }) => Math.sign(enoughMS) * Math.sqrt(enoughMS * shortMS));
      (await areEnough(own, sizesMS)).forEach(
        (isEnough, k) => (own[k][isEnough ? "enoughMS" : "shortMS"] = sizesMS[k]),
      );
    }
  };

  const atApogee = candidatesAt("apogee", start, fromTtS, untilTtS);
  if (atApogee.length === 0)
    throw new InputError("there is no apogee to burn at before then. Give a longer --down-within.");
  await narrow(atApogee);
  // Near the Moon, a burn at perigee changes how it pulls on every later revolution, and may be cheaper still.
  const leastMS = smallest(atApogee.map(({ enoughMS }) => -enoughMS));
  const perigees = canBeAveraged(start) ? [] : candidatesAt("perigee", start, fromTtS, untilTtS);
  let atPerigee: Candidate[] = [];
  // The smallest come first, since a larger one may do less: it also puts the Moon's cycle back.
  for (const sizeMS of PERIGEE_SHARES.map((share) => share * leastMS)) {
    const tried = perigees
      .filter((_, k) => k % 2 === 0)
      .flatMap((own) => [-sizeMS, sizeMS].map((enoughMS) => ({ ...own, enoughMS, shortMS: enoughMS / 2 })));
    const works = await areEnough(
      tried,
      tried.map(({ enoughMS }) => enoughMS),
    );
    atPerigee = tried.filter((_, k) => works[k]);
    if (atPerigee.length > 0) break;
  }
  await narrow(atPerigee);

  // A margin for the samples' own error, so that the odds hold on other seeds.
  const wanted = Math.min(1, probability + 1.5 * Math.sqrt((probability * (1 - probability)) / SAMPLES));
  const ranked = [...atApogee, ...atPerigee].sort((a, b) => Math.abs(a.enoughMS) - Math.abs(b.enoughMS));
  let best: DisposalBurn | null = null;
  const refine = async ({ ttS, enoughMS, apsis, before }: Candidate): Promise<void> => {
    const oddsAt = (sizeMS: number): Promise<number> => oddsOf(withBurnAt(orbit, ttS, sizeMS));
    const directMS = apsis === "apogee" ? -directEntryMS(initialStateJ2000(before), before.model) : leastMS;
    const mostMS = Math.min(directMS, Math.abs(best?.deltaVMS ?? Infinity) / GROWTH);
    let [sizeMS, growth] = [threeFigures(enoughMS), GROWTH];
    while (Math.abs(sizeMS) <= 1.01 * mostMS && (await oddsAt(sizeMS)) < wanted) {
      if (Math.abs(sizeMS) > 0.99 * mostMS) return;
      sizeMS = Math.sign(sizeMS) * threeFigures(Math.min(mostMS, growth * Math.abs(sizeMS)));
      growth *= Math.sqrt(growth);
    }
    if (Math.abs(sizeMS) > 1.01 * mostMS) return;
    // The lifetime need not fall steadily with the burn.
    while (Math.abs(sizeMS) > LEAST_SHARE * directMS && (await oddsAt(sizeMS / 2)) >= wanted)
      sizeMS = threeFigures(sizeMS / 2);
    best = { time: formatUtc(ttS), deltaVMS: sizeMS };
  };
  const surest = ranked.find(({ apsis }) => apsis === "apogee") as Candidate;
  const finalists = [...new Set([...ranked.slice(0, MOST_REFINED), surest])];
  for (const [k, own] of finalists.entries()) {
    task.onProgress?.(k + 1, finalists.length + 1, "search for a burn");
    await refine(own);
  }
  if (!best)
    throw new InputError(
      "no single burn of the coming year brings it down in time. Give a longer --down-within.",
    );
  const costs = ranked
    .toSorted((a, b) => a.ttS - b.ttS)
    .map(({ apsis, ttS, enoughMS }) => ({ apsis, time: formatUtc(ttS), deltaVMS: threeFigures(enoughMS) }));
  return { burn: best, costs };
}
