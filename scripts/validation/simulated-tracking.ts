// Simulated astrometry from one station over a few nights, and whether `fit` finds the orbit with no first guess.
import { randomLcg } from "d3-random";
import { DAY_S, LIGHT_KM_S, RAD_PER_DEG } from "../../src/astro/constants.js";
import { fixedFromJ2000 } from "../../src/astro/frames.js";
import { anglesOfDeg, fixedFromGeodetic, WGS84 } from "../../src/astro/geodesy.js";
import { skyValue } from "../../src/astro/sky.js";
import { formatUtc, parseUtc } from "../../src/astro/time.js";
import { add, apply, dot, norm, scale, subtract, transpose, unit } from "../../src/astro/vector.js";
import { fit, parseOrbit, type Fit, type Orbit, type Source } from "../../src/index.js";
import { ComputedOrbit } from "../../src/propagate/computed-orbit.js";
import { movedTo } from "../../src/propagate/epoch.js";
import { KINDS, type Kind } from "./simulated-tables.js";
import { gaussianFrom } from "./simulation.js";

/** The fit is told neither. */
const NOISE_ARCSEC = { white: 0.7, nightly: 0.3 };
const PLACE = { latitudeDeg: 32, longitudeDeg: -110, heightKm: 2 };
export const STATIONS: Source = {
  name: "stations.csv",
  content: "station,lat,lon,height_m\nSIM,32,-110,2000\n",
};

/** Each night has three to six positions over 10 to 40 minutes, above 15 degrees in a dark sky. A third of the nights are cloudy. */
export function simulatedTracking(
  kind: Kind,
  seed: number,
  nights: number,
): { truth: Orbit; source: Source } {
  const gaussian = gaussianFrom(seed);
  const uniform = randomLcg(Math.abs(1e3 * gaussian()) % 1);
  const within = ([low, high]: readonly number[]): number => low + (high - low) * uniform();
  for (;;) {
    const [lowKm, highKm] = [KINDS[kind].perigee, kind === "far" ? [80000, 330000] : KINDS[kind].apogee].map(
      (range) => 6378 + within(range),
    );
    const startTtS = parseUtc("2024-01-01T19:20:00Z") + DAY_S * Math.floor(within([0, 365]));
    const truth = parseOrbit({
      version: 1,
      epoch: formatUtc(startTtS),
      frame: "J2000",
      elements: {
        aKm: (lowKm + highKm) / 2,
        e: (highKm - lowKm) / (highKm + lowKm),
        iDeg: within(KINDS[kind].iDeg),
        raanDeg: within([0, 360]),
        argpDeg: within(kind === "molniya" ? [250, 290] : [0, 360]),
        meanAnomalyDeg: within([90, 270]),
      },
      model: {
        gravityDegree: 8,
        gravityOrder: 8,
        srpM2Kg: within([0.005, 0.04]),
        dragM2Kg: within([0.005, 0.03]),
        atmosphere: "calibrated-3",
      },
    });
    const computed = new ComputedOrbit(truth);
    const sighting = (ttS: number): number[] | null => {
      const siteKm = apply(transpose(fixedFromJ2000(ttS)), fixedFromGeodetic(PLACE, WGS84));
      const [state, sunKm] = [computed.stateAt(ttS), skyValue("sun", ttS)];
      if (!state) return null;
      const sightKm = subtract(state.positionKm, siteKm);
      const isSeen = dot(unit(sightKm), unit(siteKm)) > 0.26 && dot(unit(sunKm), unit(siteKm)) < -0.2;
      const heliocentricKmS = add(state.velocityKmS, subtract(sunKm, skyValue("sun", ttS + 1)));
      return isSeen
        ? anglesOfDeg(subtract(sightKm, scale(heliocentricKmS, norm(sightKm) / LIGHT_KM_S)))
        : null;
    };

    const rows: string[] = [];
    let seen = 0;
    for (let night = 0; night < 3 * nights && seen < nights; night++) {
      const [count, spanS] = [Math.floor(within([3, 7])), within([600, 2400])];
      const starts = Array.from({ length: 36 }, (_, k) => startTtS + night * DAY_S + 2400 * k).filter(
        (ttS) => sighting(ttS) && sighting(ttS + spanS),
      );
      if (starts.length === 0 || uniform() < 1 / 3) continue;
      const [fromTtS, offsets] = [starts[Math.floor(within([0, starts.length]))], [gaussian(), gaussian()]];
      for (let k = 0; k < count; k++) {
        const ttS = Math.round(fromTtS + (spanS * k) / (count - 1));
        const angles = sighting(ttS);
        const errorsDeg = offsets.map(
          (offset) => (NOISE_ARCSEC.nightly * offset + NOISE_ARCSEC.white * gaussian()) / 3600,
        );
        if (angles)
          rows.push(
            `${formatUtc(ttS)},SIM,${(angles[0] + errorsDeg[0] / Math.cos(angles[1] * RAD_PER_DEG) + 360) % 360},${angles[1] + errorsDeg[1]}`,
          );
      }
      seen++;
    }
    if (seen === nights)
      return {
        truth,
        source: { name: "simulated.csv", content: `time,station,ra_deg,dec_deg\n${rows.join("\n")}\n` },
      };
  }
}

export interface TrackingTrial {
  readonly result: Fit;
  /** Whether a is within 1% of the truth, or within four of its sigmas, and the plane within a degree. */
  readonly isTrue: boolean;
  /** Each element's error in its own sigmas; empty with no covariance. */
  readonly sigmasOff: number[];
}

export function trackingTrial(kind: Kind, seed: number, nights: number): TrackingTrial {
  const { truth, source } = simulatedTracking(kind, seed, nights);
  const result = fit([source], { stations: [STATIONS] });
  const { epoch, elements, covariance } = result.orbit;
  const known = (movedTo(truth, epoch) as Orbit).elements;
  const errors = (["aKm", "e", "iDeg", "raanDeg", "argpDeg", "meanAnomalyDeg"] as const).map((key) => {
    const error = Math.abs(elements[key] - known[key]);
    return key.endsWith("Deg") ? Math.min(error, 360 - error) : error;
  });
  const sigmasOff = covariance ? errors.map((error, k) => error / Math.sqrt(covariance.matrix[k][k])) : [];
  return { result, isTrue: (errors[0] < 0.01 * known.aKm || sigmasOff[0] < 4) && errors[2] < 1, sigmasOff };
}
