import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { AU_KM } from "../../src/astro/constants.js";
import { frameFromJ2000 } from "../../src/astro/frames.js";
import { FIRST_TT_S, LAST_TT_S, skyValue } from "../../src/astro/sky.js";
import { parseUtc, ttFromMjd } from "../../src/astro/time.js";
import { norm, subtract } from "../../src/astro/vector.js";
import { rowsOf, worst } from "../support/explorer.js";

const DE405 = rowsOf("fixtures/sun-moon-de405.csv");

test.each([
  ["sun", 100],
  ["moon", 0.2],
])("the %s is within %f km of JPL DE405", (body, limitKm) => {
  const missKm = (row) =>
    norm(
      subtract(
        skyValue(body, ttFromMjd("TDB", row.mjd_tdb)),
        ["x", "y", "z"].map((axis) => row[`${body}_${axis}_km`]),
      ),
    );
  expect(worst(DE405.map(missKm))).toBeLessThan(limitKm);
});

test.each([
  ["mars", "2003-08-27T09:51:00Z", 0.37272],
  ["venus", "2012-06-06T01:29:00Z", 0.2887],
  ["jupiter", "2022-09-26T02:00:00Z", 3.9526],
])("%s at its well-known close approach of %s is %f au away", (body, time, au) => {
  expect(norm(skyValue(body, parseUtc(time))) / AU_KM).toBeCloseTo(au, 3);
});

test("the tabulated pole is the true pole of the frames, from 1950 to 2100", () => {
  const times = Array.from({ length: 200 }, (_, i) => FIRST_TT_S + (i / 199) * (LAST_TT_S - FIRST_TT_S));
  expect(
    worst(times.map((ttS) => norm(subtract(skyValue("pole", ttS), frameFromJ2000("TOD", ttS)[2])))),
  ).toBeLessThan(1e-8);
});

test("the table is under 5 MB, and refuses a date outside it", () => {
  expect(statSync("fixtures/sky-table.bin").size).toBeLessThan(5e6);
  expect(() => skyValue("moon", parseUtc("1940-01-01"))).toThrow(
    /1940-01-01 is outside the Sun and Moon table/,
  );
});
