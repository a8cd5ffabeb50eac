import { InputError } from "../../astro/errors.js";
import type { ObjectIdentity } from "../objects.js";
import { quote } from "../text/messages.js";
import type { ElementSet } from "./sgp4.js";

/** A record of a catalogue that could not be read, with whatever it still shows of whose it is. */
export interface BadRecord extends Partial<ObjectIdentity> {
  readonly line: number;
  readonly reason: string;
  readonly epochTtS?: number;
}

export type ElementRecord = ElementSet | BadRecord;

export const isElementSet = (record: ElementRecord): record is ElementSet => !("reason" in record);

/** A user's error as a bad record. Any other is thrown on. */
export function badRecord(error: unknown, known: Omit<BadRecord, "reason">): BadRecord {
  if (!(error instanceof InputError)) throw error;
  return { ...known, reason: error.message };
}

const OTHER_THEORIES = new Map([
  ["1", "SGP"],
  ["4", "SGP4-XP"],
  ["5", "SDP8"],
  ["6", "special perturbations (SP)"],
  ["H", "a state vector"],
]);

/** Whether an ephemeris type asks for SGP4 without its deep-space terms. A type of another theory is refused. */
export function isNearEarthType(type: string): boolean {
  if (/^([023](\.0+)?|S[GD]P4|)$/i.test(type)) return type.startsWith("2");
  const theory = OTHER_THEORIES.get(type);
  throw new InputError(
    `the ephemeris type is ${quote(type)}${theory ? `, for ${theory}` : ""}, which SGP4 would misread. Use a set of type 0.`,
  );
}
