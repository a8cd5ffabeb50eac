// Tables that sample the path, and files with several things in them.
import { describe, expect, test } from "vitest";
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { dot, norm } from "../../src/astro/vector.js";
import { formatOpm, propagate, readOrbit, states } from "../../src/index.js";
import { readStart } from "../../src/estimate/first-orbit/from-file.js";
import { sampleStates } from "../../src/predict/ephemeris/ephemeris.js";
import { read, secondsBetween, worstTimeS } from "../support/explorer.js";
import {
  horizons,
  inMetres,
  oem,
  oemSegment,
  oemXml,
  OMM,
  SATELLITE,
  stateTable,
  stk,
  track,
  TRUE_PERIGEES,
} from "../support/formats.js";

const ROWS = track(120);
const orbitIn = (content) => readOrbit({ name: "input", content });
const rowsAt = (fromTtS, count, stepS) =>
  Array.from(
    sampleStates(SATELLITE, [fromTtS, fromTtS + (count - 1) * stepS], { stepS }),
    ({ ttS, stateJ2000 }) => ({ ttS, ...stateJ2000 }),
  );

function expectTrueTimes(found, limitS = 0.05) {
  expect(found).toHaveLength(2);
  expect(worstTimeS(found, TRUE_PERIGEES)).toBeLessThan(limitS);
}

describe("a table of states or positions gives the perigees between its rows", () => {
  test.each([
    ["time,x,y,z,vx,vy,vz", {}],
    ["Epoch (UTC),X [m],Y [m],Z [m],VX [m/s],VY [m/s],VZ [m/s]", { perKm: 1000 }],
    ["time,pos_x_m,pos_y_m,pos_z_m,vel_x,vel_y,vel_z", { perKm: 1000 }],
    ["# positions in metres\ntime,rx,ry,rz,x_dot,y_dot,z_dot", { perKm: 1000 }],
    ["time,x_km,y_km,z_km", { count: 3 }],
    [
      "Time (UTCG)   x (km)   y (km)   z (km)   vx (km/sec)   vy (km/sec)   vz (km/sec)",
      { delimiter: "   " },
    ],
    ["time x y z vx vy vz", { delimiter: " ", frame: "ITRF2014" }],
  ])("%s", (header, form) => {
    const found = read(stateTable(header, ROWS, form));
    expectTrueTimes(found);
    expect(found[0].latitudeDeg).toBeNull();
  });

  test.each([
    ["# frame: J2000\ntime,x,y,z,vx,vy,vz", {}],
    ["time,x_teme,y_teme,z_teme", { frame: "TEME", count: 3 }],
    ["time,ecef_x,ecef_y,ecef_z,ecef_vx,ecef_vy,ecef_vz", { frame: "ITRF2014" }],
    [
      `S.UTCGregorian  ${"X Y Z VX VY VZ".replace(/\w+/g, " S.EarthFixed.$&")}`,
      { frame: "ITRF2014", delimiter: "  " },
    ],
  ])("with a frame, and so a place: %s", (header, form) => {
    const found = read(stateTable(header, ROWS, form));
    expectTrueTimes(found);
    expect(found[0].longitudeDeg).toBeCloseTo(TRUE_PERIGEES[0].longitudeDeg, 1);
  });

  test("longarc's own states as JSON", () => {
    expectTrueTimes(read(JSON.stringify({ states: [...states(SATELLITE, { until: "2020-03-03" })] })));
  });

  test.each([
    [3600, 6],
    [7200, 6],
    [3600, 3],
    [7200, 3],
  ])("rows %i s apart, of %i numbers, give perigees within their stated sigmas", (stepS, count) => {
    const warnings = [];
    const text = stateTable(`time,${["x", "y", "z", "vx", "vy", "vz"].slice(0, count)}`, track(stepS), {
      count,
    });
    const found = read(text, { onWarning: (message) => warnings.push(message) });
    expectTrueTimes(found, 10);
    for (const [i, { time, radiusKm, sigmaTimeS, sigmaHeightKm }] of found.entries()) {
      expect(Math.abs(secondsBetween(time, TRUE_PERIGEES[i].time))).toBeLessThan(2 * sigmaTimeS);
      expect(Math.abs(radiusKm - TRUE_PERIGEES[i].radiusKm)).toBeLessThan(2 * sigmaHeightKm);
    }
    expect(warnings).toEqual([expect.stringContaining("too far apart to interpolate")]);
  });

  test("states at perigee are perigees", () => {
    const rows = TRUE_PERIGEES.map(({ time }) => rowsAt(parseUtc(time), 2, 1)[0]);
    expectTrueTimes(read(stateTable("time,x,y,z,vx,vy,vz", rows)));
  });

  test("of a list of events, only the perigees are taken", () => {
    const text =
      "time,event,height\n2020-01-01 00:00,Perigee,600\n2020-01-02 00:00,Apogee,90000\n2020-01-03 00:00,Perigee,610";
    expect(read(text).map((row) => row.heightKm)).toEqual([600, 610]);
  });

  test("it is an orbit only with a frame, and the remedy for that works", () => {
    const text = stateTable("time,x,y,z,vx,vy,vz", ROWS);
    expect(() => orbitIn(text)).toThrow(/"# frame: J2000"/);
    expectTrueTimes(propagate(orbitIn(`# frame: J2000\n${text}`), { orbits: 2 }).perigees);
  });

  test.each([
    [stateTable("time,x,y,z,vx_m_s,vy_m_s,vz_m_s", ROWS), /velocities are 0.001 times/],
    [stateTable("time,x,y,z", ROWS, { count: 3, perKm: 1000 }), /in metres/],
    [stateTable("# center: Moon\ntime,x,y,z", ROWS, { count: 3 }), /the centre is "Moon"/],
    [
      stateTable("S.UTCGregorian,S.LunaMJ2000Eq.X,S.LunaMJ2000Eq.Y,S.LunaMJ2000Eq.Z", ROWS, { count: 3 }),
      /the centre is "Luna/,
    ],
    [stateTable("time,x,y,z,vx,vy,vz", track(9 * 3600, SATELLITE, 6)), /too coarse/],
    ["time,a_km,e,mean_anomaly_deg\n2020-01-01 00:00,42000,0.8,131.2", /line 2: .*anomaly is 131.2 degrees/],
  ])("refused: case %#", (text, message) => expect(() => read(text)).toThrow(message));
});

describe("a perigee at the join of two segments is listed once", () => {
  const perigeeTtS = parseUtc(TRUE_PERIGEES[0].time);
  const cases = [-130, -70, -20, -0.3, 0, 0.3, 20, 70, 130].flatMap((joinS) =>
    [0, 120].map((gapS) => [joinS, gapS]),
  );

  test.each(cases)("the join %f s after it, with a gap of %i s", (joinS, gapS) => {
    const segments = [rowsAt(perigeeTtS + joinS - 1200, 11, 120), rowsAt(perigeeTtS + joinS + gapS, 11, 120)];
    const positions = (rows) =>
      stk(rows, "DistanceUnit km\nCoordinateSystem J2000", "EphemerisTimePos", (row) => row.positionKm);
    for (const text of [oem(...segments.map((rows) => oemSegment(rows))), segments.map(positions).join("")]) {
      const found = read(text);
      expect(found).toHaveLength(1);
      expect(Math.abs(secondsBetween(found[0].time, TRUE_PERIGEES[0].time))).toBeLessThan(0.5);
    }
  });
});

describe("joined files lose nothing", () => {
  const halves = [ROWS.slice(0, 700), ROWS.slice(700)];

  test.each([
    ["OEMs", (rows) => oem(oemSegment(rows))],
    ["OEMs as XML", oemXml],
    ["Horizons tables", horizons],
    ["answers of the Horizons API", (rows) => JSON.stringify({ result: horizons(rows) })],
    ["STK files", (rows) => stk(rows, "CoordinateSystem J2000", "EphemerisTimePosVel", inMetres)],
    ["tables of states", (rows) => stateTable("time,x,y,z,vx,vy,vz", rows)],
  ])("%s", (_, write) => expectTrueTimes(read(halves.map((rows) => write(rows)).join(""))));

  test("an OMM on either side of an OEM", () => {
    expect(read(OMM.kvn + oem(oemSegment(ROWS)))).toHaveLength(3);
    expect(read(oem(oemSegment(ROWS)) + OMM.kvn)).toHaveLength(3);
    expect(() => read(oem(oemSegment(ROWS, { id: "2021-002A" })) + OMM.kvn)).toThrow(/holds 2 objects/);
  });

  test.each([
    oem(oemSegment(ROWS.slice(0, 9)).replace("EARTH", "MOON"), oemSegment(ROWS)),
    horizons(ROWS) + horizons(ROWS.slice(0, 9), { centre: "Moon (301)" }),
  ])("a part about the Moon is skipped with a warning: case %#", (text) => {
    const warnings = [];
    expectTrueTimes(read(text, { onWarning: (message) => warnings.push(message) }));
    expect(warnings).toEqual([expect.stringMatching(/skipped this part.*the centre is "Moon/i)]);
  });

  test("Horizons tables of two targets are not mixed", () => {
    const text = horizons(ROWS) + horizons(halves[0]).replace("Sat (-1)", "Other (-2)");
    expect(() => read(text)).toThrow(/Choose one with --object/);
    expect(read(text, { object: "other" })).toHaveLength(1);
  });

  test("the latest state of an ephemeris is its last", () => {
    const { orbit } = readStart(
      { name: "input", content: oem(...halves.map((rows) => oemSegment(rows))) },
      {},
      Infinity,
    );
    expect(orbit.epoch).toBe(formatUtc(ROWS.at(-1).ttS));
  });
});

test("an OPM's covariance in a rotating frame has the frame's own motion added", () => {
  // Turning the whole orbit in its plane leaves a as it was. This error is such a turn, seen in the rotating frame.
  const orbit = orbitIn(oem(oemSegment(rowsAt(parseUtc(TRUE_PERIGEES[0].time) + 1500, 2, 60))));
  const keys = ["X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];
  const [{ positionKm, velocityKmS }] = states(orbit, { orbits: 1 });
  const climbKmS = dot(positionKm, velocityKmS) / norm(positionKm);
  const error = [0, 1, 0, 0, climbKmS / norm(positionKm), 0];
  const matrix = keys.flatMap((row, i) =>
    keys
      .slice(0, i + 1)
      .map((column, j) => `C${row}_${column} = ${error[i] * error[j] + (i === j ? 1e-20 : 0)}\n`),
  );
  const sigmaAKm = (frame) =>
    Math.sqrt(
      orbitIn(`${formatOpm(orbit)}COV_REF_FRAME = ${frame}\n${matrix.join("")}`).covariance.matrix[0][0],
    );
  expect(sigmaAKm("RSW_ROTATING")).toBeLessThan(0.01);
  expect(sigmaAKm("RSW_INERTIAL")).toBeGreaterThan(1);
});
