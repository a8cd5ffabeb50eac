import { describe, expect, test } from "vitest";
import { read } from "../support/explorer.js";

const UTC = "2020-06-04T19:58:57.000Z";
const [EASTERN, TAI] = ["2020-06-04 14:58:57", "2020-06-04 19:59:34"];

function outcome(text, options = {}) {
  const warnings = [];
  const rows = read(text, { ...options, onWarning: (message) => warnings.push(message) });
  return { times: rows.map((row) => row.time), warnings };
}

describe("a zone or scale is honoured wherever it is stated", () => {
  test.each([
    `time\n${EASTERN} EST`,
    `time\n${EASTERN} (EST)`,
    `time\n${EASTERN} UTC-5`,
    `time\n${EASTERN} -0500`,
    `time\nJun 4 2020 14:58:57 GMT-0500 (Eastern Standard Time)`,
    `time\n2020-06-04 2:58:57 p.m. EST`,
    `time\n2020-06-04T21:58:57+02:00[Europe/Paris]`,
    `time\n${TAI} TAI`,
    `time (EST)\n${EASTERN}`,
    `time_est\n${EASTERN}`,
    `EST,height\n${EASTERN},600`,
    `Time (Eastern Standard Time)\n${EASTERN}`,
    `Local time (UTC-05:00)\n${EASTERN}`,
    `time (America/New_York)\n2020-06-04 15:58:57`,
    `time (IST UTC+5:30)\n2020-06-05 01:28:57`,
    `TimeTAI\n${TAI}`,
    `time (TAI)\n${TAI}Z`,
    `time (EST)\n${UTC}`,
    `GPS time\n2020-06-04 19:59:15`,
    `time_utc,time_est\n${UTC},${EASTERN}`,
    `Local Time,UTC\n${EASTERN},${UTC}`,
    `time,tz\n2020-06-05 04:58:57,Asia/Tokyo`,
    `time,zone\n2020-06-04 12:58:57,PDT`,
    `time,remark\n${EASTERN},EST`,
    `time,UTC offset (h)\n2020-06-05 01:28:57,5.5`,
    `time,utc_offset_min\n${EASTERN},-300`,
    `local time,timezone\n${EASTERN},EST`,
    `time,scale\n2020-06-04 19:59:15,GPS`,
    `mjd,time system\n${59004 + 71974 / 86400},TAI`,
    `date,time,ampm,zone\n2020-06-04,2:58:57,pm,EST`,
    `year,month,day,hour,minute,second,AM/PM\n2020,6,4,7,58,57,PM`,
    `orbit  time                 Time Zone  height\n1      ${EASTERN}  EST        600`,
    `orbit date time AM/PM tz height\n1 2020-06-04 2:58:57 PM EST 600`,
    `orbit time height\n1 ${EASTERN} EST 600`,
    `orbit,time\n,UTC-5\n1,${EASTERN}`,
    `time (МСК)\n2020-06-04 22:58:57`,
    `time（北京时间）\n2020-06-05 03:58:57`,
    `orbit,time,height\n,МСК,км\n1,2020-06-04 22:58:57,600`,
    `# Время указано по МСК\ntime\n2020-06-04 22:58:57`,
    `# Время UTC, не МСК\ntime\n${UTC}`,
    `# время мск\ntime\n2020-06-04 22:58:57`,
    `# 时间为北京时间\ntime\n2020-06-05 03:58:57`,
    `# Станция Омск, Томск\ntime\n${UTC}`,
    `time,height\n# данные, за июнь\n${UTC},600`,
    `orbit,time,height,note\n---\n,EST,km,checked\n1,${EASTERN},600,x`,
    `# TIME_SYSTEM = TAI\ntime\n${TAI}`,
    `# Times are TAI (UTC + 37 s), not UTC\ntime\n${TAI}`,
    `# All epochs in International Atomic Time\ntime\n${TAI}`,
    `# Times in GPS time, 18 s ahead of UTC\ntime\n2020-06-04 19:59:15`,
    `# timezone: -05:00\ntime\n${EASTERN}`,
    `# Time zone: America/Los_Angeles\ntime\n2020-06-04 12:58:57`,
    `Perigees (CEST)\ntime\n2020-06-04 21:58:57`,
    `Times are local (UTC+2)\ntime\n2020-06-04 21:58:57`,
    `All times CST (UTC+8)\ntime\n2020-06-05 03:58:57`,
    `time,height\n# times are TAI\n${TAI},600`,
    `time,height\n${EASTERN},600\nAll times are Eastern Standard Time.`,
    `# Converted from TAI to UTC\ntime\n2020-06-04 19:58:57`,
    `GPS receiver and TT&C data, west station\ntime,source\n2020-06-04 19:58:57,GPS`,
    `Sat.A1ModJulian  Sat.Earth.RMAG\n${29004.5 + 71974.0343817 / 86400}  7000`,
    `Sat.TAIGregorian          Sat.UTCGregorian\n04 Jun 2020 19:59:34.000  04 Jun 2020 19:58:57.000`,
    `serial_date\n${43986 + 71937 / 86400}`,
    `serial_date_1904\n${42524 + 71937 / 86400}`,
    `serial_date,time\n43986,19:58:57`,
    `unix_time\n${Date.parse(UTC) / 1000}`,
  ])("%j", (text) => expect(outcome(text)).toEqual({ times: [UTC], warnings: [] }));

  test("a comment between rows holds for those after it", () => {
    const text = `time,height\n2020-06-01 00:00:00,600\n# Time system: TAI\ntime,height\n${TAI},600\n`;
    expect(outcome(text).times).toEqual(["2020-06-01T00:00:00.000Z", UTC]);
  });

  test.each([
    [`epoch_tai,r,r\n${TAI},7000,1`, ["time", "radius"]],
    [`# Time system: TAI\n${TAI},7000`, ["time", "radius"]],
    [`Local Time,radius\n${EASTERN},7000`, ["time (UTC-5)", "radius"]],
    [`time,radius\n${43986 + 71937 / 86400},7000`, ["serial_date", "radius"]],
  ])("with --columns: %j", (text, columns) => expect(outcome(text, { columns }).times).toEqual([UTC]));
});

test.each([
  [
    `Printed 2021-01-01 10:00 EST\ntime\n2020-06-04 19:58:57`,
    /line 1: "EST" is not taken to be about the times/,
  ],
  [`# 生成于北京时间 10:00\ntime\n2020-06-04 19:58:57`, /line 1: .*北京时间/],
  [`All times EST\ntime_utc\n2020-06-04 19:58:57`, /line 1: .* not used: that of the heading is/],
  [`time_utc,timezone\n2020-06-04 19:58:57,EST`, /column of time zones or scales is not used/],
  [`time,offset\n2020-06-04 19:58:57,-5`, /"offset" is not read/],
])("what is not followed is told: %j", (text, warning) => {
  expect(outcome(text)).toEqual({ times: [UTC], warnings: [expect.stringMatching(warning)] });
});

test.each([
  [`time\n${EASTERN} CST`, /line 2: .*more than one offset/],
  [`time (ET)\n${EASTERN}`, /ephemeris time or the Eastern/],
  [`time\n${EASTERN} NST`, /line 2: "NST" is no time zone/],
  [`All times are local\ntime\n${EASTERN}`, /local time, and no time zone/],
  [`# Time system: TCB\ntime\n${EASTERN}`, /"TCB" is not supported/],
  [`# Times: TAI\n# Times: TT\ntime\n${EASTERN}`, /more than one time scale or zone/],
  [`time,timezone\n${EASTERN},Mars`, /line 2: timezone is "Mars"/],
  [`time,timezone\n${EASTERN},EST\n2020-06-09 14:58:57,`, /line 3: this row names no time zone/],
  [`time,AM/PM\n2020-06-04 2:58:57,`, /line 2: .*Write AM or PM/],
  [`time (America/New_York)\n2020-11-01 01:30:00`, /showed this time twice/],
  [`time (s),x,y,z\n0,7000,0,0\n60,7000,500,0`, /elapsed time/],
  [`orbit,hours since launch,height\n1,139.8,583`, /elapsed time/],
  [`time\n${"2020-06-04 19:58:57\n".repeat(600)}Times are TAI`, /line 602: .*Move it above the rows/],
])("what leaves the times in doubt is refused: case %#", (text, message) => {
  expect(() => read(text)).toThrow(message);
});

describe("words in another script are not passed over", () => {
  test.each(["time,height (м)", "time,height\nUTC,米"])("%j gives metres", (header) => {
    expect(read(`${header}\n${UTC},600000`)[0].heightKm).toBe(600);
  });

  test.each(["time (местное),height", "time,height\n台北時間,km", "time,height (футы)"])(
    "%j is refused",
    (header) => {
      expect(() => read(`${header}\n${EASTERN},600`)).toThrow(/has a unit that is not supported/);
    },
  );

  test.each(["°", "º", "Â°"])("but %s is a degree sign", (sign) => {
    expect(read(`time,height,lat (${sign})\n${UTC},600,12`)[0].latitudeDeg).toBe(12);
  });
});
