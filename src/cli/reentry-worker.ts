// The entry point of a worker thread.
export { followAll as default } from "../predict/descent.js";
