// What the fitting commands need, gathered so that each loads it with one import when it runs.
import type { ArcOptions } from "../measure/arc.js";
import type { SigmaOptions } from "../measure/sigmas.js";
import type { ARC_FLAGS, LEAST_SQUARES_FLAGS, Parsed } from "./flags.js";

export { explore } from "../explore/explore.js";
export { fit } from "../fit/fit.js";
export { residuals } from "../measure/residual-report.js";
export {
  elementTable,
  iterationTable,
  manoeuvreTable,
  memberTable,
  modelInWords,
  residualTable,
} from "../report/tables.js";
export { manoeuvresOf, notesBesideTable } from "../report/manoeuvres.js";
export { terminalPlot } from "../report/terminal-plot.js";
export { exploreVerdict, fitVerdict, residualsVerdict, studyVerdict } from "../report/verdicts.js";
export { verdictText } from "../report/verdict.js";

export function arcAndSigmas(
  flags: Parsed<typeof ARC_FLAGS & typeof LEAST_SQUARES_FLAGS>,
): ArcOptions & SigmaOptions {
  return {
    orbits: flags.orbits,
    fitUntil: flags["fit-until"],
    sigmaTimeS: flags["sigma-time"],
    sigmaHeightKm: flags["sigma-height"],
    sigmaDirectionDeg: flags["sigma-direction"],
  };
}
