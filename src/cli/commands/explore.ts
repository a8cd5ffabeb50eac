import { INITIAL } from "../../api/common-options.js";
import { explore, EXPLORE_OPTIONS, type ExploreOptions } from "../../api/explore.js";
import { schemaOf } from "../../api/option.js";
import type { Source } from "../../ingest/source.js";
import { paragraphs } from "../../report/format.js";
import { rangingTable, rangingVerdict } from "../../report/ranging.js";
import { terminalTable } from "../../report/table.js";
import { memberTable } from "../../report/tables.js";
import { verdictText } from "../../report/verdict.js";
import { exploreVerdict } from "../../report/verdicts.js";
import { defineCommand } from "../command.js";
import { withProgress } from "../progress.js";

export const command = defineCommand({
  operand: "<files..>",
  describe: "Find other orbits that fit as well",
  options: schemaOf<ExploreOptions & { initial?: Source }>({ initial: INITIAL, ...EXPLORE_OPTIONS.shape }),
  products: /^(member-\d+\.json|map\.csv)$/,
  examples: [
    [
      "world-map.txt --initial orbit.json --orbits 25 --vary argp --offsets -0.01,0,0.01",
      "The paper's Set 1 and Set 2",
    ],
    [
      "history.tle --initial fit/orbit.json --tolerance 20 --out family",
      "Follow the directions that the data leave weakest",
    ],
    ["times.csv --map argp,raan --out map", "Every solution, on a map of the orientation"],
    [
      "one-night.psv --stations ObsCodes.html --out family",
      "The orbits that a short arc of astrometry allows",
    ],
  ],
  async run(sources, { initial, ...options }) {
    const result = await withProgress(
      "observations",
      "Longer steps in --x and --y would be quicker.",
      (onProgress) => explore(sources, initial, { ...options, onProgress }),
    );
    return {
      json: () => result,
      text: () =>
        result.rangedFrom
          ? paragraphs(terminalTable(rangingTable(result)), verdictText(rangingVerdict(result)))
          : paragraphs(terminalTable(memberTable(result)), verdictText(exploreVerdict(result))),
      files: async (provenance) =>
        (await import("../../report/files/explore.js")).exploreFiles(result, provenance),
      warnings: result.warnings,
      converged: result.converged,
    };
  },
});
