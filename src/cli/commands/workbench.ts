import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { schemaOf } from "../../api/option.js";
import { paragraphs } from "../../report/format.js";
import { defineCommand } from "../command.js";

const NAME = "workbench.html";

export const command = defineCommand({
  operand: "",
  describe: "Write a page in which fits and forecasts run live, offline",
  options: schemaOf({}),
  examples: [["", `Write ${NAME} to this folder`]],
  async run(_, __, { out }) {
    const page = resolve(out ?? ".", NAME);
    return {
      json: () => ({ page }),
      text: () => paragraphs(`Open ${page} in a browser. It needs no server and no network.`),
      // The build leaves the page one folder above the command.
      files: () => ({ [NAME]: readFileSync(new URL(`../${NAME}`, import.meta.url), "utf8") }),
      defaultFolder: ".",
    };
  },
});
