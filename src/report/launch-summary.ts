// A launch map in words and as a table.
import { DAY_S, YEAR_S } from "../astro/constants.js";
import { groupBy, mean, median, present } from "../astro/statistics.js";
import type { LaunchCell, LaunchMap } from "../predict/launch/launch.js";
import { clockTime, fixed, percent, plural, rounded } from "./format.js";
import { tableOf, type Table } from "./table.js";
import type { Verdict } from "./verdict.js";

const yearsOf = ({ lifetimeDays }: LaunchCell): number =>
  lifetimeDays === null ? Infinity : (lifetimeDays * DAY_S) / YEAR_S;
const hourOf = ({ injection }: LaunchCell): string => injection.slice(11, 16);

function lifeInWords(years: number, limit: number): string {
  if (years === Infinity) return `over ${rounded(limit)} years`;
  return years < 1 ? `${rounded((years * YEAR_S) / DAY_S, 2)} days` : `${rounded(years, 2)} years`;
}

interface Hour {
  readonly hour: string;
  /** Rising. */
  readonly lives: number[];
  readonly middle: number;
  readonly upShare: number;
  readonly lowestKm: number;
}

function hoursOf({ cells }: LaunchMap): Hour[] {
  return Array.from(groupBy(cells, hourOf), ([hour, own]) => {
    const lives = own.map(yearsOf).sort((a, b) => (a < b ? -1 : Number(a > b)));
    const upShare = lives.filter((years) => years === Infinity).length / lives.length;
    return {
      hour,
      lives,
      middle: lives[lives.length >> 1],
      upShare,
      lowestKm: median(own.map((cell) => cell.lowestPerigeeHeightKm)),
    };
  });
}

export const hourTable = (map: LaunchMap): Table =>
  tableOf(hoursOf(map), [
    ["hour (UTC)", (row) => row.hour],
    ["shortest", (row) => lifeInWords(row.lives[0], map.years)],
    ["median", (row) => lifeInWords(row.middle, map.years)],
    ["longest", (row) => lifeInWords(row.lives[row.lives.length - 1], map.years)],
    ["still up", (row) => percent(row.upShare)],
    ["median lowest perigee (km)", (row) => fixed(row.lowestKm, 0)],
  ]);

export function launchVerdict(map: LaunchMap): Verdict {
  const { cells, years, warnings } = map;
  // Among those that stay up, the higher perigee is the safer.
  const merit = (life: number, lowestKm: number): number => (life === Infinity ? 1e3 + lowestKm : life);
  const ranked = cells.toSorted(
    (a, b) => merit(yearsOf(a), a.lowestPerigeeHeightKm) - merit(yearsOf(b), b.lowestPerigeeHeightKm),
  );
  const meanYears = ({ lives }: Hour): number => mean(lives.map((life) => Math.min(life, years)));
  const hours = hoursOf(map).sort((a, b) => meanYears(a) - meanYears(b) || a.lowestKm - b.lowestKm);
  const cellInWords = (cell: LaunchCell): string =>
    `${clockTime(cell.injection).slice(0, 16)} UTC, which lasts ${lifeInWords(yearsOf(cell), years)}${cell.lifetimeDays === null ? ` with perigee above ${fixed(cell.lowestPerigeeHeightKm, 0)} km` : ""}`;
  const hourInWords = ({ hour, middle, upShare }: Hour): string =>
    `${hour} UTC, with a median of ${lifeInWords(middle, years)} and ${percent(upShare)} still up`;
  const down = cells.filter(({ lifetimeDays, end }) => lifetimeDays !== null && !end).length;
  const departed = cells.filter(({ end }) => end).length;
  return {
    isGood: true,
    headline: `Of ${plural(cells.length, "injection")}, ${down} (${percent(down / cells.length)}) come down within ${plural(years, "year")}.`,
    findings: present([
      `By the mean lifetime, the best hour is ${hourInWords(hours[hours.length - 1])}. The worst, which is the best for disposal, is ${hourInWords(hours[0])}.`,
      `The longest-lived injection is ${cellInWords(ranked[ranked.length - 1])}. The shortest-lived is ${cellInWords(ranked[0])}.`,
      departed > 0 ? `${plural(departed, "injection")} hit the Moon or escape.` : null,
    ]),
    cautions: warnings,
  };
}
