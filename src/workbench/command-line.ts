// The commands that give what is on the screen.
import { FIT_OPTIONS } from "../api/fit.js";
import { flagsOf } from "../api/option.js";
import { shellLine } from "../report/shell-line.js";
import { filesOf, type InputFile, type Settings } from "./job.js";
import type { Horizon } from "./tasks/outlook.js";
import type { Scene } from "./tasks/scene.js";

/** A name that starts with a dash would be taken for a flag. */
const pathOf = ({ name }: InputFile): string => (name.startsWith("-") ? `./${name}` : name);

const fileFlag = (flag: string, files: InputFile[]): string[] =>
  files.flatMap((file) => [flag, pathOf(file)]);

const settingFlags = (settings: Settings): string[] =>
  flagsOf(FIT_OPTIONS).flatMap(({ key, name }) => {
    const value = String(settings[key as keyof Settings] ?? "");
    return value === "" ? [] : [`--${name}`, value];
  });

/** Null for an orbit with no observations. */
export function residualsLine({ job, fit }: Scene): string | null {
  const observations = filesOf(job, "observations");
  if (observations.length === 0) return null;
  return shellLine([
    fit ? "fit" : "residuals",
    ...observations.map(pathOf),
    ...fileFlag("--initial", filesOf(job, "initial")),
    ...fileFlag("--stations", filesOf(job, "stations")),
    ...fileFlag("--space-weather", filesOf(job, "weather")),
    ...settingFlags(fit ? job.settings : { ...job.settings, method: undefined, drift: undefined }),
    "--out",
    fit ? "fit" : "residuals",
  ]);
}

/** With no fit they read the saved orbit file, since each command picks its own state from an ephemeris. */
export function outlookLines(
  { fit }: Scene,
  { forecastUntil, reentryUntil, samples, burns }: Horizon,
): string[] {
  const burning = burns.flatMap(({ when, deltaVMS }) => ["--burn", `${when},${deltaVMS}`]);
  const orbit = fit ? "fit/orbit.json" : "orbit.json";
  return [
    shellLine(["propagate", orbit, "--until", forecastUntil, ...burning]),
    shellLine(["reentry", orbit, "--until", reentryUntil, "--samples", String(samples), ...burning]),
  ];
}
