import type { OptionsSchema } from "../api/option.js";
import type { Source } from "../ingest/source.js";
import type { Files } from "../report/files/files.js";
import type { Provenance } from "../report/pages/page.js";
import type { Output } from "./flags.js";

/** What a command made. Each form is built only if it is asked for. */
export interface CommandResult {
  readonly json: () => object;
  readonly text: () => string | Iterable<string>;
  readonly files: (provenance: Provenance) => Files | Promise<Files>;
  /** For standard error, when the text that holds them is not printed. */
  readonly warnings?: readonly string[];
  /** False gives exit status 3. */
  readonly converged?: boolean;
  /** Where the files go if --out does not say. */
  readonly defaultFolder?: string;
}

export interface Command<Options = object> {
  /** How many files it takes, and what the help calls them. */
  readonly operand: "<files..>" | "<orbit>" | "[file]" | "";
  readonly describe: string;
  /** Its flags come from here. */
  readonly options: OptionsSchema<Options>;
  /** The names of the tables and orbits that it may write. One that an earlier run left in the folder is removed. */
  readonly products?: RegExp;
  /** Each with what it does. */
  readonly examples: readonly (readonly [string, string])[];
  run(sources: Source[], options: Options, output: Output): Promise<CommandResult>;
}

export const defineCommand = <Options>(command: Command<Options>): Command => command as unknown as Command;
