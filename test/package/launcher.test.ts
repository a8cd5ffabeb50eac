import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/command.js";

const scratch = scratchFolder();
cpSync("dist/bin", scratch("dist/bin"), { recursive: true });
cpSync("package.json", scratch("package.json"));

function versionAfter(preamble) {
  const args = ["--require", scratch("preamble.cjs", preamble), scratch("dist/bin/longarc.cjs"), "--version"];
  return spawnSync(process.execPath, args, { encoding: "utf8" });
}

test.each([
  ["18.20.8", 2],
  ["20.18.3", 2],
  ["20.19.0", 0],
  ["21.7.3", 2],
  ["22.11.0", 2],
  ["22.12.0", 0],
  ["24.0.0", 0],
])("Node %s gives exit status %i", (version, status) => {
  const result = versionAfter(`Object.defineProperty(process.versions, "node", { value: "${version}" });`);
  expect([result.status, result.stderr.includes("Install Node")]).toEqual([status, status === 2]);
});

test("the code cache is offered to V8 only with this binary's stamp", () => {
  const spy = `const vm = require("node:vm");
    vm.Script = class extends vm.Script {
      constructor(code, options) { super(code, options); console.error(options.cachedData !== undefined); }
    };`;
  expect(versionAfter(spy).stderr).toBe("true\n");
  const cache = readFileSync(scratch("dist/bin/bundle.cache"));
  cache[1000] ^= 1;
  writeFileSync(scratch("dist/bin/bundle.cache"), cache);
  expect(versionAfter(spy)).toMatchObject({ status: 0, stderr: "false\n" });
});
