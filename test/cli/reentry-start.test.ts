// What `reentry` starts from when it is given element sets.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { overwritten, renumbered } from "../../scripts/validation/tle-records.js";
import { catalogueText, madeUp, stretch } from "../support/catalogue.js";
import { longarc, scratchFolder } from "../support/command.js";
import { secondsBetween } from "../support/explorer.js";
import { DATA, hasRealData } from "../support/real-data.js";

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
});

test("a set whose B* is zero is given some drag, unless --drag says otherwise", () => {
  const file = fileOf(madeUp(7, { e: "0400000", motion: "15.20000000", bstar: " 00000-0" }));
  const { reentry, warnings } = reentryOf(file);
  expect(daysBetween(reentry.time, "2023-05-20")).toBeLessThan(3 * 365);
  expect(warnings).toContainEqual(expect.stringMatching(/B\* tells no drag/));
  expect(reentryOf(file, "--drag", "0", "--until", "2026-06-01").reentry).toBeNull();
});

describe.skipIf(!hasRealData)("a real history that runs into its last days", () => {
  test.each(["10059", "40426", "39730", "12159", "00879"])(
    "%s comes down within a day of the truth",
    (object) => {
      const cases = JSON.parse(readFileSync(`${DATA}/population/reentries.json`, "utf8"));
      const { reentry } = reentryOf(`${DATA}/population/tle/${object}.3le`);
      const truth = cases.find((item) => item.object === object).reentry;
      expect(Math.abs(daysBetween(reentry.time, truth))).toBeLessThan(1);
    },
  );
});
