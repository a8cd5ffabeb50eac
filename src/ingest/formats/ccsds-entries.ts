// The two notations of the CCSDS Orbit Data Messages (502.0-B-3), KVN and XML, as one stream of entries.
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { InputError } from "../../astro/errors.js";
import { STATE_KEYS } from "../../orbit/cartesian.js";
import { isRecord, MAX_DEPTH } from "../text/json.js";
import { lineCounter, type Lines } from "../text/lines.js";

/** `KEY = value [unit]`, a marker such as META_START, or a row of numbers, whose key is "". */
export interface Entry {
  readonly key: string;
  readonly value: string;
  readonly unit?: string;
}

export const isKvn = (opening: readonly string[]): boolean =>
  opening.some((line) => /^\s*CCSDS_\w+_VERS\s*=/i.test(line));

export function* kvnEntries(lines: Lines): Generator<Entry> {
  for (let raw = lines.next(); raw !== null; raw = lines.next()) {
    const line = raw.trim();
    if (/^[\d+.-]/.test(line)) {
      yield { key: "", value: line };
    } else if (line !== "" && !/^(COMMENT|#)/.test(line)) {
      const equals = line.indexOf("=");
      const key = (equals < 0 ? line : line.slice(0, equals)).trim().toUpperCase();
      const text = equals < 0 ? "" : line.slice(equals + 1).trim();
      if (!/^\w+$/.test(key))
        throw new InputError("this line is neither KEY = value, a comment, nor a row of numbers.");
      const [, value = text, unit] = /^([-+\d.eE]+) *\[(.*)\]$/.exec(text) ?? [];
      yield { key, value, unit };
    }
  }
}

interface XmlElement {
  readonly name: string;
  readonly attributes: Record<string, unknown>;
  readonly children: XmlElement[];
  readonly text: string;
  readonly offset: number;
}

function elementsOf(nodes: unknown): XmlElement[] {
  const metadata = XMLParser.getMetaDataSymbol() as unknown as symbol;
  return (Array.isArray(nodes) ? nodes : []).flatMap((node: Record<string | symbol, unknown>) => {
    const name = Object.keys(node).find((key) => !/^[:#?]/.test(key));
    if (name === undefined) return [];
    const content = node[name] as Record<string, unknown>[];
    const text = content.map((child) => child["#text"] ?? "").join("");
    const offset = (node[metadata] as { startIndex?: number } | undefined)?.startIndex ?? 0;
    return [
      {
        name,
        attributes: isRecord(node[":@"]) ? node[":@"] : {},
        children: elementsOf(content),
        text,
        offset,
      },
    ];
  });
}

function parseXml(text: string, lines: Lines): XmlElement[] {
  if (/<!DOCTYPE|<!ENTITY/i.test(text))
    throw new InputError("XML with a DOCTYPE is refused; a CCSDS message has none.");
  let depth = 0;
  for (const [tag] of text.matchAll(/<\/|<[A-Za-z_]|\/>/g)) {
    depth += tag.includes("/") ? -1 : 1;
    if (depth > MAX_DEPTH) throw new InputError("XML nested past 100 levels is refused.");
  }
  const verdict = XMLValidator.validate(text.trimStart());
  if (verdict !== true) {
    lines.number = verdict.err.line;
    throw new InputError(
      `this is not well-formed XML: ${verdict.err.msg.slice(0, 200).replace(/\s+/g, " ")}`,
    );
  }
  // Values stay text: the parser would turn 00879 into 879.
  const parser = new XMLParser({
    preserveOrder: true,
    parseTagValue: false,
    ignoreAttributes: false,
    attributeNamePrefix: "",
    removeNSPrefix: true,
    captureMetaData: true,
  });
  try {
    return elementsOf(parser.parse(text));
  } catch (error) {
    throw new InputError(
      `this XML cannot be read: ${error instanceof Error ? error.message : String(error)}`,
    );
  }
}

export function* xmlEntries(lines: Lines): Generator<Entry> {
  const text = lines.document().replace(/\r\n?/g, "\n");
  const lineAt = lineCounter(text);
  function* walk(element: XmlElement, message: string): Generator<Entry> {
    const { name, attributes, children } = element;
    lines.number = lineAt(element.offset);
    const opensMessage = message === "" && name !== "ndm" && name !== "COMMENT" && name !== "MESSAGE_ID";
    if (opensMessage) yield { key: `CCSDS_${name.toUpperCase()}_VERS`, value: String(attributes.version) };
    if (message === "oem" && name === "stateVector") {
      const parts = ["EPOCH", ...STATE_KEYS].map((key) => children.find((child) => child.name === key));
      const odd = parts.find((part) => !/^km(\/s)?$/.test(String(part?.attributes.units ?? "km")));
      if (odd)
        throw new InputError(`${odd.name} is in ${odd.attributes.units}, but an OEM must use km and km/s.`);
      yield { key: "", value: parts.map((part) => part?.text || "missing").join(" ") };
    } else if (children.length > 0) {
      if (message === "oem" && name === "covarianceMatrix") return;
      if (name === "metadata") yield { key: "META_START", value: "" };
      for (const child of children) yield* walk(child, opensMessage ? name : message);
      if (name === "metadata") yield { key: "META_STOP", value: "" };
    } else if (name !== "COMMENT") {
      const key = name === "USER_DEFINED" ? `${name}_${attributes.parameter}` : name;
      yield {
        key,
        value: element.text,
        unit: typeof attributes.units === "string" ? attributes.units : undefined,
      };
    }
  }
  for (const root of parseXml(text, lines)) yield* walk(root, "");
}
