// What a sequential fit found, against time.
import { largest, median, present, smallest } from "../../astro/statistics.js";
import { parseUtc } from "../../astro/time.js";
import type { FittedPerigee, History } from "../../orbit/history.js";
import { drawChart } from "./chart.js";
import { manoeuvreEvents } from "./manoeuvres.js";
import type { Figure } from "./svg.js";

interface Quantity {
  readonly name: string;
  readonly title: string;
  readonly label: string;
  readonly key: "periodS" | "srpM2Kg" | "dragM2Kg";
  /** Its place in a perigee's `sigmas`. */
  readonly sigma: 1 | 2 | 3;
}

const SOLAR_PRESSURE: Quantity = {
  name: "solar-pressure",
  title: "Solar pressure along the arc",
  label: "Cr A/m (m²/kg)",
  key: "srpM2Kg",
  sigma: 2,
};
const DRAG: Quantity = {
  name: "drag",
  title: "Drag along the arc",
  label: "Cd A/m (m²/kg)",
  key: "dragM2Kg",
  sigma: 3,
};
const PERIOD: Quantity = {
  name: "period",
  title: "The period along the arc",
  label: "Period (s)",
  key: "periodS",
  sigma: 1,
};

/** A Cd A/m this many sigmas from zero comes from the data: no prior is so sure. */
const MEASURED_SIGMAS = 3;

const showsDrag = ({ dragM2Kg, sigmas }: FittedPerigee): boolean =>
  sigmas[DRAG.sigma] > 0 && dragM2Kg > MEASURED_SIGMAS * sigmas[DRAG.sigma];

export const isDragMeasured = ({ perigees }: History): boolean => perigees.some(showsDrag);

/** Cr A/m unless it was held, Cd A/m if the atmosphere had a measurable part, and the period. */
export function forceFigures(history: History): Figure[] {
  const { perigees, manoeuvres } = history;
  const instants = perigees.map((row) => parseUtc(row.time));
  const events = manoeuvreEvents(manoeuvres, ({ time }) => parseUtc(time));
  const draw = ({ name, title, label, key, sigma }: Quantity): Figure => {
    const spans = perigees.map((row, k) => ({
      x: instants[k],
      low: Math.max(0, row[key] - 2 * row.sigmas[sigma]),
      high: row[key] + 2 * row.sigmas[sigma],
    }));
    const values = perigees.map((row) => row[key]);
    // A stretch where little is known must not flatten the rest.
    const reach = 3 * median(spans.map(({ low, high }) => high - low));
    const extent = [
      Math.max(smallest(spans.map(({ low }) => low)), smallest(values) - reach),
      Math.min(largest(spans.map(({ high }) => high)), largest(values) + reach),
    ] as const;
    const points = values.map((y, k) => ({ x: instants[k], y }));
    return drawChart({
      name,
      title,
      x: { label: "Date (UTC)", dates: true },
      y: { label, extent },
      series: [{ label: "fitted", colour: "blue", shape: points.length > 1 ? "line" : "disc", points }],
      bands: [{ label: "±2σ", colour: "blue", spans }],
      events,
    });
  };
  const isPressureFitted = perigees.some(({ sigmas }) => sigmas[SOLAR_PRESSURE.sigma] > 0);
  return present([
    isPressureFitted ? SOLAR_PRESSURE : null,
    isDragMeasured(history) ? DRAG : null,
    PERIOD,
  ]).map(draw);
}
