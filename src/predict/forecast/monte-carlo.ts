// The one sampler, and the one rule for a window.
import { Matrix, solve } from "ml-matrix";
import { normalPoints } from "../../astro/quasi-random.js";
import { LAST_TT_S } from "../../astro/sky.js";
import { quantile } from "../../astro/statistics.js";
import { formatUtc } from "../../astro/time.js";
import { hasThermosphere } from "../../orbit/model.js";
import { bareOrbit, epochTtS, type Orbit } from "../../orbit/orbit.js";
import { Coordinates, namesOfKeys } from "../../orbit/parameters.js";
import { drawWeather } from "../../propagate/atmosphere/weather-draw.js";
import { rootColumns } from "../../propagate/partials/covariance-propagation.js";
import type { Outcome } from "./descent.js";
import { BODY } from "./priors.js";

/**
 * Orbits drawn from the covariance, each with its own body, and its own Sun from `fromTtS`. Drag is scaled too, by
 * `dragFactor` to a Gaussian power. They are drawn in the fit's coordinates, where the period is linear, so a sample
 * stays in the valley of good fits. Sample k is the same whatever the count.
 */
export function drawOrbits(
  orbit: Orbit,
  count: number,
  seed: number,
  dragFactor: number,
  fromTtS = epochTtS(orbit),
): Orbit[] {
  const pointAt = normalPoints(seed);
  const { covariance, model } = orbit;
  const coordinates = new Coordinates(namesOfKeys(covariance?.parameters ?? []));
  const spread =
    covariance && solve(coordinates.jacobian(orbit), new Matrix(rootColumns(covariance.matrix)).transpose());
  const place = coordinates.names.indexOf("drag");
  const dragShare =
    covariance && place >= 0 ? Math.sqrt(covariance.matrix[place][place]) / model.dragM2Kg : NaN;
  return Array.from({ length: count }, (_, k) => {
    const [ofDrag, ofHeating, ...ofOrbit] = pointAt(k);
    const change = spread?.mmul(Matrix.columnVector(ofOrbit.slice(0, spread.columns))).getColumn(0);
    const drawn = change ? coordinates.move(orbit, change) : bareOrbit(orbit);
    // A wide spread is bent into a log-normal one, since drag is never negative. A narrow one is as it was.
    const sigmas = (drawn.model.dragM2Kg / model.dragM2Kg - 1) / dragShare;
    const bent = model.dragM2Kg * Math.exp(Math.asinh(dragShare) * sigmas);
    const dragM2Kg =
      (Number.isFinite(bent) ? bent : Math.max(0, drawn.model.dragM2Kg)) * dragFactor ** ofDrag;
    const bodyDraw = {
      breakUpKm: BODY.breakUpKm * ofHeating,
      heatedDragFactor: Math.exp(BODY.logHeatedDrag[ofHeating < 0 ? "down" : "up"] * ofHeating),
    };
    const own = { ...drawn.model, dragM2Kg, ...(hasThermosphere(model) && { bodyDraw }) };
    return { ...drawn, model: drawWeather(own, (Math.imul(seed, 100003) + k) >>> 0, fromTtS) };
  });
}

/** The nominal orbit's time, and the samples' 95% window, widened to hold it. `latest` is null if too many stay up. */
export interface ReentryWindow {
  readonly time: string;
  readonly earliest: string;
  readonly latest: string | null;
}

/** Of the samples, so many lie beyond each end of a window or a band. */
export const TAIL = 0.025;

export const windowOf = (nominalTtS: number, outcomes: readonly Outcome[]): ReentryWindow =>
  windowRound(
    nominalTtS,
    outcomes.map((outcome) => outcome.descent?.ttS ?? Number.MAX_VALUE),
  );

export function windowRound(nominalTtS: number, times: readonly number[]): ReentryWindow {
  const [earliestTtS, latestTtS] = [TAIL, 1 - TAIL].map((share) =>
    times.length > 0 ? quantile(times, share) : nominalTtS,
  );
  return {
    time: formatUtc(nominalTtS),
    earliest: formatUtc(Math.min(nominalTtS, earliestTtS)),
    latest: latestTtS > LAST_TT_S ? null : formatUtc(Math.max(nominalTtS, latestTtS)),
  };
}
