// The other orbits that the data do not rule out, and what would tell each from the fitted one.
import { geodeticFromJ2000, type Geodetic } from "../astro/geodesy.js";
import { present } from "../astro/statistics.js";
import { formatUtc } from "../astro/time.js";
import { sequentialFilter } from "../estimate/filter/filter.js";
import { mirrorImages, turnDeg } from "../estimate/first-orbit/from-perigees/orientations.js";
import { DISTINCT_DEG } from "../estimate/first-orbit/from-perigees/search.js";
import { pairUp } from "../measure/pairing.js";
import { compare, heightRmsKm, timeRmsS, type Comparison } from "../measure/residuals.js";
import type { Orbit } from "../orbit/orbit.js";
import { ComputedOrbit } from "../propagate/computed-orbit.js";
import { movedTo } from "../propagate/epoch.js";
import { timeSigmasS } from "../propagate/partials/time-sigmas.js";
import type { Passage } from "../propagate/propagator.js";
import type { Chosen } from "./choose.js";

export interface Alternative {
  readonly orbit: Orbit;
  /** On the observations that were fitted. */
  readonly timeRmsS: number | null;
  readonly heightRmsKm: number | null;
  /** How it differs from the fitted orbit, and which further observation would decide, in words. */
  readonly difference: string;
}

/** Each of these costs a run of the filter. */
const MOST_FILTERED = 3;
/** An image is never exact, since the Moon and the oblateness have different planes of symmetry. */
const MIRROR_DEG = 25;
/** What a latitude or a height must differ by to decide, however roughly it is measured. */
const PLAIN = { latitudeDeg: 2, heightKm: 20 };
const MOST_REVOLUTIONS_AHEAD = 1000;

function relation(own: Orbit, other: Orbit, revolutions: readonly [number, number]): string {
  if (revolutions[0] !== revolutions[1])
    return `It makes ${revolutions[1]} revolutions across the arc, not ${revolutions[0]}`;
  const isImage = mirrorImages(own.elements).some((image) => turnDeg(image, other.elements) < MIRROR_DEG);
  const angleDeg = Math.round(turnDeg(own.elements, other.elements));
  return isImage && angleDeg > MIRROR_DEG ? "It is a mirror image" : `It is turned by ${angleDeg} degrees`;
}

/** A perigee after the arc, and how well the fitted orbit predicts an observation of its time. */
interface Prediction {
  readonly number: number;
  readonly sigmaS: number;
}

function predictionsOf(own: ComputedOrbit, rows: readonly Comparison[]): Prediction[] {
  const [first, last] = [rows[0].orbit, rows[rows.length - 1].orbit];
  const length = Math.min(4 * (last - first), MOST_REVOLUTIONS_AHEAD);
  const numbers = Array.from({ length }, (_, k) => last + k + 1).filter((number) => own.at(number));
  return timeSigmasS(own.orbit, numbers, own.smoothed).map((sigmaS, k) => ({
    number: numbers[k],
    sigmaS: Math.hypot(Number(timeRmsS(rows)), sigmaS ?? 0),
  }));
}

/** The first of those perigees at which the two times differ by far more than is known. */
function partingOf(
  own: ComputedOrbit,
  other: ComputedOrbit,
  predictions: readonly Prediction[],
): string | null {
  for (const { number, sigmaS } of predictions) {
    const { ttS } = own.at(number) as Passage;
    const rival = other.at(other.nearest(ttS) ?? Infinity);
    const apartS = Math.abs(Number(rival?.ttS) - ttS);
    if (apartS > 5 * sigmaS)
      return `the time of the perigee of ${formatUtc(ttS).slice(0, 10)}, when they are ${Number(apartS.toPrecision(2))} s apart`;
  }
  return null;
}

function tellers(
  own: ComputedOrbit,
  other: ComputedOrbit,
  rows: readonly (readonly Comparison[])[],
  predictions: readonly Prediction[],
): string[] {
  const lasts = rows.map((list) => list[list.length - 1]);
  const [first, second] = [own, other].map((computed, k) => {
    const { stateJ2000, ttS } = computed.at(lasts[k].orbit) as Passage;
    return { ttS, ...geodeticFromJ2000(stateJ2000.positionKm, ttS, computed.orbit.model) };
  });
  const date = formatUtc(first.ttS).slice(0, 10);
  const latitude = ({ latitudeDeg }: Geodetic): string =>
    `${Math.abs(Math.round(latitudeDeg))} ${latitudeDeg < 0 ? "S" : "N"}`;
  const between = other.periodS < 0.9 * own.periodS ? other.at(lasts[1].orbit + 1) : null;
  return present([
    between && `whether there is a perigee at about ${formatUtc(between.ttS).slice(0, 16).replace("T", " ")}`,
    Math.abs(first.latitudeDeg - second.latitudeDeg) > PLAIN.latitudeDeg
      ? `one latitude of perigee (${latitude(second)} on ${date}, not ${latitude(first)})`
      : null,
    Math.abs(first.heightKm - second.heightKm) > PLAIN.heightKm
      ? `one height (${Math.round(second.heightKm)} km on ${date}, not ${Math.round(first.heightKm)})`
      : null,
    partingOf(own, other, predictions),
  ]);
}

/** `orbit` is the fitted one, with its covariance. Where its forces vary with time, a rival's may too. */
export function alternativesTo(orbit: Orbit, { plan, estimate: { used }, rivals }: Chosen): Alternative[] {
  const own = new ComputedOrbit(orbit);
  const comparedWith = (computed: ComputedOrbit): Comparison[] =>
    (compare(pairUp(used, computed), computed) ?? []).sort((a, b) => a.orbit - b.orbit);
  const span = (rows: readonly Comparison[]): number => rows[rows.length - 1].orbit - rows[0].orbit;
  const ownRows = rivals.length > 0 ? comparedWith(own) : [];
  const predictions = ownRows.length > 0 ? predictionsOf(own, ownRows) : [];
  return rivals.flatMap((rival, k): Alternative[] => {
    const filtered =
      orbit.history && k < MOST_FILTERED
        ? sequentialFilter(rival, { ...plan.filterTask, hasInitial: true, onProgress: undefined })
        : null;
    const other = new ComputedOrbit(
      filtered?.converged ? filtered.orbit : (movedTo(rival, orbit.epoch) ?? rival),
    );
    const rows = comparedWith(other);
    if (rows.length < used.length || ownRows.length === 0) return [];
    const revolutions = [span(ownRows), span(rows)] as const;
    if (revolutions[0] === revolutions[1] && turnDeg(orbit.elements, other.orbit.elements) < DISTINCT_DEG)
      return [];
    const ways = tellers(own, other, [ownRows, rows], predictions);
    const remedy =
      ways.length > 0
        ? `To tell them apart: ${ways.join("; or ")}`
        : "Only a longer arc, or a longitude of perigee, would tell them apart";
    const { version, ...rest } = other.orbit;
    return [
      {
        orbit: { version, ...plan.identity, ...rest },
        timeRmsS: timeRmsS(rows),
        heightRmsKm: heightRmsKm(rows),
        difference: `${relation(orbit, other.orbit, revolutions)}. ${remedy}.`,
      },
    ];
  });
}

export const ambiguityCaution = ({ length }: readonly Alternative[]): string | null =>
  length === 0
    ? null
    : `The solution is not unique: the observations do not rule out ${length === 1 ? "another, distinct orbit" : `${length} other, distinct orbits`}. The sigmas are for this one alone.`;
