import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { fit } from "../../../src/fit/fit.js";
import { InputError, openFile, parseOrbit, perigees, readSpaceWeather, survey } from "../../../src/index.js";
import { surveyPage } from "../../../src/report/pages/survey.js";
import { surveyCsv } from "../../../src/report/writers/survey-csv.js";
import { catalogueText, madeUp, stretch } from "../../support/catalogue.js";
import { scratchFolder } from "../../support/command.js";
import { madeUpRows, weatherCsv } from "../../support/space-weather.js";

vi.mock("../../../src/fit/fit.js", { spy: true });
beforeEach(() => void vi.mocked(fit).mockClear());

const path = scratchFolder();
const sourceOf = (...objects) => ({ name: "simulated.tle", content: catalogueText(...objects) });
const surveyOf = (objects, options = {}) =>
  survey([sourceOf(...objects)], { threads: 1, years: 0.1, ...options });
const fittedNumbers = () => vi.mocked(fit).mock.calls.map(([, options]) => options?.catalogueNumber);
const daysBetween = (from, to) => (Date.parse(to) - Date.parse(from)) / 864e5;
/** A transfer orbit with its perigee at about 130 km. */
const LOW_TRANSFER = { e: "6000000", motion: " 4.18300000", bstar: " 50000-3" };

describe("forecasts", () => {
  test("the simulated satellite's window holds its true re-entry, and a shorter survey sees none", async () => {
    const [row] = (await surveyOf([stretch(1, 20)], { years: 1 })).objects;
    expect(row).toMatchObject({
      object: "1",
      name: "SIMULATED HEO",
      converged: true,
      rough: false,
      sets: 20,
      probability: 1,
    });
    expect(daysBetween(row.reentry?.earliest, "2023-10-03")).toBeGreaterThan(0);
    expect(daysBetween("2023-10-02", row.reentry?.latest)).toBeGreaterThan(0);
    expect(daysBetween(row.reentry?.earliest, row.reentry?.latest)).toBeLessThan(30);
    expect((await surveyOf([stretch(1, 20)], { years: 0.3 })).objects[0]).toMatchObject({
      reentry: null,
      probability: 0,
    });
  });

  test("one or two sets give a rough forecast, sooner for a larger B*", async () => {
    const objects = [
      madeUp(1, LOW_TRANSFER),
      madeUp(2, { ...LOW_TRANSFER, bstar: " 20000-2" }),
      stretch(3, 38),
    ];
    const rows = (await surveyOf(objects, { years: 2 })).objects;
    for (const row of rows)
      expect(row).toMatchObject({ converged: false, rough: true, reason: expect.stringMatching(/too few/) });
    expect(daysBetween(rows[1].reentry?.time, rows[0].reentry?.time)).toBeGreaterThan(10);
    expect(daysBetween(rows[1].reentry?.earliest, rows[1].reentry?.latest)).toBeGreaterThan(10);
    expect(Math.abs(daysBetween(rows[2].reentry?.time, "2023-10-02"))).toBeLessThan(30);
    expect(fit).not.toHaveBeenCalled();
  });

  test("an orbit that has become round is followed from its last set", async () => {
    const early = madeUp(1, { ...LOW_TRANSFER, epoch: "23010.00000000" });
    const [row] = (
      await surveyOf([early, madeUp(1, { motion: "16.00000000", bstar: " 10000-2" })], { years: 1 })
    ).objects;
    expect(row).toMatchObject({ rough: true, sets: 2, lastSet: { e: 0.001 } });
    // From 270 km, with a Cd A/m of 0.013 m2/kg, it has some weeks.
    expect(daysBetween(row.lastSet?.epoch, row.reentry?.time)).toBeGreaterThan(5);
    expect(daysBetween(row.lastSet?.epoch, row.reentry?.time)).toBeLessThan(60);
  });
});

describe("the list", () => {
  test("the fit is the one that `fit` makes of the object alone", async () => {
    await surveyOf([stretch(1, 30), stretch(2, 33)], { folder: path("alone") });
    const alone = fit(perigees([sourceOf(stretch(1, 30))]).perigees, {
      name: "SIMULATED HEO",
      catalogueNumber: "1",
    });
    expect(JSON.parse(readFileSync(path("alone/orbits/1.json"), "utf8"))).toEqual(
      JSON.parse(JSON.stringify(alone.orbit)),
    );
  });

  test("each failure costs one object, which is listed with its reason", async () => {
    vi.mocked(fit).mockImplementationOnce(() => {
      throw new TypeError("a planted bug");
    });
    const damaged = madeUp(4).map(([name, first, second]) => [name, first, second.slice(0, 40)]);
    const underground = madeUp(3, { e: "7000000", motion: "10.00000000" });
    const onWarning = vi.fn();
    const result = await surveyOf([stretch(1, 34), stretch(2, 34), underground, damaged, madeUp(5)], {
      onWarning,
    });
    expect(result.objects).toMatchObject([
      { converged: false, rough: true, probability: 0, reason: expect.stringMatching(/a planted bug/) },
      { converged: true, rough: false, probability: 0 },
      {
        converged: false,
        probability: null,
        reason: expect.stringMatching(/no forecast: the orbit starts below/),
      },
      {
        lastSet: null,
        probability: null,
        reason: expect.stringMatching(/none of its records.*simulated.tle/),
      },
      { sets: 0, probability: null, reason: expect.stringMatching(/not eccentric enough/) },
    ]);
    expect(onWarning).toHaveBeenCalledWith(expect.stringMatching(/skipped a record/));
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  });

  test("an object is stale if it stops long before the others, and one misdated set makes none so", async () => {
    const others = Array.from({ length: 12 }, (_, k) => madeUp(10 + k));
    const onWarning = vi.fn();
    const { objects } = await surveyOf(
      [stretch(1, 20, 26), stretch(2, 39), ...others, madeUp(99, { epoch: "24140.00000000" })],
      { onWarning },
    );
    expect(objects.filter(({ stale }) => stale)).toMatchObject([{ object: "1", converged: true }]);
    expect(onWarning).toHaveBeenCalledWith(expect.stringMatching(/misdated/));
  });

  test("overlapping snapshots, in any order and packed or not, give what one file gives", async () => {
    const whole = await surveyOf([stretch(1, 32), stretch(2, 38)]);
    const packed = {
      name: "old.gz",
      content: gzipSync(catalogueText(stretch(2, 38), stretch(1, 32, 37).reverse())),
    };
    const repeats = Array.from({ length: 60 }, () => stretch(1, 35));
    expect(await survey([sourceOf(...repeats), packed], { threads: 1, years: 0.1 })).toEqual(whole);
  });

  test("`from` and `to` choose the sets, and the forecast runs from the last of them", async () => {
    const { objects, lastEpoch, until } = await surveyOf([stretch(1, 0)], {
      from: "2022-06-01",
      to: "2022-10-01",
    });
    expect(objects[0].sets).toBeGreaterThanOrEqual(5);
    expect(objects[0].sets).toBeLessThanOrEqual(6);
    expect(lastEpoch).toMatch(/^2022-09/);
    expect(daysBetween(lastEpoch, until)).toBeCloseTo(36.525);
  });

  test.each([
    [{ years: 0 }, /--years/],
    [{ threads: 0 }, /--threads/],
    [{ minEccentricity: 0 }, /--min-eccentricity/],
    [{ from: "2030-01-01" }, /no element set lies between/],
    [{ model: { srpM2Kg: -1 } }, /srpM2Kg/],
  ])("%j is refused", async (options, message) => {
    const error = await surveyOf([madeUp(1)], options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  test("text from a file stays text in the page, the CSV and the files' names", async () => {
    const omm = {
      OBJECT_NAME: "=1+1 <img src=x>",
      OBJECT_ID: "../../up",
      EPOCH: "2023-05-20T00:00:00",
      MEAN_MOTION: 2,
      ECCENTRICITY: 0.7,
    };
    const angles = {
      INCLINATION: 63,
      RA_OF_ASC_NODE: 10,
      ARG_OF_PERICENTER: 270,
      MEAN_ANOMALY: 10,
      BSTAR: 0,
    };
    const source = { name: "omm.json", content: JSON.stringify([{ ...omm, ...angles }]) };
    const result = await survey([source], { threads: 1, years: 0.1, folder: path("names") });
    const page = surveyPage(result, { command: "", inputs: [], version: "", warnings: [] });
    expect(page).toContain("&lt;img src=x&gt;");
    expect(page).not.toMatch(/<img|NaN/);
    expect(surveyCsv(result)).toContain(`"'=1+1`);
    expect(readdirSync(path("names/orbits"))).toEqual([expect.stringMatching(/^object-[\w-]+\.json$/)]);
  });
});

describe("a second run in the same folder", () => {
  const before = [stretch(1, 26, 32), stretch(2, 26, 32), stretch(3, 31, 32)];
  async function again(name, objects, options = {}, first = {}, between = () => {}) {
    await surveyOf(before, { folder: path(name), ...first });
    between();
    vi.mocked(fit).mockClear();
    const result = await surveyOf(objects, { folder: path(name), ...options });
    const refitted = fittedNumbers();
    expect(result).toEqual(await surveyOf(objects, options));
    return refitted;
  }
  const weatherOf = (meanSfu) => ({
    model: {
      spaceWeather: readSpaceWeather({
        name: "sw.csv",
        content: weatherCsv(madeUpRows("2020-01-01", 1200, meanSfu)),
      }),
    },
  });

  test("fits nothing if nothing changed", async () => expect(await again("same", before)).toEqual([]));

  test("fits only the object with new sets, though they move the survey's dates", async () => {
    expect(await again("more", [...before, stretch(2, 32)], { years: 0.5 })).toEqual(["2"]);
  });

  test("fits all for another force model or other weather", async () => {
    expect(await again("model", before, { model: { gravityDegree: 4 } })).toEqual(["1", "2"]);
    expect(await again("weather", before, weatherOf(200), weatherOf(100))).toEqual(["1", "2"]);
  });

  test("does not refit when a new object reaches further back into the same weather", async () => {
    expect(await again("older", [...before, stretch(4, 0, 1)], weatherOf(100), weatherOf(100))).toEqual([]);
  });

  test("makes again whatever is damaged", async () => {
    const damage = () => {
      writeFileSync(path("damaged/orbits/1.json"), "{");
      writeFileSync(
        path("damaged/.survey/2.json"),
        readFileSync(path("damaged/.survey/2.json"), "utf8").replace("true", "null"),
      );
    };
    expect(await again("damaged", before, {}, {}, damage)).toEqual(["1", "2"]);
    for (const number of ["1", "2", "3"])
      expect(
        parseOrbit(JSON.parse(readFileSync(path(`damaged/orbits/${number}.json`), "utf8"))).catalogueNumber,
      ).toBe(number);
  });

  test("takes away an orbit that the object no longer has", async () => {
    await again("gone", [...before, madeUp(3)]);
    expect(existsSync(path("gone/orbits/3.json"))).toBe(false);
  });

  test("never writes over an input", async () => {
    mkdirSync(path("inputs/orbits"), { recursive: true });
    const text = catalogueText(stretch(1, 39));
    const input = path("inputs/orbits/1.json", text);
    await expect(survey([openFile(input)], { folder: path("inputs") })).rejects.toThrow(/is an input/);
    expect(readFileSync(input, "utf8")).toBe(text);
  });
});
