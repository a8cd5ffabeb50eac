// An operation's options as flags. Values arrive as text and are parsed by their option, since yargs turns
// "--x abc" into NaN and, without requiresArg, loses "--x -1e-3".
import type { Options } from "yargs";
import * as z from "zod/mini";
import {
  flagsOf,
  option,
  schemaOf,
  switchFlag,
  textOption,
  type Flag,
  type FlagText,
  type OptionSchema,
  type OptionsSchema,
} from "../api/option.js";
import { InputError } from "../astro/errors.js";
import type { Source } from "../ingest/source.js";
import { warn } from "./terminal.js";

export interface Output {
  readonly json?: boolean;
  readonly out?: string;
}

export const switchOption = (text: FlagText): OptionSchema => option(z.boolean(), switchFlag(text));

export const OUTPUT_OPTIONS = schemaOf<Output>({
  json: switchOption({
    name: "json",
    describe: "Print one JSON document and nothing else",
    group: "Output:",
  }),
  out: textOption({ name: "out", describe: "Write the files to this folder", group: "Output:" }),
});

export const allFlagsOf = (schema: OptionsSchema<object>): Flag[] => [
  ...flagsOf(schema),
  ...flagsOf(OUTPUT_OPTIONS),
];

export function yargsOption({ describe, group = "Options:", isSwitch, choices }: Flag): Options {
  const text = choices ? `${describe}: ${choices.join(", ")}` : describe;
  return {
    describe: text,
    group,
    ...(isSwitch ? { type: "boolean" } : { type: "string", requiresArg: true }),
  };
}

/** The options that the flags give. `open` opens a file that a flag names. */
export function optionsFrom<Given>(
  schema: OptionsSchema<Given>,
  argv: Record<string, unknown>,
  open: (path: string) => Source,
): Given {
  const options: Record<string, unknown> = {};
  for (const { key, name, isSwitch, isRepeatable, parse } of flagsOf(schema)) {
    if (argv[name] === undefined) continue;
    if (Array.isArray(argv[name]) && !isRepeatable)
      throw new InputError(`--${name} is given more than once.`);
    const values = [argv[name]].flat().map((given) => {
      const text = String(given).trim();
      if (!isSwitch && (typeof given !== "string" || text === ""))
        throw new InputError(`--${name} needs a value.`);
      return parse(text, open, warn);
    });
    options[key] = isRepeatable
      ? values
      : key in options
        ? Object.assign({}, options[key], values[0])
        : values[0];
  }
  return ("onWarning" in schema.shape ? { ...options, onWarning: warn } : options) as Given;
}
