import { manoeuvreInWords } from "../fit/diagnosis-in-words.js";
import type { Fit } from "../fit/fit.js";
import type { ResidualReport } from "../measure/residual-report.js";
import type { Manoeuvre } from "../orbit/history.js";

/** Those that the orbit was fitted through. */
export const manoeuvresOf = ({ orbit }: Pick<ResidualReport, "orbit">): readonly Manoeuvre[] =>
  orbit.history?.manoeuvres ?? [];

/** The diagnosis, less the sentences that a table of the manoeuvres makes needless. */
export function notesBesideTable(fit: Fit): string[] {
  const tabled = new Set(manoeuvresOf(fit).map((found) => manoeuvreInWords(found, fit.residuals)));
  return fit.diagnosis.notes.filter((note) => !tabled.has(note));
}
