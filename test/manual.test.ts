// Runs the manual. In each page's own folder, `sh` blocks run in order and a `text` block is what the last printed;
// `ts` blocks are type-checked and run; `json` and `csv` blocks are read. CI itself runs the `bash` blocks.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { flagsOf } from "../src/api/option.js";
import { loadCommands } from "../src/cli/commands/index.js";
import * as library from "../src/index.js";
import { COMMAND, scratchFolder } from "./support/command.js";
import { read } from "./support/explorer.js";

const PAGES = [
  "README.md",
  ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];
const textOf = (page) => readFileSync(page, "utf8");
const path = scratchFolder();
chmodSync(path("longarc", `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`), 0o755);
mkdirSync(path("node_modules"));
symlinkSync(resolve("."), path("node_modules/longarc"));

describe.skipIf(process.platform === "win32")("the examples work", () => {
  const blocksOf = (page) => [...textOf(page).matchAll(/^```(sh|text|ts|json|csv)\n(.*?)^```/gms)];

  test.each(PAGES.filter((page) => blocksOf(page).length > 0))("in %s", (page) => {
    const folder = page.replace(/\W/g, "-");
    mkdirSync(path(folder));
    symlinkSync(resolve("fixtures"), path(`${folder}/fixtures`));
    const run = (...args) => {
      const env = { ...process.env, PATH: `${path("")}${delimiter}${process.env.PATH}` };
      const { status, stdout, stderr } = spawnSync(args[0], args.slice(1), {
        cwd: path(folder),
        env,
        encoding: "utf8",
      });
      expect(status, `${args.at(-1)}\n${stdout}${stderr}`).toBe(0);
      return stdout;
    };
    let printed = "";
    for (const [, kind, code] of blocksOf(page)) {
      if (kind === "sh") printed = run("sh", "-ec", code);
      if (kind === "text") expect(printed).toContain(code.trim());
      if (kind === "json") expect(library.parseOrbit(JSON.parse(code))).toMatchObject(JSON.parse(code));
      if (kind === "csv") expect(read(code)).toHaveLength(code.trim().split("\n").length - 1);
      if (kind !== "ts") continue;
      const flags = ["--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2022"];
      run(
        process.execPath,
        resolve("node_modules/typescript/bin/tsc"),
        ...flags,
        path(`${folder}/example.mts`, code),
      );
      expect(run(process.execPath, "example.mjs")).not.toMatch(/NaN|undefined/);
    }
  });
});

test.each([...PAGES, "fixtures/README.md"])("every link in %s leads somewhere", (page) => {
  const anchorsOf = (file) =>
    [...textOf(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const isBroken = ([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  };
  expect(
    [...textOf(page).matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)].filter(isBroken).map(([link]) => link),
  ).toEqual([]);
});

test("every flag and every function is in the manual", async () => {
  const missing = (page, names) => names.filter((name) => !new RegExp(`\`${name}[\`( ]`).test(textOf(page)));
  expect(
    missing(
      "docs/commands.md",
      (await loadCommands()).flatMap(({ options }) => flagsOf(options).map(({ name }) => `--${name}`)),
    ),
  ).toEqual([]);
  expect(missing("docs/library.md", Object.keys(library))).toEqual([]);
});
