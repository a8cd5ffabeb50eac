import { DATA, hasRealData } from "./real-data.js";

export function setup() {
  if (!hasRealData)
    console.log(
      `Skipping the tests on real third-party files: ${DATA} is not there. Set LONGARC_DATA to run them.`,
    );
}
