import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { defineCommand } from "../command.js";
import { paragraphs } from "../terminal.js";

const NAME = "workbench.html";

export const workbenchCommand = defineCommand({
  name: "workbench",
  operand: "",
  describe: "Write a page in which fits and forecasts run live, offline",
  flags: {},
  examples: [["", `Write ${NAME} to this folder`]],
  async run(_, flags) {
    const page = resolve(flags.out ?? ".", NAME);
    return {
      json: () => ({ page }),
      text: () => paragraphs(`Open ${page} in a browser. It needs no server and no network.`),
      // The build leaves the page one folder above the command.
      files: () => ({ [NAME]: readFileSync(new URL(`../${NAME}`, import.meta.url), "utf8") }),
      defaultFolder: ".",
    };
  },
});
