// The two notations of the CCSDS Orbit Data Messages (502.0-B-3), KVN and XML, as one stream of messages.
import { InputError } from "../../astro/errors.js";
import { STATE_KEYS } from "../../orbit/cartesian.js";
import { lineCounter, type Lines } from "../text/lines.js";
import type { Fragment } from "../text/scanner.js";
import { parseXmlElement, xmlFragments, type XmlElement } from "../text/xml.js";

/** `KEY = value [unit]`, a marker such as META_START, or a row of numbers, whose key is "". */
export interface Entry {
  readonly key: string;
  readonly value: string;
  readonly unit?: string;
}

export interface Message {
  /** OEM, OMM, OPM and so on. */
  readonly type: string;
  /** To be read before the next message is asked for. What is left unread is passed over. */
  readonly entries: () => Iterable<Entry>;
}

const KVN_START = /^\s*CCSDS_(\w+)_VERS\s*=/i;

export const isKvn = (opening: readonly string[]): boolean => opening.some((line) => KVN_START.test(line));

function kvnEntry(raw: string): Entry | null {
  const line = raw.trim();
  if (/^[\d+.-]/.test(line)) return { key: "", value: line };
  if (line === "" || /^(COMMENT|#)/.test(line)) return null;
  const equals = line.indexOf("=");
  const key = (
    equals < 0
      ? line
      : line
          .slice(0, equals)
          .trim()
          .replace(/^(\w+) (\w+)$/, "$1_$2")
  ).toUpperCase();
  const text = equals < 0 ? "" : line.slice(equals + 1).trim();
  if (!/^\w+$/.test(key))
    throw new InputError("this line is neither KEY = value, a comment, nor a row of numbers.");
  const [, value = text, unit] = /^([-+\d.eE]+) *\[(.*)\]$/.exec(text) ?? [];
  return { key, value, unit };
}

export function* kvnMessages(lines: Lines): Generator<Message> {
  let nextType: string | undefined;
  // Looking a keyword up moves the line number, so the place reached is kept here.
  let reached = 0;
  const nextLine = (): string | null => {
    if (nextType !== undefined) return null;
    lines.number = reached;
    const line = lines.next();
    reached = lines.number;
    nextType = line === null ? undefined : KVN_START.exec(line)?.[1].toUpperCase();
    return nextType === undefined ? line : null;
  };
  function* entries(): Generator<Entry> {
    for (let line = nextLine(); line !== null; line = nextLine()) {
      const entry = kvnEntry(line);
      if (entry) yield entry;
    }
  }
  for (const { key } of entries())
    if (key === "") throw new InputError("a row of numbers comes before the first message.");
  while (nextType !== undefined) {
    const type = nextType;
    nextType = undefined;
    lines.number = reached;
    yield { type, entries };
    while (nextLine() !== null);
  }
}

function xmlEntries({ text, line }: Fragment, lines: Lines): Iterable<Entry> {
  const root = parseXmlElement(text, (lineOffset) => (lines.number = line + lineOffset));
  const isOem = root.name === "oem";
  const lineAt = lineCounter(text);
  function* walk(element: XmlElement): Generator<Entry> {
    const { name, attributes, children } = element;
    lines.number = line - 1 + lineAt(element.offset);
    if (isOem && name === "stateVector") {
      const parts = ["EPOCH", ...STATE_KEYS].map((key) => children.find((child) => child.name === key));
      const odd = parts.find((part) => !/^km(\/s)?$/.test(String(part?.attributes.units ?? "km")));
      if (odd)
        throw new InputError(`${odd.name} is in ${odd.attributes.units}, but an OEM must use km and km/s.`);
      yield { key: "", value: parts.map((part) => part?.text.trim() || "missing").join(" ") };
    } else if (children.length > 0) {
      if (isOem && name === "covarianceMatrix") return;
      if (name === "metadata") yield { key: "META_START", value: "" };
      for (const child of children) yield* walk(child);
      if (name === "metadata") yield { key: "META_STOP", value: "" };
    } else if (name !== "COMMENT") {
      const key = name === "USER_DEFINED" ? `${name}_${attributes.parameter}` : name;
      yield { key, value: element.text.trim(), unit: attributes.units };
    }
  }
  return walk(root);
}

export function* xmlMessages(lines: Lines): Generator<Message> {
  for (const fragment of xmlFragments(lines, (name) => !/^(ndm|COMMENT|MESSAGE_ID)$/.test(name))) {
    const type = /^<(?:[\w.-]+:)?([\w.-]+)/.exec(fragment.text)?.[1].toUpperCase() ?? "";
    // Markup that is no message at all is refused for what is wrong with it.
    if (!/^[A-Z]{3}$/.test(type)) xmlEntries(fragment, lines);
    yield { type, entries: () => xmlEntries(fragment, lines) };
  }
}
