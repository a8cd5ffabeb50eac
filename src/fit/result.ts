import type { Uncertainty } from "../estimate/batch/covariance.js";
import type { Residual, ResidualReport } from "../measure/residual-report.js";
import type { Diagnosis } from "./findings.js";

/** What is known of an estimate, whichever estimator made it. */
export interface Result extends ResidualReport {
  /** If false, `orbit` is only the best so far. */
  readonly converged: boolean;
  /** Why the estimator stopped. */
  readonly reason: string;
  /** The residuals of the first guess. In a sequential fit that is, for each row, what the rows before it predicted. */
  readonly residualsBefore: Residual[];
  readonly uncertainty: Uncertainty;
  readonly diagnosis: Diagnosis;
  /** The warnings that bear on predictions, which the orbit file keeps. */
  readonly cautions: string[];
}
