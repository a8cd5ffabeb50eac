import { duration } from "../../report/format.js";
import { terminalTable } from "../../report/table.js";
import { defineCommand } from "../command.js";
import { dateFlag, MODEL_FLAGS, numberFlag, OBJECT_FLAG } from "../flags.js";
import { loadLatestOrbit } from "../inputs.js";
import { note, paragraphs } from "../terminal.js";

/** A bar on standard error, if that is a terminal. */
async function progressBar(): Promise<{
  update: (done: number, total: number) => void;
  stop: () => void;
} | null> {
  if (!process.stderr.isTTY) return null;
  const { default: progress } = await import("cli-progress");
  const bar = new progress.SingleBar({
    format: "samples [{bar}] {value}/{total}, {eta_formatted} left",
    clearOnComplete: true,
    linewrap: true,
  });
  return {
    update: (done, total) => (bar.isActive ? bar.update(done) : bar.start(total, done)),
    stop: () => bar.stop(),
  };
}

const LONG_WAIT_S = 30;

/** Says once, as soon as it is plain, that the samples will take long. */
function waitNotice(): (done: number, total: number) => void {
  const startMs = performance.now();
  let isSaid = false;
  return (done, total) => {
    const spentS = (performance.now() - startMs) / 1000;
    const leftS = (spentS * (total - done)) / done;
    if (isSaid || spentS < 5 || leftS < LONG_WAIT_S) return;
    isSaid = true;
    note(
      `The samples may take another ${duration(leftS)}. An earlier --until, or fewer --samples, would be quicker.`,
    );
  };
}

export const reentryCommand = defineCommand({
  name: "reentry",
  operand: "<orbit>",
  describe: "Predict re-entry, with its uncertainty",
  flags: {
    altitude: numberFlag("altitude", "The height that counts as re-entry, in km (100)"),
    until: dateFlag("until", "How far to look (25 years past the epoch)"),
    samples: numberFlag("samples", "How many orbits to draw (500)"),
    seed: numberFlag("seed", "Of the random draws (1)"),
    "drag-factor": numberFlag("drag-factor", "The factor by which drag is uncertain, at one sigma (2)"),
    threads: numberFlag("threads", "How many to use (one for each core, up to 8)"),
    ...OBJECT_FLAG,
    ...MODEL_FLAGS,
  },
  examples: [["fit/orbit.json --drag 0.02 --out reentry", "When and where, with a map of the samples"]],
  async run([path], flags) {
    const orbit = await loadLatestOrbit(path, flags);
    const [{ reentry }, { verdictText }, { candidateTable, reentryVerdict }, bar] = await Promise.all([
      import("../../node/threads.js"),
      import("../../report/verdict.js"),
      import("../../report/reentry-verdict.js"),
      progressBar(),
    ]);
    const { altitude: altitudeKm, until, samples, seed, threads, "drag-factor": dragFactor } = flags;
    const result = await reentry(orbit, {
      altitudeKm,
      until,
      samples,
      seed,
      threads,
      dragFactor,
      onProgress: bar?.update ?? waitNotice(),
    }).finally(bar?.stop);
    return {
      json: () => result,
      text: () =>
        paragraphs(
          result.reentry && result.samples > 0 && terminalTable(candidateTable(result.reentry)),
          verdictText(reentryVerdict(result)),
        ),
      files: async () => (await import("../reentry-files.js")).reentryFiles(orbit, result, [path]),
      warnings: result.warnings,
    };
  },
});
