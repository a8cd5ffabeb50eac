import type { Options } from "yargs";
import type { OUTPUT_FLAGS, Parsed } from "./flags.js";
import type { Files } from "./out-folder.js";

/** What a command made. Each form is built only if it is asked for. */
export interface CommandResult {
  readonly json: () => unknown;
  readonly text: () => string | Iterable<string>;
  readonly files: () => Files | Promise<Files>;
  /** For standard error, when the text that holds them is not printed. */
  readonly warnings?: readonly string[];
  /** False gives exit status 3. */
  readonly converged?: boolean;
  /** Where the files go if --out does not say. */
  readonly defaultFolder?: string;
}

export interface Command<Flags extends Record<string, Options> = Record<string, Options>> {
  readonly name: string;
  /** How many files it takes, and what the help calls them. */
  readonly operand: "<files..>" | "<orbit>" | "[file]" | "";
  readonly describe: string;
  readonly flags: Flags;
  /** Each with what it does. */
  readonly examples: readonly (readonly [string, string])[];
  /** Imports its own modules, so that starting one command does not load the others. */
  run(files: string[], flags: Parsed<Flags> & Parsed<typeof OUTPUT_FLAGS>): Promise<CommandResult>;
}

export function defineCommand<const Flags extends Record<string, Options>>(command: Command<Flags>): Command {
  return command as unknown as Command;
}
