import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll } from "vitest";

/** The built command: `npm test` builds it first. */
export const COMMAND = resolve("dist/bin/longarc.cjs");

export const longarc = (...args) => longarcWithInput(undefined, ...args);

export function longarcWithInput(input, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
    input,
    encoding: "utf8",
    maxBuffer: 1e9,
  });
  return { status, stdout, stderr };
}

/** A folder that lasts for one test file. The function gives a path in it, and writes any text there. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "longarc-test-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (name, text?) => {
    if (text !== undefined) writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
}
