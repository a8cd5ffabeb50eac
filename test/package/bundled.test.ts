// A user's program, bundled with no setting, and run away from the package's folder.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { createContext, runInContext } from "node:vm";
import { buildSync } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { longarc, scratchFolder } from "../support/command.js";
import { fixture, ORBIT } from "../support/explorer.js";

const [project, away] = [scratchFolder(), scratchFolder()];
beforeAll(() => {
  mkdirSync(project("node_modules"));
  symlinkSync(resolve("."), project("node_modules/longarc"));
});

const TABLE = { name: "table.csv", content: readFileSync(fixture("published-perigees.csv"), "utf8") };
const program = (imports, table) => `
  import { propagate, fit, reentry, standard, ${imports} } from "longarc";
  const initial = ${JSON.stringify(ORBIT)};
  const fitted = fit([${table}], { initial });
  reentry(fitted.orbit, { samples: 60, threads: 2 }).then(({ reentry }) => console.log(JSON.stringify([
    propagate(initial, { orbits: 2 }).perigees[1].time, fitted.converged, reentry.time.slice(0, 10), standard().timingS.count > 0,
  ])));`;

function expected() {
  const { perigees } = JSON.parse(
    longarc("propagate", fixture("orbit.json"), "--orbits", "2", "--json").stdout,
  );
  // Explorer 28's decay is listed as 1968-07-04.
  return [perigees[1].time, true, "1968-07-04", true];
}

function bundled(source, options) {
  buildSync({ entryPoints: [project("main.js", source)], bundle: true, logLevel: "error", ...options });
  return options.outfile;
}

test.each(["cjs", "esm"])("for Node, as %s, with files and threads", (format) => {
  const source = program(
    "openFile",
    `openFile(${JSON.stringify(resolve(fixture("published-perigees.csv")))})`,
  );
  const file = bundled(source, {
    platform: "node",
    format,
    outfile: away(format === "cjs" ? "main.cjs" : "main.mjs"),
  });
  expect(JSON.parse(execFileSync(process.execPath, [file], { cwd: away("."), encoding: "utf8" }))).toEqual(
    expected(),
  );
});

test("for a browser, where nothing of Node is at hand", async () => {
  const file = bundled(program("", JSON.stringify(TABLE)), { outfile: away("page.js") });
  const printed = await new Promise((log) =>
    runInContext(
      readFileSync(file, "utf8"),
      createContext({ console: { log }, atob, TextDecoder, TextEncoder }),
    ),
  );
  expect(JSON.parse(printed)).toEqual(expected());
});
