import type { ResidualReport } from "../../compare/residuals.js";
import type { Fit } from "../../fit/fit.js";
import type { Orbit } from "../../orbit/orbit.js";
import { residualFigures } from "../figures/residuals.js";
import { markup, type Content } from "../markup.js";
import { correlationTable, elementTable, iterationTable, residualTable, statisticsTable } from "../tables.js";
import { fitVerdict, residualsVerdict } from "../verdicts.js";
import { figureBlock, list, page, paragraph, section, tableBlock, type Provenance } from "./page.js";

export const epochInWords = ({ epoch, frame }: Orbit): string =>
  `Osculating elements at ${epoch}, in the ${frame} frame.`;

export const residualsAfter = (report: ResidualReport, caption: string): Content => [
  residualFigures(report.residuals, caption).map(figureBlock),
  tableBlock(statisticsTable(report)),
];

export const residualsBefore = (fit: Fit): Content =>
  residualFigures(fit.residualsBefore, ", before").map(figureBlock);

export function fitPage(fit: Fit, provenance: Provenance): string {
  const { uncertainty, residuals } = fit;
  const rejected = residuals.filter((row) => row.role === "rejected");
  const method =
    fit.method === "trend"
      ? "The paper's corrector: a from the trend of the times, e from the bias of the heights."
      : "Weighted least squares, on an arc widened by stages.";
  return page("orbit fit", fit.orbit, fitVerdict(fit), provenance, [
    section("Residuals after the correction", residualsAfter(fit, ", after")),
    section("Residuals of the first guess", residualsBefore(fit)),
    section("Iterations", paragraph(method), tableBlock(iterationTable(fit.iterations))),
    section(
      "Elements",
      paragraph(
        `${epochInWords(fit.orbit)} The rank is ${uncertainty.rank} of ${uncertainty.parameters.length}.`,
      ),
      tableBlock(elementTable(fit)),
      uncertainty.correlations && markup`<h3>Correlations</h3>${tableBlock(correlationTable(uncertainty))}`,
    ),
    section("Rejected rows", rejected.length > 0 ? tableBlock(residualTable(rejected)) : paragraph("None.")),
    section("Diagnosis", list(fit.diagnosis.notes) || paragraph("There are too few observations for one.")),
    section("All residuals", tableBlock(residualTable(residuals))),
  ]);
}

export function residualsPage(report: ResidualReport, provenance: Provenance): string {
  return page("residuals", report.orbit, residualsVerdict(report), provenance, [
    section("Observed minus computed", residualsAfter(report, "")),
    section("Elements", paragraph(epochInWords(report.orbit)), tableBlock(elementTable(report))),
    section("All residuals", tableBlock(residualTable(report.residuals))),
  ]);
}
