// What a sequential fit found, as the orbit file holds it.
import * as z from "zod/mini";
import { InputError } from "../astro/errors.js";
import { requireSupportedDate } from "../astro/sky.js";
import { parseUtc } from "../astro/time.js";
import { between, number, OBJECT } from "./schema-parts.js";

/** A perigee on the fitted path. Its angles are J2000, and its period is that of the total energy. */
export interface FittedPerigee {
  readonly orbit: number;
  readonly time: string;
  readonly periodS: number;
  readonly radiusKm: number;
  readonly iDeg: number;
  readonly raanDeg: number;
  readonly argpDeg: number;
  readonly srpM2Kg: number;
  readonly dragM2Kg: number;
  /** One sigma of the time, the period, Cr A/m and Cd A/m. */
  readonly sigmas: readonly [number, number, number, number];
  /** From a fit to element sets: how much of the lunar terms that SGP4 leaves out they are out by. 1 is all. */
  readonly lunarShare?: number;
  /** Likewise, of the error of a set that is fitted to only the half day after its epoch. */
  readonly shortSpanShare?: number;
  /** From a fit to tracking: six columns in turn, whose outer products add up to the covariance of the perigee's six coordinates. */
  readonly covarianceRoot?: readonly number[];
}

export interface Manoeuvre {
  /** About when. */
  readonly time: string;
  readonly orbit: number;
  readonly periodChangeS: number;
  /** The least change of speed that would change the period so: one along the path at perigee. */
  readonly deltaVMS?: number;
  /** The angle between the orbit's planes before and after. */
  readonly planeTurnDeg?: number;
}

export const ANISOTROPY_TERMS = ["xx-yy", "xy", "xz", "yz", "zz"] as const;

/**
 * A body that spins about a fixed axis shows an area that is nearly a quadratic form in the direction that it is seen
 * from. One tensor then serves the sunlight and the atmosphere.
 */
export interface Anisotropy {
  /** Of that tensor, in the J2000 ecliptic frame. */
  readonly term: (typeof ANISOTROPY_TERMS)[number];
  /** What it does across the sunlight, and to Cd A/m, as shares of what it does to Cr A/m. */
  readonly lateralShare: number;
  readonly dragShare: number;
}

/** One part of a force's coefficient: a first-order Gauss-Markov process, which may be the size of a yearly wave. */
export interface Drift {
  readonly force: "srp" | "drag";
  /** For a part of solar pressure across the sunlight: which of the model's `srpLateralM2Kg` it adds to. */
  readonly direction?: "east" | "north";
  readonly anisotropy?: Anisotropy;
  /** How long it takes to forget its value. Without this it is the force's level, which `model` holds. */
  readonly memoryDays?: number;
  /** It is multiplied by cos(2 pi cyclesPerYear t - phase), with t in years from J2000. */
  readonly wave?: { readonly cyclesPerYear: number; readonly phaseDeg: number };
  /** Its value at the arc's end, and its spread in the long run. */
  readonly valueM2Kg: number;
  readonly sigmaM2Kg: number;
}

/** White process noise in the velocity, and in Cd A/m, as one sigma after a day. */
export interface WhiteNoise {
  /** Changes of speed at perigee, which move the period. */
  readonly atPerigeeMS: number;
  /** Changes of velocity at apogee, which move the perigee and the plane. */
  readonly atApogeeMS: number;
  /** The day's own error in Cd A/m. */
  readonly dragM2Kg: number;
}

export interface History {
  /** In time order. The last is the arc's end. */
  readonly perigees: readonly FittedPerigee[];
  readonly manoeuvres: readonly Manoeuvre[];
  readonly drifts: readonly Drift[];
  readonly walks: WhiteNoise;
  /** At the arc's end, of the perigee's time, period, distance and three small turns in radians, then of the drifts. */
  readonly covariance: readonly (readonly number[])[];
}

const size = number.check(z.gte(0, "must not be negative"));
const positive = number.check(z.gt(0, "must be positive"));
const whole = z.int("must be a whole number");
const time = z.string("must be a UTC time in quotes");
const angle = between(-360, 360, " degrees");
const listOf = <T extends z.ZodMiniType>(item: T): z.ZodMiniArray<T> => z.array(item, "must be a list");

export const historySchema = z.strictObject(
  {
    perigees: listOf(
      z.strictObject(
        {
          orbit: whole,
          time,
          periodS: between(3000, 1e7, " s"),
          radiusKm: positive,
          iDeg: angle,
          raanDeg: angle,
          argpDeg: angle,
          srpM2Kg: between(0, 100, " m2/kg"),
          dragM2Kg: between(0, 100, " m2/kg"),
          sigmas: z.tuple([size, size, size, size], "must be a list of four numbers"),
          lunarShare: z.optional(number),
          shortSpanShare: z.optional(number),
          covarianceRoot: z.optional(listOf(number).check(z.length(36, "must have 36 numbers"))),
        },
        OBJECT,
      ),
    ).check(z.minLength(1, "must not be empty")),
    manoeuvres: listOf(
      z.strictObject(
        {
          time,
          orbit: whole,
          periodChangeS: number,
          deltaVMS: z.optional(size),
          planeTurnDeg: z.optional(size),
        },
        OBJECT,
      ),
    ),
    drifts: listOf(
      z.strictObject(
        {
          force: z.enum(["srp", "drag"], "must be srp or drag"),
          direction: z.optional(z.enum(["east", "north"], "must be east or north")),
          anisotropy: z.optional(
            z.strictObject(
              {
                term: z.enum(ANISOTROPY_TERMS, `must be one of ${ANISOTROPY_TERMS.join(", ")}`),
                lateralShare: number,
                dragShare: number,
              },
              OBJECT,
            ),
          ),
          memoryDays: z.optional(positive),
          wave: z.optional(z.strictObject({ cyclesPerYear: positive, phaseDeg: angle }, OBJECT)),
          valueM2Kg: number,
          sigmaM2Kg: size,
        },
        OBJECT,
      ),
    ),
    walks: z.strictObject({ atPerigeeMS: size, atApogeeMS: size, dragM2Kg: size }, OBJECT),
    covariance: listOf(listOf(number)),
  },
  OBJECT,
);

/** What the schema cannot say. */
export function checkHistory(history: History): History {
  const { perigees, manoeuvres, drifts, covariance } = history;
  if (![covariance, ...covariance].every((list) => list.length === 6 + drifts.length))
    throw new InputError("history.covariance must be square, with six rows and one for each drift.");
  if (drifts[0]?.force !== "srp" || drifts[1]?.force !== "drag")
    throw new InputError("history.drifts must start with the levels of srp and of drag.");
  if (
    drifts.some(
      ({ force, direction, anisotropy, memoryDays }) =>
        (direction ?? anisotropy) && (force !== "srp" || !memoryDays),
    )
  )
    throw new InputError(
      "in history.drifts, only a part of srp that has memoryDays may have a direction or an anisotropy.",
    );
  if (drifts.some(({ direction, anisotropy, wave }) => anisotropy && (direction ?? wave)))
    throw new InputError("in history.drifts, a part that has an anisotropy may have no direction or wave.");
  manoeuvres.forEach((manoeuvre) => parseUtc(manoeuvre.time));
  const times = perigees.map((perigee) => requireSupportedDate(parseUtc(perigee.time)));
  for (let k = 1; k < perigees.length; k++) {
    const [from, to] = [perigees[k - 1], perigees[k]];
    const periodS = (times[k] - times[k - 1]) / (to.orbit - from.orbit);
    const isPlausible =
      periodS > Math.min(from.periodS, to.periodS) / 4 && periodS < Math.max(from.periodS, to.periodS) * 4;
    if (!(to.orbit > from.orbit && isPlausible))
      throw new InputError(
        `history.perigees.${k} does not follow from the one before it. Fit the orbit again.`,
      );
  }
  return history;
}

type Levels = Readonly<Record<`${Drift["force"]}M2Kg`, number>>;

/** A force's drifts keep their share of its level, so one that is switched off no longer wanders. */
export function withDriftsScaled(history: History, from: Levels, to: Levels): History {
  const ratio = (key: keyof Levels): number => (from[key] > 0 ? to[key] / from[key] : 1);
  const drifts = history.drifts.map((drift) => {
    const factor = ratio(`${drift.force}M2Kg`);
    const anisotropy = drift.anisotropy && {
      ...drift.anisotropy,
      dragShare: factor && (drift.anisotropy.dragShare * ratio("dragM2Kg")) / factor,
    };
    return {
      ...drift,
      ...(anisotropy && { anisotropy }),
      valueM2Kg: factor * drift.valueM2Kg,
      sigmaM2Kg: factor * drift.sigmaM2Kg,
    };
  });
  return {
    ...history,
    drifts,
    walks: { ...history.walks, dragM2Kg: ratio("dragM2Kg") * history.walks.dragM2Kg },
  };
}
