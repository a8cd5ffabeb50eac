import { InputError } from "../astro/errors.js";
import { NothingToReadError } from "./nothing-to-read.js";
import { quote } from "./text/messages.js";

export interface ObjectIdentity {
  /** What tells objects apart within a file. */
  readonly id: string;
  readonly name?: string;
  readonly designator?: string;
}

/** In a catalogue number's Alpha-5 form, the letters that stand for 10 to 33 ten-thousands. */
export const ALPHA_5 = "ABCDEFGHJKLMNPQRSTUVWXYZ";

/** Two digits stand for a year from 1957 to 2056. */
export const fullYear = (digits: string): number => Number(digits) + (Number(digits) < 57 ? 2000 : 1900);

/** Without leading zeros, and not in the Alpha-5 form. */
export function catalogueNumber(text: string): string {
  if (!/^[A-HJ-NP-Z]\d{4}$/.test(text)) return text.replace(/^0*(\d+)(\.0+)?$/, "$1");
  return `${10 + ALPHA_5.indexOf(text[0])}${text.slice(1)}`;
}

/** Makes 00879 equal 879, A0123 equal 100123, and 1964-054A equal 64054A. */
const canonical = (text: string): string =>
  catalogueNumber(
    text
      .trim()
      .toUpperCase()
      .replace(/\s+/g, " ")
      .replace(/^\d\d(\d\d)-(\d{3})-?/, "$1$2"),
  );

/** In the form 1964-054A; undefined for anything that is no designator. */
export function internationalDesignator(text = ""): string | undefined {
  const [, year, rest] = /^(\d\d)(\d{3}[A-Z]{1,3})$/.exec(canonical(text)) ?? [];
  return year && `${fullYear(year)}-${rest}`;
}

/** Those who make element sets give these numbers to any object that has none yet. */
const STAND_IN = /^(0|9999\d|9{6,})$/;

/** An object with a stand-in number is told from others by its designator or its name. */
export function withOwnId<Own extends ObjectIdentity>(own: Own): Own {
  const label = internationalDesignator(own.designator) ?? own.name;
  return STAND_IN.test(own.id) && label && label !== own.id ? { ...own, id: `${own.id} ${label}` } : own;
}

/** Whether both are international designators, and differ. */
export function areOtherLaunches(first = "", second = ""): boolean {
  const [a, b] = [canonical(first), canonical(second)];
  return a !== b && [a, b].every((text) => /^\d{5}[A-Z]+$/.test(text));
}

/** Picks one object's records out of a file. */
export class ObjectChooser {
  private readonly seen = new Map<string, string>();
  private readonly chosen = new Set<string>();

  constructor(private readonly wanted: string | undefined) {}

  get count(): number {
    return this.chosen.size;
  }

  has(id: string): boolean {
    return this.chosen.has(id);
  }

  /** Notes an object, and says whether its records are to be read. */
  wants({ id, name, designator }: ObjectIdentity): boolean {
    const { wanted } = this;
    this.seen.set(id, name && name !== id ? `${id} ${quote(name)}` : quote(id));
    const matches = (label?: string): boolean =>
      wanted === undefined || (label !== undefined && canonical(label) === canonical(wanted));
    if ([id, /^\d+(?= )/.exec(id)?.[0], name, designator].some(matches)) this.chosen.add(id);
    return this.chosen.has(id);
  }

  /** Refuses a file that leaves no object, or more than one. */
  confirm(): void {
    if (this.chosen.size === 1 || this.seen.size === 0) return;
    const ids = [...(this.chosen.size > 0 ? this.chosen : this.seen.keys())];
    const list =
      ids
        .slice(0, 8)
        .map((id) => this.seen.get(id))
        .join(", ") + (ids.length > 8 ? ", ..." : "");
    if (this.chosen.size === 0)
      throw new NothingToReadError(
        `--object ${quote(this.wanted ?? "")} is not in this file, which holds ${list}.`,
      );
    throw new InputError(`this file holds ${ids.length} objects (${list}). Choose one with --object.`);
  }
}
