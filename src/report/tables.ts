// The tables that the terminal and the pages share.
import { norm } from "../astro/vector.js";
import type { Iteration } from "../estimate/iteration.js";
import type { Exploration } from "../explore/explore.js";
import type { Member } from "../explore/member.js";
import type { Alternative } from "../fit/alternatives.js";
import type { Fit } from "../fit/fit.js";
import type { Residual, ResidualReport } from "../measure/residual-report.js";
import type { Manoeuvre } from "../orbit/history.js";
import { hasThermosphere, zonalDegreeOf, type Model } from "../orbit/model.js";
import { isForce, namesOfKeys, PARAMETER_NAMES, QUANTITIES, valueOf } from "../orbit/parameters.js";
import { clockTime, fixed, rounded } from "./format.js";
import { tableOf, type Table } from "./table.js";

export const sourceOf = ({ file, line }: { file?: string; line?: number }): string =>
  file === undefined ? "-" : `${file.split(/[\\/]/).pop()}${line ? `, line ${line}` : ""}`;

export function residualTable(residuals: readonly Residual[]): Table {
  return tableOf(residuals, [
    ["orbit", (row) => row.orbit],
    ["in source", (row) => row.sourceOrbit ?? "-"],
    ["time (UTC)", (row) => row.time ?? "-"],
    ["dt (s)", (row) => fixed(row.dtS, 2)],
    ["sigma (s)", (row) => rounded(row.sigmaS)],
    ["dh (km)", (row) => fixed(row.dhKm, 2)],
    ["direction (deg)", (row) => fixed(row.directionDeg, 4)],
    ["role", (row) => row.role],
    ["source", sourceOf],
  ]);
}

export function statisticsTable({ statistics }: ResidualReport): Table {
  return tableOf(
    Object.entries(statistics).filter(([, { count }]) => count > 0),
    [
      ["rows", ([role]) => role],
      ["count", ([, row]) => row.count],
      ["time rms (s)", ([, row]) => rounded(row.timeRmsS)],
      ["median (s)", ([, row]) => rounded(row.timeMedianS)],
      ["largest (s)", ([, row]) => rounded(row.timeMaxS)],
      ["height rms (km)", ([, row]) => rounded(row.heightRmsKm)],
    ],
  );
}

export function manoeuvreTable(manoeuvres: readonly Manoeuvre[], residuals: readonly Residual[]): Table {
  const inSource = new Map(residuals.map((row) => [row.orbit, row.sourceOrbit]));
  return tableOf(manoeuvres, [
    ["about (UTC)", (row) => clockTime(row.time).slice(0, 16)],
    ["after orbit", (row) => row.orbit],
    ["in source", (row) => inSource.get(row.orbit) ?? "-"],
    ["change of period (s)", (row) => rounded(row.periodChangeS, 4)],
    ["least delta-v (m/s)", (row) => rounded(row.deltaVMS)],
    ["turn of plane (deg)", (row) => fixed(row.planeTurnDeg, 3)],
  ]);
}

export function iterationTable({ iterations, orbit }: Pick<Fit, "iterations" | "orbit">): Table {
  // Osculating elements at two epochs may differ by far more than any correction.
  const thenOf = ({ action, epoch }: Iteration, index: number): string => {
    const next = (iterations[index + 1] ?? orbit).epoch;
    return epoch && next && next !== epoch
      ? `${action}; move the epoch of a and e from ${epoch.slice(0, 10)} to ${clockTime(next).slice(0, 16)}`
      : action;
  };
  return tableOf(iterations, [
    ["#", (_, index) => index + 1],
    ["orbits", (row) => row.orbits],
    ["a (km)", (row) => fixed(row.aKm, 3)],
    ["e", (row) => fixed(row.e, 8)],
    ["slope (s/orbit)", (row) => fixed(row.slopeSPerOrbit, 3)],
    ["bias (km)", (row) => fixed(row.biasKm, 3)],
    ["rms (s)", (row) => fixed(row.timeRmsS, 2)],
    ["rms (km)", (row) => fixed(row.heightRmsKm, 2)],
    ["then", thenOf],
  ]);
}

export function elementTable({
  orbit,
  uncertainty,
}: Pick<Fit, "orbit"> & Partial<Pick<Fit, "uncertainty">>): Table {
  const { parameters = [], sigmas = null } = uncertainty ?? {};
  const solved = namesOfKeys(parameters);
  const stored = orbit.covariance;
  const sigmaOf = (name: (typeof PARAMETER_NAMES)[number]): string => {
    if (uncertainty)
      return solved.includes(name)
        ? sigmas
          ? rounded(sigmas[solved.indexOf(name)], 2)
          : "undetermined"
        : "held";
    const k = stored?.parameters.indexOf(QUANTITIES[name].key) ?? -1;
    return stored && k >= 0 ? rounded(Math.sqrt(stored.matrix[k][k]), 2) : "-";
  };
  return tableOf(
    PARAMETER_NAMES.filter((name) => !isForce(name) || solved.includes(name) || valueOf(orbit, name) > 0),
    [
      ["parameter", (name) => QUANTITIES[name].key],
      ["value", (name) => fixed(valueOf(orbit, name), name === "a" ? 4 : name === "e" ? 9 : 6)],
      ["sigma", sigmaOf],
    ],
  );
}

export function correlationTable({ parameters, correlations }: Fit["uncertainty"]): Table {
  const names = namesOfKeys(parameters);
  return tableOf(correlations ?? [], [
    ["", (_, i) => names[i]],
    ...names.map((name, k) => [name, (row: number[]) => fixed(row[k], 3)] as const),
  ]);
}

export function modelInWords(model: Model): string {
  const { gravityDegree, gravityOrder } = model;
  const zonals = zonalDegreeOf(model) > gravityDegree ? ` with zonals to ${zonalDegreeOf(model)}` : "";
  const gravity = gravityDegree < 2 ? "point-mass Earth" : `EGM96 ${gravityDegree}x${gravityOrder}${zonals}`;
  const pressure = `solar pressure ${rounded(model.srpM2Kg, 4)} m2/kg ${model.shadow ? "with" : "without"} shadow${model.albedo ? ", and albedo" : ""}`;
  const weather = model.spaceWeather
    ? `weather observed to ${model.spaceWeather.observedUntil}`
    : "mean solar cycle";
  const atmosphere = hasThermosphere(model)
    ? ` in the ${model.atmosphere === "thermosphere" ? "" : "calibrated "}thermosphere (${weather})`
    : "";
  return [
    gravity,
    model.sun ? "Sun" : "no Sun",
    model.moon ? "Moon" : "no Moon",
    ...(model.planets ? ["planets"] : []),
    model.srpM2Kg > 0 ? pressure : "no solar pressure",
    model.dragM2Kg > 0 ? `drag ${rounded(model.dragM2Kg, 4)} m2/kg${atmosphere}` : "no drag",
    ...(model.accelerationMS2
      ? [`a constant acceleration of ${model.accelerationMS2.map((part) => rounded(part)).join(", ")} m/s2`]
      : []),
    ...(model.burns ?? []).map(burnInWords),
  ].join(", ");
}

export function burnInWords({ time, frame, deltaVMS }: NonNullable<Model["burns"]>[number]): string {
  const isTangential = frame === "TNW" && deltaVMS[1] === 0 && deltaVMS[2] === 0;
  const way = isTangential ? ` ${deltaVMS[0] < 0 ? "against" : "along"} the velocity` : "";
  return `a burn of ${rounded(norm(deltaVMS), 4)} m/s${way} at ${clockTime(time)}`;
}

export const alternativeTable = (alternatives: readonly Alternative[]): Table =>
  tableOf(alternatives, [
    ["alternative", (_, index) => index + 1],
    ["a (km)", ({ orbit }) => fixed(orbit.elements.aKm, 1)],
    ["e", ({ orbit }) => fixed(orbit.elements.e, 4)],
    ["i (deg)", ({ orbit }) => fixed(orbit.elements.iDeg, 1)],
    ["node (deg)", ({ orbit }) => fixed(orbit.elements.raanDeg, 1)],
    ["argp (deg)", ({ orbit }) => fixed(orbit.elements.argpDeg, 1)],
    ["rms (s)", (row) => fixed(row.timeRmsS, 2)],
    ["rms (km)", (row) => fixed(row.heightRmsKm, 2)],
  ]);

export const alternativesInWords = (alternatives: readonly Alternative[]): string[] =>
  alternatives.map(({ difference }, k) => `Alternative ${k + 1}: ${difference}`);

export function memberTable({ members, vary, families }: Exploration): Table {
  const moved = ({ direction, family }: Member): string =>
    direction === null
      ? vary
        ? "-"
        : "best fit"
      : QUANTITIES[families[family].directions[direction - 1][0]].key;
  return tableOf(members, [
    ["member", (_, index) => index + 1],
    ["family", (row) => row.family],
    ["direction", (row) => row.direction ?? "-"],
    ["led by", moved],
    [vary ? `${QUANTITIES[vary].key} offset` : "offset", (row) => rounded(row.offset, 4)],
    ["a change (km)", (row) => fixed(row.deltaAKm, 3)],
    ["rms (s)", (row) => fixed(row.timeRmsS, 2)],
    ["rms (km)", (row) => fixed(row.heightRmsKm, 2)],
    ["uncorrected: rms (s)", (row) => fixed(row.uncorrected?.timeRmsS, 2)],
    ["last dt (s)", (row) => fixed(row.uncorrected?.lastDtS, 2)],
  ]);
}
