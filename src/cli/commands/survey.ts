import * as summary from "../../report/survey-summary.js";
import { survey, SURVEY_OPTIONS } from "../../api/survey.js";
import { paragraphs } from "../../report/format.js";
import { surveyPage } from "../../report/pages/survey.js";
import { terminalTable } from "../../report/table.js";
import { verdictText } from "../../report/verdict.js";
import { surveyCsv } from "../../report/writers/survey-csv.js";
import { defineCommand } from "../command.js";
import { withProgress } from "../progress.js";
import { note, warn } from "../terminal.js";

export const command = defineCommand({
  operand: "<files..>",
  describe: "Fit every eccentric object in a catalogue, and list those that will come down",
  options: SURVEY_OPTIONS,
  examples: [
    [
      "catalogue.3le.gz --space-weather SW-All.csv --out survey",
      "With a report; run it again to resume or update",
    ],
    ["snapshots/*.tle --to 2023-01-01 --years 1", "What could have been said at the time"],
  ],
  async run(sources, options, { out: folder }) {
    const advice =
      folder === undefined
        ? "With --out, a run that is stopped can be resumed."
        : "If it is stopped, the same command resumes it.";
    let redone = 0;
    const result = await withProgress("objects", advice, (onProgress) =>
      survey(sources, {
        ...options,
        folder,
        onProgress: (done, total) => onProgress(done, (redone = total)),
      }),
    );
    const surveyed = result.objects.filter(summary.wasSurveyed);
    if (redone < surveyed.length)
      note(`Kept from the last run in ${folder}: ${surveyed.length - redone} of ${surveyed.length} objects.`);
    if (surveyed.length > 0 && !options.model?.spaceWeather && options.model?.atmosphere !== "exponential")
      warn(
        "with no --space-weather, the atmosphere follows a mean solar cycle. CelesTrak's SW-All.csv would sharpen the forecasts.",
      );
    const { coming, past } = summary.reentriesOf(result);
    const troubled = summary.troubledOf(result);
    return {
      json: () => result,
      text: () =>
        paragraphs(
          surveyed.length > 0 && terminalTable(summary.populationTable(surveyed)),
          troubled.length > 0 && `Rough or failed:\n${terminalTable(summary.troubleTable(troubled))}`,
          past.length > 0 && `Probably down already:\n${terminalTable(summary.fallingTable(past))}`,
          coming.length > 0 && `Coming re-entries:\n${terminalTable(summary.fallingTable(coming))}`,
          verdictText(summary.surveyVerdict(result)),
        ),
      files: (provenance) => ({
        "survey.csv": surveyCsv(result),
        "report.html": surveyPage(result, provenance),
      }),
    };
  },
});
