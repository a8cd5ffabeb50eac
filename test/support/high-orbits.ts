import { parseOrbit } from "../../src/index.js";

/** An orbit by the heights of its perigee and apogee, at apogee on 1 March 2015 unless `angles` say otherwise. */
export function orbitBetween(perigeeKm, apogeeKm, angles = {}, model = {}) {
  const aKm = 6378.137 + (perigeeKm + apogeeKm) / 2;
  const e = (apogeeKm - perigeeKm) / (2 * aKm);
  const elements = { aKm, e, iDeg: 28, raanDeg: 0, argpDeg: 0, meanAnomalyDeg: 180, ...angles };
  return parseOrbit({ version: 1, epoch: "2015-03-01T00:00:00Z", frame: "J2000", elements, model });
}
