import type { Manoeuvre } from "../../orbit/history.js";
import { clockTime, rounded } from "../format.js";
import type { Events } from "./chart.js";

function tipOf({ time, periodChangeS, deltaVMS }: Manoeuvre): string {
  const change = `${rounded(Math.abs(periodChangeS))} s ${periodChangeS < 0 ? "shorter" : "longer"}`;
  const cost = deltaVMS === undefined ? "" : `, which takes at least ${rounded(deltaVMS)} m/s`;
  return `Manoeuvre about ${clockTime(time).slice(0, 16)} UTC: the period is ${change}${cost}.`;
}

export const manoeuvreEvents = (
  manoeuvres: readonly Manoeuvre[],
  xOf: (manoeuvre: Manoeuvre) => number,
): Events => ({
  label: "manoeuvre",
  marks: manoeuvres.map((manoeuvre) => ({ x: xOf(manoeuvre), tip: tipOf(manoeuvre) })),
});
