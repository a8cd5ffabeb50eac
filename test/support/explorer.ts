import { readFileSync } from "node:fs";
import { parseUtc } from "../../src/astro/time.js";
import { parseOrbit, perigees } from "../../src/index.js";

export const fixture = (name) => `fixtures/explorer28/${name}`;
export const textOf = (name) => readFileSync(fixture(name), "utf8");

export function rowsOf(path) {
  const [header, ...rows] = readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) =>
    Object.fromEntries(
      header.map((key, i) => [key, row[i] === "" ? null : key === "time" ? row[i] : Number(row[i])]),
    ),
  );
}

export const ORBIT = parseOrbit(JSON.parse(textOf("orbit.json")));
export const ROUGH = parseOrbit(JSON.parse(textOf("rough-orbit.json")));
export const REFERENCE = rowsOf(fixture("reference-perigees.csv"));

export const read = (content, options = {}) => perigees([{ name: "input", content }], options).perigees;
export const observed = (name) => read(textOf(name), { ellipsoid: ORBIT.model });

/** An orbit with amounts added to its elements, and keys of its model replaced. */
export function changed(orbit, by, model = {}) {
  const elements = Object.fromEntries(
    Object.entries(orbit.elements).map(([key, value]) => [key, value + (by[key] ?? 0)]),
  );
  return parseOrbit({ ...orbit, elements, model: { ...orbit.model, ...model } });
}

/** A present-day orbit with the default model. */
export function modern(elements, model = {}, epoch = "2020-03-01T00:00:00Z") {
  const defaults = { aKm: 80000, e: 0.8, iDeg: 50, raanDeg: 30, argpDeg: 250, meanAnomalyDeg: 180 };
  return parseOrbit({ version: 1, epoch, frame: "J2000", elements: { ...defaults, ...elements }, model });
}

export const secondsBetween = (later, earlier) => parseUtc(later) - parseUtc(earlier);

/** The largest size in a list, which must not be empty or hold a NaN. */
export function worst(values) {
  if (values.length === 0 || !values.every(Number.isFinite))
    throw new Error(`Not a list of numbers: ${values}`);
  return Math.max(...values.map(Math.abs));
}

export const worstTimeS = (found, wanted) =>
  worst(found.map((row, i) => secondsBetween(row.time, wanted[i].time)));
export const worstRadiusKm = (found, wanted) =>
  worst(found.map((row, i) => row.radiusKm - (wanted[i].radiusKm ?? wanted[i].radius_km)));

export function hasOnlyFiniteNumbers(value) {
  if (typeof value === "number") return Number.isFinite(value);
  if (typeof value === "string") return !/NaN|undefined|Infinity/.test(value);
  return value === null || typeof value !== "object" || Object.values(value).every(hasOnlyFiniteNumbers);
}
