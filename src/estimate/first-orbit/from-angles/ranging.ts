// First orbits from directions alone, by systematic ranging (Farnocchia, Chesley and Micheli, Icarus 258, 2015). One short
// track gives a direction and its rate. Range and range rate are scanned over the bound orbits, so finely that no whole
// number of revolutions to the next night is missed, and the best are corrected on two-body motion.
import { DAY_S, EARTH_MU_KM3_S2, RAD_PER_ARCSEC, RAD_PER_DEG } from "../../../astro/constants.js";
import { basisVector, innerProduct } from "../../../astro/linear-algebra.js";
import { groupBy, largest, sum } from "../../../astro/statistics.js";
import { add, dot, norm, scale, subtract, unit, type State, type Vec3 } from "../../../astro/vector.js";
import { isTracking, type TrackingMeasurement } from "../../../measure/from-tracking.js";
import type { Measurement } from "../../../measure/measurement.js";
import { FIRST_REACH_S, outwardFrom, sessionsOf } from "../../../measure/sessions.js";
import type { Model } from "../../../orbit/model.js";
import { MAX_DISTANCE_KM } from "../../../orbit/orbit.js";
import { areSame, movedState, scalesOf, stateNode, type ShootingNode } from "../../shooting/path.js";
import { NODE_SIZE, SquareRootInformation } from "../../shooting/square-root-information.js";
import { twoBodyOrbit, type TwoBodyOrbit } from "./two-body.js";

type Sighting = TrackingMeasurement & { readonly direction: Vec3 };

/** The sessions that a search uses. The first holds the track, whose ends are `pair`. */
export interface Seed {
  readonly ttS: number;
  readonly pair: readonly [Sighting, Sighting];
  readonly sessions: readonly Sighting[][];
}

/** Over a longer track the motion is too far from a straight line. */
const MOST_TRACK = { rad: 0.1, spanS: 3 * 3600 };
const MOST_SESSIONS = 4;

const angleRad = (a: Sighting, b: Sighting): number => norm(subtract(a.direction, b.direction));

/** The longest stretch of one station's track round a sighting; or failing that, the sighting and the nearest in time. */
function pairIn(session: readonly Sighting[], all: readonly Sighting[]): [Sighting, Sighting] | null {
  const pairs = [...groupBy(session, ({ tracking }) => tracking.station).values()].flatMap((own) =>
    [0, own.length >> 1].map((k): [Sighting, Sighting] => {
      const beyond = own.findIndex(
        (other, i) =>
          i > k + 1 &&
          (angleRad(own[k], other) > MOST_TRACK.rad || other.ttS - own[k].ttS > MOST_TRACK.spanS),
      );
      return [own[k], own[(beyond < 0 ? own.length : beyond) - 1]];
    }),
  );
  const [longest] = pairs.sort((a, b) => b[1].ttS - b[0].ttS - (a[1].ttS - a[0].ttS));
  const next = all.find(({ ttS }) => ttS > session[0].ttS);
  return longest[1].ttS > longest[0].ttS ? longest : next ? [session[0], next] : null;
}

/** The places to start from, the most promising first: a long track, with another session soon before or after it. */
export function seedsIn(data: readonly Measurement[]): Seed[] {
  const all = data.filter(
    (measurement): measurement is Sighting => isTracking(measurement) && measurement.direction !== undefined,
  );
  const sessions = sessionsOf(all);
  const seeds = sessions.flatMap((session) => {
    const pair = pairIn(session, all);
    if (!pair) return [];
    const [spanS, ttS] = [pair[1].ttS - pair[0].ttS, Math.round((pair[0].ttS + pair[1].ttS) / 2)];
    const others = outwardFrom(
      ttS,
      sessions.filter((other) => other !== session),
    );
    const far = others.findIndex(({ awayS }) => awayS > FIRST_REACH_S);
    const near = others.slice(0, far < 0 ? undefined : far + 1).slice(1 - MOST_SESSIONS);
    const promise =
      (spanS > MOST_TRACK.spanS ? 1 / spanS : Math.sqrt(spanS)) / Math.max(DAY_S, near.at(-1)?.awayS ?? 0);
    const thin = (own: readonly Sighting[]): Sighting[] => [
      ...new Set([own[0], own[own.length >> 1], own[own.length - 1]]),
    ];
    return { ttS, pair, sessions: [session, ...near.map((other) => other.session)].map(thin), promise };
  });
  return seeds.sort((a, b) => b.promise - a.promise);
}

/** The state at the seed's instant that passes through both ends of its track. */
function stateOfRange({ pair, ttS }: Seed, rangeKm: number, rateKmS: number): State {
  const [from, to] = pair.map((end) =>
    add(end.site.positionKm, scale(end.direction, rangeKm + rateKmS * (end.ttS - ttS))),
  );
  const spanS = pair[1].ttS - pair[0].ttS;
  const [middle, velocityKmS] = [scale(add(from, to), 0.5), scale(subtract(to, from), 1 / spanS)];
  const bulge = (EARTH_MU_KM3_S2 * spanS * spanS) / (8 * norm(middle) ** 3);
  return {
    positionKm: add(scale(middle, 1 + bulge), scale(velocityKmS, ttS - pair[0].ttS - spanS / 2)),
    velocityKmS,
  };
}

/** For each session: the mean error of direction, and each sighting's departure from that mean. */
function errorsOf(orbit: TwoBodyOrbit, { ttS, sessions }: Seed): { mean: Vec3; departures: Vec3[] }[] {
  return sessions.map((session) => {
    const errors = session.map((own) =>
      subtract(own.direction, unit(subtract(orbit.positionAfterKm(own.ttS - ttS), own.site.positionKm))),
    );
    const mean = scale(errors.reduce(add), 1 / errors.length);
    return { mean, departures: errors.map((error) => subtract(error, mean)) };
  });
}

const GRID = { nearestKm: 200, ratio: 1.07, rates: 24, phaseRad: 0.25, mostRates: 3000 };
/** An object that is about to hit the Earth has its perigee underground, but not far. */
const LEAST_PERIGEE_RADII = 0.5;
const MOST_STARTS = { eachCount: 4, all: 40 };

/** The grid's local minima along the range rate, with the revolutions that each makes to the farthest session. */
function scan(seed: Seed, model: Model): { state: State; cost: number; revolutions: number }[] {
  const spanS = largest(seed.sessions.flat().map(({ ttS }) => Math.abs(ttS - seed.ttS)));
  const arcsRad = seed.sessions.map((own) => Math.max(1e-3, angleRad(own[0], own[own.length - 1])));
  const dips = [];
  for (let rangeKm = GRID.nearestKm; rangeKm < MAX_DISTANCE_KM; rangeKm *= GRID.ratio) {
    const escapeKmS = Math.sqrt((2 * model.muKm3S2) / norm(stateOfRange(seed, rangeKm, 0).positionKm));
    const row = [];
    for (let rateKmS = -escapeKmS; rateKmS < escapeKmS;) {
      const state = stateOfRange(seed, rangeKm, rateKmS);
      const orbit = twoBodyOrbit(state, model);
      let stepKmS = escapeKmS / GRID.rates;
      let [cost, revolutions] = [Infinity, 0];
      if (orbit && orbit.perigeeKm > LEAST_PERIGEE_RADII * model.earthRadiusKm) {
        // A wrong rate of motion counts as much as a third of a radian.
        const costs = errorsOf(orbit, seed).map(
          ({ mean, departures }, k) =>
            dot(mean, mean) + sum(departures.map((own) => dot(own, own))) / (3 * arcsRad[k]) ** 2,
        );
        [cost, revolutions] = [sum(costs), Math.floor((orbit.motionRadS * spanS) / Math.PI) / 2];
        const phaseRadPerKmS =
          (3 * spanS * Math.abs(rateKmS) * orbit.motionRadS) /
          Math.cbrt((model.muKm3S2 * orbit.motionRadS) ** 2);
        stepKmS = Math.max(escapeKmS / GRID.mostRates, Math.min(stepKmS, GRID.phaseRad / phaseRadPerKmS));
      }
      row.push({ state, cost, revolutions });
      rateKmS += stepKmS;
    }
    dips.push(
      ...row.filter(
        ({ cost }, k, all) => cost < (all[k - 1]?.cost ?? Infinity) && cost <= (all[k + 1]?.cost ?? Infinity),
      ),
    );
  }
  return dips.sort((a, b) => a.cost - b.cost);
}

/** What two-body motion leaves out: within a session, and from one to the next. */
const MODEL_ERROR_RAD = { within: 3 * RAD_PER_ARCSEC, between: 0.02 * RAD_PER_DEG };
const MOST_ITERATIONS = 25;

function corrected(start: State, seed: Seed, model: Model): { node: ShootingNode; cost: number } {
  const sigmasRad = seed.sessions.map(([{ sigmas, tracking }]) =>
    Math.hypot(MODEL_ERROR_RAD.within, sigmas[0] * (tracking.type === "azel" ? RAD_PER_DEG : RAD_PER_ARCSEC)),
  );
  const residualsOf = (state: State): number[] | null => {
    const orbit = twoBodyOrbit(state, model);
    if (!orbit || orbit.perigeeKm < LEAST_PERIGEE_RADII * model.earthRadiusKm) return null;
    const list: number[] = [];
    errorsOf(orbit, seed).forEach(({ mean, departures }, k) => {
      list.push(...scale(mean, 1 / Math.hypot(sigmasRad[k], k > 0 ? MODEL_ERROR_RAD.between : 0)));
      for (const own of departures) list.push(...scale(own, 1 / sigmasRad[k]));
    });
    return list;
  };
  const costOf = (residuals: number[] | null): number =>
    residuals ? innerProduct(residuals, residuals) : Infinity;
  let [state, residuals, damping] = [start, residualsOf(start) as number[], 1];
  for (
    let count = 0, gain = Infinity;
    count < MOST_ITERATIONS && gain > 0.01 * costOf(residuals) + 0.1;
    count++
  ) {
    const scales = scalesOf(state, model);
    const columns = scales.map((size, k) => {
      const moved =
        residualsOf(movedState(state, basisVector(NODE_SIZE, k, 1e-7 * size), model)) ?? residuals;
      return residuals.map((value, i) => (value - moved[i]) / (1e-7 * size));
    });
    const step = (from: State, left: readonly number[], tie: number): State => {
      const filter = new SquareRootInformation(1, 0);
      const row = new Float64Array(filter.width);
      scales.forEach((size, k) => filter.add(0, row.fill(0).fill(Math.sqrt(tie) / size, k, k + 1)));
      left.forEach((value, i) => {
        for (let k = 0; k < NODE_SIZE; k++) row[k] = columns[k][i];
        row[filter.width - 1] = value;
        filter.add(0, row);
      });
      return movedState(from, filter.solve().nodes[0], model);
    };
    for (gain = 0; gain <= 0 && damping < 1e14; damping *= gain > 0 ? 0.03 : 30) {
      // The second step, with the same partials, follows the valley's bend.
      const far = step(state, residuals, damping);
      const there = residualsOf(far);
      const next = there ? step(far, there, Math.max(100 * damping, 1e6)) : far;
      const left = residualsOf(next);
      gain = costOf(residuals) - costOf(left);
      if (gain > 0) [state, residuals] = [next, left as number[]];
    }
  }
  return { node: stateNode(seed.ttS, state, model), cost: costOf(residuals) };
}

/** A first orbit is kept if its cost is within this factor of the best's, with some to spare for a perfect fit. */
const KEPT = { factor: 30, spare: 10, count: 6 };

/** The distinct orbits that suit the seed's sessions, the best first. */
export function orbitsByRanging(seed: Seed, model: Model): ShootingNode[] {
  const starts = [...groupBy(scan(seed, model), ({ revolutions }) => revolutions).values()]
    .flatMap((own) => own.slice(0, MOST_STARTS.eachCount))
    .sort((a, b) => a.cost - b.cost)
    .slice(0, MOST_STARTS.all);
  const found = starts.map(({ state }) => corrected(state, seed, model)).sort((a, b) => a.cost - b.cost);
  const good = found
    .filter(({ cost }) => cost < KEPT.factor * (found[0].cost + KEPT.spare))
    .map(({ node }) => node);
  return good
    .filter((node, k) => !good.slice(0, k).some((better) => areSame(better, node)))
    .slice(0, KEPT.count);
}
