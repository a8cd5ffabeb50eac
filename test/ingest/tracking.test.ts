import { readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { formatUtc } from "../../src/astro/time.js";
import { openFile, perigees } from "../../src/index.js";
import { readObservations } from "../../src/ingest/observations.js";
import { parseCoordinate } from "../../src/ingest/text/angles.js";
import { StationList } from "../../src/ingest/tracking/stations.js";
import { DATA, hasRealData } from "../support/real-data.js";

const STATIONS = {
  name: "stations.csv",
  content: "station,lat,lon,height\nA01,32,-110,2000\n2701,43,-79,230\nDish,10,20,30\n",
};

function read(content, options = {}) {
  const warnings = [];
  const { tracking } = readObservations([{ name: "file", content }], {
    stations: [STATIONS],
    onWarning: (text) => warnings.push(text),
    ...options,
  });
  return { rows: tracking.map((row) => ({ ...row, time: formatUtc(row.ttS) })), said: warnings.join("\n") };
}

const near = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));
const mpc = (date, ra, dec, note = "C", station = "A01") =>
  `     ABC123   ${note}${date.padEnd(17)}${ra.padEnd(12)}${dec.padEnd(12)}         17.1 V      ${station}\n`;

describe("one sighting, at 03:00 on 2024-02-13, of 10h 30m 36s and -0 degrees 30' 36\"", () => {
  const psv = "# version=2022\ntrkSub|stn|obsTime|ra|dec\nabc|A01|2024-02-13T03:00:00Z|157.65|-0.51\n";
  const tdm = (meta, data) =>
    `CCSDS_TDM_VERS = 2.0\nMETA_START\nTIME_SYSTEM = UTC\nPARTICIPANT_1 = A01\nPARTICIPANT_2 = SAT\n${meta}\nMETA_STOP\nDATA_START\n${data}\nDATA_STOP\n`;
  test.each(
    Object.entries({
      "ADES PSV": psv,
      "ADES PSV, packed": gzipSync(psv),
      "ADES XML": `<?xml version="1.0"?>\n<ades version="2022"><optical><stn>A01</stn><obsTime>2024-02-13T03:00:00Z</obsTime><ra>157.65</ra><dec>-0.51</dec></optical></ades>`,
      "80 columns": `COD A01\n${mpc("2024 02 13.12500", "10 30 36.00", "-00 30 36.0")}`,
      "80 columns that touch": mpc("2024 02 13.125000", "10 30 36.000", "-00 30 36.00"),
      "80 columns from a web page": `<html><pre>\n${mpc("2024 02 13.12500", "10 30 36.00", "-00 30 36.0").replace(/ +/g, " ")}</pre></html>`,
      "Find_Orb's clock time and degrees": mpc("K240213:0300000", "157.65000", "-00.51000"),
      "Find_Orb's Julian date and minutes": mpc("2460353.625000", "10 30.600", "-00 30.60"),
      "Find_Orb's MJD and packed angles": mpc("M060353.12500", "10303600", "-00303600"),
      "Find_Orb's packed date and hours": mpc("K240213.125", "10.51000", "-00.5100"),
      "IOD format 1": "12345 98 123A   2701 G 20240213030000000 17 15 1030360-003036 38 S\n",
      "IOD format 2": "12345 98 123A   2701 G 20240213030000    17 25 103060 -00306  38\n",
      "IOD format 3, spaces collapsed": "12345 98 123A 2701 G 20240213030000000 17 35 1030600-005100 26 S\n",
      "a TDM": tdm(
        "ANGLE_TYPE = RADEC\nREFERENCE_FRAME = ICRF",
        "ANGLE_1 = 2024-02-13T03:00:00 157.65\nANGLE_2 = 2024-02-13T03:00:00 -0.51",
      ),
      "a table in degrees": "time,station,RA (deg),Dec (deg)\n2024-02-13 03:00:00,A01,157.65,-0.51\n",
      "a table in hours and a zone": "Site;Time (UTC+1);RA;Dec\nA01;13.02.2024 04:00;10:30:36,0;-0:30:36\n",
      "an aligned table": "MJD          Station  RA (h)   Dec\n60353.125    A01      10.51    -0.51\n",
    }),
  )("%s", (_, content) => {
    const { rows, said } = read(content);
    expect([rows, said]).toMatchObject([
      [{ type: "radec", time: "2024-02-13T03:00:00.000Z", values: near([157.65, -0.51]) }],
      "",
    ]);
  });

  test("a TDM's range takes off its delays, adds a correction that is not applied, and halves a round trip's time", () => {
    const meta =
      "PATH = 1,2,1\nRANGE_UNITS = s\nTRANSMIT_DELAY_1 = 0.01\nCORRECTION_RANGE = 0.03\nCORRECTIONS_APPLIED = NO";
    expect(read(tdm(meta, "RANGE = 2024-02-13T03:00:00 0.18")).rows[0].values).toEqual(near([29979.2458]));
  });

  test("a TDM's integrated Doppler is timed at the middle of its count", () => {
    const meta = "PATH = 2,1\nINTEGRATION_INTERVAL = 60\nINTEGRATION_REF = END";
    expect(read(tdm(meta, "DOPPLER_INTEGRATED = 2024-02-13T03:00:00 -1.5")).rows).toMatchObject([
      { type: "rangeRate", time: "2024-02-13T02:59:30.000Z", intervalS: 60, path: { way: "down" } },
    ]);
  });

  test.each([
    [
      tdm("PATH = 2,1", "RECEIVE_FREQ_1 = 2024-02-13T03:00:00 2216499117.4"),
      /RECEIVE_FREQ_1 needs the radio's frequencies/,
    ],
    [tdm("PATH = 1,2,1\nRANGE_UNITS = RU", "RANGE = 2024-02-13T03:00:00 39242998"), /RANGE in RU/],
    [tdm("PATH = 1,2,3,2,1", "RANGE = 2024-02-13T03:00:00 80452"), /relay/],
    [tdm("ANGLE_TYPE = XSYE", "ANGLE_1 = 2024-02-13T03:00:00 1\nANGLE_2 = 2024-02-13T03:00:00 2"), /XSYE/],
    [tdm("PATH = 1,2,1", "RANGE = 2024-02-13T03:00:00 40217486"), /Check its unit/],
    [tdm("PATH = 1,2,1", "RANGE = 2024-02-13T03:00:00 402").replace("DATA_STOP\n", ""), /cut short/],
    [mpc("2024 02 13.12500", "10 30 36.00", "-00 30 36.0", "S"), /observer in space/],
    [mpc("2024 02 30.12500", "10 30 36.00", "-00 30 36.0"), /02-30/],
    [mpc("2024 02 13.12500", "10 70 36.00", "-00 30 36.0"), /out of range/],
    [psv.replace("A01", "Z99"), /"Z99".*--stations.*minorplanetcenter/],
    [`${psv.replace("trkSub", "permID")}def|A01|2024-02-13T04:00:00Z|1|2\n`, /2 objects.*--object/],
    ["time,station,range (furlongs)\n2024-02-13 03:00,A01,5\n", /furlongs/],
  ])("refusal %#: %$", (content, message) => expect(() => read(content)).toThrow(message));

  test("a bad record, an unknown station and a repeat each cost only themselves, and are told", () => {
    const rows = [
      "abc|A01|2024-02-13T03:01:00Z|157.66|-95",
      "abc|Z99|2024-02-13T03:02:00Z|157.67|-0.5",
      psv.split("\n")[2],
    ];
    const { rows: kept, said } = read(`${psv}${rows.join("\n")}\n`);
    expect(kept).toHaveLength(1);
    expect(said).toMatch(/line 4: .*declination.*"Z99" \(1 rows\).*given again/s);
  });

  test("`perigees` says that tracking is for `fit`", () => {
    expect(() => perigees([{ name: "a.psv", content: psv }])).toThrow(/raw tracking.*longarc fit/);
  });
});

test("a roving observer's place is in the record, and ADES's sigmas are kept", () => {
  const first = mpc("2024 02 13.12500", "10 30 36.00", "-00 30 36.0", "V", "247");
  const second = "     ABC123   v2024 02 13.12500 1 250.123456 +32.500000  1500                247\n";
  const site = { longitudeDeg: 250.123456, latitudeDeg: 32.5, heightM: 1500 };
  expect(read(first + second).rows).toMatchObject([{ site }]);
  const psv =
    "stn|sys|ctr|pos1|pos2|pos3|obsTime|ra|dec|rmsRA|rmsDec\n247|WGS84|399|250.123456|32.5|1500|2024-02-13T03:00:00Z|1|60|0.2|0.3\n";
  expect(read(psv).rows).toMatchObject([{ site, sigmas: [0.2, 0.3] }]);
});

test("IOD's equinox of 1950 is precessed as Meeus's example 21.b is, and its uncertainties are decoded", () => {
  // theta Persei moves 3m 24.4s and 12' 42" in those fifty years, by the annual rates of Meeus's equation 21.1.
  const [row] = read("12345 98 123A   2701 G 20240213030000000 27 14 0240476+490100 38 S\n").rows;
  expect(row.values).toEqual(near([15 * (2 + 44 / 60 + 12 / 3600), 49 + 13 / 60 + 42 / 3600], 2));
  expect([row.sigmaTimeS, row.sigmas[1]]).toEqual(near([0.2, 3], 1));
  expect(read("12345 98 123A   2701 G 20240213030000000 17 6  1234500+452500 16\n").rows).toMatchObject([
    { type: "azel", values: [123.45, 45.25] },
  ]);
});

test("a table gives ranges and rates in their units, and may leave cells empty", () => {
  const { rows } = read(
    "time,station,az,el,range_m,range rate (m/s)\n2024-02-13T03:00,Dish,10,20,4e7,\n2024-02-13T03:01,dish,,,,-500\n",
  );
  expect(rows.map(({ type, values }) => [type, ...values])).toEqual([
    ["azel", 10, 20],
    ["range", 40000],
    ["rangeRate", -0.5],
  ]);
});

test("Greenwich is in the same place in every kind of list", () => {
  const lists = [
    "<pre>\nCode  Long.   cos      sin    Name\n000   0.000000.624110+0.778730Greenwich\n250                           Hubble\n",
    " a comment\n000 !   0.0000       +51.47738        65.8     Greenwich\nSun !   0.0000       0.00000   +0.00000    @0  Sun\n",
    "000 !   0.0000       +512838.6        65.8     Greenwich\n",
    "# No ID   Latitude Longitude   Elev   Observer\n0000 GA   51.47738    0.0000     66    A N Observer\n",
    "Name;Latitude;Longitude;Height (km)\n000;51°28'38.6\"N;0 E;0,066\n".replace('"', "″"),
  ];
  for (const content of lists) {
    const { latitudeDeg, longitudeDeg, heightM } = new StationList([{ name: "list", content }]).find("000");
    expect([latitudeDeg, longitudeDeg, heightM / 1e4]).toEqual(near([51.47738, 0, 0.0066], 3));
  }
});

test.each([
  ["N34.7", 34.7],
  ["34.7S", -34.7],
  ["34.7 s", -34.7],
  ["S34:42:00", -34.7],
  ["34d42m00s", 34.7],
  ["34d42m00sS", -34.7],
  ["-0 42 00", -0.7],
  [`34°42'00" N`, 34.7],
])("the latitude %s", (text, degrees) => expect(parseCoordinate(text, "NS", "it")).toBeCloseTo(degrees, 9));

test.skipIf(!hasRealData)("each published sample is read, or refused by name", () => {
  const outcomes = readdirSync(`${DATA}/tracking/formats`).map((name) => {
    try {
      return perigees([openFile(`${DATA}/tracking/formats/${name}`)], {
        object: name.startsWith("iod") ? "23794" : undefined,
        onWarning() {},
      });
    } catch (error) {
      return `${name} ${/raw tracking \(\d+|RANGE in RU|relay|RECEIVE_FREQ_1|objects/.exec(error.message)}`;
    }
  });
  expect(outcomes).toMatchInlineSnapshot(`
    [
      "TDMExample4.txt RANGE in RU",
      "TDMExample6.txt relay",
      "TDMExample8.txt raw tracking (9",
      "TDMExample8.xml raw tracking (9",
      "ades-sample.xml raw tracking (10",
      "artemis-1-frequencies.tdm RECEIVE_FREQ_1",
      "iod-samples.txt raw tracking (16",
    ]
  `);
});

test.each(["106.1", "106.1W"])("a station at lon_west %s is in the west", (cell) => {
  const content = `station,lat,lon_west,height_m\nA,34.7,${cell},1500\n`;
  expect(new StationList([{ name: "list", content }]).find("A").longitudeDeg).toBeCloseTo(-106.1, 9);
});
