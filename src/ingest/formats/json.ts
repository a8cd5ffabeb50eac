// The JSON that longarc reads: orbit files, its own output, catalogues' records, and the Horizons API's answer.
import { InputError } from "../../astro/errors.js";
import { requireSupportedDate } from "../../astro/sky.js";
import { parseUtc } from "../../astro/time.js";
import { parseOrbit } from "../../orbit/orbit.js";
import { inertialAxes } from "../ephemeris/axes.js";
import { EphemerisTable } from "../ephemeris/ephemeris-table.js";
import type { FileContents } from "../file-contents.js";
import { NothingToReadError } from "../nothing-to-read.js";
import type { DateOrder } from "../text/dates.js";
import { isRecord, jsonFragments, parseJson } from "../text/json.js";
import { Lines } from "../text/lines.js";
import { located, quote } from "../text/messages.js";
import { badRecord, type BadRecord, type ElementRecord } from "./element-record.js";
import { addElementSets } from "./element-sets.js";
import { readHorizons } from "./horizons.js";
import { isOmmJson, ommJsonRecord } from "./omm.js";
import { isPerigeeJson, readPerigeeJson } from "./perigee-json.js";
import { tleRecordsIn } from "./tle.js";

/** The element sets that a JSON value is or holds: null if it is of another kind. */
function elementRecordsIn(
  value: unknown,
  line: number,
  lines: Lines,
  order?: DateOrder,
): ElementRecord[] | null {
  if (!isRecord(value) || "version" in value) return null;
  if (isOmmJson(value)) return [ommJsonRecord(value, line, lines, order)];
  const own = tleRecordsIn(value, line);
  if (own.length > 0) return own;
  // Some services wrap the list, as in { "member": [...] }.
  const inner = Object.values(value)
    .flatMap((field) => (Array.isArray(field) ? field : []))
    .flatMap((item) => elementRecordsIn(item, line, lines, order) ?? []);
  return inner.length > 0 ? inner : null;
}

/** Yields the element sets of a JSON file, and hands any other document in it to `onOther`. */
export function* jsonElementRecords(
  lines: Lines,
  order: DateOrder | undefined,
  onOther: (value: Record<string, unknown>) => void,
): Generator<ElementRecord> {
  let anyRecord = false;
  const faults: BadRecord[] = [];
  for (const fragment of jsonFragments(lines)) {
    const { line, isListed } = fragment;
    try {
      const value = parseJson(fragment, lines);
      const records = elementRecordsIn(value, line, lines, order);
      lines.number = isListed || line > 1 ? line : 0;
      if (records) {
        anyRecord = true;
        yield* faults.splice(0);
        yield* records;
      } else if (!isListed && isRecord(value)) onOther(value);
      else throw new InputError("this item of the JSON list is no OMM record or TLE.");
    } catch (error) {
      if (!isListed) throw error;
      const fault = badRecord(error, { line: lines.number });
      if (anyRecord) yield fault;
      else if (faults.push(fault) > 100) break;
    }
  }
  if (faults.length === 0) return;
  lines.number = faults[0].line;
  throw new InputError(faults[0].reason);
}

function readStates(states: readonly unknown[], ephemeris: EphemerisTable): void {
  const book = ephemeris.open({ kind: "ephemeris", axes: inertialAxes("J2000") });
  const isVector = (value: unknown): value is number[] =>
    Array.isArray(value) && value.length === 3 && value.every(Number.isFinite);
  states.forEach((state, index) => {
    const { time, positionKm, velocityKmS } = isRecord(state) ? state : ({} as Record<string, unknown>);
    if (typeof time !== "string" || !isVector(positionKm) || !isVector(velocityKmS))
      throw new InputError(`item ${index + 1} of "states" needs a time, a positionKm and a velocityKmS.`);
    // The ephemeris tells its batches apart by line, so each state counts as one.
    ephemeris.add(book, requireSupportedDate(parseUtc(time)), [...positionKm, ...velocityKmS], index + 1);
  });
  ephemeris.finish();
}

export function readJson(lines: Lines, contents: FileContents): void {
  const horizonsTexts: string[] = [];
  const readDocument = (value: Record<string, unknown>): void => {
    const answer = value.result ?? value.error;
    if (isPerigeeJson(value)) readPerigeeJson(value, contents);
    else if (Array.isArray(value.states)) readStates(value.states, new EphemerisTable(contents, lines));
    else if (typeof answer === "string" && answer.includes("$$SOE")) horizonsTexts.push(answer);
    else if (typeof answer === "string")
      throw new InputError(
        `this answer from ${(value.result ?? value.signature) ? "Horizons" : "a server"} holds no table. It says ${quote(answer.replace(/[\s*]+/g, " ").trim())}.`,
      );
    else if (!["version", "epoch", "elements", "state"].some((key) => key in value))
      throw new NothingToReadError(
        'this JSON is no orbit file, which has a "version", and holds no element set, perigee or state.',
      );
    else if (contents.orbit) throw new InputError("this file holds more than one orbit. Give one.");
    else contents.orbit = parseOrbit(value);
  };
  addElementSets(jsonElementRecords(lines, contents.options.dateOrder, readDocument), lines, contents);
  if (horizonsTexts.length === 0) return;
  const inner = new Lines({ name: lines.name, content: horizonsTexts.join("\n") });
  try {
    readHorizons(inner, contents);
  } catch (error) {
    throw located(error, 'in "result"', inner.number);
  }
}
