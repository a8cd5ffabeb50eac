// Imported for its effect by every entry point that runs under Node. Threads and folders are loaded on first use.
import { providePlatform } from "../api/platform.js";
import { readAsset } from "./assets.js";

providePlatform({
  readAsset,
  nowMs: Date.now,
  warn: (message) => process.emitWarning(message, "LongarcWarning"),
  threads: async () => ({
    map: (await import("./pool.js")).mapOnThreads,
    survey: (await import("./survey-threads.js")).surveyOnThreads,
  }),
  openSurveyFolder: async (...given) => new (await import("./survey-folder.js")).SurveyFolder(...given),
});
