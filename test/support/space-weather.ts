// Made-up space weather, in CelesTrak's two forms.
import { dateOfDay, dayOfDate } from "../../src/orbit/space-weather.js";

export interface WeatherRow {
  date: string;
  f107: number | "";
  ap: number | "";
  type: "OBS" | "INT" | "PRD" | "PRM";
}

/** A Sun that turns in 27 days. */
export const madeUpRows = (start: string, days: number, meanSfu = 150): WeatherRow[] =>
  Array.from({ length: days }, (_, i) => ({
    date: dateOfDay(dayOfDate(start) + i),
    f107: Number((meanSfu * (1 + 0.1 * Math.sin((2 * Math.PI * i) / 27))).toFixed(1)),
    ap: 3 + ((i * 7) % 23),
    type: "OBS",
  }));

const eight = (name) => [1, 2, 3, 4, 5, 6, 7, 8].map((k) => `${name}${k}`).join();
const HEADER =
  `DATE,BSRN,ND,${eight("KP")},KP_SUM,${eight("AP")},AP_AVG,CP,C9,ISN,F10.7_OBS,F10.7_ADJ,F10.7_DATA_TYPE,` +
  "F10.7_OBS_CENTER81,F10.7_OBS_LAST81,F10.7_ADJ_CENTER81,F10.7_ADJ_LAST81";

export const weatherCsv = (rows: WeatherRow[]): string =>
  [
    HEADER,
    ...rows.map(
      ({ date, f107, ap, type }) =>
        `${date},2600,1${",1".repeat(17)},${ap},0.5,2,90,${f107},77.7,${type}${",88.8".repeat(4)}`,
    ),
    "",
  ].join("\r\n");

export function weatherText(rows: WeatherRow[]): string {
  const line = ({ date, f107, ap }: WeatherRow) =>
    `${date.replaceAll("-", " ")} 2600  1${" 10".repeat(8)}  80${"   4".repeat(8)}${String(ap).padStart(4)} 0.5 2  90` +
    `  77.7 0  88.8  88.8${(f107 === "" ? "" : f107.toFixed(1)).padStart(6)}  88.8  88.8\n`;
  const section = (name, types) =>
    `BEGIN ${name}\n${rows
      .filter(({ type }) => types.includes(type))
      .map(line)
      .join("")}END ${name}\n\n`;
  return (
    `DATATYPE CssiSpaceWeather\nVERSION 1.2\n# yy mm dd\nNUM_OBSERVED_POINTS ${rows.length}\n` +
    section("OBSERVED", ["OBS", "INT"]) +
    section("DAILY_PREDICTED", ["PRD"]) +
    section("MONTHLY_PREDICTED", ["PRM"])
  );
}
