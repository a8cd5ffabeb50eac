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
import { basisVector, innerProduct, plus, zeros } from "../astro/linear-algebra.js";
import { apply, cross, dot, scale, transpose, unit, type Vec3 } from "../astro/vector.js";
import type { Model } from "../orbit/model.js";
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
import { elementSetBias, type ElementSetBias } from "./element-set-bias.js";
import { sharedPartials } from "./element-set-errors.js";
import { elementSetSpacing } from "./element-set-spacing.js";
import type { Measurement, Partials, ReferenceTrajectory, Row } from "./measurement.js";
import { noiseOfPerigee, type PerigeeQuantity } from "./sigmas.js";

/** What a record gives, whatever it is compared with. */
interface Observed {
  readonly observation: Observation;
  readonly ttS: number | null;
  /** J2000 unit vectors: to the perigee, and the orbit's pole. */
  readonly direction: Vec3 | null;
  readonly pole: Vec3 | null;
  readonly bias: ElementSetBias | null;
}

type Difference = Pick<Row, "residual" | "partials"> & { readonly quantity: PerigeeQuantity };

/** Observed minus computed, with no allowance for an element set's biases. */
function differencesOf(
  { observation, ttS, direction, pole }: Observed,
  perigee: PerigeeState,
  model: Model,
): Difference[] {
  const { stateJ2000, radiusKm, heightKm, latitudeDeg } = observation;
  const list: Difference[] = [];
  if (ttS !== null) list.push(inCoordinate("time", ttS - perigee.ttS));
  if (radiusKm != null) list.push(inCoordinate("radius", radiusKm - perigee.radiusKm));
  else if (heightKm != null) {
    const place = geodeticPlace(perigee, model);
    list.push({ quantity: "radius", residual: heightKm - place.heightKm, partials: place.heightPartials });
  }
  // Each angle is the small rotation about one of the perigee's axes that would remove it.
  if (direction) {
    // With no distance observed, the computed one turns the geodetic latitude into a direction.
    const own =
      (radiusKm ?? heightKm ?? stateJ2000)
        ? direction
        : directionOf(observation, ttS, model, perigee.radiusKm);
    const [up, forward, sideways] = apply(perigee.axes, own ?? direction);
    list.push(inCoordinate("along", Math.atan2(forward, up)));
    list.push(inCoordinate("across", -Math.atan2(sideways, Math.hypot(up, forward))));
  } else if (latitudeDeg != null) {
    const place = geodeticPlace(perigee, model);
    const residual = (latitudeDeg - place.latitudeDeg) * RAD_PER_DEG;
    list.push({ quantity: "latitude", residual, partials: place.latitudePartials });
  }
  if (pole)
    list.push(inCoordinate("roll", -Math.atan2(dot(pole, perigee.axes[1]), dot(pole, perigee.axes[2]))));
  return list;
}

function rowsOf(observed: Observed, reference: ReferenceTrajectory): Row[] {
  const { observation, bias } = observed;
  const perigee = reference.perigee();
  const { biasShares } = reference;
  const errors = bias && biasShares ? bias.shared() : [];
  const known = bias && (biasShares ? plus(bias.shortPeriod, 1, bias.tesseral().perigee) : bias.shortPeriod);
  const spacing = elementSetSpacing(observation, reference, bias);
  const rows = spacing ? [spacing] : [];
  for (const { quantity, residual, partials } of differencesOf(observed, perigee, reference.model)) {
    const noise = noiseOfPerigee(observation, quantity, perigee.periodS);
    const { row } = partials[0];
    const biases = zeros(errors.length);
    for (let k = 0; k < errors.length; k++) biases[k] = innerProduct(row, errors[k].perigee);
    rows.push({
      quantity,
      residual:
        residual -
        (known ? innerProduct(row, known) : 0) -
        (biasShares ? innerProduct(biases, biasShares) : 0),
      partials,
      noise,
      sharedPartials:
        observation.kind === "tle"
          ? sharedPartials(quantity, noise.isStated ? 0 : noise.sigma, biases)
          : undefined,
    });
  }
  return rows;
}

/** Its `rows` are in seconds, km and radians. */
export function perigeeMeasurement(
  observation: Observation,
  { ttS, roughTtS }: Pick<Measurement, "ttS" | "roughTtS">,
  ellipsoid: Ellipsoid,
): Measurement {
  const { stateJ2000, orbit, orbitIsCounted } = observation;
  const direction = directionOf(observation, ttS, ellipsoid);
  const pole = stateJ2000 ? unit(cross(stateJ2000.positionKm, stateJ2000.velocityKmS)) : null;
  const observed = { observation, ttS, direction, pole, bias: elementSetBias(observation, ttS) };
  const number = orbitIsCounted ? null : (orbit ?? null);
  const rows = (reference: ReferenceTrajectory): Row[] => rowsOf(observed, reference);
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

const inCoordinate = (quantity: keyof typeof PARTIALS, residual: number): Difference => ({
  quantity,
  residual,
  partials: PARTIALS[quantity],
});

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
