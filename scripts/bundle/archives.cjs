// Stands in for src/ingest/packed/archives.ts in the bundle. Reading is synchronous, so import() cannot put off
// the cost of setting up fflate until a file needs it; require() can.
exports.partsOf = (...args) => require("../../src/ingest/packed/archives.ts").partsOf(...args);
