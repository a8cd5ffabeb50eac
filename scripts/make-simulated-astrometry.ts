// Writes fixtures/simulated/astrometry.psv and stations.csv: five nights of a made-up far object, for the manual and the tests.
import "../src/node/platform.js";
import { writeFileSync } from "node:fs";
import { simulatedTracking, STATIONS } from "./validation/simulated-tracking.js";

const [, ...rows] = String(simulatedTracking("far", 3, 5).source.content)
  .trim()
  .split("\n");
const ades = rows.map((row) => {
  const [time, station, raDeg, decDeg] = row.split(",");
  return ["SIMFAR", "CCD", station, time, Number(raDeg).toFixed(6), Number(decDeg).toFixed(6)].join("|");
});
const header = ["# version=2022", "# comment", "! line Simulated", "trkSub|mode|stn|obsTime|ra|dec"];
writeFileSync("fixtures/simulated/astrometry.psv", `${[...header, ...ades].join("\n")}\n`);
writeFileSync("fixtures/simulated/stations.csv", STATIONS.content);
