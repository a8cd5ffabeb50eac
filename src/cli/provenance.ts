import { packageVersion } from "../node/files.js";
import type { Provenance } from "../report/pages/page.js";
import { shellLine } from "../report/shell-line.js";
import { warnings } from "./terminal.js";

export function provenance(inputs: readonly (string | undefined)[]): Provenance {
  return {
    command: shellLine(process.argv.slice(2)),
    inputs: inputs.filter((path) => path !== undefined),
    version: packageVersion(),
    warnings,
  };
}

/** Every file that a command read. */
export const inputsOf = (
  files: readonly string[],
  flags: { readonly initial?: string; readonly "space-weather"?: string },
): (string | undefined)[] => [...files, flags.initial, flags["space-weather"]];
