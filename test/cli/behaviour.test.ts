import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { COMMANDS } from "../../src/cli/commands/index.js";
import { COMMAND, longarc, scratchFolder } from "../support/command.js";
import { changed, fixture, ORBIT, textOf } from "../support/explorer.js";

const path = scratchFolder();
const [MAP, TABLE, GOOD, ROUGH] = [
  "world-map.txt",
  "published-perigees.csv",
  "orbit.json",
  "rough-orbit.json",
].map(fixture);

describe("fit --out", () => {
  const run = longarc("fit", MAP, "--initial", ROUGH, "--out", path("fit"));

  test("writes the files, and says what happened", () => {
    expect(run.status).toBe(0);
    expect(readdirSync(path("fit")).sort()).toEqual([
      "orbit.json",
      "orbit.opm",
      "report.html",
      "residuals-direction.svg",
      "residuals-height-fitted.svg",
      "residuals-height.svg",
      "residuals-time-fitted.svg",
      "residuals-time.svg",
      "residuals.csv",
      "trajectory.oem",
    ]);
    expect(run.stdout).toMatch(/correct a.*correct e.*Time residual \(s\) by orbit.*The fit converged/s);
  });

  test.each(["orbit.json", "orbit.opm"])("its %s is a valid input", (name) => {
    const { statistics } = JSON.parse(
      longarc("residuals", MAP, "--initial", path(`fit/${name}`), "--json").stdout,
    );
    expect(statistics.predicted.timeMaxS).toBeLessThan(3);
  });

  test("its OEM holds every observed perigee", () => {
    expect(
      JSON.parse(longarc("perigees", path("fit/trajectory.oem"), "--json").stdout).perigees,
    ).toHaveLength(120);
  });

  test("never writes over an input, even by another name", () => {
    const before = readFileSync(path("fit/report.html"), "utf8");
    symlinkSync(path("fit/orbit.json"), path("link.json"));
    expect(longarc("fit", TABLE, "--initial", path("link.json"), "--out", path("fit"))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("is an input"),
    });
    expect(readFileSync(path("fit/report.html"), "utf8")).toBe(before);
  });

  test("a seed gives the same re-entry on any number of threads, and another seed another", () => {
    const [one, three, other] = [
      ["1", "7"],
      ["3", "7"],
      ["1", "8"],
    ].map(([threads, seed]) =>
      longarc(
        "reentry",
        path("fit/orbit.json"),
        "--samples",
        "90", // Fewer would not be worth three threads.
        "--seed",
        seed,
        "--threads",
        threads,
        "--json",
      ),
    );
    expect([three.status, three.stdout === one.stdout, other.stdout === one.stdout]).toEqual([
      0,
      true,
      false,
    ]);
  });
});

test("no convergence is exit status 3, with the best orbit marked as such", () => {
  const wrong = path("wrong.json", JSON.stringify(changed(ORBIT, { raanDeg: 90 })));
  const { status, stdout } = longarc("fit", MAP, "--initial", wrong, "--json", "--out", path("failed"));
  expect([status, JSON.parse(stdout).converged]).toEqual([3, false]);
  expect(JSON.parse(readFileSync(path("failed/orbit.json"), "utf8")).name).toContain("NOT CONVERGED");
  expect(existsSync(path("failed/orbit.opm"))).toBe(false);
  expect(longarc("propagate", path("failed/orbit.json"), "--orbits", "1").stderr).toMatch(/did not converge/);
});

test("a fit that converges from a failed one's orbit drops the mark", () => {
  const start = path("marked.json", JSON.stringify({ ...ORBIT, name: "IMP 3 (NOT CONVERGED)" }));
  expect(JSON.parse(longarc("fit", TABLE, "--initial", start, "--json").stdout).orbit.name).toBe("IMP 3");
});

test("passes takes a station with hemispheres, and marks a pass that the span cuts", () => {
  const [lettered, signed] = ["25.9S,28.2W,1544", "-25.9,-28.2,1544"].map(
    (station) =>
      longarc("passes", GOOD, "--station", station, "--from", "1965-06-01T18:00", "--to", "1965-06-02T01:00")
        .stdout,
  );
  expect(lettered).toBe(signed);
  expect(signed).toMatch(/before 1965-06-01 18:00:00.*after 1965-06-02 01:00:00/s);
});

test("force-model flags override the orbit file", () => {
  const flags = ["--gravity", "8x2", "--srp", "2e-2", "--drag", "0.01", "--shadow", "--planets", "--no-sun"];
  const { orbit } = JSON.parse(
    longarc("residuals", TABLE, "--initial", GOOD, "--to", "1965-07-01", ...flags, "--json").stdout,
  );
  expect(orbit.model).toMatchObject({
    gravityDegree: 8,
    gravityOrder: 2,
    srpM2Kg: 0.02,
    dragM2Kg: 0.01,
    shadow: true,
    planets: true,
    sun: false,
    moon: true,
  });
});

test("negative values reach their flags", () => {
  const { members } = JSON.parse(
    longarc(
      "explore",
      TABLE,
      "--initial",
      GOOD,
      "--orbits",
      "10",
      "--vary",
      "srp",
      "--offsets",
      "-1e-3,0",
      "--json",
    ).stdout,
  );
  expect(members.map((member) => member.offset)).toEqual([-0.001, 0]);
});

test("propagate --out draws Figures 2 to 6, and its table reads back", () => {
  const { perigees } = JSON.parse(
    longarc("propagate", GOOD, "--orbits", "5", "--json", "--out", path("arc")).stdout,
  );
  expect(readdirSync(path("arc")).filter((name) => name.endsWith(".svg"))).toHaveLength(5);
  expect(
    JSON.parse(longarc("perigees", path("arc/perigees.csv"), "--json").stdout).perigees.map(
      (row) => row.time,
    ),
  ).toEqual(perigees.map((row) => row.time));
});

describe("a user's mistake gets one line that names the cause, and exit status 2", () => {
  test.each([
    [["perigees", path("empty", "")], /empty: the file is empty/],
    [["perigees", path("slope", textOf("world-map.txt").split("\n").slice(0, 20).join("\n"))], /no perigee/],
    [["perigees", path("missing")], /missing: it cannot be read: there is no such file/],
    [["perigees", "fixtures"], /it is a folder/],
    [
      ["propagate", path("key.json", textOf("orbit.json").replace("srpM2Kg", "srpM2kg")), "--orbits", "1"],
      /key.json: unknown key "srpM2kg".*"srpM2Kg"/,
    ],
    [
      ["propagate", path("open.json", textOf("orbit.json").replace("0.95251083", "1.2")), "--orbits", "1"],
      /must be below 1/,
    ],
    [
      [
        "fit",
        path("one.csv", textOf("published-perigees.csv").split("\n").slice(0, 2).join("\n")),
        "--initial",
        GOOD,
      ],
      /too few observations/,
    ],
    [["propagate", GOOD, "--orbits", "abc"], /--orbits is "abc"/],
    [["propagate", GOOD, "--orbits", "1", "--orbits", "2"], /more than once/],
    [["propagate", GOOD, "--orbits"], /orbits/],
    [["propagate", GOOD, "--orbit", "3"], /Did you mean --orbits\?/],
    [["propagate", GOOD, "--orbits", "1", "--moon=no"], /takes no value/],
    [["propagate", GOOD, "--until", "1969-02-30"], /--until: 1969-02-30 is not a date/],
    [["propagate", GOOD, "--orbits", "1", "--gravity", "20x20"], /gravityDegree is 20/],
    [["propagate", GOOD, "--orbits", "1", "--out", GOOD], /it is a file, not a folder/],
    [["residuals", MAP], /--initial/],
    [["passes", GOOD, "--station", "95,0,0"], /latitude/],
    [["fit"], /needs a file/],
    [["fitt", MAP], /Did you mean "fit"\?/],
    [[], /give a command/],
  ])("%j", (args, message) => {
    const { status, stdout, stderr } = longarc(...args);
    expect([status, stdout, stderr.trimEnd().split("\n").length]).toEqual([2, "", 1]);
    expect(stderr).toMatch(message);
  });
});

test.each(Object.keys(COMMANDS))("%s --help has an example", (name) => {
  expect(longarc(name, "--help")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(new RegExp(`Examples:\n.*\n +longarc ${name}`)),
  });
});

test("--version is the package's", () => {
  expect(longarc("--version").stdout.trim()).toBe(JSON.parse(readFileSync("package.json", "utf8")).version);
});

describe.skipIf(process.platform === "win32")("in a shell", () => {
  const LONG = ["propagate", GOOD, "--orbits", "190", "--format", "world-map"];

  test("a closed pipe is no fault", () => {
    const line = `set -o pipefail; "${process.execPath}" "${COMMAND}" ${LONG.join(" ")} | head -1`;
    expect(spawnSync("bash", ["-c", line], { encoding: "utf8" })).toMatchObject({
      status: 0,
      stderr: "",
      stdout: "# WORLD MAP  Explorer 28\n",
    });
  });

  test("Ctrl-C leaves no file behind, whole or half", async () => {
    const child = spawn(process.execPath, [COMMAND, ...LONG, "--out", path("cut")], { stdio: "ignore" });
    const isWriting = () =>
      existsSync(path("cut")) && readdirSync(path("cut")).some((name) => name.includes("world-map"));
    while (!isWriting() && child.exitCode === null) await setTimeout(10);
    child.kill("SIGINT");
    expect([await once(child, "exit"), readdirSync(path("cut"))]).toEqual([[130, null], []]);
  });
});
