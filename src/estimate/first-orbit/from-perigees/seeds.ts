// The first arc of the search, and the trial orbits that are scored on it.
import { DAY_S } from "../../../astro/constants.js";
import { axisOfPeriodKm, periodS } from "../../../astro/elements.js";
import { halton } from "../../../astro/quasi-random.js";
import { largest, median, present, smallest } from "../../../astro/statistics.js";
import { parseUtc } from "../../../astro/time.js";
import { periodOf } from "../../../ingest/numbering.js";
import { timedOf, type Measurement, type Timed } from "../../../measure/measurement.js";
import { directionOf } from "../../../measure/perigee.js";
import { roughPeriodS } from "../../../orbit/energy.js";
import type { Model } from "../../../orbit/model.js";
import type { StatedElements } from "../../../orbit/observation.js";
import type { Orbit } from "../../../orbit/orbit.js";
import { apogeeBefore } from "../../../propagate/epoch.js";
import { seedOrientation, type Angles, type KnownElements } from "./orientations.js";
import { revolutionCounts, type Count } from "./revolutions.js";

/** The first arc should see the Moon's tide through its fortnight. */
const FIRST_ARC = { leastTimes: 12, mostTimes: 30, spanS: 14 * DAY_S };

/** The earliest stretch of rows that is nearly as dense as any. */
export function firstArc(data: readonly Measurement[]): Measurement[] {
  const timed = timedOf(data);
  const least = Math.min(timed.length, FIRST_ARC.leastTimes);
  const spansS = timed.slice(least - 1).map(({ ttS }, k) => ttS - timed[k].ttS);
  const shortestS = smallest(spansS);
  // A burn shows as a step in the time from one perigee to the next, far above the usual ones.
  const gapsS = timed.slice(1).map(({ ttS }, k) => ttS - timed[k].ttS);
  const stepsS = gapsS
    .slice(1)
    .map((gapS, k) => (Math.abs(gapS / gapsS[k] - 1) < 0.3 ? Math.abs(gapS - gapsS[k]) : 0));
  const roughnessS = spansS.map((_, k) => largest([0, ...stepsS.slice(k, k + FIRST_ARC.mostTimes)]));
  const usualS = median(roughnessS);
  const isDense = (spanS: number): boolean => spanS <= 3 * shortestS;
  const quiet = spansS.findIndex((spanS, k) => isDense(spanS) && roughnessS[k] <= 3 * usualS);
  const first = quiet < 0 ? spansS.findIndex(isDense) : quiet;
  const fromTtS = timed[first].ttS;
  const within = timed
    .slice(first, first + FIRST_ARC.mostTimes)
    .filter(({ ttS }, k) => k < least || ttS - fromTtS < FIRST_ARC.spanS);
  const toTtS = within[within.length - 1].ttS;
  return data.filter(({ roughTtS }) => roughTtS !== null && roughTtS >= fromTtS && roughTtS <= toTtS);
}

export const observedRadiusKm = (
  { observation: { radiusKm, heightKm } }: Measurement,
  { earthRadiusKm }: Model,
): number | null => radiusKm ?? (heightKm == null ? null : heightKm + earthRadiusKm);

function stated(rows: readonly Measurement[], key: keyof StatedElements): number | undefined {
  return present(rows.map(({ observation }) => observation.statedElements?.[key])).at(0);
}

/** What a table's own columns say, in the first row that has each. The eccentricity and the spacing of the times give a height. */
export function knownFromColumns(rows: readonly Measurement[], model: Model): KnownElements {
  const [e, spacingS] = [stated(rows, "e"), periodOf(timedOf(rows))];
  return {
    inclinationDeg: stated(rows, "iDeg"),
    raanDeg: stated(rows, "raanDeg"),
    argpDeg: stated(rows, "argpDeg"),
    perigeeHeightKm:
      e !== undefined && spacingS
        ? axisOfPeriodKm(spacingS, model.muKm3S2) * (1 - e) - model.earthRadiusKm
        : undefined,
  };
}

export class Seeds {
  readonly first: Timed;
  readonly hasHeights: boolean;
  /** The first perigee's distance, where it is observed or known. */
  readonly radiusKm: number | null;

  constructor(
    private readonly rows: readonly Measurement[],
    private readonly model: Model,
    private readonly known: KnownElements,
  ) {
    [this.first] = timedOf(rows);
    const radiiKm = present(rows.map((row) => observedRadiusKm(row, model)));
    const { perigeeHeightKm: heightKm } = known;
    this.hasHeights = radiiKm.length > 0;
    this.radiusKm = this.hasHeights
      ? median(radiiKm.slice(0, 3))
      : heightKm === undefined
        ? null
        : heightKm + model.earthRadiusKm;
  }

  /** A guess has a period, and so does a stated eccentricity with a height. */
  counts(guess: Orbit | null): Count[] {
    const e = this.hasHeights ? stated(this.rows, "e") : undefined;
    const byColumnsS = e === undefined ? null : periodS(Number(this.radiusKm) / (1 - e), this.model.muKm3S2);
    return revolutionCounts(this.rows, guess ? roughPeriodS(guess) : byColumnsS);
  }

  /** `count` would cover every dimension. Fewer cover those that are left unknown as closely. */
  spread(periodS: number, count: number): Orbit[] {
    const { first, known, model } = this;
    const towards = directionOf(first.observation, first.ttS, model);
    const angles = towards
      ? 1
      : [known.inclinationDeg, known.raanDeg, known.argpDeg].filter((deg) => deg === undefined).length;
    const heights = this.radiusKm === null ? 1 : 0;
    const length = Math.ceil(Math.min(count, 2 * count ** ((angles + heights) / (3 + heights))));
    const [lowKm, highKm] = [
      200,
      Math.max(300, 0.6 * axisOfPeriodKm(periodS, model.muKm3S2) - model.earthRadiusKm),
    ];
    return Array.from({ length }, (_, k) =>
      this.orbit(
        periodS,
        seedOrientation(k, known, towards),
        model.earthRadiusKm + lowKm * (highKm / lowKm) ** halton(k, 7),
      ),
    );
  }

  /** From the apogee before the first perigee. `radiusKm` is used only if none is known. */
  orbit(periodS: number, { iDeg, raanDeg, argpDeg }: Angles, radiusKm: number): Orbit {
    const { first, model } = this;
    const [epoch, aKm] = [apogeeBefore(first.ttS, periodS), axisOfPeriodKm(periodS, model.muKm3S2)];
    const meanAnomalyDeg = 360 - (360 * (first.ttS - parseUtc(epoch))) / periodS;
    const e = 1 - (this.radiusKm ?? radiusKm) / aKm;
    return {
      version: 1,
      epoch,
      frame: "J2000",
      elements: { aKm, e, iDeg, raanDeg, argpDeg, meanAnomalyDeg },
      model,
    };
  }
}
