// How often `fit` finds a simulated table's orbit with no first guess.
// npx tsx scripts/validation/search.ts [CASES=100] [PERIGEES=60] [heights|times]
import { median } from "../../src/astro/statistics.js";
import { KINDS, searchOutcome, type Kind } from "./simulated-tables.js";

const [cases = 100, count = 60] = process.argv.slice(2, 4).map(Number);
const kinds = Object.keys(KINDS) as Kind[];
/** The search was developed on lower seeds. */
const FIRST_SEED = 2000;

for (const given of process.argv[4] ? [process.argv[4]] : ["heights", "times"]) {
  const rows = Array.from({ length: cases }, (_, k) => {
    const [kind, startMs] = [kinds[k % kinds.length], performance.now()];
    const outcome = searchOutcome(kind, FIRST_SEED + k, count, given === "heights");
    if (!outcome.isListed)
      console.log(
        `${kind} ${FIRST_SEED + k}: ${outcome.errorDeg.toFixed(0)} degrees out, with ${outcome.result.alternatives.length} alternatives`,
      );
    return { kind, ...outcome, seconds: (performance.now() - startMs) / 1000 };
  });
  console.log(`${count} perigees, ${given}:`);
  console.table(
    [...kinds, "all"].map((kind) => {
      const own = rows.filter((row) => kind === "all" || row.kind === kind);
      const total = (key: "isAnswer" | "isListed" | "isWrongAlone") => own.filter((row) => row[key]).length;
      const seconds = Number(median(own.map((row) => row.seconds)).toFixed(1));
      return {
        kind,
        cases: own.length,
        answer: total("isAnswer"),
        answerOrListed: total("isListed"),
        wrongAlone: total("isWrongAlone"),
        seconds,
      };
    }),
  );
}
