// A station's place among the stars, and the path of a signal between it and the satellite.
import { EARTH_MU_KM3_S2, EARTH_ROTATION_RAD_S, LIGHT_KM_S } from "../astro/constants.js";
import { fixedFromJ2000 } from "../astro/frames.js";
import { fixedFromGeodetic, localFromFixed, WGS84, type Ellipsoid } from "../astro/geodesy.js";
import {
  add,
  apply,
  compose,
  cross,
  dot,
  norm,
  rotation,
  scale,
  subtract,
  transpose,
  type Mat3,
  type State,
  type Vec3,
} from "../astro/vector.js";
import type { Station } from "../orbit/tracking.js";

/** A station at one instant, in J2000. UT1 is taken as UTC, which can misplace it by 400 m. */
export class Site {
  readonly positionKm: Vec3;
  readonly velocityKmS: Vec3;
  /** Its rows are east, north and up. */
  readonly localFromJ2000: Mat3;

  constructor(
    readonly station: Station,
    readonly ttS: number,
    private readonly ellipsoid: Ellipsoid = WGS84,
    private readonly toFixed = fixedFromJ2000(ttS),
  ) {
    const fixedKm = fixedFromGeodetic({ ...station, heightKm: station.heightM / 1000 }, ellipsoid);
    this.positionKm = apply(transpose(toFixed), fixedKm);
    this.velocityKmS = cross(scale(toFixed[2], EARTH_ROTATION_RAD_S), this.positionKm);
    this.localFromJ2000 = compose(localFromFixed(station), toFixed);
  }

  /** Turned about the same pole, so that the two differ by no rounding of the time. */
  after(laterS: number): Site {
    const toFixed = compose(rotation("z", EARTH_ROTATION_RAD_S * laterS), this.toFixed);
    return new Site(this.station, this.ttS + laterS, this.ellipsoid, toFixed);
  }

  /** Up to a few seconds later, in which its path bends by centimetres. */
  positionAfterKm(laterS: number): Vec3 {
    return add(this.positionKm, scale(this.velocityKmS, laterS));
  }
}

/** The satellite up to a minute later, by the Taylor series of two-body motion. */
export function positionAfterKm({ positionKm, velocityKmS }: State, laterS: number): Vec3 {
  const radius2 = dot(positionKm, positionKm);
  const pull = (EARTH_MU_KM3_S2 * laterS * laterS) / (radius2 * Math.sqrt(radius2));
  const f = 1 - pull / 2 + (pull * laterS * dot(positionKm, velocityKmS)) / (2 * radius2);
  return add(scale(positionKm, f), scale(velocityKmS, laterS * (1 - pull / 6)));
}

/**
 * The light-time equation (Montenbruck and Gill, Satellite Orbits, section 6.2). It gives the vector from the station to the
 * satellite, and the light time. `moved` gives that vector for a light time; each pass gains four digits.
 */
export function solveLightTime(moved: (lightS: number) => Vec3): { sightKm: Vec3; lightS: number } {
  const lightS = norm(moved(norm(moved(0)) / LIGHT_KM_S)) / LIGHT_KM_S;
  return { sightKm: moved(lightS), lightS };
}

/** From the station now to where the satellite was when the light left it, in the Earth's frame. */
export const sightKmOf = (site: Site, state: State): Vec3 =>
  solveLightTime((lightS) => subtract(positionAfterKm(state, -lightS), site.positionKm)).sightKm;

/** One scalar of a station's measurement, against a state of the satellite at its time. */
export interface StationRow {
  readonly quantity: string;
  readonly residual: number;
  /** The partials of the computed value: by the J2000 position and velocity, by a bias in each of the values, and by the time. */
  readonly byState: readonly number[];
  readonly byValues: readonly number[];
  readonly ratePerS: number;
}

export interface StationModel {
  /** The J2000 unit vector along which the satellite was seen. */
  readonly direction?: Vec3;
  rowsAt(state: State): StationRow[];
}
