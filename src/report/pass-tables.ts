import type { TrackPoint } from "../predict/passes/look-angles.js";
import type { Pass } from "../predict/passes/pass.js";
import { clockTime, fixed, rounded } from "./format.js";
import { tableOf, type Table } from "./table.js";

export function passTable(passes: readonly Pass[], horizonDeg: number): Table {
  // A pass that runs over the edge of the span does not rise or set there.
  const edge = (word: string, time: string, point?: TrackPoint): string =>
    `${point && point.elevationDeg > horizonDeg + 0.01 ? `${word} ` : ""}${clockTime(time)}`;
  // A time on another day than the rise carries its date.
  const timeIn = ({ rise }: Pass, time: string, length: number): string =>
    clockTime(time).slice(time.slice(0, 10) === rise.slice(0, 10) ? 11 : 0, length);
  const visibleSpan = (pass: Pass): string =>
    pass.visibleSpans
      .map(({ from, to }) => `${timeIn(pass, from, 16)} to ${timeIn(pass, to, 16)}`)
      .join(", ") || "no";
  return tableOf(passes, [
    ["rise (UTC)", (pass) => edge("before", pass.rise, pass.track[0])],
    ["az", (pass) => fixed(pass.track[0].azimuthDeg, 0)],
    ["highest", (pass) => timeIn(pass, pass.culmination, 19)],
    ["el", (pass) => fixed(pass.maxElevationDeg, 1)],
    ["set (UTC)", (pass) => edge("after", pass.set, pass.track.at(-1))],
    ["az", (pass) => fixed(pass.track.at(-1)?.azimuthDeg, 0)],
    ["sigma (s)", (pass) => rounded(pass.sigmaS, 2)],
    ["nearest (km)", (pass) => fixed(pass.minRangeKm, 0)],
    ["sunlit in a dark sky", visibleSpan],
  ]);
}

export function trackTable({ track }: Pass): Table {
  return tableOf(track, [
    ["time (UTC)", (point) => clockTime(point.time)],
    ["az (deg)", (point) => fixed(point.azimuthDeg, 2)],
    ["el (deg)", (point) => fixed(point.elevationDeg, 2)],
    ["range (km)", (point) => fixed(point.rangeKm, 0)],
    ["RA (deg)", (point) => fixed(point.rightAscensionDeg, 5)],
    ["Dec (deg)", (point) => fixed(point.declinationDeg, 5)],
    ['RA rate ("/s)', (point) => fixed(point.raRateArcsecS, 3)],
    ['Dec rate ("/s)', (point) => fixed(point.decRateArcsecS, 3)],
    [
      'sigma (")',
      ({ uncertainty: own }) =>
        own
          ? `${rounded(own.semiMajorArcsec, 2)} x ${rounded(own.semiMinorArcsec, 2)} at ${fixed(own.positionAngleDeg, 0)}`
          : "-",
    ],
    ["phase", (point) => fixed(point.phaseAngleDeg, 0)],
    ["Moon", (point) => fixed(point.moonDistanceDeg, 0)],
    ["visible", (point) => (point.visible ? "yes" : point.sunlit ? "no: bright sky" : "no: in shadow")],
  ]);
}
