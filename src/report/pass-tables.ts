import { smallest } from "../astro/statistics.js";
import type { TrackPoint } from "../predict/passes/look-angles.js";
import type { Pass } from "../predict/passes/passes.js";
import { clockTime, fixed, rounded } from "./format.js";
import { tableOf, type Table } from "./table.js";

export function passTable(passes: readonly Pass[], horizonDeg: number): Table {
  // A pass that runs over the edge of the span does not rise or set there.
  const edge = (word: string, time: string, point?: TrackPoint): string =>
    `${point && point.elevationDeg > horizonDeg + 0.01 ? `${word} ` : ""}${clockTime(time)}`;
  const visibleSpan = ({ track }: Pass): string => {
    const seen = track.filter((point) => point.visible);
    return seen.length > 0
      ? `${seen[0].time.slice(11, 16)} to ${seen[seen.length - 1].time.slice(11, 16)}`
      : "no";
  };
  return tableOf(passes, [
    ["rise (UTC)", (pass) => edge("before", pass.rise, pass.track[0])],
    ["az", (pass) => fixed(pass.track[0].azimuthDeg, 0)],
    ["highest", (pass) => pass.culmination.slice(11, 19)],
    ["el", (pass) => fixed(pass.maxElevationDeg, 1)],
    ["set (UTC)", (pass) => edge("after", pass.set, pass.track.at(-1))],
    ["az", (pass) => fixed(pass.track.at(-1)?.azimuthDeg, 0)],
    ["sigma (s)", (pass) => rounded(pass.sigmaS, 2)],
    ["nearest (km)", (pass) => fixed(smallest(pass.track.map((point) => point.rangeKm)), 0)],
    ["sunlit in a dark sky", visibleSpan],
  ]);
}

export function trackTable({ track }: Pass): Table {
  return tableOf(track, [
    ["time (UTC)", (point) => clockTime(point.time)],
    ["az (deg)", (point) => fixed(point.azimuthDeg, 2)],
    ["el (deg)", (point) => fixed(point.elevationDeg, 2)],
    ["range (km)", (point) => fixed(point.rangeKm, 0)],
    ["RA (deg)", (point) => fixed(point.rightAscensionDeg, 3)],
    ["Dec (deg)", (point) => fixed(point.declinationDeg, 3)],
    ["visible", (point) => (point.visible ? "yes" : point.sunlit ? "no: bright sky" : "no: in shadow")],
  ]);
}
