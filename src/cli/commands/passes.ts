import { InputError } from "../../astro/errors.js";
import { smallest } from "../../astro/statistics.js";
import type { Station, TrackPoint } from "../../predict/passes/look-angles.js";
import type { Pass } from "../../predict/passes/passes.js";
import { clockTime, fixed, rounded } from "../../report/format.js";
import { tableOf, terminalTable, type Table } from "../../report/table.js";
import { defineCommand } from "../command.js";
import { dateFlag, MODEL_FLAGS, numberFlag, numbersOf, OBJECT_FLAG, valueFlag } from "../flags.js";
import { loadOrbit } from "../inputs.js";
import { cautionsText, note, paragraphs } from "../terminal.js";

function parseStation(text: string): Station {
  const signed = text
    .replace(/^([\d.]+) ?([NS])/i, (_, digits, side) => (/S/i.test(side) ? "-" : "") + digits)
    .replace(
      /^([^,]+), ?([\d.]+) ?([EW])(?=,|$)/i,
      (_, first, digits, side) => `${first},${/W/i.test(side) ? "-" : ""}${digits}`,
    );
  const [latitudeDeg, longitudeDeg, heightM = 0, extra] = numbersOf(signed, "station");
  if (longitudeDeg === undefined || extra !== undefined) {
    throw new InputError("--station is LAT,LON,HEIGHT_M with east positive, as in -25.959,28.248,1544.");
  }
  return { latitudeDeg, longitudeDeg, heightM };
}

function passTable(passes: readonly Pass[], horizonDeg: number): Table {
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

function trackTable({ track }: Pass): Table {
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

export const passesCommand = defineCommand({
  name: "passes",
  operand: "<orbit>",
  describe: "Say when and where a station can see the satellite",
  flags: {
    station: valueFlag("station", "LAT,LON,HEIGHT_M: geodetic, east positive", parseStation),
    from: dateFlag("from", "The UTC date to start at (the epoch)"),
    to: dateFlag("to", "The UTC date to stop at (a week later)"),
    "min-elevation": numberFlag("min-elevation", "The horizon, in degrees (0)"),
    step: numberFlag("step", "Seconds between track points (10 to 300, by range)"),
    track: { type: "boolean", describe: "Print every track point, with right ascension and declination" },
    ...OBJECT_FLAG,
    ...MODEL_FLAGS,
  },
  examples: [
    [
      "orbit.json --station -25.959,28.248,1544 --from 1968-03-27 --to 1968-03-28 --track",
      "The night of the paper's photograph",
    ],
  ],
  async run([path], flags) {
    const { station, from, to, step: stepS, "min-elevation": minElevationDeg } = flags;
    if (!station)
      throw new InputError("`passes` needs --station LAT,LON,HEIGHT_M, as in --station -25.959,28.248,1544.");
    const orbit = await loadOrbit(path, flags, from);
    const endTime = orbit.history?.perigees.at(-1)?.time;
    if (endTime && from === undefined)
      note(
        `These passes are at the start of the fitted arc. For a forecast, give --from ${endTime.slice(0, 10)} or later.`,
      );
    const { passes } = await import("../../predict/passes/passes.js");
    const result = passes(orbit, station, { from, to, stepS, minElevationDeg });
    const tracks = (): Table[] => (flags.track ? result.passes.map(trackTable) : []);
    return {
      json: () => result,
      text: () =>
        paragraphs(
          result.passes.length > 0
            ? [...tracks(), passTable(result.passes, minElevationDeg ?? 0)].map(terminalTable).join("\n\n")
            : "The satellite does not rise there in this span.",
          cautionsText(result.warnings),
        ),
      files: async () => ({
        "passes.csv": (await import("../../report/writers/csv.js")).passesCsv(result.passes),
      }),
      warnings: result.warnings,
    };
  },
});
