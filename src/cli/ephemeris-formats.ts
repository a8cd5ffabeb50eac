export const FORMATS = ["perigees", "elements", "states", "world-map", "oem", "opm", "tle", "omm"] as const;

export type Format = (typeof FORMATS)[number];
