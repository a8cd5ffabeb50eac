// An orbit at one date, as the terminal shows it.
import type { OrbitDescription } from "../predict/ephemeris/description.js";
import { coordinates, fixed } from "./format.js";
import { terminalTable } from "./table.js";
import { elementTable, modelInWords } from "./tables.js";

export function descriptionText(described: OrbitDescription): string {
  const { orbit, perigeeHeightKm, apogeeHeightKm, periodS, stateJ2000, heightKm } = described;
  return [
    `${orbit.name ? `${orbit.name}: e` : "E"}poch ${orbit.epoch}, frame ${orbit.frame}\n${modelInWords(orbit.model)}`,
    terminalTable(elementTable({ orbit })),
    [
      `Perigee ${fixed(perigeeHeightKm, 1)} km and apogee ${fixed(apogeeHeightKm, 1)} km above the equatorial radius. Period ${fixed(periodS / 60, 2)} minutes.`,
      `It is ${fixed(heightKm, 1)} km above ${coordinates(described)}.`,
      `J2000 position (km):    ${stateJ2000.positionKm.map((value) => fixed(value, 4)).join("  ")}`,
      `J2000 velocity (km/s):  ${stateJ2000.velocityKmS.map((value) => fixed(value, 7)).join("  ")}`,
    ].join("\n"),
  ].join("\n\n");
}
