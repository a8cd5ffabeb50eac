import { InputError } from "../../astro/errors.js";
import type { ParameterName } from "../../correct/parameters.js";
import type { Prior } from "../../fit/plan.js";
import { parseNumber } from "../../ingest/text/numbers.js";
import { terminalTable } from "../../report/table.js";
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
import { paragraphs } from "../terminal.js";
import { unmarked } from "../unconverged.js";

const MOST_REJECTED_SHOWN = 20;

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
    const { perigees, name, initial } = await loadProblem(files, flags);
    const shared = await import("../fitting.js");
    const result = shared.fit(perigees, {
      ...shared.arcAndSigmas(flags),
      initial: initial && unmarked(initial),
      name,
      model: modelOverrides(flags),
      method: flags.method,
      drift: flags.drift,
      solve: flags.solve as ParameterName[] | undefined,
      priors: flags.prior,
      rejectSigmas: flags.reject,
    });
    const { orbit, residuals, diagnosis, converged } = result;
    const verdict = shared.fitVerdict(result);
    const rejected = residuals.filter((row) => row.role === "rejected");
    const unshown =
      rejected.length > MOST_REJECTED_SHOWN
        ? `\n... and ${rejected.length - MOST_REJECTED_SHOWN} more; --out or --json lists them all.`
        : "";
    return {
      json: () => result,
      text: () =>
        paragraphs(
          terminalTable(shared.iterationTable(result.iterations)),
          `${orbit.name ? `${orbit.name}: e` : "E"}poch ${orbit.epoch}, frame ${orbit.frame}\n${shared.modelInWords(orbit.model)}`,
          terminalTable(shared.elementTable(result)),
          shared.terminalPlot(residuals),
          rejected.length > 0 &&
            `Rejected:\n${terminalTable(shared.residualTable(rejected.slice(0, MOST_REJECTED_SHOWN)))}${unshown}`,
          diagnosis.notes.filter((line) => !verdict.cautions.includes(line)).join("\n"),
          shared.verdictText(verdict),
        ),
      files: async () => (await import("../reports.js")).fitFiles(result, [...files, flags.initial]),
      warnings: converged ? result.warnings : [verdict.headline, ...verdict.cautions],
      converged,
    };
  },
});
