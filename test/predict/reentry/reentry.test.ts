import { describe, expect, test } from "vitest";
import { rms } from "../../../src/astro/statistics.js";
import { fit, reentry, residuals } from "../../../src/index.js";
import { drawOrbits } from "../../../src/predict/forecast/monte-carlo.js";
import { changed, modern, observed, ORBIT, secondsBetween } from "../../support/explorer.js";

const predict = (orbit, options = {}) => reentry(orbit, { threads: 1, ...options });
const GRAZING = modern({ aKm: 24400, e: 1 - 6488 / 24400, iDeg: 7, argpDeg: 178 }, { dragM2Kg: 0.1 });

test("Explorer 28 crosses 100 km within a minute of the independent result, near 0.1 N 79.2 E", async () => {
  const { reentry: found, warnings } = await predict(ORBIT, { samples: 100 });
  expect(Math.abs(secondsBetween(found.time, "1968-07-04T23:30:20Z"))).toBeLessThan(60);
  expect(found).toMatchObject({
    latitudeDeg: expect.closeTo(0.1, 1),
    longitudeDeg: expect.closeTo(79.2, 1),
    candidates: [{ orbit: 194, probability: 1 }],
  });
  expect(warnings).toEqual([expect.stringMatching(/no covariance, so the samples assume/)]);
  expect(secondsBetween(found.latest, found.earliest)).toBeGreaterThan(60);
});

describe("samples", () => {
  const rows = observed("world-map.txt").slice(0, 44);
  const { orbit } = fit(rows, { initial: ORBIT, method: "full" });

  test("have the fit's sigmas, and still fit the data", () => {
    const drawn = drawOrbits(orbit, 2000, 3, 2);
    orbit.covariance.parameters.slice(0, 6).forEach((key, k) => {
      expect(
        rms(drawn.map(({ elements }) => elements[key] - orbit.elements[key])) /
          Math.sqrt(orbit.covariance.matrix[k][k]),
      ).toBeCloseTo(1, 1);
    });
    for (const sample of drawn.slice(0, 10))
      expect(residuals(rows, sample).statistics.predicted.timeRmsS).toBeLessThan(1);
  });

  test("spread drag by a factor of 2 at one sigma", () => {
    expect(
      rms(drawOrbits(GRAZING, 2000, 1, 2).map(({ model }) => Math.log2(model.dragM2Kg / 0.1))),
    ).toBeCloseTo(1, 1);
  });

  test("give a window that holds the simulation's true end", async () => {
    const [{ reentry: found }, { reentry: truth }] = [
      await predict(orbit, { samples: 60 }),
      await predict(ORBIT),
    ];
    expect(found.earliest < truth.time && truth.time < found.latest).toBe(true);
  });

  test("give each candidate revolution its share", async () => {
    const { reentry: found, points } = await predict(GRAZING, { samples: 24 });
    expect(found.candidates.length).toBeGreaterThan(3);
    for (const { orbit: number, probability } of found.candidates)
      expect(probability).toBe(points.filter((point) => point.orbit === number).length / 24);
  });
});

describe("it says so", () => {
  test("when there is no re-entry before --until", async () => {
    const { reentry: found, warnings } = await predict(ORBIT, { until: "1967-01-01" });
    expect([found, warnings[0]]).toEqual([
      null,
      expect.stringMatching(/no re-entry through 100 km before 1967-01-01/),
    ]);
  });

  test("when perigees are low but drag is off", async () => {
    const { warnings } = await predict(changed(GRAZING, {}, { dragM2Kg: 0 }), { until: "2020-04-01" });
    expect(warnings).toContainEqual(expect.stringMatching(/drag is off/));
  });

  test("when some samples outlast --until, and leaves the window open", async () => {
    const { time } = (await predict(GRAZING, { samples: 1 })).reentry;
    const until = new Date(Date.parse(time) + 6e4).toISOString();
    const { reentry: found, warnings, probability } = await predict(GRAZING, { samples: 24, until });
    expect([found.latest, probability > 0 && probability < 1]).toEqual([null, true]);
    expect(warnings).toContainEqual(expect.stringMatching(/% of the samples come down/));
  });
});

test.each([
  [{ samples: 100001 }, /100,000/],
  [{ altitudeKm: 500 }, /starts below 500 km/],
  [{ until: "1960-01-01" }, /after the orbit's epoch/],
  [{ seed: 0.5 }, /whole number/],
])("%j is refused", async (options, message) => {
  await expect(predict(ORBIT, options)).rejects.toThrow(message);
});
