import { InputError } from "../../astro/errors.js";
import type { FitOptions, Prior } from "../../fit/plan.js";
import { parseNumber } from "../../ingest/text/numbers.js";
import type { ParameterName } from "../../orbit/parameters.js";
import { unmarked } from "../../orbit/unconverged.js";
import { terminalTable, type Table } from "../../report/table.js";
import { defineCommand } from "../command.js";
import {
  ARC_FLAGS,
  choiceFlag,
  INITIAL_FLAG,
  LEAST_SQUARES_FLAGS,
  listOf,
  MODEL_FLAGS,
  modelOverrides,
  numberFlag,
  READ_FLAGS,
  valueFlag,
} from "../flags.js";
import { loadProblem } from "../inputs.js";
import { withProgress } from "../progress.js";
import { inputsOf } from "../provenance.js";
import { paragraphs } from "../terminal.js";

const MOST_ROWS_SHOWN = 20;

function shortTable<Row>(
  heading: string,
  rows: readonly Row[],
  tableOf: (rows: Row[]) => Table,
): string | null {
  if (rows.length === 0) return null;
  const unshown = rows.length - MOST_ROWS_SHOWN;
  const more = unshown > 0 ? `\n... and ${unshown} more; --out or --json lists them all.` : "";
  return `${heading}:\n${terminalTable(tableOf(rows.slice(0, MOST_ROWS_SHOWN)))}${more}`;
}

function parsePriors(text: string): Record<string, Prior> {
  return Object.fromEntries(
    listOf(text).map((item) => {
      const [, name, value, sigma] = /^(\w+)=(?:([^:]+):)?([^:]+)$/.exec(item) ?? [];
      if (!name)
        throw new InputError(
          `--prior takes NAME=SIGMA or NAME=VALUE:SIGMA, as in srp=0.01:0.005; not "${item}".`,
        );
      return [
        name,
        {
          value: value === undefined ? undefined : parseNumber(value, "a prior's value"),
          sigma: parseNumber(sigma, "a prior's sigma"),
        },
      ];
    }),
  );
}

export const fitCommand = defineCommand({
  name: "fit",
  operand: "<files..>",
  describe: "Correct an orbit to fit the observations",
  flags: {
    ...INITIAL_FLAG,
    method: choiceFlag(
      "method",
      "The paper's loop on a and e (the default with --initial), or least squares",
      ["trend", "full"],
    ),
    drift: choiceFlag(
      "drift",
      "Let the forces wander and the orbit take manoeuvres (auto: where constant forces do worse)",
      ["auto", "on", "off"],
    ),
    ...ARC_FLAGS,
    ...LEAST_SQUARES_FLAGS,
    prior: valueFlag(
      "prior",
      "What is known already: NAME=SIGMA or NAME=VALUE:SIGMA, with commas between",
      parsePriors,
      "Least squares:",
    ),
    reject: numberFlag("reject", "Reject rows this many sigmas out (4); 0 keeps all", "Least squares:"),
    ...READ_FLAGS,
    ...MODEL_FLAGS,
  },
  examples: [
    [
      "history.tle --from 2018-01-01 --fit-until 2020-01-01 --out fit",
      "From TLEs alone; later ones test the prediction",
    ],
    ["world-map.txt --initial rough-orbit.json", "The paper's method, on the first 25 orbits"],
    ["perigees.csv --initial orbit.json --solve a,e,srp", "Find the solar pressure too"],
  ],
  async run(files, flags) {
    const { perigees, name, catalogueNumber, initial } = await loadProblem(files, flags);
    const shared = await import("../fitting.js");
    const options: FitOptions = {
      ...shared.arcAndSigmas(flags),
      initial: initial && unmarked(initial),
      name,
      catalogueNumber,
      model: modelOverrides(flags),
      method: flags.method,
      drift: flags.drift,
      solve: flags.solve as ParameterName[] | undefined,
      priors: flags.prior,
      rejectSigmas: flags.reject,
    };
    const result = await withProgress("observations", "A later --from would be quicker.", (onProgress) =>
      shared.fit(perigees, { ...options, onProgress }),
    );
    const manoeuvres = shared.manoeuvresOf(result);
    const { orbit, residuals, converged } = result;
    const verdict = shared.fitVerdict(result);
    const rejected = residuals.filter((row) => row.role === "rejected");
    return {
      json: () => result,
      text: () =>
        paragraphs(
          terminalTable(shared.iterationTable(result.iterations)),
          `${orbit.name ? `${orbit.name}: e` : "E"}poch ${orbit.epoch}, frame ${orbit.frame}\n${shared.modelInWords(orbit.model)}`,
          terminalTable(shared.elementTable(result)),
          shared.terminalPlot(residuals),
          shortTable("Manoeuvres", manoeuvres, (rows) => shared.manoeuvreTable(rows, residuals)),
          shortTable("Rejected", rejected, shared.residualTable),
          shared
            .notesBesideTable(result)
            .filter((line) => !verdict.cautions.includes(line))
            .join("\n"),
          shared.verdictText(verdict),
        ),
      files: async () => (await import("../reports.js")).fitFiles(result, inputsOf(files, flags)),
      warnings: converged ? result.warnings : [verdict.headline, ...verdict.cautions],
      converged,
    };
  },
});
