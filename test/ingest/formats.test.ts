import { describe, expect, test } from "vitest";
import { findMinimum } from "../../src/astro/roots.js";
import { parseUtc } from "../../src/astro/time.js";
import { norm, subtract } from "../../src/astro/vector.js";
import { fit, formatOem, formatOpm, perigees, propagate, readOrbit } from "../../src/index.js";
import { elementSets } from "../../src/ingest/catalogue.js";
import { sgp4Path } from "../../src/ingest/formats/sgp4.js";
import {
  modern,
  observed,
  ORBIT,
  read,
  secondsBetween,
  worst,
  worstRadiusKm,
  worstTimeS,
} from "../support/explorer.js";
import {
  horizons,
  inFrame,
  inMetres,
  llaReport,
  oem,
  oemSegment,
  oemXml,
  OMM,
  placeOf,
  SATELLITE,
  sscweb,
  stk,
  tle,
  track,
  TRUE_PERIGEES,
} from "../support/formats.js";

const ROWS = track(120);
const orbitIn = (content, options?) => readOrbit({ name: "input", content }, options);
const COVARIANCE = "COVARIANCE_START\nEPOCH = 2020-03-01T00:00:00\n1e-3\n2e-4 1e-3\nCOVARIANCE_STOP\n";

function expectTruePerigees(found, limitS = 0.02, limitKm = 0.01) {
  expect(found).toHaveLength(2);
  expect(worstTimeS(found, TRUE_PERIGEES)).toBeLessThan(limitS);
  expect(worstRadiusKm(found, TRUE_PERIGEES)).toBeLessThan(limitKm);
  const angles = found.flatMap((row, i) => [
    row.latitudeDeg - TRUE_PERIGEES[i].latitudeDeg,
    row.longitudeDeg - TRUE_PERIGEES[i].longitudeDeg,
  ]);
  expect(worst(angles)).toBeLessThan(0.005 + limitS / 10);
}

describe("a simulated ephemeris gives the perigees that it was made from", () => {
  test.each([
    ...["EME2000", "MOD", "TOD", "TEME", "ITRF2014"].map((frame) => [
      `OEM in ${frame}`,
      oem(oemSegment(ROWS, { frame })),
    ]),
    ...["TAI", "TT", "GPS", "TDB"].map((scale) => [`OEM in ${scale}`, oem(oemSegment(ROWS, { scale }))]),
    [
      "OEM in two unlike segments, with covariance",
      oem(
        oemSegment(ROWS.slice(0, 700)) + COVARIANCE,
        oemSegment(ROWS.slice(700), { frame: "TOD", scale: "TAI" }),
      ),
    ],
    ["OEM as XML", oemXml(ROWS)],
    ["Horizons", horizons(ROWS)],
    ["Horizons without labels, in au", horizons(ROWS, { labels: false, au: true })],
    ["Horizons as CSV, in the ecliptic", horizons(ROWS, { csv: true, ecliptic: true })],
    ["STK in J2000", stk(ROWS, "CoordinateSystem J2000", "EphemerisTimePosVel", inMetres)],
    [
      "STK, Earth-fixed by default",
      stk(ROWS, "", "EphemerisTimePosVel", (row) => inMetres(inFrame("ITRF2014", row))),
    ],
    [
      "STK positions in km",
      stk(
        ROWS,
        "DistanceUnit Kilometers\nCoordinateSystem TrueOfDate",
        "EphemerisTimePos",
        (row) => inFrame("TOD", row).positionKm,
      ),
    ],
    [
      "STK latitude, longitude, altitude",
      stk(
        ROWS.map((row) => ({ ...row, ...placeOf(row) })),
        "",
        "EphemerisLLATimePos",
        (row) => [row.latitudeDeg, row.longitudeDeg, row.heightKm * 1000],
      ),
    ],
    ["an STK LLA report", llaReport(ROWS)],
    ...["GSE", "GEO", "J2000"].map((frame) => [`SSCWeb in ${frame}`, sscweb(track(60), frame)]),
  ])("%s", (_, text) => expectTruePerigees(read(text)));

  test("SSCWeb rounded to a hundredth of an Earth radius, as well as that allows", () => {
    expectTruePerigees(read(sscweb(track(60), "GSE", "RE")), 20, 30);
  });

  test.each([600, 900, 1440])("with velocities, at a step of %i s", (stepS) => {
    expectTruePerigees(read(oem(oemSegment(track(stepS)))), 1, 0.5);
  });

  test("without velocities, at a step of 10 minutes", () => {
    expectTruePerigees(
      read(
        stk(
          track(600),
          "DistanceUnit km\nCoordinateSystem ICRF",
          "EphemerisTimePos",
          (row) => row.positionKm,
        ),
      ),
      1,
      0.5,
    );
  });

  test("a perigee outside a segment's usable span is not taken", () => {
    expect(read(oem(oemSegment(ROWS, { extra: "USEABLE_STOP_TIME = 2020-03-02T00:00:00\n" })))).toHaveLength(
      1,
    );
  });

  test("a state of it serves as an orbit", () => {
    const orbit = orbitIn(horizons(ROWS, { au: true, ecliptic: true }), { near: "2020-03-01T05:00:30Z" });
    expect(Math.abs(secondsBetween(orbit.epoch, "2020-03-01T05:00:00Z"))).toBeLessThan(0.001);
    expect(worstTimeS(propagate(orbit, { orbits: 2 }).perigees, TRUE_PERIGEES)).toBeLessThan(0.01);
  });
});

describe("element sets", () => {
  const [wanted] = read(tle());

  test("SGP4 gives Vallado's published state for Vanguard 1 (AIAA 2006-6753)", () => {
    const content =
      "1 00005U 58002B   00179.78495062  .00000023  00000-0  28098-4 0  4753\n2 00005  34.2682 348.7242 1859667 331.7664  19.3264 10.82419157413667";
    const [set] = elementSets({ name: "input", content });
    expect(
      norm(subtract(sgp4Path(set)(360 * 60).positionKm, [-7154.03120202, -3783.17682504, -3536.19412294])),
    ).toBeLessThan(1e-4);
  });

  test("a TLE gives the one perigee nearest its epoch", () => {
    // Ten degrees of a two-day orbit, give or take the Sun's and Moon's periodic terms.
    expect(Math.abs(secondsBetween(wanted.time, "2020-03-01T13:20:00Z"))).toBeLessThan(300);
  });

  test.each([
    ["3LE", `0 SAT\n${tle()}`],
    ["collapsed spaces", tle().replace(/ +/g, " ")],
    ["non-breaking spaces", tle().replaceAll(" ", "\u00a0")],
    ["indented, with blank lines", tle().replace(/^/gm, "  ").replaceAll("\n", "\r\n\r\n")],
    ["given twice", tle() + tle()],
    ["an Alpha-5 number", tle({ id: "A0001" })],
    ...Object.entries(OMM).map(([form, text]) => [`OMM as ${form}`, text]),
  ])("%s gives the same", (_, text) => {
    expect(read(text).map(({ time, radiusKm }) => [time, radiusKm.toFixed(5)])).toEqual([
      [wanted.time, wanted.radiusKm.toFixed(5)],
    ]);
  });

  test.each(["879", "00879", "first"])("--object %s picks one of many", (object) => {
    expect(
      read(`FIRST\n${tle()}SECOND\n${tle({ id: "12345", day: "070.00000000" })}`, { object }).map(
        (row) => row.time,
      ),
    ).toEqual([wanted.time]);
  });

  test("as an orbit, it keeps its perigee and its mean period", () => {
    const orbit = orbitIn(tle());
    expect(Math.abs(secondsBetween(orbit.epoch, wanted.time))).toBeLessThan(0.001);
    expect(
      secondsBetween(propagate(orbit, { orbits: 14 }).perigees[13].time, wanted.time) / 14 / 172800,
    ).toBeCloseTo(1, 3);
  });

  test("as an orbit, a set with a low perigee keeps step with SGP4, drag and all", () => {
    const values = { MEAN_MOTION: 2.3, ECCENTRICITY: 0.727, INCLINATION: 7, BSTAR: 0.002 };
    const content = JSON.stringify({ ...JSON.parse(OMM.json)[0], ...values });
    const [set] = elementSets({ name: "input", content });
    const path = sgp4Path(set);
    const orbit = orbitIn(content);
    const missesS = propagate(orbit, { orbits: 16 }).perigees.map(({ time }) => {
      const elapsedS = parseUtc(time) - set.epochTtS;
      return findMinimum((afterS) => norm(path(elapsedS + afterS).positionKm), -3000, 3000, 1e-3);
    });
    expect(worst(missesS)).toBeLessThan(15);
    expect(orbit.model.dragM2Kg).toBeGreaterThan(0);
    expect(orbitIn(content, { model: { dragM2Kg: 0 } }).model.dragM2Kg).toBe(0);
  });

  test("files of two objects are not mixed", () => {
    expect(() =>
      perigees([
        { name: "a", content: tle() },
        { name: "b", content: tle({ id: "12345" }) },
      ]),
    ).toThrow(/different objects \(879, 12345\)/);
  });
});

describe("what is not supported is refused by name", () => {
  const short = ROWS.slice(0, 5);

  test.each([
    [tle() + tle({ id: "12345" }), /holds 2 objects \("879", "12345"\). Choose one with --object/],
    [tle().replace("50.0000", "51.0000"), /line 2: the TLE checksum/],
    [tle().slice(0, 70), /line 1: this TLE has no line 2/],
    [
      tle({ id: "0087?" }).slice(0, 70) + tle().slice(70) + tle().slice(0, 70),
      /line 1: this is not a whole line 1/,
    ],
    [tle({ e: "0001000" }), /line 1: .*near-circular/],
    [OMM.kvn.replace("SGP4", "DSST"), /line 5: mean elements of "DSST"/],
    [OMM.kvn.replace("[deg]", "[rad]"), /INCLINATION is in "rad"/],
    [OMM.json.replace('"MEAN_ANOMALY"', '"MA"'), /MEAN_ANOMALY is missing/],
    [oem(oemSegment(short)).replace("EARTH", "MOON"), /line 8: the centre is "MOON"/],
    [oem(oemSegment(short)).replace("EME2000", "RTN"), /line 9: the frame "RTN"/],
    [oem(oemSegment(short, { scale: "MET" })), /line 10: the time system "MET"/],
    [oem(oemSegment(short), oemSegment(short, { id: "2020-002A" })), /Choose one with --object/],
    [oem(oemSegment(track(3600))), /rows 60 minutes apart are too coarse/],
    [
      oem(
        oemSegment(
          track(60, modern({ aKm: 7000, e: 0.012 }), 0.1).map((row) => ({
            ...row,
            velocityKmS: row.velocityKmS.map((v) => v * 2),
          })),
        ),
      ),
      /open orbit/,
    ],
    [oem(oemSegment(short)).replaceAll("OEM", "AEM"), /type "AEM"/],
    [oemXml(short).replace("</Y>", ""), /line 4: this is not well-formed XML/],
    [horizons(short, { centre: "Sun (10)" }), /line 3: the centre is "Sun \(10\)"/],
    [horizons(short).replace("ICRF", "FK4/B1950"), /the frame "FK4\/B1950"/],
    [horizons(short).replace("GEOMETRIC", "ASTROMETRIC"), /the output type is "ASTROMETRIC/],
    [horizons(short).replace("$$EOE", ""), /cut short/],
    [sscweb(short, "GSM"), /the frame "GSM"/],
    [stk(short, "CentralBody Mars", "EphemerisTimePosVel", inMetres), /the centre is "Mars"/],
    [stk(short, "CoordinateSystem B1950", "EphemerisTimePosVel", inMetres), /coordinate system "B1950"/],
    [formatOpm(SATELLITE), /one orbit.*--initial/],
  ])("case %#", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

describe("what longarc writes reads back", () => {
  test("an OPM keeps the trajectory, the force model and the covariance", () => {
    const { orbit } = fit(observed("world-map.txt"), { initial: { ...ORBIT }, method: "full", orbits: 30 });
    const back = orbitIn(formatOpm(orbit));
    expect(back.model).toEqual(orbit.model);
    expect(
      worstTimeS(propagate(back, { orbits: 50 }).perigees, propagate(orbit, { orbits: 50 }).perigees),
    ).toBeLessThan(0.02);
    // These three do not depend on the frame, which the OPM changes to J2000.
    for (const k of [0, 1, 5])
      expect(back.covariance.matrix[k][k] / orbit.covariance.matrix[k][k]).toBeCloseTo(1, 4);
  });

  test("an OPM's areas and mass give the force coefficients", () => {
    const spacecraft =
      "MASS = 1000 [kg]\nSOLAR_RAD_AREA = 10\nSOLAR_RAD_COEFF = 1.3\nDRAG_AREA = 10\nDRAG_COEFF = 2.2\n";
    const { model } = orbitIn(formatOpm(SATELLITE).replace(/^USER_DEFINED.*\n/gm, "") + spacecraft);
    expect([model.srpM2Kg, model.dragM2Kg]).toEqual([0.013, 0.022]);
  });

  test.each([2, -2])("an OEM of %i orbits holds them all", (orbits) => {
    const wanted = propagate(SATELLITE, { orbits }).perigees.sort((a, b) => a.orbit - b.orbit);
    const found = read([...formatOem(SATELLITE, { orbits })].join(""));
    expect(found).toHaveLength(2);
    expect(worstTimeS(found, wanted)).toBeLessThan(0.02);
  });
});
