// XML read a fragment at a time, so that a catalogue or a sheet need not fit in memory.
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { InputError } from "../../astro/errors.js";
import { MAX_DEPTH } from "./json.js";
import type { Lines } from "./lines.js";
import { Scanner, type Fragment } from "./scanner.js";

export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: XmlElement[];
  readonly text: string;
  /** From the start of its fragment. */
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
    const attributes = (node[":@"] ?? {}) as XmlElement["attributes"];
    return [{ name, attributes, children: elementsOf(content), text, offset }];
  });
}

let parser: XMLParser | undefined;

/** `onFault` hears which line of the text is not well-formed, counting from 0. */
export function parseXmlElement(text: string, onFault?: (lineOffset: number) => void): XmlElement {
  let depth = 0;
  for (const [tag] of text.matchAll(/<\/|<[A-Za-z_]|\/>/g)) {
    depth += tag.includes("/") ? -1 : 1;
    if (depth > MAX_DEPTH) throw new InputError("XML nested past 100 levels is refused.");
  }
  refuseDoctype(text);
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) {
    onFault?.(verdict.err.line - 1);
    throw new InputError(
      `this is not well-formed XML: ${verdict.err.msg.slice(0, 200).replace(/\s+/g, " ")}`,
    );
  }
  // Values stay text: the parser would turn 00879 into 879.
  parser ??= new XMLParser({
    preserveOrder: true,
    parseTagValue: false,
    trimValues: false,
    htmlEntities: true,
    ignoreAttributes: false,
    attributeNamePrefix: "",
    removeNSPrefix: true,
    captureMetaData: true,
  });
  let root: XmlElement | undefined;
  try {
    [root] = elementsOf(parser.parse(text));
  } catch (error) {
    throw new InputError(
      `this XML cannot be read: ${error instanceof Error ? error.message : String(error)}`,
    );
  }
  if (!root) throw new InputError("this XML has no element.");
  return root;
}

function refuseDoctype(text: string): void {
  if (/<!DOCTYPE|<!ENTITY/i.test(text))
    throw new InputError("XML with a DOCTYPE is refused; a CCSDS message has none.");
}

/** The outermost elements whose names are wanted. None may hold another of its own name. */
export function* xmlFragments(lines: Lines, isWanted: (name: string) => boolean): Generator<Fragment> {
  const scanner = new Scanner(lines);
  let openElements = 0;
  while (scanner.skipTo("<")) {
    const start = scanner.ahead(200);
    const { line } = scanner;
    lines.number = line;
    refuseDoctype(start.slice(0, 9));
    const tag = scanner.takeThrough(start.startsWith("<!--") ? "-->" : ">");
    const [, fullName, name] = /^<((?:[\w.-]+:)?([A-Za-z_][\w.-]*))/.exec(tag) ?? [];
    const isWhole = tag.endsWith("/>");
    if (name === undefined) openElements -= tag.startsWith("</") ? 1 : 0;
    else if (!isWanted(name)) openElements += isWhole ? 0 : 1;
    else
      yield {
        line,
        text: isWhole ? tag : tag + scanner.takeThrough(`</${fullName}`) + scanner.takeThrough(">"),
      };
  }
  if (openElements > 0) throw new InputError("this XML is cut short: an element is never closed.");
}
