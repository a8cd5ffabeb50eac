// Whether an arc holds enough perigees for a method.
import { InputError } from "../astro/errors.js";
import { PAPER_ORBITS } from "../estimate/trend/trend.js";
import { roughSelection } from "../measure/arc.js";
import { revolutionCounter, type Measurement } from "../measure/measurement.js";
import type { Orbit } from "../orbit/orbit.js";
import type { Plan } from "./plan.js";

type Sample = Pick<Plan, "data" | "arc" | "method">;

/** The trend needs three times to tell a line from a scatter; least squares can report on two perigees. */
function countPerigees(
  { data, arc, method }: Sample,
  orbit: Orbit,
): { rows: Measurement[]; found: number; needed: number } {
  const rows = roughSelection(data, arc, orbit).filter(
    (measurement) => method === "full" || measurement.ttS !== null,
  );
  const counts = rows.map(revolutionCounter(orbit)).sort((a, b) => a - b);
  const found = counts.filter((count, i) => i === 0 || count - counts[i - 1] > 0.1).length;
  // An element set measures the period too, so sets of one perigee will do.
  const hasPeriods = rows.length > 1 && rows.every(({ observation }) => observation.elementSet?.revolutions);
  return { rows, found, needed: method === "trend" ? 3 : hasPeriods ? 1 : 2 };
}

/** A line through fewer times than this is no basis for a forecast, if there are many more outside the arc. */
const FEW_FOR_TREND = 8;

export function suitsTrend(sample: Sample, orbit: Orbit): boolean {
  const { rows, found, needed } = countPerigees(sample, orbit);
  const wasAsked = sample.arc.orbits !== PAPER_ORBITS;
  return found >= needed && (wasAsked || found >= FEW_FOR_TREND || sample.data.length < 2 * rows.length);
}

export function requireEnough(sample: Sample, orbit: Orbit): void {
  const { data, method } = sample;
  const { rows, found, needed } = countPerigees(sample, orbit);
  if (found >= needed) return;
  const other = method === "trend" ? ", or fit them all with --method full" : "";
  const more = rows.length < data.length ? ` Widen it with --orbits or --fit-until${other}.` : "";
  throw new InputError(
    `too few observations: the fit needs at least ${needed} ${method === "trend" ? "perigee times" : "perigees"}, and its arc holds ${found}.${more}`,
  );
}
