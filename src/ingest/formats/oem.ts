// Orbit Ephemeris Messages (CCSDS 502.0-B-3, section 5).
import { InputError } from "../../astro/errors.js";
import type { Findings } from "../findings.js";
import { ObjectChooser } from "../objects.js";
import type { TimeReader } from "../text/dates.js";
import type { Lines } from "../text/lines.js";
import { parseNumber } from "../text/numbers.js";
import { Track } from "../track/track.js";
import type { Entry } from "./ccsds-entries.js";
import { Keywords } from "./keywords.js";

export function readOem(entries: Iterable<Entry>, lines: Lines, findings: Findings): void {
  const track = new Track(findings, lines);
  const chooser = new ObjectChooser(findings.options.object);
  let metadata: Keywords | null = null;
  /** Null while the rows are of an object that was not asked for; undefined before the first segment. */
  let segment: { book: number; times: TimeReader } | null | undefined;
  let inCovariance = false;
  let count = 0;

  const openSegment = (keywords: Keywords): typeof segment => {
    const name = keywords.optional("OBJECT_NAME");
    if (!chooser.wants({ id: keywords.optional("OBJECT_ID") ?? name ?? "unnamed", name })) return null;
    chooser.confirm();
    findings.objectName = name;
    keywords.requireEarth();
    const usableTtS = [
      keywords.time("USEABLE_START_TIME") ?? -Infinity,
      keywords.time("USEABLE_STOP_TIME") ?? Infinity,
    ] as const;
    const book = track.open({ label: String(++count), kind: "ephemeris", axes: keywords.axes(), usableTtS });
    return { book, times: keywords.times() };
  };

  for (const entry of entries) {
    const line = lines.number;
    if (entry.key === "META_START") {
      metadata = new Keywords(lines);
    } else if (entry.key === "META_STOP" && metadata) {
      segment = openSegment(metadata);
      metadata = null;
    } else if (entry.key === "COVARIANCE_START" || entry.key === "COVARIANCE_STOP") {
      inCovariance = entry.key === "COVARIANCE_START";
    } else if (entry.key !== "") {
      metadata?.set(entry);
    } else if (metadata || segment === undefined) {
      throw new InputError("a state comes before its segment's META_START and META_STOP.");
    } else if (segment && !inCovariance) {
      const [epoch, ...numbers] = entry.value.split(/\s+/);
      if (numbers.length !== 6 && numbers.length !== 9) {
        throw new InputError(`an OEM row has a time and 6 or 9 numbers; this one has ${numbers.length}.`);
      }
      track.add(
        segment.book,
        segment.times.read(epoch),
        numbers.map((text) => parseNumber(text, "a component")),
      );
    }
    lines.number = line;
  }
  if (inCovariance) throw new InputError("the file ends inside a covariance block, with no COVARIANCE_STOP.");
  lines.number = 0;
  chooser.confirm();
  track.finish();
}
