// Orbit Ephemeris Messages (CCSDS 502.0-B-3, section 5).
import { InputError } from "../../astro/errors.js";
import { EphemerisTable } from "../ephemeris/ephemeris-table.js";
import type { FileContents } from "../file-contents.js";
import { ObjectChooser } from "../objects.js";
import type { TimeReader } from "../text/dates.js";
import type { Lines } from "../text/lines.js";
import { parseNumber } from "../text/numbers.js";
import type { Entry } from "./ccsds-entries.js";
import { Keywords } from "./keywords.js";
import { UnreadParts } from "./unread-parts.js";

interface Segment {
  readonly book: number;
  readonly times: TimeReader;
  readonly stopTtS: number | undefined;
}

/** Reads all of a file's OEMs as one ephemeris. */
export class OemReader {
  hasMessages = false;
  /** Of the object whose segments were taken. */
  objectId: string | undefined;
  private readonly ephemeris: EphemerisTable;
  private readonly chooser: ObjectChooser;
  private readonly unread: UnreadParts;
  private count = 0;

  constructor(
    private readonly lines: Lines,
    private readonly contents: FileContents,
  ) {
    this.ephemeris = new EphemerisTable(contents, lines);
    this.chooser = new ObjectChooser(contents.options.object);
    this.unread = new UnreadParts(lines, contents);
  }

  read(entries: Iterable<Entry>): void {
    const { lines } = this;
    this.hasMessages = true;
    let metadata: Keywords | null = null;
    /** Null while the rows are not to be read; undefined before the first segment. */
    let segment: Segment | null | undefined;
    let inCovariance = false;
    /** A row waits for whatever follows it, since the last of a file that is cut short may have lost digits. */
    let waiting: { segment: Segment; row: string; line: number } | null = null;
    const release = (): void => {
      if (waiting) this.addRow(waiting.segment, waiting.row, (lines.number = waiting.line));
      waiting = null;
    };
    for (const entry of entries) {
      const line = lines.number;
      release();
      lines.number = line;
      if (entry.key === "META_START") {
        metadata = new Keywords(lines);
      } else if (entry.key === "META_STOP" && metadata) {
        segment = this.open(metadata);
        metadata = null;
      } else if (entry.key === "COVARIANCE_START" || entry.key === "COVARIANCE_STOP") {
        inCovariance = entry.key === "COVARIANCE_START";
      } else if (entry.key !== "") {
        metadata?.set(entry);
      } else if (metadata || segment === undefined) {
        throw new InputError("a state comes before its segment's META_START and META_STOP.");
      } else if (segment && !inCovariance) {
        waiting = { segment, row: entry.value, line };
      }
      lines.number = line;
    }
    if (waiting) this.endAt(waiting);
    if (inCovariance)
      throw new InputError("the file ends inside a covariance block, with no COVARIANCE_STOP.");
  }

  finish(): void {
    this.lines.number = 0;
    this.chooser.confirm();
    this.unread.report(this.count > 0);
    this.ephemeris.finish();
  }

  private open(keywords: Keywords): Segment | null {
    const name = keywords.optional("OBJECT_NAME");
    const id = keywords.optional("OBJECT_ID") ?? name ?? "unnamed";
    if (!this.chooser.wants({ id, name })) return null;
    this.chooser.confirm();
    this.contents.objectName = name;
    this.contents.designator = this.objectId = id;
    return this.unread.attempt(() => {
      keywords.requireEarth();
      const usableTtS = [
        keywords.time("USEABLE_START_TIME") ?? -Infinity,
        keywords.time("USEABLE_STOP_TIME") ?? Infinity,
      ] as const;
      const [axes, times] = [keywords.axes(), keywords.times()];
      return {
        book: this.ephemeris.open({ label: String(++this.count), kind: "ephemeris", axes, usableTtS }),
        times,
        stopTtS: keywords.time("STOP_TIME"),
      };
    });
  }

  private endAt({ segment, row, line }: { segment: Segment; row: string; line: number }): void {
    this.lines.number = line;
    const [epoch, ...numbers] = row.split(/\s+/);
    const earlyS = numbers.length < 6 ? 0 : Number(segment.stopTtS) - segment.times.read(epoch);
    const decimals = (text = ""): number => /\.(\d*)/.exec(text)?.[1].length ?? 0;
    const hasLostDigits = earlyS > 1 && decimals(numbers.at(-1)) < decimals(numbers.at(-2));
    if (earlyS > 1)
      this.contents.warn(
        line,
        `the rows end ${Math.round(earlyS / 60)} minutes before STOP_TIME, so the file may be cut short.${hasLostDigits ? " Its last row is left out." : ""}`,
      );
    if (!hasLostDigits) this.addRow(segment, row, line);
  }

  private addRow({ book, times }: Segment, row: string, line: number): void {
    const [epoch, ...numbers] = row.split(/\s+/);
    if (numbers.length !== 6 && numbers.length !== 9)
      throw new InputError(`an OEM row has a time and 6 or 9 numbers; this one has ${numbers.length}.`);
    this.ephemeris.add(
      book,
      times.read(epoch),
      numbers.map((text) => parseNumber(text, "a component")),
      line,
    );
  }
}
