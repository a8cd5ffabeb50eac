import type { Iteration } from "../estimate/iteration.js";
import { plural, rounded } from "../report/format.js";

const signed = (value: number): string => `${value < 0 ? "−" : "+"}${rounded(Math.abs(value))}`;

/** What the paper's loop saw at one iteration, and what it did to reach the next. */
export function stepInWords(seen: Iteration, next: Iteration): string {
  const arc = `Over ${plural(seen.orbits, "orbit")}`;
  if (seen.action === "correct a")
    return `${arc} the times drifted by ${signed(seen.slopeSPerOrbit ?? 0)} s an orbit, so the period was wrong: a moved by ${signed(next.aKm - seen.aKm)} km.`;
  if (seen.action === "correct e")
    return `${arc} the heights were out by ${signed(seen.biasKm ?? 0)} km on average: e moved by ${signed(next.e - seen.e)}.`;
  return `${arc} the residuals were flat enough, so the arc was widened to ${next.orbits}.`;
}
