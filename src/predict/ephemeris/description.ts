// An orbit at one date, in the figures that people quote.
import { InputError } from "../../astro/errors.js";
import { geodeticFromJ2000 } from "../../astro/geodesy.js";
import { requireSupportedDate } from "../../astro/sky.js";
import { present } from "../../astro/statistics.js";
import { formatUtc, parseUtc } from "../../astro/time.js";
import type { State } from "../../astro/vector.js";
import { roughPeriodS } from "../../orbit/energy.js";
import { epochTtS, initialStateJ2000, restartedAt, type Orbit } from "../../orbit/orbit.js";
import { ComputedOrbit } from "../../propagate/computed-orbit.js";
import { movedWithCovariance } from "../../propagate/partials/covariance-propagation.js";
import { requireFewEnoughOrbits } from "./perigees.js";

export interface OrbitDescription {
  /** The orbit file, with that date as its epoch. */
  readonly orbit: Orbit;
  /** Osculating, above the equatorial radius. */
  readonly perigeeHeightKm: number;
  readonly apogeeHeightKm: number;
  /** That of the total energy, which is free of the oblateness's spike at perigee. */
  readonly periodS: number;
  readonly stateJ2000: State;
  /** Geodetic. */
  readonly heightKm: number;
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  readonly warnings: string[];
}

/** With its covariance, where that can be carried there. */
function orbitAt(orbit: Orbit, ttS: number): Orbit {
  const epoch = formatUtc(requireSupportedDate(ttS));
  requireFewEnoughOrbits(orbit, ttS - epochTtS(orbit));
  const computed = new ComputedOrbit(orbit);
  const state = computed.stateAt(parseUtc(epoch));
  if (!state) throw new InputError(`the orbit does not reach ${epoch}: ${computed.ending}`);
  const { covariance, cautions, history } = orbit;
  const carried = covariance && !history ? movedWithCovariance(orbit, covariance, epoch) : null;
  return {
    ...restartedAt(orbit, parseUtc(epoch), state),
    ...(carried && { covariance: carried.covariance }),
    ...(cautions && { cautions }),
  };
}

export function describeOrbit(given: Orbit, at?: string): OrbitDescription {
  const orbit = at === undefined ? given : orbitAt(given, parseUtc(at));
  const {
    elements: { aKm, e },
    model,
  } = orbit;
  const stateJ2000 = initialStateJ2000(orbit);
  const perigeeHeightKm = aKm * (1 - e) - model.earthRadiusKm;
  return {
    orbit,
    perigeeHeightKm,
    apogeeHeightKm: aKm * (1 + e) - model.earthRadiusKm,
    periodS: roughPeriodS(orbit),
    stateJ2000,
    ...geodeticFromJ2000(stateJ2000.positionKm, epochTtS(orbit), model),
    warnings: present([
      ...(orbit.cautions ?? []),
      given.history && !orbit.history
        ? "This is one state of a sequential fit, without its history and its sigmas. Predict from the fit's own file."
        : null,
    ]),
  };
}
