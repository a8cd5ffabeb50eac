import { orbit, ORBIT_OPTIONS } from "../../api/orbit.js";
import { descriptionText } from "../../report/description.js";
import { paragraphs } from "../../report/format.js";
import { orbitJson } from "../../report/writers/orbit-json.js";
import { defineCommand } from "../command.js";
import { cautionsText } from "../terminal.js";

export const command = defineCommand({
  operand: "[file]",
  describe: "Make an orbit file from heights and angles, or describe a file's orbit at a date",
  options: ORBIT_OPTIONS,
  products: /^orbit\.json$/,
  examples: [
    [
      "--perigee 250 --apogee 35786 --inclination 6 --argp 178 --epoch 2027-03-01 --mass 1200 --area 14 --out gto",
      "A transfer stage",
    ],
    ["fit/orbit.json --at now", "Its elements, heights, period and state today"],
  ],
  async run([source], options) {
    const result = orbit(options, source);
    return {
      json: () => result,
      text: () => paragraphs(descriptionText(result), cautionsText(result.warnings)),
      files: () => ({ "orbit.json": orbitJson(result.orbit) }),
      warnings: result.warnings,
    };
  },
});
