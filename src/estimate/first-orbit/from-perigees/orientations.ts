// The orientations from which the search starts: spread evenly over all that are possible, and the mirror images of any.
import { RAD_PER_DEG, TWO_PI } from "../../../astro/constants.js";
import type { Elements } from "../../../astro/elements.js";
import { meanObliquityRad } from "../../../astro/precession.js";
import { halton } from "../../../astro/quasi-random.js";
import {
  compose,
  cross,
  dot,
  norm,
  rotation,
  scale,
  subtract,
  type Mat3,
  type Vec3,
} from "../../../astro/vector.js";
import { turnBetween } from "../../../propagate/perigee-state.js";

/** What the user, or the table's own columns, say of the orbit at its first perigee. */
export interface KnownElements {
  readonly inclinationDeg?: number;
  readonly raanDeg?: number;
  readonly argpDeg?: number;
  /** Above the equatorial radius. */
  readonly perigeeHeightKm?: number;
}

export const KNOWN_KEYS = ["inclinationDeg", "raanDeg", "argpDeg", "perigeeHeightKm"] as const;

export type Angles = Pick<Elements, "iDeg" | "raanDeg" | "argpDeg">;

export const perigeeAxes = ({ iDeg, raanDeg, argpDeg }: Angles): Mat3 =>
  compose(
    rotation("z", argpDeg * RAD_PER_DEG),
    rotation("x", iDeg * RAD_PER_DEG),
    rotation("z", raanDeg * RAD_PER_DEG),
  );

export function anglesOf([up, forward, pole]: Mat3): Angles {
  const raanRad = Math.atan2(pole[0], -pole[1]);
  const node: Vec3 = [Math.cos(raanRad), Math.sin(raanRad), 0];
  return {
    iDeg: Math.atan2(Math.hypot(pole[0], pole[1]), pole[2]) / RAD_PER_DEG,
    raanDeg: raanRad / RAD_PER_DEG,
    argpDeg: Math.atan2(-dot(node, forward), dot(node, up)) / RAD_PER_DEG,
  };
}

/** The angle of the one rotation that takes an orbit's orientation to another's. */
export const turnDeg = (from: Angles, to: Angles): number =>
  norm(turnBetween(perigeeAxes(from), perigeeAxes(to))) / RAD_PER_DEG;

/** Orientation k. An observed direction of perigee leaves only the roll about it. */
export function seedOrientation(k: number, known: KnownElements, towardsPerigee: Vec3 | null): Angles {
  if (towardsPerigee) {
    const [x, y, z] = towardsPerigee;
    const roll = rotation("x", TWO_PI * halton(k, 2));
    return anglesOf(compose(roll, rotation("y", -Math.asin(z)), rotation("z", Math.atan2(y, x))));
  }
  // The square favours direct orbits, which take seven seeds in ten.
  const iDeg = Math.acos(1 - 2 * halton(k, 2) ** 2) / RAD_PER_DEG;
  return {
    iDeg: known.inclinationDeg ?? iDeg,
    raanDeg: known.raanDeg ?? 360 * halton(k, 3),
    argpDeg: known.argpDeg ?? 360 * halton(k, 5),
  };
}

/**
 * The tides and the oblateness are nearly the same for an orbit that is turned half round in its plane, or reflected
 * in the ecliptic or the equator. Each of those has a minimum of its own near it.
 */
export function mirrorImages(angles: Angles): Angles[] {
  const [up, forward] = perigeeAxes(angles);
  const tiltRad = meanObliquityRad(0);
  const normals: (Vec3 | null)[] = [null, [0, 0, 1], [0, -Math.sin(tiltRad), Math.cos(tiltRad)]];
  return normals
    .flatMap((normal) =>
      [1, -1].map((sign) => {
        const image = (axis: Vec3): Vec3 =>
          scale(normal ? subtract(axis, scale(normal, 2 * dot(axis, normal))) : axis, sign);
        return anglesOf([image(up), image(forward), cross(image(up), image(forward))]);
      }),
    )
    .slice(1);
}
