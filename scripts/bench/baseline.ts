// The commit that speeds are measured against, built from git beside the working tree.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { resolve } from "node:path";

const COMMIT = "049f18a";
const BUILD_INPUTS = ["package.json", "package-lock.json", "tsconfig.json", "src", "scripts", "fixtures"];

/** The roots of the baseline and of the working tree, in that order. The baseline is built on first use. */
export function bothRoots(): [string, string] {
  const root = resolve("out/bench", COMMIT);
  if (!existsSync(root)) {
    console.log(`Building the baseline, commit ${COMMIT}, in ${root}`);
    const partial = `${root}.partial`;
    rmSync(partial, { recursive: true, force: true });
    mkdirSync(partial, { recursive: true });
    const input = execFileSync("git", ["archive", COMMIT, ...BUILD_INPUTS], { maxBuffer: Infinity });
    execFileSync("tar", ["-x", "-C", partial], { input });
    // Its own lock file gives its own dependencies, and its `prepare` script builds it.
    execFileSync("npm", ["ci", "--prefer-offline", "--no-audit", "--no-fund"], {
      cwd: partial,
      stdio: "pipe",
    });
    renameSync(partial, root);
  }
  return [root, resolve(".")];
}
