// Lists every name that a user's program can rely on, one to a line.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { loadCommands } from "../../src/cli/commands/index.js";
import { allFlagsOf } from "../../src/cli/flags.js";
import { longarc } from "../support/command.js";
import { fixture } from "../support/explorer.js";

/** The exports, the keys of each exported type, and each function's parameters in order. */
export function librarySurface() {
  const program = ts.createProgram(["dist/index.d.ts"], { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile("dist/index.d.ts"));
  return checker.getExportsOfModule(module).flatMap((alias) => {
    const symbol = checker.getAliasedSymbol(alias);
    if (symbol.flags & ts.SymbolFlags.Function) {
      const [{ parameters }] = checker.getTypeOfSymbol(symbol).getCallSignatures();
      const places = parameters.map(({ name }, i) => `export ${alias.name} argument ${i + 1} ${name}`);
      return [`export ${alias.name}`, ...places];
    }
    if (symbol.flags & ts.SymbolFlags.Class) return `export ${alias.name}`;
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    const keys = type.isUnion()
      ? type.types.map(({ value }) => value)
      : type.getProperties().map(({ name }) => name);
    return keys.map((key) => `type ${alias.name} ${key}`);
  });
}

export const flagSurface = async () =>
  (await loadCommands()).flatMap(({ name, options }) =>
    allFlagsOf(options).map((flag) => `flag ${name} --${flag.name}`),
  );

/** Shapes that recur. Their keys are listed where they first appear. */
const LEAVES = /^(members\[\]\.(orbit|residuals)|residualsBefore|statistics\.(predicted|rejected))$/;

function keyPaths(value, path = "", depth = Infinity) {
  if (Array.isArray(value)) return value.flatMap((item) => keyPaths(item, `${path}[]`, depth));
  if (value === null || typeof value !== "object" || depth === 0) return [];
  return Object.entries(value).flatMap(([key, inner]) => {
    const name = path ? `${path}.${key}` : key;
    return [name, ...(LEAVES.test(name) ? [] : keyPaths(inner, name, depth - 1))];
  });
}

const [MAP, GOOD] = ["world-map.txt", "orbit.json"].map(fixture);
const FITTED = "fixtures/released/v1/orbit.json";
const DRIFTING = "fixtures/released/v1/drifting-orbit.json";
const TLES = "fixtures/simulated/history.tle";
const RUNS = [
  ["perigees", MAP],
  ["propagate", GOOD, "--orbits", "200"],
  ...["elements", "states", "world-map", "oem", "opm", "tle", "omm"].map((format) => [
    "propagate",
    GOOD,
    "--orbits",
    "1",
    "--format",
    format,
  ]),
  ["residuals", MAP, "--initial", GOOD],
  ["fit", MAP, "--initial", GOOD, "--orbits", "120", "--srp", "0"],
  ["explore", MAP, "--initial", GOOD, "--orbits", "10", "--vary", "argp", "--offsets", "-0.01,0.01"],
  ["reentry", FITTED, "--samples", "4"],
  ["passes", GOOD, "--station", "-25.959,28.248,1544"],
  ["perigees", TLES],
  ["fit", TLES, "--drift", "on", "--fit-until", "2022-07-01"],
  ["propagate", DRIFTING, "--orbits", "2"],
  ["passes", DRIFTING, "--station", "0,0,0"],
  ["lifetime", FITTED, "--years", "4", "--samples", "4"],
  ["survey", TLES, "--threads", "1"],
  ["fit", "fixtures/simulated/astrometry.psv", "--stations", "fixtures/simulated/stations.csv"],
  ["orbit", GOOD, "--at", "1966-01-01"],
  ["launch", GOOD, "--from", "1965-05-29", "--to", "1965-05-30", "--step-hours", "12", "--years", "1"],
  ["workbench"],
  ["standard"],
  ["demo"],
];

/** The JSON keys, the files and the CSV columns of a run of each command. */
export function outputSurface(scratch) {
  return RUNS.flatMap((args, k) => {
    const [command] = args;
    const folder = scratch(`run-${k}`);
    const { status, stdout, stderr } = longarc(...args, "--json", "--out", folder);
    if (status !== 0) throw new Error(`${args.join(" ")}: ${stderr}`);
    const files = readdirSync(folder);
    const columnsOf = (name) => readFileSync(join(folder, name), "utf8").split("\n")[0].split(",");
    return [
      ...keyPaths(JSON.parse(stdout), "", command === "demo" ? 1 : Infinity).map(
        (key) => `json ${command} ${key}`,
      ),
      ...files.map((name) => `file ${command} ${name}`),
      ...files
        .filter((name) => name.endsWith(".csv"))
        .flatMap((name) => columnsOf(name).map((column) => `column ${name} ${column}`)),
    ];
  });
}
