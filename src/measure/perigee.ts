// The measurement of a perigee passage: its time, distance and direction, as far as the source gives them.
import { RAD_PER_DEG } from "../astro/constants.js";
import { fixedFromJ2000 } from "../astro/frames.js";
import {
  fixedFromGeodetic,
  geodeticFromFixed,
  localFromFixed,
  meridianRadiusKm,
  type Ellipsoid,
  type Geodetic,
} from "../astro/geodesy.js";
import { basisVector, innerProduct, plus } from "../astro/linear-algebra.js";
import { present } from "../astro/statistics.js";
import { apply, cross, dot, scale, transpose, unit, type Vec3 } from "../astro/vector.js";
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
import { elementSetBias } from "./element-set-bias.js";
import { sharedPartials } from "./element-set-errors.js";
import { elementSetSpacing } from "./element-set-spacing.js";
import type { Measurement, Partials, ReferenceTrajectory, Row } from "./measurement.js";
import { noiseOfPerigee, type PerigeeQuantity } from "./sigmas.js";

/** Its `rows` are in seconds, km and radians. */
export function perigeeMeasurement(
  observation: Observation,
  { ttS, roughTtS }: Pick<Measurement, "ttS" | "roughTtS">,
  ellipsoid: Ellipsoid,
): Measurement {
  const { stateJ2000, radiusKm, heightKm, latitudeDeg, orbit, orbitIsCounted } = observation;
  const direction = directionOf(observation, ttS, ellipsoid);
  const pole = stateJ2000 && unit(cross(stateJ2000.positionKm, stateJ2000.velocityKmS));

  const bias = elementSetBias(observation, ttS);

  function rows(reference: ReferenceTrajectory): Row[] {
    const perigee = reference.perigee();
    const { biasShares = [] } = reference;
    const errors = bias && reference.biasShares ? bias.shared() : [];
    const tesseral = bias && reference.biasShares && bias.tesseral().perigee;
    const known = bias && (tesseral ? plus(bias.shortPeriod, 1, tesseral) : bias.shortPeriod);
    const list = present([elementSetSpacing(observation, reference, bias)]);
    const add = (quantity: PerigeeQuantity, residual: number, partials: Partials[]): void => {
      const noise = noiseOfPerigee(observation, quantity, perigee.periodS);
      const shortPeriod = known ? innerProduct(partials[0].row, known) : 0;
      const biases = errors.map((error) => innerProduct(partials[0].row, error.perigee));
      const sharedSigma = noise.isStated ? 0 : noise.sigma;
      list.push({
        quantity,
        residual: residual - shortPeriod - innerProduct(biases, biasShares),
        partials,
        noise,
        sharedPartials:
          observation.kind === "tle" ? sharedPartials(quantity, sharedSigma, biases) : undefined,
      });
    };
    if (ttS !== null) add("time", ttS - perigee.ttS, PARTIALS.time);
    if (radiusKm != null) add("radius", radiusKm - perigee.radiusKm, PARTIALS.radius);
    else if (heightKm != null) {
      const place = geodeticPlace(perigee, reference.model);
      add("radius", heightKm - place.heightKm, place.heightPartials);
    }
    // Each angle is the small rotation about one of the perigee's axes that would remove it.
    if (direction) {
      // With no distance observed, the computed one turns the geodetic latitude into a direction.
      const own =
        (radiusKm ?? heightKm ?? stateJ2000)
          ? direction
          : directionOf(observation, ttS, reference.model, perigee.radiusKm);
      const [up, forward, sideways] = apply(perigee.axes, own ?? direction);
      add("along", Math.atan2(forward, up), PARTIALS.along);
      add("across", -Math.atan2(sideways, Math.hypot(up, forward)), PARTIALS.across);
    } else if (latitudeDeg != null) {
      const place = geodeticPlace(perigee, reference.model);
      add("latitude", (latitudeDeg - place.latitudeDeg) * RAD_PER_DEG, place.latitudePartials);
    }
    if (pole) add("roll", -Math.atan2(dot(pole, perigee.axes[1]), dot(pole, perigee.axes[2])), PARTIALS.roll);
    return list;
  }

  const number = orbitIsCounted ? null : (orbit ?? null);
  return { observation, ttS, roughTtS, number, hasDirection: direction !== null, rows };
}

const coordinate = (place: number): Partials[] => [{ revolutions: 0, row: basisVector(ORBIT_SIZE, place) }];

/** These quantities are the perigee's own coordinates. */
const PARTIALS = {
  time: coordinate(TIME),
  radius: coordinate(RADIUS),
  along: coordinate(ALONG),
  across: coordinate(ACROSS),
  roll: coordinate(ROLL),
};

/** The J2000 unit vector to the observed perigee. `likelyKm` stands in for a distance that was not observed. */
export function directionOf(
  observation: Observation,
  ttS: number | null,
  ellipsoid: Ellipsoid,
  likelyKm = ellipsoid.earthRadiusKm,
): Vec3 | null {
  const { stateJ2000, latitudeDeg, longitudeDeg, radiusKm } = observation;
  if (stateJ2000) return unit(stateJ2000.positionKm);
  if (ttS === null || latitudeDeg == null || longitudeDeg == null) return null;
  const heightKm = observation.heightKm ?? (radiusKm ?? likelyKm) - ellipsoid.earthRadiusKm;
  const fixedKm = fixedFromGeodetic({ latitudeDeg, longitudeDeg, heightKm }, ellipsoid);
  return unit(apply(transpose(fixedFromJ2000(ttS)), fixedKm));
}

/** The height changes by the displacement along the ellipsoid's normal, and the latitude by that to the north. */
function geodeticPlace(
  { ttS, radiusKm, axes }: PerigeeState,
  ellipsoid: Ellipsoid,
): Geodetic & Record<"heightPartials" | "latitudePartials", Partials[]> {
  const toFixed = fixedFromJ2000(ttS);
  const place = geodeticFromFixed(apply(toFixed, scale(axes[0], radiusKm)), ellipsoid);
  const [, north, normal] = localFromFixed(place);
  const along = (fixed: Vec3, factor: number): Partials[] => {
    const [up, forward, sideways] = apply(axes, apply(transpose(toFixed), fixed));
    const row = basisVector(ORBIT_SIZE, RADIUS, factor * up);
    row[ACROSS] = -factor * radiusKm * sideways;
    row[ALONG] = factor * radiusKm * forward;
    return [{ revolutions: 0, row }];
  };
  const meridianKm = meridianRadiusKm(place.latitudeDeg, ellipsoid) + place.heightKm;
  return { ...place, heightPartials: along(normal, 1), latitudePartials: along(north, 1 / meridianKm) };
}
