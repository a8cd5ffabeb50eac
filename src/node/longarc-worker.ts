// The entry point of a worker thread.
import "./platform.js";
export { runTask as default } from "../api/tasks.js";
