import { fit, FIT_OPTIONS, type FitCallOptions } from "../../api/fit.js";
import { schemaOf } from "../../api/option.js";
import type { FigureOptions } from "../../report/figures/residuals.js";
import { fitText } from "../../report/fit-text.js";
import { fitVerdict } from "../../report/verdicts.js";
import { defineCommand } from "../command.js";
import { FIGURES } from "../figure-options.js";
import { withProgress } from "../progress.js";

export const command = defineCommand({
  operand: "<files..>",
  describe: "Correct an orbit to fit the observations",
  options: schemaOf<FitCallOptions & FigureOptions>({ ...FIT_OPTIONS.shape, ...FIGURES }),
  products:
    /^(orbit\.opm|trajectory\.oem|alternative-\d+\.json|(residuals|innovations|tracking)(\.csv|-.*\.svg)|(period|drag|solar-pressure)\.svg)$/,
  examples: [
    [
      "history.tle --from 2018-01-01 --fit-until 2020-01-01 --out fit",
      "From TLEs alone; later ones test the prediction",
    ],
    ["times.csv --out fit", "From perigee times, with or without heights, and no first guess"],
    [
      "astrometry.psv --stations ObsCodes.html --out fit",
      "From a few nights of right ascension and declination",
    ],
    ["world-map.txt --initial rough-orbit.json", "The paper's method, on the first 25 orbits"],
    ["perigees.csv --initial orbit.json --solve a,e,srp", "Find the solar pressure too"],
  ],
  async run(sources, { title, yRange, ...options }) {
    const result = await withProgress("observations", "A later --from would be quicker.", (onProgress) =>
      fit(sources, { ...options, onProgress }),
    );
    const verdict = fitVerdict(result);
    return {
      json: () => result,
      text: () => fitText(result, verdict),
      files: async (provenance) =>
        (await import("../../report/files/fit.js")).fitFiles(result, provenance, new Date().toISOString(), {
          title: title ?? result.orbit.name,
          yRange,
        }),
      warnings: result.converged ? result.warnings : [verdict.headline, ...verdict.cautions],
      converged: result.converged,
    };
  },
});
