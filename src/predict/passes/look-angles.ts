import { RAD_PER_DEG } from "../../astro/constants.js";
import { fixedFromJ2000 } from "../../astro/frames.js";
import { fixedFromGeodetic, localFromFixed, type Ellipsoid } from "../../astro/geodesy.js";
import { sunlitFraction } from "../../astro/shadow.js";
import { skyValue } from "../../astro/sky.js";
import { formatUtc } from "../../astro/time.js";
import { apply, norm, subtract, transpose, type Mat3, type Vec3 } from "../../astro/vector.js";
import type { Station } from "../../orbit/tracking.js";

/** The satellite as a station sees it. Angles are geometric: no refraction, light time or aberration. */
export interface TrackPoint {
  readonly time: string;
  /** From north through east. */
  readonly azimuthDeg: number;
  readonly elevationDeg: number;
  readonly rangeKm: number;
  /** Topocentric, J2000. */
  readonly rightAscensionDeg: number;
  readonly declinationDeg: number;
  readonly sunlit: boolean;
  readonly sunElevationDeg: number;
  /** Sunlit, with the Sun at least 6 degrees below the station's horizon. */
  readonly visible: boolean;
}

/** The end of civil twilight. */
const DARK_BELOW_DEG = -6;

const latitudeOfDeg = (vector: Vec3): number =>
  Math.atan2(vector[2], Math.hypot(vector[0], vector[1])) / RAD_PER_DEG;
const turnDeg = (y: number, x: number): number => (Math.atan2(y, x) / RAD_PER_DEG + 360) % 360;

export class Observer {
  private readonly fixedKm: Vec3;
  /** To east, north and up. */
  private readonly localFromFixed: Mat3;

  constructor(
    { latitudeDeg, longitudeDeg, heightM }: Station,
    private readonly ellipsoid: Ellipsoid,
  ) {
    this.fixedKm = fixedFromGeodetic({ latitudeDeg, longitudeDeg, heightKm: heightM / 1000 }, ellipsoid);
    this.localFromFixed = localFromFixed({ latitudeDeg, longitudeDeg });
  }

  sight(positionJ2000Km: Vec3, ttS: number): { elevationDeg: number; rangeKm: number } {
    const local = this.localKm(positionJ2000Km, fixedFromJ2000(ttS));
    return { elevationDeg: latitudeOfDeg(local), rangeKm: norm(local) };
  }

  describe(positionJ2000Km: Vec3, ttS: number): TrackPoint {
    const toFixed = fixedFromJ2000(ttS);
    const local = this.localKm(positionJ2000Km, toFixed);
    const celestial = subtract(positionJ2000Km, apply(transpose(toFixed), this.fixedKm));
    const sunKm = skyValue("sun", ttS);
    const sunlit = sunlitFraction(positionJ2000Km, sunKm, this.ellipsoid.earthRadiusKm) > 0.5;
    const sunElevationDeg = latitudeOfDeg(this.localKm(sunKm, toFixed));
    return {
      time: formatUtc(ttS),
      azimuthDeg: turnDeg(local[0], local[1]),
      elevationDeg: latitudeOfDeg(local),
      rangeKm: norm(local),
      rightAscensionDeg: turnDeg(celestial[1], celestial[0]),
      declinationDeg: latitudeOfDeg(celestial),
      sunlit,
      sunElevationDeg,
      visible: sunlit && sunElevationDeg < DARK_BELOW_DEG,
    };
  }

  private localKm(positionJ2000Km: Vec3, toFixed: Mat3): Vec3 {
    return apply(this.localFromFixed, subtract(apply(toFixed, positionJ2000Km), this.fixedKm));
  }
}
