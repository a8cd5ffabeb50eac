import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseUtc } from "../../../src/astro/time.js";
import { lifetime, reentry } from "../../../src/index.js";
import { longarc, scratchFolder } from "../../support/command.js";

const path = scratchFolder();
const HISTORY = readFileSync("fixtures/simulated/history.tle", "utf8");
const sets = HISTORY.match(/^.*\n1 .*\n2 .*\n/gm);
const TYPED = {
  version: 1,
  epoch: "2024-03-01T00:00:00Z",
  frame: "J2000",
  elements: { aKm: 24400, e: 0.7327, iDeg: 27, raanDeg: 10, argpDeg: 180, meanAnomalyDeg: 180 },
};

test.each([
  ["one TLE", { name: "one.tle", content: sets.at(-1) }, "2023-06-01"],
  ["a history", { name: "history.tle", content: HISTORY }, "2023-06-01"],
  ["a typed orbit that is silent about drag", TYPED, TYPED.epoch],
])("for %s, reentry and lifetime agree, and so does survey", async (_, input, from) => {
  const options = { samples: 40, threads: 1 };
  const windows = [(await reentry(input, options)).reentry, (await lifetime(input, options)).reentry];
  if (input.content) {
    const [{ reentry: window }] = JSON.parse(
      longarc("survey", path(input.name, input.content), "--json").stdout,
    ).objects;
    windows.push(window);
  }
  const leftS = windows.map(({ time }) => parseUtc(time) - parseUtc(from));
  const widthsS = windows.map(
    ({ earliest, latest }) => parseUtc(latest ?? "2100-01-01") - parseUtc(earliest),
  );
  expect(Math.max(...leftS) / Math.min(...leftS)).toBeLessThan(1.05);
  expect(Math.max(...widthsS) / Math.min(...widthsS)).toBeLessThan(1.5);
});

test("an assumed drag is announced, and one of zero is meant", async () => {
  const options = { samples: 2, threads: 1, until: "2024-04-01" };
  expect((await reentry(TYPED, options)).warnings.join()).toContain("is assumed to be 0.015");
  expect((await reentry({ ...TYPED, model: { dragM2Kg: 0 } }, options)).warnings.join()).toContain(
    "drag is off",
  );
});

test("--as-of sees nothing later, and gives a table and a figure of the window closing in", () => {
  const run = (file, ...flags) =>
    JSON.parse(longarc("reentry", file, "--samples", "20", "--json", ...flags).stdout);
  const { campaign, groundTrack } = run(
    path("all.tle", HISTORY),
    "--as-of",
    "2021-05-01,2023-06-01",
    "--out",
    path("out"),
  );
  const early = run(
    path("early.tle", sets.filter((set) => Number(/\n1 .{16}(\d{5})/.exec(set)[1]) < 21121).join("")),
  ).reentry;
  expect(early).toMatchObject(campaign[0].reentry);
  const [first, last] = campaign.map(
    ({ reentry: { earliest, latest } }) => parseUtc(latest) - parseUtc(earliest),
  );
  expect(last).toBeLessThan(first);
  expect(groundTrack.length).toBeGreaterThan(100);
  expect(readFileSync(path("out/campaign.svg"), "utf8")).toContain("95% window");
  expect(readFileSync(path("out/samples.csv"), "utf8")).toMatch(
    /speed_km_s,flight_path_angle_deg\n.*,1\d\.\d+,-/,
  );
});

test("--as-of hides later sets from a start on the last set too, and refuses what it cannot cut", async () => {
  const options = { samples: 2, threads: 1, until: "2021-06-01" };
  const [cut, whole] = [sets.slice(0, 2).join(""), HISTORY].map((content) => ({ name: "sets.tle", content }));
  expect((await reentry(whole, { ...options, asOf: ["2021-02-01"] })).fall).toEqual(
    (await reentry(cut, options)).fall,
  );
  await expect(reentry(whole, { asOf: ["2019-01-01"] })).rejects.toThrow(
    /no element set as early as 2019-01-01/,
  );
  await expect(reentry(TYPED, { asOf: ["2024-01-01"] })).rejects.toThrow(/needs a history/);
});
