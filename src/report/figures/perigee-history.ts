// The paper's Figures 2 to 6.
import { DAY_S } from "../../astro/constants.js";
import { parseUtc } from "../../astro/time.js";
import type { PerigeeHistory } from "../../predict/ephemeris/perigee-history.js";
import { clockTime, rounded } from "../format.js";
import { drawChart } from "./chart.js";
import type { Figure } from "./svg.js";

const CLOSE_UP_ORBITS = 25;

export function perigeeHistoryFigures({ perigees, spike }: PerigeeHistory, epoch: string): Figure[] {
  type Row = PerigeeHistory["perigees"][number];
  const epochTtS = parseUtc(epoch);
  const days = perigees.map((row) => (parseUtc(row.time) - epochTtS) / DAY_S);
  const history = (name: string, title: string, label: string, valueOf: (row: Row) => number): Figure =>
    drawChart({
      name,
      title,
      x: { label: `Days from ${epoch.slice(0, 10)}` },
      y: { label },
      series: [
        {
          colour: "blue",
          shape: "line",
          points: perigees.map((row, i) => ({ x: days[i], y: valueOf(row) })),
        },
      ],
    });
  const closeUp = perigees.slice(0, CLOSE_UP_ORBITS).map(({ orbit, heightKm, time }) => ({
    x: orbit,
    y: heightKm,
    tip: `Orbit ${orbit}: ${rounded(heightKm, 5)} km. ${clockTime(time)} UTC`,
  }));
  return [
    history("perigee-height", "Perigee height over the arc", "Perigee height (km)", (row) => row.heightKm),
    drawChart({
      name: "perigee-height-by-orbit",
      title: "Perigee height, orbit by orbit",
      x: { label: "Orbit number", whole: true },
      y: { label: "Perigee height (km)" },
      series: [{ colour: "blue", shape: "disc", joined: true, points: closeUp }],
    }),
    drawChart({
      name: "semimajor-axis-spike",
      title: "The osculating semimajor axis through one perigee",
      x: { label: `Minutes from perigee ${perigees[0]?.orbit ?? ""}` },
      y: { label: "Semimajor axis (km)" },
      series: [
        { colour: "blue", shape: "line", points: spike.map(({ minutes, aKm }) => ({ x: minutes, y: aKm })) },
      ],
    }),
    history("inclination", "Inclination to the equator", "Inclination (deg)", (row) => row.iDeg),
    history("perigee-latitude", "Latitude of perigee", "Geodetic latitude (deg)", (row) => row.latitudeDeg),
  ];
}
