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
import { trackingFigures } from "../figures/tracking.js";
import { rounded } from "../format.js";
import { manoeuvresOf, notesBesideTable } from "../manoeuvres.js";
import { markup, type Content } from "../markup.js";
import type { Table } from "../table.js";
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
import { stationTable, trackingTable } from "../tracking.js";
import { fitVerdict, residualsVerdict } from "../verdicts.js";
import { figureBlock, list, page, paragraph, section, tableBlock, type Provenance } from "./page.js";

export const epochInWords = ({ epoch, frame }: Orbit): string =>
  `Osculating elements at ${epoch}, in the ${frame} frame.`;

export const residualsAfter = (
  report: ResidualReport,
  caption: string,
  figures: FigureOptions = {},
): Content => [
  report.tracking && trackingFigures(report.tracking, figures).map(figureBlock),
  report.stations && tableBlock(stationTable(report.stations)),
  report.residuals.length > 0 && [
    reportFigures(report, { ...figures, caption }).map(figureBlock),
    tableBlock(statisticsTable(report)),
  ],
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

function residualList({ residuals, tracking = [] }: ResidualReport, role?: Residual["role"]): Content {
  const listOf = <Row extends Pick<Residual, "role">>(
    all: readonly Row[],
    tableFor: (rows: Row[]) => Table,
  ): Content => {
    const rows = all.filter((row) => row.role === (role ?? row.role));
    return [
      rows.length > MOST_ROWS_LISTED &&
        paragraph(`These are the last ${MOST_ROWS_LISTED} of ${rows.length}. The CSV file has them all.`),
      rows.length > 0 && tableBlock(tableFor(rows.slice(-MOST_ROWS_LISTED))),
    ];
  };
  return [listOf(tracking, trackingTable), listOf(residuals, residualTable)];
}

function methodInWords({ method, forces, tracking }: Fit): string {
  if (tracking)
    return `${forces === "drifting" ? "A square-root information smoother with a node at each perigee" : "Weighted least squares"}, on an arc widened night by night.`;
  if (method === "trend")
    return "The paper's corrector: a from the trend of the times, e from the bias of the heights.";
  return forces === "drifting"
    ? "A filter and smoother from each observation to the next. Each row is one pass, with a and e at the first perigee."
    : "Weighted least squares, on an arc widened by stages.";
}

export function fitPage(fit: Fit, provenance: Provenance, figures: FigureOptions = {}): string {
  const { uncertainty, residuals } = fit;
  const hasRejected = [...residuals, ...(fit.tracking ?? [])].some((row) => row.role === "rejected");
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
    !fit.tracking &&
      (history
        ? [historySection(history), innovationSection(fit, figures)]
        : section("Residuals of the first guess", residualsBefore(fit))),
    section("Iterations", paragraph(methodInWords(fit)), tableBlock(iterationTable(fit))),
    section(
      "Elements",
      paragraph(
        `${epochInWords(fit.orbit)} The rank is ${uncertainty.rank} of ${uncertainty.parameters.length}.`,
      ),
      tableBlock(elementTable(fit)),
      uncertainty.correlations && markup`<h3>Correlations</h3>${tableBlock(correlationTable(uncertainty))}`,
    ),
    section("Rejected rows", hasRejected ? residualList(fit, "rejected") : paragraph("None.")),
    !fit.tracking &&
      section(
        "Diagnosis",
        list(notesBesideTable(fit)) ||
          paragraph(history ? "There is nothing to add." : "There are too few observations for one."),
      ),
    section("All residuals", residualList(fit)),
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
    section("All residuals", residualList(report)),
  ]);
}
