import fc from "fast-check";
import { existsSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";

import { formatOpm, InputError, openFile, parseOrbit, readSpaceWeather } from "../../src/index.js";
import { dayOfDate, decodeSeries, encodeSeries, seriesFrom } from "../../src/orbit/space-weather.js";
import { longarc, scratchFolder } from "../support/command.js";
import { ORBIT } from "../support/explorer.js";
import { DATA } from "../support/real-data.js";
import { weatherCsv, weatherText, type WeatherRow } from "../support/space-weather.js";

const ROWS: WeatherRow[] = [
  { date: "2024-02-27", f107: 168.3, ap: 13, type: "OBS" },
  { date: "2024-02-29", f107: 164, ap: 0, type: "INT" },
  { date: "2024-03-01", f107: "", ap: 12, type: "OBS" },
  { date: "2024-03-02", f107: 152.1, ap: 5, type: "OBS" },
  { date: "2024-03-03", f107: 150, ap: 8, type: "PRD" },
  { date: "2024-04-01", f107: 140.5, ap: "", type: "PRM" },
];
const WEATHER = {
  start: "2024-02-27",
  observedUntil: "2024-03-02",
  f107: "168.3 ?1 164 ?1 152.1 150 ?28 140.5",
  ap: "13 ?1 0 12 5 8",
};
const [CSV, TEXT] = [weatherCsv(ROWS), weatherText(ROWS)];
const read = (content, onWarning?) => readSpaceWeather({ name: "sw", content }, { onWarning });
const withWeather = (spaceWeather) =>
  parseOrbit({ ...ORBIT, model: { atmosphere: "thermosphere", spaceWeather } });
const path = scratchFolder();

test.each([
  ["CSV", CSV],
  ["text", TEXT],
  ["bytes", Buffer.from(CSV)],
  ["gzip", gzipSync(CSV)],
  ["a byte at a time", [...Buffer.from(TEXT)].map((byte) => Uint8Array.of(byte))],
  ["a byte order mark", Buffer.from(`\ufeff${CSV}`)],
  ["UTF-16", Buffer.from(`\ufeff${CSV}`, "utf16le")],
  ["old Mac line ends", CSV.replaceAll("\n", "")],
  ["-1 for no value", CSV.replace(",90,,", ",90,-1,")],
])("reads %s", (_, content) => expect(read(content)).toEqual(WEATHER));

test("a monthly prediction for a day that has a daily one is left out, with a warning", () => {
  const warnings: string[] = [];
  const rows = ROWS.toSpliced(5, 0, { date: "2024-03-01", f107: 99, ap: "", type: "PRM" });
  expect(read(weatherCsv(rows), (text) => warnings.push(text))).toEqual(WEATHER);
  expect(warnings).toEqual([expect.stringContaining("left out")]);
});

test.each([
  ["", /^sw: this is not a CelesTrak/],
  ["orbit,time\n1,2", /not a CelesTrak/],
  [Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0), /archive is damaged/],
  [weatherCsv([]), /no value of the solar flux/],
  [CSV.replace("AP_AVG", "AP"), /line 1: the column AP_AVG is missing/],
  [CSV.replace("168.3", "16x.3"), /line 2: the flux is "16x.3"/],
  [CSV.replace("168.3", "16830"), /line 2: the flux is 16830, but must be from/],
  [CSV.replace("02-29", "02-30"), /line 3: 2024-02-30 is not a date/],
  [CSV.replace("02-29", "02-27"), /line 3: 2024-02-27 is repeated or out of order/],
  [CSV.replace("PRD", "XYZ"), /line 6: F10.7_DATA_TYPE/],
  [CSV.slice(0, -30), /line 7: a row must have 31 cells/],
  [TEXT.replace(" 2600", "  2600"), /line 6: a row must fill 130 columns/],
  [TEXT.replace("BEGIN OBSERVED", ""), /not in a section/],
])("refuses bad file %#", (content, message) => expect(() => read(content)).toThrow(message));

test("a damaged file gives valid weather or an input error", () => {
  fc.assert(
    fc.property(
      fc.constantFrom(CSV, TEXT),
      fc.nat(),
      fc.nat(3),
      fc.string({ maxLength: 3 }),
      (text, place, cut, added) => {
        const at = place % text.length;
        let weather;
        try {
          weather = read(text.slice(0, at) + added + text.slice(at + cut));
        } catch (error) {
          return error instanceof InputError;
        }
        return withWeather(weather).model.spaceWeather?.f107 === weather.f107;
      },
    ),
    { numRuns: 1000 },
  );
});

test("a series survives writing, reading and the loss of its first days", () => {
  const value = fc.oneof(
    fc.constant(NaN),
    fc.integer({ min: 0, max: 4000 }).map((tenths) => tenths / 10),
  );
  fc.assert(
    fc.property(fc.array(value), fc.nat(15), (values, dropped) => {
      const text = seriesFrom(encodeSeries([...values, 7]), dropped);
      expect([...decodeSeries("ap", text)]).toEqual([...values, 7].slice(dropped));
    }),
  );
});

test("an orbit file keeps its weather, and one without the keys gains none", () => {
  expect(parseOrbit(JSON.parse(JSON.stringify(withWeather(WEATHER)))).model.spaceWeather).toEqual(WEATHER);
  expect(Object.keys(parseOrbit(ORBIT).model).join()).not.toMatch(/atmosphere|weather/i);
});

test.each([
  [{ f107: "150 NaN" }, /spaceWeather.f107 .*"NaN" is not a value from 40/],
  [{ f107: "?3" }, /holds no value/],
  [{ f107: "150 ?999999 150" }, /300 years/],
  [{ ap: [1, 2] }, /spaceWeather.ap .*in quotes/],
  [{ start: "2023-02-29" }, /spaceWeather.start .*not a date/],
  [{ kp: "1" }, /unknown key/],
])("an orbit file with %j in its weather is refused", (change, message) => {
  expect(() => withWeather({ ...WEATHER, ...change })).toThrow(message);
});

test("--space-weather implies the thermosphere unless --atmosphere says otherwise", () => {
  const args = ["--space-weather", path("sw.csv", CSV), "--format", "opm"];
  const opm = (...more) => longarc("propagate", "fixtures/explorer28/orbit.json", ...args, ...more).stdout;
  expect(opm()).toMatch(/space weather is left out.*ATMOSPHERE += thermosphere/s);
  expect(opm("--atmosphere", "exponential")).toMatch(/ATMOSPHERE += exponential/);
});

test("an OPM names the atmosphere, and says that it leaves the weather out", () => {
  const opm = formatOpm(withWeather(WEATHER));
  expect(opm).toMatch(/^USER_DEFINED_LONGARC_ATMOSPHERE = thermosphere$/m);
  expect(opm).toMatch(/^COMMENT The space weather is left out/m);
  expect(opm).not.toMatch(/SPACEWEATHER|\[object/);
});

const REAL = `${DATA}/space-weather/SW-All.csv`;
test.skipIf(!existsSync(REAL))("CelesTrak's own file has the storm of 2003-10-29", () => {
  const weather = readSpaceWeather(openFile(REAL));
  const day = dayOfDate("2003-10-29") - dayOfDate(weather.start);
  expect([decodeSeries("f107", weather.f107)[day], decodeSeries("ap", weather.ap)[day]]).toEqual([
    291.7, 204,
  ]);
});

test("a table's columns may come in any order", () => {
  const content = "F10.7_DATA_TYPE,F10.7_OBS,AP_AVG,DATE\nOBS,168.3,13,2024-02-27\nOBS,164,7,2024-02-28\n";
  const { start, f107, ap } = readSpaceWeather({ name: "turned.csv", content });
  expect([start, f107, ap]).toEqual(["2024-02-27", encodeSeries([168.3, 164]), encodeSeries([13, 7])]);
});
