import { describe, expect, test } from "vitest";
import { perigees } from "../../src/index.js";
import { observed, read, textOf, worstRadiusKm, worstTimeS } from "../support/explorer.js";

const CLEAN = observed("published-perigees.csv").slice(0, 10);
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

const ROWS = CLEAN.map(({ orbit, time, radiusKm }) => {
  const [y, m, d] = time.slice(0, 10).split("-");
  const mjd = Date.parse(time) / 864e5 + 40587;
  return {
    n: orbit,
    iso: time,
    r: radiusKm,
    y,
    m,
    d,
    month: MONTHS[m - 1],
    clock: time.slice(11, -1),
    mjd,
    doy: Math.floor(mjd) - 38760,
  };
});
const table = (header, line, ending = "\n") => [header, ...ROWS.map(line)].join(ending) + ending;
const PLAIN = table("orbit,time,radius_km", ({ n, iso, r }) => `${n},${iso},${r}`);
const [HEADER, ...LINES] = PLAIN.trim().split("\n");
const shifted = (iso, hours) => new Date(Date.parse(iso) + hours * 36e5).toISOString().slice(0, -1);

describe("an ordinary table gives the clean one's perigees", () => {
  test.each([
    ["UTF-8 with a byte-order mark", Buffer.from(`\ufeff${PLAIN}`)],
    ["UTF-16, little-endian", Buffer.from(`\ufeff${PLAIN}`, "utf16le")],
    ["UTF-16, big-endian, unmarked", Buffer.from(PLAIN, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(`P\xe9rig\xe9es \x96 r\xe9sum\xe9\n${PLAIN}`, "latin1")],
    ["CR LF", PLAIN.replaceAll("\n", "\r\n")],
    ["CR alone", PLAIN.replaceAll("\n", "\r")],
    ["semicolons and decimal commas", PLAIN.replaceAll(",", ";").replaceAll(".", ",")],
    ["tabs", PLAIN.replaceAll(",", "\t")],
    [
      "a Markdown table",
      table("| orbit | time | radius |\n|---|---|---|", ({ n, iso, r }) => `| ${n} | ${iso} | ${r} |`),
    ],
    ["single spaces", PLAIN.replaceAll(",", " ")],
    [
      "aligned spaces",
      table(
        "Orbit #   Time of perigee (UTC)        Perigee distance (km)",
        ({ n, iso, r }) => `${String(n).padStart(5)}     ${iso.replace("T", " ")}     ${r}`,
      ),
    ],
    ["quotes", table('"orbit","time","radius_km"', ({ n, iso, r }) => `"${n}", "${iso}", "${r}"`)],
    [
      "marked thousands",
      table(
        HEADER,
        ({ n, iso, r }) => `${n},${iso},"${r.toLocaleString("en-US", { minimumFractionDigits: 2 })}"`,
      ),
    ],
    [
      "empty rows and comments",
      [HEADER, "", "# a comment", ...LINES.slice(0, 4), ",,", "   ", "// 1,2,3", ...LINES.slice(4)].join(
        "\n",
      ),
    ],
    ["titles above", `Explorer 28 perigees, 1965\nTime and distance from Table III\n\n${PLAIN}`],
    ["a header in a comment", `# ${PLAIN}`],
    ["a header repeated", [HEADER, ...LINES.slice(0, 4), HEADER, ...LINES.slice(4)].join("\n")],
    ["a row of units", table("orbit,time,radius_m\n,UTC,(m)", ({ n, iso, r }) => `${n},${iso},${r * 1000}`)],
    [
      "extra columns",
      table(
        "note,Rev,apogee height,Epoch,R (km),flag",
        ({ n, iso, r }) => `"a, b\nc",${n},250000,${iso},${r},x`,
      ),
    ],
    ["rows out of order and repeated", [HEADER, ...LINES.toReversed(), LINES[3]].join("\n")],
    ["a row of totals", `${PLAIN}Total,,86000\n`],
    [
      "Earth radii",
      table("ORBIT,TIME,Radius (Earth radii)", ({ n, iso, r }) => `${n},${iso},${r / 6378.137}`),
    ],
    ["nautical miles", table("orbit,time,distance [nmi]", ({ n, iso, r }) => `${n},${iso},${r / 1.852}`)],
    ["camel case", PLAIN.replace("radius_km", "radiusKm")],
    [
      "date and time in two columns",
      table("orbit,date,time,radius", ({ n, y, m, d, clock, r }) => `${n},${y}/${m}/${d},${clock},${r}`),
    ],
    [
      "a named month",
      table(
        "orbit  time  radius",
        ({ n, y, month, d, clock, r }) => `${n}  ${+d} ${month} ${y} ${clock}  ${r}`,
      ),
    ],
    [
      "year and day of year",
      table("orbit year doy time radius", ({ n, y, doy, clock, r }) => `${n} ${y} ${doy} ${clock} ${r}`),
    ],
    ["an ordinal date", table(HEADER, ({ n, y, doy, clock, r }) => `${n},${y}-${doy}T${clock},${r}`)],
    [
      "a fractional day of year",
      table("orbit,year,day of year,radius", ({ n, y, mjd, r }) => `${n},${y},${mjd - 38760},${r}`),
    ],
    [
      "a column for each part",
      table("orbit,year,month,day,hour,minute,second,radius", ({ n, y, m, d, clock, r }) =>
        [n, y, +m, +d, ...clock.split(":").map(Number), r].join(),
      ),
    ],
    ["JD", table("orbit,JD,radius", ({ n, mjd, r }) => `${n},${mjd + 2400000.5},${r}`)],
    ["JD under a plain heading", table(HEADER, ({ n, mjd, r }) => `${n},${mjd + 2400000.5},${r}`)],
    ["MJD", table("orbit,time (MJD),radius", ({ n, mjd, r }) => `${n},${mjd},${r}`)],
    ["an offset from UTC", table(HEADER, ({ n, iso, r }) => `${n},${shifted(iso, -5.5)}-05:30,${r}`)],
    [
      "an offset in the header",
      table("orbit,Time (UTC+2),radius", ({ n, iso, r }) => `${n},${shifted(iso, 2)},${r}`),
    ],
    [
      "day first, settled by other rows",
      table(HEADER, ({ n, y, m, d, clock, r }) => `${n},${d}/${m}/${y} ${clock},${r}`),
    ],
    [
      "month first, settled by other rows",
      table(HEADER, ({ n, y, m, d, clock, r }) => `${n},${+m}/${+d}/${y} ${clock},${r}`),
    ],
    ["no orbit numbers", table("time,radius", ({ iso, r }) => `${iso},${r}`)],
    ["longarc's own JSON", JSON.stringify({ perigees: CLEAN })],
  ])("%s", (_, content) => {
    const found = read(content);
    expect(found.map((row) => row.orbit)).toEqual(CLEAN.map((row) => row.orbit));
    expect(worstTimeS(found, CLEAN)).toBeLessThan(0.0011);
    expect(worstRadiusKm(found, CLEAN)).toBeLessThan(1e-6);
  });

  test.each([",", "\t", "  "])("no header, with --columns, parted by %j", (delimiter) => {
    const found = read(ROWS.map(({ n, iso, r }) => [n, "x", iso, r, 99].join(delimiter)).join("\n"), {
      columns: ["orbit", "_", "time", "radius"],
    });
    expect(found.map(({ orbit, time, radiusKm }) => [orbit, time, radiusKm])).toEqual(
      ROWS.map(({ n, iso, r }) => [n, iso, r]),
    );
  });

  test("blank cells in aligned columns stay in their columns", () => {
    const whole = observed("published-perigees.csv");
    const lines = whole.map(({ orbit, time, radiusKm }) =>
      `${String(orbit).padStart(5)}  ${(time ?? "").padEnd(24)}  ${String(radiusKm ?? "").padStart(9)}`.trimEnd(),
    );
    const values = (rows) => rows.map(({ orbit, time, radiusKm }) => [orbit, time, radiusKm]);
    expect(values(read(["orbit  time                      radius_km", ...lines].join("\n")))).toEqual(
      values(whole),
    );
  });

  test("a time scale in the header is honoured", () => {
    expect(read("orbit,time (TAI)\n1,2020-01-01T00:00:37")[0].time).toBe("2020-01-01T00:00:00.000Z");
  });

  test("a height with its latitude gives the distance, and without one stays a height", () => {
    const [withLatitude, alone] = read(
      "time,Lat (deg),Altitude\n2020-01-01T00:00:00Z,90,100\n2020-01-05T00:00:00Z,,100",
    );
    expect(withLatitude.radiusKm).toBeCloseTo(6456.7523, 4);
    expect([alone.radiusKm, alone.heightKm]).toEqual([null, 100]);
  });
});

test.each([
  [
    "points that mark thousands, between semicolons",
    "time;height\n1965-06-04 07:58:57;583\n1965-06-10 04:34:20;1.264",
  ],
  [
    "a row that starts with a spreadsheet's error",
    "note,time,height\n#N/A,1965-06-04 07:58:57,583\n#REF!,1965-06-10 04:34:20,1264",
  ],
])("%s", (_, text) => expect(read(text).map((row) => row.heightKm)).toEqual([583, 1264]));

test("--from and --to place rows that have only an orbit number", () => {
  const found = read(textOf("published-perigees.csv"), { from: "1965-08-04", to: "1965-08-22" });
  expect(found.map((row) => row.orbit)).toEqual([12, 13, 14]);
});

test("several files and formats merge in time order", () => {
  const sources = [
    { name: "late", content: [HEADER, ...LINES.slice(5)].join("\n") },
    { name: "early", content: JSON.stringify({ perigees: CLEAN.slice(0, 5) }) },
  ];
  expect(perigees(sources).perigees.map((row) => row.time)).toEqual(CLEAN.map((row) => row.time));
});

test("a column that only looks like one we read is named in a warning", () => {
  const warnings = [];
  read(PLAIN.replace("radius_km", "radius_furlongs"), { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining('"radius_furlongs" is not read')]);
});

describe("an ambiguous or broken table is refused, with its line and a remedy", () => {
  test.each([
    ["", /input: the file is empty/],
    [`${HEADER}\n`, /no perigee in this file/],
    ["Some prose, and no table at all.", /no table, listing, TLE or ephemeris/],
    [LINES.join("\n"), /line 1: no header.*--columns/],
    [
      `${HEADER}\n1,04/06/1965 07:58:57,6958\n2,10/06/1965 04:34:21,7639`,
      /line 2: .*day\/month or month\/day.*--date-order/,
    ],
    [`${HEADER}\n1,15/06/1965 07:58:57,6958\n2,06/21/1965 04:34:21,7639`, /line 3: 1965-21-06 is not a date/],
    [`${HEADER}\n1,4 Jun 65 07:58:57,6958`, /line 2: the century/],
    [`${HEADER}\n1,1969-02-30T00:00:00Z,6958`, /line 2: 1969-02-30 is not a date/],
    [`${HEADER}\n1,1965-06-04,6958`, /line 2: .*time of day/],
    [`${HEADER}\n1,38915.33,6958`, /line 2: .*name the column "mjd"/],
    [`${HEADER}\n1,1900-06-04T00:00:00Z,6958`, /line 2: .*outside the Sun and Moon table/],
    [`${HEADER}\n1,${ROWS[0].iso},"6,958"`, /line 2: .*decimals or thousands/],
    [`${HEADER}\n1,${ROWS[0].iso},6958,01`, /line 2: this row has 4 cells/],
    [`${HEADER}\n1.5,${ROWS[0].iso},6958`, /line 2: the orbit number 1.5/],
    [PLAIN.replace("7934.76", "0x1F"), /line 4: radius_km is "0x1F"/],
    [PLAIN.replace("radius_km", "radius (furlongs)"), /line 1: .*unit that is not supported/],
    [PLAIN.replace("time", "time (XYZ)"), /line 1: .*UTC, UTC\+hh:mm/],
    [PLAIN.replace("radius_km", "epoch"), /line 1: .*both give the time/],
    [table("orbit,time,height_km", ({ n, iso, r }) => `${n},${iso},${(r - 6378) * 1000}`), /in metres/],
    [
      table("orbit,time,height_km", ({ n, iso }) => `${n},${iso},400000`),
      /line 2: .*impossible at this period.*in metres/,
    ],
    [table(HEADER, ({ n, iso, r }) => `${n},${iso},${r / 6378}`), /line 2: .*Earth radii/],
    [`orbit lat lon height time\n1 20 600 ${ROWS[0].iso}`, /line 2: this row has 4 cells for 5 columns/],
    [`${HEADER}\n${"9".repeat(1.1e6)}\n`, /line 2: this line is over 1 MB/],
    [`${"[".repeat(200)}${"]".repeat(200)}`, /nested past 100 levels/],
    [`${"<a>".repeat(200)}${"</a>".repeat(200)}`, /nested past 100 levels/],
    ['<!DOCTYPE oem [<!ENTITY a "b">]><oem/>', /DOCTYPE is refused/],
    ['{\n"version": 1,\n"version": 1}', /line 3: the key "version" is given twice/],
    [Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0]), /archive is damaged or cut short/],
  ])("case %#", (content, message) => {
    expect(() => read(content)).toThrow(message);
  });

  test("JSON over 200 MB", () => {
    function* endless() {
      yield Buffer.from("[{");
      for (;;) yield Buffer.alloc(1 << 20, 32);
    }
    expect(() => read(endless())).toThrow(/over 200 MB/);
  });

  test("--date-order settles what the rows do not", () => {
    expect(read(`${HEADER}\n1,04/06/1965 7:58 PM,6958`, { dateOrder: "mdy" })[0].time).toBe(
      "1965-04-06T19:58:00.000Z",
    );
  });
});
