// Each result in plain words, for the top of a page and the end of the terminal's output.
import { largest, median, present } from "../astro/statistics.js";
import { turnDeg } from "../estimate/first-orbit/from-perigees/orientations.js";
import type { Exploration } from "../explore/explore.js";
import type { Fit } from "../fit/fit.js";
import type { Residual, ResidualReport, ResidualStatistics } from "../measure/residual-report.js";
import { inFrame } from "../orbit/orbit.js";
import { QUANTITIES } from "../orbit/parameters.js";
import { listInWords } from "../orbit/words.js";
import { movedTo } from "../propagate/epoch.js";
import type { Study } from "../study/study.js";
import { centralMember } from "./figures/family.js";
import { duration, plural, rounded } from "./format.js";
import { reentryVerdict } from "./reentry-verdict.js";
import { trackingInWords } from "./tracking.js";
import type { Verdict } from "./verdict.js";

function scatter({ timeRmsS, heightRmsKm }: ResidualStatistics): string {
  const parts = present([
    timeRmsS === null ? null : `${duration(timeRmsS)} in time`,
    heightRmsKm === null ? null : `${rounded(heightRmsKm, 2)} km in height`,
  ]);
  return parts.length > 0 ? `${parts.join(" and ")} (rms)` : "an unknown amount";
}

const worst = ({ timeMedianS, timeMaxS }: ResidualStatistics): string =>
  timeMaxS === null
    ? ""
    : `; half the times are within ${duration(Number(timeMedianS))}, and the worst is ${duration(timeMaxS)} out`;

/** Each predicted time's residual, in its own sigmas. */
const normalisedResiduals = (residuals: readonly Residual[]): number[] =>
  residuals.flatMap(({ dtS, sigmaS }) => (dtS !== null && sigmaS ? Math.abs(dtS) / sigmaS : []));

function coverage(normalised: readonly number[]): string | null {
  if (normalised.length === 0) return null;
  const within = normalised.filter((sigmas) => sigmas <= 2).length;
  return `Of ${plural(normalised.length, "predicted time")}, ${within} ${within === 1 ? "is" : "are"} within two sigmas.`;
}

/** One forecast's errors go together, so one in twenty lies wholly beyond two sigmas. Beyond three is no longer chance. */
const MOST_MEDIAN_SIGMAS = 3;

function sigmaCaution(normalised: readonly number[]): string | null {
  return normalised.length > 0 && median(normalised) > MOST_MEDIAN_SIGMAS
    ? `The predictions are out by ${rounded(median(normalised), 2)} sigmas at the median, so the sigmas understate the error: the forces are not as fitted, or the object manoeuvred.`
    : null;
}

/** For an orbit with no sigmas, the fit itself is the only yardstick. */
function growthCaution({ fitted, predicted }: Fit["statistics"]): string | null {
  return Number(predicted.timeMedianS) > 10 * Math.max(1, Number(fitted.timeMedianS))
    ? "The predictions are over ten times worse than the fit, so its rms is no guide to the error beyond the arc."
    : null;
}

function kindOfFit({ forces, forcesReason, orbit }: Fit): string {
  if (forces === "constant") return `It is one orbit, with constant forces: ${forcesReason}.`;
  const count = orbit.history?.manoeuvres.length ?? 0;
  return `It is a sequential filter and smoother, in which the forces vary with time${count > 0 ? `, with ${plural(count, "manoeuvre")}` : ""}: ${forcesReason}.`;
}

function innovationsInWords({ forces, innovationRmsS, residualsBefore }: Fit): string {
  if (innovationRmsS === null) return "";
  const innovations = `the innovations, each time less its prediction from those before it, are ${duration(innovationRmsS)} (rms)`;
  if (forces === "constant") return ` In the sequential filter, ${innovations}.`;
  // The rms leaves out the rows that could not have been predicted, and a few poor ones can still rule it.
  const sizesS = residualsBefore.flatMap(({ role, dtS }) =>
    role === "fitted" && dtS !== null ? Math.abs(dtS) : [],
  );
  return ` The sterner test: ${innovations}${sizesS.length > 0 ? `; with the first few and any after a manoeuvre, the median is ${duration(median(sizesS))}` : ""}.`;
}

export function fitVerdict(fit: Fit): Verdict {
  const { fitted, predicted, rejected } = fit.statistics;
  const normalised = normalisedResiduals(fit.residuals);
  const tracked = trackingInWords(fit.tracking ?? [], ["It fits", "It predicts, with no fit to them,"]);
  return {
    isGood: fit.converged,
    headline: fit.converged
      ? `The fit converged: ${fit.reason}.`
      : `The fit did NOT converge: ${fit.reason}. The orbit is only the best so far; do not predict from it.`,
    findings: present([
      kindOfFit(fit),
      ...tracked.findings,
      fit.tracking && fitted.count === 0
        ? null
        : `It fits ${plural(fitted.count, fit.tracking ? "perigee" : "observation")} to ${scatter(fitted)}.${innovationsInWords(fit)}`,
      predicted.count > 0
        ? `It predicts ${predicted.count} more, which were not fitted, to ${scatter(predicted)}${worst(predicted)}.`
        : null,
      coverage(normalised),
    ]),
    cautions: present([
      ...fit.warnings,
      ...tracked.cautions,
      rejected.count > 0
        ? `${plural(rejected.count, "observation")} did not fit and ${rejected.count === 1 ? "was" : "were"} rejected.`
        : null,
      normalised.length > 0 ? sigmaCaution(normalised) : growthCaution(fit.statistics),
      predicted.count === 0 && fit.converged && !fit.tracking?.some(({ role }) => role === "predicted")
        ? `Nothing was held back, so prediction is untested. Try --fit-until${fit.tracking ? "" : " or --orbits"}.`
        : null,
      fit.method === "trend" && !fit.converged
        ? "The trend method corrects only a and e. Leave out --method, or try --method full."
        : null,
    ]),
  };
}

export function residualsVerdict({
  statistics: { fitted, predicted },
  residuals,
  tracking = [],
  warnings,
}: ResidualReport): Verdict {
  const tracked = trackingInWords(tracking, ["In the arc it agrees with", "It agrees with"]);
  const normalised = normalisedResiduals(residuals);
  const cautions = present([...warnings, ...tracked.cautions, sigmaCaution(normalised)]);
  const line = (figures: ResidualStatistics, which: string): string | null =>
    figures.count > 0
      ? `The ${plural(figures.count, "observation")}${which} differ from it by ${scatter(figures)}${worst(figures)}.`
      : null;
  return {
    isGood: cautions.length === 0,
    headline: "The orbit was compared with the observations, and not corrected.",
    findings: present([
      ...tracked.findings,
      line(fitted, " in the arc"),
      line(predicted, fitted.count > 0 ? " beyond it" : ""),
      coverage(normalised),
    ]),
    cautions,
  };
}

export function exploreVerdict({
  members,
  converged,
  vary,
  directions,
  families,
  toleranceS,
  spread,
  warnings,
}: Exploration): Verdict {
  const worstS = largest(present(members.map((member) => member.timeRmsS)));
  const how = vary
    ? `as ${QUANTITIES[vary].label} is moved and a is corrected`
    : `within a tolerance of ${duration(toleranceS ?? 0)}`;
  return {
    isGood: converged,
    headline: converged
      ? `${plural(members.length, "orbit")} fit the times to ${duration(worstS)} (rms) or better, ${how}.`
      : "The family could not be completed.",
    findings: present([
      families.length > 1
        ? `They lie round ${families.length} distinct solutions. Family 0 is the likeliest.`
        : null,
      ...families.map(({ difference }, k) => difference && `Family ${k}: ${difference}`),
      ...directions.map(
        (names, k) =>
          `Weak direction ${k + 1} ${names.length > 1 ? "trades" : "moves"} ${listInWords(names.map((name) => QUANTITIES[name].label))}.`,
      ),
      spread &&
        `At orbit ${spread.orbit} (${spread.time.slice(0, 10)}) their predictions spread over ${duration(spread.timeRangeS)} in time, ${rounded(spread.heightRangeKm, 2)} km in height and ${rounded(spread.directionRangeDeg, 2)} degrees in direction.`,
    ]),
    cautions: warnings,
  };
}

function searchInWords({ published, searched: { members, families } }: Study): string {
  const found = members[centralMember({ members })].orbit;
  const known = inFrame(movedTo(published.orbit, found.epoch) ?? published.orbit, found.frame);
  return (
    `With no first guess, the same 25 times and heights give the orientation to ${rounded(turnDeg(known.elements, found.elements), 1)} degrees, ` +
    (families.length > 1
      ? `with ${plural(families.length - 1, "alternative")}.`
      : "and rule out every other.")
  );
}

export function studyVerdict(study: Study): Verdict {
  const { published, simulated, solved, sets, lifetime, reentry } = study;
  const summary = (fit: Fit, what: string): string =>
    `${what}: the first 25 orbits fit to ${scatter(fit.statistics.fitted)}, and the rest are predicted to ${scatter(fit.statistics.predicted)}.`;
  const [set2, set1] = sets.members;
  const lastTimed = set1.residuals.findLast((row) => row.role === "fitted" && row.dtS !== null);
  const highest = lifetime.perigees.reduce((a, b) => (b.radiusKm > a.radiusKm ? b : a));
  const isGood = [published, simulated, solved].every((fit) => fit.converged);
  return {
    isGood,
    headline: isGood
      ? "The fits converged: 25 perigee passages pin Explorer 28 down for its three-year life."
      : "A fit did NOT converge.",
    findings: [
      summary(published, "The paper's own tables (real, from 1970)"),
      summary(
        solved,
        `The same, with solar pressure found from those 25 orbits alone (${rounded(solved.orbit.model.srpM2Kg)} m2/kg)`,
      ),
      summary(simulated, "The World Map (simulated)"),
      searchInWords(study),
      `Set 1 and Set 2: ${set1.offset} degrees more argument of perigee fits as well with ${rounded(set1.deltaAKm - set2.deltaAKm, 2)} km more a ` +
        `(the paper: 0.51 km). Without that, the time of perigee ${lastTimed?.orbit} is ${duration(Math.abs(set1.uncorrected?.lastDtS ?? 0))} out.`,
      `Lifetime: perigee rises to ${Math.round(highest.radiusKm)} km from the Earth's centre at orbit ${highest.orbit}, then falls back.`,
      reentryVerdict(reentry).headline,
    ],
    cautions: [
      "The paper's tables are the output of its program, which it found within a minute of the tracking data. They are not the observations.",
      `The fits of a and e alone take a solar pressure of ${rounded(published.orbit.model.srpM2Kg)} m2/kg as known. It was fitted to all 190 orbits, so their predictions are not blind.`,
      "The World Map is simulated from an independent integration, since no machine-readable copy of the 1965 listings is known.",
    ],
  };
}
