import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { COMMAND, longarc, scratchFolder } from "../support/command.js";
import { fixture } from "../support/explorer.js";

const path = scratchFolder();
const FIT = ["fit", fixture("published-perigees.csv"), "--initial", fixture("rough-orbit.json")];

test("a fit that fails leaves nothing of the last run or of a killed one, and all of the user's own files", () => {
  expect(longarc(...FIT, "--out", path("used")).status).toBe(0);
  const own = ["notes.txt", "campaign.svg", "residuals-old.csv", "tracking.csv", "alternative-2.json"];
  for (const name of [...own, ".orbit.json.999999999.part"]) path(`used/${name}`, "mine");
  path("used/alternative-3.json", readFileSync(path("used/orbit.json"), "utf8"));
  path("used/innovations-time.svg", '<svg><rect class="paper"/></svg>');
  const wrong = path(
    "wrong.csv",
    "time\n1965-06-04T07:58:57Z\n1965-06-11T00:00:00Z\n1965-06-14T09:00:00Z\n1965-06-23T00:00:00Z\n",
  );
  expect(longarc(...FIT.with(1, wrong), "--method", "trend", "--out", path("used")).status).toBe(3);
  expect(readdirSync(path("used")).sort()).toEqual(
    [
      ...own,
      "orbit.json",
      "report.html",
      "residuals-height.svg",
      "residuals-time.svg",
      "residuals.csv",
    ].sort(),
  );
});

test("a prediction that is written beside its own input leaves the fit's files there", () => {
  longarc(...FIT, "--out", path("shared"));
  for (let again = 0; again < 2; again++)
    expect(
      longarc("passes", path("shared/orbit.json"), "--station", "0,0", "--out", path("shared")).status,
    ).toBe(0);
  expect(readdirSync(path("shared"))).toEqual(
    expect.arrayContaining(["orbit.opm", "report.html", "residuals-time.svg", "passes.csv"]),
  );
});

test("another format's ephemeris is cleared, but not a user's file of the same name", () => {
  const run = (format) =>
    longarc(
      "propagate",
      fixture("orbit.json"),
      "--orbits",
      "1",
      "--format",
      format,
      "--out",
      path("formats"),
    );
  const left = () =>
    readdirSync(path("formats"))
      .filter((name) => !name.endsWith(".svg"))
      .sort();
  run("elements");
  path("formats/world-map.txt", "My own listing");
  run("states");
  expect(left()).toEqual(["perigees.csv", "states.csv", "world-map.txt"]);
});

test("an --out that cannot be used is refused before the files are read, and one that can is not made in vain", () => {
  mkdirSync(path("a"));
  for (const folder of [path("a/file", "text"), path("a/file/inside")])
    expect(longarc("fit", path("missing.csv"), "--out", folder)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/cannot write.*not a folder/),
    });
  expect([longarc("fit", path("missing.csv"), "--out", path("new")).status, existsSync(path("new"))]).toEqual(
    [2, false],
  );
});

test("states are streamed as JSON in little memory, and too many are refused at once", () => {
  const args = [
    "propagate",
    "fixtures/awkward-sets/oem-close-rows.json",
    "--format",
    "states",
    "--json",
    "--orbits",
  ];
  const { status, stdout } = spawnSync(
    process.execPath,
    ["--max-old-space-size=48", COMMAND, ...args, "1500"],
    { encoding: "utf8", maxBuffer: 1e9 },
  );
  expect([status, JSON.parse(stdout).states.length > 1e5]).toEqual([0, true]);
  expect(longarc(...args, "90000", "--step", "1")).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/--step/),
  });
});
