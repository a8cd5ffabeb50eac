// The ends that are no re-entry: on the Moon, or away from the Earth.
import { median, orNull, present } from "../../astro/statistics.js";
import { DepartureError } from "../../propagate/endings.js";
import type { Outcome } from "../forecast/descent.js";
import { windowRound } from "../forecast/monte-carlo.js";

export interface Departure {
  /** The nominal orbit's, or the median of the samples that end so. */
  readonly time: string;
  /** The 95% window of those samples. */
  readonly earliest: string;
  readonly latest: string;
  readonly probability: number;
}

/** Null if neither the nominal orbit nor any sample ends that way. */
export function departureOf(
  kind: DepartureError["kind"],
  nominal: Outcome,
  outcomes: readonly Outcome[],
): Departure | null {
  const timeOf = ({ departure }: Outcome): number | null => (departure?.kind === kind ? departure.ttS : null);
  const timesTtS = present(outcomes.map(timeOf));
  const ttS = timeOf(nominal) ?? orNull(median, timesTtS);
  if (ttS === null) return null;
  const { time, earliest, latest } = windowRound(ttS, timesTtS);
  return {
    time,
    earliest,
    latest: latest ?? time,
    probability: timesTtS.length / Math.max(1, outcomes.length),
  };
}
