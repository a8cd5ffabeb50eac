// The orbits that fit raw tracking, over the range and the range rate that angles leave open. Each of the two is held in
// turn, as if it had been measured, and the rest of the orbit is corrected.
import { InputError } from "../astro/errors.js";
import { largest, smallest, threeFigures } from "../astro/statistics.js";
import { formatUtc } from "../astro/time.js";
import { correct, type Corrected } from "../estimate/shooting/correct.js";
import { equationsOf } from "../estimate/shooting/equations.js";
import { scalesOf } from "../estimate/shooting/path.js";
import type { ShootingEstimate } from "../estimate/shooting/shooting.js";
import type { FitOptions } from "../fit/plan.js";
import { solveTracking } from "../fit/tracking-fit.js";
import { planTracking } from "../fit/tracking-plan.js";
import { isTracking, trackingMeasurement, type TrackingMeasurement } from "../measure/from-tracking.js";
import type { Timed } from "../measure/measurement.js";
import type { Observation } from "../orbit/observation.js";
import { inFrame, initialStateJ2000 } from "../orbit/orbit.js";
import { isPhysical } from "../orbit/parameters.js";
import type { TrackingObservation } from "../orbit/tracking.js";
import { movedTo } from "../propagate/epoch.js";
import type { Exploration } from "./explore.js";
import type { Member } from "./member.js";
import type { ExploreOptions } from "./options.js";

/** Three sigmas, in two dimensions. */
const MOST_COST = 11.8;
/** A step is so many sigmas, but no more than this share of the range, or of the circular speed. */
const STEP = { sigmas: { range: 0.5, rangeRate: 1 }, share: { range: 0.15, rangeRate: 0.2 }, most: 15 };
/** Of that scale: the sigma with which a value is held. */
const HELD_SHARE = 1e-6;

type Held = "range" | "rangeRate";

class Walker {
  constructor(
    private readonly estimate: ShootingEstimate,
    private readonly anchor: TrackingObservation,
  ) {}

  private measurementOf(type: Held, value: number, sigma = 1): TrackingMeasurement {
    const { ttS, site, file, line } = this.anchor;
    return trackingMeasurement({
      type,
      ttS,
      site,
      file,
      line,
      station: "held",
      values: [value],
      sigmas: [sigma],
    });
  }

  /** The value at the anchor, with its sigma. */
  gauge({ equations: { path }, filter }: Corrected, type: Held): { value: number; sigma: number } {
    const own = equationsOf(path, [this.measurementOf(type, 0)], this.estimate.task);
    if (!own?.measured[0] || !own.differentiate()) return { value: NaN, sigma: NaN };
    const [{ residuals, partials }] = own.measured;
    return { value: -residuals[0], sigma: Math.hypot(...filter.whitened(0, partials[0])) };
  }

  /** Whether a fit's range and range rate both lie among those of some others. */
  encloses(others: readonly Corrected[], fit: Corrected): boolean {
    return (["range", "rangeRate"] as const).every((type) => {
      const [own, ...values] = [fit, ...others].map((each) => this.gauge(each, type).value);
      return own >= smallest(values) && own <= largest(values);
    });
  }

  /** From a fit, outward both ways for as long as the orbits fit. `held` are the values that it already holds. */
  walk(from: Corrected, type: Held, held: readonly Timed[]): { fit: Corrected; held: Timed[] }[] {
    const { task, used, levels, filter } = this.estimate;
    const { value: centre, sigma } = this.gauge(from, type);
    const circularKmS = scalesOf(
      initialStateJ2000(from.equations.path.nodes[0].orbit),
      from.equations.path.nodes[0].orbit.model,
    )[3];
    const scaleAt = (value: number): number => (type === "range" ? value : circularKmS);
    const heldAt = (value: number): Timed[] => [
      ...held,
      this.measurementOf(type, value, Math.min(HELD_SHARE * scaleAt(value), sigma / 100)),
    ];
    const fitAt = (near: Corrected, value: number): Corrected | null =>
      correct(near.equations.path, [...used, ...heldAt(value)], task, {
        levels,
        tolerance: 0.1,
        rejected: new Set(),
      });

    const middle = sigma > 0 ? fitAt(from, centre) : null;
    if (!middle) return [];
    const sides = [-1, 1].map((sign) => {
      const found = [];
      for (let [near, value] = [middle, centre]; found.length < STEP.most;) {
        value += sign * Math.min(STEP.sigmas[type] * sigma, STEP.share[type] * scaleAt(value));
        const fit = fitAt(near, value);
        if (!fit || fit.equations.lost.length > 0 || fit.filter.cost > filter.cost + MOST_COST) break;
        found.push({ fit: (near = fit), held: heldAt(value) });
      }
      return found;
    });
    return [...sides[0].toReversed(), { fit: middle, held: heldAt(centre) }, ...sides[1]];
  }
}

export function exploreTracking(
  tracking: readonly TrackingObservation[],
  perigees: readonly Observation[],
  options: ExploreOptions & Pick<FitOptions, "initial">,
): Exploration {
  if (
    (["vary", "offsets", "map", "x", "y", "toleranceS", "at"] as const).some(
      (key) => options[key] !== undefined,
    )
  )
    throw new InputError(
      "--vary, --offsets, --map, --x, --y, --tolerance and --at are for perigees. With raw tracking, `explore` walks along range and range rate.",
    );
  const plan = planTracking(tracking, perigees, { ...options, drift: "off" });
  const { estimate, orbit: best, shortcoming } = solveTracking(plan);
  const sightings = estimate.used.filter(isTracking);
  if (sightings.length === 0)
    throw new InputError("no tracking lies in the fitted arc. Give a later --fit-until.");
  const anchor = sightings[sightings.length >> 1].tracking;
  const walker = new Walker(estimate, anchor);
  const converged = !shortcoming || shortcoming.isAmbiguity;

  const families: Corrected[][] = [];
  for (const solution of [estimate, ...estimate.rivals]) {
    // Corrections from two starts may stop at different points of one flat valley.
    if (families.some((fits) => walker.encloses(fits, solution))) continue;
    const walked = converged
      ? walker.walk(solution, "range", []).flatMap(({ fit, held }) => walker.walk(fit, "rangeRate", held))
      : [];
    families.push([solution, ...walked.map(({ fit }) => fit)]);
  }
  const members = families.flatMap((fits, family) => {
    const centreKm = walker.gauge(fits[0], "range").value;
    return fits.flatMap((fit): Member[] => {
      const own = fit.equations.path.nodes[0].orbit;
      const moved = movedTo(own, best.epoch);
      if (!moved || !isPhysical(moved)) return [];
      const orbit = { ...inFrame(moved, best.frame), ...plan.identity };
      const [rangeKm, rangeRateKmS] = (["range", "rangeRate"] as const).map(
        (type) => walker.gauge(fit, type).value,
      );
      const ranging = {
        rangeKm,
        rangeRateKmS,
        chiSquaredExcess: threeFigures(fit.filter.cost - estimate.filter.cost),
      };
      const deltaAKm = orbit.elements.aKm - best.elements.aKm;
      return [
        {
          orbit,
          family,
          offset: rangeKm - centreKm,
          direction: null,
          deltaAKm,
          timeRmsS: null,
          heightRmsKm: null,
          uncorrected: null,
          residuals: [],
          ranging,
        },
      ];
    });
  });
  if (members.length === 0)
    throw new InputError(
      `no eccentric orbit fits these observations${shortcoming ? `: ${shortcoming.reason}` : ""}.`,
    );
  return {
    members,
    converged,
    vary: null,
    directions: [],
    families: families.map(() => ({ directions: [], toleranceS: null, difference: null })),
    rangedFrom: { station: anchor.station, time: formatUtc(anchor.ttS) },
    toleranceS: null,
    spread: null,
    valley: null,
    warnings: shortcoming ? [`No one orbit is found, as ${shortcoming.reason}.`] : [],
  };
}
