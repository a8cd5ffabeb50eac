// The sequential filter's estimate, with its residuals, its covariance and its diagnosis.
import { plus, quadraticForm } from "../astro/linear-algebra.js";
import { groupBy, mean, present, sum, threeFigures } from "../astro/statistics.js";
import { uncertaintyOf } from "../estimate/batch/covariance.js";
import type { Estimate } from "../estimate/estimator.js";
import { TAILS } from "../estimate/filter/event-priors.js";
import { lastGoodPlace, type FilterPass } from "../estimate/filter/filter-passes.js";
import { noiseVariance, type Hypothesis } from "../estimate/filter/hypothesis.js";
import { innovationsOf } from "../estimate/filter/innovation-tests.js";
import { LUNAR_SHARE, SHORT_SPAN_SHARE } from "../estimate/filter/noise-levels.js";
import { settingsOf } from "../estimate/filter/settings.js";
import type { Measurement } from "../measure/measurement.js";
import { reportResiduals, type Residual } from "../measure/residual-report.js";
import { timeFactor } from "../measure/sigmas.js";
import { roughPeriodS } from "../orbit/energy.js";
import type { Manoeuvre } from "../orbit/history.js";
import type { Covariance, Orbit } from "../orbit/orbit.js";
import { ComputedOrbit } from "../propagate/computed-orbit.js";
import { manoeuvreInWords, remarksOn } from "./diagnosis-in-words.js";
import { patternsIn } from "./diagnosis.js";
import { longestArc } from "./manoeuvres.js";
import type { Plan } from "./plan.js";
import type { Result } from "./result.js";

/** The scatter of each kind of source's times: its white noise with its tails, and the errors that its records share. */
function timeNoiseBySource({
  noiseEstimate: { rmsLevels: levels, sizes },
  prior,
  nodes,
  steps,
}: FilterPass): Orbit["timeNoiseS"] {
  const start = settingsOf(prior, levels, sizes).startAt(nodes[0].reference);
  const end = steps[steps.length - 1].filtered;
  const withTails = 1 + sum(TAILS.timing.map(({ share, factor }) => share * (factor - 1)));
  const parts: { kind: string; variance: number }[] = [];
  for (const { measurement, reference, rows } of nodes) {
    const time = rows.find(({ quantity, level }) => quantity === "time" && level);
    if (!time) continue;
    const shared = time.partials.slice().fill(0, 0, SHORT_SPAN_SHARE + 1);
    // The shares of the biases are fitted, so only what is left of their variance counts.
    const biases = plus(time.partials, -1, shared).fill(0, 0, LUNAR_SHARE);
    const variance =
      withTails * noiseVariance(time, levels) +
      quadraticForm(end.covariance, biases) +
      quadraticForm(start.covariance, shared);
    const { observation } = measurement;
    parts.push({
      kind: observation.kind ?? "table",
      variance: variance / timeFactor(observation, reference.periodS) ** 2,
    });
  }
  return Object.fromEntries(
    [...groupBy(parts, ({ kind }) => kind)].map(([kind, own]) => [
      kind,
      threeFigures(Math.sqrt(mean(own.map(({ variance }) => variance)))),
    ]),
  );
}

function manoeuvreCaution(manoeuvres: readonly Manoeuvre[]): string | null {
  const last = manoeuvres.at(-1);
  if (!last) return null;
  const how = manoeuvres.length > 1 ? `${manoeuvres.length} times in the arc, last` : "once in the arc,";
  return (
    `This object manoeuvred, or changed as if it had, ${how} about ${last.time.slice(0, 10)}. ` +
    "A forecast assumes no more manoeuvres, but its sigmas allow for them at that rate."
  );
}

function endCaution(pass: FilterPass): string | null {
  const { hypotheses } = pass.noiseEstimate;
  const [best] = hypotheses;
  const isRival = ({ choice, logWeight }: Hypothesis): boolean =>
    choice.isOutlier !== best.choice.isOutlier && logWeight > best.logWeight - 3;
  const count = pass.steps.length - 1 - lastGoodPlace(pass);
  if (count === 0 && !hypotheses.some(isRival)) return null;
  if (count > 1)
    return `The last ${count} observations are rejected: they may be outliers, or the first sign of a change. The forecast starts before them.`;
  return "The last observation is doubtful: it may be an outlier, or the first sign of a change. A later one would tell.";
}

export function filterResult({ data }: Plan, estimate: Estimate, pass: FilterPass): Result {
  const { converged, reason } = estimate;
  const { covariance, history, ...bare } = estimate.orbit;
  const orbit = { ...bare, ...(converged && { covariance, timeNoiseS: timeNoiseBySource(pass) }), history };
  const [used, rejected] = [new Set(estimate.used), new Set(estimate.rejected)];
  const roleOf = (measurement: Measurement): Residual["role"] =>
    rejected.has(measurement) ? "rejected" : used.has(measurement) ? "fitted" : "predicted";
  const report = reportResiduals(data, new ComputedOrbit(orbit), () => roleOf);
  const innovations = new Map(innovationsOf(pass).map((row, k) => [pass.nodes[k].measurement, row]));
  const manoeuvres = [...(history?.manoeuvres ?? [])];
  const findings = {
    ...patternsIn(report.residuals),
    candidates: [],
    suggestion: null,
    manoeuvres,
    suggestedArc: longestArc(report.residuals, manoeuvres, roughPeriodS(orbit)),
  };
  return {
    converged,
    reason,
    ...report,
    residualsBefore: report.residuals.map((row, i) => ({ ...row, ...innovations.get(data[i]) })),
    uncertainty: uncertaintyOf(covariance as Covariance),
    diagnosis: {
      ...findings,
      notes: [
        ...manoeuvres.map((found) => manoeuvreInWords(found, report.residuals)),
        ...remarksOn(findings, converged),
      ],
    },
    cautions: present([manoeuvreCaution(manoeuvres), converged ? endCaution(pass) : null]),
  };
}
