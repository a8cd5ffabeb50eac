import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { mjdFromDate } from "../../src/astro/calendar.js";
import { FIRST_TT_S, LAST_TT_S } from "../../src/astro/sky.js";
import { formatUtc, parseUtc, taiMinusUtcS, ttFromDay } from "../../src/astro/time.js";
import { UTC_ERAS } from "../../src/astro/utc-table.js";
import { REFERENCE, secondsBetween, worst } from "../support/explorer.js";

describe("UTC against the US Naval Observatory's table", () => {
  test.each([
    [1969, 7.054002],
    [1970, 8.000082],
    [1972, 10],
    [2000, 32],
    [2017, 37],
    [2090, 37],
  ])("TAI - UTC on 1 January %i is %f s", (year, offsetS) => {
    expect(taiMinusUtcS(mjdFromDate(year, 1, 1))).toBeCloseTo(offsetS, 7);
  });

  test("J2000 is 11:58:55.816 UTC", () => {
    expect(formatUtc(0)).toBe("2000-01-01T11:58:55.816Z");
  });

  test("the other scales lead UTC by their defined amounts", () => {
    const lead = (scale) => ttFromDay("UTC", 58909, 0) - ttFromDay(scale, 58909, 0);
    expect(worst([lead("TAI") - 37, lead("TT") - 69.184, lead("GPS") - 18])).toBeLessThan(1e-6);
    // Two months after perihelion, TDB - TT is 1.657 ms times the sine of 56 degrees.
    expect(lead("TDB") - lead("TT")).toBeCloseTo(0.00138, 4);
  });

  test("elapsed time across the drifting years matches the independent reference to its millisecond", () => {
    expect(
      worst(REFERENCE.map((row) => secondsBetween(row.time, "1965-05-29T12:07:00Z") - row.elapsed_s)),
    ).toBeLessThan(0.0011);
  });
});

describe("leap seconds and bad dates", () => {
  test("2016 ended in a leap second", () => {
    expect(formatUtc(parseUtc("2016-12-31T23:59:60.5Z"))).toBe("2016-12-31T23:59:60.500Z");
    expect(secondsBetween("2017-01-01T00:00:00Z", "2016-12-31T23:59:59Z")).toBe(2);
    expect(parseUtc("2017-01-01T00:59:60+01:00")).toBe(parseUtc("2016-12-31T23:59:60Z"));
  });

  test("rounding carries into the next day", () => {
    expect(formatUtc(parseUtc("2019-12-31T23:59:59.9996Z"))).toBe("2020-01-01T00:00:00.000Z");
    expect(formatUtc(parseUtc("2016-12-31T23:59:59.9996Z"))).toBe("2016-12-31T23:59:60.000Z");
  });

  test.each([
    "1969-02-30",
    "2015-12-31T23:59:60Z",
    "2020-13-01",
    "2020-01-01T25:00:00Z",
    "2020-01-01T10:60:00Z",
    "yesterday",
  ])("%s is refused", (text) => {
    expect(() => parseUtc(text)).toThrow(/is not a/);
  });
});

describe("an instant survives a round trip through text to a microsecond", () => {
  const roundTrip = (ttS) => void expect(Math.abs(parseUtc(formatUtc(ttS, 7)) - ttS)).toBeLessThan(1e-6);

  test("anywhere from 1950 to 2100", () => {
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 1e9 }), (n) =>
        roundTrip(FIRST_TT_S + (n / 1e9) * (LAST_TT_S - FIRST_TT_S)),
      ),
      { numRuns: 2000 },
    );
  });

  test("on both sides of every step in UTC", () => {
    for (const { startMjd } of UTC_ERAS.slice(1)) {
      for (const offsetS of [-1.5, -0.5, -0.04, -1e-3, 0, 1e-3, 0.04, 0.5])
        roundTrip(ttFromDay("UTC", startMjd, 0) + offsetS);
    }
  });
});
