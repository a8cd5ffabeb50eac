export const FORMATS = ["perigees", "elements", "states", "world-map", "oem", "opm"] as const;

export type Format = (typeof FORMATS)[number];
