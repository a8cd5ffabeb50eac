import { duration } from "../report/format.js";
import { note } from "./terminal.js";

type OnProgress = (done: number, total: number) => void;

/** The pace is judged after the first, and a wait longer than the second is announced. */
const SETTLING_S = 5;
const LONG_WAIT_S = 30;

/** Runs samples under a bar on standard error. Where that is no terminal, it only says once that they will take long. */
export async function withProgress<T>(work: (onProgress: OnProgress) => Promise<T>): Promise<T> {
  if (process.stderr.isTTY) {
    const { SingleBar } = (await import("cli-progress")).default;
    const format = "samples [{bar}] {value}/{total}, {eta_formatted} left";
    const bar = new SingleBar({ format, clearOnComplete: true, linewrap: true });
    return work((done, total) => (bar.isActive ? bar.update(done) : bar.start(total, done))).finally(() =>
      bar.stop(),
    );
  }
  let startS: number | null = process.uptime();
  return work((done, total) => {
    const spentS = startS === null ? 0 : process.uptime() - startS;
    const leftS = spentS * (total / done - 1);
    if (spentS < SETTLING_S || leftS < LONG_WAIT_S) return;
    startS = null;
    note(
      `The samples may take another ${duration(leftS)}. An earlier --until, or fewer --samples, would be quicker.`,
    );
  });
}
