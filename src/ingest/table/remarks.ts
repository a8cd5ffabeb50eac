// What a table's titles, comments and footnotes say about its rows.
import { clockRemark } from "../text/clock-remarks.js";
import { agreedClock, type Clock } from "../text/clocks.js";
import { frameCalled } from "./columns.js";

const FRAME =
  /(?<!(?:since|from|past|after) )\b(?:M?J2000|EME2000|GCRF|ICRF|TEME|ITRF|ECEF|[TM]OD|GSE)(?![a-z])|\b(?:Earth[- ]fixed|Fixed(?= Position))/g;
const CENTRE =
  /\b(?:cent(?:er|re)(?:[ _]name)?|central[ _]?body|origin)\s*[:=]\s*(moon|luna|sun|mars|venus|\S*[ -]?barycent\w+)|\b((?:moon|sun)-cent(?:e?red)|(?:helio|seleno|bary)centric)/i;
const UNIT_WORD = String.raw`(km|kilomet\w+|m|met(?:er|re)s|nmi|nm|nautical miles|statute miles|miles|ft|feet|earth radii|re)(?![\w/])`;
const LENGTH_UNIT = new RegExp(
  String.raw`\b(heights?|altitudes?|distances?|radi(?:us|i)|positions?|lengths?|units?)\b(?: \w+){0,4}? ?(?: in |[:=([] ?)${UNIT_WORD}`,
  "gi",
);

export class Remarks {
  /** That of the rows that follow. */
  clock: Clock | undefined;
  /** The frame of x, y and z. Null once two are named, or the ecliptic. */
  frame: string | null | undefined;
  /** A centre that is not the Earth. */
  centre: { readonly name: string; readonly line: number } | undefined;
  readonly lengthUnits = new Map<"height" | "radius" | "x", string>();
  /** The line that last stated a clock, and the first that only named one. */
  statedLine = 0;
  named: { readonly name: string; readonly line: number; readonly clock: Clock } | undefined;
  private statements: Clock[] = [];
  private rowsCameBetween = false;

  hear(text: string, line: number): void {
    if (!/\p{L}{2}/u.test(text)) return;
    const start = text.slice(0, 500);
    const { stated, named } = clockRemark(start);
    if (named) this.named ??= { ...named, line };
    if (stated) {
      this.statements = this.rowsCameBetween ? [stated] : [...this.statements.slice(-20), stated];
      [this.clock, this.statedLine, this.rowsCameBetween] = [agreedClock(this.statements), line, false];
    }
    for (const [name] of start.matchAll(FRAME)) {
      const frame = frameCalled(name);
      this.frame = (this.frame === undefined || this.frame === frame) && frame ? frame : null;
    }
    if (/ecliptic/i.test(start) && this.frame !== "GSE") this.frame = null;
    const centre = CENTRE.exec(start);
    if (centre) this.centre ??= { name: centre[1] ?? centre[2], line };
    for (const [, subject, unit] of start.matchAll(LENGTH_UNIT)) {
      const fields = /^[ha]/i.test(subject)
        ? (["height"] as const)
        : /^p/i.test(subject)
          ? (["x"] as const)
          : /^r/i.test(subject)
            ? (["radius"] as const)
            : (["height", "radius", "x"] as const);
      for (const field of fields)
        if (fields.length === 1 || !this.lengthUnits.has(field)) this.lengthUnits.set(field, unit);
    }
  }

  noteRow(): void {
    this.rowsCameBetween = true;
  }
}
