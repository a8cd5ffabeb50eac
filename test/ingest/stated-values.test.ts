import { expect, test } from "vitest";
import { perigeesCsv } from "../../src/report/writers/csv.js";
import { fit, openFile } from "../../src/index.js";
import { read } from "../support/explorer.js";

test("a month's name goes with a fractional day", () => {
  expect(read("year,month,day,height_km\n1965,Jun,4.25,583\n")[0].time).toBe("1965-06-04T06:00:00.000Z");
});

test("a perigee that is given as a state keeps its sigma", () => {
  const heading = "orbit,time,x_j2000,y_j2000,z_j2000,vx,vy,vz,sigma_time";
  const [row] = read(`${heading}\n1,2020-01-01T00:00:00Z,7000,0,0,0,10,1,2.5\n`);
  expect(row.sigmaTimeS).toBe(2.5);
});

test("stated sigmas survive perigees.csv", () => {
  const rows = read("time,height_km,sigma_time,sigma_height\n1965-06-04T07:58:57Z,583,2.5,0.4\n");
  expect(read(perigeesCsv(rows))[0]).toMatchObject({ sigmaTimeS: 2.5, sigmaHeightKm: 0.4 });
});

test("an arc that ends before the first observation is blamed on --fit-until", () => {
  const history = openFile("fixtures/simulated/history.tle");
  expect(() => fit([history], { fitUntil: "1990-01-01" })).toThrow(/holds 0.*--fit-until/);
});
