// An orbit file from the figures that a mission analyst has.
import type { Elements } from "../astro/elements.js";
import { InputError } from "../astro/errors.js";
import { basisVector } from "../astro/linear-algebra.js";
import { digits, sum } from "../astro/statistics.js";
import {
  LATEST_ATMOSPHERE,
  DEFAULT_MODEL,
  TYPICAL_DRAG_M2_KG,
  TYPICAL_SRP_M2_KG,
  type Model,
} from "./model.js";
import { checkedModel, parseOrbit, type Covariance, type Orbit } from "./orbit.js";
import { PARAMETER_KEYS } from "./schema.js";

export interface TypedOrbit {
  /** Osculating, above the equatorial radius. */
  readonly perigeeHeightKm?: number;
  readonly apogeeHeightKm?: number;
  /** In J2000, and 0 unless given. */
  readonly inclinationDeg?: number;
  readonly raanDeg?: number;
  readonly argpDeg?: number;
  readonly meanAnomalyDeg?: number;
  readonly epoch?: string;
  readonly name?: string;
  readonly massKg?: number;
  readonly areaM2?: number;
  /** 2.2 and 1.3 unless given. */
  readonly cd?: number;
  readonly cr?: number;
  /** The injection's dispersions, at one sigma. The last is of each of the three angles. */
  readonly sigmaPerigeeKm?: number;
  readonly sigmaApogeeKm?: number;
  readonly sigmaAnglesDeg?: number;
}

const USUAL_COEFFICIENTS = { cd: 2.2, cr: 1.3 };
/** Stands in for a dispersion that was not given beside one that was, so that the covariance has full rank. */
const LEAST_SIGMAS = { heightKm: 1e-3, angleDeg: 1e-6 };

function covarianceOf(
  { sigmaPerigeeKm, sigmaApogeeKm, sigmaAnglesDeg }: TypedOrbit,
  { aKm, e }: Elements,
): Covariance | undefined {
  if ((sigmaPerigeeKm ?? sigmaApogeeKm ?? sigmaAnglesDeg) === undefined) return undefined;
  const [lowKm, highKm, angleDeg] = [
    sigmaPerigeeKm || LEAST_SIGMAS.heightKm,
    sigmaApogeeKm || LEAST_SIGMAS.heightKm,
    sigmaAnglesDeg || LEAST_SIGMAS.angleDeg,
  ];
  const columns = [
    [lowKm / 2, (-(1 + e) * lowKm) / (2 * aKm), 0, 0, 0, 0],
    [highKm / 2, ((1 - e) * highKm) / (2 * aKm), 0, 0, 0, 0],
    ...[2, 3, 4, 5].map((k) => basisVector(6, k, k < 5 ? angleDeg : LEAST_SIGMAS.angleDeg)),
  ];
  const parameters = PARAMETER_KEYS.slice(0, 6);
  return {
    parameters,
    matrix: parameters.map((_, i) =>
      parameters.map((_, j) => sum(columns.map((column) => column[i] * column[j]))),
    ),
  };
}

/** @throws InputError for what is missing, or cannot be. */
export function orbitFromTyped(typed: TypedOrbit, overrides: Partial<Model> = {}): Orbit {
  const {
    perigeeHeightKm,
    apogeeHeightKm,
    epoch,
    name,
    massKg,
    areaM2,
    cd = USUAL_COEFFICIENTS.cd,
    cr = USUAL_COEFFICIENTS.cr,
  } = typed;
  if (perigeeHeightKm === undefined || apogeeHeightKm === undefined || epoch === undefined)
    throw new InputError(
      "`orbit` needs --perigee, --apogee and --epoch, as in --perigee 250 --apogee 35786 --epoch 2027-03-01; or a file.",
    );
  if (perigeeHeightKm > apogeeHeightKm)
    throw new InputError(
      `the perigee, ${perigeeHeightKm} km, is above the apogee, ${apogeeHeightKm} km. Are they swapped?`,
    );
  if ((massKg === undefined) !== (areaM2 === undefined))
    throw new InputError("--mass and --area go together: the forces depend on their ratio.");
  if (massKg === undefined && (typed.cd ?? typed.cr) !== undefined)
    throw new InputError("--cd and --cr need --mass and --area.");

  const ratioM2Kg = Number(areaM2) / Number(massKg);
  const forces =
    massKg === undefined
      ? { srpM2Kg: TYPICAL_SRP_M2_KG, dragM2Kg: TYPICAL_DRAG_M2_KG }
      : { srpM2Kg: digits(cr * ratioM2Kg, 12), dragM2Kg: digits(cd * ratioM2Kg, 12) };
  const model = checkedModel({ ...DEFAULT_MODEL, atmosphere: LATEST_ATMOSPHERE, ...forces }, overrides);
  const aKm = model.earthRadiusKm + (perigeeHeightKm + apogeeHeightKm) / 2;
  const { inclinationDeg: iDeg = 0, raanDeg = 0, argpDeg = 0, meanAnomalyDeg = 0 } = typed;
  const elements = {
    aKm,
    e: (apogeeHeightKm - perigeeHeightKm) / (2 * aKm),
    iDeg,
    raanDeg,
    argpDeg,
    meanAnomalyDeg,
  };
  const cautions =
    massKg === undefined && overrides.dragM2Kg === undefined
      ? [
          `No mass and area were given, so Cd A/m is assumed to be ${model.dragM2Kg} m2/kg, and Cr A/m is ${model.srpM2Kg}. \`longarc orbit\` takes --mass and --area.`,
        ]
      : undefined;
  return parseOrbit({
    version: 1,
    name,
    epoch,
    frame: "J2000",
    elements,
    model,
    covariance: covarianceOf(typed, elements),
    cautions,
  });
}
