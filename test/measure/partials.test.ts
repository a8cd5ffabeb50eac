// Every row of H, against central differences of the measurement's own residuals.
import fc from "fast-check";
import { expect, test } from "vitest";
import { geodeticFromJ2000 } from "../../src/astro/geodesy.js";
import { basisVector } from "../../src/astro/linear-algebra.js";
import { formatUtc } from "../../src/astro/time.js";
import { compose, rotation } from "../../src/astro/vector.js";
import { measurementsFrom } from "../../src/measure/from-observations.js";
import { DEFAULT_MODEL as model } from "../../src/orbit/model.js";
import { displaced, stateAtPerigee } from "../../src/propagate/perigee-state.js";

const REVOLUTIONS = 9;
const STEPS = [0.1, 0.1, 0.01, 1e-5, 1e-5, 1e-5];
const angle = fc.double({ min: 0, max: 6.28, noNaN: true });
const perigees = fc
  .tuple(angle, angle, angle, fc.integer({ min: 6600, max: 20000 }))
  .map(([a, b, c, radiusKm]) => ({
    ttS: 6e8,
    periodS: 43000,
    radiusKm,
    axes: compose(rotation("z", a), rotation("x", b), rotation("z", c)),
  }));

/** Each kind of record, as it would be of that very perigee, with the quantities that it must give. */
function recordsOf(perigee) {
  const stateJ2000 = stateAtPerigee(perigee, model);
  const place = geodeticFromJ2000(stateJ2000.positionKm, perigee.ttS, model);
  const [time, { radiusKm }] = [formatUtc(perigee.ttS, 6), perigee];
  const elementSet = {
    fromEpochS: 100,
    revolutions: REVOLUTIONS,
    spanS: REVOLUTIONS * perigee.periodS,
    bstar: 0,
  };
  return [
    [{ time }, ["time"]],
    [{ orbit: 1, radiusKm }, ["radius"]],
    [{ time, heightKm: place.heightKm }, ["time", "radius"]],
    [{ time, latitudeDeg: place.latitudeDeg }, ["time", "latitude"]],
    [{ time, ...place }, ["time", "radius", "along", "across"]],
    [
      { time, radiusKm, stateJ2000, kind: "tle", elementSet },
      ["spacing", "time", "radius", "along", "across", "roll"],
    ],
  ];
}

test("each row, by each coordinate of each perigee that it depends on", () => {
  fc.assert(
    fc.property(perigees, (perigee) => {
      const referenceWith = (moved, change) => ({
        model,
        horizonTtS: Infinity,
        perigee(count = 0) {
          const own = { ...perigee, ttS: perigee.ttS + count * perigee.periodS };
          return count === moved ? displaced(own, change) : own;
        },
      });
      for (const [record, quantities] of recordsOf(perigee)) {
        const [measurement] = measurementsFrom([record], model);
        const rows = measurement.rows(referenceWith(null, null));
        expect(rows.map(({ quantity }) => quantity)).toEqual(quantities);
        for (const { residual } of rows) expect(Math.abs(residual)).toBeLessThan(1e-5);
        for (const moved of [0, REVOLUTIONS])
          STEPS.forEach((step, k) => {
            const [below, above] = [-step, step].map((size) =>
              measurement.rows(referenceWith(moved, basisVector(6, k, size))),
            );
            rows.forEach(({ quantity, partials }, i) => {
              const stated = partials.find(({ revolutions }) => revolutions === moved)?.row[k] ?? 0;
              const central = (below[i].residual - above[i].residual) / (2 * step);
              expect(Math.abs(stated - central), `${quantity} by ${k}`).toBeLessThan(
                1e-5 * Math.max(1, Math.abs(central)),
              );
            });
          });
      }
    }),
    { numRuns: 25 },
  );
});
