#!/usr/bin/env node
// Starts the bundled command. This file keeps to old syntax, so that an old Node gets as far as the message.
const [major, minor] = process.versions.node.split(".").map(Number);
if (!(major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19))) {
  console.error(
    `longarc: this is Node ${process.versions.node}. Install Node 22.12 or later, or Node 20 from 20.19 on.`,
  );
  process.exit(2);
}

const { closeSync, fstatSync, openSync, readFileSync, readSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

// V8's cache of compiled code saves a third of a short run. But V8 checks only its own version, and crashes on
// a cache from another build of that version. So the cache opens with a stamp of the binary that made it.
function binaryStamp() {
  const descriptor = openSync(process.execPath, "r");
  // An executable's first page holds its layout, and the linker's build ID or time stamp.
  const firstPage = Buffer.alloc(4096);
  readSync(descriptor, firstPage, 0, firstPage.length, 0);
  const { size } = fstatSync(descriptor);
  closeSync(descriptor);
  const label = `${process.version} ${process.versions.v8} ${process.platform} ${process.arch} ${size}`;
  return Buffer.concat([Buffer.from(label.padEnd(256)), firstPage]);
}

const filename = join(__dirname, "bundle.cjs");
const cachePath = join(__dirname, "bundle.cache");

function cacheOfThisBinary() {
  try {
    const [stamp, cache] = [binaryStamp(), readFileSync(cachePath)];
    return stamp.equals(cache.subarray(0, stamp.length)) ? cache.subarray(stamp.length) : undefined;
  } catch (error) {
    if (!error.syscall) throw error;
    return undefined;
  }
}

const script = new Script(`(function (require, __filename) {${readFileSync(filename, "utf8")}\n})`, {
  filename,
  cachedData: cacheOfThisBinary(),
});
// Only the build sets this. A cache taken after a run holds the functions that the run compiled.
if (process.env.LONGARC_SAVE_CODE_CACHE)
  process.on("exit", () =>
    writeFileSync(cachePath, Buffer.concat([binaryStamp(), script.createCachedData()])),
  );
script.runInThisContext()(require, filename);
