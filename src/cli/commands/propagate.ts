import { InputError } from "../../astro/errors.js";
import { present } from "../../astro/statistics.js";
import { describeRun } from "../../predict/ephemeris/perigees.js";
import { runSpan } from "../../predict/ephemeris/span.js";
import { coordinates } from "../../report/format.js";
import { perigeeTable } from "../../report/perigee-table.js";
import { terminalTable } from "../../report/table.js";
import { defineCommand } from "../command.js";
import { FORMATS, type Format } from "../ephemeris-formats.js";
import { choiceFlag, dateFlag, MODEL_FLAGS, numberFlag, OBJECT_FLAG, textFlag } from "../flags.js";
import { loadOrbit } from "../inputs.js";
import { cautionsText, note, paragraphs, warn } from "../terminal.js";

type FormatFlag = "from" | "every" | "every-days" | "step" | "catalogue-number";

const FORMATS_OF_FLAG: Record<FormatFlag, readonly Format[]> = {
  from: FORMATS.filter((format) => format !== "opm"),
  every: ["elements", "tle", "omm"],
  "every-days": ["elements", "tle", "omm"],
  step: ["states", "world-map", "oem"],
  "catalogue-number": ["tle", "omm"],
};

export const propagateCommand = defineCommand({
  name: "propagate",
  operand: "<orbit>",
  describe: "Compute perigee passages, or another form of ephemeris",
  flags: {
    orbits: numberFlag("orbits", "How many perigees; negative to go back in time"),
    until: dateFlag("until", "The UTC date to stop at, on either side of the epoch"),
    from: dateFlag("from", "The UTC date to start at (the epoch)"),
    format: choiceFlag("format", "What to print", FORMATS),
    every: numberFlag("every", "For elements, tle and omm: one at every Nth perigee"),
    "every-days": numberFlag("every-days", "For elements, tle and omm: one every N days"),
    step: numberFlag("step", "For states, world-map and oem: seconds between rows"),
    "catalogue-number": textFlag(
      "catalogue-number",
      "For tle and omm: the object's number, if the orbit has none",
    ),
    tolerance: numberFlag("tolerance", "The integrator's relative error in a step (1e-11)"),
    ...OBJECT_FLAG,
    ...MODEL_FLAGS,
  },
  examples: [
    ["orbit.json --orbits 190 --out lifetime", "Every perigee, with the paper's Figures 2 to 6"],
    ["orbit.json --orbits 190 --format elements --every 10", "The paper's Table II"],
    ["orbit.json --until 1965-07-01 --format oem > arc.oem", "A CCSDS ephemeris"],
    [
      "fit/orbit.json --from 2024-01-01 --until 2024-02-01 --format tle > january.tle",
      "Element sets for a tracking program",
    ],
  ],
  async run([path], flags) {
    const { format = "perigees", from, orbits, until, tolerance, every, step: stepS } = flags;
    const { "every-days": everyDays, "catalogue-number": catalogueNumber } = flags;
    for (const [flag, formats] of Object.entries(FORMATS_OF_FLAG)) {
      if (flags[flag as FormatFlag] !== undefined && !formats.includes(format))
        throw new InputError(
          `--${flag} goes with --format ${formats.join(", ").replace(/, (?=[^,]*$)/, " or ")}.`,
        );
    }
    const orbit = await loadOrbit(path, flags, from);
    // An OPM is of the epoch alone, so it needs no span.
    const span =
      format === "opm" && (orbits ?? until) === undefined ? { until: orbit.epoch } : { from, orbits, until };
    const options = { ...span, tolerance, every, everyDays, stepS, catalogueNumber };
    const run = runSpan(orbit, options);
    // The perigees' sigmas cost more than the run, and an ephemeris on standard output does not show them.
    const isListed = format === "perigees" || flags.json || flags.out !== undefined;
    const result = describeRun(orbit, isListed ? run : { ...run, perigees: [] });
    const { perigees, impact } = result;
    const ending = impact && `Impact on ${impact.time}, near ${coordinates(impact)}.`;
    const products =
      format === "perigees" && flags.out === undefined ? null : await import("../ephemeris-products.js");
    const product = format === "perigees" ? null : products?.productOf(format, orbit, run, options);
    const warnings = [...result.warnings, ...(product?.warnings ?? [])];
    if (product && !flags.json) {
      present([product.summary, ending]).forEach(note);
      warnings.forEach(warn);
    }
    return {
      json: () => ({ ...result, ...product?.json(), warnings }),
      text: () =>
        product?.text() ??
        paragraphs(
          perigees.length > 0
            ? terminalTable(perigeeTable(perigees, from === undefined ? orbit.epoch : null))
            : "There is no perigee in this span.",
          ending,
          cautionsText(warnings),
        ),
      files: () => ({ ...products?.perigeeHistoryFiles(orbit, run, result, options), ...product?.files() }),
      warnings,
    };
  },
});
