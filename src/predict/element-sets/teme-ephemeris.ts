// A trajectory's states in TEME and its perigees, read once from start to end and kept only until they are used.
import { InputError } from "../../astro/errors.js";
import { frameFromJ2000 } from "../../astro/frames.js";
import { findMinimum } from "../../astro/roots.js";
import { FIRST_TT_S, LAST_TT_S } from "../../astro/sky.js";
import { dot, norm, rotateState, subtract, type Vec3 } from "../../astro/vector.js";
import { roughPeriodS } from "../../orbit/energy.js";
import type { Orbit } from "../../orbit/orbit.js";
import { sampleStates } from "../ephemeris/ephemeris.js";
import { stateBetween } from "../ephemeris/hermite.js";
import type { PropagateOptions } from "../ephemeris/perigees.js";
import type { TemeState } from "./sgp4-fit.js";

/** The states from a revolution before `fromTtS`, or from there itself if the orbit does not reach so far back. */
function* statesAround(
  orbit: Orbit,
  fromTtS: number,
  { tolerance, extraForces }: PropagateOptions,
): ReturnType<typeof sampleStates> {
  const open = (ttS: number): ReturnType<typeof sampleStates> =>
    sampleStates(orbit, [ttS, LAST_TT_S], { tolerance, extraForces });
  let hasBegun = false;
  for (const startTtS of [fromTtS - 1.05 * roughPeriodS(orbit), fromTtS]) {
    try {
      for (const state of open(Math.max(FIRST_TT_S, startTtS))) {
        hasBegun = true;
        yield state;
      }
    } catch (error) {
      // An orbit that is lost ends there, as one that meets the ground does.
      if (!(error instanceof InputError) || (!hasBegun && startTtS === fromTtS)) throw error;
    }
    if (hasBegun) return;
  }
}

const climb = ({ stateTeme }: TemeState): number => dot(stateTeme.positionKm, stateTeme.velocityKmS);

/** The minimum of distance between two states, which are close enough for a cubic. */
function perigeeBetween(a: TemeState, b: TemeState): TemeState {
  const [first, second] = [a, b].map(({ ttS, stateTeme }) => ({ ttS: ttS - a.ttS, ...stateTeme }));
  const positionAt = (elapsedS: number): Vec3 => stateBetween(first, second, elapsedS).positionKm;
  const elapsedS = findMinimum((timeS) => norm(positionAt(timeS)), 0, second.ttS, 1e-4);
  const velocityKmS = subtract(positionAt(elapsedS + 0.5), positionAt(elapsedS - 0.5));
  return { ttS: a.ttS + elapsedS, stateTeme: { positionKm: positionAt(elapsedS), velocityKmS } };
}

export class TemeEphemeris {
  private readonly source: ReturnType<typeof sampleStates>;
  private readonly perigees: TemeState[] = [];
  private states: TemeState[] = [];

  constructor(orbit: Orbit, fromTtS: number, options: PropagateOptions) {
    this.source = statesAround(orbit, fromTtS, options);
  }

  /** The track's perigees are counted from 0. Null if it ends first. */
  perigee(index: number): TemeState | null {
    while (this.perigees.length <= index) if (!this.advance()) return null;
    return this.perigees[index];
  }

  /** Of those found so far. */
  perigeesBetween(fromTtS: number, toTtS: number): number[] {
    const first = this.perigees.findLastIndex(({ ttS }) => ttS < fromTtS) + 1;
    return this.perigees.slice(first).flatMap(({ ttS }) => (ttS <= toTtS ? ttS : []));
  }

  /** The states that span two instants, with one beyond each. Earlier ones are then forgotten. */
  take(fromTtS: number, toTtS: number): TemeState[] {
    while (Number(this.states.at(-1)?.ttS) < toTtS) if (!this.advance()) break;
    this.states = this.states.slice(
      Math.max(
        0,
        this.states.findLastIndex(({ ttS }) => ttS <= fromTtS),
      ),
    );
    const end = this.states.findIndex(({ ttS }) => ttS >= toTtS);
    return this.states.slice(0, end < 0 ? undefined : end + 1);
  }

  private advance(): boolean {
    const { done, value } = this.source.next();
    if (done) return false;
    const fix = {
      ttS: value.ttS,
      stateTeme: rotateState(frameFromJ2000("TEME", value.ttS), value.stateJ2000),
    };
    const last = this.states.at(-1);
    if (last && climb(last) < 0 && climb(fix) >= 0) this.perigees.push(perigeeBetween(last, fix));
    this.states.push(fix);
    return true;
  }
}
