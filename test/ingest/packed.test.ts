import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError, readOrbit } from "../../src/index.js";
import { longarcWithInput } from "../support/command.js";
import { read, textOf } from "../support/explorer.js";

const TIMES = ["1965-06-04T07:58:57.000Z", "1965-06-10T04:34:20.000Z"];
const HALVES = TIMES.map((time, i) => `orbit,time,height_km\n${i + 1},${time},${600 + i}\n`);
const TABLE = HALVES.join("");
const timesIn = (content, options?) => read(content, options).map((row) => row.time);
const zip = (files, options?) =>
  zipSync(
    Object.fromEntries(Object.entries(files).map(([path, content]) => [path, Buffer.from(content)])),
    options,
  );

function workbook(sheets, settings = "") {
  const ids = Object.keys(sheets);
  const rowsOf = (rows) => rows.map((cells) => `<x:row>${cells.join("")}</x:row>`).join("");
  return zip({
    "xl/workbook.xml": `<workbook><workbookPr ${settings}/><sheets>${ids.map((id) => `<sheet name="${id}" r:id="${id}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${ids.map((id) => `<Relationship Id="${id}" Type="a/worksheet" Target="worksheets/${id}.xml"/>`).join("")}</Relationships>`,
    "xl/sharedStrings.xml":
      "<sst><si><r><t>Time </t></r><r><t>(UTC&#45;5)</t></r></si><si><t>height</t></si></sst>",
    "xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.0 &quot;days&quot;"/></numFmts><cellXfs>${[0, 22, 14, 21, 164].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      ids.map((id) => [
        `xl/worksheets/${id}.xml`,
        `<x:worksheet><x:sheetData>${rowsOf(sheets[id])}</x:sheetData></x:worksheet>`,
      ]),
    ),
  });
}
const STYLE = { dateAndClock: 1, date: 2, clock: 3, withWord: 4 };
const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
const shared = (index) => `<c t="s"><v>${index}</v></c>`;
const number = (value, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
const SERIALS = [23897 + 28737 / 86400, 23903 + 16460 / 86400];
const dated = (shiftDays) =>
  SERIALS.map((days) => [number(days + shiftDays, STYLE.dateAndClock), number(600, STYLE.withWord)]);
const SHEET = [[text("time"), text("height")], ...dated(0)];

describe("a packed table gives the plain one's perigees", () => {
  test.each([
    ["gzip", gzipSync(TABLE)],
    ["gzip, byte by byte", [...gzipSync(TABLE)].map((byte) => Uint8Array.of(byte))],
    ["joined gzips", Buffer.concat(HALVES.map((half) => gzipSync(half)))],
    ["gzipped UTF-16", gzipSync(Buffer.from(`\ufeff${TABLE}`, "utf16le"))],
    ["zip, stored", zip({ "a.csv": TABLE }, { level: 0 })],
    [
      "zip of two files and clutter",
      zip({ "b.csv": HALVES[1], "d/a.gz": gzipSync(HALVES[0]), "__MACOSX/._a": "\0" }),
    ],
    ["xlsx", workbook({ A: SHEET })],
    ["xlsx in a zip", zip({ "a.xlsx": workbook({ A: SHEET }) })],
    ["xlsx with dates from 1904", workbook({ A: [SHEET[0], ...dated(-1462)] }, 'date1904="1"')],
    ["xlsx with shared text, and a zone", workbook({ A: [[shared(0), shared(1)], ...dated(-5 / 24)] })],
    ["xlsx with a sheet for each", workbook({ A: SHEET.slice(0, 2), B: [SHEET[0], SHEET[2]] })],
    [
      "xlsx with the date and the time apart",
      workbook({
        A: [
          [text("date"), text("time")],
          ...SERIALS.map((days) => [number(Math.floor(days), STYLE.date), number(days % 1, STYLE.clock)]),
        ],
      }),
    ],
  ])("%s", (_, content) => expect(timesIn(content)).toEqual(TIMES));

  test.each([
    [zip({ README: "Perigees of a satellite.", "a.csv": TABLE }), /passed over input\/README: no table/],
    [workbook({ Notes: [[text("From the paper")]], A: SHEET }), /passed over input\/Notes: no table/],
  ])("a part with no perigees is named: case %#", (content, warning) => {
    const warnings = [];
    expect(timesIn(content, { onWarning: (message) => warnings.push(message) })).toEqual(TIMES);
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });
});

test("a packed orbit file is the same orbit", () => {
  const [plain, packed] = [textOf("orbit.json"), gzipSync(textOf("orbit.json"))].map((content) =>
    readOrbit({ name: "input", content }),
  );
  expect(packed).toEqual(plain);
});

test.each([
  [gzipSync(TABLE).subarray(0, -12), /damaged or cut short/],
  [
    Buffer.from(gzipSync(TABLE, { level: 0 }).toString("latin1").replace("600", "700"), "latin1"),
    /checksum is wrong/,
  ],
  [
    Buffer.from(
      Buffer.from(zip({ a: TABLE }, { level: 0 }))
        .toString("latin1")
        .replace("600", "700"),
      "latin1",
    ),
    /checksum is wrong/,
  ],
  [zip({ a: TABLE }).subarray(0, -30), /directory is missing/],
  [zip({ "a.csv": TABLE, "b.csv": TABLE.replace("600", "x") }), /^input\/b.csv, line 2: height_km is "x"/],
  [zip({ a: "\n".repeat(2e7) }), /unpacks past the limit/],
  [gzipSync(gzipSync(gzipSync(gzipSync(TABLE)))), /nested too deeply/],
  [zip({ "content.xml": "<a/>" }), /Save its table as xlsx or CSV/],
  [Buffer.from("BZh91AY&SY"), /bzip2 archive/],
  [workbook({ A: [SHEET[0], [number(SERIALS[0]), number(600)]] }), /line 2: .*serial date \(1965-06-04\)/],
  [workbook({ A: [SHEET[0], [SHEET[1][0], "<c><f>B1*2</f></c>"]] }), /line 2: height is "=B1\*2"/],
])("refused: case %#", (content, message) => expect(() => read(content)).toThrow(message));

test("an endless gzip is refused after a few of its bytes", () => {
  const member = gzipSync(`${TABLE}${"\n".repeat(1e7)}`);
  let given = 0;
  function* endless() {
    for (; ; given++) yield member;
  }
  expect(() => read(endless())).toThrow(/unpacks past the limit of 5 MB and 100 times its own size/);
  expect(given).toBeLessThan(3);
});

test.each([
  ["gzip", gzipSync(TABLE)],
  ["zip", zip({ "a.csv": TABLE })],
  ["xlsx", workbook({ A: SHEET })],
])("a %s with any byte changed is read rightly, or refused", (_, bytes) => {
  fc.assert(
    fc.property(fc.nat(bytes.length - 1), fc.nat(255), (at, byte) => {
      let found;
      try {
        found = timesIn(Uint8Array.from(bytes).with(at, byte));
      } catch (error) {
        return void expect(error).toBeInstanceOf(InputError);
      }
      expect(found).toEqual(TIMES);
    }),
    { numRuns: Number(process.env.LONGARC_MUTATIONS ?? 300) },
  );
});

describe("- is standard input", () => {
  test("for observations, packed or not", () => {
    for (const input of [TABLE, gzipSync(TABLE)])
      expect(
        JSON.parse(longarcWithInput(input, "perigees", "-", "--json").stdout).perigees.map((row) => row.time),
      ).toEqual(TIMES);
  });

  test("for an orbit", () => {
    const { stdout } = longarcWithInput(
      textOf("orbit.json"),
      "residuals",
      "fixtures/explorer28/published-perigees.csv",
      "--initial",
      "-",
      "--json",
    );
    expect(Math.abs(JSON.parse(stdout).residuals[0].dtS)).toBeLessThan(10);
  });

  test("but only once", () => {
    expect(longarcWithInput(TABLE, "fit", "-", "--initial", "-")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("only once"),
    });
  });
});

test.each([1, 3, 512, 20000])("gzip may be padded with %d zeros, and with nothing else", (count) => {
  const padded = (last) => Buffer.concat([gzipSync(TABLE), Buffer.alloc(count), Buffer.from(last)]);
  expect(timesIn(padded([]))).toEqual(TIMES);
  expect(() => timesIn(padded([7, 7, 7, 7, 7]))).toThrow(/damaged/);
});
