// The family of orbits that fit raw tracking, as a table and in words.
import { largest, present, smallest } from "../astro/statistics.js";
import type { Exploration } from "../explore/explore.js";
import type { Member } from "../explore/member.js";
import { clockTime, fixed, plural } from "./format.js";
import { tableOf, type Table } from "./table.js";
import type { Verdict } from "./verdict.js";

export const rangingTable = ({ members }: Exploration): Table =>
  tableOf(members, [
    ["member", (_, index) => index + 1],
    ["family", (row) => row.family],
    ["range (km)", (row) => fixed(row.ranging?.rangeKm, 1)],
    ["range rate (km/s)", (row) => fixed(row.ranging?.rangeRateKmS, 5)],
    ["a (km)", (row) => fixed(row.orbit.elements.aKm, 1)],
    ["e", (row) => fixed(row.orbit.elements.e, 5)],
    ["i (deg)", (row) => fixed(row.orbit.elements.iDeg, 3)],
    ["chi-squared over the best", (row) => fixed(row.ranging?.chiSquaredExcess, 1)],
  ]);

export function rangingVerdict({ members, converged, families, rangedFrom, warnings }: Exploration): Verdict {
  const spread = (valueOf: (member: Member) => number, decimals: number): string =>
    [smallest, largest].map((extreme) => fixed(extreme(members.map(valueOf)), decimals)).join(" to ");
  return {
    isGood: converged,
    headline: converged
      ? `${plural(members.length, "orbit")} fit the tracking within three sigmas of the best.`
      : "No orbit fits the tracking.",
    findings: present([
      families.length > 1
        ? `They lie round ${families.length} distinct solutions. Family 0 is the likeliest.`
        : null,
      `From ${rangedFrom?.station} at ${clockTime(String(rangedFrom?.time))} UTC, their range runs from ${spread((own) => Number(own.ranging?.rangeKm), 0)} km.`,
      `Their semimajor axis runs from ${spread((own) => own.orbit.elements.aKm, 0)} km, and their eccentricity from ${spread((own) => own.orbit.elements.e, 4)}.`,
    ]),
    cautions: warnings,
  };
}
