// What `reentry` starts from when it is given element sets.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { overwritten, renumbered } from "../../../scripts/validation/tle-records.js";
import { catalogueText, madeUp, stretch } from "../../support/catalogue.js";
import { longarc, longarcWithInput, scratchFolder } from "../../support/command.js";
import { secondsBetween } from "../../support/explorer.js";
import { DATA, hasRealData } from "../../support/real-data.js";

const path = scratchFolder();
const daysBetween = (later, earlier) => secondsBetween(later, earlier) / 86400;

function reentryOf(file, ...more) {
  const { stdout, stderr } = longarc("reentry", file, "--samples", "20", "--json", ...more);
  return { ...JSON.parse(stdout), stderr };
}
const fileOf = (...sets) => path("sets.tle", catalogueText(...sets));

describe("a simulated history", () => {
  const history = stretch(7, 24);

  test("keeps its fit when the last set is merely bad", () => {
    const [name, first, second] = history.at(-1);
    const bad = renumbered([name, first, overwritten(second, 17, "111.1111")], 7);
    const { reentry, stderr } = reentryOf(fileOf(history.with(-1, bad)));
    expect(stderr).toMatch(/Fitted the 16 element sets/);
    expect(Math.abs(daysBetween(reentry.time, "2023-10-02"))).toBeLessThan(30);
  });

  test("starts from the last set, in `survey` too, when the orbit has fallen since the fit", () => {
    const fallen = madeUp(7, {
      epoch: "23170.50000000",
      e: "0400000",
      motion: "15.40000000",
      bstar: " 50000-1",
    });
    const file = fileOf(history, fallen);
    const { reentry, stderr } = reentryOf(file);
    expect(stderr).toMatch(/used alone/);
    expect(stderr).not.toMatch(/holds longer/);
    const [row] = JSON.parse(longarc("survey", file, "--json").stdout).objects;
    expect(row.rough).toBe(true);
    for (const { time } of [reentry, row.reentry]) expect(time).toMatch(/^2023-06-(19|2\d)/);
  });

  const endingIn = (fields) => fileOf(history, madeUp(7, { epoch: "23170.50000000", ...fields }));

  test("starts from a last set that is near-circular, so the window cannot open before it", () => {
    const file = endingIn({ e: "0010000", motion: "16.20000000", bstar: " 50000-3" });
    const { reentry, warnings, stderr } = reentryOf(file);
    const life = JSON.parse(longarc("lifetime", file, "--samples", "20", "--json").stdout);
    for (const { earliest, time } of [reentry, life.reentry]) {
      expect(daysBetween(earliest, "2023-06-19T12:00:00Z")).toBeGreaterThan(0);
      // From 220 km, a satellite has days left.
      expect(daysBetween(time, "2023-06-19T12:00:00Z")).toBeLessThan(15);
    }
    expect(warnings).toContainEqual(expect.stringMatching(/near-circular.*2023-06-19T12:00:00Z/));
    expect(stderr).not.toMatch(/too ill-defined|holds longer/);
  });

  test("does not bring down a craft that has been raised to a round orbit", () => {
    const { reentry, probability } = reentryOf(endingIn({ e: "0001000", motion: " 1.00270000" }));
    expect([reentry, probability]).toEqual([null, 0]);
  });

  test("passes over a round set that drag cannot have led to, in `survey` too", () => {
    // Perigee would have risen from 140 km to 540.
    const file = fileOf(
      madeUp(7, { epoch: "23150.50000000", e: "3210755", motion: " 9.23714966", bstar: " 24853-2" }),
      madeUp(7, { epoch: "23170.50000000", e: "0012012", motion: "14.91813970" }),
    );
    const [row] = JSON.parse(longarc("survey", file, "--json").stdout).objects;
    for (const { time } of [reentryOf(file).reentry, row.reentry])
      expect(daysBetween(time, "2023-05-30")).toBeLessThan(90);
  });

  test("is fitted from standard input as from a file", () => {
    const { stdout } = longarcWithInput(catalogueText(history), "reentry", "-", "--samples", "20", "--json");
    expect(JSON.parse(stdout).reentry).toEqual(reentryOf(fileOf(history)).reentry);
  });
});

test("a set whose B* is zero is given some drag, unless --drag says otherwise", () => {
  const file = fileOf(madeUp(7, { e: "0400000", motion: "15.20000000", bstar: " 00000-0" }));
  const { reentry, warnings } = reentryOf(file);
  expect(daysBetween(reentry.time, "2023-05-20")).toBeLessThan(3 * 365);
  expect(warnings).toContainEqual(expect.stringMatching(/Cd A\/m is assumed to be/));
  expect(warnings).toContainEqual(expect.stringMatching(/A file would help/));
  expect(reentryOf(file, "--drag", "0", "--until", "2026-06-01").reentry).toBeNull();
});

describe.skipIf(!hasRealData)("a real history that runs into its last days", () => {
  test.each(["10059", "40426", "39730", "12159", "00879", "29669", "24715", "43540"])(
    "%s comes down within a day of the truth",
    (object) => {
      const cases = JSON.parse(readFileSync(`${DATA}/population/reentries.json`, "utf8"));
      const { reentry } = reentryOf(`${DATA}/population/tle/${object}.3le`);
      const truth = cases.find((item) => item.object === object).reentry;
      expect(Math.abs(daysBetween(reentry.time, truth))).toBeLessThan(1);
    },
  );
});
