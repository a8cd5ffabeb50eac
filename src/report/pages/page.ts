import type { Orbit } from "../../orbit/orbit.js";
import type { Figure } from "../figures/svg.js";
import { markup, Markup, type Content } from "../markup.js";
import { htmlTable, type Table } from "../table.js";
import { modelInWords } from "../tables.js";
import type { Verdict } from "../verdict.js";
import { SCRIPT, STYLE } from "./assets.js";

/** What is needed to make a result again. */
export interface Provenance {
  readonly command: string;
  readonly inputs: readonly string[];
  readonly version: string;
  /** What the readers skipped or assumed. */
  readonly warnings: readonly string[];
}

export const list = (items: readonly string[]): Content =>
  items.length > 0 && markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;

export const section = (heading: string, ...body: Content[]): Markup =>
  markup`<section><h2>${heading}</h2>\n${body}</section>\n`;

export const paragraph = (text: string): Markup => markup`<p>${text}</p>`;

export function figureBlock({ svg }: Figure): Markup {
  const readout =
    svg.source.includes("<title>") &&
    markup`<figcaption aria-live="polite">Point at a mark for its details.</figcaption>`;
  return markup`<figure>${svg}${readout}</figure>\n`;
}

const LONG_TABLE_ROWS = 30;

/** A long table starts folded. */
export function tableBlock(table: Table): Markup {
  const html = htmlTable(table);
  return table.rows.length > LONG_TABLE_ROWS
    ? markup`<details><summary>Show all ${table.rows.length} rows</summary>${html}</details>`
    : html;
}

function forceModel({ model }: Orbit): Content {
  const { muKm3S2, earthRadiusKm, inverseFlattening, j2 } = model;
  return [
    markup`<h3>Force model</h3>`,
    paragraph(
      `${modelInWords(model)}. GM ${muKm3S2} km3/s2, radius ${earthRadiusKm} km, flattening 1/${inverseFlattening}, J2 ${j2.toPrecision(9)}.`,
    ),
  ];
}

function reproduction(orbit: Orbit | null, { command, inputs, warnings }: Provenance): Markup {
  return section(
    "How to reproduce this",
    markup`<pre>${command}</pre>`,
    orbit && forceModel(orbit),
    markup`<h3>Inputs</h3>${list(inputs)}`,
    warnings.length > 0 && markup`<h3>Noted while reading them</h3>${list(warnings.slice(0, 50))}`,
  );
}

/** One self-contained page: the verdict, the body, and how to make it again. One about many objects has no orbit. */
export function page(
  what: string,
  orbit: Orbit | null,
  verdict: Verdict,
  provenance: Provenance,
  body: Content,
): string {
  const title = orbit?.name ? `${orbit.name}: ${what}` : what[0].toUpperCase() + what.slice(1);
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,"><title>${title}</title><style>${new Markup(STYLE)}</style></head>
<body><main><h1>${title}</h1>
<section class="verdict ${verdict.isGood ? "good" : "bad"}"><p><strong>${verdict.headline}</strong></p>
${verdict.findings.map(paragraph)}${verdict.cautions.length > 0 && markup`<h3>What to distrust</h3>${list(verdict.cautions)}`}</section>
${body}${reproduction(orbit, provenance)}</main>
<footer>Made by longarc ${provenance.version}, after B. E. Lowrey, <cite>Ephemeris of a Highly Eccentric Orbit: Explorer 28</cite>, NASA TM X-63911, 1970.</footer>
<script>${new Markup(SCRIPT)}</script></body></html>
`.source;
}
