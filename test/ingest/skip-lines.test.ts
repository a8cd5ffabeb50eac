import { expect, test } from "vitest";
import { perigees } from "../../src/ingest/perigees.js";
import { skipEntries, withoutLines } from "../../src/ingest/skip-lines.js";

const table = (name, days) => ({
  name,
  content: `time,height_km\n${days.map((day) => `2001-01-${day}T00:00:00Z,500\n`).join("")}`,
});
const [A, B] = [table("in/a.csv", [10, 12, 14]), table("in/b.csv", [16, 18])];
const read = (sources, skipLines) =>
  perigees(sources, { skipLines }).perigees.map(({ orbit, file, line }) => `${orbit} ${file}:${line}`);

test("a skipped line is left out, and the rest keep their orbit numbers", () => {
  expect(read([A], [3])).toEqual(["1 in/a.csv:2", "3 in/a.csv:4"]);
});

test("among several files, the end of a name says which", () => {
  expect(read([A, B], ["a.csv:2", "in/b.csv:3", 4])).toEqual(["2 in/a.csv:3", "4 in/b.csv:2"]);
});

test.each([
  [[A, B], [2], /fits several files.*in\/a.csv:2/],
  [[A], [9], /--skip-lines 9 names no perigee/],
  [[A], ["2.2"], /names no perigee/],
  [[A], ["two"], /takes LINE or FILE:LINE/],
  [[B], [2, 3], /leaves no perigee/],
])("a bad entry is refused (%#)", (sources, entries, message) => {
  expect(() => read(sources, entries)).toThrow(message);
});

test("each row has an entry that leaves out it alone, even on a shared line", () => {
  const rows = [
    { file: "one, line.json", line: 1 },
    { file: "one, line.json", line: 1 },
    { file: "a.csv", line: 1 },
    { file: "aa.csv", line: 1 },
  ];
  const entries = skipEntries(rows);
  expect(entries).toEqual(["line.json:1.1", "line.json:1.2", "a.csv:1", "aa.csv:1"]);
  const kept = (entry) => withoutLines(rows, [entry]).map((row) => rows.indexOf(row));
  expect(entries.map(kept)).toEqual([
    [1, 2, 3],
    [0, 2, 3],
    [0, 1, 3],
    [0, 1, 2],
  ]);
});
