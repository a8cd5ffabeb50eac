// The entry point of a worker thread.
import "./sky-table.js";
export { followAll as default } from "../predict/descent.js";
