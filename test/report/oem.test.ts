import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { norm, subtract } from "../../src/astro/vector.js";
import { fit, formatOem, openFile, parseOrbit } from "../../src/index.js";
import { statesAt } from "../../src/propagate/computed-orbit.js";
import { fitFiles } from "../../src/report/files/fit.js";
import { longarc } from "../support/command.js";

const FOLDER = "fixtures/awkward-sets";
const MOLNIYA = parseOrbit({
  ...JSON.parse(readFileSync(`${FOLDER}/oem-close-rows.json`, "utf8")),
  model: { dragM2Kg: 0 },
});

const segmentsOf = (pieces) =>
  [...pieces]
    .join("")
    .split("META_START")
    .slice(1)
    .map((text) =>
      text.match(/^\d{4}-.*/gm).map((line) => {
        const [time, ...numbers] = line.split(" ");
        return { ttS: parseUtc(time), numbers: numbers.map(Number) };
      }),
    );

/** Hermite's polynomial through four rows, by divided differences on doubled nodes. */
function hermite(rows, ttS) {
  const nodes = rows.flatMap((row) => [row, row]);
  return [0, 1, 2].map((axis) => {
    const terms = nodes.map(({ numbers }) => numbers[axis]);
    for (let order = 1; order < 8; order++)
      for (let k = 7; k >= order; k--)
        terms[k] =
          order === 1 && k % 2
            ? nodes[k].numbers[3 + axis]
            : (terms[k] - terms[k - 1]) / (nodes[k].ttS - nodes[k - order].ttS);
    return terms.reduceRight((value, term, k) => value * (ttS - nodes[k].ttS) + term, 0);
  });
}

function worstKm(orbit, segments) {
  const probes = segments.flatMap((rows) =>
    rows.slice(1).map((row, k) => {
      const [ttS, first] = [(row.ttS + rows[k].ttS) / 2, Math.max(0, Math.min(rows.length - 4, k - 1))];
      return { ttS, positionKm: hermite(rows.slice(first, first + 4), ttS) };
    }),
  );
  const truth = statesAt(
    orbit,
    probes.map(({ ttS }) => ttS),
  );
  return Math.max(...probes.map(({ positionKm }, k) => norm(subtract(positionKm, truth[k].positionKm))));
}

test("any span has eight rows, none of which almost touch, and interpolates to 10 m", () => {
  const spanS = fc.oneof(fc.integer({ min: 5, max: 90000 }), fc.constantFrom(1800, 46532));
  fc.assert(
    fc.property(
      fc.integer({ min: 0, max: 40000 }),
      spanS,
      fc.constantFrom(undefined, 60, 100, 177),
      (startS, lengthS, stepS) => {
        const [from, until] = [startS, startS + lengthS].map((laterS) =>
          formatUtc(parseUtc(MOLNIYA.epoch) + laterS),
        );
        const [rows] = segmentsOf(formatOem(MOLNIYA, { from, until, stepS }));
        const steps = rows.slice(1).map(({ ttS }, k) => ttS - rows[k].ttS);
        expect(rows.length).toBeGreaterThanOrEqual(8);
        expect(
          Math.min(...steps.slice(1).map((step, k) => Math.min(step / steps[k], steps[k] / step))),
        ).toBeGreaterThan(0.15);
        expect(worstKm(MOLNIYA, [rows])).toBeLessThan(0.01);
      },
    ),
    {
      numRuns: 60,
      examples: [
        [0, 46532, undefined],
        [0, 1800, undefined],
      ],
    },
  );
});

test("a step that is too coarse is warned of, and the step that the warning offers holds", () => {
  const { stderr } = longarc(
    "propagate",
    `${FOLDER}/oem-close-rows.json`,
    "--orbits",
    "2",
    "--format",
    "oem",
    "--step",
    "600",
  );
  const stepS = Number(/too coarse.*Use (\d+) s/.exec(stderr)[1]);
  const worstAt = (own) => worstKm(MOLNIYA, segmentsOf(formatOem(MOLNIYA, { orbits: 6, stepS: own })));
  expect([worstAt(stepS) < 0.01, worstAt(1.6 * stepS) > 0.01]).toEqual([true, true]);
});

test("a fitted burn starts a segment, and both sides interpolate to 10 m", () => {
  const model = { gravityDegree: 0, sun: false, moon: false };
  const result = fit([openFile(`${FOLDER}/oem-across-burn.csv`)], {
    initial: openFile(`${FOLDER}/oem-across-burn.json`),
    method: "full",
    drift: "on",
    model,
  });
  const segments = segmentsOf(
    fitFiles(result, { command: "", inputs: [], version: "", warnings: [] }, "2024-04-01T00:00:00Z")[
      "trajectory.oem"
    ],
  );
  expect(segments.slice(1).map(([{ ttS }]) => formatUtc(ttS).slice(0, 13))).toEqual(["2024-03-08T11"]);
  expect(worstKm(result.orbit, segments)).toBeLessThan(0.01);
});

test("a planned burn starts one too", () => {
  const orbit = parseOrbit({
    ...MOLNIYA,
    model: {
      ...MOLNIYA.model,
      burns: [{ time: "2024-03-01T09:00:00Z", frame: "RTN", deltaVMS: [3, 40, -5] }],
    },
  });
  const segments = segmentsOf(formatOem(orbit, { orbits: 2 }));
  expect([segments.length, worstKm(orbit, segments) < 0.01]).toEqual([2, true]);
});

test("a sequential fit's OEM interpolates to 10 m, and says so if it covers only the end of its arc", () => {
  const result = fit([openFile("fixtures/simulated/history.tle")], { drift: "on" });
  const text = [
    ...fitFiles(result, { command: "", inputs: [], version: "", warnings: [] }, "2024-04-01T00:00:00Z")[
      "trajectory.oem"
    ],
  ].join("");
  expect(text).toMatch(/COMMENT This covers only the last 10 revolutions/);
  const [from, until] = [3, 5].map((k) => result.orbit.history.perigees[k].time);
  expect(worstKm(result.orbit, segmentsOf(formatOem(result.orbit, { from, until })))).toBeLessThan(0.01);
});
