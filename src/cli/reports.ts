// The files that --out writes for each command that has a report.
import { largest, present, smallest } from "../astro/statistics.js";
import { parseUtc } from "../astro/time.js";
import type { Exploration } from "../explore/explore.js";
import type { Fit } from "../fit/fit.js";
import type { ResidualReport } from "../measure/residual-report.js";
import { roughPeriodS } from "../orbit/energy.js";
import { marked } from "../orbit/unconverged.js";
import { membersFigure, valleyFigure } from "../report/figures/family.js";
import { forceFigures } from "../report/figures/forces.js";
import { perigeeHistoryFigures } from "../report/figures/perigee-history.js";
import { residualFigures } from "../report/figures/residuals.js";
import { spreadFigure } from "../report/figures/spread.js";
import { manoeuvresOf } from "../report/manoeuvres.js";
import { explorePage } from "../report/pages/explore.js";
import { fitPage, residualsPage } from "../report/pages/fit.js";
import { studyPage } from "../report/pages/study.js";
import { formatOpm, oemAcross } from "../report/writers/ccsds.js";
import { residualsCsv } from "../report/writers/csv.js";
import { orbitJson } from "../report/writers/orbit-json.js";
import type { Study } from "../study/study.js";
import { figureFiles } from "./figure-files.js";
import type { Files } from "./out-folder.js";
import { provenance } from "./provenance.js";
import { drawReentryMap } from "./reentry-files.js";

type Inputs = readonly (string | undefined)[];

function residualFiles(report: ResidualReport, caption = "", suffix = ""): Files {
  const { residuals } = report;
  return {
    [`residuals${suffix}.csv`]: residualsCsv(residuals),
    ...figureFiles(residualFigures(residuals, { caption, suffix, manoeuvres: manoeuvresOf(report) })),
  };
}

export function residualsFiles(report: ResidualReport, inputs: Inputs): Files {
  return { ...residualFiles(report), "report.html": residualsPage(report, provenance(inputs)) };
}

/** The OEM of a long drifting fit would take longer than the fit, so it holds only the last revolutions. */
const OEM_ORBITS = { whole: 250, tail: 10 };

/** Other programs cannot tell that a fit failed, so a failed one is not written in their formats. */
function ccsdsFiles({ orbit, converged, residuals }: Fit): Files {
  if (!converged) return {};
  const created = new Date().toISOString();
  const reached = residuals.filter((row) => row.role !== "rejected" && (row.dtS ?? row.dhKm) !== null);
  const times = present(reached.map((row) => row.time)).map(parseUtc);
  // A tenth of an orbit to spare, so that the first and last perigees can be timed from the file.
  const marginS = Math.round(roughPeriodS(orbit) / 10);
  const epoch = parseUtc(orbit.epoch);
  const firstTtS =
    smallest(times) > epoch ? Math.max(epoch, smallest(times) - marginS) : smallest(times) - marginS;
  const periodS = orbit.history?.perigees.at(-1)?.periodS;
  const isLong = periodS !== undefined && largest(times) - firstTtS > OEM_ORBITS.whole * periodS;
  const fromTtS = isLong ? largest(times) - Math.round((OEM_ORBITS.tail - 0.5) * periodS) : firstTtS;
  return {
    "orbit.opm": formatOpm(orbit, { created }),
    "trajectory.oem": oemAcross(orbit, [fromTtS, largest(times) + marginS], { created }),
  };
}

export function fitFiles(fit: Fit, inputs: Inputs): Files {
  const orbit = fit.converged ? fit.orbit : marked(fit.orbit);
  return {
    "orbit.json": orbitJson(orbit),
    ...residualFiles(fit),
    ...(orbit.history && figureFiles(forceFigures(orbit.history))),
    "report.html": fitPage(fit, provenance(inputs)),
    ...ccsdsFiles(fit),
  };
}

export function exploreFiles(exploration: Exploration, inputs: Inputs): Files {
  const { members, valley, spread } = exploration;
  const digits = Math.max(2, String(members.length).length);
  return {
    ...Object.fromEntries(
      members.map(({ orbit }, i) => [`member-${String(i + 1).padStart(digits, "0")}.json`, orbitJson(orbit)]),
    ),
    ...figureFiles(
      present([
        valley && valleyFigure(exploration, valley),
        membersFigure(exploration, false),
        spread && spreadFigure(spread),
      ]),
    ),
    "report.html": explorePage(exploration, provenance(inputs)),
  };
}

export async function studyFiles(study: Study): Promise<Files> {
  const { published, simulated } = study;
  const history = perigeeHistoryFigures(study.lifetime, published.orbit.epoch);
  const map = await drawReentryMap(study.reentry);
  const inputs = [
    "published-perigees.csv (the paper's Tables I to III)",
    "world-map.txt (simulated)",
    "rough-orbit.json (the first guess)",
  ];
  return {
    "orbit.json": orbitJson(published.orbit),
    "orbit-simulated.json": orbitJson(simulated.orbit),
    ...residualFiles(published, ", paper's tables"),
    ...residualFiles(simulated, ", simulated", "-simulated"),
    ...figureFiles([...history, map]),
    "report.html": studyPage(study, history, map, provenance(inputs)),
  };
}
