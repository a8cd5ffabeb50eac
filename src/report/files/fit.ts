// The files that --out writes for `fit` and `residuals`.
import { largest, present, smallest } from "../../astro/statistics.js";
import { formatUtc, parseUtc } from "../../astro/time.js";
import type { Fit } from "../../fit/fit.js";
import type { ResidualReport } from "../../measure/residual-report.js";
import { roughPeriodS } from "../../orbit/energy.js";
import { marked } from "../../orbit/unconverged.js";
import { forceFigures } from "../figures/forces.js";
import {
  innovationFigures,
  innovationsIn,
  reportFigures,
  type FigureOptions,
  type ResidualFigureOptions,
} from "../figures/residuals.js";
import { trackingFigures } from "../figures/tracking.js";
import { fitPage, residualsPage } from "../pages/fit.js";
import type { Provenance } from "../pages/page.js";
import { formatOpm, oemAcross } from "../writers/ccsds.js";
import { residualsCsv, trackingCsv } from "../writers/csv.js";
import { orbitJson } from "../writers/orbit-json.js";
import { figureFiles, type Files } from "./files.js";

export function residualFiles(report: ResidualReport, options: ResidualFigureOptions): Files {
  const { residuals, tracking } = report;
  return {
    ...(residuals.length > 0 && {
      [`residuals${options.suffix ?? ""}.csv`]: residualsCsv(residuals),
      ...figureFiles(reportFigures(report, options)),
    }),
    // With no perigees, the tracking's are the only residuals.
    ...(tracking && {
      [residuals.length > 0 ? "tracking.csv" : "residuals.csv"]: trackingCsv(tracking),
      ...figureFiles(trackingFigures(tracking, options)),
    }),
  };
}

export function residualsFiles(
  report: ResidualReport,
  provenance: Provenance,
  figures: FigureOptions = {},
): Files {
  return { ...residualFiles(report, figures), "report.html": residualsPage(report, provenance, figures) };
}

/** The OEM of a longer fit would take longer than the fit, so it holds only the last revolutions, and says so. */
const OEM_ORBITS = { whole: 250, tail: 10 };

/** Other programs cannot tell that a fit failed, so a failed one is not written in their formats. */
function ccsdsFiles({ orbit, converged, residuals, tracking = [] }: Fit, created: string): Files {
  if (!converged) return {};
  const reached = [
    ...residuals.filter((row) => (row.dtS ?? row.dhKm) !== null),
    ...tracking.filter((row) => row.mahalanobis !== null),
  ].filter((row) => row.role !== "rejected");
  const times = present(reached.map((row) => row.time)).map(parseUtc);
  // A tenth of an orbit to spare, so that the first and last perigees can be timed from the file.
  const marginS = residuals.length > 0 ? Math.round(roughPeriodS(orbit) / 10) : 0;
  const epoch = parseUtc(orbit.epoch);
  const firstTtS =
    smallest(times) > epoch ? Math.max(epoch, smallest(times) - marginS) : smallest(times) - marginS;
  const periodS = orbit.history?.perigees.at(-1)?.periodS;
  const isLong = periodS !== undefined && largest(times) - firstTtS > OEM_ORBITS.whole * periodS;
  const fromTtS = isLong ? largest(times) - Math.round((OEM_ORBITS.tail - 0.5) * periodS) : firstTtS;
  const comment = isLong
    ? `This covers only the last ${OEM_ORBITS.tail} revolutions of an arc that starts on ${formatUtc(firstTtS).slice(0, 10)}. longarc propagate --format oem writes any part of it.`
    : undefined;
  return {
    "orbit.opm": formatOpm(orbit, { created }),
    "trajectory.oem": oemAcross(orbit, [fromTtS, largest(times) + marginS], { created, comment }),
  };
}

export function fitFiles(
  fit: Fit,
  provenance: Provenance,
  created: string,
  figures: FigureOptions = {},
): Files {
  const orbit = fit.converged ? fit.orbit : marked(fit.orbit);
  return {
    "orbit.json": orbitJson(orbit),
    ...Object.fromEntries(
      fit.alternatives.map((other, k) => [`alternative-${k + 1}.json`, orbitJson(other.orbit)]),
    ),
    ...residualFiles(fit, figures),
    ...(orbit.history &&
      !fit.tracking && {
        "innovations.csv": residualsCsv(innovationsIn(fit)),
        ...figureFiles([...innovationFigures(fit, figures), ...forceFigures(orbit.history)]),
      }),
    "report.html": fitPage(fit, provenance, figures),
    ...ccsdsFiles(fit, created),
  };
}
