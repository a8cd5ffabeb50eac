import { median } from "../../astro/statistics.js";
import type { Fit } from "../../fit/fit.js";
import type { Residual, ResidualReport } from "../../measure/residual-report.js";
import type { History } from "../../orbit/history.js";
import type { Orbit } from "../../orbit/orbit.js";
import { forceFigures, isDragMeasured } from "../figures/forces.js";
import {
  innovationFigures,
  reportFigures,
  residualFigures,
  type FigureOptions,
} from "../figures/residuals.js";
import { rounded } from "../format.js";
import { manoeuvresOf, notesBesideTable } from "../manoeuvres.js";
import { markup, type Content } from "../markup.js";
import {
  alternativesInWords,
  alternativeTable,
  correlationTable,
  elementTable,
  iterationTable,
  manoeuvreTable,
  residualTable,
  statisticsTable,
} from "../tables.js";
import { fitVerdict, residualsVerdict } from "../verdicts.js";
import { figureBlock, list, page, paragraph, section, tableBlock, type Provenance } from "./page.js";

export const epochInWords = ({ epoch, frame }: Orbit): string =>
  `Osculating elements at ${epoch}, in the ${frame} frame.`;

export const residualsAfter = (
  report: ResidualReport,
  caption: string,
  figures: FigureOptions = {},
): Content => [
  reportFigures(report, { ...figures, caption }).map(figureBlock),
  tableBlock(statisticsTable(report)),
];

export const residualsBefore = (fit: Fit): Content =>
  residualFigures(fit.residualsBefore, { caption: ", before" }).slice(0, 2).map(figureBlock);

function innovationSection(fit: Fit, figures: FigureOptions): Content {
  return section(
    "Innovations: each observation less its prediction from those before it",
    paragraph(
      "A smoother can bend to follow almost anything, so the filter's innovations are its real test. " +
        "The first few, and the first after each manoeuvre, are expected to be large.",
    ),
    innovationFigures(fit, figures).map(figureBlock),
  );
}

function historySection(history: History): Content {
  const periodSigmaS = median(history.perigees.map(({ sigmas }) => sigmas[1]));
  return section(
    "The forces and the period",
    paragraph(
      "Each value rests on the observations both before and after it. The period is that of the total energy at perigee, " +
        `which the Moon and the Sun move too; its sigma is ${rounded(periodSigmaS, 2)} s at the median.` +
        (isDragMeasured(history) ? "" : " These observations do not measure drag."),
    ),
    forceFigures(history).map(figureBlock),
  );
}

const MOST_ROWS_LISTED = 1000;

function residualList(residuals: readonly Residual[]): Content {
  return [
    residuals.length > MOST_ROWS_LISTED &&
      paragraph(`These are the last ${MOST_ROWS_LISTED} of ${residuals.length}. residuals.csv has them all.`),
    tableBlock(residualTable(residuals.slice(-MOST_ROWS_LISTED))),
  ];
}

function methodInWords({ method, forces }: Fit): string {
  if (method === "trend")
    return "The paper's corrector: a from the trend of the times, e from the bias of the heights.";
  return forces === "drifting"
    ? "A filter and smoother from each observation to the next. Each row is one pass, with a and e at the first perigee."
    : "Weighted least squares, on an arc widened by stages.";
}

export function fitPage(fit: Fit, provenance: Provenance, figures: FigureOptions = {}): string {
  const { uncertainty, residuals } = fit;
  const rejected = residuals.filter((row) => row.role === "rejected");
  const { history } = fit.orbit;
  const manoeuvres = manoeuvresOf(fit);
  return page("orbit fit", fit.orbit, fitVerdict(fit), provenance, [
    section("Residuals after the correction", residualsAfter(fit, "", figures)),
    fit.alternatives.length > 0 &&
      section(
        "Other solutions",
        tableBlock(alternativeTable(fit.alternatives)),
        list(alternativesInWords(fit.alternatives)),
      ),
    manoeuvres.length > 0 && section("Manoeuvres", tableBlock(manoeuvreTable(manoeuvres, residuals))),
    history
      ? [historySection(history), innovationSection(fit, figures)]
      : section("Residuals of the first guess", residualsBefore(fit)),
    section("Iterations", paragraph(methodInWords(fit)), tableBlock(iterationTable(fit.iterations))),
    section(
      "Elements",
      paragraph(
        `${epochInWords(fit.orbit)} The rank is ${uncertainty.rank} of ${uncertainty.parameters.length}.`,
      ),
      tableBlock(elementTable(fit)),
      uncertainty.correlations && markup`<h3>Correlations</h3>${tableBlock(correlationTable(uncertainty))}`,
    ),
    section("Rejected rows", rejected.length > 0 ? residualList(rejected) : paragraph("None.")),
    section(
      "Diagnosis",
      list(notesBesideTable(fit)) ||
        paragraph(history ? "There is nothing to add." : "There are too few observations for one."),
    ),
    section("All residuals", residualList(residuals)),
  ]);
}

export function residualsPage(
  report: ResidualReport,
  provenance: Provenance,
  figures: FigureOptions = {},
): string {
  return page("residuals", report.orbit, residualsVerdict(report), provenance, [
    section("Observed minus computed", residualsAfter(report, "", figures)),
    section("Elements", paragraph(epochInWords(report.orbit)), tableBlock(elementTable(report))),
    section("All residuals", residualList(report.residuals)),
  ]);
}
