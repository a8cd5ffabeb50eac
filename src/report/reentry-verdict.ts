// A re-entry in words, which say only what the samples agree on.
import { DAY_S, RAD_PER_DEG, YEAR_S } from "../astro/constants.js";
import { fixedFromGeodetic, WGS84 } from "../astro/geodesy.js";
import { groupBy, present, quantile, sum } from "../astro/statistics.js";
import { parseUtc } from "../astro/time.js";
import { dot, unit, type Vec3 } from "../astro/vector.js";
import type { Descent } from "../predict/forecast/descent.js";
import type { Departure } from "../predict/reentry/departure.js";
import type { ReentryPrediction } from "../predict/reentry/reentry.js";
import type { Reentry } from "../predict/reentry/summary.js";
import { clockTime, coordinates, duration, percent, plural, rounded } from "./format.js";
import { tableOf, type Table } from "./table.js";
import type { Verdict } from "./verdict.js";

/** A place is named if nearly all the samples come down this near it: about 1,100 km. */
const MOST_SCATTER_DEG = 10;
/** Revolutions mean something while a few of them hold nearly all the samples. */
const MOST_CANDIDATES = 8;

/** A time cut to the unit that a window of that width can bear, earlier or later. */
function roundedTime(time: string, widthS: number, round: (value: number) => number): string {
  const unitS = widthS > 6 * DAY_S ? DAY_S : widthS > 6 * 3600 ? 3600 : widthS > 360 ? 60 : 1;
  // The clock's own arithmetic, in which every day is as long.
  const text = new Date(
    1000 * unitS * round(Date.parse(time.replace(":60.", ":59.")) / 1000 / unitS),
  ).toISOString();
  return clockTime(text).slice(0, widthS > YEAR_S ? 7 : unitS === DAY_S ? 10 : unitS === 1 ? 19 : 16);
}

function placeInWords(reentry: Reentry, points: readonly Descent[]): string {
  const towards = ({ latitudeDeg, longitudeDeg }: Descent): Vec3 =>
    unit(fixedFromGeodetic({ latitudeDeg, longitudeDeg, heightKm: 0 }, WGS84));
  const awayDeg = points.map(
    (point) => Math.acos(Math.min(1, dot(towards(point), towards(reentry)))) / RAD_PER_DEG,
  );
  const scatterDeg = quantile(awayDeg, 0.95);
  if (scatterDeg < MOST_SCATTER_DEG)
    return `It comes down within about ${rounded(Math.max(1, 111 * scatterDeg), 1)} km of ${coordinates(reentry)}.`;
  const latitudes = points.map((point) => point.latitudeDeg);
  const [south, north] = [Math.floor(quantile(latitudes, 0.025)), Math.ceil(quantile(latitudes, 0.975))].map(
    (degrees) => `${Math.abs(degrees)} ${degrees < 0 ? "S" : "N"}`,
  );
  return `The samples do not agree on a place. 95% come down between ${south} and ${north}.`;
}

/** The revolutions on which it may come down, the likeliest among them; none if they are too many to mean anything. */
export function tellingCandidates({ candidates }: Reentry): Reentry["candidates"] {
  const likeliest = candidates.toSorted((a, b) => b.probability - a.probability).slice(0, MOST_CANDIDATES);
  const isTelling = sum(likeliest.map((row) => row.probability)) >= 0.95 && likeliest[0].probability > 0.25;
  return isTelling ? candidates.filter((row) => likeliest.includes(row)) : [];
}

function departureInWords(what: string, departure: Departure | null): string | null {
  if (!departure) return null;
  const { time, earliest, latest, probability } = departure;
  const widthS = parseUtc(latest) - parseUtc(earliest);
  return (
    `${what} in ${percent(probability)} of the samples: about ${roundedTime(time, widthS, Math.round)} UTC, ` +
    `with a 95% window from ${roundedTime(earliest, widthS, Math.floor)} to ${roundedTime(latest, widthS, Math.ceil)}.`
  );
}

export function reentryVerdict({
  reentry,
  altitudeKm,
  until,
  samples,
  dragFactor,
  points,
  warnings,
  probability,
  lunarImpact,
  escape,
}: ReentryPrediction): Verdict {
  const ends = present([
    departureInWords("It hits the Moon", lunarImpact),
    departureInWords("It escapes from the Earth, and is 3 million km away", escape),
  ]);
  const basis = `This rests on ${plural(samples, "sample")}.`;
  if (!reentry && (Number(lunarImpact?.probability) >= 0.5 || Number(escape?.probability) >= 0.5)) {
    const [headline, ...others] = Number(escape?.probability) >= 0.5 ? ends.toReversed() : ends;
    const down = probability > 0 ? [`It re-enters in ${percent(probability)} of the samples.`] : [];
    return { isGood: true, headline, findings: [...others, ...down, basis], cautions: warnings };
  }
  if (!reentry) {
    const isTold = /^(There is no re-entry|The search ended)/.test(warnings[0] ?? "");
    const [headline, ...cautions] = isTold
      ? warnings
      : ["The nominal orbit does not re-enter, and the samples differ on how it ends.", ...warnings];
    return { isGood: true, headline, findings: [...ends, basis], cautions };
  }
  const { time, earliest, latest } = reentry;
  const widthS = parseUtc(latest ?? until) - parseUtc(earliest);
  const start = roundedTime(earliest, widthS, Math.floor);
  const span = latest
    ? `between ${start} and ${roundedTime(latest, widthS, Math.ceil)} UTC`
    : `after ${start} UTC, and perhaps after ${until.slice(0, 10)}`;
  const [likeliest] = tellingCandidates(reentry).toSorted((a, b) => b.probability - a.probability);
  const width =
    widthS > 2 * YEAR_S ? `${rounded(widthS / YEAR_S, 2)} years` : duration(Number(widthS.toPrecision(2)));
  return {
    isGood: true,
    headline: `Re-entry through ${altitudeKm} km ${span}.`,
    findings: present([
      `That is the 95% window of ${plural(samples, "sample")}${latest ? `, ${width} wide before rounding` : ""}. The best estimate is about ${roundedTime(time, widthS, Math.round)}.`,
      points.length > 0 ? placeInWords(reentry, points) : null,
      ...ends,
      likeliest &&
        `The likeliest revolution is ${likeliest.orbit} from the orbit's epoch, at ${percent(likeliest.probability)}.`,
      dragFactor === null
        ? null
        : `Drag is taken as uncertain by a factor of ${dragFactor} at one sigma, for the satellite and the atmosphere together.`,
    ]),
    cautions: warnings,
  };
}

export function candidateTable(candidates: Reentry["candidates"]): Table {
  return tableOf(candidates, [
    ["revolution", (row) => row.orbit],
    ["median time (UTC)", (row) => clockTime(row.time).slice(0, 16)],
    ["probability", (row) => percent(row.probability)],
  ]);
}

/** The odds of coming down in each band of ten degrees. */
export function latitudeTable(points: readonly Descent[]): Table {
  const bands = [...groupBy(points, ({ latitudeDeg }) => 10 * Math.floor(latitudeDeg / 10))].sort(
    ([a], [b]) => b - a,
  );
  return tableOf(bands, [
    ["latitude (deg)", ([southDeg]) => `${southDeg} to ${southDeg + 10}`],
    ["probability", ([, own]) => percent(own.length / points.length)],
  ]);
}
