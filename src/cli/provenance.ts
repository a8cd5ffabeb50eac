import { packageVersion } from "../node/files.js";
import type { Provenance } from "../report/pages/page.js";
import { warnings } from "./terminal.js";

const shellQuoted = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

export function provenance(inputs: readonly (string | undefined)[]): Provenance {
  return {
    command: ["longarc", ...process.argv.slice(2)].map(shellQuoted).join(" "),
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
