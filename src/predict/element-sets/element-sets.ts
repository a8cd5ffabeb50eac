// A trajectory as a series of SGP4 element sets, for the programs that take nothing else.
import { DAY_S } from "../../astro/constants.js";
import { InputError, requireInRange } from "../../astro/errors.js";
import { present, threeFigures } from "../../astro/statistics.js";
import { formatUtc, parseUtc, ttFromDay, utcDayFromTt } from "../../astro/time.js";
import { norm } from "../../astro/vector.js";
import { catalogueNumber } from "../../ingest/objects.js";
import { quote } from "../../ingest/text/messages.js";
import { roughPeriodS } from "../../orbit/energy.js";
import { identityOf, type Orbit } from "../../orbit/orbit.js";
import type { ElementsOptions } from "../ephemeris/elements-table.js";
import {
  fitSgp4,
  sgp4Errors,
  type Sgp4Elements,
  type Sgp4Errors,
  type Stretch,
  type TemeState,
} from "./sgp4-fit.js";
import { TemeEphemeris } from "./teme-ephemeris.js";

export interface ElementSetOptions extends ElementsOptions {
  /** The satellite's number in the catalogue, where the orbit has none or another. Alpha-5 is understood. */
  readonly catalogueNumber?: string;
}

/** SGP4's mean elements, rounded as a TLE holds them, and how well they follow the trajectory from `from` to `to`. */
export interface FittedElementSet extends Sgp4Elements, Sgp4Errors {
  /** At a perigee. */
  readonly epoch: string;
  readonly from: string;
  readonly to: string;
}

export interface ElementSetSeries {
  readonly name?: string;
  readonly catalogueNumber: string;
  readonly designator?: string;
  /** In time order. Each is for the times that are nearer to its epoch than to any other. */
  readonly elementSets: FittedElementSet[];
  readonly warnings: string[];
}

/** What is written for an object with no number. */
const NO_NUMBER = "99999";
/** Beyond these, the user is told that SGP4 cannot follow. */
const MOST_ERROR = { deg: 0.1, perigeeS: 5 };
/** Above this perigee the atmosphere changes nothing within a day. */
const BSTAR_FITTED_BELOW_KM = 600;
/** A TLE's epoch is a whole number of these. */
const EPOCH_UNIT_S = 1e-8 * DAY_S;

function numberOf(given: string | undefined): string {
  const number = catalogueNumber(
    String(given ?? NO_NUMBER)
      .trim()
      .toUpperCase(),
  );
  if (!/^\d{1,9}$/.test(number))
    throw new InputError(
      `a catalogue number is up to nine digits, or a letter and four; not ${quote(String(given))}.`,
    );
  return number;
}

function roundedEpochTtS(ttS: number): number {
  const { dayMjd, secondsOfDay } = utcDayFromTt(ttS);
  // A leap second has no place in a day's fraction.
  return ttFromDay("UTC", dayMjd, Math.min(1e8 - 1, Math.round(secondsOfDay / EPOCH_UNIT_S)) * EPOCH_UNIT_S);
}

function asInTle(elements: Sgp4Elements): Sgp4Elements {
  const angle = (valueDeg: number): number => Number(valueDeg.toFixed(4)) % 360;
  return {
    revolutionsPerDay: Number(elements.revolutionsPerDay.toFixed(8)),
    e: Number(elements.e.toFixed(7)),
    iDeg: angle(elements.iDeg),
    raanDeg: angle(elements.raanDeg),
    argpDeg: angle(elements.argpDeg),
    meanAnomalyDeg: angle(elements.meanAnomalyDeg),
    bstar: Math.abs(elements.bstar) < 1e-10 ? 0 : Number(elements.bstar.toPrecision(5)),
  };
}

/** How many revolutions a set is to serve for. */
function strideOf({ every, everyDays }: ElementSetOptions): (periodS: number) => number {
  if (every !== undefined && everyDays !== undefined)
    throw new InputError("give one of --every and --every-days.");
  if (every !== undefined) return () => requireInRange("--every", every, 1, 400);
  const spanS = requireInRange("--every-days", everyDays ?? 1, 1e-5, 30) * DAY_S;
  return (periodS) => Math.max(1, Math.round(spanS / periodS));
}

/** Stretches that cover a span, each about a perigee, and reaching half-way to the next one's. */
function* stretchesOver(
  orbit: Orbit,
  [fromTtS, toTtS]: readonly [number, number],
  options: ElementSetOptions,
): Generator<Stretch> {
  const stride = strideOf(options);
  const track = new TemeEphemeris(orbit, fromTtS, options);
  if (!track.perigee(0)) throw new InputError("the orbit has no perigee there, so SGP4 cannot describe it.");
  const periodAt = (k: number): number => {
    const [first, last] = [Math.max(0, k - 1), track.perigee(k + 1) ? k + 1 : k];
    return last > first
      ? (Number(track.perigee(last)?.ttS) - Number(track.perigee(first)?.ttS)) / (last - first)
      : roughPeriodS(orbit);
  };
  const reachS = (k: number): number => (stride(periodAt(k)) * periodAt(k)) / 2;
  let k = 0;
  while ((track.perigee(k + 1)?.ttS ?? Infinity) <= fromTtS + reachS(k)) k++;
  let startTtS = Math.min(fromTtS, Number(track.perigee(k)?.ttS) - reachS(k));
  for (;;) {
    const [perigee, periodS] = [track.perigee(k) as TemeState, periodAt(k)];
    let next = k + stride(periodS);
    while (!track.perigee(next)) next--;
    // One set was asked for, though the span is no whole number of revolutions.
    if (Number(options.everyDays) * DAY_S >= toTtS - fromTtS) next = k;
    const endTtS =
      next > k
        ? (perigee.ttS + Number(track.perigee(next)?.ttS)) / 2
        : Math.max(toTtS, perigee.ttS + periodS / 2);
    // A perigee on the border belongs to both sides.
    const perigeesTtS = track.perigeesBetween(startTtS - periodS / 8, endTtS + periodS / 8);
    const isLow = norm(perigee.stateTeme.positionKm) - orbit.model.earthRadiusKm < BSTAR_FITTED_BELOW_KM;
    yield {
      epochTtS: roundedEpochTtS(perigee.ttS),
      perigee,
      periodS,
      states: track.take(startTtS, endTtS),
      perigeesTtS,
      hasDrag: isLow && orbit.model.dragM2Kg > 0,
    };
    if (endTtS >= toTtS) return;
    [k, startTtS] = [next, endTtS];
  }
}

function errorWarning(sets: readonly FittedElementSet[]): string | null {
  const poor = sets.filter(
    (set) => set.worstMissDeg > MOST_ERROR.deg || set.perigeeMissS > MOST_ERROR.perigeeS,
  );
  if (poor.length === 0) return null;
  const worst = poor.reduce((a, b) => (b.worstMissDeg > a.worstMissDeg ? b : a));
  const revolutions = ((parseUtc(worst.to) - parseUtc(worst.from)) / DAY_S) * worst.revolutionsPerDay;
  const remedy = revolutions > 1.5 ? "Try --every 1, or --format oem." : "An OEM has no such limit.";
  return (
    `SGP4 cannot follow the orbit to ${MOST_ERROR.deg} degrees, and its perigees to ${MOST_ERROR.perigeeS} s, in ${poor.length} of the ${sets.length} sets. ` +
    `The worst, of ${worst.epoch.slice(0, 10)}, is ${threeFigures(worst.worstMissDeg)} degrees out. ${remedy}`
  );
}

export function elementSetsAcross(
  orbit: Orbit,
  span: readonly [number, number],
  options: ElementSetOptions,
): ElementSetSeries {
  const given = options.catalogueNumber ?? orbit.catalogueNumber;
  const number = numberOf(given);
  const sets: FittedElementSet[] = [];
  const failures: string[] = [];
  for (const stretch of stretchesOver(orbit, span, options)) {
    const elements = asInTle(fitSgp4(stretch));
    const errors = sgp4Errors(elements, stretch);
    const [from, to] = [stretch.states[0], stretch.states[stretch.states.length - 1]].map(({ ttS }) =>
      formatUtc(ttS),
    );
    if (!errors) failures.push(from.slice(0, 10));
    else {
      const { worstMissKm, worstMissDeg, perigeeMissS } = errors;
      const rough = {
        worstMissKm: threeFigures(worstMissKm),
        worstMissDeg: threeFigures(worstMissDeg),
        perigeeMissS: threeFigures(perigeeMissS),
      };
      sets.push({ epoch: formatUtc(stretch.epochTtS, 6), from, to, ...elements, ...rough });
    }
  }
  if (sets.length === 0) throw new InputError("SGP4 cannot follow this orbit at all. Use --format oem.");
  return {
    ...identityOf(orbit),
    catalogueNumber: number,
    elementSets: sets,
    warnings: present([
      given === undefined
        ? `The orbit has no catalogue number, so ${NO_NUMBER} stands in. Give it with --catalogue-number.`
        : null,
      errorWarning(sets),
      failures.length > 0
        ? `SGP4 fails outright for ${failures.length} of the sets, which are left out. The first would start on ${failures[0]}.`
        : null,
    ]),
  };
}
