import { describe, expect, test } from "vitest";
import { parseUtc } from "../../../src/astro/time.js";
import { fit, passes, propagate } from "../../../src/index.js";
import { Observer } from "../../../src/predict/passes/look-angles.js";
import { modern, observed, ORBIT, ROUGH, secondsBetween, worst } from "../../support/explorer.js";
import { track } from "../../support/formats.js";

const OLIFANTSFONTEIN = { latitudeDeg: -25.959, longitudeDeg: 28.248, heightM: 1544 };

describe("the paper's photographs", () => {
  test("at Olifantsfontein on 1968-03-27 at 18:24:26 it is sunlit, about 42 degrees up, in a dark sky", () => {
    // The paper's elements alone run five minutes ahead of its ephemeris by then, so the orbit is fitted to its tables.
    const { orbit } = fit(observed("published-perigees.csv"), { initial: ROUGH });
    const [pass] = passes(orbit, OLIFANTSFONTEIN, {
      from: "1968-03-27T17:00:00Z",
      to: "1968-03-27T20:00:00Z",
      stepS: 2,
    }).passes;
    const point = pass.track.find(({ time }) => time === "1968-03-27T18:24:26.000Z");
    expect(Math.abs(point.elevationDeg - 42)).toBeLessThan(1);
    expect([point.sunlit, point.sunElevationDeg < -18, point.visible]).toEqual([true, true, true]);
  });

  test("perigees fall on the five dates on which it was photographed", () => {
    const dates = propagate(ORBIT, { orbits: 190 }).perigees.map(({ time }) => time.slice(0, 10));
    expect(dates).toEqual(
      expect.arrayContaining(["1968-03-21", "1968-03-27", "1968-04-08", "1968-05-07", "1968-05-30"]),
    );
  });
});

describe("look angles", () => {
  const [perigee] = propagate(ORBIT, { orbits: 1 }).perigees;
  const seenFrom = (north, east) =>
    passes(
      ORBIT,
      { latitudeDeg: perigee.latitudeDeg + north, longitudeDeg: perigee.longitudeDeg + east, heightM: 0 },
      { from: perigee.time, to: perigee.time },
    ).passes[0].track[0];

  test("from below, it is overhead at its height, and its declination is the latitude", () => {
    expect(seenFrom(0, 0)).toMatchObject({
      elevationDeg: expect.closeTo(90, 2),
      rangeKm: expect.closeTo(perigee.heightKm, 2),
      declinationDeg: expect.closeTo(perigee.latitudeDeg, 0),
    });
  });

  test("azimuth runs from north through east", () => {
    expect(
      [seenFrom(0, -1), seenFrom(1, 0), seenFrom(0, 1)].map((point) => Math.round(point.azimuthDeg)),
    ).toEqual([90, 180, 270]);
  });

  test("overhead at Greenwich at J2000, right ascension is the sidereal time, 280.46 degrees, and the Sun is at its winter noon", () => {
    const angle = (280.46 * Math.PI) / 180;
    const ttS = parseUtc("2000-01-01T12:00:00Z");
    const point = new Observer({ latitudeDeg: 0, longitudeDeg: 0, heightM: 0 }, ORBIT.model).describe(
      { positionKm: [1e5 * Math.cos(angle), 1e5 * Math.sin(angle), 0], velocityKmS: [0, 0, 0] },
      ttS,
    );
    expect(point).toMatchObject({
      elevationDeg: expect.closeTo(90, 1),
      rightAscensionDeg: expect.closeTo(280.46, 1),
      sunElevationDeg: expect.closeTo(67, 0),
      visible: false,
      // The Sun is at 281.3 and -23.0 degrees, and the Moon at 222.5 and -10.9. A body at rest drifts west as the station goes east.
      phaseAngleDeg: expect.closeTo(157, 0),
      moonDistanceDeg: expect.closeTo(59.4, 0),
      raRateArcsecS: expect.closeTo(-1.025, 2),
    });
  });
});

test("no pass is skipped, and rise and set are those of a search second by second", () => {
  const orbit = modern({ aKm: 9000, e: 0.25 });
  const observer = new Observer(OLIFANTSFONTEIN, orbit.model);
  const rows = track(1, orbit, 1).map(({ ttS, positionKm }) => ({
    ttS,
    up: observer.sight(positionKm, ttS).elevationDeg > 10,
  }));
  const crossings = rows.filter((row, i) => i > 0 && row.up !== rows[i - 1].up).map((row) => row.ttS - 0.5);
  const found = passes(orbit, OLIFANTSFONTEIN, { to: "2020-03-02", minElevationDeg: 10 }).passes.flatMap(
    ({ rise, set }) => [rise, set],
  );
  const inside = found.filter((time) => secondsBetween(time, orbit.epoch) % 86400 > 0);
  expect([inside.length, crossings.length > 4]).toEqual([crossings.length, true]);
  expect(worst(inside.map((time, i) => parseUtc(time) - crossings[i]))).toBeLessThan(0.51);
});

test("passes before the epoch are found, and none after the impact", () => {
  expect(passes(modern({}), OLIFANTSFONTEIN, { from: "2020-02-01" }).passes[0].rise).toMatch(
    /^2020-02-0[12]/,
  );
  expect(passes(ORBIT, OLIFANTSFONTEIN, { from: "1968-08-01" })).toEqual({
    passes: [],
    warnings: [expect.stringContaining("meets the ground")],
  });
});
