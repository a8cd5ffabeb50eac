// The satellite as a station sees it.
import { RAD_PER_ARCSEC, RAD_PER_DEG } from "../../astro/constants.js";
import { anglesOfDeg, sphericalAxes, type Ellipsoid } from "../../astro/geodesy.js";
import { innerProduct } from "../../astro/linear-algebra.js";
import { sunlitFraction } from "../../astro/shadow.js";
import { skyValue } from "../../astro/sky.js";
import { digits, threeFigures } from "../../astro/statistics.js";
import { formatUtc } from "../../astro/time.js";
import { apply, cross, dot, norm, scale, subtract, type State, type Vec3 } from "../../astro/vector.js";
import { astrometricSightKm } from "../../measure/radec.js";
import { Site } from "../../measure/station.js";
import type { Station } from "../../orbit/tracking.js";
import type { StateRoot } from "../../propagate/partials/state-covariance.js";

/** One sigma of where the satellite is on the sky. The angle is the long axis's, from north through east. */
export interface SkyEllipse {
  readonly semiMajorArcsec: number;
  readonly semiMinorArcsec: number;
  readonly positionAngleDeg: number;
}

export interface TrackPoint {
  readonly time: string;
  /** From north through east. These three are geometric: no refraction or light time. */
  readonly azimuthDeg: number;
  readonly elevationDeg: number;
  readonly rangeKm: number;
  /** Topocentric, J2000 and astrometric: the place among the stars of a catalogue. */
  readonly rightAscensionDeg: number;
  readonly declinationDeg: number;
  /** The first is times the cosine of the declination. */
  readonly raRateArcsecS: number;
  readonly decRateArcsecS: number;
  /** Where the orbit has a covariance. */
  readonly uncertainty?: SkyEllipse;
  /** At the satellite, between the Sun and the station. */
  readonly phaseAngleDeg: number;
  /** On the sky, from the Moon's centre. */
  readonly moonDistanceDeg: number;
  readonly sunlit: boolean;
  readonly sunElevationDeg: number;
  /** Sunlit, with the Sun at least 6 degrees below the station's horizon. */
  readonly visible: boolean;
}

/** The end of civil twilight. */
const DARK_BELOW_DEG = -6;

const angleBetweenDeg = (a: Vec3, b: Vec3): number => Math.atan2(norm(cross(a, b)), dot(a, b)) / RAD_PER_DEG;

export class Observer {
  constructor(
    private readonly station: Station,
    private readonly ellipsoid: Ellipsoid,
  ) {}

  sight(positionKm: Vec3, ttS: number): Pick<TrackPoint, "azimuthDeg" | "elevationDeg" | "rangeKm"> {
    const site = new Site(this.station, ttS, this.ellipsoid);
    const [east, north, up] = apply(site.localFromJ2000, subtract(positionKm, site.positionKm));
    const [azimuthDeg, elevationDeg] = anglesOfDeg([north, east, up]);
    return { azimuthDeg, elevationDeg, rangeKm: Math.hypot(east, north, up) };
  }

  lighting(positionKm: Vec3, ttS: number): Pick<TrackPoint, "sunlit" | "sunElevationDeg" | "visible"> {
    const sunKm = skyValue("sun", ttS);
    const sunlit = sunlitFraction(positionKm, sunKm, this.ellipsoid.earthRadiusKm) > 0.5;
    const sunElevationDeg = this.sight(sunKm, ttS).elevationDeg;
    return { sunlit, sunElevationDeg, visible: sunlit && sunElevationDeg < DARK_BELOW_DEG };
  }

  describe(state: State, ttS: number): TrackPoint {
    const site = new Site(this.station, ttS, this.ellipsoid);
    const sightKm = astrometricSightKm(site, state);
    const [rightAscensionDeg, declinationDeg] = anglesOfDeg(sightKm);
    const [, east, north] = sphericalAxes(rightAscensionDeg, declinationDeg);
    const rateArcsecS = scale(
      subtract(state.velocityKmS, site.velocityKmS),
      1 / (norm(sightKm) * RAD_PER_ARCSEC),
    );
    return {
      time: formatUtc(ttS),
      ...this.sight(state.positionKm, ttS),
      rightAscensionDeg,
      declinationDeg,
      raRateArcsecS: dot(rateArcsecS, east),
      decRateArcsecS: dot(rateArcsecS, north),
      phaseAngleDeg: angleBetweenDeg(subtract(state.positionKm, skyValue("sun", ttS)), sightKm),
      moonDistanceDeg: angleBetweenDeg(subtract(skyValue("moon", ttS), site.positionKm), sightKm),
      ...this.lighting(state.positionKm, ttS),
    };
  }
}

export function skyEllipseOf(
  { rightAscensionDeg, declinationDeg, rangeKm }: TrackPoint,
  root: StateRoot,
): SkyEllipse {
  const [, ...axes] = sphericalAxes(rightAscensionDeg, declinationDeg);
  const [east, north] = axes.map((axis) =>
    root.map(([x, y, z]) => dot(axis, [x, y, z]) / (rangeKm * RAD_PER_ARCSEC)),
  );
  const [ee, nn, en] = [innerProduct(east, east), innerProduct(north, north), innerProduct(east, north)];
  const spread = Math.hypot((nn - ee) / 2, en);
  return {
    semiMajorArcsec: threeFigures(Math.sqrt((ee + nn) / 2 + spread)),
    semiMinorArcsec: threeFigures(Math.sqrt(Math.max(0, (ee + nn) / 2 - spread))),
    positionAngleDeg: digits((Math.atan2(2 * en, nn - ee) / (2 * RAD_PER_DEG) + 180) % 180, 4),
  };
}
