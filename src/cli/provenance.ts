import { packageVersion } from "../node/assets.js";
import type { Provenance } from "../report/pages/page.js";
import { shellLine } from "../report/shell-line.js";
import { warnings } from "./terminal.js";

/** `inputs` are the paths of every file that the command read. */
export const provenanceOf = (inputs: readonly string[]): Provenance => ({
  command: shellLine(process.argv.slice(2)),
  inputs,
  version: packageVersion(),
  warnings,
});
