// The readers take short cuts on rows like the last. Each must give just what the long way gives.
import fc from "fast-check";
import { expect, test } from "vitest";
import { spacedSplitter } from "../../src/ingest/table/cells.js";
import { parseHeading } from "../../src/ingest/table/columns.js";
import { TimeReader } from "../../src/ingest/text/dates.js";
import { shortDecimal } from "../../src/ingest/text/numbers.js";

function outcome(attempt) {
  try {
    return attempt();
  } catch (error) {
    return error.message;
  }
}

test("a short decimal is the very number that the language reads", () => {
  fc.assert(
    fc.property(
      fc.stringMatching(/^-?\d{1,7}\.?\d{0,8}$/),
      (text) => void expect(shortDecimal(text)).toBe(Number(text)),
    ),
    { numRuns: 2000 },
  );
  expect(
    ["", "-", ".", "1.2.3", "1e3", "1,5", "1-2", "1234567890123456"].filter(
      (text) => shortDecimal(text) >= -Infinity,
    ),
  ).toEqual([]);
});

test("a time does not depend on the time before it", () => {
  const date = fc.constantFrom("2016-12-31", "2016-12-30", "2016-366", "31 Dec 2016", "2016/12/3");
  const clock = fc.stringMatching(/^[0-2][0-4]:[056]9(:[056][09](\.\d{1,3})?)?(Z|Z| TT|\+02:00| pm)?$/);
  const text = fc.tuple(date, fc.constantFrom("T", " "), clock).map((parts) => parts.join(""));
  fc.assert(
    fc.property(
      fc.array(text, { minLength: 8 }),
      fc.constantFrom("UTC", "TAI"),
      fc.constantFrom(0, 90),
      (texts, scale, offset) => {
        const reader = new TimeReader(scale, offset);
        for (const time of texts)
          expect(outcome(() => reader.read(time))).toBe(
            outcome(() => new TimeReader(scale, offset).read(time)),
          );
      },
    ),
  );
});

test("a row's cells do not depend on the rows before it", () => {
  const time = fc.constantFrom(
    "1965-06-04 07:58:57",
    "1965-06-04T07:58:57",
    "1965 155 07:58",
    "4 Jun 1965 07:58",
    "2438915.8",
    "",
  );
  const number = fc.constantFrom("12.5", "-3", "12.5 N", "1e-3", "-", "");
  const columns = ["orbit", "time", "lat", "height"].map(parseHeading);
  fc.assert(
    fc.property(fc.array(fc.tuple(number, time, number, number), { minLength: 40 }), (rows) => {
      const split = spacedSplitter(columns, null);
      for (const line of rows.map((cells) => cells.join(" ")))
        expect(outcome(() => split(line))).toEqual(outcome(() => spacedSplitter(columns, null)(line)));
    }),
  );
});
