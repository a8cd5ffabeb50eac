import { InputError } from "../../astro/errors.js";
import { axesNamed, type Axes } from "../ephemeris/axes.js";
import { timeScaleNamed } from "../text/clocks.js";
import { TimeReader } from "../text/dates.js";
import type { Lines } from "../text/lines.js";
import { quote } from "../text/messages.js";
import { parseNumber } from "../text/numbers.js";
import type { Entry } from "./ccsds-entries.js";

const plainUnit = (unit: string): string => unit.toLowerCase().replace(/\*\*|[\s^]/g, "");

/** The keywords of one message or segment. Looking one up points errors at its line. */
export class Keywords {
  private readonly entries = new Map<string, Entry & { line: number }>();

  constructor(private readonly lines: Lines) {}

  /** An OPM's manoeuvres, each with its own keywords. */
  readonly manoeuvres: Keywords[] = [];

  set(entry: Entry, line = this.lines.number): void {
    if (entry.value === "") return;
    if (entry.key === "MAN_EPOCH_IGNITION") this.manoeuvres.push(new Keywords(this.lines));
    if (entry.key.startsWith("MAN_")) this.manoeuvres.at(-1)?.entries.set(entry.key, { ...entry, line });
    const earlier = this.entries.get(entry.key);
    if (earlier && earlier.value !== entry.value && !entry.key.startsWith("MAN_")) {
      throw new InputError(`${entry.key} was already given on line ${earlier.line}.`);
    }
    this.entries.set(entry.key, { ...entry, line });
  }

  /** Takes in a whole OMM or OPM. */
  fill(entries: Iterable<Entry>): this {
    for (const entry of entries) {
      if (entry.key === "") throw new InputError("a row of numbers does not belong in an OMM or an OPM.");
      this.set(entry);
    }
    return this;
  }

  optional(key: string): string | undefined {
    const entry = this.entries.get(key);
    if (entry) this.lines.number = entry.line;
    return entry?.value;
  }

  text(key: string): string {
    const value = this.optional(key);
    if (value === undefined) throw new InputError(`the keyword ${key} is missing.`);
    return value;
  }

  /** The standard fixes each keyword's unit; a stated one must agree. */
  number(key: string, unit?: string): number {
    const value = parseNumber(this.text(key), key);
    const stated = this.entries.get(key)?.unit;
    if (unit && stated && plainUnit(stated) !== plainUnit(unit)) {
      throw new InputError(
        `${key} is in ${quote(stated)}, but the standard requires ${unit}. Convert the value.`,
      );
    }
    return value;
  }

  requireEarth(): void {
    const centre = this.text("CENTER_NAME");
    if (!/^earth$/i.test(centre))
      throw new InputError(`the centre is ${quote(centre)}; longarc reads only Earth-centred orbits.`);
  }

  times(): TimeReader {
    const name = this.text("TIME_SYSTEM");
    const scale = timeScaleNamed(name);
    if (!scale)
      throw new InputError(
        `the time system ${quote(name)} is not supported. Use UTC, TAI, TT, TDB, GPS or UT1.`,
      );
    return new TimeReader({ scale, zone: 0 });
  }

  time(key: string): number | undefined {
    const times = this.times();
    const text = this.optional(key);
    return text === undefined ? undefined : times.read(text);
  }

  axes(): Axes {
    const frameTtS = this.time("REF_FRAME_EPOCH");
    const name = this.text("REF_FRAME");
    const axes = axesNamed(name, frameTtS);
    if (axes) return axes;
    throw new InputError(
      `the frame ${quote(name)} is not supported. Use EME2000, GCRF, ICRF, MOD, TOD, TEME or ITRF.`,
    );
  }
}
