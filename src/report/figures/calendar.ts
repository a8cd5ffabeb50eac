import { parseUtc } from "../../astro/time.js";
import type { Chart } from "./chart.js";

/** The period changes slowly enough for this many to place every date. */
const MOST_ENTRIES = 100;

/** The dates to go under an axis of orbit numbers. A row that is out of step with those before it is passed over. */
export function calendarOf(rows: readonly { orbit: number; time: string | null }[]): Chart["calendar"] {
  const dated = rows.filter((row) => row.time !== null).sort((a, b) => a.orbit - b.orbit);
  const stride = Math.ceil(dated.length / MOST_ENTRIES);
  const entries: { x: number; ttS: number }[] = [];
  dated.forEach(({ orbit, time }, k) => {
    if (k % stride !== 0 && k < dated.length - 1) return;
    const [ttS, last] = [parseUtc(String(time)), entries.at(-1)];
    if (!last || (orbit > last.x && ttS > last.ttS)) entries.push({ x: orbit, ttS });
  });
  return entries;
}
