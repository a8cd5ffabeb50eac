// The scene in words and numbers.
import type { Fit } from "../../fit/fit.js";
import { forceFigures } from "../../report/figures/forces.js";
import type { Figure } from "../../report/figures/svg.js";
import { trackingFigures } from "../../report/figures/tracking.js";
import { duration, plural, rounded } from "../../report/format.js";
import { manoeuvresOf, notesBesideTable } from "../../report/manoeuvres.js";
import { markup, printable, type Content } from "../../report/markup.js";
import { epochInWords } from "../../report/pages/fit.js";
import { list, paragraph } from "../../report/pages/page.js";
import { htmlTable } from "../../report/table.js";
import { manoeuvreTable, modelInWords } from "../../report/tables.js";
import { stationTable } from "../../report/tracking.js";
import type { Verdict } from "../../report/verdict.js";
import { fitVerdict, residualsVerdict } from "../../report/verdicts.js";
import type { Scene } from "../tasks/scene.js";
import { fill, find } from "./dom.js";

export const verdictBody = ({ headline, findings, cautions }: Verdict): Content => [
  markup`<p><strong>${headline}</strong></p>`,
  findings.map(paragraph),
  cautions.length > 0 && markup`<h3>What to distrust</h3>${list(cautions)}`,
];

function tiles({ report, fit }: Scene): Content {
  if (!report) return null;
  const { fitted, predicted } = report.statistics;
  const seconds = (valueS: number | null): string => (valueS === null ? "–" : duration(valueS));
  const tile = (label: string, value: string, kind = ""): Content =>
    markup`<div class="card"><dt>${label}</dt><dd class="${kind}">${value}</dd></div>`;
  return [
    fit
      ? tile(
          fit.method === "trend" ? "The paper's loop" : `Fit, ${fit.forces} forces`,
          fit.converged ? "Converged" : "Not converged",
          fit.converged ? "good" : "bad",
        )
      : tile("The orbit", "Not fitted"),
    report.tracking
      ? (["fitted", "predicted", "rejected"] as const).map((role) =>
          tile(`Measurements ${role}`, String(report.tracking?.filter((row) => row.role === role).length)),
        )
      : [
          tile(`Time rms (${fitted.count})`, seconds(fitted.timeRmsS)),
          tile("Height rms", fitted.heightRmsKm === null ? "–" : `${rounded(fitted.heightRmsKm, 2)} km`),
          tile(`Predicted rms (${predicted.count})`, seconds(predicted.timeRmsS)),
        ],
  ];
}

export const figureCard = ({ svg }: Figure): Content => markup`<figure class="card">${svg}</figure>`;

const folded = (summary: string, body: Content): Content =>
  markup`<details><summary>${summary}</summary>${body}</details>`;

/** What a fit found besides the orbit. */
function findings(fit: Fit): Content {
  const [manoeuvres, notes] = [manoeuvresOf(fit), notesBesideTable(fit)];
  const { history } = fit.orbit;
  return [
    notes.length > 0 && folded("Diagnosis", list(notes)),
    manoeuvres.length > 0 &&
      folded(plural(manoeuvres.length, "manoeuvre"), htmlTable(manoeuvreTable(manoeuvres, fit.residuals))),
    history &&
      !fit.tracking &&
      folded(
        "The forces along the arc",
        markup`<div class="pair">${forceFigures(history).map(figureCard)}</div>`,
      ),
  ];
}

export function showSummary(scene: Scene): void {
  const { job, orbit, report, fit, readingWarnings } = scene;
  const name = job.title ?? orbit.name ?? job.files[0].name;

  fill(find("#name"), name);
  document.title = `${printable(name)}: longarc workbench`;
  fill(find("#tiles"), tiles(scene));
  fill(
    find("#tracking"),
    report?.tracking && [
      trackingFigures(report.tracking).map(figureCard),
      htmlTable(stationTable(report.stations ?? [])),
    ],
  );
  const verdict: Verdict = fit
    ? fitVerdict(fit)
    : report
      ? residualsVerdict(report)
      : {
          isGood: true,
          headline: "This is an orbit alone. Drop observations to fit it to them.",
          findings: [],
          cautions: [...(orbit.cautions ?? [])],
        };
  const section = find("#verdict");
  section.className = `verdict ${verdict.isGood ? "good" : "bad"}`;
  fill(section, [
    verdictBody(verdict),
    markup`<p class="soft">${epochInWords(orbit)} ${modelInWords(orbit.model)}.</p>`,
  ]);
  fill(find("#history"), fit && findings(fit));
  fill(
    find("#reading"),
    readingWarnings.length > 0 &&
      folded(`${plural(readingWarnings.length, "remark")} from reading the files`, list(readingWarnings)),
  );
}
