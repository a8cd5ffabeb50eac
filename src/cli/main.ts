import "../node/platform.js";
import yargs, { type Argv } from "yargs";
import { InputError } from "../astro/errors.js";
import type { Source } from "../ingest/source.js";
import { packageVersion } from "../node/assets.js";
import { openOperand, openRereadable } from "../node/files.js";
import { nearestWord } from "../orbit/words.js";
import type { Command } from "./command.js";
import { COMMANDS, loadCommands } from "./commands/index.js";
import { allFlagsOf, optionsFrom, OUTPUT_OPTIONS, yargsOption } from "./flags.js";
import { provenanceOf } from "./provenance.js";
import { json, note, print, warn } from "./terminal.js";

type Named = Command & { readonly name: string };

const EXIT = { badInput: 2, noConvergence: 3 };

/** yargs loses a lone "-" among a command's files, so it goes through under a name that no file can have. */
const DASH = "\0-";

function withDashes(parsed: Record<string, unknown>): Record<string, unknown> {
  const restored = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(restored) : value === DASH ? "-" : value;
  return Object.fromEntries(Object.entries(parsed).map(([name, value]) => [name, restored(value)]));
}

async function perform(command: Command, argv: Record<string, unknown>): Promise<void> {
  const operands = [argv.files ?? argv.orbit ?? argv.file ?? []].flat().map(String);
  if (
    [...operands, argv.initial, argv["space-weather"], argv.stations].flat().filter((path) => path === "-")
      .length > 1
  )
    throw new InputError('standard input can be read only once, and "-" is given twice.');
  const inputs = [...operands];
  const open = (path: string): Source => {
    inputs.push(path);
    return openRereadable(path);
  };
  const [output, options] = [
    optionsFrom(OUTPUT_OPTIONS, argv, open),
    optionsFrom(command.options, argv, open),
  ];
  const folders = output.out === undefined ? null : await import("./out-folder.js");
  if (output.out !== undefined) folders?.requireUsable(output.out);
  const sources = operands.map(command.operand === "<files..>" ? openOperand : openRereadable);
  const result = await command.run(sources, options, output);
  const folder = output.out ?? result.defaultFolder;
  if (folder !== undefined) {
    const { writeFiles } = await import("./out-folder.js");
    await writeFiles(folder, await result.files(provenanceOf(inputs)), inputs, command.products);
  }
  if (result.converged === false) process.exitCode = EXIT.noConvergence;
  if (output.json) result.warnings?.forEach(warn);
  await print(output.json ? json(result.json()) : result.text());
}

/** Refuses an unknown flag before yargs can take its value for a file, and suggests the nearest. */
function requireKnownFlags(command: Named, args: readonly string[]): void {
  const flags = allFlagsOf(command.options);
  const switches = flags.flatMap(({ name, isSwitch }) => (isSwitch ? name : []));
  const known = [
    ...flags.map(({ name }) => name),
    "help",
    "version",
    ...switches.map((name) => `no-${name}`),
  ];
  for (const arg of args) {
    const [, name, value] = /^--([^=]+)(?:=(.*))?$/s.exec(arg) ?? [];
    if (name !== undefined && !known.includes(name)) {
      throw new InputError(
        `\`${command.name}\` has no flag --${name}. Did you mean --${nearestWord(name, known)}?`,
      );
    }
    if (switches.includes(name) && value !== undefined && !/^(true|false)$/.test(value)) {
      throw new InputError(`--${name} takes no value: give --${name} or --no-${name}.`);
    }
  }
}

function describeCommand(parser: Argv, command: Named): Argv {
  const operand = /\w+/.exec(command.operand)?.[0];
  if (operand)
    parser.positional(operand, {
      type: "string",
      describe:
        operand === "orbit" || command.name === "orbit"
          ? "An orbit file, OPM, TLE or ephemeris; - is standard input"
          : "Observations, in any supported format; - is standard input",
    });
  const examples = command.examples.map(([line, what]) =>
    `  # ${what}\n  longarc ${command.name} ${line}`.trimEnd(),
  );
  // A command's own flags come first in its help.
  const flags = allFlagsOf(command.options).sort(
    (a, b) => Number(Boolean(a.group)) - Number(Boolean(b.group)),
  );
  return parser
    .options(Object.fromEntries(flags.map((flag) => [flag.name, yargsOption(flag)])))
    .epilogue(`Examples:\n${examples.join("\n\n")}`);
}

async function main(args: string[]): Promise<void> {
  const names = Object.keys(COMMANDS);
  const word = args.find((arg) => !arg.startsWith("-"));
  const named = names.find((name) => args.includes(name) && (name === word || args[0].startsWith("-")));
  const commands = await loadCommands(named ? [named] : names);
  const chosen = named ? commands[0] : undefined;
  if (chosen) requireKnownFlags(chosen, args);
  else if (word !== undefined && word !== "help")
    throw new InputError(`there is no command "${word}". Did you mean "${nearestWord(word, names)}"?`);

  let parsed: { command: Command; argv: Record<string, unknown> } | undefined;
  // yargs lays out the help of a named command even when none is asked for, but not that of a default one.
  const isRun = chosen && !args.some((arg) => /^(--help|-h|help$)/.test(arg));
  const rest = isRun ? args.toSpliced(args.indexOf(chosen.name), 1) : args;
  const parser = yargs(rest.map((arg) => (arg === "-" ? DASH : arg)))
    .scriptName("longarc")
    .usage(
      "Long arcs of highly eccentric Earth orbits, from their perigee passages.\n\nUsage: longarc <command> [options]",
    )
    .epilogue(
      "Start with `longarc demo`. `longarc <command> --help` gives flags and examples.\nExit status: 0 done, 2 bad usage or input, 3 no convergence.",
    )
    .parserConfiguration({
      "camel-case-expansion": false,
      "dot-notation": false,
      "parse-positional-numbers": false,
    })

    .locale("en")
    .version(packageVersion())
    .alias("h", "help")
    .wrap(Math.min(100, process.stdout.columns ?? 100))
    .demandCommand(isRun ? 0 : 1, "give a command")
    .strict()
    .fail((message) => {
      const text = message.startsWith("Not enough non-option")
        ? `\`${chosen?.name}\` needs ${chosen?.operand === "<orbit>" ? "an orbit" : "a file of observations"}`
        : message.replaceAll(DASH, "-");
      throw new InputError(
        /[.?]$/.test(text) ? text : `${text}. See \`longarc ${chosen ? `${chosen.name} ` : ""}--help\`.`,
      );
    });
  // Every value is read as text and parsed by its flag, so yargs's type hints would mislead.
  (parser as unknown as { usageConfiguration(settings: object): void }).usageConfiguration({
    "hide-types": true,
  });
  for (const command of commands) {
    parser.command(
      `${isRun ? "$0" : command.name} ${command.operand}`.trim(),
      command.describe,
      (own) => describeCommand(own, command),
      (argv) => void (parsed = { command, argv }),
    );
  }
  parser.parseSync();
  if (!parsed) return;
  await perform(parsed.command, withDashes(parsed.argv));
  // Left to itself, Node would wait for its compiler to finish with code that will not run again.
  await new Promise((resolve) => process.stderr.write("", resolve));
  process.exit();
}

// A reader such as `head` may close the pipe early, and that is no fault.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") return stream === process.stdout ? process.exit() : undefined;
    if (stream === process.stdout) note(`longarc: cannot write the output (${error.code}).`);
    return process.exit(EXIT.badInput);
  });
}

main(process.argv.slice(2)).catch((error: unknown) => {
  if (!(error instanceof InputError)) throw error;
  note(`longarc: ${error.message}`);
  process.exitCode = EXIT.badInput;
});
