// A Kalman filter that keeps several accounts of what happened: whether each record was good, and whether each leg
// was quiet, had a surge of its forces, or held a burn. Later records decide between them (Reid, IEEE Transactions
// on Automatic Control 24, 1979).
import { zeros } from "../../astro/lists.js";
import { groupBy } from "../../astro/statistics.js";
import type { Walks } from "../../orbit/history.js";
import { addNoise } from "../../propagate/drift/transition.js";
import { LostOrbitError } from "../../propagate/trajectory.js";
import {
  isTiming,
  measurementStep,
  noiseVariance,
  timeStep,
  type Account,
  type Assumptions,
  type Choice,
} from "./account.js";
import { dotted, times, type Gaussian } from "./kalman.js";
import type { Leg, Waypoint } from "./legs.js";
import type { Measurement } from "./measurements.js";
import type { Levels } from "./noise-levels.js";

const MOST_ACCOUNTS = 8;

const LEAST_LOG_SHARE = -14;

const AGREED_STEPS = 3;

/** An innovation under this many sigmas gives no reason to think of another account. */
const SURPRISE = 2.5;

const isSurprised = ({ updates }: Account, { measurements }: Waypoint, levels: Levels): boolean =>
  updates.some(
    ({ innovation, gain, partials }, k) =>
      innovation ** 2 > SURPRISE ** 2 * (dotted(gain, partials) + noiseVariance(measurements[k], levels)),
  );

/** The burn that would make the record's innovations ordinary, or null if its source's own errors could. */
function burnFor(prior: Gaussian, { transition }: Leg, to: Waypoint, levels: Levels): Walks | null {
  const needed = (walk: keyof Walks, measurements: readonly Measurement[]): number => {
    const effect = zeros(prior.covariance.length);
    addNoise(effect, transition, {
      driftSigmas: [],
      walks: { atPerigeeMS: 0, atApogeeMS: 0, dragM2Kg: 0, [walk]: 1 },
    });
    const sizes = measurements.map((measurement) => {
      const { partials, value, bias } = measurement;
      const usual =
        bias * bias +
        dotted(times(prior.covariance, partials), partials) +
        noiseVariance(measurement, levels);
      const excess =
        (value - dotted(partials, prior.mean)) ** 2 - (isTiming(measurement) ? 1 : SURPRISE ** 2) * usual;
      return excess / dotted(times(effect, partials), partials);
    });
    return Math.sqrt(Math.max(0, ...sizes));
  };
  const atPerigeeMS = needed("atPerigeeMS", to.measurements.filter(isTiming));
  const atApogeeMS = needed(
    "atApogeeMS",
    to.measurements.filter((measurement) => !isTiming(measurement)),
  );
  if (atPerigeeMS + atApogeeMS === 0) return null;
  // No burn is quite along the path at perigee.
  return {
    atPerigeeMS: Math.max(atPerigeeMS, atApogeeMS / 10),
    atApogeeMS: Math.max(atApogeeMS, atPerigeeMS / 3),
    dragM2Kg: 0,
  };
}

/** A burn late in a leg has had little time to show, so where no period is measured it may be far larger. */
const lateIn = (burn: Walks): Walks => ({ ...burn, atPerigeeMS: 8 * burn.atPerigeeMS });

/** The likeliest accounts up to `to`, best first, from those up to `from`. */
export function branched(
  accounts: readonly Account[],
  from: Waypoint | null,
  to: Waypoint,
  assumptions: Assumptions,
): Account[] {
  const leg = from?.leg ?? null;
  const all = (from ? accounts : [null]).flatMap((before) => {
    const prior = timeStep(before, from, to, assumptions);
    const under = ({ isBad = false, isSurge = false, burn = null }: Partial<Choice>): Account =>
      measurementStep(before, prior, { isBad, isSurge, burn }, leg, to, assumptions);
    const quiet = under({});
    const usual = [quiet, under({ isBad: true })];
    if (!leg?.transition.spanS || !isSurprised(quiet, to, assumptions.levels)) return usual;
    const hasPeriod = to.measurements[0].quantity === "spacing";
    // Before the second record there is no telling a burn from a bad first one.
    const burn = before?.before ? burnFor(prior, leg, to, assumptions.levels) : null;
    return [
      ...usual,
      under({ isSurge: true }),
      ...(burn ? [under({ burn }), ...(hasPeriod ? [] : [under({ burn: lateIn(burn) })])] : []),
    ];
  });
  const ranked = all
    .filter(({ logWeight }) => logWeight > -Infinity)
    .sort((a, b) => b.logWeight - a.logWeight);
  if (ranked.length === 0) throw new LostOrbitError("no orbit accounts for the observations.");
  // Accounts that have agreed of late have all but the same future, so the best stands for the rest.
  const likely = ranked.filter(({ logWeight }) => logWeight - ranked[0].logWeight >= LEAST_LOG_SHARE);
  return [...groupBy(likely, (account) => storyOf(account, AGREED_STEPS)).values()]
    .map(([best]) => best)
    .slice(0, MOST_ACCOUNTS);
}

/** An account's last choices, in brief. */
function storyOf(account: Account | null, steps: number): string {
  if (!account || steps === 0) return "";
  const { isBad, isSurge, burn } = account.choice;
  const leg = burn ? Math.round(Math.log(burn.atPerigeeMS)) : isSurge ? "surge" : "quiet";
  return `${isBad ? "bad" : leg} ${storyOf(account.before, steps - 1)}`;
}

/** The likeliest accounts of all the waypoints, best first. */
export function filter(waypoints: readonly Waypoint[], assumptions: Assumptions): Account[] {
  return waypoints.reduce<Account[]>(
    (accounts, to, k) => branched(accounts, waypoints[k - 1] ?? null, to, assumptions),
    [],
  );
}

/** The one account that makes these choices. */
export function retold(
  waypoints: readonly Waypoint[],
  choices: readonly Choice[],
  assumptions: Assumptions,
): Account {
  return waypoints.reduce<Account | null>((before, to, k) => {
    const from = waypoints[k - 1] ?? null;
    return measurementStep(
      before,
      timeStep(before, from, to, assumptions),
      choices[k],
      from?.leg ?? null,
      to,
      assumptions,
    );
  }, null) as Account;
}
