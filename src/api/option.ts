// An operation's options are one zod schema. The library checks its arguments with it, and each option's `flags` tell
// the command and the workbench's form how it is typed.
import * as z from "zod/mini";
import { InputError, MAX_COUNT, requireCount, requireInRange } from "../astro/errors.js";
import { parseUtc } from "../astro/time.js";
import type { Source } from "../ingest/source.js";
import { parseNumber } from "../ingest/text/numbers.js";

/** How an option is given as text. */
export interface Flag {
  /** Without the dashes. */
  readonly name: string;
  readonly describe: string;
  /** Its heading in the help. */
  readonly group?: string;
  /** A switch has no value: its text is "true" or "false". */
  readonly isSwitch?: boolean;
  /** If so, the option is the list of its values. */
  readonly isRepeatable?: boolean;
  readonly choices?: readonly string[];
  /** How the workbench's form shows it, if it does. */
  readonly field?: { readonly label: string; readonly placeholder?: string };
  /** The option's value; or a part of it, if the option is an object with several flags. */
  parse(text: string, open: (path: string) => Source, onWarning: (message: string) => void): unknown;
}

export type FlagText = Pick<Flag, "name" | "describe" | "group" | "field">;
export type OptionSchema = z.ZodMiniType;

/** An option for each key of the type. The compiler refuses a list with one too few, or one too many. */
export type Shape<Options> = Record<keyof Options, OptionSchema>;

export type OptionsSchema<Options> = z.ZodMiniObject<Shape<Options>>;

const FLAGS = new WeakMap<OptionSchema, readonly Flag[]>();

export const schemaOf = <Options>(shape: Shape<Options>): OptionsSchema<Options> => z.object(shape);

/** Each flag of a schema, with the key of its option. */
export const flagsOf = ({
  shape,
}: {
  shape: Record<string, OptionSchema>;
}): (Flag & { readonly key: string })[] =>
  Object.entries(shape).flatMap(([key, own]) => (FLAGS.get(own) ?? []).map((flag) => ({ ...flag, key })));

/** With no flag, it is for the library alone. */
export function option(schema: z.ZodMiniType, ...flags: Flag[]): OptionSchema {
  const optional = z.nullish(schema);
  FLAGS.set(optional, flags);
  return optional;
}

/** A value that `check` accepts. The InputError that it throws is the issue's message. */
export function acceptedBy<Value>(check: (value: Value) => unknown, prefix = ""): z.ZodMiniType {
  return z.unknown().check(({ value, issues }) => {
    try {
      check(value as Value);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      issues.push({ code: "custom", input: value, message: prefix + error.message });
    }
  });
}

export const listOf = (text: string): string[] => text.split(",").map((item) => item.trim());

export const numbersOf = (text: string, name: string): number[] =>
  listOf(text).map((item) => parseNumber(item, `a value of --${name}`));

export const numberFlag = (text: FlagText): Flag => ({
  ...text,
  parse: (typed) => parseNumber(typed, `--${text.name}`),
});

export const switchFlag = (text: FlagText): Flag => ({
  ...text,
  isSwitch: true,
  parse: (typed) => typed === "true",
});

export const choiceFlag = (text: FlagText, choices: readonly string[]): Flag => ({
  ...text,
  choices,
  parse: (typed) => requireChoice(text.name, typed.toLowerCase(), choices),
});

function requireChoice(name: string, value: string, choices: readonly string[]): string {
  if (choices.includes(value)) return value;
  throw new InputError(`--${name} is one of ${choices.join(", ")}; not "${value}".`);
}

export const numberOption = (text: FlagText, min: number, max: number): OptionSchema =>
  option(
    acceptedBy((value: number) => requireInRange(`--${text.name}`, value, min, max)),
    numberFlag(text),
  );

export const wholeOption = (text: FlagText, min = 1, max = MAX_COUNT): OptionSchema =>
  option(
    acceptedBy((value: number) => requireCount(`--${text.name}`, value, min, max)),
    numberFlag(text),
  );

export const dateOption = (text: FlagText): OptionSchema =>
  option(acceptedBy(parseUtc, `--${text.name}: `), { ...text, parse: String });

export const choiceOption = (text: FlagText, choices: readonly string[]): OptionSchema =>
  option(
    acceptedBy((value: string) => requireChoice(text.name, value, choices)),
    choiceFlag(text, choices),
  );

const word = (name: string): z.ZodMiniType => z.union([z.string(), z.number()], `${name} must be text.`);

export const textOption = (text: FlagText): OptionSchema =>
  option(word(`--${text.name}`), { ...text, parse: String });

export const listOption = (text: FlagText): OptionSchema =>
  option(z.array(word(`each of --${text.name}`), `--${text.name} must be a list.`), {
    ...text,
    parse: listOf,
  });

export function numbersOption(text: FlagText): OptionSchema {
  const fault = `--${text.name} must be a list of numbers.`;
  return option(z.array(z.number(fault), fault), { ...text, parse: (typed) => numbersOf(typed, text.name) });
}

export const plainText = (key: string): OptionSchema => option(word(key));

export const callback = (key: string): OptionSchema =>
  option(z.custom((value) => typeof value === "function", `${key} must be a function.`));
