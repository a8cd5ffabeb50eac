import { fork } from "node:child_process";

const PROCESSES = 2;

/** Scores the cases on two copies of the running script, each of which takes every other one. Only the parent returns. */
export async function scoreInParallel<Case, Row>(
  cases: readonly Case[],
  score: (item: Case) => Row | Promise<Row>,
): Promise<Row[]> {
  const part = process.env.LONGARC_PART;
  if (part !== undefined) {
    const rows = [];
    for (const item of cases.filter((_, k) => k % PROCESSES === Number(part))) rows.push(await score(item));
    return new Promise(() => process.send?.(rows, () => process.exit()));
  }
  const parts = Array.from({ length: PROCESSES }, (_, k) => {
    const env = { ...process.env, LONGARC_PART: String(k) };
    const child = fork(process.argv[1], process.argv.slice(2), { env, serialization: "advanced" });
    return new Promise<Row[]>((resolve, reject) => child.on("message", resolve).on("close", reject));
  });
  return (await Promise.all(parts)).flat();
}
