// The cases cut from real TLE histories, and their blind fits.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fit, openFile, perigees, readSpaceWeather } from "../../src/index.js";

export interface Case {
  object: string;
  kind: string;
  from: string;
  until: string;
  to: string;
  reentry: string;
  plusMinusMinutes: number;
}

export const share = (outcomes: boolean[]) => outcomes.filter(Boolean).length / outcomes.length;

/** The upper of two middle values. With some six perigees to a case, their mean would flatter longarc against SGP4. */
export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function populationIn(data: string | undefined) {
  if (!data)
    throw new Error("Give the folder that holds population/ and space-weather/. See docs/validation.md.");
  const [heading, ...days] = readFileSync(join(data, "space-weather", "SW-All.csv"), "utf8").split(/\r?\n/);
  const weathers = new Map<string, ReturnType<typeof readSpaceWeather>>();
  const weatherBefore = (until: string) => {
    const content = () => [heading, ...days.filter((day) => day && day < until)].join("\n");
    const weather = weathers.get(until) ?? readSpaceWeather({ name: "weather", content: content() });
    weathers.set(until, weather);
    return weather;
  };
  return {
    weatherBefore,
    readJson: (name: string) => JSON.parse(readFileSync(join(data, "population", name), "utf8")),
    /** It sees nothing from after the cut-off. */
    fitOf({ object, from, until }: Case) {
      const history = openFile(join(data, "population", "tle", `${object}.3le`));
      const observed = perigees([history], { from, to: until }).perigees;
      return fit(observed, { model: { spaceWeather: weatherBefore(until) } });
    },
  };
}
