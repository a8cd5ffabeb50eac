// A re-entry's window closing in, from one forecast to the next.
import { DAY_S } from "../astro/constants.js";
import { parseUtc } from "../astro/time.js";
import type { CampaignEntry } from "../predict/reentry/reentry.js";
import { drawChart } from "./figures/chart.js";
import type { Figure } from "./figures/svg.js";
import { figureFiles, type Files } from "./files/files.js";
import { clockTime, duration } from "./format.js";
import { tableOf, type Table } from "./table.js";
import { csvOf } from "./writers/csv.js";

export const campaignTable = (campaign: readonly CampaignEntry[]): Table =>
  tableOf(campaign, [
    ["as of", (row) => row.asOf],
    ...(["earliest", "time", "latest"] as const).map((key): [string, (row: CampaignEntry) => string] => [
      `${key === "time" ? "best estimate" : key} (UTC)`,
      ({ reentry }) => (reentry?.[key] ? clockTime(reentry[key]).slice(0, 16) : "-"),
    ]),
    [
      "width",
      ({ reentry }) =>
        reentry?.latest ? duration(parseUtc(reentry.latest) - parseUtc(reentry.earliest)) : "-",
    ],
  ]);

export function campaignFigures(campaign: readonly CampaignEntry[] = []): Figure[] {
  const rows = campaign.flatMap(({ asOf, reentry }) => (reentry ? { x: parseUtc(asOf), ...reentry } : []));
  if (rows.length === 0) return [];
  const last = rows[rows.length - 1].time;
  const days = (time: string): number => (parseUtc(time) - parseUtc(last)) / DAY_S;
  const spans = rows.flatMap(({ x, earliest, latest: end }) =>
    end ? { x, low: days(earliest), high: days(end) } : [],
  );
  const points = rows.map(({ x, time }) => ({ x, y: days(time), tip: `${clockTime(time)} UTC` }));
  return [
    drawChart({
      name: "campaign",
      title: "The re-entry's window, by the date of the forecast",
      x: { label: "Date of the forecast (UTC)", dates: true },
      y: { label: `Days after ${clockTime(last).slice(0, 16)}` },
      bands: [{ label: "95% window", colour: "orange", spans }],
      series: [{ label: "best estimate", colour: "blue", shape: "disc", joined: true, points }],
    }),
  ];
}

export const campaignFiles = (campaign?: readonly CampaignEntry[]): Files =>
  campaign
    ? {
        "campaign.csv": csvOf(campaign, [
          ["as_of", "asOf"],
          ["time", (row) => row.reentry?.time],
          ["earliest", (row) => row.reentry?.earliest],
          ["latest", (row) => row.reentry?.latest],
        ]),
        ...figureFiles(campaignFigures(campaign)),
      }
    : {};
