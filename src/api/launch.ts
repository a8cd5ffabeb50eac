import { isSource } from "../ingest/source.js";
import { bareOrbit } from "../orbit/orbit.js";
import { withBurns } from "../predict/forecast/burns.js";
import { startNear } from "../predict/forecast/initial-orbit.js";
import { mapLaunches, type LaunchMap, type LaunchOptions as MapOptions } from "../predict/launch/launch.js";
import { Call } from "./call.js";
import {
  MODEL,
  ORBIT_READING,
  threadsOption,
  type ModelOption,
  type OrbitReading,
  type ThreadOptions,
} from "./common-options.js";
import { givenOrbit, withoutStart, type OrbitInput, type Started } from "./inputs.js";
import { callback, numberOption, schemaOf, wholeOption } from "./option.js";
import { BURNS, forecastDateOption, withDates, type BurnOption } from "./prediction.js";
import { availableThreads } from "./threads.js";

export interface LaunchOptions extends MapOptions, BurnOption, ThreadOptions, ModelOption, OrbitReading {}

export const LAUNCH_OPTIONS = schemaOf<LaunchOptions>({
  from: forecastDateOption({ name: "from", describe: "The first day of injection" }),
  to: forecastDateOption({ name: "to", describe: "The last day of injection" }),
  stepDays: wholeOption({ name: "step-days", describe: "Days between the map's columns (1)" }),
  stepHours: numberOption({ name: "step-hours", describe: "Hours between its rows (1)" }, 0.001, 24),
  years: numberOption({ name: "years", describe: "How long to follow each injection (25)" }, 0.001, 151),
  ...BURNS,
  threads: threadsOption("one for each core, up to 8"),
  onProgress: callback("onProgress"),
  ...ORBIT_READING,
  ...MODEL,
});

/** The map, and the injection that it was made from. */
export async function launchFrom(input: OrbitInput, options: LaunchOptions): Promise<LaunchMap & Started> {
  return new Call("launch", LAUNCH_OPTIONS, options).withPromisedWarnings(async (checked) => {
    const { orbit: given, isDragOmitted } = isSource(input)
      ? startNear(input, checked)
      : { orbit: givenOrbit(input, checked), isDragOmitted: input?.model?.dragM2Kg === undefined };
    const dated = withDates(checked, given);
    const { cautions } = given;
    const orbit = withBurns({ ...bareOrbit(given), ...(cautions && { cautions }) }, dated.burns);
    const assumeDrag = isDragOmitted !== false && checked.model?.dragM2Kg === undefined;
    const threads = await availableThreads();
    const map = await mapLaunches(orbit, { ...dated, assumeDrag }, (jobs, onDone) =>
      threads.map("launchCells", jobs, checked.threads, onDone),
    );
    return { ...map, start: { orbit } };
  });
}

/**
 * Maps the lifetime over days and hours of injection. The orbit is the injection state, held fixed to the turning Earth.
 * @throws InputError for a bad orbit or option, or over 100,000 cells.
 */
export async function launch(orbit: OrbitInput, options: LaunchOptions): Promise<LaunchMap> {
  return withoutStart(await launchFrom(orbit, options));
}
