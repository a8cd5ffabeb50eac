import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { elementSets } from "../../src/ingest/catalogue.js";
import { read } from "../support/explorer.js";
import { OMM, tle } from "../support/formats.js";

function streamed(content) {
  const faults = [];
  const sets = [...elementSets({ name: "input", content }, { onBadRecord: (record) => faults.push(record) })];
  return { sets, faults };
}

const IDS = ["00001", "00002", "00003"];
const each = (text) =>
  IDS.map((id, i) => text.replace("00879", id).replace("0.8000000", i === 1 ? "eight" : "0.8"));
const [FIRST, SECOND] = tle().trim().split("\n");
const [CSV_HEADER, CSV_ROW] = OMM.csv.trim().split("\n");

describe("a bad record costs only itself", () => {
  const forms = {
    TLE: IDS.map((id, i) => tle({ id }).replace("50.0000", i === 1 ? "51.0000" : "$&")).join(""),
    KVN: each(OMM.kvn).join(""),
    XML: `<ndm>${each(OMM.xml.replace(/<\/?ndm>/g, "")).join("\n")}</ndm>`,
    "joined XML": each(`<?xml version="1.0"?>\n${OMM.xml}\n`).join(""),
    JSON: `[${each(OMM.json.slice(1, -1))}]`,
    "joined JSON": each(OMM.json).join("\n"),
    "JSON lines": each(JSON.stringify(JSON.parse(OMM.json)[0])).join("\n"),
    "wrapped JSON": `{"member":[${each(OMM.json.slice(1, -1))}]}`,
    CSV: [CSV_HEADER, ...each(CSV_ROW)].join("\n"),
  };

  test.each(Object.entries(forms))("%s, plain, gzipped, or in chunks of three bytes", (_, text) => {
    const chunks = text.match(/.{1,3}/gs).map((part) => Buffer.from(part));
    for (const content of [text, gzipSync(text), chunks]) {
      const { sets, faults } = streamed(content);
      expect(sets.map(({ id, e }) => [id, e])).toEqual([
        ["1", 0.8],
        ["3", 0.8],
      ]);
      expect(faults).toMatchObject([{ id: "2", reason: expect.stringMatching(/checksum|ECCENTRICITY/) }]);
    }
    expect(read(text, { object: "3" })).toHaveLength(1);
    expect(() => read(text, { object: "2" })).toThrow(
      /line \d+: .*(checksum|ECCENTRICITY)|input: ECCENTRICITY/,
    );
  });

  test.each([
    [tle().slice(5), /line 3: skipped a record: this is not a whole line 1/],
    [`${FIRST}\n`, /line 3: skipped a record: this TLE has no line 2/],
    [`${SECOND}\n`, /line 3: skipped a record: this TLE line 2 follows no line 1/],
    [`${FIRST}\n${SECOND.replace("0.50000000", "0.5000000")}\n`, /line 4: skipped a record: .*line 2/],
    [tle().replace("00879", "00878"), /line 3: skipped a record: the TLE checksum/],
    [tle().replace("10000-3", "1OOOO-3"), /line 3: skipped a record: the TLE's B\* is "1OOOO-3"/],
  ])("in a history, with a warning: case %#", (damaged, warning) => {
    const warnings = [];
    const text = tle({ day: "051.50000000" }) + damaged + tle({ day: "071.50000000" });
    expect(read(text, { onWarning: (message) => warnings.push(message) })).toHaveLength(2);
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });
});

test.each([
  ["TLE", "", tle()],
  ["KVN", "", OMM.kvn],
  ["XML", "<ndm>", OMM.xml.replace(/<\/?ndm>/g, "")],
  ["JSON", "[", `${OMM.json.slice(1, -1)},`],
  ["CSV", `${CSV_HEADER}\n`, `${CSV_ROW}\n`],
])("%s is streamed: an endless source gives its first sets, and is then closed", (_, opening, record) => {
  let isClosed = false;
  function* endless() {
    try {
      yield Buffer.from(opening);
      for (;;) yield Buffer.from(record);
    } finally {
      isClosed = true;
    }
  }
  const [first, second] = elementSets({ name: "input", content: endless() });
  expect([first.id, second.id, isClosed]).toEqual(["879", "879", true]);
});

describe("a TLE is found in what surrounds it", () => {
  const [wanted] = streamed(tle()).sets;

  test.each([
    [`name,line1,line2\nSAT,${FIRST},${SECOND}\n`, "SAT"],
    [`id;Object Name;TLE1;TLE2\n879;"SAT; A";"${FIRST}";"${SECOND}"\n`, "SAT; A"],
    [`epoch\tline1\tline2\n2020-03-01 12:00:00\t${FIRST}\t${SECOND}\n`, undefined],
    [`line2,line1,name\n${SECOND},${FIRST},SAT\n`, "SAT"],
    [`note,line1,line2\n"two\nlines","${FIRST}","${SECOND}"\n`, undefined],
    [`epoch,tle\n2020-03-01,"${FIRST}\n${SECOND}"\n`, undefined],
    [`"SAT",,\n"${FIRST}",,\n"${SECOND}",,\n`, "SAT"],
    [JSON.stringify({ name: "SAT", line2: SECOND, line1: FIRST }), "SAT"],
    [JSON.stringify([{ tle: `${FIRST}\r\n${SECOND}` }]), undefined],
    [`NORAD two-line elements\n${tle()}`, undefined],
    [`${"A long page of prose.\n".repeat(900)}0 SAT\n${tle()}`, "SAT"],
    [`${FIRST}\n${SECOND}     0.0   1440.0   120.0\n`, undefined],
    [tle().replace(/ +/g, "\t"), undefined],
  ])("case %#", (text, name) => {
    const { sets, faults } = streamed(text);
    expect(faults).toEqual([]);
    expect(sets).toEqual([{ ...wanted, name, line: expect.any(Number) }]);
  });
});

test.each([
  [" 87000-10", 0.87e-10],
  ["  00000 0", 0],
  [" +0222301", 0.2223],
  [" -11606-4", -0.11606e-4],
])("B* written %j", (field, bstar) => {
  const bare = `${FIRST.slice(0, 52)}${field}${FIRST.slice(61, 68)}\n${SECOND.slice(0, 68)}`;
  expect(streamed(bare).sets[0].bstar).toBeCloseTo(bstar, 14);
});
