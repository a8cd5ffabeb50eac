import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const NOT_CONVERGED = 3;
const REPORT_PEAK = 'process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS));';

/** Runs the built command, as a whole process. */
export function runLongarc(...args: string[]): { ms: number; peakMb: number; converged: boolean } {
  const probe = resolve("out/bench/peak-memory.cjs");
  writeFileSync(probe, REPORT_PEAK);
  const start = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    ["--require", probe, "dist/bin/longarc.cjs", ...args],
    { encoding: "utf8", stdio: ["ignore", "ignore", "pipe"], maxBuffer: Infinity },
  );
  const ms = performance.now() - start;
  if (status !== 0 && status !== NOT_CONVERGED)
    throw new Error(`longarc ${args.join(" ")} failed: ${stderr}`);
  const peaksKb = [...stderr.matchAll(/^peak (\d+)$/gm)].map((match) => Number(match[1]));
  return { ms, peakMb: Math.max(...peaksKb) / 1024, converged: status === 0 };
}

export function inScratchFolder(work: (folder: string) => void): void {
  const folder = mkdtempSync(join(tmpdir(), "longarc-bench-"));
  try {
    work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
