// A drifting correction, with its residuals, its covariance and its diagnosis.
import { present } from "../astro/statistics.js";
import { ComputedPerigees } from "../compare/computed-perigees.js";
import type { Datum } from "../compare/datum.js";
import { reportResiduals, type Residual } from "../compare/residuals.js";
import { timeFactor } from "../compare/source-sigmas.js";
import { uncertaintyOf } from "../correct/constant/uncertainty.js";
import { round, type Correction } from "../correct/correction.js";
import { noiseVariance, type Account } from "../correct/drifting/account.js";
import { lastGoodPlace, type Chain } from "../correct/drifting/chain.js";
import { foretoldMisses } from "../correct/drifting/judgement.js";
import type { Manoeuvre } from "../orbit/history.js";
import type { Covariance, Orbit } from "../orbit/orbit.js";
import { roughPeriodS } from "../propagate/energy.js";
import { manoeuvreInWords, remarksOn } from "./diagnosis-in-words.js";
import { patternsIn } from "./diagnosis.js";
import { longestArc } from "./manoeuvres.js";
import type { Plan } from "./plan.js";
import type { Result } from "./result.js";

function timeNoiseBySource({ inference: { levels }, waypoints }: Chain): Orbit["timeNoiseS"] {
  const entries = waypoints.flatMap(({ datum: { observation }, reference, measurements }) =>
    measurements
      .filter(({ quantity, level }) => quantity === "time" && level)
      .map((time) => [
        observation.kind ?? "table",
        round(Math.sqrt(noiseVariance(time, levels)) / timeFactor(observation, reference.periodS)),
      ]),
  );
  return Object.fromEntries(entries);
}

function steeringCaution(manoeuvres: readonly Manoeuvre[]): string | null {
  const last = manoeuvres.at(-1);
  if (!last) return null;
  const how = manoeuvres.length > 1 ? `${manoeuvres.length} times in the arc, last` : "once in the arc,";
  return (
    `This object was steered, or changed as if it had been, ${how} about ${last.time.slice(0, 10)}. ` +
    "A forecast assumes no more manoeuvres, but its sigmas allow for them at that rate."
  );
}

function endCaution(chain: Chain): string | null {
  const { accounts } = chain.inference;
  const [best] = accounts;
  const isRival = ({ choice, logWeight }: Account): boolean =>
    choice.isBad !== best.choice.isBad && logWeight > best.logWeight - 3;
  const count = chain.steps.length - 1 - lastGoodPlace(chain);
  if (count === 0 && !accounts.some(isRival)) return null;
  if (count > 1)
    return `The last ${count} observations are rejected: they may be bad, or the first sign of a change. The forecast starts before them.`;
  return "The last observation is doubtful: it may be bad, or the first sign of a change. A later one would tell.";
}

export function driftingResult({ data }: Plan, correction: Correction, chain: Chain): Result {
  const { converged, reason } = correction;
  const { covariance, history, ...bare } = correction.orbit;
  const orbit = { ...bare, ...(converged && { covariance, timeNoiseS: timeNoiseBySource(chain) }), history };
  const [used, rejected] = [new Set(correction.used), new Set(correction.rejected)];
  const roleOf = (datum: Datum): Residual["role"] =>
    rejected.has(datum) ? "rejected" : used.has(datum) ? "fitted" : "predicted";
  const report = reportResiduals(data, new ComputedPerigees(orbit), () => roleOf);
  const foretold = new Map(foretoldMisses(chain).map((miss, k) => [chain.waypoints[k].datum, miss]));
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
    residualsBefore: report.residuals.map((row, i) => ({ ...row, ...foretold.get(data[i]) })),
    uncertainty: uncertaintyOf(covariance as Covariance),
    diagnosis: {
      ...findings,
      notes: [
        ...manoeuvres.map((found) => manoeuvreInWords(found, report.residuals)),
        ...remarksOn(findings, converged),
      ],
    },
    cautions: present([steeringCaution(manoeuvres), converged ? endCaution(chain) : null]),
  };
}
