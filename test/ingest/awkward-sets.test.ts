// Simulated histories, catalogues and messages of kinds that have tripped other tools. cases.json gives each one's authority.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  elementSets,
  formatOmm,
  formatTle,
  lifetime,
  openFile,
  passes,
  propagate,
  survey,
} from "../../src/index.js";
import { COMMAND } from "../support/command.js";

const FOLDER = "fixtures/awkward-sets";
const CASES = JSON.parse(readFileSync(`${FOLDER}/cases.json`, "utf8"));
const file = (name) => openFile(`${FOLDER}/${name}`);
const run = (args, node = []) =>
  spawnSync(process.execPath, [...node, COMMAND, ...args], { cwd: FOLDER, encoding: "utf8", maxBuffer: 1e9 });
const secondsApart = (a, b) => Math.abs(Date.parse(a) - Date.parse(b)) / 1000;

function expectAgreement(wanted, found, toleranceS) {
  if (typeof wanted === "string") return expect(secondsApart(wanted, found)).toBeLessThanOrEqual(toleranceS);
  if (typeof wanted === "number") return expect(Math.abs(found / wanted - 1)).toBeLessThan(0.05);
  if (Array.isArray(wanted)) expect(found).toHaveLength(wanted.length);
  for (const [key, value] of Object.entries(wanted)) expectAgreement(value, found[key], toleranceS);
}

test.each(CASES.filter(({ right }) => !right))("$name", ({ args, refusal, says, toleranceS, ...wanted }) => {
  const { status, stdout, stderr } = run([...args, "--json"]);
  expect(status).toBe(refusal ? 2 : 0);
  if (refusal ?? says)
    return expect((stderr + stdout).replaceAll(args[1], "")).toMatch(new RegExp(refusal ?? says, "i"));
  const result = JSON.parse(stdout);
  expectAgreement(
    wanted.passes ?? wanted.perigees,
    result.passes ?? result.perigees.map(({ time }) => time),
    toleranceS,
  );
});

test.each(["two-objects-id-unknown.json", "two-objects-one-stand-in-number.3le"])(
  "%s is two objects, and the low one comes down",
  async (name) => {
    const { objects } = await survey([file(name)], { years: 0.5, threads: 1 });
    expect(objects.map((row) => [row.name, row.reentry !== null]).sort()).toEqual([
      ["SIM PAYLOAD", false],
      ["SIM STAGE", true],
    ]);
  },
);

test("a catalogue's decay date is the survey's, unless it is after --to", async () => {
  const rowOf = async (to?) =>
    (await survey([file("listed-as-decayed.json")], { years: 0.2, threads: 1, to })).objects.find(
      ({ object }) => object === "91235",
    );
  expect([await rowOf(), await rowOf("2024-03-10")]).toMatchObject([
    { probability: 1, reentry: { time: expect.stringMatching(/^2024-03-20/) } },
    { reentry: null },
  ]);
});

test("the designator goes out as it came in", () => {
  const series = elementSets(file("one-set.3le"), { orbits: 2 });
  expect(formatOmm(series)).toMatch(/OBJECT_ID += 2019-902B/);
  expect(formatTle(series).split("\n")[1].slice(9, 17)).toBe("19902B  ");
});

test("a series of sets comes with the advice for programs that keep one, and that advice gives one", () => {
  const args = [
    "propagate",
    "one-set.3le",
    "--from",
    "2024-03-01",
    "--until",
    "2024-03-15",
    "--format",
    "tle",
  ];
  expect(run(args).stderr).toMatch(/Gpredict.*one set.*--every-days/);
  expect(run([...args, "--every-days", "14"]).stdout.match(/^1 /gm)).toHaveLength(1);
});

test("too many track points are refused, within 512 MB", () => {
  const { args } = CASES.find(({ name }) => name === "passes-point-limit");
  expect(run([...args, "--json"], ["--max-old-space-size=512"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--step/),
  });
});

test("passes start at an element set's epoch, and not at its perigee", () => {
  const [first] = passes(file("default-start-after-epoch.3le"), {
    latitudeDeg: 52,
    longitudeDeg: 5,
    heightM: 20,
  }).passes;
  expect(secondsApart(first.set, "2024-03-02T10:58:25Z")).toBeLessThan(120);
});

test("a large B* is drag", () => {
  expect(
    secondsApart(
      propagate(file("large-bstar.3le"), { orbits: 47 }).perigees[46].time,
      "2024-03-04T18:40:42.167Z",
    ),
  ).toBeLessThan(60);
});

test("an OPM's drag coefficient of zero is meant", async () => {
  const { reentry, warnings } = await lifetime(file("opm-drag-coefficient-zero.opm"), {
    years: 3,
    samples: 0,
  });
  expect([reentry, warnings.join()]).toEqual([null, expect.stringMatching(/drag is off/)]);
});
