// The cases of fixtures/awkward/, through the command. Their results come from outside longarc.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { longarc } from "../support/command.js";
import { secondsBetween } from "../support/explorer.js";

const FOLDER = "fixtures/awkward";
const CASES = JSON.parse(readFileSync(`${FOLDER}/cases.json`, "utf8"));
const run = ([command, file, ...flags]) => longarc(command, `${FOLDER}/${file}`, ...flags, "--json");
const resultOf = (name) => JSON.parse(run(CASES.find((item) => item.name === name).args).stdout);

test.each(CASES.filter((item) => item.perigees))("$name", ({ args, perigees, toleranceS }) => {
  const found = JSON.parse(run(args).stdout).perigees;
  expect(found).toHaveLength(perigees.length);
  for (const [i, time] of perigees.entries())
    expect(Math.abs(secondsBetween(found[i].time, time))).toBeLessThanOrEqual(toleranceS);
});

test.each(CASES.filter((item) => item.refusal))("$name is refused", ({ args, refusal }) => {
  const { status, stderr } = run(args);
  expect(status).toBe(2);
  expect(stderr.replaceAll(args[1], "")).toMatch(new RegExp(refusal, "i"));
});

describe("the cases whose results are in words", () => {
  test("one TLE gives SGP4's rises, six days on", () => {
    const [, first, second] = resultOf("molniya-passes").passes;
    expect(Math.abs(secondsBetween(first.rise, "2024-03-16T06:00:16Z"))).toBeLessThan(30);
    expect(Math.abs(secondsBetween(second.rise, "2024-03-16T18:54:10Z"))).toBeLessThan(30);
  });

  test("a banner is no name", () => expect(resultOf("banner-as-name").name).toBe("90103"));

  test("perigee distances too small to be radii are heights", () => {
    expect(resultOf("table-perigee-km").perigees.map((row) => row.heightKm)).toEqual([583, 1264]);
  });
});

test("one TLE is warned of when it is followed for months, and not for days", () => {
  const warningOf = (orbits) => run(["propagate", "single-molniya.tle", "--orbits", orbits]).stderr;
  expect(warningOf("8")).toBe("");
  expect(warningOf("120")).toMatch(/one element set is used (59|60) days from its epoch/);
});
