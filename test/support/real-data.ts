import { existsSync } from "node:fs";

/** Third-party files, which are not in the repository. See docs/validation.md. */
export const DATA = process.env.LONGARC_DATA ?? "../shared/data";
export const hasRealData = existsSync(`${DATA}/tle`);
