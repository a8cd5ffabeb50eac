import { InputError } from "../../astro/errors.js";
import { propagate } from "../../propagate/propagate.js";
import { coordinates } from "../../report/format.js";
import { perigeeTable } from "../../report/perigee-table.js";
import { terminalTable } from "../../report/table.js";
import { defineCommand } from "../command.js";
import { FORMATS } from "../ephemeris-formats.js";
import { choiceFlag, dateFlag, MODEL_FLAGS, numberFlag, OBJECT_FLAG } from "../flags.js";
import { loadOrbit } from "../inputs.js";
import { note, paragraphs } from "../terminal.js";

export const propagateCommand = defineCommand({
  name: "propagate",
  operand: "<orbit>",
  describe: "Compute perigee passages, or another form of ephemeris",
  flags: {
    orbits: numberFlag("orbits", "How many perigees; negative to go back in time"),
    until: dateFlag("until", "The UTC date to stop at, on either side of the epoch"),
    format: choiceFlag("format", "What to print", FORMATS),
    every: numberFlag("every", "For elements: list every Nth perigee"),
    "every-days": numberFlag("every-days", "For elements: list every N days"),
    step: numberFlag("step", "For states, world-map and oem: seconds between rows"),
    tolerance: numberFlag("tolerance", "The integrator's relative error in a step (1e-11)"),
    ...OBJECT_FLAG,
    ...MODEL_FLAGS,
  },
  examples: [
    ["orbit.json --orbits 190 --out lifetime", "Every perigee, with the paper's Figures 2 to 6"],
    ["orbit.json --orbits 190 --format elements --every 10", "The paper's Table II"],
    ["orbit.json --until 1965-07-01 --format oem > arc.oem", "A CCSDS ephemeris"],
  ],
  async run([path], flags) {
    const {
      format = "perigees",
      orbits,
      until,
      tolerance,
      every,
      step: stepS,
      "every-days": everyDays,
    } = flags;
    if ((every ?? everyDays) !== undefined && format !== "elements")
      throw new InputError("--every and --every-days go with --format elements.");
    if (stepS !== undefined && !["states", "world-map", "oem"].includes(format))
      throw new InputError("--step goes with --format states, world-map or oem.");
    const orbit = await loadOrbit(path, flags);
    // An OPM is of the epoch alone, so it needs no span.
    const span =
      format === "opm" && (orbits ?? until) === undefined ? { until: orbit.epoch } : { orbits, until };
    const options = { ...span, tolerance, every, everyDays, stepS };
    const result = propagate(orbit, options);
    const { perigees, impact } = result;
    const ending = impact && `Impact on ${impact.time}, near ${coordinates(impact)}.`;
    const products =
      format === "perigees" && flags.out === undefined ? null : await import("../ephemeris-products.js");
    const product = format === "perigees" ? null : products?.productOf(format, orbit, options);
    if (product && ending && !flags.json) note(ending);
    return {
      json: () => ({ ...result, ...product?.json() }),
      text: () =>
        product?.text() ??
        paragraphs(
          perigees.length > 0
            ? terminalTable(perigeeTable(perigees, orbit.epoch))
            : "There is no perigee in this span.",
          ending,
        ),
      files: () => ({ ...products?.perigeeHistoryFiles(orbit, options), ...product?.files() }),
    };
  },
});
