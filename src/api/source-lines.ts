import { unpacked } from "../ingest/packed/unpack.js";
import type { Source } from "../ingest/source.js";
import { withLines } from "../ingest/text/lines.js";

export interface SourceLine {
  readonly line: number;
  readonly text: string;
}

const MOST_CHARACTERS = 400;

/** A line and its two neighbours, as the readers saw them. `file` may name a member of an archive. */
export function sourceLines(wanted: {
  sources: readonly Source[];
  file: string;
  line: number;
}): SourceLine[] {
  for (const source of wanted.sources) {
    for (const member of unpacked(source)) {
      if (member.name !== wanted.file) continue;
      return withLines(member, (lines) => {
        const found: SourceLine[] = [];
        for (let text; lines.number <= wanted.line && (text = lines.next()) !== null;) {
          if (lines.number >= wanted.line - 1)
            found.push({ line: lines.number, text: text.slice(0, MOST_CHARACTERS) });
        }
        return found;
      });
    }
  }
  return [];
}
