import fc from "fast-check";
import { expect, test } from "vitest";
import { formatOpm, InputError, perigees, readOrbit } from "../../src/index.js";
import { hasOnlyFiniteNumbers, textOf } from "../support/explorer.js";
import {
  horizons,
  inMetres,
  llaReport,
  oem,
  oemSegment,
  oemXml,
  OMM,
  SATELLITE,
  sscweb,
  stateTable,
  stk,
  tle,
  track,
} from "../support/formats.js";

/** Sixteen rows round the first perigee. */
const ROWS = track(120).slice(349, 365);
const WITH_COVARIANCE = {
  ...SATELLITE,
  covariance: {
    parameters: ["aKm", "e"],
    matrix: [
      [1, 0],
      [0, 1e-10],
    ],
  },
};

const SAMPLES = {
  table: textOf("reference-perigees.csv").split("\n").slice(0, 6).join("\n"),
  "World Map": textOf("world-map.txt")
    .split("\n")
    .filter((_, i) => i < 5 || (i > 26 && i < 46))
    .join("\n"),
  "LLA report": llaReport(ROWS),
  TLE: `SAT\n${tle()}`,
  ...Object.fromEntries(Object.entries(OMM).map(([form, text]) => [`OMM ${form}`, text])),
  OEM: oem(oemSegment(ROWS)),
  "OEM XML": oemXml(ROWS.slice(5, 11)),
  OPM: formatOpm(WITH_COVARIANCE),
  Horizons: horizons(ROWS),
  "Horizons CSV": horizons(ROWS, { csv: true }),
  "Horizons JSON": JSON.stringify({ result: horizons(ROWS) }),
  "table of states": stateTable("# frame: J2000\ntime,x,y,z,vx,vy,vz", ROWS),
  "coarse table of positions": stateTable("time,x,y,z", track(3600).slice(8, 16), { count: 3 }),
  "GMAT report": stateTable("S.TAIGregorian  S.X  S.Y  S.Z", ROWS, { count: 3, delimiter: "  " }),
  "table with zones":
    "# Times are TAI\ndate,time,AM/PM,tz,utc_offset\n2020-06-04,2:58:57,PM,Asia/Tokyo,+09:00",
  "TLE in a CSV": `name,line1,line2\nSAT,${tle().replace("\n", ",")}`,
  SSCWeb: sscweb(ROWS, "GSE"),
  STK: stk(ROWS, "CoordinateSystem J2000", "EphemerisTimePosVel", inMetres),
  "orbit file": JSON.stringify(WITH_COVARIANCE, null, 1),
};

const JUNK = [
  "",
  " ",
  "\n",
  "-",
  "0",
  "9",
  ".",
  ",",
  ";",
  '"',
  "=",
  "<",
  "[",
  "e99",
  "1e999",
  "NaN",
  "99999999",
  "\t",
  "é",
  "__proto__",
  "(",
  "00",
];
const edit = fc.tuple(fc.nat(), fc.constantFrom(0, 0, 1, 1, 2, 8, 60, 400), fc.constantFrom(...JUNK));

function mutate(text, edits) {
  return edits.reduce((current, [seed, length, junk]) => {
    const at = Math.imul(seed, 2654435761) >>> 0;
    return (
      current.slice(0, at % (current.length + 1)) + junk + current.slice((at % (current.length + 1)) + length)
    );
  }, text);
}

/** Whether it was read; anything but a result in finite numbers or an input error fails the test. */
function survives(attempt) {
  try {
    const { name, ...result } = attempt();
    expect(
      hasOnlyFiniteNumbers(
        JSON.parse(
          JSON.stringify(result, (key, value) =>
            key === "book" ? "" : typeof value === "number" ? String(value) : value,
          ),
        ),
      ),
      name,
    ).toBe(true);
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).toMatch(/^input[:,]/);
    return false;
  }
}

test.each(Object.entries(SAMPLES))(
  "a damaged %s is read or refused, with no crash, hang or NaN",
  (_, sample) => {
    const readers = (content) => [
      survives(() => perigees([{ name: "input", content }])),
      survives(() => readOrbit({ name: "input", content })),
    ];
    expect(readers(sample)).toContain(true);
    fc.assert(
      fc.property(
        fc.array(edit, { minLength: 1, maxLength: 3 }),
        (edits) => void readers(mutate(sample, edits)),
      ),
      { numRuns: Number(process.env.LONGARC_MUTATIONS ?? 300) },
    );
  },
);
