import { readFileSync } from "node:fs";
import { coord, julian, nutation, precess, sidereal } from "astronomia";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LIGHT_KM_S, RAD_PER_DEG } from "../../src/astro/constants.js";
import { stateFromElements } from "../../src/astro/elements.js";
import { parseUtc, ttFromMjd } from "../../src/astro/time.js";
import { add, dot, norm, scale, subtract, unit } from "../../src/astro/vector.js";
import { sphericalAxes } from "../../src/astro/geodesy.js";
import { openFile } from "../../src/index.js";
import { readObservations } from "../../src/ingest/observations.js";
import { trackingMeasurement } from "../../src/measure/from-tracking.js";
import { refractionDeg } from "../../src/measure/troposphere.js";
import { DATA, hasRealData } from "../support/real-data.js";

const SITE = { latitudeDeg: 38.9, longitudeDeg: -77.07, heightM: 0 };
const TIME = "2024-02-13T03:00:00Z";
const measured = (type, values, more = {}) =>
  trackingMeasurement({
    type,
    values,
    ttS: parseUtc(TIME),
    station: "A",
    site: SITE,
    file: "f",
    line: 1,
    ...more,
  });

test("a star's azimuth and elevation are astronomia's, but for refraction", () => {
  const jd = julian.DateToJD(new Date(TIME));
  const mean = precess.position(new coord.Equatorial(1.2, 0.3), 2000, 2000 + (jd - 2451545) / 365.25, 0, 0);
  const [dPsi, dEps] = nutation.nutation(jd);
  const ecliptic = new coord.Equatorial(mean.ra, mean.dec).toEcliptic(nutation.meanObliquity(jd));
  const ofDate = new coord.Ecliptic(ecliptic.lon + dPsi, ecliptic.lat).toEquatorial(
    nutation.meanObliquity(jd) + dEps,
  );
  const { az, alt } = ofDate.toHorizontal(
    { lat: SITE.latitudeDeg * RAD_PER_DEG, lon: -SITE.longitudeDeg * RAD_PER_DEG },
    sidereal.apparent(jd),
  );
  const elevationDeg = alt / RAD_PER_DEG;
  const measurement = measured("azel", [
    az / RAD_PER_DEG + 180,
    elevationDeg + refractionDeg(elevationDeg, SITE),
  ]);
  const positionKm = add(
    measurement.site.positionKm,
    scale(sphericalAxes(1.2 / RAD_PER_DEG, 0.3 / RAD_PER_DEG)[0], 4e5),
  );
  for (const { residual } of measurement.rowsAt({ positionKm, velocityKmS: [0, 0, 0] }))
    expect(Math.abs(residual) * 3600).toBeLessThan(0.2);
});

test("refraction is that of Meeus's example 16.a, at radio wavelengths", () => {
  expect(60 * refractionDeg(0.5541, SITE) * (283 / 315)).toBeCloseTo(24.618, 2);
});

test("a range allows for the light time, by the way that its signal went", () => {
  const { site } = measured("range", [0]);
  const up = site.localFromJ2000[2];
  // Straight up, and receding at 3 km/s from a station that moves only sideways.
  const state = {
    positionKm: add(site.positionKm, scale(up, 3e5)),
    velocityKmS: add(site.velocityKmS, scale(up, 3)),
  };
  const rangeKm = (way, timeTag) =>
    -measured("range", [0], { path: { way, timeTag } }).rowsAt(state)[0].residual - 0.0024;
  const shiftKm = (3 * 3e5) / LIGHT_KM_S;
  expect([
    rangeKm("down", "receive"),
    rangeKm("twoWay", "receive"),
    rangeKm("twoWay", "transmit"),
    rangeKm("up", "receive"),
  ]).toEqual([-shiftKm, -shiftKm, shiftKm, 0].map((byKm) => expect.closeTo(3e5 + byKm, 3)));
  expect(-measured("rangeRate", [0]).rowsAt(state)[0].residual).toBeCloseTo(3 / (1 + 3 / LIGHT_KM_S), 4);
});

test("every row's partials are its finite differences", () => {
  const angle = fc.integer({ min: 0, max: 359 });
  fc.assert(
    fc.property(
      angle,
      angle,
      fc.constantFrom("radec", "azel", "range", "rangeRate"),
      (raanDeg, meanAnomalyDeg, type) => {
        const state = stateFromElements(
          { aKm: 40000, e: 0.6, iDeg: 50, raanDeg, argpDeg: 30, meanAnomalyDeg },
          398600.4418,
        );
        const { site } = measured("range", [0]);
        const [east, north, up] = site.localFromJ2000.map((axis) =>
          dot(axis, unit(subtract(state.positionKm, site.positionKm))),
        );
        fc.pre(up > 0.3 && up < 0.95);
        const [x, y, z] = unit(subtract(state.positionKm, site.positionKm));
        const values = {
          radec: [Math.atan2(y, x), Math.asin(z)],
          azel: [Math.atan2(east, north), Math.asin(up)],
        }[type]?.map((rad) => rad / RAD_PER_DEG);
        const measurement = measured(type, values ?? [0]);
        measurement.rowsAt(state).forEach(({ residual, byState }, i) => {
          const change = [0.3, -0.2, 0.1, 1e-5, 2e-5, -1e-5];
          const moved = {
            positionKm: add(state.positionKm, change.slice(0, 3)),
            velocityKmS: add(state.velocityKmS, change.slice(3)),
          };
          const linear = byState.reduce((total, partial, k) => total + partial * change[k], 0);
          const size = Math.hypot(...byState.map((partial, k) => partial * (k < 3 ? 0.4 : 3e-5)));
          expect(Math.abs(residual - measurement.rowsAt(moved)[i].residual - linear)).toBeLessThan(
            0.01 * size,
          );
        });
      },
    ),
  );
});

test.skipIf(!hasRealData)(
  "real astrometry of TESS lies 2.2 arcseconds from JPL's ephemeris, and ten without aberration",
  () => {
    const rows = readFileSync(`${DATA}/tracking/tess-positions.csv`, "utf8")
      .split("\n")
      .slice(2, -1)
      .map((line) => line.split(",").map(Number));
    const positionKm = (ttS) => {
      const place = (ttS - ttFromMjd("TT", rows[0][0] - 2400000.5)) / 3600;
      const near = [-3, -2, -1, 0, 1, 2, 3, 4].map((k) => Math.floor(place) + k);
      const weight = (k) =>
        near.reduce((product, j) => (j === k ? product : (product * (place - j)) / (k - j)), 1);
      return near.reduce((total, k) => add(total, scale(rows[k].slice(1), weight(k))), [0, 0, 0]);
    };
    const { tracking } = readObservations([openFile(`${DATA}/tracking/tess.obs`)], {
      stations: [openFile(`${DATA}/tracking/ObsCodes.htm`)],
      to: "2019-11-01",
    });
    const medianArcsec = (isAberrationRemoved) =>
      tracking
        .map((own) => {
          const state = {
            positionKm: positionKm(own.ttS),
            velocityKmS: subtract(positionKm(own.ttS + 0.5), positionKm(own.ttS - 0.5)),
          };
          return norm([
            ...trackingMeasurement({ ...own, isAberrationRemoved })
              .rowsAt(state)
              .map((row) => row.residual),
            0,
          ]);
        })
        .sort((a, b) => a - b)[tracking.length >> 1];
    expect(medianArcsec(false)).toBeLessThan(2.5);
    expect(medianArcsec(true)).toBeGreaterThan(7);
  },
);
