// A program written against a release must work with every later one. Lines may join interface.txt, but never leave.
import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { scratchFolder } from "../support/command.js";
import { flagSurface, librarySurface, outputSurface } from "./surface.js";

const promised = new Set(readFileSync("test/released/interface.txt", "utf8").trim().split(/\r?\n/));
const scratch = scratchFolder();
let present;
beforeAll(async () => {
  present = new Set([...librarySurface(), ...(await flagSurface()), ...outputSurface(scratch)]);
});

test("no export, argument, flag, JSON key, file or column has gone", () => {
  expect([...promised].filter((line) => !present.has(line))).toEqual([]);
});

test("whatever is new has been added to interface.txt, as a promise", () => {
  expect([...present].filter((line) => !promised.has(line))).toEqual([]);
});
