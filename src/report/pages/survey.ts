import type { Survey } from "../../predict/survey/survey-result.js";
import { populationFigures, windowsFigure } from "../figures/survey.js";
import { plural } from "../format.js";
import { markup, type Content } from "../markup.js";
import {
  fallingTable,
  labelOf,
  manoeuvresTable,
  outsidersOf,
  populationTable,
  reentriesOf,
  surveyVerdict,
  troubledOf,
  wasSurveyed,
} from "../survey-summary.js";
import type { Table } from "../table.js";
import { figureBlock, list, page, paragraph, section, type Provenance } from "./page.js";
import { sortableTable, SORTING } from "./sortable-table.js";

const part = (heading: string, words: string, table: Table): Content =>
  table.rows.length > 0 && [markup`<h3>${heading}</h3>`, paragraph(words), sortableTable(table)];

export function surveyPage(result: Survey, provenance: Provenance): string {
  const windows = windowsFigure(result);
  const { coming, past } = reentriesOf(result);
  const manoeuvres = manoeuvresTable(result);
  const troubled = troubledOf(result);
  const surveyed = result.objects.filter(wasSurveyed);
  return page("survey", null, surveyVerdict(result), provenance, [
    section(
      "Coming re-entries",
      windows
        ? [
            paragraph(
              `Dates are UTC. The chance is that of being down by ${result.until.slice(0, 10)}. Click a heading to sort by it.`,
            ),
            sortableTable(fallingTable(coming)),
            figureBlock(windows),
          ]
        : paragraph("None is expected."),
      part(
        "Probably down already",
        "These are forecast for before the catalogue's last epoch.",
        fallingTable(past),
      ),
      part(
        "Less likely than not",
        "Some of their samples come down, but most stay up.",
        fallingTable(outsidersOf(result)),
      ),
    ),
    section(
      "Manoeuvres",
      manoeuvres.rows.length > 0
        ? [
            paragraph(
              "Each is a sudden change of the orbit. Venting, a break-up or a run of wrong element sets looks the same.",
            ),
            sortableTable(manoeuvres),
          ]
        : paragraph("None was found."),
    ),
    surveyed.length > 0 &&
      section(
        "The population",
        populationFigures(result).map(figureBlock),
        paragraph(
          "Heights are from mean elements, above the equatorial radius. Each object's force model is in its file in the orbits folder.",
        ),
        sortableTable(populationTable(surveyed)),
      ),
    troubled.length > 0 &&
      section(
        "Rough and failed objects",
        markup`<details><summary>Show why, for ${plural(troubled.length, "object")}</summary>${list(troubled.map((row) => `${labelOf(row)}: ${row.reason}.`))}</details>`,
      ),
    SORTING,
  ]);
}
