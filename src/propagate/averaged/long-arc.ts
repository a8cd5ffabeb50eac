// One orbit over decades: by averaging wherever that holds, and by the numerical propagator elsewhere.
import { RAD_PER_DEG, TWO_PI } from "../../astro/constants.js";
import { elementsFromState } from "../../astro/elements.js";
import { LAST_TT_S, skyValue } from "../../astro/sky.js";
import { parseUtc, roundedToMs } from "../../astro/time.js";
import { wrapDeg, type State } from "../../astro/vector.js";
import { bindingEnergyKm2S2, energyAxisKm } from "../../orbit/energy.js";
import { epochTtS, initialStateJ2000, restartedAt, type Orbit } from "../../orbit/orbit.js";
import { LostOrbitError } from "../endings.js";
import { COARSE_TOLERANCE, lowestHeightKm, Propagator, type Passage } from "../propagator.js";
import { meanFromState, stateFromMean, vectorElements } from "./conversion.js";
import { AXIS, ECCENTRICITY, NORMAL, type MeanElements } from "./ellipse.js";
import { MeanTrajectory } from "./mean-trajectory.js";
import { AveragedTheory, MOON_DISTANCE_KM } from "./theory.js";

/** Beyond this the Moon moves too far in one revolution, and pulls too unevenly, for an average to stand for it. */
const FARTHEST_APOGEE_KM = 0.3 * MOON_DISTANCE_KM;
/** Averaging ends where drag takes this share of the height that is left in one revolution. */
const MOST_DECAY_PER_REVOLUTION = 0.02;
/** Or where perigee, at the rate that it falls, is this many revolutions from the dense atmosphere. */
const PLUNGE_REVOLUTIONS = 4;
const DENSE_ATMOSPHERE_KM = 80;
/** The numerical propagator runs this many revolutions before averaging is tried again. */
const NUMERICAL_REVOLUTIONS = 100;
/** A start this near a perigee, in mean anomaly, speaks for it. */
const NEAR_PERIGEE_DEG = 5;

/** Whether the orbit, as it is now, keeps far enough from the Moon to be averaged. */
export function canBeAveraged(orbit: Orbit): boolean {
  const aKm = energyAxisKm(orbit);
  return aKm > 0 && 2 * aKm - orbit.elements.aKm * (1 - orbit.elements.e) < FARTHEST_APOGEE_KM;
}

/** Whether a burn is still to come, or an acceleration acts. The averaged theory has neither. */
export const isThrusting = (orbit: Orbit): boolean =>
  orbit.model.accelerationMS2 !== undefined ||
  (orbit.model.burns ?? []).some(({ time }) => parseUtc(time) >= epochTtS(orbit));

/** The mean path from an orbit's next apogee; null if it comes down before that. */
export function meanTrajectoryOf(orbit: Orbit, theory: AveragedTheory, floorKm = 0): MeanTrajectory | null {
  const apogee = nextApogee(
    new Propagator(orbit, { floorKm }),
    epochTtS(orbit),
    initialStateJ2000(orbit),
    orbit,
  );
  return apogee && new MeanTrajectory(theory, apogee.ttS, meanFromState(theory, apogee.ttS, apogee.state));
}

interface Apogee {
  readonly ttS: number;
  readonly state: State;
}

function nextApogee(trajectory: Propagator, fromTtS: number, from: State, { model }: Orbit): Apogee | null {
  const { meanAnomalyDeg } = elementsFromState(from, model.muKm3S2);
  const aKm = model.muKm3S2 / (2 * Math.abs(bindingEnergyKm2S2(from, skyValue("pole", fromTtS), model)));
  // Just past an apogee is near enough to it.
  const toGoDeg = meanAnomalyDeg < -179 ? 0 : 180 - meanAnomalyDeg;
  const ttS = Math.min(LAST_TT_S, fromTtS + toGoDeg * RAD_PER_DEG * Math.sqrt(aKm ** 3 / model.muKm3S2));
  const state = ttS > fromTtS ? trajectory.stateAt(ttS) : from;
  return state && { ttS, state };
}

/** The ellipse near an instant, and the least distance on that revolution. */
export interface Shape {
  readonly mean: MeanElements;
  readonly perigeeRadiusKm: number;
}

interface Stretch {
  /** The osculating orbit that it starts from. */
  readonly start: Orbit;
  readonly fromTtS: number;
  readonly path?: MeanTrajectory;
  readonly perigees?: readonly Passage[];
}

export class LongArc {
  /** Its descent through the floor, if it came down. */
  impact: Passage | null = null;
  /** That instant, the date asked for, or where the orbit was lost. */
  endTtS: number;
  /** Above the equatorial radius. It is Infinity if there was no perigee. */
  lowestPerigeeKm = Infinity;
  /** Why it was not followed to the end. */
  lost: LostOrbitError | null = null;
  /** How long it was too near the Moon to be averaged, and how long in resonance with the Earth's turning. */
  nearMoonS = 0;
  resonantS = 0;
  private readonly stretches: Stretch[] = [];
  private readonly theory: AveragedTheory;
  private floorKm = NaN;

  /** `floorKm` is the geodetic height at which the orbit has come down. It may depend on the orbit of the time. */
  constructor(
    orbit: Orbit,
    private readonly untilTtS: number,
    floorKm: number | ((orbit: Orbit) => number),
    private readonly tolerance = COARSE_TOLERANCE,
    private readonly mostDecay = MOST_DECAY_PER_REVOLUTION,
  ) {
    this.theory = new AveragedTheory(orbit.model);
    this.endTtS = epochTtS(orbit);
    try {
      let next: Orbit | null = orbit;
      while (next) {
        this.floorKm = typeof floorKm === "number" ? floorKm : floorKm(next);
        next = canBeAveraged(next) && !isThrusting(next) ? this.average(next) : next;
        if (next && typeof floorKm !== "number") this.floorKm = floorKm(next);
        next &&= this.integrate(next);
      }
    } catch (error) {
      if (!(error instanceof LostOrbitError)) throw error;
      this.lost = error;
    }
  }

  get downTtS(): number | null {
    return this.impact?.ttS ?? null;
  }

  shapeAt(ttS: number): Shape {
    const { path, perigees = [], start, fromTtS } = this.stretchAt(ttS);
    if (path) {
      const mean = path.at(ttS);
      return { mean, perigeeRadiusKm: this.theory.perigeeRadiusKm(ttS, mean) };
    }
    const first = { ttS: fromTtS, stateJ2000: initialStateJ2000(start) };
    const isAtPerigee = Math.abs(wrapDeg(start.elements.meanAnomalyDeg)) < NEAR_PERIGEE_DEG;
    let nearest = isAtPerigee ? first : (perigees.at(0) ?? first);
    for (const perigee of perigees)
      if (Math.abs(perigee.ttS - ttS) < Math.abs(nearest.ttS - ttS)) nearest = perigee;
    return this.shapeOf(nearest.ttS, nearest.stateJ2000);
  }

  /** An osculating orbit from which the numerical propagator can take over, at or before an instant. */
  orbitBefore(ttS: number): Orbit {
    const { path, start } = this.stretchAt(ttS);
    const apogeeTtS = path?.apogeeBefore(Math.min(ttS, path.ttS));
    if (!path || apogeeTtS == null) return start;
    const wholeTtS = roundedToMs(apogeeTtS);
    return restartedAt(start, wholeTtS, stateFromMean(this.theory, wholeTtS, path.at(wholeTtS)));
  }

  private stretchAt(ttS: number): Stretch {
    return this.stretches.findLast(({ fromTtS }) => fromTtS <= ttS) ?? this.stretches[0];
  }

  /** The osculating ellipse, with the a of its total energy, which has no spike at perigee. */
  private shapeOf(ttS: number, state: State): Shape {
    const { model } = this.theory;
    const mean = vectorElements(state, model.muKm3S2);
    const osculatingE = Math.hypot(...mean.subarray(ECCENTRICITY, NORMAL));
    const perigeeRadiusKm = mean[AXIS] * (1 - osculatingE);
    const energyKm = model.muKm3S2 / (2 * bindingEnergyKm2S2(state, skyValue("pole", ttS), model));
    if (energyKm > perigeeRadiusKm) {
      mean[AXIS] = energyKm;
      for (let i = ECCENTRICITY; i < NORMAL; i++) mean[i] *= (1 - perigeeRadiusKm / energyKm) / osculatingE;
    }
    return { mean, perigeeRadiusKm };
  }

  private holds({ heightKm, climbKmS, decayPerS }: MeanTrajectory): boolean {
    const geodeticKm = heightKm + this.theory.groundBelowPerigeeKm();
    const { aKm, e, motionRadS } = this.theory.ellipse;
    const periodS = TWO_PI / motionRadS;
    return (
      geodeticKm + PLUNGE_REVOLUTIONS * periodS * Math.min(0, climbKmS) >
        Math.max(DENSE_ATMOSPHERE_KM, this.floorKm) &&
      decayPerS * periodS < this.mostDecay &&
      // The margin keeps an orbit on the limit from changing hands at every step.
      aKm * (1 + e) < 1.1 * FARTHEST_APOGEE_KM
    );
  }

  /** Each of these two goes as far as it should, and returns the orbit to go on from; null at the end. */
  private average(start: Orbit): Orbit | null {
    const path = meanTrajectoryOf(start, this.theory, this.floorKm);
    if (!path || !this.holds(path)) return start;
    this.stretches.push({ start, fromTtS: epochTtS(start), path });
    let soundTtS: number;
    do {
      this.lowestPerigeeKm = Math.min(this.lowestPerigeeKm, path.heightKm);
      soundTtS = path.ttS;
      if (soundTtS >= this.untilTtS) {
        this.endTtS = this.untilTtS;
        return null;
      }
      path.advance();
      if (this.theory.isResonant) this.resonantS += path.ttS - soundTtS;
    } while (this.holds(path));
    return this.orbitBefore(soundTtS);
  }

  private integrate(start: Orbit): Orbit | null {
    const fromTtS = epochTtS(start);
    const trajectory = new Propagator(start, { floorKm: this.floorKm, tolerance: this.tolerance });
    const { perigees } = trajectory;
    this.stretches.push({ start, fromTtS, perigees });
    let apogee: Apogee | null = null;
    try {
      trajectory.extend(this.untilTtS, NUMERICAL_REVOLUTIONS);
      const last = perigees.at(NUMERICAL_REVOLUTIONS - 1);
      if (last && !trajectory.impact) apogee = nextApogee(trajectory, last.ttS, last.stateJ2000, start);
    } finally {
      this.lowestPerigeeKm = Math.min(this.lowestPerigeeKm, lowestHeightKm(perigees, start.model));
      this.endTtS = perigees.at(-1)?.ttS ?? fromTtS;
    }
    const { impact } = trajectory;
    if (impact && impact.ttS <= this.untilTtS) this.impact = impact;
    this.endTtS = this.downTtS ?? Math.min(this.untilTtS, apogee?.ttS ?? Infinity);
    if (!canBeAveraged(start)) this.nearMoonS += this.endTtS - fromTtS;
    return apogee && apogee.ttS < this.untilTtS ? restartedAt(start, apogee.ttS, apogee.state) : null;
  }
}
