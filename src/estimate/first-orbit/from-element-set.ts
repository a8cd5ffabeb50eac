// The orbit that keeps step with SGP4. An element set's mean motion will not do: it leaves out the drift of the
// perigee, and the drag.
import { DAY_S } from "../../astro/constants.js";
import { elementsFromState } from "../../astro/elements.js";
import { InputError } from "../../astro/errors.js";
import { requireSupportedDate } from "../../astro/sky.js";
import { formatUtc } from "../../astro/time.js";
import { sgp4Path, sgp4PerigeeS, type ElementSet } from "../../ingest/formats/sgp4.js";
import { TYPICAL_DRAG_M2_KG, type Model } from "../../orbit/model.js";
import { bareOrbit, epochTtS, initialStateJ2000, withModel, type Orbit } from "../../orbit/orbit.js";
import { lowestHeightKm } from "../../propagate/propagator.js";
import { orbitThroughPerigee, perigeesFromEpochTtS } from "./mean-period.js";

/** Long enough that the unevenness of single revolutions does not matter, and short enough for SGP4 to hold. */
const MATCHED_SPAN_S = 7 * DAY_S;
/** Where a revolution takes days, SGP4 misses the Moon's pull on each, and holds for less long. */
const HIGH_ORBIT = { periodS: 1.5 * DAY_S, matchedSpanS: 4 * DAY_S };
const IN_ATMOSPHERE_KM = 160;
/** SGP4 defines B* as Cd A/m times half a reference density of 0.157 kg/m2 per Earth radius. */
const DRAG_PER_BSTAR = 2 / 0.15696615;

/** How B* is matched: with a trial Cd A/m, and within bounds outside which it stands for something else than drag. */
interface Matching {
  /** It is tried only for a perigee lower than this. */
  readonly belowKm: number;
  readonly revolutions: number;
  readonly trialM2Kg: number;
  readonly leastM2Kg: number;
  readonly mostM2Kg: number;
}

/** Where the atmosphere is dense enough to explain it, a large drag is believed if B* says as much by its definition. */
const FOIL = { belowKm: 1000, factor: 5 };

/** The first that gives a drag is taken. */
const MATCHINGS: readonly Matching[] = [
  { belowKm: Infinity, revolutions: Infinity, trialM2Kg: TYPICAL_DRAG_M2_KG, leastM2Kg: 0, mostM2Kg: 0.5 },
  // In the last days no run lasts the usual span, and B* also makes up for the error in the height of perigee, or is a mere stand-in.
  { belowKm: 250, revolutions: 2, trialM2Kg: 0.002, leastM2Kg: 0.002, mostM2Kg: 5 },
];

/** The instants of SGP4's perigees from the one at `firstTtS` on, for as long as it gives any. */
function sgp4PerigeesTtS(set: ElementSet, firstTtS: number): number[] {
  const periodS = DAY_S / set.revolutionsPerDay;
  const path = sgp4Path(set);
  const spanS = periodS > HIGH_ORBIT.periodS ? HIGH_ORBIT.matchedSpanS : MATCHED_SPAN_S;
  const timesS = [firstTtS - set.epochTtS];
  while (timesS.length <= Math.max(1, Math.round(spanS / periodS))) {
    const guessS = timesS[timesS.length - 1] + periodS;
    const nextS = sgp4PerigeeS(path, guessS, periodS / 4);
    if (!path(nextS) || Math.abs(nextS - guessS) > periodS / 5) break;
    timesS.push(nextS);
  }
  return timesS.map((timeS) => set.epochTtS + timeS);
}

/** How much sooner the second half of the revolutions goes by than the first. NaN if there are too few. */
const secondDifferenceS = (timesS: readonly number[], half: number): number =>
  2 * timesS[half] - timesS[0] - timesS[2 * half];

/** The orbit that keeps the mean spacing of these perigees. */
function inStepWith(atPerigee: Orbit, perigeesTtS: readonly number[]): Orbit {
  const count = perigeesTtS.length - 1;
  return orbitThroughPerigee(atPerigee, (perigeesTtS[count] - perigeesTtS[0]) / count, count);
}

/** The orbit whose drag shortens the period as fast as the set's B* does, or null if drag cannot be what it stands for. */
function withMatchingDrag(
  atPerigee: Orbit,
  set: ElementSet,
  allTtS: readonly number[],
  { revolutions, trialM2Kg, leastM2Kg, mostM2Kg }: Matching,
): Orbit | null {
  const perigeesTtS = allTtS.slice(0, revolutions + 1);
  const half = Math.floor((perigeesTtS.length - 1) / 2);
  const wantedS =
    secondDifferenceS(perigeesTtS, half) -
    secondDifferenceS(sgp4PerigeesTtS({ ...set, bstar: 0 }, perigeesTtS[0]), half);
  if (!(wantedS > 1)) return null;
  const orbit = inStepWith(atPerigee, perigeesTtS);
  const [withDragS, withoutS] = [trialM2Kg, 0].map((dragM2Kg) =>
    secondDifferenceS(
      perigeesFromEpochTtS({ ...orbit, model: { ...orbit.model, dragM2Kg } }, 2 * half),
      half,
    ),
  );
  const dragM2Kg = Number(((trialM2Kg * wantedS) / (withDragS - withoutS)).toPrecision(4));
  return dragM2Kg > leastM2Kg && dragM2Kg < mostM2Kg
    ? inStepWith(withModel(atPerigee, { dragM2Kg }), perigeesTtS)
    : null;
}

/** `atPerigee` starts at the set's own perigee. A drag that is given acts from there on, and otherwise it is found from B*. */
export function orbitOfElementSet(atPerigee: Orbit, set: ElementSet, isDragGiven: boolean): Orbit {
  const { dragM2Kg } = atPerigee.model;
  // SGP4's period is that of the set's own drag, whatever is put in its place.
  if (isDragGiven)
    return withModel(bareOrbit(orbitOfElementSet(withModel(atPerigee, { dragM2Kg: 0 }), set, false)), {
      dragM2Kg,
    });
  const perigeesTtS = sgp4PerigeesTtS(set, epochTtS(atPerigee));
  const heightKm = lowestHeightKm([{ stateJ2000: initialStateJ2000(atPerigee) }], atPerigee.model);
  for (const matching of MATCHINGS.filter(({ belowKm }) => heightKm < belowKm)) {
    const foilM2Kg = heightKm < FOIL.belowKm ? Math.min(100, FOIL.factor * nominalDragM2Kg(set)) : 0;
    const matched = withMatchingDrag(atPerigee, set, perigeesTtS, {
      ...matching,
      mostM2Kg: Math.max(matching.mostM2Kg, foilM2Kg),
    });
    if (matched) return matched;
  }
  const orbit =
    perigeesTtS.length > 1
      ? inStepWith(atPerigee, perigeesTtS)
      : orbitThroughPerigee(atPerigee, DAY_S / set.revolutionsPerDay);
  if (heightKm >= IN_ATMOSPHERE_KM) return orbit;
  // So low, the usual drag is nearer the truth than none.
  const caution = `The element set's B* tells no drag, so Cd A/m is assumed to be ${TYPICAL_DRAG_M2_KG} m2/kg. Give it with --drag.`;
  return { ...withModel(orbit, { dragM2Kg: TYPICAL_DRAG_M2_KG }), cautions: [caution] };
}

/** The Cd A/m that a set's B* stands for by definition. It is rougher than one that is matched. */
export const nominalDragM2Kg = ({ bstar }: ElementSet): number => Math.max(0, DRAG_PER_BSTAR * bstar);

/** SGP4's state at a set's epoch. The orbit may be too round for an orbit file, but it can still be followed. */
export function orbitAtSetEpoch(set: ElementSet, model: Model): Orbit {
  const epoch = formatUtc(requireSupportedDate(set.epochTtS));
  const stateTeme = sgp4Path(set)(0);
  if (!stateTeme) throw new InputError("SGP4 gives its last element set no position above ground.");
  return { version: 1, epoch, frame: "TEME", model, elements: elementsFromState(stateTeme, model.muKm3S2) };
}
