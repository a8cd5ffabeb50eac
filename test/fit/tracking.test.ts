import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { STATIONS, simulatedTracking, trackingTrial } from "../../scripts/validation/simulated-tracking.js";
import { norm, subtract } from "../../src/astro/vector.js";
import {
  explore,
  fit,
  openFile,
  parseOrbit,
  passes,
  propagate,
  reentry,
  residuals,
} from "../../src/index.js";
import { initialStateJ2000 } from "../../src/orbit/orbit.js";
import { movedTo } from "../../src/propagate/epoch.js";
import { longarc, scratchFolder } from "../support/command.js";
import { DATA, hasRealData } from "../support/real-data.js";

const path = scratchFolder();
const stations = [STATIONS];
const rms = (values) => Math.sqrt(values.reduce((total, value) => total + value ** 2, 0) / values.length);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const offArcsec = (rows) => rows.map((row) => Math.hypot(row.dRaArcsec, row.dDecArcsec));

test("simulated nights of far, Molniya and transfer orbits give the true orbit, with honest sigmas", () => {
  const trials = ["far", "molniya", "transfer"].flatMap((kind) =>
    Array.from({ length: 8 }, (_, k) => trackingTrial(kind, 100 + k, 2 + (k % 4))),
  );
  const converged = trials.filter(({ result }) => result.converged);
  expect(converged.length).toBeGreaterThanOrEqual(0.9 * trials.length);
  expect(converged.filter(({ isTrue }) => !isTrue)).toEqual([]);
  const sigmas = converged.flatMap(({ sigmasOff }) => sigmasOff);
  expect(sigmas.filter((off) => off < 2).length / sigmas.length).toBeGreaterThan(0.88);
  expect(median(sigmas)).toBeGreaterThan(0.4);
});

test("one night is too short to choose, and `explore` gives a family that holds the truth", () => {
  const { truth, source } = simulatedTracking("far", 3, 1);
  const result = fit([source], { stations });
  expect([result.converged, result.reason]).toEqual([false, expect.stringMatching(/too short/)]);
  const { members } = explore([source], undefined, { stations });
  const axesKm = members.map(({ orbit }) => orbit.elements.aKm);
  expect(Math.min(...axesKm)).toBeLessThan(truth.elements.aKm);
  expect(Math.max(...axesKm)).toBeGreaterThan(truth.elements.aKm);
  for (const { orbit } of [members[1], members.at(-1)])
    expect(rms(offArcsec(residuals([source], orbit, { stations }).tracking))).toBeLessThan(3);
});

describe("five nights of a Molniya orbit", () => {
  const { truth, source } = simulatedTracking("molniya", 7, 5);
  const lines = source.content.trim().split("\n");

  test("a blunder is rejected, and a night held back is predicted within its sigmas", () => {
    const spoilt = lines
      .with(
        5,
        lines[5].replace(/[^,]*$/, (dec) => Number(dec) + 0.01),
      )
      .join("\n");
    const { converged, tracking } = fit([{ name: "a.csv", content: spoilt }], {
      stations,
      fitUntil: lines.at(-1).slice(0, 10),
    });
    expect([converged, tracking.filter(({ role }) => role === "rejected").map(({ line }) => line)]).toEqual([
      true,
      [6],
    ]);
    const predicted = tracking.filter(({ role }) => role === "predicted");
    expect(predicted.length).toBeGreaterThan(2);
    expect(median(predicted.map((row) => row.mahalanobis))).toBeLessThan(2.5);
  });

  test.each(["off", "on"])(
    "with --drift %s, it mixes with perigee times, and the orbit file gives the same residuals",
    (drift) => {
      const times = propagate(truth, { orbits: 40 }).perigees.filter(({ orbit }) => orbit % 10 === 0);
      const table = { name: "perigees.csv", content: `time\n${times.map(({ time }) => time).join("\n")}\n` };
      const result = fit([source, table], { stations, drift });
      expect([result.converged, result.statistics.fitted.count, "history" in result.orbit]).toEqual([
        true,
        4,
        drift === "on",
      ]);
      expect(result.statistics.fitted.timeRmsS).toBeLessThan(1);
      const again = residuals([source], JSON.parse(JSON.stringify(result.orbit)), { stations }).tracking;
      expect(offArcsec(again)).toEqual(offArcsec(result.tracking).map((off) => expect.closeTo(off, 2)));
      expect(rms(offArcsec(again))).toBeLessThan(1.3);
    },
  );

  test("the ellipse that `passes` gives for a station's code holds the truth a week on", () => {
    const { orbit } = fit([source], { stations });
    const span = { stations, stepS: 3600, from: new Date(Date.parse(orbit.epoch) + 7 * 864e5).toISOString() };
    const [own, known] = [orbit, truth].map((one) =>
      passes(one, "SIM", span).passes.flatMap(({ track }) => track),
    );
    const sigmas = own.flatMap((point) => {
      const other = known.find(({ time }) => time === point.time);
      const eastDeg =
        (other?.rightAscensionDeg - point.rightAscensionDeg) *
        Math.cos((point.declinationDeg * Math.PI) / 180);
      return other
        ? (3600 * Math.hypot(eastDeg, other.declinationDeg - point.declinationDeg)) /
            point.uncertainty.semiMajorArcsec
        : [];
    });
    expect(sigmas.length).toBeGreaterThan(20);
    expect([median(sigmas) > 0.05, median(sigmas) < 3]).toEqual([true, true]);
  });

  test("the command reports each station, and draws the residuals along and across the track", () => {
    const { status, stdout } = longarc(
      "fit",
      path("a.csv", source.content),
      "--stations",
      path("s.csv", STATIONS.content),
      "--out",
      path("fit"),
    );
    expect([status, stdout]).toEqual([0, expect.stringMatching(/SIM +RA, Dec +\d+ .*arcsec.*converged/s)]);
    expect(readdirSync(path("fit"))).toEqual(
      expect.arrayContaining([
        "orbit.json",
        "residuals.csv",
        "tracking-along-track.svg",
        "tracking-across-track.svg",
        "trajectory.oem",
      ]),
    );
    expect(parseOrbit(JSON.parse(readFileSync(path("fit/orbit.json"), "utf8"))).elements.aKm).toBeCloseTo(
      movedTo(truth, fit([source], { stations }).orbit.epoch).elements.aKm,
      0,
    );
  });

  test("two objects' nights do not make one converged orbit", () => {
    const other = simulatedTracking("far", 1, 3).source.content.trim().split("\n").slice(1);
    const days = [...new Set(other.map((line) => line.slice(0, 10)))];
    const later = other.map(
      (line) =>
        new Date(Date.parse(lines[1].slice(0, 10)) + (1 + days.indexOf(line.slice(0, 10))) * 864e5)
          .toISOString()
          .slice(0, 10) + line.slice(10),
    );
    const content = [
      lines[0],
      ...lines.filter((line) => line.startsWith(lines[1].slice(0, 10))),
      ...later.slice(0, 6),
    ].join("\n");
    expect(fit([{ name: "a.csv", content }], { stations }).converged).toBe(false);
  });
});

describe.skipIf(!hasRealData)("real tracking", () => {
  const file = (name) => openFile(`${DATA}/tracking/${name}`);
  const lists = [file("ObsCodes.htm"), file("rovers.txt"), file("w3b-stations.csv")];

  test("2025-010D fits as Find_Orb's orbit does, and hits the Moon when JPL says", async () => {
    const { converged, tracking, orbit } = fit([file("2025-010D.psv")], {
      stations: lists,
      from: "2026-07-01",
    });
    expect([
      converged,
      ...["dRaArcsec", "dDecArcsec"].map((key) => rms(tracking.map((row) => row[key])) < 0.35),
    ]).toEqual([true, true, true]);
    const { lunarImpact } = await reentry(orbit, { threads: 1, samples: 100 });
    const jpl = "2026-08-05T06:35:40.000Z";
    expect(Math.abs(Date.parse(lunarImpact.time) - Date.parse(jpl))).toBeLessThan(30e3);
    expect([lunarImpact.earliest < jpl, lunarImpact.latest > jpl, lunarImpact.probability]).toEqual([
      true,
      true,
      1,
    ]);
  });

  test("its April and May predict its July", () => {
    const predicted = fit([file("2025-010D.psv")], {
      stations: lists,
      from: "2026-04-01",
      fitUntil: "2026-06-01",
    }).tracking.filter(({ role }) => role === "predicted");
    expect(median(offArcsec(predicted))).toBeLessThan(15);
    expect(predicted.filter((row) => row.mahalanobis < 2.5).length).toBeGreaterThan(0.85 * predicted.length);
  });

  test("W3B's ranges fit as Orekit's do, at its state", () => {
    const solve = "a,e,i,raan,argp,m,drag,biases,acceleration".split(",");
    const { tracking, orbit } = fit([file("w3b.tdm")], {
      stations: lists,
      initial: file("w3b-first-guess.json"),
      solve,
    });
    const ranges = tracking.filter(({ type, role }) => type === "range" && role === "fitted");
    expect([ranges.length >= 178, rms(ranges.map((row) => row.dRangeKm)) < 0.006]).toEqual([true, true]);
    expect(
      norm(subtract(initialStateJ2000(orbit).positionKm, [-40541.446, -9905.357, 206.777])),
    ).toBeLessThan(2);
  });
});

describe("options that a fit to tracking must not pass over", () => {
  const [source, list] = ["astrometry.psv", "stations.csv"].map((name) =>
    openFile(`fixtures/simulated/${name}`),
  );

  test("a prior on drag has it solved for, however high the perigee", () => {
    const { orbit } = fit([source], { stations: [list], priors: { drag: { value: 0.02, sigma: 0.001 } } });
    expect(orbit.model.dragM2Kg).toBeCloseTo(0.02, 3);
  });

  test("a sigma of perigee times is refused", () => {
    expect(() => fit([source], { stations: [list], sigmaTimeS: 1 })).toThrow(/are of perigees/);
  });
});
