// The entry point of a worker thread.
import "./sky-table.js";
export { runTask as default } from "./tasks.js";
