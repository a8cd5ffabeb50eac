// The measurement of a perigee passage: its time, distance and direction, as far as the source gives them.
import { RAD_PER_DEG } from "../astro/constants.js";
import { fixedFromJ2000 } from "../astro/frames.js";
import { fixedFromGeodetic, geodeticFromFixed, type Ellipsoid } from "../astro/geodesy.js";
import { present } from "../astro/statistics.js";
import { apply, basisVector, cross, dot, scale, transpose, unit, type Vec3 } from "../astro/vector.js";
import type { Observation } from "../orbit/observation.js";
import {
  ACROSS,
  ALONG,
  ORBIT_SIZE,
  RADIUS,
  ROLL,
  TIME,
  type PerigeeState,
} from "../propagate/perigee-state.js";
import { elementSetSpacing } from "./element-set-spacing.js";
import type { Measurement, Partials, ReferenceTrajectory, Row } from "./measurement.js";
import { noiseOfPerigee, type PerigeeQuantity } from "./sigmas.js";

/** Its `rows` are in seconds, km and radians. */
export function perigeeMeasurement(
  observation: Observation,
  { ttS, roughTtS }: Pick<Measurement, "ttS" | "roughTtS">,
  ellipsoid: Ellipsoid,
): Measurement {
  const { stateJ2000, radiusKm, heightKm, orbit, orbitIsCounted } = observation;
  const direction = directionOf(observation, ttS, ellipsoid);
  const pole = stateJ2000 && unit(cross(stateJ2000.positionKm, stateJ2000.velocityKmS));

  function rows(reference: ReferenceTrajectory): Row[] {
    const perigee = reference.perigee();
    const list = present([elementSetSpacing(observation, reference)]);
    const add = (quantity: PerigeeQuantity, residual: number, partials = PARTIALS[quantity]): unknown =>
      list.push({
        quantity,
        residual,
        partials,
        noise: noiseOfPerigee(observation, quantity, perigee.periodS),
      });
    if (ttS !== null) add("time", ttS - perigee.ttS);
    if (radiusKm != null) add("radius", radiusKm - perigee.radiusKm);
    else if (heightKm != null) {
      const computed = geodeticHeight(perigee, reference.model);
      add("radius", heightKm - computed.heightKm, [{ revolutions: 0, row: computed.row }]);
    }
    // Each angle is the small rotation about one of the perigee's axes that would remove it.
    if (direction) {
      const [up, forward, sideways] = apply(perigee.axes, direction);
      add("along", Math.atan2(forward, up));
      add("across", -Math.atan2(sideways, Math.hypot(up, forward)));
    }
    if (pole) add("roll", -Math.atan2(dot(pole, perigee.axes[1]), dot(pole, perigee.axes[2])));
    return list;
  }

  const number = orbitIsCounted ? null : (orbit ?? null);
  return { observation, ttS, roughTtS, number, hasDirection: direction !== null, rows };
}

const own = (place: number): Partials[] => [{ revolutions: 0, row: basisVector(ORBIT_SIZE, place) }];

/** Each quantity is one of the perigee's own coordinates. */
const PARTIALS: Record<PerigeeQuantity, Partials[]> = {
  time: own(TIME),
  radius: own(RADIUS),
  along: own(ALONG),
  across: own(ACROSS),
  roll: own(ROLL),
};

/** The J2000 unit vector to the observed perigee. */
export function directionOf(observation: Observation, ttS: number | null, ellipsoid: Ellipsoid): Vec3 | null {
  const { stateJ2000, latitudeDeg, longitudeDeg, radiusKm } = observation;
  if (stateJ2000) return unit(stateJ2000.positionKm);
  const heightKm = observation.heightKm ?? (radiusKm == null ? null : radiusKm - ellipsoid.earthRadiusKm);
  if (ttS === null || latitudeDeg == null || longitudeDeg == null || heightKm === null) return null;
  const fixedKm = fixedFromGeodetic({ latitudeDeg, longitudeDeg, heightKm }, ellipsoid);
  return unit(apply(transpose(fixedFromJ2000(ttS)), fixedKm));
}

/** The height changes by the displacement along the ellipsoid's normal. */
function geodeticHeight(
  { ttS, radiusKm, axes }: PerigeeState,
  ellipsoid: Ellipsoid,
): { heightKm: number; row: number[] } {
  const toFixed = fixedFromJ2000(ttS);
  const place = geodeticFromFixed(apply(toFixed, scale(axes[0], radiusKm)), ellipsoid);
  const [latitudeRad, longitudeRad] = [place.latitudeDeg * RAD_PER_DEG, place.longitudeDeg * RAD_PER_DEG];
  const cos = Math.cos(latitudeRad);
  const normal: Vec3 = [cos * Math.cos(longitudeRad), cos * Math.sin(longitudeRad), Math.sin(latitudeRad)];
  const [up, forward, sideways] = apply(axes, apply(transpose(toFixed), normal));
  const row = basisVector(ORBIT_SIZE, RADIUS, up);
  row[ACROSS] = -radiusKm * sideways;
  row[ALONG] = radiusKm * forward;
  return { heightKm: place.heightKm, row };
}
