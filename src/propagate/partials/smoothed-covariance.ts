// How far to trust the perigee times of a sequential fit.
import { DAY_S } from "../../astro/constants.js";
import { zeros } from "../../astro/linear-algebra.js";
import { largest, smallest, sum } from "../../astro/statistics.js";
import { parseUtc } from "../../astro/time.js";
import type { History, WhiteNoise } from "../../orbit/history.js";
import type { Orbit } from "../../orbit/orbit.js";
import { FLUX_ERROR_CORRELATION_S, fluxErrorSigma } from "../atmosphere/flux-error.js";
import { ORBIT_SIZE, RADIUS, type PerigeeSigmas } from "../perigee-state.js";
import type { PerigeePassage } from "../propagator.js";
import type { SmoothedTrajectory } from "../smoothed-trajectory.js";
import { propagatedCovariance, transitionOver } from "./perigee-transition.js";
import { addProcessNoise, decayOver, type Process } from "./process-noise.js";
import { RevolutionPartials } from "./revolution-partials.js";

/** In a forecast the flux errs too: slowly, and by the bursts that come with each turn of the Sun. */
const FLUX_PROCESSES: Process[] = [
  { force: "flux", memoryDays: FLUX_ERROR_CORRELATION_S / DAY_S },
  { force: "flux", memoryDays: 10 },
];
const BURSTS_PER_SLOW_SIGMA = 0.5;

/** The process noise that a forecast must allow for: the fit's own, and as much manoeuvring as the arc saw. */
export const whiteNoiseAhead = ({ walks, manoeuvres, perigees }: History): WhiteNoise =>
  withBurns(walks, manoeuvres, perigees);

/** With as much more white noise as would match those burns over the arc of those perigees. */
export function withBurns(
  walks: WhiteNoise,
  manoeuvres: History["manoeuvres"],
  perigees: History["perigees"],
): WhiteNoise {
  const days = (parseUtc(perigees[perigees.length - 1].time) - parseUtc(perigees[0].time)) / DAY_S;
  const manoeuvring = sum(manoeuvres.map(({ deltaVMS = 0 }) => deltaVMS ** 2)) / Math.max(days, 1);
  return { ...walks, atPerigeeMS: Math.sqrt(walks.atPerigeeMS ** 2 + manoeuvring) };
}

/** Each perigee from the arc's end on, with the covariance of the state there by the filter's own time step. */
export function* covariancesAhead(
  path: SmoothedTrajectory,
  { model }: Orbit,
  history: History,
  count = Infinity,
): Generator<{ passage: PerigeePassage; covariance: number[] }> {
  const last = history.perigees[history.perigees.length - 1].orbit;
  const start = path.perigee(last) as PerigeePassage;
  const processes = [...history.drifts, ...FLUX_PROCESSES];
  const size = ORBIT_SIZE + processes.length;
  let covariance = zeros(size * size).map(
    (_, k) => history.covariance[Math.floor(k / size)]?.[k % size] ?? 0,
  );
  const white = whiteNoiseAhead(history);
  const slow = ORBIT_SIZE + history.drifts.length;
  const fluxAtEnd = fluxErrorSigma(model, start.ttS);
  const partials = new RevolutionPartials(model);
  yield { passage: start, covariance };
  for (let from = start; from.orbit < last + count;) {
    const stretch = path.modelAfter(from.orbit);
    const passages = [from];
    for (let next = path.perigee(from.orbit + 1); next; next = path.perigee(next.orbit + 1))
      if (passages.push(next) > last + count - from.orbit || path.modelAfter(next.orbit) !== stretch) break;
    if (passages.length === 1) return;
    const [fromTtS, toTtS] = [from.ttS, passages[passages.length - 1].ttS];
    // The slow error is fed just so fast that it reaches its known size, less what the arc's end already showed.
    const wanted =
      fluxErrorSigma(model, toTtS) ** 2 - (fluxAtEnd * decayOver(FLUX_PROCESSES[0], toTtS - start.ttS)) ** 2;
    const kept = decayOver(FLUX_PROCESSES[0], toTtS - fromTtS) ** 2;
    const slowSigma = Math.sqrt(Math.max(0, wanted - kept * covariance[slow * (size + 1)]) / (1 - kept));
    const driftSigmas = [
      ...history.drifts.map((drift) => drift.sigmaM2Kg),
      slowSigma,
      BURSTS_PER_SLOW_SIGMA * slowSigma,
    ];
    for (const [k, revolution] of partials.along(passages, stretch.dragM2Kg).entries()) {
      const transition = transitionOver([revolution], processes);
      covariance = propagatedCovariance(transition, covariance);
      addProcessNoise(covariance, transition, { driftSigmas, white });
      yield { passage: (from = passages[k + 1]), covariance };
    }
  }
}

/** Between two nodes the time is tied at both ends, and the period's wander opens it in the middle. */
function sigmaInsideS({ perigees, manoeuvres }: History, orbit: number): number {
  const k = Math.max(
    0,
    perigees.findLastIndex((node) => node.orbit <= orbit),
  );
  const [from, to = from] = [perigees[k], perigees[k + 1]];
  if (orbit <= from.orbit) return Math.hypot(from.sigmas[0], (from.orbit - orbit) * from.sigmas[1]);
  const count = to.orbit - from.orbit;
  const share = (orbit - from.orbit) / count;
  const burn = manoeuvres.find((manoeuvre) => manoeuvre.orbit >= from.orbit && manoeuvre.orbit < to.orbit);
  const wanderS = Math.hypot(from.sigmas[1], to.sigmas[1], burn && count > 1 ? burn.periodChangeS / 3 : 0);
  return Math.hypot(
    (1 - share) * from.sigmas[0] + share * to.sigmas[0],
    share * (1 - share) * count * wanderS,
  );
}

/** The sigmas of each of those perigees, all of which the path must reach. */
export function smoothedSigmas(
  path: SmoothedTrajectory,
  orbit: Orbit,
  history: History,
  numbers: readonly number[],
): PerigeeSigmas[] {
  const last = history.perigees[history.perigees.length - 1].orbit;
  const first = history.perigees[0].orbit;
  const reach = Math.max(largest(numbers) - last, first - smallest(numbers));
  const ahead = Array.from(covariancesAhead(path, orbit, history, reach), ({ covariance }) => ({
    time: covariance[0],
    height: covariance[RADIUS * (Math.sqrt(covariance.length) + 1)],
  }));
  const end = ahead[ahead.length - 1];
  // Before the arc the error is taken to grow as it does after it; past the orbit's end, as a random walk of the period.
  const beyondS = (count: number): number =>
    Math.sqrt(ahead[count]?.time ?? end.time * (count / ahead.length) ** 3);
  return numbers.map((number) => {
    const outside = Math.max(number - last, first - number);

    return {
      timeS:
        number > last
          ? beyondS(outside)
          : Math.hypot(sigmaInsideS(history, number), outside > 0 ? beyondS(outside) : 0),
      // The file keeps the height's sigma only at the arc's end, which no perigee inside it exceeds by much.
      heightKm: Math.sqrt((ahead[Math.max(0, outside)] ?? end).height),
    };
  });
}
