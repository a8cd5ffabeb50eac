// Which computed perigee each observation is of.
import { groupBy, median, present } from "../astro/statistics.js";
import { epochTtS } from "../orbit/orbit.js";
import type { ComputedOrbit } from "../propagate/computed-orbit.js";
import { lagsByPeriod } from "./lag-by-period.js";
import { isTimed, type Measurement, type Timed } from "./measurement.js";

export interface Pair {
  readonly measurement: Measurement;
  readonly orbit: number;
}

interface Numbering {
  /** What to add to the file's own numbers. */
  readonly offset: number;
  /** Whether the numbers advance with the times, as they would not if they only counted rows. */
  readonly countsOrbits: boolean;
}

function numberingOf(file: readonly Measurement[], computed: ComputedOrbit): Numbering {
  const timed = file.filter(isTimed).filter((measurement) => measurement.number !== null);
  const byNumber = timed.toSorted((a, b) => Number(a.number) - Number(b.number));
  const countsOrbits = byNumber.slice(1).every((measurement, i) => {
    const revolutions = (measurement.ttS - byNumber[i].ttS) / computed.periodS;
    const counted = Number(measurement.number) - Number(byNumber[i].number);
    return Math.abs(revolutions - counted) < 0.4 * Math.max(1, counted);
  });
  const epoch = epochTtS(computed.orbit);
  const outward = timed.toSorted((a, b) => Math.abs(a.ttS - epoch) - Math.abs(b.ttS - epoch));
  const anchors = outward
    .slice(0, 5)
    .filter((measurement) => Math.abs(measurement.ttS - outward[0].ttS) < 5 * computed.periodS);
  const offsets = present(
    anchors.map(({ ttS, number }) => {
      const orbit = computed.nearest(ttS);
      return orbit === null ? null : orbit - Number(number);
    }),
  );
  return {
    offset: offsets.length > 0 ? offsets.sort((a, b) => a - b)[(offsets.length - 1) >> 1] : 0,
    countsOrbits,
  };
}

/**
 * Pairs the `wanted` part of the data, leaving out rows that come after the orbit's end. Rows with no number
 * of their own go by time, outward from the epoch and allowing for the residual so far and for any stated
 * periods, so that a drift past half a period is still followed.
 */
export function pairUp(data: readonly Measurement[], computed: ComputedOrbit, wanted = data): Pair[] {
  const files = groupBy(data, (measurement) => measurement.observation.file);
  const numberings = new Map([...files].map(([name, file]) => [name, numberingOf(file, computed)]));
  const orbits = new Map<Measurement, number | null>();
  const epoch = epochTtS(computed.orbit);
  const byTime: Timed[] = [];
  for (const measurement of wanted) {
    const { offset, countsOrbits } = numberings.get(measurement.observation.file) as Numbering;
    if (isTimed(measurement) && (measurement.number === null || !countsOrbits)) byTime.push(measurement);
    else orbits.set(measurement, Number(measurement.number) + offset);
  }
  for (const side of groupBy(byTime, (measurement) => measurement.ttS > epoch).values()) {
    const outward = side.sort((a, b) => Math.abs(a.ttS - epoch) - Math.abs(b.ttS - epoch));
    const lags = lagsByPeriod(outward, computed);
    // What the last three residuals were beyond that, in revolutions.
    let recent = [0, 0, 0];
    for (const [k, measurement] of outward.entries()) {
      const periodS = measurement.observation.meanPeriodS ?? computed.periodS;
      const whole = Math.round(lags[k]);
      const part = lags[k] - whole;
      const near = computed.nearest(measurement.ttS - (part + median(recent)) * periodS);
      orbits.set(measurement, near === null ? null : near - whole);
      const passage = near === null ? null : computed.at(near);
      if (passage) recent = [recent[1], recent[2], (measurement.ttS - passage.ttS) / periodS - part];
    }
  }
  return wanted.flatMap((measurement) => {
    const orbit = orbits.get(measurement);
    return orbit != null && computed.at(orbit) ? [{ measurement, orbit }] : [];
  });
}
