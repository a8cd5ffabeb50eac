import { runStudy, type Study } from "../study/study.js";
import { explorerFile } from "./platform.js";

/** Runs the paper's study of Explorer 28: two fits, Set 1 and Set 2, the lifetime and the re-entry. */
export function demo(): Promise<Study> {
  return runStudy(explorerFile);
}
