// One object's element sets as bare numbers, since a catalogue may hold millions.
import type { ElementSet } from "../../ingest/formats/sgp4.js";

const KEYS = [
  "epochTtS",
  "revolutionsPerDay",
  "e",
  "iDeg",
  "raanDeg",
  "argpDeg",
  "meanAnomalyDeg",
  "bstar",
] as const;
const WIDTH = KEYS.length + 1;

/** The sets in time order, each once. The same sets give the same numbers, however the files were arranged. */
export type PackedSets = readonly number[];

export const packSet = (set: ElementSet): number[] => [
  ...KEYS.map((key) => set[key]),
  set.isNearEarth ? 1 : 0,
];

export const countOf = (packed: PackedSets): number => packed.length / WIDTH;

const rowsOf = (packed: PackedSets): number[][] =>
  Array.from({ length: countOf(packed) }, (_, k) => packed.slice(k * WIDTH, (k + 1) * WIDTH));

export function compareRows(a: PackedSets, b: PackedSets): number {
  const k = a.findIndex((value, i) => value !== b[i]);
  return k < 0 ? 0 : a[k] - b[k];
}

/** Sorts the sets, and drops those that snapshots repeat. */
export const tidied = (packed: PackedSets): number[] =>
  rowsOf(packed)
    .sort(compareRows)
    .filter((row, k, rows) => k === 0 || compareRows(row, rows[k - 1]) !== 0)
    .flat();

export const unpackSets = (id: string, packed: PackedSets): ElementSet[] =>
  rowsOf(packed).map(
    ([epochTtS, revolutionsPerDay, e, iDeg, raanDeg, argpDeg, meanAnomalyDeg, bstar, flag]) => {
      const elements = { revolutionsPerDay, e, iDeg, raanDeg, argpDeg, meanAnomalyDeg };
      return { id, line: 0, epochTtS, ...elements, bstar, isNearEarth: flag === 1 };
    },
  );

export const firstSetOf = (id: string, packed: PackedSets): ElementSet =>
  unpackSets(id, packed.slice(0, WIDTH))[0];

export const lastSetOf = (id: string, packed: PackedSets): ElementSet =>
  unpackSets(id, packed.slice(-WIDTH))[0];
