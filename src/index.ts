// The library under Node: all that runs anywhere, with files and threads.
import "./node/platform.js";

export * from "./api/index.js";
export { openFile } from "./node/files.js";
