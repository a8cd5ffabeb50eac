import { duration } from "../report/format.js";
import { note } from "./terminal.js";

type OnProgress = (done: number, total: number, stage?: string) => void;

/** The rate is judged after the first, and a wait longer than the second is announced. */
const SETTLING_S = 5;
const LONG_WAIT_S = 30;

/** Says once, as soon as it is plain, that the work will take long. */
function waitNotice(what: string, advice: string): OnProgress {
  let startS: number | null = process.uptime();
  return (done, total, stage = what) => {
    const spentS = startS === null ? 0 : process.uptime() - startS;
    const leftS = done > 0 ? spentS * (total / done - 1) : 0;
    if (spentS < SETTLING_S || leftS < LONG_WAIT_S) return;
    startS = null;
    note(`The ${stage} may take another ${duration(leftS)}. ${advice}`);
  };
}

/**
 * Does some work under a bar on standard error, which counts `what`. Where that is no terminal, it only announces a
 * long wait, with `advice` on how to shorten it.
 */
export async function withProgress<T>(
  what: string,
  advice: string,
  work: (onProgress: OnProgress) => T | Promise<T>,
): Promise<T> {
  if (!process.stderr.isTTY) return work(waitNotice(what, advice));
  const { SingleBar } = (await import("cli-progress")).default;
  const format = `{what} [{bar}] {value}/{total}, {eta_formatted} left`;
  const bar = new SingleBar({ format, clearOnComplete: true, linewrap: true });
  try {
    return await work((done, total, stage = what) => {
      if (!bar.isActive) bar.start(total, done, { what: stage });
      bar.setTotal(total);
      bar.update(done, { what: stage });
    });
  } finally {
    bar.stop();
  }
}

export const FEWER_SAMPLES = "An earlier --until, or fewer --samples, would be quicker.";
