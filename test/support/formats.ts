// Simulated files in each format, written here from the formats' layouts and not by the product's writers.
import { fixedFromJ2000, frameFromJ2000 } from "../../src/astro/frames.js";
import { geodeticFromJ2000, WGS84 } from "../../src/astro/geodesy.js";
import { skyValue } from "../../src/astro/sky.js";
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { apply, cross, dot, rotateState, subtract, unit } from "../../src/astro/vector.js";
import { propagate } from "../../src/index.js";
import { sampleStates } from "../../src/predict/ephemeris/ephemeris.js";
import { modern } from "./explorer.js";

export const SATELLITE = modern({ aKm: 42000, e: 0.82 });
export const TRUE_PERIGEES = propagate(SATELLITE, { orbits: 2 }).perigees;

export function track(stepS, orbit = SATELLITE, days = 2) {
  const start = parseUtc(orbit.epoch);
  return Array.from(sampleStates(orbit, [start, start + days * 86400], { stepS }), ({ ttS, stateJ2000 }) => ({
    ttS,
    ...stateJ2000,
  }));
}

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const iso = (ttS) => formatUtc(ttS).slice(0, -1);
const gregorian = (ttS) =>
  iso(ttS).replace(/(\d+)-(\d+)-0?(\d+)T/, (_, y, m, d) => `${d} ${MONTHS[m - 1]} ${y} `);
const numbers = ({ positionKm, velocityKmS }) => [...positionKm, ...velocityKmS];

export function inFrame(frame, row) {
  if (frame !== "ITRF2014")
    return rotateState(frameFromJ2000(frame === "EME2000" ? "J2000" : frame, row.ttS), row);
  const { positionKm, velocityKmS } = rotateState(fixedFromJ2000(row.ttS), row);
  return { positionKm, velocityKmS: subtract(velocityKmS, cross([0, 0, 7.292115e-5], positionKm)) };
}

/** Each scale's lead on UTC in 2020. */
const LEAD_S = { UTC: 0, TAI: 37, TT: 69.184, GPS: 18, TDB: 69.185 };

export function oemSegment(rows, { frame = "EME2000", scale = "UTC", extra = "", id = "2020-001A" } = {}) {
  const lines = rows.map(
    (row) => `${iso(row.ttS + (LEAD_S[scale] ?? 0))} ${numbers(inFrame(frame, row)).join(" ")}`,
  );
  const metadata = `OBJECT_NAME = SAT ${id}\nOBJECT_ID = ${id}\nCENTER_NAME = EARTH\nREF_FRAME = ${frame}\nTIME_SYSTEM = ${scale}\n${extra}`;
  return `META_START\n${metadata}META_STOP\nCOMMENT simulated\n${lines.join("\n")}\n`;
}

export const oem = (...segments) =>
  `CCSDS_OEM_VERS = 2.0\nCREATION_DATE = 2020-01-01T00:00:00\nORIGINATOR = TEST\n\n${segments.join("\n")}`;

export function oemXml(rows) {
  const tags = ["X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];
  const vectors = rows.map(
    (row) =>
      `<stateVector><EPOCH>${iso(row.ttS)}</EPOCH>${numbers(row)
        .map((value, i) => `<${tags[i]}>${value}</${tags[i]}>`)
        .join("")}</stateVector>`,
  );
  return `<?xml version="1.0"?>\n<oem id="CCSDS_OEM_VERS" version="2.0"><header><ORIGINATOR>TEST</ORIGINATOR></header><body><segment>
<metadata><OBJECT_NAME>SAT</OBJECT_NAME><OBJECT_ID>2020-001A</OBJECT_ID><CENTER_NAME>EARTH</CENTER_NAME><REF_FRAME>EME2000</REF_FRAME><TIME_SYSTEM>UTC</TIME_SYSTEM></metadata>
<data>${vectors.join("\n")}<covarianceMatrix><EPOCH>${iso(rows[0].ttS)}</EPOCH><CX_X>1</CX_X></covarianceMatrix></data></segment></body></oem>\n`;
}

export function horizons(
  rows,
  { csv = false, au = false, ecliptic = false, labels = true, centre = "Earth (399)" } = {},
) {
  const tilt = ecliptic ? (84381.448 / 3600) * (Math.PI / 180) : 0;
  const turned = ([x, y, z]) => [
    x,
    y * Math.cos(tilt) + z * Math.sin(tilt),
    z * Math.cos(tilt) - y * Math.sin(tilt),
  ];
  const km = au ? 149597870.7 : 1;
  const records = rows.map(({ ttS, positionKm, velocityKmS }) => {
    const jd = (2451545 + (ttS + 0.0014) / 86400).toFixed(9);
    const [r, v] = [
      turned(positionKm).map((value) => value / km),
      turned(velocityKmS).map((value) => (value * (au ? 86400 : 1)) / km),
    ];
    const line = (names, values) =>
      values
        .map(
          (value, i) =>
            ` ${labels ? `${names[i]}=` : ""}${value < 0 ? "" : " "}${value.toExponential(15).toUpperCase()}`,
        )
        .join("");
    const date = "A.D. 2020-Mar-01 00:00:00.0000";
    return csv
      ? `${jd}, ${date}, ${[...r, ...v].join(", ")},`
      : `${jd} = ${date} TDB\n${line(["X ", "Y ", "Z "], r)}\n${line(["VX", "VY", "VZ"], v)}`;
  });
  return `****\nTarget body name: Sat (-1)   {source: none}\nCenter body name: ${centre}   {source: DE441}\nCenter-site name: BODY CENTER\n****
Output units    : ${au ? "AU-D" : "KM-S"}\nOutput type     : GEOMETRIC cartesian states\nReference frame : ${ecliptic ? "Ecliptic of J2000.0" : "ICRF"}\n****
${csv ? "  JDTDB,  Calendar Date (TDB),  X,  Y,  Z,  VX,  VY,  VZ," : "JDTDB\n   X     Y     Z\n   VX    VY    VZ"}\n****\n$$SOE\n${records.join("\n")}\n$$EOE\n`;
}

export function stk(rows, keywords, format, valuesOf) {
  const lines = rows.map((row) => ` ${(row.ttS - rows[0].ttS).toFixed(3)} ${valuesOf(row).join(" ")}`);
  return `stk.v.11.0\n# simulated\nBEGIN Ephemeris\nNumberOfEphemerisPoints ${rows.length}\nScenarioEpoch ${gregorian(rows[0].ttS)}\n${keywords}\n${format}\n${lines.join("\n")}\nEND Ephemeris\n`;
}

export const inMetres = (state) => numbers(state).map((value) => value * 1000);
export const placeOf = (row) => geodeticFromJ2000(row.positionKm, row.ttS, WGS84);

export function llaReport(rows) {
  const lines = rows.map((row) => {
    const { latitudeDeg, longitudeDeg, heightKm } = placeOf(row);
    const cells = [
      latitudeDeg.toFixed(3),
      longitudeDeg.toFixed(3),
      heightKm.toFixed(6),
      "0.001",
      "-0.002",
      "0.003",
    ];
    return (
      gregorian(row.ttS).padStart(23) +
      cells.map((cell, i) => cell.padStart([13, 13, 16, 22, 22, 21][i])).join("")
    );
  });
  return `${" ".repeat(90)}1 Mar 2020 10:11:12\nSatellite-Sat:  LLA Position\n\n
      Time (UTCG)          Lat (deg)    Lon (deg)      Alt (km)      Lat Rate (deg/sec)    Lon Rate (deg/sec)    Alt Rate (km/sec)
-----------------------    ---------    ---------    ------------    ------------------    ------------------    -----------------\n${lines.join("\n")}\n`;
}

function gse({ ttS, positionKm }) {
  const x = unit(skyValue("sun", ttS));
  const z = unit(cross(x, skyValue("sun", ttS + 90 * 86400)));
  return [x, cross(z, x), z].map((axis) => dot(axis, positionKm));
}

export function sscweb(rows, frame, unitName = "km") {
  const position = {
    GSE: gse,
    GSM: gse,
    GEO: (row) => apply(fixedFromJ2000(row.ttS), row.positionKm),
    J2000: (row) => row.positionKm,
  }[frame];
  const lines = rows.map((row) => {
    const day = 60 + Number(iso(row.ttS).slice(8, 10));
    const cells = position(row).map((value) =>
      (unitName === "km" ? value : value / 6378.16).toFixed(2).padStart(11),
    );
    return `2020  ${day} ${iso(row.ttS).slice(11, 16)}${cells.join("")}      -0.06 D_Msphere`;
  });
  return `LOCATOR_GENERAL OUTPUT:\n\nGROUP 1    Satellite   Resolution   Factor\n            sat       60         1\n\nsat
      Time                 ${frame} (${unitName})               dMpause  Spacecraft\nyyyy ddd hh:mm      X          Y          Z        (RE)      Region\n\n${lines.join("\n")}\n`;
}

/** A made-up element set. */
const ELEMENTS = {
  OBJECT_NAME: "SAT",
  OBJECT_ID: "2020-001A",
  EPOCH: "2020-03-01T12:00:00.000000",
  MEAN_MOTION: "0.50000000",
  ECCENTRICITY: "0.8000000",
  INCLINATION: "50.0000",
  RA_OF_ASC_NODE: "30.0000",
  ARG_OF_PERICENTER: "250.0000",
  MEAN_ANOMALY: "350.0000",
  NORAD_CAT_ID: "00879",
  BSTAR: "0.0001",
};

const withChecksum = (line) =>
  line + ([...line].reduce((sum, c) => sum + (c === "-" ? 1 : Number(c) || 0), 0) % 10);

export function tle({ id = "00879", day = "061.50000000", e = "8000000" } = {}) {
  const first = `1 ${id}U 20001A   20${day} -.00000100  00000-0  10000-3 0  999`;
  return `${withChecksum(first)}\n${withChecksum(`2 ${id}  50.0000  30.0000 ${e} 250.0000 350.0000  0.50000000  123`)}\n`;
}

const METADATA = { CENTER_NAME: "EARTH", REF_FRAME: "TEME", TIME_SYSTEM: "UTC", MEAN_ELEMENT_THEORY: "SGP4" };
const ommEntries = Object.entries({ ...METADATA, ...ELEMENTS });

export const OMM = {
  kvn: `CCSDS_OMM_VERS = 2.0\n${ommEntries.map(([key, value]) => `${key} = ${value}${key === "INCLINATION" ? " [deg]" : ""}`).join("\n")}\n`,
  xml: `<ndm><omm version="2.0"><body><segment>${ommEntries.map(([key, value]) => `<${key}>${value}</${key}>`).join("\n")}</segment></body></omm></ndm>`,
  json: JSON.stringify([ELEMENTS], null, 1),
  csv: `${Object.keys(ELEMENTS)}\n${Object.values(ELEMENTS)}\n`,
};

export function stateTable(header, rows, { perKm = 1, count = 6, delimiter = ",", frame = "EME2000" } = {}) {
  const cellsOf = (row) =>
    numbers(inFrame(frame, row))
      .slice(0, count)
      .map((value) => (value * perKm).toFixed(8));
  return `${header}\n${rows.map((row) => [iso(row.ttS), ...cellsOf(row)].join(delimiter)).join("\n")}\n`;
}
